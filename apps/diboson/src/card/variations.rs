//! Variations: named changes of a card, each of which becomes one more weight of its events.

use std::collections::HashSet;

use diboson_framework::{Setup, Variant};
use diboson_ww::parts::{Cuts, TablesAround};
use diboson_yfs::{Qed, undo_pair_radiation};
use toml::Value;

use super::layers::{Origin, leaves, leaves_to_set};
use super::{Card, SLOTS};
use crate::Failure;

/// The table of the card.
pub(super) const TABLE: &str = "variations";
/// Each costs time and space in every event, and the errors of their combinations grow with the square.
pub(super) const MOST_VARIATIONS: usize = 500;
/// The keys that decide which points are drawn, as opposed to how they are weighted.
const DRAWING: [&str; 7] =
    ["run.", "beams.sqrt_s", "spectrum.", "qed.", "decays.masses.", "isr.", "w_radiation."];
/// A beam that is polarised more than this has too few events of the other helicity.
const FULLY_POLARISED: f64 = 0.99;

/// Up to this many W masses each get an exact table of the one-loop correction.
const MOST_TABLES: usize = 4;

/// A variation as it was given.
#[derive(Clone, Debug)]
pub(super) struct Request {
    pub name: String,
    /// `KEY=VALUE,KEY=VALUE`.
    pub changes: String,
    pub origin: Origin,
}

impl Request {
    /// From an entry of `[variations]`: the changes as text, or a table of them.
    pub fn from_toml(name: &str, value: &Value, origin: Origin) -> Self {
        let changes = match value {
            Value::String(text) => text.clone(),
            Value::Table(table) => {
                let changes = leaves_to_set(table).into_iter().map(|(key, value)| format!("{key}={value}"));
                changes.collect::<Vec<_>>().join(",")
            }
            other => other.to_string(),
        };
        Self { name: name.into(), changes, origin }
    }

    /// The single changes. A comma within brackets or quotes separates nothing.
    pub fn assignments(&self) -> Result<Vec<&str>, Failure> {
        let (mut depth, mut quoted) = (0, false);
        let separates = |c: char| {
            quoted ^= c == '"';
            depth += i32::from(!quoted && "[{".contains(c)) - i32::from(!quoted && "]}".contains(c));
            c == ',' && depth == 0 && !quoted
        };
        let assignments: Vec<&str> = self.changes.split(separates).map(str::trim).collect();
        match assignments.iter().find(|assignment| !assignment.contains('=')) {
            Some(bad) => Err(Failure::input(
                &self.origin,
                format!(
                    "`{bad}` is not KEY=VALUE; commas separate the changes, and numbers have a decimal point"
                ),
            )),
            None => Ok(assignments),
        }
    }
}

impl Card {
    /// The card of each variation, by name.
    pub fn variations(&self) -> impl Iterator<Item = (&str, &Card)> {
        self.variations.iter().map(|(request, card)| (request.name.as_str(), card))
    }

    /// Why `variant` needs events of its own, or `None` if it is only a weight on those of this card.
    pub fn obstacle(&self, variant: &Card) -> Option<String> {
        let changed = self.changed_keys(variant);
        let first_of = |prefix: &str| changed.iter().find(|key| key.starts_with(prefix));
        let undone = self.undoes_pair_radiation(variant);
        if let Some(key) = DRAWING
            .iter()
            .filter(|&&keys| !(undone && keys == "w_radiation."))
            .find_map(|keys| first_of(keys))
        {
            return Some(format!("`{key}` changes which events are drawn"));
        }
        let mut afterburners = SLOTS.iter().filter(|slot| slot.kind == "Afterburner");
        if let Some(key) = afterburners.find_map(|slot| first_of(slot.name)) {
            return Some(format!("`{key}` changes the events, not their weights"));
        }
        let unseen = self
            .narrower_key(variant)
            .or(first_of("cuts.type").filter(|_| self.has_own_cuts()).map(|_| "cuts.type"));
        unseen.map(|key| format!("`{key}` opens phase space in which there are no events"))
    }

