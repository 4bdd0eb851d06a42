//! Independent sequences of evenly spread trials, and the errors that their scatter gives.

use diboson_framework::{Algorithm, Estimate, Generator, Random};
use rayon::prelude::*;

use crate::{Card, Failure};

/// With this many sequences, an error is itself known to 18%. Fewer and longer ones would be more even.
const SEQUENCES: usize = 16;
/// The first sequences have this many trials, which tells how many are needed.
const FIRST_TRIALS: usize = 512;
/// The search for a precision ends here, after about a minute of a core for W pairs.
const MOST_SEQUENCES: usize = 1024;

/// What has been integrated so far of a generator's main weight, or of its variations too.
pub struct Replicas {
    algorithm: Algorithm,
    /// The first two words of each sequence's key.
    key: [u64; 2],
    with_variations: bool,
    /// The length of each sequence.
    trials: usize,
    /// For each sequence, the cross sections in pb.
    results: Vec<Vec<f64>>,
}

impl Replicas {
    /// Nothing yet. The sequences will be independent of those with any other `index`, or another seed in `card`.
    pub fn new(card: &Card, index: u64, with_variations: bool) -> Self {
        let options = card.run.options();
        let key = [options.seed, 2 * index + u64::from(with_variations)];
        Self { algorithm: options.algorithm, key, with_variations, trials: FIRST_TRIALS, results: Vec::new() }
    }

    /// The main cross section.
    pub fn cross_section(&self) -> Estimate {
        self.mean(|result| result[0])
    }

    /// For each variation, its cross section over the main one.
    pub fn ratios(&self) -> Vec<Estimate> {
        let main = self.cross_section().value;
        let ratio = |index: usize| {
            let value = self.mean(|result| result[index]).value / main;
            Estimate {
                value,
                error: self.mean(|result| result[index] - value * result[0]).error / main.abs(),
            }
        };
        (1..self.results[0].len()).map(ratio).collect()
    }

    fn mean(&self, of: impl Fn(&[f64]) -> f64) -> Estimate {
        let values = || self.results.iter().map(|result| of(result));
        Estimate::from_sums(
            self.results.len() as u64,
            values().sum(),
            values().map(|value| value * value).sum(),
        )
    }

    /// The relative error of the cross section, or with variations the typical one of their ratios.
    fn relative_error(&self) -> f64 {
        let estimates = if self.with_variations { self.ratios() } else { vec![self.cross_section()] };
        let squares: f64 = estimates.iter().map(|estimate| (estimate.error / estimate.value).powi(2)).sum();
        (squares / estimates.len() as f64).sqrt()
    }

    /// Integrates on the current rayon pool until the relative error is below `aim`, and tells whether it is.
    pub fn refine(&mut self, generator: &Generator, aim: f64) -> Result<bool, Failure> {
        self.extend_to(generator, SEQUENCES)?;
        loop {
            let shortfall = (self.relative_error() / aim).powi(2);
            if !shortfall.is_finite() {
                return Err(Failure::other("the cross section is zero"));
            }
            if shortfall <= 1.0 || self.results.len() >= MOST_SEQUENCES {
                return Ok(shortfall <= 1.0);
            }
            if self.trials < Generator::MOST_EVEN_TRIALS {
                // The squared error falls faster than the length grows, so this is rather too long than too short.
                let wanted =
                    (self.trials as f64 * shortfall.powf(0.8)).min(Generator::MOST_EVEN_TRIALS as f64);
                self.trials = (wanted.ceil() as usize).next_power_of_two();
                self.results.clear();
                self.extend_to(generator, SEQUENCES)?;
            } else {
                let wanted = (self.results.len() as f64 * shortfall.min(4.0)).ceil() as usize;
                self.extend_to(generator, wanted.next_multiple_of(2).min(MOST_SEQUENCES))?;
            }
        }
    }

    fn extend_to(&mut self, generator: &Generator, count: usize) -> Result<(), Failure> {
        let integrate = |index: usize| {
            let of_sequence = (self.trials * MOST_SEQUENCES + index) as u64;
            let mut random = Random::stream(self.algorithm, &[self.key[0], self.key[1], of_sequence]);
            generator.integrate_evenly(self.trials, self.with_variations, &mut random)
        };
        let results: Result<Vec<_>, _> = (self.results.len()..count).into_par_iter().map(integrate).collect();
        self.results.extend(results?);
        Ok(())
    }
}
