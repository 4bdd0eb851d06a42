//! Decays of polarised taus.

mod channels;
mod currents;
mod decayer;
mod form_factors;
mod hadronic;
mod leptonic;
mod part;
mod polarisation;
mod spin;

pub use decayer::TauDecayer;
pub use part::TauDecays;
