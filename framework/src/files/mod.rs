//! Event files: LHE 3.0 and HepMC3, plain or gzipped.

mod event_file;
mod hepmc;
mod lhe;
mod pending;
mod text;

pub(crate) use event_file::Chunk;
pub use event_file::EventFile;
pub use pending::PendingFile;

use crate::Summary;

/// The version of what diboson adds to either format: its layout of events, weights and header.
const FORMAT_VERSION: u32 = 1;
const PROGRAM_VERSION: &str = env!("CARGO_PKG_VERSION");

/// What a file says about its run.
pub(crate) struct Header<'a> {
    pub sqrt_s: f64,
    pub beam_ids: [i32; 2],
    pub card: &'a str,
    pub summary: &'a Summary,
}
