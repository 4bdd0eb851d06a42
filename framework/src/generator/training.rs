//! The warm-up of a sampler that has grids of its own.

use super::trials::{BATCH, Batch};
use super::warm_up::{
    BATCHES_PER_ROUND, ENOUGH_LIVE_TRIALS, FEW_LIVE_TRIALS, MOST_LATER_PASSES, MOST_PASSES,
};
use super::{Generator, Weighting};
use crate::Result;
use crate::run::Tally;

/// The lengths of the rounds, in proportion. The first ones move the grids far, which takes few points. The last ones
/// must be long, since their noise stays.
const ROUNDS: [u64; 12] = [2, 2, 2, 2, 2, 3, 3, 4, 5, 7, 10, 14];
/// The share of the trials that is split evenly among the final states: while their grids learn, and in the run.
/// The second gives even the rarest state a cross section.
const EQUAL_SHARE_IN_TRAINING: f64 = 0.1;
const EQUAL_SHARE: f64 = 0.02;

impl Generator {
    /// Shows the sampler about this many `trials`, and more behind tight cuts.
    pub(super) fn train(&mut self, trials: u64, weighting: Weighting) -> Result<()> {
        let mut batches: Vec<Batch> = (0..BATCHES_PER_ROUND).map(|_| self.new_batch()).collect();
        let all_passes = trials / (BATCHES_PER_ROUND * BATCH) as u64;
        let mut tally = Tally::new(0);
        let mut live_share = 1.0;
        self.states.adapt(1.0);
        for (round, length) in (0..).zip(ROUNDS) {
            let planned = (all_passes * length).div_ceil(ROUNDS.iter().sum());
            let mut passes = 0;
            let mut live = 0;
            tally.clear();
            while passes < planned || (live < ENOUGH_LIVE_TRIALS && passes < MOST_PASSES) {
                self.draw_pass(&mut batches, round, passes)?;
                for trial in batches.iter().flat_map(|batch| &batch.trials) {
                    tally.add_trial(trial.weight, f64::INFINITY);
                    self.states.observe(trial.point.final_state, trial.weight);
                    self.parts.sampler.observe_trial(trial);
                    live += usize::from(trial.alive());
                }
                passes += 1;
            }
            if live == 0 {
                return Err(self.vanishing(&mut batches));
            }
            live_share = live as f64 / tally.trials as f64;
            self.parts.sampler.adapt();
            let is_last = round + 1 == ROUNDS.len() as u64;
            self.states.adapt(if is_last { EQUAL_SHARE } else { EQUAL_SHARE_IN_TRAINING });
        }
        self.check_variations(&batches)?;
        self.warm_up_estimate = tally.cross_section();
        drop(batches);

        let live_in_pass = live_share * (BATCHES_PER_ROUND * BATCH) as f64;
        let passes = (ENOUGH_LIVE_TRIALS as f64 / live_in_pass).ceil() as u64;
        if passes >= MOST_PASSES {
            self.setup.warn(FEW_LIVE_TRIALS);
        }
        if weighting == Weighting::Unweighted {
            let round = ROUNDS.len() as u64;
            self.maximum = Some(self.find_trained_maximum(round, trials * passes.min(MOST_LATER_PASSES))?);
        }
        Ok(())
    }
}
