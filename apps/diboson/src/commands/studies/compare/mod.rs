//! `diboson compare`.

mod budget;
mod comparison;
mod estimator;
mod presentation;
mod sample;
mod shape_fit;
mod shifts;
mod standard;

use clap::Args;
pub(super) use comparison::Comparison;
use comparison::Description;
use diboson_analysis::Histogram;
use diboson_framework::Remark;
use estimator::Estimator;
use shifts::{Baseline, Variant};

use super::resonance::Resonance;
use super::study::{AFTER_THE_FERMIONS, Effort, Log, Study};
use crate::card::remarks;
use crate::tables::dotted::head;
use crate::{Card, Failure};

#[derive(Args)]
pub struct Compare {
    /// Fit the masses of Durham jets, and add hadronisation, colour reconnection and Bose-Einstein effects to the standard list
    #[arg(long, conflicts_with = "parton_level")]
    jets: bool,
    /// Count this variation as an uncertainty, towards the total; may be given several times
    #[arg(long = "uncertainty", value_name = "NAME")]
    uncertainties: Vec<String>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    study: Study,
}

impl Compare {
    pub fn execute(&self) -> Result<(), Failure> {
        let card = self.study.settings()?.resolve()?;
        if let Some(name) = self.uncertainties.iter().find(|name| card.changes(name).is_none()) {
            return Err(Failure::input(format!("--uncertainty {name}"), "names no variation"));
        }
        self.study.conduct(&card, |log| self.compare(&card, log))
    }

    fn compare(&self, card: &Card, log: &mut Log) -> Result<Comparison, Failure> {
        let line_shape = self.line_shape(card)?;
        let jets = line_shape.as_ref().is_some_and(Histogram::reads_final_particles);
        if self.jets && !jets {
            return Err(Failure::input(
                "--jets",
                "needs a line shape of jets, which this model or `histograms.line_shape` does not give",
            ));
        }
        let strip = if jets { Card::weighted } else { Card::lean };
        log.remark(card.unread_by("compare", &AFTER_THE_FERMIONS).filter(|_| !jets).as_slice());
        let is_standard = card.variations().next().is_none();
        let standard = if is_standard { standard::rows(card, jets) } else { Vec::new() };
        if is_standard && standard.is_empty() {
            return Err(Failure::input("compare", "this model has no standard list, so it needs --vary"));
        }
        log.remark(&strip(card).check()?);

        let mut cross_section_pb = None;
        let mut rows = Vec::new();
        for settings in standard::baselines(&standard) {
            let variants = if is_standard {
                standard::variants(
                    card,
                    standard.iter().copied().filter(|row| row.baseline == settings),
                    strip,
                    log,
                )
            } else {
                self.own_variants(card, strip, log)?
            };
            if settings.is_empty() || !variants.is_empty() {
                let baseline =
                    self.baseline(&standard::changed(card, settings)?, line_shape.clone(), strip)?;
                let (cross_section, own) = baseline.compare(variants, log)?;
                cross_section_pb.get_or_insert(cross_section);
                rows.extend(own);
            }
        }
        rows.sort_by_key(|row| standard.iter().position(|listed| listed.name == row.description.name));

        if line_shape.is_some() && rows.iter().any(|row| row.shifts.mass_shift_mev.is_none()) {
            let text = "a mass shift is missing where the line shape is empty, or no mass nearby fits it";
            log.remark(&[Remark::Note(text.into())]);
        }
        let sqrt_s = card.setup()?.sqrt_s;
        Ok(Comparison {
            sqrt_s,
            cross_section_pb: cross_section_pb.unwrap_or_default(),
            resonance: Resonance::of(card),
            line_shape: line_shape.map(|histogram| histogram.axis(sqrt_s)).transpose()?,
            total: budget::total(&rows),
            variants: rows,
        })
    }

    /// The histogram to which the mass is fitted. By default it is one of jets if a variation changes only those.
    fn line_shape(&self, card: &Card) -> Result<Option<Histogram>, Failure> {
        let mut changed = card.variations().flat_map(|(_, varied)| card.changed_keys(varied));
        let of_jets = self.jets || changed.any(|key| head(&key) == "hadronisation");
        card.physics().info().fitted_mass.map(|fitted| card.line_shape(&fitted, of_jets)).transpose()
    }

    fn baseline(
        &self,
        card: &Card,
        line_shape: Option<Histogram>,
        strip: fn(&Card) -> Card,
    ) -> Result<Baseline<'_>, Failure> {
        let fitted = card.physics().info().fitted_mass.zip(line_shape);
        let estimator =
            fitted.map(|(fitted, line_shape)| Estimator::new(card, fitted, line_shape, strip)).transpose()?;
        Ok(Baseline { card: strip(card), estimator, effort: &self.effort })
    }

    /// The card's variations, checked before any event is made.
    fn own_variants(
        &self,
        card: &Card,
        strip: fn(&Card) -> Card,
        log: &mut Log,
    ) -> Result<Vec<Variant>, Failure> {
        let known = strip(card).check()?;
        let variant = |(name, varied): (&str, &Card)| {
            let varied = strip(varied);
            for remark in varied.check()?.iter().filter(|remark| !known.contains(remark)) {
                log.remark(&[remarks::in_variation(name, remark)]);
            }
            if strip(card).changed_keys(&varied).is_empty() {
                let text = format!("the variation \"{name}\" changes nothing that `compare` measures");
                log.remark(&[Remark::Warning(text)]);
            }
            let description = Description {
                name: name.into(),
                changes: card.changes(name).unwrap_or_default().into(),
                source: self.uncertainties.iter().find(|own| *own == name).cloned(),
                ..Description::default()
            };
            Ok(Variant { description, card: varied, subtracted: None })
        };
        card.variations().map(variant).collect()
    }
}
