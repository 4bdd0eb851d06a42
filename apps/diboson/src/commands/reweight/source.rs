//! The settings of stored events: from their card, or else from what the events show.

use std::path::Path;

use diboson_framework::math::FourVector;
use diboson_framework::{Event, EventReader, FileHeader, Remark};
use diboson_yfs::Qed;

use super::{Reweight, hard_event};
use crate::card::{BEYOND_ISR, afterburner_slots};
use crate::{Card, Failure, HardEvent, Method, Settings};

/// The events that are looked at first.
const SURVEYED: usize = 5000;
/// With this many events of which none has lost energy, the generator had no ISR.
const ENOUGH_FOR_ISR: usize = 20;
/// A smaller loss may be rounding.
const NOTABLE_LOSS: f64 = 1e-4;
/// YFS photons are a thousand times further from the beam than this angle.
const COLLINEAR: f64 = 1e-10;
/// The softest of n photons lies about 1/n of their range in ln k above the cut; this many times that is no chance.
const IMPROBABLE_GAP: f64 = 12.0;

/// Where the events come from, where they are to go, and how.
pub(super) struct Source {
    pub from: Card,
    pub to: Card,
    pub method: Method,
    pub remarks: Vec<Remark>,
}

/// What the first events of a file show.
#[derive(Default)]
struct Survey {
    events: usize,
    /// Those that do not say which photons are the beams'.
    without_origin: usize,
    with_loss: usize,
    with_mixing: bool,
    /// The share of the beam energy of each photon.
    photons: Vec<f64>,
    collinear: bool,
}

impl Survey {
    fn of(reader: &mut EventReader, sqrt_s: f64) -> Result<Self, Failure> {
        let (mut survey, mut event) = (Self::default(), Event::default());
        while survey.events < SURVEYED && reader.read(&mut event)? {
            survey.without_origin += usize::from(event.origin.is_none());
            survey.add(&hard_event(&event, reader)?, sqrt_s);
        }
        Ok(survey)
    }

    fn add(&mut self, event: &HardEvent, sqrt_s: f64) {
        let kept = event.fermions.iter().sum::<FourVector>().mass() / sqrt_s;
        self.events += 1;
        self.with_loss += usize::from(kept < 1.0 - NOTABLE_LOSS);
        self.with_mixing |=
            event.ids.chunks(2).any(|pair| (pair[0].abs() + 1) / 2 != (pair[1].abs() + 1) / 2);
        self.collinear |= event.photons().any(|k| k.x.hypot(k.y) < COLLINEAR * k.e);
        self.photons.extend(event.photons().map(|k| k.dot(event.beams) * 2.0 / event.beams.mass_squared()));
    }

    /// The softest photon, if it shows that the events' cut is not `assumed`.
    fn other_soft_cut(&self, assumed: f64) -> Option<f64> {
        let softest = self.photons.iter().copied().reduce(f64::min)?;
        let gap = (softest / assumed).ln();
        let allowed = -softest.ln() * IMPROBABLE_GAP / self.photons.len() as f64;
        (gap < -NOTABLE_LOSS || gap > allowed).then_some(softest)
    }
}

impl Reweight {
    pub(super) fn source(&self, reader: &mut EventReader) -> Result<Source, Failure> {
        let FileHeader { card, beam_energies, .. } = reader.header().clone();
        let sqrt_s = 2.0 * (beam_energies[0] * beam_energies[1]).sqrt();
        let survey = Survey::of(reader, sqrt_s)?;
        if survey.events == 0 {
            return Err(Failure::input(self.events.display(), "has no events"));
        }
        let mut source = match card {
            Some(card) => self.own(&card)?,
            None => self.foreign(sqrt_s, &survey)?,
        };

        let unresolved = survey.collinear || (survey.photons.is_empty() && survey.without_origin > 0);
        let exclusive = |card: &Card| card.model.isr.typetag_name() == "yfs-beams";
        if unresolved && exclusive(&source.to) && source.from.model.isr.typetag_name() != "off" {
            source.method = Method::Averaged;
            let text = "the events' photons are collinear or not listed, so each weight is the mean over YFS photons with the same energy loss";
            source.remarks.push(Remark::Note(text.into()));
        } else if self.approximate || survey.without_origin > 0 {
            source.method = Method::Approximate;
        }
        Ok(source)
    }

