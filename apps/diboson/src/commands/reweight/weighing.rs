//! The first pass over the events: one thread reads, and all others weigh what it has read before.

use std::path::Path;

use diboson_analysis::Analysis;
use diboson_framework::{Event, EventReader, FileHeader, Observer};
use rayon::prelude::*;

use super::survey::Finder;
use crate::failure::Failure;
use crate::reweighting::{Reweighter, factor};

/// Events that are weighed together. The sums are added chunk by chunk, so they do not depend on the threads.
const CHUNK: usize = 128;
/// So many chunks are read at a time for each thread, up to the second number, which bounds the memory.
const CHUNKS_A_THREAD: usize = 4;
const MOST_CHUNKS: usize = 64;

/// Some events in a row, and what has been found for them.
pub struct Chunk {
    events: Vec<Event>,
    /// Where each stands in the file. There may be fewer than events, which are only buffers.
    places: Vec<String>,
    /// How many have a weight, although their own settings give them no cross section.
    pub outside: u64,
    /// Filled with these events, if histograms are wanted.
    pub analysis: Option<Analysis>,
}

impl Chunk {
    /// Once they are weighed, each has the new weight, then each new parallel one, and last the old one.
    pub fn events(&self) -> &[Event] {
        &self.events[..self.places.len()]
    }

    fn read(&mut self, reader: &mut EventReader) -> Result<(), Failure> {
        while self.places.len() < CHUNK && reader.read(&mut self.events[self.places.len()])? {
            self.places.push(reader.place());
        }
        Ok(())
    }

    fn weigh(&mut self, reweighter: &Reweighter, finder: Finder) -> Result<(), Failure> {
        let mut trials = Vec::new();
        for (event, place) in self.events.iter().zip(&self.places) {
            let own = finder.hard_process(event).and_then(|hard| reweighter.trials(&hard));
            trials.extend(own.map_err(|problem| Failure::input(place, problem))?);
        }
        let blame = |failure| {
            let mut each = trials.chunks(trials.len() / self.places.len()).zip(&self.places);
            let own = each
                .find_map(|(trials, place)| Some(Failure::input(place, reweighter.evaluate(trials).err()?)));
            own.unwrap_or(failure)
        };
        let columns = reweighter.evaluate(&trials).map_err(blame)?;

        self.outside = 0;
        let events = &mut self.events[..self.places.len()];
        for (index, event) in events.iter_mut().enumerate() {
            let old = event.weights[0];
            let before = columns[0][index];
            self.outside += u64::from(old != 0.0 && before == 0.0);
            event.weights.clear();
            event.weights.extend(columns[1..].iter().map(|column| old * factor(before, column[index])));
            event.weights.push(old);
        }
        Ok(self.analysis.as_mut().map_or(Ok(()), |analysis| analysis.fill(events))?)
    }
}

/// Weighs the events of the file at `path` on the current rayon pool, and shows the chunks to `visit` in their order. Returns
/// the header as the last event leaves it. Of several faults, the first in the file is told.
pub fn weigh_all(
    path: &Path,
    reweighter: &Reweighter,
    analysis: Option<&Analysis>,
    mut visit: impl FnMut(&Chunk) -> Result<(), Failure>,
) -> Result<FileHeader, Failure> {
    let mut reader = EventReader::open(path)?;
    let finder = Finder::for_model_of(&reweighter.target)?;
    let count = (CHUNKS_A_THREAD * rayon::current_num_threads()).min(MOST_CHUNKS);
    let chunk = |_| Chunk {
        events: vec![Event::default(); CHUNK],
        places: Vec::new(),
        outside: 0,
        analysis: analysis.cloned(),
    };
    let [mut reading, mut weighing] = [(); 2].map(|()| (0..count).map(chunk).collect::<Vec<_>>());

    let mut unreadable = None;
    loop {
        reading.iter_mut().for_each(|chunk| chunk.places.clear());
        let read = || {
            if unreadable.is_none() {
                unreadable = reading.iter_mut().try_for_each(|chunk| chunk.read(&mut reader)).err();
            }
        };
        let filled = weighing.iter().take_while(|chunk| !chunk.places.is_empty()).count();
        let weigh = || {
            weighing[..filled].par_iter_mut().map(|chunk| chunk.weigh(reweighter, finder)).collect::<Vec<_>>()
        };
        let ((), outcomes) = rayon::join(read, weigh);
        for (chunk, outcome) in weighing.iter().zip(outcomes) {
            outcome.and_then(|()| visit(chunk))?;
        }
        if reading[0].places.is_empty() {
            return unreadable.map_or_else(|| Ok(reader.header().clone()), Err);
        }
        std::mem::swap(&mut reading, &mut weighing);
    }
}
