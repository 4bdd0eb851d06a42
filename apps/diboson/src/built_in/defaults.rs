//! Where the defaults and the presets of YFSWW3 meet a card's model.

use toml::Value;

use super::legacy_entries::KEY_COR;
use crate::tables::contents::{Contents, DEFAULT_MODEL};
use crate::tables::dotted::{head, lookup};
use crate::tables::layers::Layers;
use crate::tables::slots::slot_of;

/// Gives the W-pair model the paper's decay photons, which are of fixed order.
pub fn follow_the_paper(layers: &mut Layers) {
    if layers.model().as_str() == Some(DEFAULT_MODEL) {
        layers.set_default("decay_photons.type", "fixed-order".into());
    }
}

/// Drops what every legacy card sets, but the model with these `defaults` has fixed. In the four-fermion model
/// the W pair does not radiate at any `KeyCor`, and the spins are always correlated.
pub fn drop_what_is_fixed(layers: &mut Layers, defaults: &Contents) {
    const SPINS: &str = "born.spin_correlations";
    let slots = defaults.slots();
    let table = defaults.table();
    let is_fixed = |key: &str| table.contains_key(head(key)) && slot_of(&slots, key).is_none();
    let has_fixed_spins = table.contains_key(head(SPINS)) && lookup(&table, SPINS).is_none();
    layers.retain(|set| {
        let preset = set.origin.entry == Some(KEY_COR) && is_fixed(&set.key);
        let correlated = has_fixed_spins && set.key == SPINS && set.value == Value::from(true);
        !preset && !correlated
    });
}

/// YFSWW3 computes the W width with the ratios of the CKM matrix, whatever the card says. A legacy entry keeps that
/// meaning, and so does a card that states those ratios but not `decays.free_width`, as those of version 0.1 do.
pub fn keep_computed_width(layers: &mut Layers, defaults: &Contents) {
    const FREE_WIDTH: &str = "decays.free_width";
    let Some(width) = layers.get("parameters.width_w") else { return };
    let is_given = width.value.as_float().or(width.value.as_integer().map(|whole| whole as f64)) > Some(0.0);
    let is_computed = match layers.get("decays.branching") {
        Some(branching) => branching.value.as_str() == Some("ckm"),
        None => width.origin.entry.is_some(),
    };
    if is_given && is_computed && lookup(&defaults.table(), FREE_WIDTH).is_some() {
        layers.set_default(FREE_WIDTH, false.into());
    }
}
