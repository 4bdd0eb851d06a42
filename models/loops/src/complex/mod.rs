//! Integrals with complex masses and up to six propagators, in D = 4 − 2ε dimensions.
//!
//! A [`Point`] holds the external momenta of one phase-space point, and gives the Lorentz components of
//!
//! ```text
//! T^{μ…} = (2πμ)^{2ε}/(iπ²) ∫dᴰq  q^μ… / Πᵢ [(q + kᵢ)² − mᵢ² + i0]
//! ```
//!
//! up to rank three, without the factor (4π)^ε Γ(1 + ε). It remembers every bubble, triangle and box, so ask one
//! `Point` for all loops of an amplitude. It is fastest to ask for the loops with fewer lines first.
//!
//! ```
//! use diboson_framework::math::FourVector;
//! use diboson_loops::complex::{Leg, Line, Point, Regulators};
//! use num_complex::Complex64;
//!
//! // A Z boson is exchanged between the two fermions of a decay. All momenta flow in.
//! let legs = [
//!     Leg { momentum: FourVector::new(-50.0, 0.0, 0.0, 50.0), mass2: 0.0 },
//!     Leg { momentum: FourVector::new(-50.0, 0.0, 0.0, -50.0), mass2: 0.0 },
//!     Leg { momentum: FourVector::new(100.0, 0.0, 0.0, 0.0), mass2: 1e4 },
//! ];
//! let mut point = Point::new(&legs, Regulators::at_scale2(1e4), 1e-8)?;
//! let lines = [
//!     Line { legs: 0b000, mass2: Complex64::ZERO },
//!     Line { legs: 0b001, mass2: Complex64::new(8315.0, -227.0) },
//!     Line { legs: 0b011, mass2: Complex64::ZERO },
//! ];
//! let triangle = point.integral(&lines, 2)?;
//! assert!(triangle.error < 1e-8);
//! println!("C₀ = {}, C^03 = {}", triangle.component(&[]), triangle.component(&[0, 3]));
//! # Ok::<(), diboson_loops::complex::Error>(())
//! ```
//!
//! # Precision
//!
//! Everything is computed twice, in different units, so that the rounding errors differ. If the two results
//! disagree by more than the tolerance allows, the integral is computed again with 31 digits. If that is not
//! enough, it is interpolated from neighbouring points. [`Integral::error`] tells what was reached: always look.

mod bubble;
mod components;
mod detour;
mod edge;
mod estimate;
mod evaluator;
mod face;
mod integral;
mod kinematics;
mod label;
mod large;
mod linear;
mod point;
mod polygon;
mod reduction;
mod scalar;
mod two_point;

use diboson_framework::math::FourVector;
use num_complex::Complex64;

pub use integral::Integral;
pub use point::Point;
pub use two_point::TwoPoint;

/// The dilogarithm Li₂(z), with its cut along the real axis above one.
pub fn dilogarithm(z: Complex64) -> Complex64 {
    crate::dilogarithm::Sheeted::principal(1.0 - z).dilogarithm()
}

/// An external particle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leg {
    /// The momentum that flows into the loop. An outgoing particle has a negative energy.
    pub momentum: FourVector,
    /// The exact square of the momentum. Rounding hides whether a leg is lightlike, and the poles depend on it.
    pub mass2: f64,
}

/// A propagator 1/[(q + k)² − m²].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    /// The legs whose momenta add up to k, with bit i for leg i. Each line has all legs of the line before it.
    pub legs: u8,
    /// The squared mass m² = M² − iMΓ.
    pub mass2: Complex64,
}

/// The scale of dimensional regularisation, and the numbers that stand for its poles.
///
/// An integral is linear in each of the three. With all of them zero it is the finite part; set one to 1 and
/// subtract the finite part to get the coefficient of that pole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Regulators {
    /// The scale μ².
    pub scale2: f64,
    /// Stands for an ultraviolet 1/ε.
    pub uv_pole: f64,
    /// Stands for a soft or collinear 1/ε. A bubble without any scale is `uv_pole − ir_pole`.
    pub ir_pole: f64,
    /// Stands for 1/ε².
    pub ir_double_pole: f64,
}

impl Regulators {
    /// The finite parts at the scale μ² = `scale2`.
    pub fn at_scale2(scale2: f64) -> Self {
        Self { scale2, uv_pole: 0.0, ir_pole: 0.0, ir_double_pole: 0.0 }
    }
}

/// Why an integral is refused. A loss of digits is no refusal: it shows in [`Integral::error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input breaks the stated rule.
    #[error("invalid loop integral: {0}")]
    Invalid(&'static str),
    /// The integral exists, but is of a kind that has no formula here.
    #[error("loop integral not implemented: {0}")]
    Unsupported(&'static str),
}
