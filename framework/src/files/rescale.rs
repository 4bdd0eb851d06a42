//! Copying our own events to a file with another normalisation.
//!
//! Only the weights are read and written anew, so the copy has the bytes that a run would have written.

use std::fs::File;
use std::path::PathBuf;

use super::event_file::{Chunk, EventFile};
use super::fields::Parsed;
use super::lines::{Lines, truncated};
use super::reader::{read_header, refusal, unreadable};
use super::{FileHeader, Format};
use crate::generator::BLOCK;
use crate::run::in_order;
use crate::{Error, Result};

/// The last bits of a weight, which are rounded away. A product and a quotient then disturb only these.
const SPARE_BITS: u32 = 5;

/// The generator's `weight` times `factor`, such that dividing by the factor and calling this again with
/// another gives exactly what the first call would have.
#[inline]
pub(crate) fn normalised(weight: f64, factor: f64) -> f64 {
    f64::from_bits((weight.to_bits() + (1 << (SPARE_BITS - 1))) >> SPARE_BITS << SPARE_BITS) * factor
}

/// A file of events from a run.
pub(crate) struct Source {
    pub path: PathBuf,
    pub events: u64,
    /// The factor in its weights.
    pub factor: f64,
    pub has_footer: bool,
}

/// What one thread works with.
#[derive(Default)]
struct Piece {
    lines: String,
    chunk: Chunk,
}

impl Source {
    /// Opens the file at `path` and reads up to its first event.
    pub fn open(path: &std::path::Path) -> Result<(Lines, Format, FileHeader)> {
        let name = path.display().to_string();
        let mut lines = File::open(path).and_then(Lines::new).map_err(|cause| unreadable(&name, &cause))?;
        let (format, header) =
            read_header(&mut lines).map_err(|problem| refusal(&name, None, &lines, problem))?;
        Ok((lines, format, header))
    }

    /// Reads the lines of the next block, after `taken` events, and after the last one the footer.
    fn next_block(
        &self,
        lines: &mut Lines,
        format: Format,
        taken: &mut u64,
        block: &mut String,
    ) -> Parsed<()> {
        let (footer, end) = (format.footer().trim_end(), self.events.min(*taken + BLOCK as u64));
        block.clear();
        let at_footer = loop {
            if !lines.advance()? {
                break (!self.has_footer).then_some(true).ok_or_else(|| truncated(footer))?;
            } else if lines.line() == footer {
                break lines.finish(|line| !line.is_empty()).map(|()| true)?;
            } else if format.starts_event(lines.line()) {
                if *taken == end {
                    lines.hold(0);
                    break false;
                }
                *taken += 1;
                lines.begin_section();
            }
            if !lines.line().is_empty() {
                block.extend([lines.line(), "\n"]);
            }
        };
        if at_footer != (*taken == self.events) {
            return Err(format!("does not have the {} events that its header states", self.events));
        }
        Ok(())
    }
}

impl EventFile {
    /// Writes `header`, the events of `sources` with `factor` in their weights, and the footer, on the
    /// current rayon pool. The sources must have this file's format.
    pub(crate) fn copy_from(&mut self, sources: &[Source], header: &FileHeader, factor: f64) -> Result<()> {
        self.write_header(header)?;
        let encoder = self.encoder(header);
        for source in sources.iter().filter(|source| source.events > 0) {
            let (name, mut taken) = (source.path.display().to_string(), 0);
            let (mut lines, format, _) = Source::open(&source.path)?;
            let read = |piece: &mut Piece, _| {
                let read = source.next_block(&mut lines, format, &mut taken, &mut piece.lines);
                read.map(|()| true).map_err(|problem| refusal(&name, Some(taken), &lines, problem))
            };
            let rescale = |Piece { lines, chunk }: &mut Piece, block: u64| {
                let convert = |weight| normalised(weight / source.factor, factor);
                encoder.rescale(lines, convert, chunk).map_err(|problem| Error::Input {
                    place: format!("{name}, in the {BLOCK} events from event {}", block * BLOCK as u64 + 1),
                    problem,
                })
            };
            let blocks = 0..source.events.div_ceil(BLOCK as u64);
            in_order(blocks, Piece::default, read, rescale, |piece| self.append(&piece.chunk))?;
        }
        self.write_footer()
    }
}

#[cfg(test)]
mod tests {
    use super::normalised;
    use crate::Random;

    #[test]
    fn a_factor_can_be_exchanged_exactly() {
        let mut random = Random::from_seed(1);
        for _ in 0..100_000 {
            let [weight, old, new] = [(); 3].map(|()| (40.0 * (random.uniform() - 0.5)).exp());
            for weight in [weight, -weight, weight.log2().round().exp2(), 0.0] {
                assert_eq!(normalised(normalised(weight, old) / old, new), normalised(weight, new));
                assert!((normalised(weight, 1.0) - weight).abs() <= 4e-15 * weight.abs());
            }
        }
    }
}
