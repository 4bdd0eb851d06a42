//! The four-fermion model: e⁻e⁺ → 4 fermions + photons with all tree diagrams, and on top of them the
//! corrections of the W-pair model.
//!
//! A table of [`Vertices`] gives the [`Amplitude`] of any [`Flavours`]. Its diagrams give the channels of the
//! sampler and the cuts without which the state diverges. A [`Model`] assembles a generator:
//!
//! ```
//! use diboson_four_fermion::Model;
//! use diboson_framework::{Generator, RunOptions, Weighting};
//! use diboson_integrators::Vegas;
//!
//! let mut model = Model::default();
//! model.shared.beams.sqrt_s = 240.0;
//! model.options.final_state = vec![13, -14, 2, -1];
//!
//! let generator = Generator::new(model.assembly(), model.setup()?, Vegas::default(), Weighting::Weighted)?;
//! let summary = generator.run(RunOptions::new(1000, 1))?;
//! let background = summary.weight("background").unwrap();
//! assert!(background.value.abs() < 0.05 * summary.cross_section.value);
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod amplitude;
mod complete;
mod final_states;
mod flavours;
mod forward;
mod keys;
mod legs;
mod limits;
mod masses;
mod model;
mod options;
pub mod parts;
mod physics_model;
mod poles;
mod sampler;
mod smeft;
mod states;
mod theory;
mod unread;
mod vertices;

pub use amplitude::{Amplitude, Diagrams};
pub use final_states::{FinalStates, Group};
pub use flavours::Flavours;
pub use model::Model;
pub use options::{
    Combination, CorrectionLevel, Fermions, ForwardRadiation, Options, PhotonCoupling, Yukawa,
};
pub use smeft::{Smeft, SmeftWidths};
pub use vertices::{Boson, FermionVertex, TripleVertex, Vertices, Widths};
