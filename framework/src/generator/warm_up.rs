//! Adapting the sampling, and finding the maximum weight.

use rayon::prelude::*;

use super::tally::Tally;
use super::trials::{BATCH, Batch};
use super::{Generator, Unweighting, Weighting};
use crate::{Algorithm, Error, Random, Result};

/// The grid is stable after about five rounds.
const ROUNDS: u64 = 7;
/// 32,768 trials a round give each bin of a grid some hundred points.
const BATCHES_PER_ROUND: usize = 256;
/// A million trials for the maximum: a tail that holds `OVERWEIGHT_AIM` is then seen several times.
const BATCHES_FOR_MAXIMUM: u64 = 8192;
/// The share of the cross section left above the maximum, well inside the promised 1e-4.
const OVERWEIGHT_AIM: f64 = 1.5e-5;
/// The threshold of the first rejection over the mean weight. A higher one saves more corrections, but
/// their spread then raises the maximum.
const FIRST_REJECTION: f64 = 2.0;
/// Sets the streams of the warm-up apart from those of any run.
const PURPOSE: u64 = u64::MAX;

impl Generator {
    pub(super) fn warm_up(&mut self, weighting: Weighting) -> Result<()> {
        let has_rate = self.cumulative_factors.last().is_some_and(|&total| total > 0.0);
        if !has_rate {
            return Err(vanishing());
        }
        self.grid.reset(self.dimensions());
        let mut batches: Vec<Batch> = (0..BATCHES_PER_ROUND).map(|_| self.new_batch()).collect();
        let mut tally = Tally::new(0);
        for round in 0..ROUNDS {
            batches
                .par_iter_mut()
                .enumerate()
                .try_for_each(|(index, batch)| self.warm_up_batch(batch, round, index as u64))?;
            tally.clear();
            self.adapt_to(&batches, &mut tally);
        }
        drop(batches);
        if tally.size() == 0.0 {
            return Err(vanishing());
        }
        self.warm_up_estimate = tally.cross_section();

        if weighting == Weighting::Unweighted {
            let first = FIRST_REJECTION * tally.size() / tally.trials as f64;
            self.unweighting = Some(Unweighting { first, maximum: f64::INFINITY });
            self.unweighting = Some(Unweighting { first, maximum: self.find_maximum()? });
        }
        Ok(())
    }

    fn warm_up_batch(&self, batch: &mut Batch, round: u64, index: u64) -> Result<()> {
        let mut random = Random::stream(Algorithm::default(), &[round, index, PURPOSE]);
        self.draw(batch, BATCH, &mut random)
            .map_err(|error| Error::Failed(format!("{error} during the warm-up")))
    }

    fn adapt_to(&mut self, batches: &[Batch], tally: &mut Tally) {
        let dimensions = self.dimensions();
        for batch in batches {
            for (trial, uniform) in batch.trials.iter().zip(batch.uniform.chunks_exact(dimensions)) {
                tally.add_trial(trial.weight, f64::INFINITY);
                if trial.alive() {
                    self.grid.observe(uniform, trial.weight);
                    self.parts.sampler.observe(&trial.draw.masses, &trial.draw.momenta, trial.weight);
                }
            }
        }
        self.grid.adapt();
        self.parts.sampler.adapt();
    }

    fn find_maximum(&self) -> Result<f64> {
        let sizes = |batch: &mut Batch, index| {
            self.warm_up_batch(batch, ROUNDS, index)?;
            Ok(batch.trials.iter().filter(|trial| trial.alive()).map(|trial| trial.weight.abs()).collect())
        };
        let sizes: Vec<Vec<f64>> = (0..BATCHES_FOR_MAXIMUM)
            .into_par_iter()
            .map_init(|| self.new_batch(), sizes)
            .collect::<Result<_>>()?;
        Ok(ceiling(&mut sizes.concat(), OVERWEIGHT_AIM))
    }
}

fn vanishing() -> Error {
    Error::setting(
        "beams.sqrt_s",
        "leaves no phase space: with these settings every trial has the weight zero",
    )
}

/// The level above which lies the share `excess` of the sum of `sizes`.
fn ceiling(sizes: &mut [f64], excess: f64) -> f64 {
    let allowed = excess * sizes.iter().sum::<f64>();
    sizes.par_sort_unstable_by(|a, b| b.total_cmp(a));
    let mut above = 0.0;
    for (count, pair) in (1..).zip(sizes.windows(2)) {
        above += pair[0];
        let level = (above - allowed) / f64::from(count);
        if level >= pair[1] {
            return level;
        }
    }
    sizes.first().copied().unwrap_or(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_ceiling_leaves_the_wanted_share_above_it() {
        assert_eq!(super::ceiling(&mut [1.0, 8.0, 1.0, 6.0], 0.25), 5.0);
    }
}
