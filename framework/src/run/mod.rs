//! The generator loop.

mod pipeline;
mod spool;
mod summary;
mod tally;

use std::io::{self, BufReader, BufWriter, Seek, Write};

use pipeline::in_order;
pub use summary::{Estimate, Summary};
pub(crate) use tally::{FIRST_PARALLEL, Tally};

use crate::Generator;
use crate::files::{Chunk, EventFile, FileHeader};
use crate::generator::{BLOCK, Block};
use crate::{Afterburner, Algorithm, Error, Event, Random, Result};

/// The last word of a block's key. Afterburners have their own stream, so that switching one on leaves
/// the hard process of every event as it was.
const HARD_PROCESS: u64 = 0;
const AFTERBURNERS: u64 = 1;
/// Runs of up to some 30,000 events wait for their normalisation in memory, longer ones on disk.
const SPOOL_IN_MEMORY: usize = 16 << 20;
const SPOOL_BUFFER: usize = 1 << 18;

/// Which events to make. They depend on nothing else, not on the number of threads either, and a short
/// run is the start of a longer one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The number of events.
    pub events: u64,
    /// The seed.
    pub seed: u64,
    /// The random number generator.
    pub algorithm: Algorithm,
}

impl RunOptions {
    /// This many events from this seed, with the default generator.
    pub fn new(events: u64, seed: u64) -> Self {
        Self { events, seed, algorithm: Algorithm::default() }
    }

    fn blocks(&self) -> u64 {
        self.events.div_ceil(BLOCK as u64)
    }

    fn stream(&self, block: u64, purpose: u64) -> Random {
        Random::stream(self.algorithm, &[self.seed, block, purpose])
    }

    /// Says where in the run `error` arose.
    fn locate(&self, error: &Error, place: &str) -> Error {
        Error::Failed(format!("{error}, with seed {} in {place}", self.seed))
    }
}

/// What one thread works with.
struct Worker {
    block: Block,
    events: Vec<Event>,
    afterburners: Vec<Box<dyn Afterburner>>,
    chunks: Vec<Chunk>,
}

impl Generator {
    /// Generates events on the current rayon pool, and keeps only their sums.
    pub fn run(&self, options: RunOptions) -> Result<Summary> {
        self.visit(options, |_| ())
    }

    /// Generates events on the current rayon pool, and shows them to `visitor` in order, a block at a time.
    ///
    /// The cross section is not yet known then, so the weights lack the factor [`Summary::normalisation`].
    pub fn visit(&self, options: RunOptions, mut visitor: impl FnMut(&[Event]) + Send) -> Result<Summary> {
        let complete = |worker: &mut Worker, index| self.complete(worker, options, index, 1.0);
        self.generate(options, complete, |worker| {
            visitor(&worker.events[..worker.block.len]);
            Ok(())
        })
    }

