//! Weights that take stored events from one card to another.

mod hard_event;

use diboson_framework::math::{Boost, FourVector};
use diboson_framework::{Off, Point, Process, RadiationKernel, Random, Remark, Trial, Variant};
use diboson_ww::parts::Cuts;
use diboson_yfs::{BeamRadiation, ChargedPair, IsrResiduals};
pub use hard_event::HardEvent;

use crate::card::Candidate;
use crate::momenta::{BALANCE, is_balanced, is_physical};
use crate::{Card, Failure};

/// The sets of photons that [`Method::Averaged`] draws for an event. Its weight is the ratio of two sums over them,
/// whose bias falls as one over their number.
const PHOTON_SETS: usize = 16;
/// The soft cut of those photons. It is high, so that it does not matter how the events treat the smallest losses.
const AVERAGED_SOFT_CUT: f64 = 1e-3;

/// What a [`Reweighter`] takes from the photons of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Their momenta, and which of them the W pair radiated.
    Exact,
    /// Their momenta alone: all count as the beams'.
    Approximate,
    /// Only the energy that they take. The weight is the mean over YFS photons with that loss, which suits
    /// events from structure functions or from a shower.
    Averaged,
}

impl std::str::FromStr for Method {
    type Err = Failure;

    fn from_str(name: &str) -> Result<Self, Failure> {
        match name {
            "exact" => Ok(Self::Exact),
            "approximate" => Ok(Self::Approximate),
            "averaged" => Ok(Self::Averaged),
            _ => Err(Failure::input(format!("method \"{name}\""), "must be exact, approximate or averaged")),
        }
    }
}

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
    process: Process,
    method: Method,
    /// For [`Method::Averaged`]: the kernel, its energy, and the W pair.
    dressing: Option<(BeamRadiation, f64, ChargedPair)>,
    pub(crate) target: Card,
    remarks: Vec<Remark>,
}

impl Reweighter {
    /// Prepares both cards, and refuses a change that is more than a weight.
    pub fn new(from: &Card, to: &Card, mut method: Method) -> Result<Self, Failure> {
        let mut from = from.clone();
        if from.model.w_radiation.typetag_name() == "off" && method == Method::Exact {
            method = Method::Approximate;
        }
        if method == Method::Averaged {
            (from.model.isr, from.model.residuals) =
                (Box::<BeamRadiation>::default(), Box::<IsrResiduals>::default());
            (from.model.qed.soft_cut, from.model.qed.max_energy_loss) = (AVERAGED_SOFT_CUT, 1.0);
        }
        let (base, target) = (Candidate::new(&from)?, fitted(to, &from, method));
        let variations: Vec<_> = to.variations().map(|(_, card)| fitted(card, &from, method)).collect();
        let mut models = Vec::new();
        for card in [&from, &target].into_iter().chain(&variations) {
            let mut candidate = Candidate::new(card)?;
            let cut =
                candidate.setup.get().and_then(Cuts::first_active).filter(|_| method == Method::Averaged);
            let cut =
                cut.map(|key| format!("`{key}` needs the photons' own directions, which these events lack"));
            if let Some(obstacle) = candidate.obstacle(&base).or(cut) {
                return Err(Failure::input("the events cannot be reweighted", obstacle));
            }
            candidate.share_tables(to, &from);
            models.push(candidate.into_variant(&base)?);
        }

        let mut remarks = models[1].remarks().to_vec();
        if target.model.w_radiation.typetag_name() != to.model.w_radiation.typetag_name() {
            let text = "the events have no photons of the W pair, so the weight is the paper's w_NL, which lacks about 0.1% at LEP2 energies and more above";
            remarks.push(Remark::Note(text.into()));
        }
        let (sqrt_s, setup) = (base.setup.sqrt_s, base.setup);
        let dressing = (BeamRadiation::new(from.model.qed, sqrt_s), sqrt_s, ChargedPair::of(&setup.process)?);
        let dressing = (method == Method::Averaged).then_some(dressing);
        Ok(Self { models, process: setup.process, method, dressing, target, remarks })
    }

    /// The factor on the weight of `event`. It is zero where the first card has no cross section.
    pub fn weight(&self, event: &HardEvent) -> Result<f64, Failure> {
        self.values(event).map(|[from, to]| factor(from, to))
    }

    /// The two cross sections of which [`weight`](Self::weight) is the ratio, over the density of the photons.
    pub fn values(&self, event: &HardEvent) -> Result<[f64; 2], Failure> {
        let trials = self.trials(event).map_err(|problem| Failure::input("the event", problem))?;
        let values = self.evaluate(&trials)?;
        Ok([values[0][0], values[1][0]])
    }

