//! Elementary functions without branches, for SIMD lanes: a range reduction, then a Taylor series.
//! Each is good to a few units in the last place.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, SQRT_2};

use super::Real;

/// Adding and subtracting 1.5 × 2⁵² rounds to the nearest integer.
pub(super) const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// The leading bits of `x`, few enough that their product with a small integer is exact.
const fn head(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & !0xff_ffff)
}
/// ln 2 and π/2 less their heads, with the digits that the `f64` constants have lost.
const LN_2_TAIL: f64 = (LN_2 - head(LN_2)) + 2.319_046_813_846_299_6e-17;
const FRAC_PI_2_TAIL: f64 = (FRAC_PI_2 - head(FRAC_PI_2)) + 6.123_233_995_736_766e-17;

/// 1, 1/3, 1/5, …
const fn odd_reciprocals<const N: usize>() -> [f64; N] {
    let mut terms = [0.0; N];
    let mut k = 0;
    while k < N {
        terms[k] = 1.0 / (2 * k + 1) as f64;
        k += 1;
    }
    terms
}

/// 1/n! for n = `first`, `first + step`, …
const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
    let mut terms = [0.0; N];
    let (mut k, mut n, mut factorial) = (0, 0, 1.0);
    while k < N {
        while n < first + k * step {
            n += 1;
            factorial *= n as f64;
        }
        terms[k] = 1.0 / factorial;
        k += 1;
    }
    terms
}

/// Σ cₖ xᵏ for an even number of coefficients, in pairs so that the operations overlap.
#[inline(always)]
pub(super) fn polynomial<T: Real, const N: usize>(x: T, coefficients: [f64; N]) -> T {
    let square = x * x;
    let mut sum = x.mul_add(x.constant(coefficients[N - 1]), x.constant(coefficients[N - 2]));
    for pair in (0..N / 2 - 1).rev() {
        let terms = x.mul_add(x.constant(coefficients[2 * pair + 1]), x.constant(coefficients[2 * pair]));
        sum = sum.mul_add(square, terms);
    }
    sum
}

/// ln(`mantissa` × 2^`exponent`), for a mantissa from 1/√2 to √2.
#[inline(always)]
pub(super) fn ln<T: Real>(mantissa: T, exponent: T) -> T {
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    (z + z).mul_add(polynomial(z * z, const { odd_reciprocals::<10>() }), exponent * LN_2)
}

/// ln x, given the `value` that holds for a positive, finite x.
#[inline(always)]
pub(super) fn checked_ln<T: Real>(x: T, value: T) -> T {
    // The bits of anything but a positive, finite number must not pass for a result.
    let zero = x.constant(0.0);
    let otherwise =
        x.abs().if_less(x.constant(f64::MIN_POSITIVE), x.constant(f64::NEG_INFINITY), x.constant(f64::NAN));
    zero.if_less(x, x.if_less(x.constant(f64::INFINITY), value, x), otherwise)
}

/// eˣ as a number near one and the power of two that multiplies it.
#[inline(always)]
pub(super) fn exp<T: Real>(x: T) -> (T, T) {
    let x = x.at_least(-708.0);
    let exponent = (x * LOG2_E).round();
    let rest = (x - exponent * head(LN_2)) - exponent * LN_2_TAIL;
    // The exponent 1024 is that of infinity.
    let limit = x.constant(1024.0);
    (polynomial(rest, const { inverse_factorials::<14>(0, 1) }), limit.if_less(exponent, limit, exponent))
}

/// sin x and cos x, for |x| up to a million.
#[inline(always)]
pub(super) fn sin_cos<T: Real>(x: T) -> (T, T) {
    let quarters = (x * FRAC_2_PI).round();
    let rest = (x - quarters * head(FRAC_PI_2)) - quarters * FRAC_PI_2_TAIL;
    let sin = rest * polynomial(-rest * rest, const { inverse_factorials::<8>(1, 2) });
    let cos = polynomial(-rest * rest, const { inverse_factorials::<10>(0, 2) });
    // Turn on by the quarters, brought into −2..=2.
    let turn = quarters - (quarters * 0.25).round() * 4.0;
    let (turn_sin, turn_cos) = (turn * (turn.abs().one_minus() + 1.0), turn.abs().one_minus());
    (sin * turn_cos + cos * turn_sin, cos * turn_cos - sin * turn_sin)
}

/// arctan x, from the nearest of the angles 0, π/4 and π/2.
#[inline(always)]
pub(super) fn atan<T: Real>(x: T) -> T {
    let size = x.abs();
    let (low, high) = (x.constant(SQRT_2 - 1.0), x.constant(SQRT_2 + 1.0));
    let (zero, one) = (x.constant(0.0), x.constant(1.0));
    let numerator = size.if_less(low, size, size.if_less(high, size - 1.0, -one));
    let denominator = size.if_less(low, one, size.if_less(high, size + 1.0, size));
    let base = size.if_less(low, zero, size.if_less(high, x.constant(FRAC_PI_4), x.constant(FRAC_PI_2)));
    let z = numerator / denominator;
    let angle = base + z * polynomial(-z * z, const { odd_reciprocals::<20>() });
    x.if_less(zero, -angle, angle)
}
