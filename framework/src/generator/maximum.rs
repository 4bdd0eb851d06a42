//! Finding the maximum weight.

use rayon::prelude::*;

use super::Generator;
use super::trials::{BATCH, Batch};
use crate::Result;

/// The maximum is sought in steps of this many batches, until they are worth `EVENTS_FOR_MAXIMUM` events.
const BATCHES_PER_STEP: u64 = 131_072 / BATCH as u64;
const MOST_STEPS: u64 = 12;
const EVENTS_FOR_MAXIMUM: f64 = 130_000.0;
/// The share of the cross section left above the maximum, which keeps the promised 1e-4 if the search is off by two.
const OVERWEIGHT_AIM: f64 = 4e-5;
/// If the search ends with trials that are worth few events, it cannot see so small a share. The maximum then
/// leaves this many mean weights above it, and no more than the share `MOST_OVERWEIGHT`.
const LEAST_EXCESS: f64 = 20.0;
const MOST_OVERWEIGHT: f64 = 5e-4;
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
/// [`OVERWEIGHT_AIM`] for a sampler with grids of its own. Its sum of many channels has a longer tail, and a tenth of
/// this would take twice the trials for an event.
const TRAINED_OVERWEIGHT_AIM: f64 = 6.5e-4;
/// The largest weights of its search that count only as the next one.
const CAPPED: usize = 2;

/// The weights that the search has seen.
#[derive(Default)]
struct Seen {
    /// The [`KEPT`] largest sizes, falling.
    largest: Vec<f64>,
    /// The sum of all sizes.
    sum: f64,
    /// The number of trials with a weight.
    live: usize,
}

impl Seen {
    /// The maximum that leaves this `share` of the sum above it.
    fn ceiling(&self, share: f64) -> f64 {
        let allowed = self.sum * share;
        seen_ceiling(&self.largest, allowed).max(extrapolated_ceiling(&self.largest, allowed))
    }
}

impl Generator {
    /// The maximum, from the streams of `round`. With tight cuts a step takes several `passes`.
    pub(super) fn find_maximum(&self, round: u64, passes: u64) -> Result<f64> {
        let mut seen = Seen::default();
        let mut maximum = 0.0;
        for step in 0..MOST_STEPS * passes {
            self.search(round, step, &mut seen)?;
            let visible = (LEAST_EXCESS / seen.live as f64).clamp(OVERWEIGHT_AIM, MOST_OVERWEIGHT);
            maximum = seen.ceiling(if passes > 1 { visible } else { OVERWEIGHT_AIM });
            if seen.sum > EVENTS_FOR_MAXIMUM * maximum && fall(&seen.largest, FAR_TAIL) > SAFE_FALL {
                break;
            }
        }
        Ok(maximum)
    }

    /// The same for a trained sampler, from a quarter as many `trials` as its training took.
    pub(super) fn find_trained_maximum(&self, round: u64, trials: u64) -> Result<f64> {
        let mut seen = Seen::default();
        for step in 0..(trials / 4).div_ceil(BATCHES_PER_STEP * BATCH as u64) {
            self.search(round, step, &mut seen)?;
        }
        // So short a search cannot tell how rare its very largest weights are. They would set the maximum by chance.
        if let Some(&cap) = seen.largest.get(CAPPED) {
            seen.largest[..CAPPED].fill(cap);
        }
        Ok(seen_ceiling(&seen.largest, seen.sum * TRAINED_OVERWEIGHT_AIM))
    }

    /// Adds the trials of one `step` to what has been `seen`.
    fn search(&self, round: u64, step: u64, seen: &mut Seen) -> Result<()> {
        let sizes = |batch: &mut Batch, index| {
            self.warm_up_batch(batch, round, index)?;
            Ok(batch.trials.iter().filter(|trial| trial.alive()).map(|trial| trial.weight.abs()).collect())
        };
        let batches = (step * BATCHES_PER_STEP..(step + 1) * BATCHES_PER_STEP).into_par_iter();
        let new: Vec<Vec<f64>> = batches.map_init(|| self.new_batch(), sizes).collect::<Result<_>>()?;
        seen.sum += new.iter().flatten().sum::<f64>();
        seen.live += new.iter().map(Vec::len).sum::<usize>();
        let largest = &mut seen.largest;
        largest.extend(new.into_iter().flatten());
        if largest.len() > KEPT {
            largest.select_nth_unstable_by(KEPT, |a, b| b.total_cmp(a));
            largest.truncate(KEPT);
        }
        largest.sort_unstable_by(|a, b| b.total_cmp(a));
        Ok(())
    }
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