    /// For a file of this program, which holds its `card`.
    fn own(&self, card: &str) -> Result<Source, Failure> {
        if let Some(assignment) = self.from.first() {
            let problem = "is for other programs' files, but this one has its settings";
            return Err(Failure::input(format!("--from {assignment}"), problem));
        }
        let (mut settings, place) = (Settings::default(), format!("{}, its card", self.events.display()));
        settings.read_toml(card, &place, Path::new(""))?;
        let from = settings.resolve()?;
        self.cards.apply(&mut settings)?;

        // The cards of the run may be given again, and their count and afterburners then mean nothing.
        let (table, mut remarks) = (from.table(), Vec::new());
        let changed = from.changed_keys(&settings.resolve()?);
        for name in
            afterburner_slots().chain(["run"]).filter(|name| changed.iter().any(|key| key.starts_with(name)))
        {
            settings.set_from(&format!("{name}={}", table[name]), &place)?;
            remarks
                .push(Remark::Note(format!("[{name}] stays as it is in the file: no weight can change it")));
        }
        Ok(Source { from, to: settings.resolve()?, method: Method::Exact, remarks })
    }

    /// For another program's file, whose events are taken for W pairs at the ISR level with the given parameters.
    fn foreign(&self, sqrt_s: f64, survey: &Survey) -> Result<Source, Failure> {
        let (mut settings, place) = (self.cards.settings()?, self.events.display());
        settings.parton_level();
        settings.set_from(&format!("beams.sqrt_s={sqrt_s:?}"), &place)?;
        let mut remarks = Vec::new();
        let assumed = settings.resolve()?.model.qed.soft_cut;
        if let Some(cut) =
            survey.other_soft_cut(assumed).filter(|_| !survey.collinear && assumed == Qed::default().soft_cut)
        {
            settings.set_from(&format!("qed.soft_cut={cut:e}"), format!("{place}, its softest photon"))?;
            remarks.push(Remark::Note(format!(
                "the softest photon shows that the events have qed.soft_cut = {cut:.2e}"
            )));
        }
        let to = settings.resolve()?;

        let given = |key: &str| self.from.iter().any(|assignment| assignment.trim_start().starts_with(key));
        let mut level: Vec<_> = BEYOND_ISR.iter().map(|slot| format!("{slot}.type=off")).collect();
        level.extend(to.model.weights.keys().map(|name| format!("weights.{name}.type=off")));
        if to.four_fermion.is_some() && !given("model") {
            level.push("model=ww".into());
            level.extend((!survey.with_mixing).then(|| "decays.branching=no-mixing".into()));
        }
        level.iter().try_for_each(|assignment| settings.set_from(assignment, &place))?;
        self.from
            .iter()
            .try_for_each(|assignment| settings.set_from(assignment, format!("--from {assignment}")))?;
        let from = settings.resolve()?;

        if survey.with_loss == 0 && survey.events >= ENOUGH_FOR_ISR && from.model.isr.typetag_name() != "off"
        {
            let help = "for events at the Born level, give --set 2001=0".to_owned();
            let problem = "has no initial-state radiation, and no weight can add that";
            return Err(Failure::input(place, problem).with_help(Some(help)));
        }
        remarks.push(Remark::Note(format!(
            "the file has no diboson card, so its events are taken to have the given parameters (M_W = {} GeV) and no correction beyond ISR and the Coulomb factor, unless --from says otherwise",
            from.model.parameters.m_w
        )));
        Ok(Source { from, to, method: Method::Approximate, remarks })
    }
}
