use std::f64::consts::PI;

use diboson_framework::Estimate;

/// Points of the Gauss–Legendre rule.
const ORDER: usize = 8;
/// Where to give up on a singularity or on noise. The error then says how far the result got.
const MOST_INTERVALS: usize = 400;

/// Globally adaptive Gauss–Legendre quadrature.
///
/// The error of an interval is the change when it is halved, and the worst interval is halved next.
/// The integrand is never evaluated at a border, so it may have an integrable singularity there.
///
/// ```
/// let integral = diboson_integrators::Quadrature::new(1e-10).integrate(|x| x.ln(), &[0.0, 1.0]);
/// assert!((integral.value + 1.0).abs() < 1e-9);
/// ```
#[derive(Clone, Debug)]
pub struct Quadrature {
    tolerance: f64,
    /// Nodes in (0, 1) with their weights.
    rule: [(f64, f64); ORDER],
}

struct Interval {
    borders: [f64; 3],
    halves: [f64; 2],
    error: f64,
}

impl Quadrature {
    /// A quadrature that aims at this relative error.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, rule: std::array::from_fn(gauss_legendre_node) }
    }

    /// The integral from the first of `borders` to the last. Name each peak or kink as a border in between.
    pub fn integrate(&self, mut integrand: impl FnMut(f64) -> f64, borders: &[f64]) -> Estimate {
        let mut rule = |low: f64, high: f64| {
            (high - low)
                * self
                    .rule
                    .iter()
                    .map(|(node, weight)| weight * integrand(low + node * (high - low)))
                    .sum::<f64>()
        };
        let mut interval = |low: f64, high: f64, whole: Option<f64>| {
            let middle = (low + high) / 2.0;
            let halves = [rule(low, middle), rule(middle, high)];
            let error = (halves[0] + halves[1] - whole.unwrap_or_else(|| rule(low, high))).abs();
            Interval { borders: [low, middle, high], halves, error }
        };
        let mut intervals: Vec<_> = borders
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .map(|pair| interval(pair[0], pair[1], None))
            .collect();
        loop {
            let value: f64 = intervals.iter().flat_map(|interval| interval.halves).sum();
            let error: f64 = intervals.iter().map(|interval| interval.error).sum();
            let unfinished = error > self.tolerance * value.abs() && intervals.len() < MOST_INTERVALS;
            let worst =
                (0..intervals.len()).max_by(|&a, &b| intervals[a].error.total_cmp(&intervals[b].error));
            let Some(worst) = worst.filter(|_| unfinished) else { return Estimate { value, error } };
            let Interval { borders: [low, middle, high], halves, .. } = intervals.swap_remove(worst);
            intervals
                .extend([interval(low, middle, Some(halves[0])), interval(middle, high, Some(halves[1]))]);
        }
    }
}

/// A zero of the Legendre polynomial by Newton's method, and its weight, both for the interval (0, 1).
fn gauss_legendre_node(index: usize) -> (f64, f64) {
    let n = ORDER as f64;
    let mut x = (PI * (index as f64 + 0.75) / (n + 0.5)).cos();
    let mut slope = 0.0;
    for _ in 0..8 {
        let recurrence = |(previous, current): (f64, f64), k: f64| {
            (current, ((2.0 * k + 1.0) * x * current - k * previous) / (k + 1.0))
        };
        let (previous, value) = (1..ORDER).map(|k| k as f64).fold((1.0, x), recurrence);
        slope = n * (x * value - previous) / (x * x - 1.0);
        x -= value / slope;
    }
    ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn resolves_a_narrow_peak() {
        let integral = Quadrature::new(1e-11).integrate(|x| 1e-4 / (x * x + 1e-8), &[-1.0, 2.0]);
        assert_relative_eq!(integral.value, 1e4_f64.atan() + 2e4_f64.atan(), max_relative = 1e-11);
    }

    #[test]
    fn a_divergent_integral_has_a_large_error() {
        let integral = Quadrature::new(1e-8).integrate(|x| x.powi(-2), &[0.0, 1.0]);
        assert!(integral.error > 0.1 * integral.value);
    }
}
