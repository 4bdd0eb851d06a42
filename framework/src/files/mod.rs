//! Event files: LHE 3.0 and HepMC3, plain or gzipped.

mod event_file;
mod family;
mod fields;
mod header;
mod hepmc;
mod lhe;
mod lines;
mod origin;
mod pending;
mod reader;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use event_file::Chunk;
pub use event_file::{EventFile, EventWriter};
pub use header::FileHeader;
pub use pending::PendingFile;
pub use reader::EventReader;

/// The version of what diboson adds to either format: its layout of events, weights and header.
const FORMAT_VERSION: u32 = 1;
const PROGRAM_VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Lhe,
    HepMc,
}
