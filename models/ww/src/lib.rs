//! The W-pair model: e⁻e⁺ → W⁻W⁺ → 4 fermions + photons, as defined by Jadach, Płaczek, Skrzypek, Ward and
//! Wąs for YFSWW3 (CERN-TH/2001-017).
//!
//! A [`Model`] holds the parameters and the chosen parts, and gives what a generator needs:
//!
//! ```
//! use diboson_framework::{Generator, RunOptions, Weighting};
//! use diboson_integrators::Vegas;
//! use diboson_ww::{Channel, Model};
//!
//! let mut model = Model::default();
//! model.beams.sqrt_s = 240.0;
//! model.decays.w_minus = Channel::Mu;
//! model.coulomb = Box::new(diboson_ww::parts::StandardCoulomb::default());
//!
//! let generator = Generator::new(model.assembly(), model.setup()?, Vegas::default(), Weighting::Weighted)?;
//! let summary = generator.visit(RunOptions::new(1000, 1), |events| {
//!     assert!(events.iter().all(|event| event.particles[4].id == 13));
//! })?;
//! println!("{} ± {} pb", summary.cross_section.value, summary.cross_section.error);
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod beams;
mod channels;
mod conventions;
mod decays;
mod info;
mod model;
pub mod parts;
mod physics_model;
mod semi_analytic;
mod unread;
mod validity;
mod variant;

pub use beams::Beams;
pub use channels::{Channel, PairChannel};
pub use decays::{Branching, Ckm, Decays, FIRST_COLOUR, Hold, Masses, Ratios};
pub use model::Model;
pub use semi_analytic::SemiAnalytic;
pub use variant::as_variant;
