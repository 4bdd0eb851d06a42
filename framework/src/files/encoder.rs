//! From events to the bytes of a block, on any thread.

use super::BlockEncoder;
use super::compression::Compression;
use crate::{Event, Result};

/// One thread's encoder for one file, with the block that it has made last.
pub(crate) struct Encoder {
    format: Box<dyn BlockEncoder>,
    compression: Option<Compression>,
    plain: Vec<u8>,
    compressed: Vec<u8>,
}

impl Encoder {
    pub(super) fn new(format: Box<dyn BlockEncoder>, compression: Option<Compression>) -> Self {
        Self { format, compression, plain: Vec::new(), compressed: Vec::new() }
    }

    /// Makes a block of `events`.
    pub fn encode(&mut self, events: &[Event]) -> Result<()> {
        self.begin_block();
        events.iter().try_for_each(|event| self.add(event))?;
        self.end_block()
    }

    /// Returns the empty block, for a caller that has its bytes already.
    pub(super) fn begin_block(&mut self) -> &mut Vec<u8> {
        self.plain.clear();
        &mut self.plain
    }

    /// The same for the block as far as it has got.
    pub(super) fn open_block(&mut self) -> &mut Vec<u8> {
        &mut self.plain
    }

    pub(super) fn add(&mut self, event: &Event) -> Result<()> {
        self.format.add(event, &mut self.plain)
    }

    /// Completes the block, but leaves its compression to the caller.
    pub(super) fn end_plain_block(&mut self) -> Result<&mut Vec<u8>> {
        self.format.end_block(&mut self.plain)?;
        Ok(&mut self.plain)
    }

    pub(super) fn end_block(&mut self) -> Result<()> {
        self.end_plain_block()?;
        if let Some(compression) = self.compression {
            compression.compress(&self.plain, &mut self.compressed);
        }
        Ok(())
    }

    /// The complete block, as its file takes it.
    pub fn block(&self) -> &[u8] {
        if self.compression.is_some() { &self.compressed } else { &self.plain }
    }
}
