//! `diboson fit`.

mod chi_squared;
mod measurements;
mod pseudo_experiments;
mod result;
mod search;

use std::path::PathBuf;

use chi_squared::ChiSquared;
use clap::Args;
use diboson_framework::{Random, Remark};
use measurements::Measurements;
pub(super) use result::FitResult;

use super::resonance::Resonance;
use super::study::{AFTER_THE_FERMIONS, Log, Study};
use crate::card::{ENERGY, FreeResonance};
use crate::commands::flags::share;
use crate::{Card, Failure};

/// A smaller probability of so large a χ² gets a warning.
const IMPROBABLE: f64 = 1e-3;

#[derive(Args)]
pub struct Fit {
    /// A table with the columns sqrt_s in GeV, sigma_pb and error_pb
    #[arg(value_name = "MEASUREMENTS")]
    measurements: PathBuf,
    /// The whole covariance matrix of the measurements in pb², a row a line
    #[arg(long, value_name = "FILE")]
    covariance: Option<PathBuf>,
    /// Keep m_w or width_w at the card's value
    #[arg(long, value_name = "PARAMETER")]
    fix: Vec<String>,
    /// The relative error of the prediction [default: a third of the best measurement's, but at least 1e-4]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    precision: Option<f64>,
    /// Repeat the fit on so many sets of measurements drawn about its result, and give the pulls
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(10..=1_000_000))]
    pseudo_experiments: Option<u32>,
    #[command(flatten)]
    study: Study,
}

impl Fit {
    pub fn execute(&self) -> Result<(), Failure> {
        let card = self.study.settings()?.resolve()?;
        let measurements = Measurements::read(&self.measurements, self.covariance.as_deref())?;
        self.study
            .spare(&[&self.measurements].into_iter().chain(&self.covariance).cloned().collect::<Vec<_>>())?;
        self.study.conduct(&card, |log| self.fit(&card, &measurements, log))
    }

    fn fit(&self, card: &Card, measurements: &Measurements, log: &mut Log) -> Result<FitResult, Failure> {
        let unread = [&AFTER_THE_FERMIONS[..], &["histograms", "variations", "decay_photons"]].concat();
        log.remark(card.unread_by("fit", &unread).as_slice());
        log.remark(&measurements.remarks);
        measurements.check_energies(card)?;
        let start = FreeResonance::new(&card.with(&format!("{ENERGY}={:?}", measurements.energies[0]))?)?;
        let resonance = Resonance::new(&start.fitted);
        let is_free = self.free_parameters(&resonance, &start, measurements)?;

        let (smooth, minimum) = search::minimise(&start, measurements, is_free, self.precision, log)?;
        // The card that the search has moved to differs from the user's only in what is fitted.
        log.remark(&card.with(&format!("{ENERGY}={:?}", measurements.energies[0]))?.lean().check()?);
        log.remark(
            &smooth
                .remarks()
                .into_iter()
                .filter(|remark| matches!(remark, Remark::Warning(_)))
                .collect::<Vec<_>>(),
        );
        let chi_squared = ChiSquared::new(&smooth, measurements, is_free, minimum.parameters)?;
        let mut result = FitResult::new(resonance, start.held, measurements, &smooth, &minimum)?;
        if result.probability.is_some_and(|probability| probability < IMPROBABLE) {
            let text = "the prediction does not describe the measurements, so the errors of the fit mean little: see whether \
                        the card has their channel, their cuts and their beams";
            log.remark(&[Remark::Warning(text.into())]);
        }
        if let Some(count) = self.pseudo_experiments {
            let options = card.run.options();
            let mut random = Random::stream(options.algorithm, &[options.seed]);
            result.pseudo_experiments =
                Some(pseudo_experiments::run(&chi_squared, &minimum, count, &mut random, log)?);
        }
        Ok(result)
    }

    /// Whether the mass and the width are fitted.
    fn free_parameters(
        &self,
        resonance: &Resonance,
        start: &FreeResonance,
        measurements: &Measurements,
    ) -> Result<[bool; 2], Failure> {
        let names = resonance.parameters();
        let spellings =
            [[&names[0], start.fitted.mass_key, "mass"], [&names[1], start.fitted.width_key, "width"]];
        let mut is_free = [true; 2];
        for name in &self.fix {
            let Some(place) = spellings.iter().position(|known| known.contains(&name.as_str())) else {
                let problem = format!(
                    "must name {} or {}, whose value is then the card's, or that of --set",
                    names[0], names[1]
                );
                return Err(Failure::input(format!("--fix {name}"), problem));
            };
            is_free[place] = false;
        }
        if is_free == [true; 2] && measurements.distinct_energies().len() < 2 {
            let problem = "has only one energy, which cannot give both the mass and the width";
            let help = format!("add --fix {}", names[1]);
            return Err(Failure::input(&measurements.name, problem).with_help(Some(help)));
        }
        Ok(is_free)
    }
}
