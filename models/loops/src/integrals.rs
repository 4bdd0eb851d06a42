//! The entry point: the regulators, and one method for each topology.

use num_complex::Complex64;

use crate::bubble::{self, BubbleSlope};
use crate::polygon::Polygon;
use crate::scalar;
use crate::tensor::{self, Tensor};

/// The mass of a propagator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mass {
    /// Massless. Where that makes an integral soft singular, the line has the mass λ.
    Zero,
    /// The infinitesimal mass m, kept in logarithms only. A leg with p² = 0 between such a line and a massless
    /// one is on the mass shell p² = m².
    Light,
    /// A finite mass, given by its square.
    Squared(f64),
}

impl Mass {
    /// The squared mass, with the infinitesimal ones neglected.
    pub(crate) fn squared(self) -> f64 {
        match self {
            Self::Zero | Self::Light => 0.0,
            Self::Squared(mass2) => mass2,
        }
    }
}

/// One-loop integrals for a choice of regulators.
///
/// Every integral is a polynomial in the logarithms of the regulators, so they need not be small. Values near
/// the scale of the process give the least rounding error; the default is one for each.
///
/// A leg counts as on shell only if its p² equals the squared mass exactly. In every method, leg `i` enters
/// between the propagators `i` and `i + 1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integrals {
    /// The ultraviolet scale μ², defined so that ln μ² includes the pole 2/(4−D) − γ_E + ln 4π.
    pub uv_scale2: f64,
    /// The soft regulator λ².
    pub soft_mass2: f64,
    /// The collinear regulator m², the squared mass of a [`Mass::Light`] line.
    pub light_mass2: f64,
}

impl Default for Integrals {
    fn default() -> Self {
        Self { uv_scale2: 1.0, soft_mass2: 1.0, light_mass2: 1.0 }
    }
}

impl Integrals {
    /// The one-point function A₀ = m² (1 − ln(m²/μ²)).
    pub fn tadpole(&self, mass: Mass) -> Complex64 {
        match mass {
            Mass::Zero | Mass::Light => Complex64::ZERO,
            Mass::Squared(mass2) => (mass2 * (1.0 - (mass2 / self.uv_scale2).ln())).into(),
        }
    }

    /// The two-point functions at the squared momentum `p2`. They are zero if there is no scale at all.
    pub fn bubble(&self, masses: [Mass; 2], p2: f64) -> Tensor<2> {
        bubble::tensor(self, masses, p2)
    }

    /// The derivatives of the two-point functions with respect to `p2`.
    ///
    /// # Panics
    ///
    /// If `p2` is zero.
    pub fn bubble_slope(&self, masses: [Mass; 2], p2: f64) -> BubbleSlope {
        bubble::slope(self, masses, p2)
    }

    /// The three-point functions for the squared momenta `legs`.
    ///
    /// # Panics
    ///
    /// If a lightlike leg joins two massless lines, a singularity that no regulator covers. May also panic if no
    /// real momenta have these invariants.
    pub fn triangle(&self, masses: [Mass; 3], legs: [f64; 3]) -> Tensor<3> {
        let polygon = Polygon::triangle(masses, legs);
        let bubble = |i, j| self.bubble_of(&polygon, i, j);
        self.triangle_of(&polygon, [&bubble(1, 2), &bubble(0, 2), &bubble(0, 1)])
    }

    /// The four-point functions for the squared momenta `legs`, and the `diagonals` (p₂ − p₀)² and (p₃ − p₁)².
    ///
    /// # Panics
    ///
    /// As [`triangle`](Self::triangle), and for the singular boxes that are not implemented: those that are
    /// collinear without being soft, and soft ones in which the line opposite the soft one is collinear only.
    pub fn quadrangle(&self, masses: [Mass; 4], legs: [f64; 4], diagonals: [f64; 2]) -> Tensor<4> {
        let polygon = Polygon::quadrangle(masses, legs, diagonals);
        let bubble = |i, j| self.bubble_of(&polygon, i, j);
        let (b01, b02, b03) = (&bubble(0, 1), &bubble(0, 2), &bubble(0, 3));
        let (b12, b13, b23) = (&bubble(1, 2), &bubble(1, 3), &bubble(2, 3));
        let pinched = [
            &self.triangle_of(&polygon.without(0), [b23, b13, b12]),
            &self.triangle_of(&polygon.without(1), [b23, b03, b02]),
            &self.triangle_of(&polygon.without(2), [b13, b03, b01]),
            &self.triangle_of(&polygon.without(3), [b12, b02, b01]),
        ];
        tensor::reduce(&polygon, scalar::quadrangle(self, &polygon), pinched)
    }

    fn bubble_of<const N: usize>(&self, polygon: &Polygon<N>, i: usize, j: usize) -> Tensor<2> {
        self.bubble([polygon.masses[i], polygon.masses[j]], polygon.invariants[i][j])
    }

    fn triangle_of(&self, polygon: &Polygon<3>, pinched: [&Tensor<2>; 3]) -> Tensor<3> {
        tensor::reduce(polygon, scalar::triangle(self, polygon), pinched)
    }
}
