//! Cross sections from evenly spread trials: randomised quasi-Monte Carlo.
//!
//! The coordinates of the trials are a Sobol sequence with Owen's scrambling (B. Burley, J. Comput. Graph. Tech. 9 (2020)
//! no. 4, 1). Each trial alone is as random as in any run, so the mean has no bias. But together they leave no gaps, so the
//! smooth part of the weights hardly adds to the error. Such trials are not independent, and so they are no events.

use super::Generator;
use super::block::restart;
use super::trials::{BATCH, Streams};
use crate::{Error, Random, Result, Trial};

/// The sequence gives this many binary digits of a coordinate.
const DIGITS: i32 = 16;

/// One scrambling of the sequence, and how much of it has been used.
pub(super) struct EvenPoints {
    seed: u32,
    /// The index of the first trial of the present batch.
    first: usize,
}

impl EvenPoints {
    /// The coordinate `dimension` of the trial at `place` in its batch. The random number `uniform` gives its last digits.
    pub fn coordinate(&self, place: usize, dimension: usize, uniform: f64) -> f64 {
        if dimension >= sobol_burley::NUM_DIMENSIONS as usize {
            return uniform;
        }
        let cells = 2.0_f64.powi(DIGITS);
        let even = sobol_burley::sample((self.first + place) as u32, dimension as u32, self.seed);
        let coordinate = ((f64::from(even) * cells).floor() + uniform) / cells;
        coordinate.min(1.0 - f64::EPSILON)
    }
}

impl Generator {
    /// The longest sequence of [`integrate_evenly`](Self::integrate_evenly).
    pub const MOST_EVEN_TRIALS: usize = 1 << DIGITS;

    /// The cross section in pb from so many evenly spread `trials`, followed by that of each variation if they are wanted.
    ///
    /// `trials` should be a power of two. The result has no error of its own: that follows from the scatter of several
    /// calls with independent `random` streams. It runs on the calling thread.
    pub fn integrate_evenly(
        &self,
        trials: usize,
        with_variations: bool,
        random: &mut Random,
    ) -> Result<Vec<f64>> {
        let is_allowed = (1..=Self::MOST_EVEN_TRIALS).contains(&trials);
        Error::check("trials", trials, is_allowed, format!("from 1 to {}", Self::MOST_EVEN_TRIALS))?;
        let variations = if with_variations { &self.parts.variations[..] } else { &[] };
        let seed = (random.uniform() * f64::from(u32::MAX)) as u32;
        let mut streams = Streams::new(random);
        let mut batch = self.new_batch();
        let mut copies = vec![Trial::default(); BATCH];
        let mut sums = vec![0.0; 1 + variations.len()];

        for first in (0..trials).step_by(BATCH) {
            let count = BATCH.min(trials - first);
            streams.even = Some(EvenPoints { seed, first });
            self.draw(&mut batch, count, &mut streams)?;
            let drawn = &mut batch.trials[..count];
            let copies = &mut copies[..count];
            for ((_, variant), sum) in variations.iter().zip(&mut sums[1..]) {
                for ((copy, trial), base) in copies.iter_mut().zip(drawn.iter()).zip(&batch.base_weights) {
                    let of_state = self.setup.process.final_states[trial.point.final_state].factor;
                    restart(copy, trial, if trial.alive() { base / of_state } else { 0.0 });
                }
                variant.weigh_copies(copies, drawn, |exact| exact.share)?;
                *sum += copies.iter().map(|copy| copy.weight).sum::<f64>();
            }
            sums[0] += self.sum_of_final_weights(drawn, &batch.base_weights)?;
        }
        Ok(sums.into_iter().map(|sum| sum / trials as f64).collect())
    }

    /// The sum of the main weights of `trials`, after the second stage if there is one.
    fn sum_of_final_weights(&self, trials: &mut [Trial], base_weights: &[f64]) -> Result<f64> {
        let guided: Vec<f64> = trials.iter().map(|trial| trial.weight).collect();
        let Some(exact) = &self.parts.main.exact else { return Ok(guided.iter().sum()) };
        let outcomes = exact.evaluate(trials, base_weights, exact.share)?;
        let stages = guided.into_iter().zip(trials.iter()).zip(outcomes);
        Ok(stages.map(|((guided, trial), outcome)| outcome.combine(guided, trial.weight)).sum())
    }
}
