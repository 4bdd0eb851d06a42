//! The complete electroweak O(α) correction to e⁺e⁻ → 4 fermions.

mod amplitude;
mod inputs;
mod remainder;
mod w_decay;

pub use remainder::{OneLoop, Remainder};
pub use w_decay::width_correction;
