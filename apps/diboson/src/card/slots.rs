//! The tables of a card that each hold one part.

use diboson_framework::PartInfo;
use toml::Value;

use super::Card;
use super::layers::{Layers, nest};
use crate::Failure;
use crate::failure::suggestion;

/// A table that holds a part.
pub(crate) struct Slot {
    pub name: &'static str,
    /// The trait of its parts.
    pub kind: &'static str,
    /// Whether it takes `type = "off"`.
    pub optional: bool,
    pub job: &'static str,
}

const fn slot(name: &'static str, kind: &'static str, optional: bool, job: &'static str) -> Slot {
    Slot { name, kind, optional, job }
}

/// The slots, in the order in which an event passes them. `weights` and `histograms` hold any number of named parts.
pub(crate) const SLOTS: &[Slot] = &[
    slot("spectrum", "BeamSpectrum", true, "the energies of the beams"),
    slot("isr", "RadiationKernel", true, "photons from the beams"),
    slot("sampler", "PhaseSpaceSampler", false, "the four fermions"),
    slot("w_radiation", "RadiationKernel", true, "photons from the W pair"),
    slot("reduction", "Reducer", false, "from an event with photons to one without"),
    slot("pole", "Reducer", false, "the variant of the leading-pole approximation"),
    slot("cuts", "Weight", true, "cuts on the fermions"),
    slot("born", "Weight", false, "the lowest order"),
    slot("coulomb", "Weight", true, "the Coulomb factor"),
    slot("interference", "Weight", true, "interference between the beams and the W pair"),
    slot("residuals", "Weight", true, "the ISR residuals"),
    slot("hard_photon", "Weight", true, "the exact first-order photon, added to the residuals"),
    slot("one_loop", "Weight", true, "the non-leading one-loop correction, added to the residuals"),
    slot("weights", "Weight", true, "further factors, each in a table [weights.NAME]"),
    slot("decay_photons", "Afterburner", true, "photons in the W decays"),
    slot("tau_decays", "Afterburner", true, "tau decays"),
    slot("hadronisation", "Afterburner", true, "parton shower, fragmentation and hadron decays"),
    slot("histograms", "Observable", false, "histograms, each in a table [histograms.NAME]"),
];

/// The slots that are off at the level of `KeyCor` = 2, with ISR and the Coulomb factor alone.
pub(crate) const BEYOND_ISR: [&str; 4] = ["w_radiation", "interference", "hard_photon", "one_loop"];

/// The names of the slots that hold afterburners.
pub(crate) fn afterburner_slots() -> impl Iterator<Item = &'static str> {
    SLOTS.iter().filter(|slot| slot.kind == "Afterburner").map(|slot| slot.name)
}

/// The catalogue's parts that fit `slot`, each with its default options.
pub(crate) fn parts_for(slot: &Slot) -> Vec<(&'static PartInfo, toml::Table)> {
    let defaults = |info: &PartInfo| {
        let at = |path: &[&str]| {
            let key = format!("{}.type", path.join("."));
            let card = Card::from_table(nest([(key.as_str(), &Value::from(info.name))])).ok()?;
            path.iter().try_fold(card.table(), |table, &name| table.get(name)?.as_table().cloned())
        };
        at(&[slot.name]).or_else(|| at(&[slot.name, "NAME"]))
    };
    let fitting =
        PartInfo::all().into_iter().filter(|info| info.kind == slot.kind && info.slots.contains(&slot.name));
    fitting.map(|info| (info, defaults(info).unwrap_or_default())).collect()
}

/// The slot of a dotted key such as `coulomb.type` or `weights.mine.energy`.
pub(super) fn slot_of(key: &str) -> Option<&'static Slot> {
    SLOTS.iter().find(|slot| key.split('.').next() == Some(slot.name))
}

/// Refuses a part that does not exist, or that belongs elsewhere: a Born term in the place of the Coulomb
/// factor would run, and give a wrong number.
pub(super) fn check_types(layers: &Layers) -> Result<(), Failure> {
    for assignment in layers.assignments.iter().filter(|assignment| assignment.key.ends_with(".type")) {
        let (Some(slot), Some(name)) = (slot_of(&assignment.key), assignment.value.as_str()) else {
            continue;
        };
        let mut allowed: Vec<&str> = parts_for(slot).iter().map(|(info, _)| info.name).collect();
        allowed.extend(slot.optional.then_some("off"));
        // A part that is not in the catalogue may stand anywhere.
        let described = name == "off" || PartInfo::find(slot.kind, name).is_some();
        let exists = || {
            let card = Card::from_table(nest([(assignment.key.as_str(), &assignment.value)]));
            card.err().is_none_or(|error| !error.message().starts_with("unknown variant"))
        };
        if !allowed.contains(&name) && (described || !exists()) {
            let problem =
                format!("is \"{name}\", but the parts for {} are: {}", slot.job, allowed.join(", "));
            return Err(layers.refuse(&assignment.key, problem).with_help(suggestion(name, allowed)));
        }
    }
    Ok(())
}
