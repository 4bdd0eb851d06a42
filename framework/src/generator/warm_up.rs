//! Adapting the sampling, and finding the maximum weight.

use rayon::prelude::*;

use super::block::restart;
use super::trials::{BATCH, Batch, Streams};
use super::{Generator, Weighting};
use crate::run::Tally;
use crate::{Algorithm, Error, Estimate, Random, Result, Trial};

/// 16,384 trials a round give each bin of a grid some hundred points.
const BATCHES_PER_ROUND: usize = 16_384 / BATCH;
/// The grid is stable after about five rounds.
const ROUNDS: usize = 6;
/// The rounds before each levelling of the grid. Each finds the large weights that the last has made more frequent.
const LEVELLING_ROUNDS: [usize; 3] = [4, 6, 8];
/// They are doubled if the weights spread by more than this share of their mean.
const WIDE_SPREAD: f64 = 0.7;
/// The maximum is sought in steps of this many batches, until they are worth `EVENTS_FOR_MAXIMUM` events.
const BATCHES_PER_STEP: u64 = 131_072 / BATCH as u64;
const MOST_STEPS: u64 = 12;
const EVENTS_FOR_MAXIMUM: f64 = 130_000.0;
/// The share of the cross section left above the maximum, which keeps the promised 1e-4 if the search is off by two.
const OVERWEIGHT_AIM: f64 = 4e-5;
/// More of the largest weights than ever lie above the maximum.
const KEPT: usize = 10_000;
/// The largest weights, to which a power law is fitted for what lies beyond them.
const TAIL: usize = 100;
/// A tail that seems to fall more slowly than with this power would put the maximum out of reach.
const SLOWEST_FALL: f64 = 2.5;
/// The search goes on while this many of the largest weights fall more slowly than with this power. A second,
/// rarer kind of large weights shows first like that.
const FAR_TAIL: usize = 30;
const SAFE_FALL: f64 = 4.0;
/// Sets the streams of the warm-up apart from those of any run.
const PURPOSE: u64 = u64::MAX;

impl Generator {
    pub(super) fn warm_up(&mut self, weighting: Weighting) -> Result<()> {
        if self.states.1 <= 0.0 {
            return Err(vanishing());
        }
        self.grid.reset(self.dimensions());
        let mut batches: Vec<Batch> = (0..BATCHES_PER_ROUND).map(|_| self.new_batch()).collect();
        let mut tally = Tally::new(0);
        let mut rounds = 0..;
        for round in rounds.by_ref().take(ROUNDS) {
            tally.clear();
            self.observe(&mut batches, round, &mut tally)?;
            for trial in batches.iter().flat_map(|batch| &batch.trials).filter(|trial| trial.alive()) {
                self.parts.sampler.observe(&trial.draw.masses, &trial.draw.momenta, trial.weight);
            }
            self.grid.adapt();
            self.parts.sampler.adapt();
        }
        batches.par_iter().try_for_each(|batch| self.check_variations(batch))?;
        if tally.size() == 0.0 {
            return Err(vanishing());
        }
        self.warm_up_estimate = tally.cross_section();

        if weighting == Weighting::Unweighted {
            let Estimate { value, error } = self.warm_up_estimate;
            let effort = if error * (tally.trials as f64).sqrt() > WIDE_SPREAD * value.abs() { 2 } else { 1 };
            for count in LEVELLING_ROUNDS {
                for round in rounds.by_ref().take(count * effort) {
                    self.observe(&mut batches, round, &mut tally)?;
                }
                self.grid.level();
            }
            drop(batches);
            self.maximum = Some(self.find_maximum(rounds.start)?);
        }
        Ok(())
    }

    fn warm_up_batch(&self, batch: &mut Batch, round: u64, index: u64) -> Result<()> {
        let mut random = Random::stream(Algorithm::default(), &[round, index, PURPOSE]);
        self.draw(batch, BATCH, &mut Streams::new(&mut random))
            .map_err(|error| Error::Failed(format!("{error} during the warm-up")))
    }

    /// Draws the `batches` anew, and shows them to the grid.
    fn observe(&mut self, batches: &mut [Batch], round: u64, tally: &mut Tally) -> Result<()> {
        batches
            .par_iter_mut()
            .enumerate()
            .try_for_each(|(index, batch)| self.warm_up_batch(batch, round, index as u64))?;
        let dimensions = self.dimensions();
        for batch in batches {
            for (trial, uniform) in batch.trials.iter().zip(batch.uniform.chunks_exact(dimensions)) {
                tally.add_trial(trial.weight, f64::INFINITY);
                if trial.alive() {
                    self.grid.observe(uniform, trial.weight);
                }
            }
        }
        Ok(())
    }

