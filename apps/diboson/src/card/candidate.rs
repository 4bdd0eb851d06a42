//! Whether the physics of one card is only a weight on the events of another, and that weight.

use std::collections::HashSet;

use diboson_framework::{Setup, Variant};
use diboson_ww::parts::{Cuts, TablesAround};
use diboson_yfs::{Qed, WithoutPairRadiation, undo_pair_radiation};

use super::{Card, afterburner_slots};
use crate::Failure;

/// The keys that decide which points are drawn, as opposed to how they are weighted.
const DRAWING: [&str; 7] =
    ["run.", "beams.sqrt_s", "spectrum.", "qed.", "decays.masses.", "isr.", "w_radiation."];
/// A beam that is polarised more than this has too few events of the other helicity.
const FULLY_POLARISED: f64 = 0.99;
/// Up to this many W masses each get an exact table of the one-loop correction.
const MOST_TABLES: usize = 4;

/// A card with its set-up, which takes a while in the four-fermion model and so is made once.
pub(crate) struct Candidate<'a> {
    pub card: &'a Card,
    pub setup: Setup,
}

impl<'a> Candidate<'a> {
    pub fn new(card: &'a Card) -> Result<Self, Failure> {
        Ok(Self { card, setup: card.setup()? })
    }

    /// Why this card needs events of its own, or `None` if it is only a weight on those of `base`.
    pub fn obstacle(&self, base: &Candidate) -> Option<String> {
        let changed = base.card.changed_keys(self.card);
        let first_of = |prefix: &str| changed.iter().find(|key| key.starts_with(prefix));
        let undone = self.undoes_pair_radiation(base);
        if let Some(key) =
            DRAWING.into_iter().filter(|&keys| !(undone && keys == "w_radiation.")).find_map(first_of)
        {
            return Some(format!("`{key}` changes which events are drawn"));
        }
        if let Some(key) = afterburner_slots().find_map(first_of) {
            return Some(format!("`{key}` changes the events, not their weights"));
        }
        let has_own_cuts = !["off", "fermions"].contains(&base.card.model.cuts.typetag_name());
        let other_cuts = (has_own_cuts && first_of("cuts.type").is_some()).then_some("cuts.type");
        let unseen = self.wider_key(base).or(other_cuts);
        unseen.map(|key| format!("`{key}` opens phase space in which there are no events"))
    }

    /// If the variations of `owner` have many W masses, lets this card's one-loop table be interpolated around
    /// the mass of `base`. At that mass and at the one of `owner` itself, the table stays exact.
    pub fn share_tables(&mut self, owner: &Card, base: &Card) {
        let mass = |card: &Card| card.model.parameters.m_w;
        let masses: HashSet<_> = owner.variations().map(|(_, card)| mass(card).to_bits()).collect();
        if masses.len() > MOST_TABLES && ![mass(owner), mass(base)].contains(&mass(self.card)) {
            self.setup.provide(TablesAround(mass(base)));
        }
    }

    /// The main prediction, for the events of `base`. There must be no [`obstacle`](Self::obstacle).
    pub fn into_variant(self, base: &Candidate) -> Result<Variant, Failure> {
        let mut assembly = self.card.assembly();
        if self.undoes_pair_radiation(base) {
            undo_pair_radiation(&mut assembly.main, Box::<WithoutPairRadiation>::default());
        }
        Variant::new(assembly, self.setup, &base.setup.process).map_err(|error| self.card.locate(error))
    }

    fn undoes_pair_radiation(&self, base: &Candidate) -> bool {
        [base.card, self.card].map(|card| card.model.w_radiation.typetag_name()) == ["yfs-pair", "off"]
    }

    /// A setting by which this card has events that `base` leaves out.
    fn wider_key(&self, base: &Candidate) -> Option<&'static str> {
        let (old, new) = (&base.card.model, &self.card.model);
        let is_on_shell = |model: &diboson_ww::Model| model.pole.typetag_name() == "lpa-b";
        let lost = |old: f64, new: f64| old.abs() > FULLY_POLARISED && old != new;
        let cuts = |setup: &Setup| setup.get::<Cuts>().cloned().unwrap_or_default();
        let checks = [
            ("pole.type", is_on_shell(old) && !is_on_shell(new)),
            ("parameters.m_w", is_on_shell(old) && new.parameters.m_w < old.parameters.m_w),
            ("parameters.z_propagator", base.setup.get::<Qed>() != self.setup.get::<Qed>()),
            (
                "beams.electron_polarisation",
                lost(old.beams.electron_polarisation, new.beams.electron_polarisation),
            ),
            (
                "beams.positron_polarisation",
                lost(old.beams.positron_polarisation, new.beams.positron_polarisation),
            ),
        ];
        let wider = checks.into_iter().find(|&(_, wider)| wider).map(|(key, _)| key);
        cuts(&self.setup).looser_than(&cuts(&base.setup)).or(wider)
    }
}
