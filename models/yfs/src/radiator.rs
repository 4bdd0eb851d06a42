use diboson_framework::math::dilog;

use crate::Qed;

/// Factors of the Weierstrass product; the rest is summed by the midpoint rule of Euler and Maclaurin, which leaves 1e-9.
const FACTORS: u32 = 16;

/// The exponentiated spectrum of the energy loss v = 1 − z, to third order in the leading logarithm:
///
/// D(v) = γ v^(γ−1) e^(−Cγ)/Γ(1+γ) exp[3γ/4 + (α/π)(π²/3 − ½)] h,
///
/// h = (1+z²)/2 − (γ/4)[(1+3z²) ln z/2 + v²] + (γ²/8)[v² + (3z²−4z+1) ln z/2 + (1+7z²) ln²z/12 + (1−z²) Li₂(v)],
///
/// with Euler's constant C.
#[derive(Clone, Copy, Debug, Default)]
pub struct Radiator {
    gamma: f64,
    norm: f64,
}

impl Radiator {
    /// The radiator of both beams together, for z = s′/s.
    pub fn of_both_beams(qed: Qed, sqrt_s: f64) -> Self {
        Self::new(qed, sqrt_s, 1.0)
    }

    /// The structure function of one beam: half the exponents, so that two of them fold into the radiator.
    pub fn of_one_beam(qed: Qed, sqrt_s: f64) -> Self {
        Self::new(qed, sqrt_s, 0.5)
    }

    fn new(qed: Qed, sqrt_s: f64, share: f64) -> Self {
        let gamma = share * qed.gamma(sqrt_s);
        // e^(−Cγ)/Γ(1+γ) = ∏ (1 + γ/n) e^(−γ/n).
        let terms = || (1..=FACTORS).map(|n| gamma / f64::from(n));
        let next = f64::from(FACTORS) + 0.5;
        let rest = gamma - (next + gamma) * (gamma / next).ln_1p()
            + (gamma / next).powi(2) / (24.0 * (next + gamma));
        let ln_product = terms().map(|x| 1.0 + x).product::<f64>().ln() - terms().sum::<f64>() + rest;
        Self { gamma, norm: (ln_product + gamma / 2.0 + share * qed.finite_exponent(sqrt_s)).exp() }
    }

    /// D(v).
    pub fn density(&self, loss: f64) -> f64 {
        self.gamma * loss.powf(self.gamma - 1.0) * self.smooth(loss)
    }

    /// The loss v = `most` · u^(1/γ) of a uniform number u, and its weight D(v) dv/du.
    pub fn sample(&self, uniform: f64, most: f64) -> (f64, f64) {
        let loss = most * uniform.powf(self.gamma.recip());
        (loss, most.powf(self.gamma) * self.smooth(loss))
    }

    /// The uniform number that [`sample`](Self::sample) maps to `loss`.
    pub fn uniform(&self, loss: f64, most: f64) -> f64 {
        (loss / most).powf(self.gamma)
    }

    /// D(v) over γ v^(γ−1).
    fn smooth(&self, v: f64) -> f64 {
        let (z, ln_z) = (1.0 - v, (-v).ln_1p());
        let first = (1.0 + 3.0 * z * z) * ln_z / 2.0 + v * v;
        let second = v * v
            + (3.0 * z * z - 4.0 * z + 1.0) * ln_z / 2.0
            + (1.0 + 7.0 * z * z) * ln_z * ln_z / 12.0
            + (1.0 - z * z) * dilog(v);
        self.norm * ((1.0 + z * z) / 2.0 - self.gamma / 4.0 * first + self.gamma.powi(2) / 8.0 * second)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_norm_is_that_of_the_whole_product() {
        let qed = Qed::default();
        let (gamma, count) = (qed.gamma(200.0), 1_000_000);
        let terms = (1..=count).map(|n| gamma / f64::from(n)).map(|x| x.ln_1p() - x);
        let ln_product = terms.sum::<f64>() - gamma * gamma / (2.0 * f64::from(count));
        let expected = (ln_product + gamma / 2.0 + qed.finite_exponent(200.0)).exp();
        approx::assert_relative_eq!(Radiator::of_both_beams(qed, 200.0).norm, expected, max_relative = 1e-9);
    }
}
