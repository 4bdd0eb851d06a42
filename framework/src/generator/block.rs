//! A block of events: the unit of random streams, threads and file output.

use std::ops::Range;

use super::assembly::require_finite;
use super::trials::{BATCH, Batch, Streams};
use super::{Generator, Prediction};
use crate::run::{FIRST_PARALLEL, TILE, Tally};
use crate::{Error, Point, Random, Result, Trial};

/// Events in a block: many beside a batch, and few enough that complete events of all threads fit in memory.
pub(crate) const BLOCK: usize = 256;
/// Towards the end of a block, batches shrink to this size, so that few trials are left over.
const SMALLEST_BATCH: usize = 8;

/// The accepted points of a block, with their weights.
pub(crate) struct Block {
    /// The number of events; the buffers are longer.
    pub len: usize,
    pub tally: Tally,
    pub accepted: Vec<Trial>,
    /// For each event, a row as the tally takes it.
    pub rows: Vec<f64>,
    pub width: usize,
    /// For each event, its weight over the main prediction's factors.
    base_weights: Vec<f64>,
    scratch: Vec<Trial>,
    ratios: Vec<f64>,
    batch: Batch,
}

impl Block {
    pub fn new(generator: &Generator) -> Self {
        let batch = generator.new_batch();
        let width = FIRST_PARALLEL + generator.names.len();
        Self {
            len: 0,
            tally: Tally::new(generator.names.len()),
            accepted: vec![batch.trials[0].clone(); BLOCK],
            rows: vec![0.0; BLOCK * width + TILE],
            width,
            base_weights: vec![0.0; BLOCK],
            scratch: vec![Trial::default(); BATCH],
            ratios: vec![0.0; BATCH * width],
            batch,
        }
    }

    /// Each event's point, and its main and parallel weights.
    pub fn events(&self) -> impl Iterator<Item = (&Point, &[f64])> {
        let weights = self.rows.chunks_exact(self.width).map(|row| &row[FIRST_PARALLEL - 1..]);
        self.accepted[..self.len].iter().map(|trial| &trial.point).zip(weights)
    }

    /// Generates the first `events` events of the block that `random` stands for.
    pub fn generate(&mut self, generator: &Generator, events: usize, random: &mut Random) -> Result<()> {
        self.len = 0;
        self.tally.clear();
        let (maximum, mut streams) = (generator.maximum, Streams::new(random));
        let trials_per_event = maximum
            .map_or(1.0, |top| (top / generator.warm_up_estimate.value.abs()).clamp(1.0, BATCH as f64));
        while self.len < events {
            // The size must not depend on `events`, or a short run would not be the start of a long one.
            let count = (((BLOCK - self.len) as f64 * trials_per_event) as usize)
                .next_multiple_of(SMALLEST_BATCH)
                .min(BATCH);
            generator.draw(&mut self.batch, count, &mut streams)?;
            for (trial, base) in self.batch.trials[..count].iter_mut().zip(&self.batch.base_weights) {
                if self.len == events {
                    break;
                }
                self.tally.add_trial(trial.weight, maximum.unwrap_or(f64::INFINITY));
                let weight = maximum
                    .filter(|_| trial.alive())
                    .map_or(trial.weight, |top| roulette(trial.weight, top, streams.others));
                if weight != 0.0 {
                    let event = &mut self.accepted[self.len];
                    std::mem::swap(&mut event.point, &mut trial.point);
                    (event.weight, event.memory) = (weight, trial.memory);
                    self.base_weights[self.len] = base * (weight / trial.weight);
                    self.rows[self.len * self.width..][..FIRST_PARALLEL]
                        .copy_from_slice(&[trial.weight, weight]);
                    self.len += 1;
                }
            }
        }
        for start in (0..self.len).step_by(BATCH) {
            let end = self.len.min(start + BATCH);
            self.fill_parallel_weights(generator, start..end)?;
            self.tally.add_events(&self.rows[start * self.width..], end - start);
        }
        Ok(())
    }