    /// What the parts have to say about the second card.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// The points at which the models are evaluated for `event`, or what is wrong with it.
    pub(crate) fn trials(&self, event: &HardEvent) -> Result<Vec<Trial>, String> {
        let unknown = || format!("has the fermions {:?}, which the events' settings do not make", event.ids);
        let final_state = self.process.find(event.ids.into_iter()).ok_or_else(unknown)?;
        let slack = BALANCE * event.beams.e;
        if !event.fermions.iter().chain([&event.beams]).all(|&p| is_physical(p, slack)) {
            return Err("has a fermion or a beam whose energy is below its momentum".into());
        }
        let mut trials = match &self.dressing {
            Some(dressing) => self.dressed(event, dressing),
            None => vec![Trial::new(self.point(event, slack)?)],
        };
        trials.iter_mut().for_each(|trial| trial.point.final_state = final_state);
        Ok(trials)
    }

    /// For each model, its value for each event, given the [`trials`](Self::trials) of all in a row.
    pub(crate) fn evaluate(&self, trials: &[Trial]) -> Result<Vec<Vec<f64>>, Failure> {
        let count = if self.dressing.is_some() { PHOTON_SETS } else { 1 };
        let values = |model: &Variant| {
            let mut trials = trials.to_vec();
            model.weigh(&mut trials)?;
            Ok(trials.chunks(count).map(|set| set.iter().map(|trial| trial.weight).sum()).collect())
        };
        self.models.iter().map(values).collect()
    }

    /// The event in the frame of its beams. Its momenta may be off by `slack`.
    fn point(&self, event: &HardEvent, slack: f64) -> Result<Point, String> {
        let excess = event.photons().chain(event.fermions).sum::<FourVector>() - event.beams;
        if !(is_balanced(excess, slack) && event.photons().all(|k| k.e > 0.0)) {
            return Err(format!(
                "does not conserve momentum: its fermions and photons are off by {:?} GeV",
                excess.to_array()
            ));
        } else if event.beams.x.hypot(event.beams.y) > slack {
            return Err("has beams that cross at an angle, but they must lie along z".into());
        }
        let mut point = Point::default();
        let FourVector { e, z, .. } = event.beams;
        point.set_beams([(e + z) / 2.0, (e - z) / 2.0], self.process.beam_mass);

        let to_frame = Boost::to_rest(FourVector::new(e, 0.0, 0.0, z));
        let massless = |k: FourVector| to_frame.apply(k.with_energy(k.momentum()));
        point.outgoing = event.fermions.map(|q| to_frame.apply(q)).into();
        point.initial_photons = event.photons().map(massless).collect();
        if self.method == Method::Exact {
            point.final_photons = point.initial_photons.split_off(event.initial_photons.len());
        }
        Ok(point)
    }

    /// The event's fermions with new sets of photons, which follow from its momenta alone.
    fn dressed(
        &self,
        event: &HardEvent,
        (kernel, sqrt_s, pair): &(BeamRadiation, f64, ChargedPair),
    ) -> Vec<Trial> {
        let total: FourVector = event.fermions.iter().sum();
        let unit = [kernel.coordinate((1.0 - total.mass_squared() / (sqrt_s * sqrt_s)).max(0.0))];
        let mut random = Random::from_seed(event.fermions[0].e.to_bits() ^ event.fermions[2].z.to_bits());
        let dress = |_| {
            let mut trial = Trial::new(Point::new(*sqrt_s, self.process.beam_mass));
            let point = &mut trial.point;
            trial.weight = kernel.radiate(&unit, &mut random, point);
            point.outgoing = event.fermions.map(|q| Boost::to_rest(total).apply(q)).into();
            // The smallest losses have no photon.
            let remaining = point.after_initial_radiation();
            pair.stretch(&mut point.outgoing, remaining.mass().max(total.mass()));
            point.outgoing.iter_mut().for_each(|q| *q = Boost::from_rest(remaining).apply(*q));
            trial
        };
        (0..PHOTON_SETS).map(dress).collect()
    }
}

/// The factor on an event's weight, from the values of two models. It is zero where the first has no cross section.
pub(crate) fn factor(from: f64, to: f64) -> f64 {
    if from == 0.0 { 0.0 } else { to / from }
}

/// `card` with the photons that the events of `from` have.
fn fitted(card: &Card, from: &Card, method: Method) -> Card {
    let mut card = card.clone();
    let model = &mut card.model;
    if from.model.w_radiation.typetag_name() == "off" && model.interference.typetag_name() != "off" {
        model.w_radiation = Box::new(Off {});
    }
    if method == Method::Averaged {
        (model.qed.soft_cut, model.qed.max_energy_loss) =
            (from.model.qed.soft_cut, from.model.qed.max_energy_loss);
        if model.isr.typetag_name() == "collinear" {
            (model.isr, model.residuals) = (from.model.isr.clone(), from.model.residuals.clone());
        }
    }
    card
}
