use diboson_framework::{Drawn, Family, HardProcess, Process, Remark, Trial, Variant};

use super::method::Method;
use crate::built_in::averaging::{self, Dressing, PHOTON_SETS};
use crate::built_in::coefficients;
use crate::built_in::hard_event::HardEvent;
use crate::built_in::levels::without_pair_photons;
use crate::card::{Candidate, Card};
use crate::failure::Failure;
use crate::momenta::{BALANCE, excess, is_balanced, is_physical};

/// A photon may lie this far below the soft cut, as a share of it, and still count: the digits of a file are few.
const SOFT_CUT_ROUNDING: f64 = 1e-3;

/// The ratio of two cards' cross sections, event by event.
///
/// If only the second card lets the W pair radiate, it is taken without that, which is the weight w_NL of
/// the YFSWW3 paper.
///
/// ```
/// use diboson::{HardEvent, Method, Reweighter, Settings};
/// use diboson_framework::RunOptions;
///
/// let mut settings = Settings::default();
/// settings.set("2001=2")?;
/// let card = settings.resolve()?;
/// settings.set("parameters.m_w=80.5")?;
/// let heavier = Reweighter::new(&card, &settings.resolve()?, Method::Exact)?;
///
/// let mut events = Vec::new();
/// card.generator()?.visit(RunOptions::new(10, 1), |block| events.extend_from_slice(block))?;
/// assert!(heavier.weight(&HardEvent::try_from(&events[0])?)? > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reweighter {
    /// The events' own model, the target, and the target's variations.
    models: Vec<Variant>,
    /// The names of the target's alternatives that the user has asked for: the terms of an expansion.
    pub(crate) terms: Vec<String>,
    process: Process,
    method: Method,
    /// For [`Method::Averaged`].
    dressing: Option<Dressing>,
    /// The share of the beam energy below which the events' own model has no photons. A shower may have added some.
    soft_cut: f64,
    /// Whether the weights depend on which decay has radiated each photon.
    decays_radiate: bool,
    pub(crate) target: Card,
    remarks: Vec<Remark>,
}

impl Reweighter {
    /// Prepares both cards, and refuses a change that is more than a weight.
    pub fn new(from: &Card, to: &Card, method: Method) -> Result<Self, Failure> {
        // Without a spectrum, the nominal energy is right whichever beams the events list.
        Self::for_beams(from, to, method, !from.model.spectrum.is_off())
    }

    /// The same for events that list their beams as they were before they radiated, or else after. Only the averaged
    /// method tells the two apart.
    pub(crate) fn for_beams(
        from: &Card,
        to: &Card,
        method: Method,
        beams_precede_radiation: bool,
    ) -> Result<Self, Failure> {
        let mut from = from.clone();
        if method == Method::Averaged {
            from.shared_tables("the averaged method")?;
            averaging::fit_source(&mut from.model);
        }
        let (target, note) = fitted(to, &from, method);
        let variations: Vec<Card> = to.variations().map(|(_, card)| fitted(card, &from, method).0).collect();

        let base = Candidate::new(&from)?;
        // Both sums of the averaged method must run over the same sets of photons, and so have the same cuts.
        let mut denominator = from.clone();
        if method == Method::Averaged {
            denominator.model.cuts = target.model.cuts.clone();
            denominator.selection = target.selection.clone();
        }
        let cards = [&denominator, &target].into_iter().chain(&variations);
        let candidates: Vec<Candidate> = cards.map(Candidate::new).collect::<Result<_, _>>()?;
        let setups = candidates[2..].iter().map(|candidate| candidate.setup.clone()).collect();
        let family = Family::new(base.setup.clone(), candidates[1].setup.clone(), setups);

        let refuse = |obstacle| Failure::input("the events cannot be reweighted", obstacle);
        let mut dressing = None;
        if method == Method::Averaged {
            let obstacle = |other: &Candidate| averaging::obstacle(&other.setup, &candidates[1].setup);
            candidates[2..].iter().find_map(obstacle).map_or(Ok(()), |obstacle| Err(refuse(obstacle)))?;
            dressing = Some(Dressing::new(&from.model, &candidates[0].setup, beams_precede_radiation)?);
        }
        let mut models = Vec::new();
        for mut candidate in candidates {
            let assembly = candidate.as_weight_on(&base).map_err(refuse)?;
            candidate.setup.provide(family.clone());
            models.push(candidate.into_variant(assembly, &base)?);
        }

        let decays_radiate = from.physics().assembly().final_radiation.drawn() == Drawn::Decays;
        if decays_radiate && method != Method::Exact {
            let problem = "their decays radiate before the weights, which only the exact method can undo";
            return Err(Failure::input("the events cannot be reweighted", problem));
        }
        let only_beams_radiate = from.physics().assembly().final_radiation.is_off();
        let has_soft_cut =
            only_beams_radiate && from.is_built_in() && from.model.isr.drawn() == Drawn::beams();
        Ok(Self {
            soft_cut: if has_soft_cut { from.model.qed.soft_cut } else { 0.0 },
            terms: coefficients::weight_names(target.four_fermion.as_ref()),
            remarks: models[1].remarks().iter().cloned().chain(note).collect(),
            models,
            process: base.setup.process,
            method: if only_beams_radiate && method == Method::Exact { Method::Approximate } else { method },
            dressing,
            decays_radiate,
            target,
        })
    }

