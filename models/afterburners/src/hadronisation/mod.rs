//! From coloured partons to the hadrons that reach a detector.

mod bose_einstein;
mod decays;
mod external;
mod flavours;
mod fragmentation;
mod multiplets;
mod part;
mod reconnection;
mod reconnector;
mod shower;
mod singlets;
mod spectator;
mod world_sheet;

pub use bose_einstein::BoseEinstein;
pub use external::ExternalHadronisation;
pub use part::Strings;
pub use reconnection::{ColourSystem, CrossingLines, OverlappingTubes, Reconnection, StringPiece};
