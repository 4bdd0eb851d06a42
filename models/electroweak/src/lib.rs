//! Electroweak parameters, and the tree amplitudes of e⁻e⁺ → W⁻W⁺ → 4 fermions, with or without a photon.
//!
//! All amplitudes take one event or a SIMD pack. Fermions are ordered as fermion and antifermion of the W⁻,
//! then those of the W⁺, and the electron moves along +z.
//!
//! ```
//! use diboson_electroweak::{Born, Couplings, PairFrame, Parameters, Spins};
//! use diboson_framework::math::FourVector;
//!
//! let electroweak = Parameters::default().resolve(137.036)?;
//! let fermions = [[50.0, 30.0, 40.0, 0.0], [50.0, 30.0, -40.0, 0.0], [50.0, -30.0, 0.0, 40.0], [50.0, -30.0, 0.0, -40.0]];
//! let frame = PairFrame::new(fermions.map(FourVector::from));
//! let born = Born::new(electroweak, &Couplings::default(), Spins::Correlated);
//! let squared: f64 = born.production(&frame) * electroweak.decay_factor(frame.masses);
//! assert!(squared > 0.0);
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod anomalous_photon;
mod born;
mod couplings;
mod hard_photon;
mod higgs;
mod pair_frame;
mod parameters;
mod polarisation;
mod running_alpha;
pub mod spinors;
mod triple;

pub use born::Born;
pub use couplings::{Couplings, Deviations, General, Operators, Tied, Vertex};
pub use hard_photon::HardPhoton;
pub use higgs::{Higgs, HiggsResponse, HiggsShifts, VectorShifts};
pub use pair_frame::{PairFrame, Spins, decay_current};
pub use parameters::{Electroweak, MassConvention, Parameters, Scheme, WidthScheme};
pub use polarisation::Polarisation;
pub use running_alpha::RunningAlpha;
pub use triple::{AnomalousVertex, triple_vertex};
