//! The model's standard list of variants.

use diboson_framework::{Comparison, Remark};

use super::comparison::Description;
use super::shifts::Variant;
use crate::card::Card;
use crate::commands::studies::study::{AFTER_THE_FERMIONS, Log};
use crate::failure::Failure;

/// The model's list. Without `jets` it lacks the rows that no fermion would show.
pub fn rows(card: &Card, jets: bool) -> Vec<Comparison> {
    let mut rows = card.physics().info().comparisons;
    rows.retain(|row| jets || !AFTER_THE_FERMIONS.iter().any(|table| row.changes.starts_with(table)));
    rows
}

/// The settings of each baseline among the `rows`, first the empty ones of the card itself.
pub fn baselines(rows: &[Comparison]) -> Vec<&'static str> {
    let mut baselines: Vec<_> = rows.iter().map(|row| row.baseline).chain([""]).collect();
    baselines.sort_unstable();
    baselines.dedup();
    baselines
}

/// Those of the `rows` that change something in `card`, and that it allows. `strip` takes from a card what the comparison
/// does not need.
pub fn variants(
    card: &Card,
    rows: impl Iterator<Item = Comparison>,
    strip: fn(&Card) -> Card,
    log: &mut Log,
) -> Vec<Variant> {
    let mut variants = Vec::new();
    for row in rows {
        match variant(card, &row, strip) {
            Ok(variant) => variants.extend(variant),
            Err(failure) => log.remark(&[Remark::Note(format!("{} is left out: {failure}", row.name))]),
        }
    }
    variants
}

/// `card` with `settings` that may be empty.
pub fn changed(card: &Card, settings: &str) -> Result<Card, Failure> {
    if settings.is_empty() { Ok(card.clone()) } else { card.with(settings) }
}

fn variant(card: &Card, row: &Comparison, strip: fn(&Card) -> Card) -> Result<Option<Variant>, Failure> {
    let baseline = changed(card, row.baseline)?;
    let is_same = |other: &Card| strip(&baseline).changed_keys(other).is_empty();
    let varied = strip(&baseline.with(row.changes)?);
    varied.check()?;
    let level = changed(&baseline, row.subtracted)?;
    let subtracted = if row.subtracted.is_empty() {
        None
    } else {
        Some([strip(&level), strip(&level.with(row.changes)?)])
    };
    if is_same(&varied) || subtracted.as_ref().is_some_and(|[level, _]| is_same(level)) {
        return Ok(None);
    }
    let description = Description {
        name: row.name.into(),
        changes: row.changes.into(),
        baseline: row.baseline.into(),
        subtracted: row.subtracted.into(),
        source: Some(row.source.to_owned()).filter(|source| !source.is_empty()),
    };
    Ok(Some(Variant { description, card: varied, subtracted }))
}
