//! The Les Houches event format, version 3.0.

mod markup;
mod read;
mod vertices;
mod write;

pub(super) use read::{Reader, read_header};
pub(super) use write::{Writer, header, rescale};

pub(super) const FOOTER: &str = "</LesHouchesEvents>\n";
/// Starts the comment in which an event has its number and its origin.
const OWN_COMMENT: &str = "#diboson";
/// `SPINUP` of an unpolarised particle.
const NO_SPIN: i32 = 9;
