//! Cards: from files and flags to a checked description of a run.

mod candidate;
mod commented;
mod free_resonance;
mod generator;
mod histograms;
mod parts;
pub(crate) mod remarks;
mod request;
mod resolved;
mod settings;
mod shipped;
mod steps;
mod studies;
mod xpar;

pub(crate) use candidate::Candidate;
pub(crate) use free_resonance::{ENERGY, FreeResonance};
pub use parts::Parts;
pub use resolved::Card;
pub use settings::Settings;
#[cfg(feature = "cli")]
pub(crate) use studies::LINE_SHAPE;
pub use xpar::{read_koralw_mask, read_xpar};
