//! The functions of a self-energy, and their derivatives.

use num_complex::Complex64;

use super::Regulators;
use super::bubble::{bubble, tadpole};
use super::polygon::{I_EPSILON, MAX_LINES, Polygon, Scheme};

/// The loop of two lines with the momenta q and q + p, as B^μ = p^μ B₁ and B^μν = g^μν B₀₀ + p^μ p^ν B₁₁.
///
/// These are closed forms, so they need neither a [`Point`](super::Point) nor an error estimate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TwoPoint {
    /// A₀ of each line alone.
    pub a0: [Complex64; 2],
    /// B₀.
    pub b0: Complex64,
    /// B₁.
    pub b1: Complex64,
    /// B₀₀.
    pub b00: Complex64,
}

impl TwoPoint {
    /// The functions at p² = `p2`. The squared masses must be zero, or have Re m² > 0 ≥ Im m².
    pub fn new(p2: f64, masses2: [Complex64; 2], regulators: &Regulators) -> Self {
        let scheme = Scheme {
            scale2: regulators.scale2,
            ln_scale2: regulators.scale2.ln(),
            uv_pole: regulators.uv_pole,
            ir_pole: regulators.ir_pole,
            ir_double_pole: regulators.ir_double_pole,
        };
        let mut polygon = Polygon {
            lines: 2,
            masses2: [Complex64::ZERO; MAX_LINES],
            invariants: [[0.0; MAX_LINES]; MAX_LINES],
            epsilon: I_EPSILON * regulators.scale2,
        };
        for (line, mass2) in masses2.into_iter().enumerate() {
            let is_real = mass2.im == 0.0 && mass2.re != 0.0;
            polygon.masses2[line] = if is_real { Complex64::new(mass2.re, -polygon.epsilon) } else { mass2 };
            polygon.invariants[line][1 - line] = p2;
        }
        let coefficients = bubble(&scheme, &polygon);
        Self {
            a0: [0, 1].map(|line| tadpole(&scheme, polygon.masses2[line]).t0),
            b0: coefficients.t0,
            b1: coefficients.t1[1],
            b00: coefficients.g0,
        }
    }

    /// Their derivatives with respect to p², for p² ≠ 0. At a threshold of real masses they are infinite.
    ///
    /// B₁ and B₀₀ follow from B₀ by the reduction of Passarino and Veltman, which is differentiated here.
    pub fn slope(p2: f64, masses2: [Complex64; 2], regulators: &Regulators) -> Self {
        let value = Self::new(p2, masses2, regulators);
        let b0 = value.slope_of_b0(p2, masses2);
        let f = p2 + masses2[0] - masses2[1];
        let b1 = -(value.b0 + f * b0 + 2.0 * value.b1) / (2.0 * p2);
        let b00 = (2.0 * masses2[0] * b0 + value.b1 + f * b1 - 1.0 / 3.0) / 6.0;
        Self { a0: [Complex64::ZERO; 2], b0, b1, b00 }
    }

    /// With Σ and Δ the sum and the difference of the squared masses, and the Källén function λ,
    ///
    /// ```text
    /// p² B₀′ = −1 + [(p²Σ − Δ²)(B₀ − 1) + (Δ − p²) A₀(m₀) − (Δ + p²) A₀(m₁)]/λ.
    /// ```
    fn slope_of_b0(&self, p2: f64, masses2: [Complex64; 2]) -> Complex64 {
        let sum = masses2[0] + masses2[1];
        let difference = masses2[0] - masses2[1];
        if sum == Complex64::ZERO {
            return (-1.0 / p2).into();
        }
        if masses2.contains(&Complex64::ZERO) {
            // The general form would lose its digits near p² = m², which is where a self-energy is renormalised.
            let distance = Complex64::new(sum.re - p2, sum.im - I_EPSILON * sum.re);
            return (-1.0 - sum / p2 * (distance / sum).ln()) / p2;
        }
        let kallen = p2 * p2 - 2.0 * p2 * sum + difference * difference;
        let bracket = (p2 * sum - difference * difference) * (self.b0 - 1.0) + (difference - p2) * self.a0[0]
            - (difference + p2) * self.a0[1];
        (bracket / kallen - 1.0) / p2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slopes_are_the_limits_of_differences() {
        let regulators = Regulators { uv_pole: 3.0, ..Regulators::at_scale2(2.0) };
        let masses2 = [Complex64::ZERO, Complex64::new(1.0, -0.1), Complex64::new(0.3, 0.0)];
        let step = 1e-5;
        for p2 in [-2.0, 0.7, 1.0, 9.0] {
            for pair in masses2.iter().flat_map(|&first| masses2.map(|second| [first, second])) {
                let slope = TwoPoint::slope(p2, pair, &regulators);
                let above = TwoPoint::new(p2 + step, pair, &regulators);
                let below = TwoPoint::new(p2 - step, pair, &regulators);
                let misses = [
                    above.b0 - below.b0 - 2.0 * step * slope.b0,
                    above.b1 - below.b1 - 2.0 * step * slope.b1,
                    above.b00 - below.b00 - 2.0 * step * slope.b00,
                ];
                assert!(misses.iter().all(|miss| miss.norm() < 1e-7 * step), "{p2}, {pair:?}: {misses:?}");
            }
        }
    }
}
