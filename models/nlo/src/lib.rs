//! The complete electroweak O(α) correction to e⁺e⁻ → 4 fermions, joined to exclusive photons.
//!
//! [`OneLoop`] and [`RealPhoton`] are the two amplitudes. An event then passes these steps:
//!
//! 1. The beams radiate, and the sampler draws four fermions, as in any other model.
//! 2. Both decays radiate (`cascade`), before the cuts and the weights.
//! 3. Each photon that is not very soft gets the ratio of the exact amplitude to what was drawn (`hard_photons`).
//!    The softer ones are summed (`soft_photons`).
//! 4. The pole approximation stands in for the loop while the events are chosen. The loop then corrects the
//!    weights of a share of them (`weights`).
//!
//! ```
//! use diboson_electroweak::{Electroweak, Polarisation};
//! use diboson_framework::math::FourVector;
//! use diboson_nlo::OneLoop;
//!
//! // e⁻e⁺ → μ⁻μ⁺ at 161 GeV. Four fermions work in the same way.
//! let one_loop = OneLoop::new(&Electroweak::default().input, &[13, -13])?;
//! let muon = FourVector::polar(80.5, 80.5, -0.6, 0.0);
//! let remainder = one_loop.remainder(&[muon, muon.opposite(80.5)], Polarisation::default(), 1e-8)?;
//! assert!(remainder.value.abs() < 0.1 && remainder.error < 1e-8);
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod amplitude;
mod assembly;
mod cascade;
mod charges;
mod decay_frame;
mod hard_photons;
mod inputs;
mod matching;
mod remainder;
mod single_photon;
mod soft_photons;
mod trees;
mod w_decay;
mod weights;

pub use assembly::FIRST_ORDER;
pub use matching::{Coupling, Joining, Matching};
pub use remainder::{OneLoop, Remainder};
pub use trees::RealPhoton;
pub use w_decay::width_correction;
pub use weights::SecondOrderCoulomb;
