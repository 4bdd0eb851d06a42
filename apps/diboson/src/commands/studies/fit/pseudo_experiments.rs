//! The fit of measurements that are drawn about its own result, which shows whether its errors hold.

use std::f64::consts::TAU;

use diboson_framework::{Estimate, Random, Remark};
use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::chi_squared::{ChiSquared, Minimum};
use crate::Failure;
use crate::commands::studies::study::Log;

#[derive(Serialize, Deserialize)]
pub struct PseudoExperiments {
    /// How many have found their minimum.
    pub count: u64,
    /// `None` for a fixed parameter.
    pub mass_pull: Option<Pull>,
    pub width_pull: Option<Pull>,
}

/// The distribution of (fitted − true)/error, which should be standard normal.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Pull {
    pub mean: Estimate,
    pub standard_deviation: Estimate,
}

impl Pull {
    fn of(pulls: &[f64]) -> Self {
        let count = pulls.len() as f64;
        let mean = Estimate::from_sums(
            pulls.len() as u64,
            pulls.iter().sum(),
            pulls.iter().map(|pull| pull * pull).sum(),
        );
        let deviation = mean.error * count.sqrt();
        Self {
            mean,
            standard_deviation: Estimate { value: deviation, error: deviation / (2.0 * count).sqrt() },
        }
    }
}

/// Fits `count` sets of measurements that scatter about the prediction at the `truth` by their covariance.
pub fn run(
    original: &ChiSquared,
    truth: &Minimum,
    count: u32,
    random: &mut Random,
    log: &mut Log,
) -> Result<PseudoExperiments, Failure> {
    let expected = original.predicted(truth.parameters)?;
    let mut experiment = original.clone();
    let mut minima = Vec::new();
    for _ in 0..count {
        // By the method of Box and Muller.
        let gaussian = |_, _| (-2.0 * random.uniform().ln()).sqrt() * (TAU * random.uniform()).cos();
        experiment.measured = &expected + &original.root * DVector::from_fn(expected.len(), gaussian);
        minima.push(experiment.minimum(truth.parameters)?);
    }

    let centre = [original.smooth.mass(), original.smooth.width()];
    let is_far = |minimum: &&Minimum| {
        (0..2).any(|index| (minimum.parameters[index] - centre[index]).abs() > original.smooth.reach())
    };
    let far = minima.iter().filter(is_far).count();
    minima.retain(|minimum| minimum.has_converged);
    if far > 0 {
        log.remark(&[Remark::Warning(format!(
            "{far} pseudo-experiments lie where the prediction is only extrapolated, and {} are left out for want of a minimum",
            count as usize - minima.len()
        ))]);
    }
    let [mass_pull, width_pull] = [0, 1].map(|index| {
        let pull =
            |minimum: &Minimum| (minimum.parameters[index] - truth.parameters[index]) / minimum.errors[index];
        (truth.errors[index] > 0.0 && minima.len() > 1)
            .then(|| Pull::of(&minima.iter().map(pull).collect::<Vec<_>>()))
    });
    Ok(PseudoExperiments { count: minima.len() as u64, mass_pull, width_pull })
}
