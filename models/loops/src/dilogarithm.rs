//! The dilogarithm, continued to every sheet of its argument's logarithm.

use std::f64::consts::{PI, TAU};
use std::ops::{Div, Mul};

use diboson_framework::math::BERNOULLI_SERIES;
use num_complex::Complex64;

/// ζ(2) = Li₂(1).
const ZETA_2: f64 = PI * PI / 6.0;

/// The principal logarithm. Faster than `Complex64::ln`, which guards against an overflow that cannot occur here.
pub(crate) fn ln(z: Complex64) -> Complex64 {
    Complex64::new(0.5 * z.norm_sqr().ln(), z.arg())
}

/// ln(x − iε).
pub(crate) fn ln_below(x: f64) -> Complex64 {
    Complex64::new(x.abs().ln(), if x < 0.0 { -PI } else { 0.0 })
}

/// Li₂(1 − e⁻ᵘ) = Σ Bₙ uⁿ⁺¹/(n+1)!. The terms reach 10⁻¹⁷ for |u| ≤ π/3, the largest argument.
fn bernoulli_series(u: Complex64) -> Complex64 {
    let u2 = u * u;
    // Horner's rule for real coefficients: reduce the polynomial modulo (z − u²)(z − ū²).
    let (sum, product) = (2.0 * u2.re, u2.norm_sqr());
    let (slope, constant) =
        BERNOULLI_SERIES.iter().rev().fold((0.0, 0.0), |(a, b), c| (b + sum * a, c - product * a));
    let tail = slope * u2 + constant;
    u - 0.25 * u2 + u * u2 * tail
}

/// A complex number that remembers its logarithm, and so its side of a cut, through products and quotients.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sheeted {
    pub value: Complex64,
    pub ln: Complex64,
    /// The power of an infinitesimal that the number holds: it counts as zero if positive, infinite if negative.
    pub order: i32,
}

impl Sheeted {
    /// Exactly zero, so smaller than any infinitesimal. Its logarithm cancels in a convergent integral.
    pub const ZERO: Self = Self { value: Complex64::ZERO, ln: Complex64::ZERO, order: 1000 };

    /// A number off the negative real axis.
    pub fn principal(value: Complex64) -> Self {
        Self { value, ln: ln(value), order: 0 }
    }

    /// x + iε·`side`.
    pub fn real(x: f64, side: f64, order: i32) -> Self {
        if x == 0.0 {
            return Self::ZERO;
        }
        let ln = if side.is_sign_negative() { ln_below(x) } else { ln_below(x).conj() };
        Self { value: x.into(), ln, order }
    }

    pub fn inverse(self) -> Self {
        Self { value: self.value.inv(), ln: -self.ln, order: -self.order }
    }

    pub fn is_in_unit_disc(self) -> bool {
        self.order > 0 || (self.order == 0 && self.ln.re <= 0.0)
    }

    /// 𝓛(z) = Li₂(1 − z), continued along ln z: 𝓛(z) = ζ(2) − Li₂(z) − ln z ln(1 − z) for |z| ≤ 1, and
    /// 𝓛(z) = −𝓛(1/z) − ½ ln² z outside.
    pub fn dilogarithm(self) -> Complex64 {
        if !self.is_in_unit_disc() {
            return -self.inverse().dilogarithm() - 0.5 * self.ln * self.ln;
        }
        if self.order > 0 {
            return ZETA_2.into();
        }
        if self.value.re <= 0.5 {
            let ln_complement = ln(1.0 - self.value);
            return ZETA_2 - bernoulli_series(-ln_complement) - self.ln * ln_complement;
        }
        let winding = Complex64::new(0.0, TAU * (self.ln.im / TAU).round());
        let principal = bernoulli_series(winding - self.ln);
        if winding.im == 0.0 { principal } else { principal - winding * ln(1.0 - self.value) }
    }
}

impl Mul for Sheeted {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { value: self.value * other.value, ln: self.ln + other.ln, order: self.order + other.order }
    }
}

impl Div for Sheeted {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self { value: self.value / other.value, ln: self.ln - other.ln, order: self.order - other.order }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn li2(z: Complex64) -> Complex64 {
        Sheeted::principal(1.0 - z).dilogarithm()
    }

    #[test]
    fn sums_the_defining_series() {
        for step in 0..24 {
            let z = Complex64::from_polar(0.9, TAU * f64::from(step) / 24.0);
            let series: Complex64 = (1..400).rev().map(|n| z.powi(n) / f64::from(n * n)).sum();
            assert!((li2(z) - series).norm() < 3e-15, "at {z}");
        }
    }

    #[test]
    fn takes_the_known_values() {
        const CATALAN: f64 = 0.915_965_594_177_219;
        assert!((li2(Complex64::I) - Complex64::new(-ZETA_2 / 8.0, CATALAN)).norm() < 1e-15);
        assert!((li2((-1.0).into()) + ZETA_2 / 2.0).norm() < 1e-15);
        // Li₂(2 + iε) = π²/4 + iπ ln 2.
        let above_the_cut = Sheeted::real(-1.0, -1.0, 0).dilogarithm();
        assert!((above_the_cut - Complex64::new(1.5 * ZETA_2, PI * 2f64.ln())).norm() < 1e-15);
    }

    #[test]
    fn is_continuous_on_the_next_sheet() {
        let at = |modulus: f64, phase: f64| {
            let ln = Complex64::new(modulus.ln(), phase);
            Sheeted { value: ln.exp(), ln, order: 0 }.dilogarithm()
        };
        for modulus in [0.3, 0.8, 1.2, 5.0] {
            for step in 0..700 {
                let phase = 0.01 * f64::from(step);
                assert!((at(modulus, phase + 0.01) - at(modulus, phase)).norm() < 0.5);
            }
        }
    }
}
