//! The standard list of variants.

use diboson_framework::Remark;

use super::shifts::Variant;
use crate::commands::studies::study::Log;
use crate::{Card, Failure};

/// Every side of each choice. The side that the baseline takes changes nothing, and is passed over.
const CHOICES: [(&str, &str); 16] = [
    ("lpa_a", "pole.type=lpa-a"),
    ("lpa_b", "pole.type=lpa-b"),
    ("scheme_a", "one_loop.scheme=a"),
    ("scheme_b", "one_loop.scheme=b"),
    ("coulomb_standard", "coulomb.type=standard"),
    ("coulomb_screened", "coulomb.type=screened"),
    ("isr_first_order", "residuals.order=1"),
    ("isr_second_order", "residuals.order=2"),
    ("isr_third_order", "residuals.order=3"),
    ("reduction_pure_boost", "reduction.type=pure-boost"),
    ("reduction_bisector", "reduction.type=bisector"),
    ("spins_summed", "one_loop.mode=summed"),
    ("spins_coherent", "one_loop.mode=coherent"),
    ("decay_photons_off", "decay_photons.type=off"),
    ("decay_photons_fixed_order", "decay_photons.type=fixed-order"),
    ("decay_photons_exponentiated", "decay_photons.type=exponentiated"),
];
/// The baseline of the background: a channel that is finite without cuts.
pub const CHANNEL: &str = "decays.w_minus=mu,decays.w_plus=ud";
const BACKGROUND: (&str, &str) = ("four_fermion_background", "weights.background.type=all-diagrams");

/// Those of the list that `card` allows.
pub fn variants(card: &Card, log: &mut Log) -> Vec<Variant> {
    // An electron pair radiates too much for a fixed order.
    let applies =
        |(_, changes): &(&str, &str)| card.four_fermion.is_none() || !changes.ends_with("fixed-order");
    let variants =
        CHOICES.into_iter().filter(applies).filter_map(|choice| noted(choice.0, variant(card, choice), log));
    variants.filter(|variant| !card.lean().changed_keys(&variant.card).is_empty()).collect()
}

/// The card of the [`CHANNEL`], and its variant with all diagrams.
pub fn background(card: &Card, log: &mut Log) -> Option<(Card, Variant)> {
    let both = || {
        if card.model.weights.values().any(|weight| weight.typetag_name() == "all-diagrams") {
            return Err(Failure::other("the baseline has all diagrams already"));
        }
        let channel = card.with(CHANNEL)?;
        variant(&channel, BACKGROUND).map(|variant| (channel, variant))
    };
    noted(BACKGROUND.0, both(), log)
}

fn variant(card: &Card, (name, changes): (&str, &str)) -> Result<Variant, Failure> {
    let card = card.with(changes)?.lean();
    card.check()?;
    Ok(Variant { name: name.into(), changes: changes.into(), card })
}

fn noted<T>(name: &str, attempt: Result<T, Failure>, log: &mut Log) -> Option<T> {
    attempt.inspect_err(|failure| log.remark(&[Remark::Note(format!("{name} is left out: {failure}"))])).ok()
}
