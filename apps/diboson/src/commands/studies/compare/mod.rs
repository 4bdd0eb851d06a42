//! `diboson compare`.

mod comparison;
mod mass_fit;
mod sample;
mod shifts;
mod standard;

use clap::Args;
pub(super) use comparison::Comparison;
use comparison::Row;
use diboson_framework::Remark;
use shifts::{Baseline, Variant};

use super::study::{Log, Study};
use crate::{Card, Failure};

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    study: Study,
}

impl Compare {
    pub fn execute(&self) -> Result<(), Failure> {
        let card = self.study.settings()?.resolve()?;
        self.study.conduct(&card, |log| self.compare(&card, log))
    }

    fn compare(&self, card: &Card, log: &mut Log) -> Result<Comparison, Failure> {
        let baseline = Baseline::new(card, card.line_shape()?, &self.study)?;

        log.remark(&card.lean().check()?);
        let is_standard = card.variations().next().is_none();
        let variants = if is_standard { standard::variants(card, log) } else { own_variants(card, log)? };
        let (cross_section_pb, mut variants) = baseline.compare(variants, log)?;

        if is_standard && let Some((channel, variant)) = standard::background(card, log) {
            let baseline = Baseline::new(&channel, card.line_shape()?, &self.study)?;
            let (_, rows) = baseline.compare(vec![variant], log)?;
            variants.extend(rows.into_iter().map(|row| Row { baseline: standard::CHANNEL.into(), ..row }));
        }
        if variants.iter().any(|row| row.mass_shift_mev.is_none()) {
            let text = "a mass shift is missing where the line shape is empty, or no mass nearby fits it";
            log.remark(&[Remark::Note(text.into())]);
        }
        let line_shape = card.line_shape()?.axis(card.model.beams.sqrt_s)?;
        Ok(Comparison { sqrt_s: card.model.beams.sqrt_s, cross_section_pb, line_shape, variants })
    }
}

/// The card's variations, checked before any event is made.
fn own_variants(card: &Card, log: &mut Log) -> Result<Vec<Variant>, Failure> {
    let known = card.lean().check()?;
    let variant = |(name, varied): (&str, &Card)| {
        for remark in varied.lean().check()?.iter().filter(|remark| !known.contains(remark)) {
            log.remark(&[Remark::Warning(format!("in the variation \"{name}\", {}", remark.text()))]);
        }
        if card.lean().changed_keys(&varied.lean()).is_empty() {
            let text = format!("the variation \"{name}\" changes nothing that `compare` measures");
            log.remark(&[Remark::Warning(text)]);
        }
        Ok(Variant {
            name: name.into(),
            changes: card.changes(name).unwrap_or_default().into(),
            card: varied.lean(),
        })
    };
    card.variations().map(variant).collect()
}