    fn fill_parallel_weights(&mut self, generator: &Generator, events: Range<usize>) -> Result<()> {
        let (accepted, scratch) = (&mut self.accepted[events.clone()], &mut self.scratch[..events.len()]);
        let base_weights = &self.base_weights[events.clone()];
        let mut columns = Columns {
            rows: &mut self.rows[events.start * self.width..],
            width: self.width,
            next: FIRST_PARALLEL,
            ratios: &mut self.ratios,
        };
        columns.add_alternatives(&generator.parts.main, accepted, &generator.alternatives[0])?;
        for ((_, prediction), counts) in generator.parts.parallel.iter().zip(&generator.alternatives[1..]) {
            accepted.iter_mut().zip(base_weights).for_each(|(trial, &base)| trial.weight = base);
            // The events that it reduces anew lend their places to copies.
            let (mut places, mut count) = ([0; BATCH], 0);
            for (place, trial) in
                accepted.iter().enumerate().filter(|(_, trial)| prediction.reduces(&trial.point))
            {
                restart(&mut scratch[count], trial, trial.weight);
                (places[count], count) = (place, count + 1);
            }
            prediction.reduce(&mut scratch[..count]);
            let mut swap = |accepted: &mut [Trial]| {
                places
                    .iter()
                    .zip(&mut scratch[..count])
                    .for_each(|(&place, copy)| std::mem::swap(&mut accepted[place], copy));
            };
            swap(accepted);
            prediction.multiply(accepted)?;
            columns.add_own(accepted);
            columns.add_alternatives(prediction, accepted, counts)?;
            swap(accepted);
        }
        for (name, variant) in &generator.parts.variations {
            for ((copy, trial), base) in scratch.iter_mut().zip(accepted.iter()).zip(base_weights) {
                restart(
                    copy,
                    trial,
                    base / generator.setup.process.final_states[trial.point.final_state].factor,
                );
            }
            variant
                .weigh_copies(scratch, accepted)
                .map_err(|error| Error::Failed(format!("{error} in the variation \"{name}\"")))?;
            columns.add_own(scratch);
        }
        Ok(())
    }
}

/// Gives `copy` the point of `trial`, with a `weight` from before any prediction.
pub(super) fn restart(copy: &mut Trial, trial: &Trial, weight: f64) {
    copy.point.copy_from(&trial.point);
    copy.weight = weight;
}

/// Raises a weight that is smaller in size than `threshold` to it or else rejects it, so that the mean
/// stays. Larger weights and signs are kept.
fn roulette(weight: f64, threshold: f64, random: &mut Random) -> f64 {
    if weight.abs() > random.uniform() * threshold {
        weight.abs().max(threshold).copysign(weight)
    } else {
        0.0
    }
}

/// Fills the parallel weights into the rows, from left to right.
struct Columns<'a> {
    rows: &'a mut [f64],
    width: usize,
    next: usize,
    ratios: &'a mut [f64],
}

impl Columns<'_> {
    /// Adds `count` columns: each trial's weight times its `count` ratios.
    fn add(&mut self, trials: &[Trial], count: usize) {
        let rows = self.rows.chunks_exact_mut(self.width).zip(self.ratios.chunks_exact(count));
        for (trial, (row, ratios)) in trials.iter().zip(rows) {
            row[self.next..].iter_mut().zip(ratios).for_each(|(entry, ratio)| *entry = trial.weight * ratio);
        }
        self.next += count;
    }

    /// Adds the column of the trials' own weights.
    fn add_own(&mut self, trials: &[Trial]) {
        self.ratios[..trials.len()].fill(1.0);
        self.add(trials, 1);
    }

    /// Adds the alternatives of each of the prediction's factors, which have `counts` of them.
    fn add_alternatives(
        &mut self,
        prediction: &Prediction,
        trials: &mut [Trial],
        counts: &[usize],
    ) -> Result<()> {
        for (weight, &count) in prediction.weights.iter().zip(counts).filter(|&(_, &count)| count > 0) {
            let ratios = &mut self.ratios[..trials.len() * count];
            ratios.fill(0.0);
            weight.alternatives_batch(trials, ratios);
            require_finite(ratios.iter().copied(), weight.typetag_name())?;
            self.add(trials, count);
        }
        Ok(())
    }
}
