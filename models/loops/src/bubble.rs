//! Two-point functions, as moments of ln F(x) with F = m₀²(1 − x) + m₁²x − p²x(1 − x) − iε.
//!
//! Nothing is divided by p², so small and vanishing momenta keep their precision.

use std::array::from_fn;

use num_complex::Complex64;

use crate::dilogarithm::{ln, ln_below};
use crate::{Integrals, Mass, Tensor};

/// Below this |u|, the closed form of a moment of ln(1 − ux) would lose more than two digits.
const SERIES_RADIUS: f64 = 0.4;
/// The series of a moment stops at terms that no longer change a number of order one.
const SERIES_TOLERANCE: f64 = 1e-17;
/// Roots of F closer than this, relative to their size, are moved apart before their difference divides a slope.
/// The slope is even in the distance, so both that and rounding cost about 10⁻¹⁰.
const LEAST_ROOT_DISTANCE: f64 = 1e-5;
/// The harmonic numbers H₁ to H₄.
const HARMONIC: [f64; 4] = [1.0, 1.5, 11.0 / 6.0, 25.0 / 12.0];

/// The derivatives with respect to p² of the fields of a [`Tensor<2>`], up to rank two.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BubbleSlope {
    /// ∂B₀/∂p².
    pub t0: Complex64,
    /// The derivatives of the coefficients of one momentum.
    pub t1: [Complex64; 2],
    /// The derivatives of the coefficients of two momenta.
    pub t2: [[Complex64; 2]; 2],
    /// ∂B₀₀/∂p².
    pub g0: Complex64,
}

/// ∫₀¹dx xⁿ f(x) for n = 0 to 3, with x the Feynman parameter of the lighter line.
struct Moments {
    values: [Complex64; 4],
    lighter: usize,
}

impl Moments {
    /// ∫₀¹dx f(x) Π (−xᵢ), over the lines i in `indices`.
    fn coefficient(&self, indices: &[usize]) -> Complex64 {
        let mut moments = self.values;
        for &line in indices {
            for n in 0..3 {
                moments[n] = if line == self.lighter { -moments[n + 1] } else { moments[n + 1] - moments[n] };
            }
        }
        moments[0]
    }
}

/// B_I = −∫ Π(−xᵢ) ln(F/μ²), and B_{00,I} = ½ ∫ Π(−xᵢ) F [1 − ln(F/μ²)].
pub(crate) fn tensor(integrals: &Integrals, masses: [Mass; 2], p2: f64) -> Tensor<2> {
    let (lighter, [heavy2, light2]) = sorted(masses);
    let values = if heavy2 > 0.0 || p2 != 0.0 {
        logarithmic_moments(heavy2, light2, p2, integrals.uv_scale2)
    } else if masses == [Mass::Zero; 2] {
        [Complex64::ZERO; 4]
    } else if masses == [Mass::Light; 2] {
        logarithmic_moments(1.0, 1.0, 0.0, integrals.uv_scale2 / integrals.light_mass2)
    } else {
        logarithmic_moments(1.0, 0.0, 1.0, integrals.uv_scale2 / integrals.light_mass2)
    };
    let times_f = |n: usize| {
        let term = |k: usize| values[n + k] + 1.0 / (n + k + 1) as f64;
        0.5 * (heavy2 * term(0) + (light2 - heavy2 - p2) * term(1) + p2 * term(2))
    };
    let metric = Moments { values: [times_f(0), times_f(1), Complex64::ZERO, Complex64::ZERO], lighter };
    let moments = Moments { values, lighter };
    Tensor {
        t0: values[0],
        t1: from_fn(|i| moments.coefficient(&[i])),
        t2: from_fn(|i| from_fn(|j| moments.coefficient(&[i, j]))),
        t3: from_fn(|i| from_fn(|j| from_fn(|k| moments.coefficient(&[i, j, k])))),
        g0: metric.coefficient(&[]),
        g1: from_fn(|i| metric.coefficient(&[i])),
    }
}