    /// The main prediction of this card, for the events of `base`. There must be no [`obstacle`](Self::obstacle).
    pub(crate) fn as_variant_of(&self, base: &Card) -> Result<Variant, Failure> {
        let (mut assembly, mut setup) = (self.assembly(), self.setup()?);
        let mass = |card: &Card| card.model.parameters.m_w;
        let masses: HashSet<_> = base.variations().map(|(_, card)| mass(card).to_bits()).collect();
        if masses.len() > MOST_TABLES && mass(self) != mass(base) {
            setup.provide(TablesAround(mass(base)));
        }
        if base.undoes_pair_radiation(self) {
            undo_pair_radiation(&mut assembly.main);
        }
        Variant::new(assembly, setup, &base.setup()?.process).map_err(|error| self.locate(error))
    }

    /// Every variation, prepared. What only a variation has to remark on goes to `setup`.
    pub(super) fn variants(&self, setup: &mut Setup) -> Result<Vec<(String, Variant)>, Failure> {
        let known = setup.remarks().to_vec();
        let prepare = |(Request { name, origin, .. }, card): &(Request, Card)| {
            if let Some(obstacle) = self.obstacle(card) {
                let help = "`diboson compare` gives such a variant a run of its own".to_owned();
                let problem = format!("the variation \"{name}\" is not a weight: {obstacle}");
                return Err(Failure::input(origin, problem).with_help(Some(help)));
            }
            if self.changed_keys(card).is_empty() {
                setup.warn(format!("the variation \"{name}\" changes nothing"));
            }
            let variant = card.as_variant_of(self)?;
            for remark in variant.remarks().iter().filter(|remark| !known.contains(remark)) {
                setup.warn(format!("in the variation \"{name}\", {}", remark.text()));
            }
            Ok((name.clone(), variant))
        };
        self.variations.iter().map(prepare).collect()
    }

    /// The dotted keys whose values differ in `other`, or that only one of the cards has.
    pub(crate) fn changed_keys(&self, other: &Card) -> Vec<String> {
        let tables = [self.table(), other.table()];
        let [own, theirs] = [leaves(&tables[0]), leaves(&tables[1])];
        let new = theirs.iter().filter(|leaf| !own.contains(leaf));
        let gone = own.iter().filter(|(key, _)| theirs.iter().all(|(other, _)| other != key));
        new.chain(gone).map(|(key, _)| key.clone()).filter(|key| !key.starts_with(TABLE)).collect()
    }

    fn undoes_pair_radiation(&self, variant: &Card) -> bool {
        [self, variant].map(|card| card.model.w_radiation.typetag_name()) == ["yfs-pair", "off"]
    }

    fn has_own_cuts(&self) -> bool {
        !["off", "fermions"].contains(&self.model.cuts.typetag_name())
    }

    /// A setting by which this card leaves out events that `variant` has.
    fn narrower_key(&self, variant: &Card) -> Option<&'static str> {
        let (own, theirs) = (&self.model, &variant.model);
        let is_on_shell = |model: &diboson_ww::Model| model.pole.typetag_name() == "lpa-b";
        let lost = |own: f64, theirs: f64| own.abs() > FULLY_POLARISED && own != theirs;
        let setups = [self.setup().ok()?, variant.setup().ok()?];
        let [own_cuts, their_cuts] =
            setups.each_ref().map(|setup| setup.get::<Cuts>().cloned().unwrap_or_default());
        let checks = [
            ("pole.type", is_on_shell(own) && !is_on_shell(theirs)),
            ("parameters.m_w", is_on_shell(own) && theirs.parameters.m_w < own.parameters.m_w),
            ("parameters.z_propagator", setups[0].get::<Qed>() != setups[1].get::<Qed>()),
            (
                "beams.electron_polarisation",
                lost(own.beams.electron_polarisation, theirs.beams.electron_polarisation),
            ),
            (
                "beams.positron_polarisation",
                lost(own.beams.positron_polarisation, theirs.beams.positron_polarisation),
            ),
        ];
        their_cuts
            .looser_than(&own_cuts)
            .or(checks.into_iter().find(|&(_, narrower)| narrower).map(|(key, _)| key))
    }
}