    /// The factor on the weight of `event`. It is zero where the first card has no cross section.
    pub fn weight(&self, event: &HardEvent) -> Result<f64, Failure> {
        self.weight_of(&event.into())
    }

    /// The same for an event of any model.
    pub fn weight_of(&self, event: &HardProcess) -> Result<f64, Failure> {
        self.values_of(event).map(|[from, to]| factor(from, to))
    }

    /// The two cross sections of which [`weight`](Self::weight) is the ratio, over the density of the photons.
    pub fn values(&self, event: &HardEvent) -> Result<[f64; 2], Failure> {
        self.values_of(&event.into())
    }

    fn values_of(&self, event: &HardProcess) -> Result<[f64; 2], Failure> {
        let trials = self.trials(event).map_err(|problem| Failure::input("the event", problem))?;
        let values = self.evaluate(&trials)?;
        Ok([values[0][0], values[1][0]])
    }

    /// What the parts have to say about the second card.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// The points at which the models are evaluated for `event`, or what is wrong with it.
    pub(crate) fn trials(&self, event: &HardProcess) -> Result<Vec<Trial>, String> {
        if event.ids.len() != event.outgoing.len() {
            return Err(format!("has {} PDG codes for {} momenta", event.ids.len(), event.outgoing.len()));
        }
        let unknown = || format!("has the particles {:?}, which the events' settings do not make", event.ids);
        let mut point = event.point(&self.process).ok_or_else(unknown)?;
        let event = &event.head_on(&self.process);
        let slack = BALANCE * event.beams.e;
        if !event.outgoing.iter().chain([&event.beams]).all(|&p| is_physical(p, slack)) {
            return Err("has a particle or a beam whose energy is below its momentum".into());
        }
        if let Some(dressing) = &self.dressing {
            return Ok(dressing.trials(event, &point));
        }
        check_balance(event, slack)?;
        if self.decays_radiate && event.photons_per_decay.len() != self.process.resonances.len() {
            return Err(
                "does not say which decay has radiated each photon, as the events of diboson do".into()
            );
        }
        if self.method != Method::Exact {
            point.initial_photons.append(&mut point.final_photons);
        }
        let softest = self.soft_cut * (1.0 - SOFT_CUT_ROUNDING) * point.sqrt_s() / 2.0;
        point.initial_photons.retain(|k| k.e >= softest);
        Ok(vec![Trial::new(point)])
    }

    /// For each model and then each of the `terms`, its value for each event, given the [`trials`](Self::trials) of all in a row.
    pub(crate) fn evaluate(&self, trials: &[Trial]) -> Result<Vec<Vec<f64>>, Failure> {
        let count = if self.dressing.is_some() { PHOTON_SETS } else { 1 };
        let mut columns = Variant::values(&self.models, trials)?;
        if !self.terms.is_empty() {
            let mut weighed = trials.to_vec();
            self.models[1].weigh(&mut weighed)?;
            for term in self.models[1].alternatives(&mut weighed, &self.terms)? {
                let shares = term.iter().zip(&weighed).map(|(term, whole)| factor(whole.weight, *term));
                columns.push(shares.zip(&columns[1]).map(|(share, value)| share * value).collect());
            }
        }
        let summed = |column: Vec<f64>| column.chunks(count).map(|set| set.iter().sum()).collect();
        Ok(columns.into_iter().map(summed).collect())
    }
}

/// Refuses an event whose momenta are off by more than `slack`.
fn check_balance(event: &HardProcess, slack: f64) -> Result<(), String> {
    let excess = excess(event);
    if !(is_balanced(excess, slack) && event.photons().all(|k| k.e > 0.0)) {
        let excess = excess.to_array();
        return Err(format!(
            "does not conserve momentum: its particles and photons are off by {excess:?} GeV; only the averaged method can do without that"
        ));
    }
    if event.beams.x.hypot(event.beams.y) > slack {
        return Err("has beams that cross at an angle, which `beams.crossing_angle` must give".into());
    }
    Ok(())
}

/// The factor on an event's weight, from the values of two models. It is zero where the first has no cross section.
pub(crate) fn factor(from: f64, to: f64) -> f64 {
    if from == 0.0 { 0.0 } else { to / from }
}

/// `card` with the photons that the events of `from` have, and a note if that changes its meaning.
fn fitted(card: &Card, from: &Card, method: Method) -> (Card, Option<Remark>) {
    let mut card = card.clone();
    if !card.is_built_in() || !from.is_built_in() {
        return (card, None);
    }
    if method == Method::Averaged {
        averaging::fit_target(&mut card.model, &from.model);
    }
    let note = if from.model.w_radiation.is_off() { without_pair_photons(&mut card.model) } else { None };
    (card, note)
}