    /// Generates events and writes them to `files`, with `card` in each header.
    ///
    /// Headers and weights hold the final cross section, so this takes two passes: the first generates the
    /// hard process and puts it aside, the second applies the afterburners and writes. `progress` is told
    /// the number of events of each block, once in each pass.
    pub fn write(
        &self,
        options: RunOptions,
        mut files: Vec<EventFile>,
        card: &str,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Summary> {
        let directory = files.iter().find_map(EventFile::directory).unwrap_or_else(std::env::temp_dir);
        let failed = |cause: io::Error| Error::File { path: directory.clone(), cause };
        let mut spool = BufWriter::with_capacity(
            SPOOL_BUFFER,
            tempfile::spooled_tempfile_in(SPOOL_IN_MEMORY, &directory),
        );
        let mut summary = self.generate(
            options,
            |_, _| Ok(()),
            |worker| {
                progress(worker.block.len);
                worker.block.save(&mut spool).map_err(failed)
            },
        )?;
        spool.flush().and_then(|()| spool.rewind()).map_err(failed)?;
        let mut spool = BufReader::with_capacity(SPOOL_BUFFER, spool.into_parts().0);

        let header = FileHeader {
            card: Some(card.into()),
            beam_ids: self.setup.process.beam_ids,
            beam_energies: [self.setup.sqrt_s / 2.0; 2],
            cross_section: Some(summary.cross_section),
            weight_names: self.names.clone(),
            weight_cross_sections: summary.weights.iter().map(|&(_, estimate)| estimate).collect(),
            counts: Some([summary.events, summary.trials]),
            unit_weight: summary.maximum_weight.map(|maximum| maximum * summary.normalisation()),
            shard: None,
        };
        let encoders = files.iter_mut().map(|file| file.begin(&header)).collect::<Result<Vec<_>>>()?;
        let encode = |worker: &mut Worker, index| {
            self.complete(worker, options, index, summary.normalisation())?;
            worker.chunks.resize_with(encoders.len(), Chunk::default);
            for (encoder, chunk) in encoders.iter().zip(&mut worker.chunks) {
                encoder.encode(&worker.events[..worker.block.len], chunk);
            }
            Ok(())
        };
        let append = |worker: &mut Worker| {
            progress(worker.block.len);
            files.iter_mut().zip(&worker.chunks).try_for_each(|(file, chunk)| file.append(chunk))
        };
        let load = |worker: &mut Worker| worker.block.load(&mut spool).map_err(failed);
        let workers = in_order(options.blocks(), || self.new_worker(), load, encode, append)?;
        files.into_iter().try_for_each(EventFile::finish)?;
        summary.counters = counters(&workers);
        Ok(summary)
    }

    fn new_worker(&self) -> Worker {
        let afterburners = self.parts.afterburners.clone();
        Worker {
            block: Block::new(self),
            events: vec![Event::default(); BLOCK],
            afterburners,
            chunks: Vec::new(),
        }
    }

    /// Generates every block, calls `work` on it in parallel and then `commit` in order.
    fn generate(
        &self,
        options: RunOptions,
        work: impl Fn(&mut Worker, u64) -> Result<()> + Sync,
        mut commit: impl FnMut(&mut Worker) -> Result<()> + Send,
    ) -> Result<Summary> {
        let mut tally = Tally::new(self.names.len());
        let generate = |worker: &mut Worker, index: u64| {
            let first = index * BLOCK as u64;
            let events = (options.events - first).min(BLOCK as u64) as usize;
            let generated = worker.block.generate(self, events, &mut options.stream(index, HARD_PROCESS));
            generated.map_err(|error| {
                options.locate(&error, &format!("events {} to {}", first + 1, first + events as u64))
            })?;
            work(worker, index)
        };
        let commit = |worker: &mut Worker| {
            tally.merge(&worker.block.tally);
            commit(worker)
        };
        let workers = in_order(options.blocks(), || self.new_worker(), |_| Ok(()), generate, commit)?;

        Ok(Summary {
            counters: counters(&workers),
            ..Summary::new(tally, &self.names, self.maximum, self.warm_up_estimate)
        })
    }

    /// Turns the worker's block into event records, and applies the afterburners.
    fn complete(
        &self,
        worker: &mut Worker,
        options: RunOptions,
        index: u64,
        normalisation: f64,
    ) -> Result<()> {
        let mut random = options.stream(index, AFTERBURNERS);
        let numbers = index * BLOCK as u64 + 1..;
        for ((event, (point, weights)), number) in
            worker.events.iter_mut().zip(worker.block.events()).zip(numbers)
        {
            event.number = number;
            event.weights.clear();
            event.weights.extend(weights.iter().map(|weight| weight * normalisation));
            self.setup.process.record(point, event);
            for afterburner in &mut worker.afterburners {
                afterburner.apply(event, &mut random).map_err(|error| {
                    options.locate(
                        &error,
                        &format!("event {number}, in part \"{}\"", afterburner.typetag_name()),
                    )
                })?;
            }
        }
        Ok(())
    }
}

/// The afterburners' counters, summed over the threads.
fn counters(workers: &[Worker]) -> Vec<(&'static str, u64)> {
    let mut sums: Vec<(&'static str, u64)> = Vec::new();
    for (name, count) in
        workers.iter().flat_map(|worker| &worker.afterburners).flat_map(|part| part.counters())
    {
        match sums.iter_mut().find(|(known, _)| *known == name) {
            Some((_, sum)) => *sum += count,
            None => sums.push((name, count)),
        }
    }
    sums
}
