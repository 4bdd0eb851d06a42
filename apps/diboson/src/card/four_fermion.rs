//! What `model = "four-fermion"` changes in a card.

use diboson_four_fermion::Model;
use toml::Value;

use super::Card;
use super::layers::{Assignment, Layers, Origin};
use super::legacy_entries::KEY_COR;
use crate::Failure;

pub(super) const NAME: &str = "four-fermion";

/// The keys that only this model has, with their meanings.
pub(crate) const KEYS: [(&str, &str); 6] = [
    ("final_state", "four PDG codes; [] is all WW-like states that [decays] chooses"),
    ("diagrams", "all, or w-pair for the three of the WW model"),
    ("gluon_exchange", "whether four quarks also exchange a gluon"),
    ("widths", "fixed, or complex-mass"),
    ("qcd_factor", "whether each quark pair has the factor 1 + α_s/π"),
    ("combination", "additive or multiplicative: how the W pair's corrections join in"),
];

/// Whether a setting goes when a card that names its model is switched to the other.
pub(super) fn belongs_to_one_model(Assignment { key, value, .. }: &Assignment) -> bool {
    ["sampler.", "born."].iter().any(|table| key.starts_with(table))
        || (key == "w_radiation.type" && value.as_str() == Some("yfs-pair"))
        || KEYS.iter().any(|(own, _)| own == key)
}

/// Gives the four-fermion model its own default parts; refuses its keys under the other model.
pub(super) fn adapt(layers: &mut Layers) -> Result<(), Failure> {
    if layers.get("model").is_none_or(|model| model.value.as_str() != Some(NAME)) {
        let own = KEYS.iter().find(|(key, _)| layers.get(key).is_some());
        let problem = format!("belongs to model = \"{NAME}\", but the model is \"ww\"");
        return own.map_or(Ok(()), |(key, _)| Err(layers.refuse(key, problem)));
    }
    // Here the presets have no radiation off the W pair, and the spins are always correlated.
    layers.assignments.retain(|set| match set.key.as_str() {
        "w_radiation.type" => set.origin.entry != Some(KEY_COR),
        "born.spin_correlations" => set.value != Value::from(true),
        _ => true,
    });
    let defaults = Model::default().shared;
    for (key, part) in [
        ("sampler.type", defaults.sampler.typetag_name()),
        ("w_radiation.type", defaults.w_radiation.typetag_name()),
        ("born.type", defaults.born.typetag_name()),
        // An electron pair radiates too much for a fixed order.
        ("decay_photons.type", "exponentiated"),
    ] {
        layers.set_default(key, part.into(), Origin::new("the defaults of the four-fermion model"));
    }
    Ok(())
}

impl Card {
    /// The four-fermion model, if the card has chosen it.
    pub fn four_fermion_model(&self) -> Option<Model> {
        self.four_fermion.clone().map(|options| Model::new(self.model.clone(), options))
    }
}
