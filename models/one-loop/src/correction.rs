//! From helicity amplitudes to the correction of a cross section.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use crate::helicity::{MULTIPLICITIES, PerState, angular_factors, per_state};

/// The squared amplitude at tree level and its non-leading O(α) correction.
///
/// Index 0 is the left-handed electron and index 1 the right-handed one; the positron has the opposite helicity.
/// Nothing is averaged: for unpolarised beams, add the two and divide by four.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Correction {
    /// |M₀|², with Γ_Z = 0.
    pub born: [f64; 2],
    /// 2 Re(M₀* δM), where δM is the one-loop amplitude less its leading part.
    pub non_leading: [f64; 2],
}

impl Correction {
    /// δ_NL = Σ `non_leading` / Σ `born`, for unpolarised beams and with α_Gμ as the coupling (scheme A).
    ///
    /// It is zero for a state that the tree amplitude cannot reach.
    #[inline]
    pub fn delta_nl(&self) -> f64 {
        let born = self.born[0] + self.born[1];
        if born == 0.0 { 0.0 } else { (self.non_leading[0] + self.non_leading[1]) / born }
    }
}

/// The helicity amplitudes at a point. Without widths, those at tree level are real.
pub(crate) struct Amplitudes {
    pub born: PerState<f64>,
    pub non_leading: PerState<Complex64>,
}

impl Amplitudes {
    /// Restores the angular factors of reduced amplitudes.
    #[inline]
    pub fn from_reduced(cos_theta: f64, born: &PerState<f64>, non_leading: &PerState<Complex64>) -> Self {
        let factors = angular_factors(cos_theta);
        Self {
            born: per_state(|electron, state| factors[electron][state] * born[electron][state]),
            non_leading: per_state(|electron, state| factors[electron][state] * non_leading[electron][state]),
        }
    }

    /// The sum over the spins of the W bosons.
    pub fn summed(&self) -> Correction {
        self.incoherent(MULTIPLICITIES)
    }

    /// The sum of the squares of the states, each with its weight.
    pub fn incoherent(&self, weights: [f64; 6]) -> Correction {
        let sum = |term: &dyn Fn(usize, usize) -> f64| {
            [0, 1].map(|h| (0..6).map(|state| weights[state] * self.born[h][state] * term(h, state)).sum())
        };
        Correction {
            born: sum(&|h, state| self.born[h][state]),
            non_leading: sum(&|h, state| 2.0 * self.non_leading[h][state].re),
        }
    }

    /// The square of Σ M(m₁, m₂) c(m₁) c(m₂), with the [`decay_amplitudes`] c of the two W bosons.
    #[inline]
    pub fn coherent(&self, decays: [[f64; 3]; 2]) -> Correction {
        let [[a_up, a_zero, a_down], [b_up, b_zero, b_down]] = decays.map(decay_amplitudes);
        let decay = [
            a_up * b_up,
            a_up * b_zero + a_zero * b_up,
            a_up * b_down + a_down * b_up,
            a_zero * b_zero,
            a_zero * b_down + a_down * b_zero,
            a_down * b_down,
        ];
        let born = self.born.map(|m| (0..6).map(|state| m[state] * decay[state]).sum::<Complex64>());
        let loops = self.non_leading.map(|m| (0..6).map(|state| m[state] * decay[state]).sum::<Complex64>());
        // Each |c|² averages to 1/3.
        Correction {
            born: born.map(|amplitude| 9.0 * amplitude.norm_sqr()),
            non_leading: [0, 1].map(|h| 18.0 * (born[h].conj() * loops[h]).re),
        }
    }
}

/// Σ|M|² over the spins of the W bosons, for real `reduced` amplitudes.
#[inline]
pub(crate) fn summed_square(cos_theta: f64, reduced: &PerState<f64>) -> [f64; 2] {
    let factors = angular_factors(cos_theta);
    let square = |h: usize, state: usize| (factors[h][state] * reduced[h][state]).powi(2);
    let sum = |h| (0..6).map(|state| MULTIPLICITIES[state] * square(h, state)).sum();
    [sum(0), sum(1)]
}

/// c(m) = e^{imφ} d¹_{m,−1}(θ) for m = 1, 0, −1: a W decays to a left-handed fermion along (θ, φ).
#[inline]
fn decay_amplitudes([x, y, z]: [f64; 3]) -> [Complex64; 3] {
    let sin_theta = (x * x + y * y).sqrt();
    let phase = if sin_theta > 0.0 { Complex64::new(x, y) / sin_theta } else { Complex64::ONE };
    [0.5 * (1.0 - z) * phase, (-FRAC_1_SQRT_2 * sin_theta).into(), 0.5 * (1.0 + z) * phase.conj()]
}
