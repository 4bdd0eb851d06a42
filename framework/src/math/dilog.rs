use std::f64::consts::PI;

use super::Real;
use super::elementary::polynomial;

/// B₂ₖ/(2k+1)! for k = 1, 2, …, with the Bernoulli numbers B.
pub const BERNOULLI_SERIES: [f64; 10] = [
    1.0 / 36.0,
    -1.0 / 3600.0,
    1.0 / 211_680.0,
    -1.0 / 10_886_400.0,
    1.0 / 526_901_760.0,
    -691.0 / 2730.0 / 6_227_020_800.0,
    7.0 / 6.0 / 1_307_674_368_000.0,
    -3617.0 / 510.0 / 355_687_428_096_000.0,
    43_867.0 / 798.0 / 121_645_100_408_832_000.0,
    -174_611.0 / 330.0 / 51_090_942_171_709_440_000.0,
];

/// The dilogarithm Li₂(x) = −∫₀ˣ dt ln(1−t)/t; its real part for x > 1.
///
/// Reflection and inversion bring the argument y into [−1, ½], where the series in u = −ln(1−y) converges
/// fast. The absolute error is about 1e-15.
///
/// ```
/// use diboson_framework::math::dilog;
///
/// assert!((dilog(1.0) - std::f64::consts::PI.powi(2) / 6.0).abs() < 1e-15);
/// ```
#[inline(always)]
pub fn dilog<T: Real>(x: T) -> T {
    dilog_from_logarithms(x, x.ln_of_size(), x.one_minus().ln_of_size())
}

/// [`dilog`] for a caller that knows ln |x| and ln |1 − x|, which are most of its cost.
#[inline(always)]
pub fn dilog_from_logarithms<T: Real>(x: T, ln_x: T, ln_rest: T) -> T {
    const TERMS: [f64; 8] = *BERNOULLI_SERIES.first_chunk().unwrap();
    const ZETA_2: f64 = PI * PI / 6.0;

    // y = 1/x below −1 and above 2, y = x up to ½, and y = 1 − x in between.
    let u = by_range(x, [ln_x - ln_rest, -ln_rest, -ln_x, ln_x - ln_rest]);
    let series = u * (u * u * polynomial(u * u, TERMS) - u * 0.25 + 1.0);
    let inverted = -series - ln_x.square() * 0.5;
    // A NaN lands in the last range, and stays one.
    let last = x.mul_add(x.constant(0.0), inverted + 2.0 * ZETA_2);
    by_range(x, [inverted - ZETA_2, series, -series - ln_x * ln_rest + ZETA_2, last])
}

/// The value for the range that x lies in, with the borders −1, ½ and 2.
#[inline(always)]
fn by_range<T: Real>(x: T, values: [T; 4]) -> T {
    let above_half = x.if_less(x.constant(2.0), values[2], values[3]);
    x.if_less(x.constant(-1.0), values[0], x.if_less(x.constant(0.5), values[1], above_half))
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_abs_diff_eq;

    #[test]
    fn follows_the_defining_series() {
        for x in [-0.9, -0.3, 0.0, 1e-9, 0.49, 0.51, 0.9_f64] {
            let series: f64 = (1..500).map(|k| x.powi(k) / f64::from(k * k)).sum();
            assert_abs_diff_eq!(dilog(x), series, epsilon = 5e-15);
        }
    }

    #[test]
    fn obeys_the_duplication_formula_across_all_ranges() {
        for x in [0.8, 1.0, 1.2, 1.5, 1.99, 2.0, 7.0, 1e3] {
            assert_abs_diff_eq!(dilog(x) + dilog(-x), dilog(x * x) / 2.0, epsilon = 5e-14);
        }
    }
}
