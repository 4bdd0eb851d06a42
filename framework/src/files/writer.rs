use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use super::{Encoder, EventFile, FileHeader};
use crate::generator::BLOCK;
use crate::{Error, Event, Result};

/// Writes events that do not come from a generator. Their weights should be in pb, with the cross sections
/// of the header as their means. Within a rayon pool, its other threads compress the blocks.
///
/// ```
/// use diboson_framework::{Event, EventFile, EventReader, EventWriter};
///
/// fn convert(from: &str, to: &str) -> diboson_framework::Result<()> {
///     let (mut reader, mut event) = (EventReader::open(from)?, Event::default());
///     let mut writer = EventWriter::new(EventFile::create(to)?, reader.header())?;
///     while reader.read(&mut event)? {
///         writer.write(&event)?;
///     }
///     writer.finish()
/// }
/// ```
pub struct EventWriter {
    file: EventFile,
    header: FileHeader,
    encoder: Encoder,
    /// The number of events in the encoder's block.
    waiting: usize,
    /// The blocks that have been given out for compression, the earliest first.
    compressing: VecDeque<Arc<OnceLock<Vec<u8>>>>,
}

impl EventWriter {
    /// Writes the header.
    pub fn new(mut file: EventFile, header: &FileHeader) -> Result<Self> {
        file.write_header(&header.without_shard())?;
        Ok(Self::after_header(file, header))
    }

    /// The same for a format of text, whose header is `start`.
    pub(super) fn starting_with(start: &str, mut file: EventFile, header: &FileHeader) -> Result<Self> {
        file.compress_and_append(start.as_bytes())?;
        Ok(Self::after_header(file, header))
    }

    fn after_header(file: EventFile, header: &FileHeader) -> Self {
        let header = header.without_shard();
        let encoder = file.encoders(&header)();
        Self { file, header, encoder, waiting: 0, compressing: VecDeque::new() }
    }

    /// Appends an event, which must have a finite main weight and one for each name in the header.
    pub fn write(&mut self, event: &Event) -> Result<()> {
        self.check(event.number, &event.weights)?;
        self.encoder.add(event)?;
        self.count_event()
    }

    /// Appends the event with this `number` and these `weights`, whose text `write` adds to the block.
    pub(super) fn write_text(
        &mut self,
        number: u64,
        weights: &[f64],
        write: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        self.check(number, weights)?;
        write(self.encoder.open_block())?;
        self.count_event()
    }

    fn check(&self, number: u64, weights: &[f64]) -> Result<()> {
        let refuse = |problem| Error::Failed(format!("event {number} {problem}"));
        self.header.check_weights(weights).map_err(refuse)?;
        match weights.iter().find(|weight| !weight.is_finite()) {
            Some(weight) => Err(refuse(format!("has the weight {weight}"))),
            None => Ok(()),
        }
    }

    fn count_event(&mut self) -> Result<()> {
        self.waiting += 1;
        if self.waiting == BLOCK { self.flush() } else { Ok(()) }
    }

    /// Writes the footer and gives the file its name. Dropping the writer without this removes the file.
    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        self.append_compressed(0)?;
        self.file.write_footer()?;
        self.file.output.finish()
    }

    fn flush(&mut self) -> Result<()> {
        if std::mem::take(&mut self.waiting) == 0 {
            return Ok(());
        }
        let block = self.encoder.end_plain_block()?;
        let Some(compression) = self.file.ending.compression else {
            self.file.append(block)?;
            block.clear();
            return Ok(());
        };
        let plain = std::mem::replace(block, Vec::with_capacity(block.len()));
        let compressed = Arc::new(OnceLock::new());
        self.compressing.push_back(compressed.clone());
        let compress = move || {
            let mut piece = Vec::new();
            compression.compress(&plain, &mut piece);
            compressed.get_or_init(|| piece);
        };
        if rayon::current_thread_index().is_some() {
            rayon::spawn(compress);
            self.append_compressed(rayon::current_num_threads())
        } else {
            compress();
            self.append_compressed(0)
        }
    }

    /// Appends the earliest blocks until only so many are `left`. This thread helps to compress while it waits.
    fn append_compressed(&mut self, left: usize) -> Result<()> {
        let ready = self.compressing.len().saturating_sub(left);
        for block in self.compressing.drain(..ready) {
            while block.get().is_none() && rayon::yield_now() == Some(rayon::Yield::Executed) {}
            self.file.append(block.wait())?;
        }
        Ok(())
    }
}
