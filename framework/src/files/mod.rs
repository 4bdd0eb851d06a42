//! Event files: LHE 3.0 and HepMC3, plain or gzipped.

mod appended;
mod decimal;
mod event_file;
mod family;
mod fields;
mod header;
mod hepmc;
mod lhe;
mod lines;
mod memo;
mod origin;
mod pending;
mod reader;
mod release;
mod rescale;
#[cfg(test)]
mod tests;
mod text;
mod writer;

pub(crate) use appended::{Appended, Mark};
pub use event_file::EventFile;
pub(crate) use event_file::{Chunk, Encoder};
pub use header::FileHeader;
pub use pending::{PendingFile, is_standard_output, is_stream};
pub use reader::EventReader;
pub(crate) use rescale::{Source, normalised};
pub use writer::EventWriter;

/// The version of what diboson adds to either format: its layout of events, weights and header.
const FORMAT_VERSION: u32 = 1;
pub(crate) const PROGRAM_VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Lhe,
    HepMc,
}

impl Format {
    fn footer(self) -> &'static str {
        match self {
            Self::Lhe => lhe::FOOTER,
            Self::HepMc => hepmc::FOOTER,
        }
    }

    /// Whether `line` is the first of an event as we write it.
    fn starts_event(self, line: &str) -> bool {
        match self {
            Self::Lhe => line == "<event>",
            Self::HepMc => line.starts_with("E "),
        }
    }
}