/// ∂B_I/∂p² = ∫ Π(−xᵢ) x(1 − x)/F, and ∂B₀₀/∂p² = −½ `t2[0][1]`.
pub(crate) fn slope(integrals: &Integrals, masses: [Mass; 2], p2: f64) -> BubbleSlope {
    assert!(p2 != 0.0, "the slope of a bubble at p² = 0 is not implemented");
    let (lighter, [heavy2, light2]) = sorted(masses);
    let first_three: [Complex64; 3] = if heavy2 == 0.0 {
        from_fn(|n| (-1.0 / (p2 * (n + 1) as f64)).into())
    } else if light2 == 0.0 && p2 == heavy2 {
        from_fn(|n| ((0.5 * (heavy2 / integrals.soft_mass2).ln() - HARMONIC[n]) / heavy2).into())
    } else {
        // Partial fractions of 1/F, each integrated by parts.
        let [mut u, mut v] = inverse_roots(heavy2, light2, p2);
        if (u - v).norm() < LEAST_ROOT_DISTANCE * u.norm() {
            [u, v] = [1.0, -1.0].map(|sign| 0.5 * (u + v) * (1.0 + sign * LEAST_ROOT_DISTANCE));
        }
        let (first, second) = (factor_moments(u, -1.0), factor_moments(v, 1.0));
        let by_parts = |n: usize| (n + 1) as f64 * (first[n] - second[n]);
        from_fn(|n| (by_parts(n) - by_parts(n + 1)) / (heavy2 * (u - v)))
    };
    let moments = Moments { values: from_fn(|n| first_three.get(n).copied().unwrap_or_default()), lighter };
    BubbleSlope {
        t0: first_three[0],
        t1: from_fn(|i| moments.coefficient(&[i])),
        t2: from_fn(|i| from_fn(|j| moments.coefficient(&[i, j]))),
        g0: -0.5 * tensor(integrals, masses, p2).t2[0][1],
    }
}

/// The index of the lighter line, and the squared masses with the heavier first.
fn sorted(masses: [Mass; 2]) -> (usize, [f64; 2]) {
    let [first, second] = masses.map(Mass::squared);
    let lighter = usize::from(first > second || masses[1] == Mass::Zero);
    (lighter, [first.max(second), first.min(second)])
}

/// −∫₀¹dx xⁿ ln(F/μ²).
fn logarithmic_moments(heavy2: f64, light2: f64, p2: f64, uv_scale2: f64) -> [Complex64; 4] {
    if heavy2 == 0.0 {
        let constant = ln_below(-p2 / uv_scale2);
        return from_fn(|n| (1.0 / (n + 1) as f64 + HARMONIC[n] - constant) / (n + 1) as f64);
    }
    let [u, v] = inverse_roots(heavy2, light2, p2);
    let (first, second) = (factor_moments(u, -1.0), factor_moments(v, 1.0));
    let constant = (heavy2 / uv_scale2).ln();
    from_fn(|n| -constant / (n + 1) as f64 - first[n] - second[n])
}

/// The u and v of F = m₀² (1 − ux)(1 − vx), with u ≥ v if they are real.
fn inverse_roots(heavy2: f64, light2: f64, p2: f64) -> [Complex64; 2] {
    let product = p2 / heavy2;
    let sum = 1.0 + (p2 - light2) / heavy2;
    let discriminant = sum.mul_add(sum, -4.0 * product);
    let (a, b) = if light2 == 0.0 {
        (1.0, product)
    } else if discriminant < 0.0 {
        let u = 0.5 * Complex64::new(sum, (-discriminant).sqrt());
        return [u, u.conj()];
    } else {
        let larger = 0.5 * (sum + discriminant.sqrt().copysign(sum));
        (larger, if larger == 0.0 { 0.0 } else { product / larger })
    };
    [a.max(b).into(), a.min(b).into()]
}

/// ∫₀¹dx xⁿ ln(1 − ux + iε·`side`) = [(1 − u⁻ⁿ⁻¹) ln(1 − u) − Σ_{k=0}^n u^{k−n}/(k+1)] / (n+1).
fn factor_moments(u: Complex64, side: f64) -> [Complex64; 4] {
    // (n+1) times the moment is ln(1 − u) + Rₙ, where Rₙ = Σ_{k≥1} uᵏ/(k+n+1) = u [1/(n+2) + Rₙ₊₁].
    if u == Complex64::ONE {
        return from_fn(|n| (-HARMONIC[n] / (n + 1) as f64).into());
    }
    let mut logarithm = ln(1.0 - u);
    if u.im == 0.0 {
        logarithm.im = logarithm.im.abs() * side;
    }
    let mut remainders = [Complex64::ZERO; 4];
    if u.norm_sqr() < SERIES_RADIUS.powi(2) {
        let (mut power, mut divisor) = (u, 5.0);
        while power.l1_norm() > SERIES_TOLERANCE * divisor {
            remainders[3] += power * divisor.recip();
            (power, divisor) = (power * u, divisor + 1.0);
        }
        for n in (0..3).rev() {
            remainders[n] = u * (1.0 / (n + 2) as f64 + remainders[n + 1]);
        }
    } else {
        let (root, mut previous) = (u.inv(), -logarithm);
        for (n, remainder) in remainders.iter_mut().enumerate() {
            previous = previous * root - 1.0 / (n + 1) as f64;
            *remainder = previous;
        }
    }
    from_fn(|n| (logarithm + remainders[n]) / (n + 1) as f64)
}
