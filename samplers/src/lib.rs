//! Phase-space maps and samplers, which know no particular process.
//!
//! [`maps`] has the building blocks, each for one number or a SIMD pack. [`Flat`], [`ResonancePair`] and
//! [`Multichannel`] are [`PhaseSpaceSampler`](diboson_framework::PhaseSpaceSampler)s. Use them on their own
//! with your own random numbers, or in a generator:
//!
//! ```
//! use diboson_framework::math::FourVector;
//! use diboson_framework::*;
//! use diboson_integrators::Vegas;
//! use diboson_samplers::Flat;
//!
//! const E_SQUARED: f64 = 4.0 * std::f64::consts::PI / 137.036;
//! const PICOBARN: f64 = 389.379e6;
//!
//! /// e⁺e⁻ → μ⁺μ⁻ through a photon: e⁴ (1 + cos²θ) over the flux 2s.
//! #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
//! struct MuonPair {}
//!
//! #[typetag::serde(name = "muon-pair")]
//! impl Weight for MuonPair {
//!     fn factor(&self, point: &Point) -> f64 {
//!         let (s, cos_theta) = (point.reduced.sqrt_s.powi(2), point.reduced.outgoing[0].cos_theta());
//!         PICOBARN * E_SQUARED.powi(2) * (1.0 + cos_theta.powi(2)) / (2.0 * s)
//!     }
//! }
//!
//! let particles = [13, -13].map(|id| Particle::new(id, FourVector::ZERO, 0.0, 0..0)).to_vec();
//! let process = Process::new([11, -11], 0.0, vec![FinalState::new(particles, 1.0)]);
//! let parts = Assembly::new(Box::new(Flat::new(2)), Prediction::new(vec![Box::new(MuonPair {})]));
//! let generator = Generator::new(parts, Setup::new(10.0, process), Vegas::default(), Weighting::Unweighted)?;
//!
//! let sigma = generator.run(RunOptions::new(10_000, 1))?.cross_section;
//! let exact = PICOBARN * E_SQUARED.powi(2) / (12.0 * std::f64::consts::PI * 100.0);
//! assert!((sigma.value - exact).abs() < 4.0 * sigma.error);
//! # Ok::<(), Error>(())
//! ```

mod channel_shares;
mod flat;
mod four_body;
pub mod maps;
mod multichannel;
mod resonance_pair;

pub use channel_shares::ChannelShares;
pub use flat::Flat;
pub use four_body::FourBodyMap;
pub use multichannel::Multichannel;
pub use resonance_pair::{Produced, ResonancePair};
