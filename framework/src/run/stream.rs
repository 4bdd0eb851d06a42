//! Events on demand, for a caller who has the loop.

use std::ops::Range;
use std::sync::Mutex;

use super::identity::Identity;
use super::pipeline::lock;
use super::worker::Worker;
use super::{RunOptions, Summary, Tally, in_order};
use crate::generator::{BLOCK, Block};
use crate::{Event, Generator, Result};

/// The most blocks that a thread makes ahead: enough to pay for its buffers, few enough to stay in the cache.
const BLOCKS_AHEAD: u64 = 8;

/// The events of a run without an end, one at a time. The first n are those of a run of n events.
///
/// Their weights are pure numbers, since the cross section is not yet known: 1 for nearly all unweighted
/// events, and of that order for weighted ones. [`unit`](Self::unit) turns them into pb.
///
/// ```
/// use diboson_framework::{EventStream, Generator, Result, RunOptions};
///
/// fn cross_section(generator: Generator) -> Result<f64> {
///     let mut stream = EventStream::new(generator, RunOptions::new(0, 1));
///     let mut sum = 0.0;
///     for _ in 0..1000 {
///         sum += stream.next_event()?.weights[0];
///     }
///     Ok(sum / 1000.0 * stream.unit(&stream.summary()?))
/// }
/// ```
pub struct EventStream {
    generator: Generator,
    options: RunOptions,
    /// The weight in pb that counts as 1.
    scale: f64,
    taken: u64,
    /// The sums of the blocks that are taken in full.
    done: Tally,
    /// The blocks that have been made last, and their numbers.
    blocks: Vec<(Vec<Event>, Tally)>,
    held: Range<u64>,
    spare: Spare,
}

/// The buffers of the workers, which are kept from call to call.
type Spare = Mutex<Vec<(Block, Vec<Event>)>>;

impl EventStream {
    /// The stream for the seed and the algorithm of `options`; their count and shard play no part.
    pub fn new(generator: Generator, options: RunOptions) -> Self {
        Self {
            options: RunOptions { events: u64::MAX, shard: None, ..options },
            scale: generator.maximum.unwrap_or(generator.warm_up_estimate.value.abs()),
            taken: 0,
            done: Tally::new(generator.names.len()),
            blocks: Vec::new(),
            held: 0..0,
            spare: Spare::default(),
            generator,
        }
    }

    /// Its generator.
    pub fn generator(&self) -> &Generator {
        &self.generator
    }

    /// The next event. Events are made some blocks ahead, on the current rayon pool, so an error may be that
    /// of a later one.
    pub fn next_event(&mut self) -> Result<&Event> {
        // As many blocks ahead as have been taken, within limits, so that a short run wastes little.
        self.take(self.position().0.clamp(1, BLOCKS_AHEAD * rayon::current_num_threads() as u64))
    }

    /// Shows the next `count` events to `visitor`, in order. That is faster than taking them one by one.
    pub fn visit(&mut self, count: u64, mut visitor: impl FnMut(&Event) + Send) -> Result<()> {
        let end = self.taken.saturating_add(count);
        while self.taken < end {
            let (block, whole) = (self.position().0, (end - self.taken) / BLOCK as u64);
            if self.held.contains(&block) || whole == 0 {
                visitor(self.take(1)?);
                continue;
            }
            let Self { generator, options, scale, spare, taken, done, .. } = self;
            make(generator, *options, *scale, spare, block..block + whole, |worker| {
                worker.events.iter().for_each(&mut visitor);
                done.merge(&worker.block.tally);
                *taken += BLOCK as u64;
            })?;
        }
        Ok(())
    }

    /// The next event. If its block is not held, that and further ones are made, `ahead` in all.
    fn take(&mut self, ahead: u64) -> Result<&Event> {
        let (block, place) = self.position();
        if !self.held.contains(&block) {
            self.hold(block, ahead)?;
        }
        let (events, tally) = &self.blocks[(block - self.held.start) as usize];
        self.taken += 1;
        if place + 1 == BLOCK {
            self.done.merge(tally);
        }
        Ok(&events[place])
    }

    /// The summary of a run of the events taken so far, without the afterburners' counters.
    pub fn summary(&self) -> Result<Summary> {
        let (options, mut tally) = (RunOptions { events: self.taken, ..self.options }, self.done.clone());
        if let (block, 1..) = self.position() {
            let mut worker = Worker::new(&self.generator, options);
            worker.generate(block)?;
            tally.merge(&worker.block.tally);
        }
        Ok(Identity::new(&self.generator, options, "").summary(tally))
    }

    /// The factor in pb that makes the mean weight of the events in `summary` their cross section.
    pub fn unit(&self, summary: &Summary) -> f64 {
        self.scale * summary.normalisation()
    }

    /// The block of the next event, and its place there.
    fn position(&self) -> (u64, usize) {
        (self.taken / BLOCK as u64, (self.taken % BLOCK as u64) as usize)
    }

    fn hold(&mut self, first: u64, count: u64) -> Result<()> {
        self.blocks.resize_with(count as usize, Default::default);
        self.held = first..first;
        let Self { generator, options, scale, spare, blocks, held, .. } = self;
        make(generator, *options, *scale, spare, first..first + count, |worker| {
            let (events, tally) = &mut blocks[(held.end - first) as usize];
            std::mem::swap(events, &mut worker.events);
            tally.clone_from(&worker.block.tally);
            held.end += 1;
        })
    }
}

/// Makes the complete events of `blocks`, with weights in units of `scale`, and hands each block to `keep` in order.
fn make(
    generator: &Generator,
    options: RunOptions,
    scale: f64,
    spare: &Spare,
    blocks: Range<u64>,
    mut keep: impl FnMut(&mut Worker) + Send,
) -> Result<()> {
    let work = |worker: &mut Worker, index| {
        worker.generate(index)?;
        worker.complete(index)?;
        worker
            .events
            .iter_mut()
            .for_each(|event| event.weights.iter_mut().for_each(|weight| *weight /= scale));
        Ok(())
    };
    let commit = |worker: &mut Worker| {
        keep(worker);
        Ok(())
    };
    let new_worker = || {
        let (block, events) = lock(spare).pop().unwrap_or_else(|| (Block::new(generator), Vec::new()));
        Worker::with_buffers(generator, options, block, events)
    };
    let workers = in_order(blocks, new_worker, |_, _| Ok(true), work, commit)?;
    lock(spare).extend(workers.into_iter().map(|worker| (worker.block, worker.events)));
    Ok(())
}