    /// Refuses a variation that has a cross section where the main prediction, and so the events, have none.
    fn check_variations(&self, batch: &Batch) -> Result<()> {
        let mut copies = vec![Trial::default(); BATCH];
        for (name, variant) in &self.parts.variations {
            for ((copy, trial), &base) in copies.iter_mut().zip(&batch.trials).zip(&batch.base_weights) {
                restart(copy, trial, if trial.alive() { 0.0 } else { base });
            }
            variant.weigh(&mut copies)?;
            if copies.iter().any(Trial::alive) {
                let problem =
                    "has a cross section where the main prediction has none, so it needs a run of its own";
                return Err(Error::setting(format!("variations.{name}"), problem));
            }
        }
        Ok(())
    }

    fn find_maximum(&self, round: u64) -> Result<f64> {
        let sizes = |batch: &mut Batch, index| {
            self.warm_up_batch(batch, round, index)?;
            Ok(batch.trials.iter().filter(|trial| trial.alive()).map(|trial| trial.weight.abs()).collect())
        };
        let (mut largest, mut sum, mut maximum) = (Vec::new(), 0.0, 0.0);
        for step in 0..MOST_STEPS {
            let batches = (step * BATCHES_PER_STEP..(step + 1) * BATCHES_PER_STEP).into_par_iter();
            let new: Vec<Vec<f64>> = batches.map_init(|| self.new_batch(), sizes).collect::<Result<_>>()?;
            sum += new.iter().flatten().sum::<f64>();
            largest.extend(new.into_iter().flatten());
            if largest.len() > KEPT {
                largest.select_nth_unstable_by(KEPT, |a, b| b.total_cmp(a));
                largest.truncate(KEPT);
            }
            largest.sort_unstable_by(|a, b| b.total_cmp(a));
            let allowed = OVERWEIGHT_AIM * sum;
            maximum = seen_ceiling(&largest, allowed).max(extrapolated_ceiling(&largest, allowed));
            if sum > EVENTS_FOR_MAXIMUM * maximum && fall(&largest, FAR_TAIL) > SAFE_FALL {
                break;
            }
        }
        Ok(maximum)
    }
}

fn vanishing() -> Error {
    Error::setting(
        "beams.sqrt_s",
        "leaves no phase space: with these settings every trial has the weight zero",
    )
}

/// The level that the falling `sizes` exceed by `allowed` in all.
fn seen_ceiling(sizes: &[f64], allowed: f64) -> f64 {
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

/// The same for the power law N(> w) = k (w_k/w)^α through the k largest sizes.
/// A long tail holds more beyond the largest weight seen than the sample itself shows.
fn extrapolated_ceiling(sizes: &[f64], allowed: f64) -> f64 {
    let Some(&start) = sizes.get(TAIL) else { return 0.0 };
    let power = fall(sizes, TAIL).max(SLOWEST_FALL) - 1.0;
    start * (TAIL as f64 * start / (power * allowed)).powf(power.recip())
}

/// Hill's estimate of α from the first `count` of the falling `sizes`, or zero if there are too few.
fn fall(sizes: &[f64], count: usize) -> f64 {
    let Some(&start) = sizes.get(count) else { return 0.0 };
    let mean_logarithm = sizes[..count].iter().map(|size| (size / start).ln()).sum::<f64>() / count as f64;
    mean_logarithm.max(f64::EPSILON).recip()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ceiling_leaves_the_wanted_excess_above_it() {
        assert_eq!(seen_ceiling(&[8.0, 6.0, 1.0, 1.0], 4.0), 5.0);
    }

    #[test]
    fn a_power_law_is_followed_beyond_the_sample() {
        // N(> w) = 1000/w³ has the excess 500/W² above W, and no size here is above 13.
        let sizes: Vec<f64> = (0..1000).map(|rank| (1000.0 / (f64::from(rank) + 0.5)).cbrt()).collect();
        approx::assert_relative_eq!(extrapolated_ceiling(&sizes, 0.2), 50.0, max_relative = 0.02);
    }
}
