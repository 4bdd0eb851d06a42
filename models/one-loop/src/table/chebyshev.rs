//! Polynomial interpolation through the Chebyshev–Lobatto points of [0, 1], of `K` functions at once.

use std::f64::consts::FRAC_PI_2;

/// Point `index` of `count`, from 0 to 1.
pub(super) fn point(index: usize, count: usize) -> f64 {
    (FRAC_PI_2 * index as f64 / (count - 1) as f64).sin().powi(2)
}

/// The barycentric weight of a point: (−1)ʲ, halved at the ends.
fn weight(index: usize, count: usize) -> f64 {
    let size = if index == 0 || index == count - 1 { 0.5 } else { 1.0 };
    if index.is_multiple_of(2) { size } else { -size }
}

/// Σ weightⱼ valueⱼ.
fn combine<const K: usize>(terms: impl Iterator<Item = (f64, [f64; K])>) -> [f64; K] {
    terms.fold([0.0; K], |sum, (weight, value)| std::array::from_fn(|k| sum[k] + weight * value[k]))
}

/// The map from values at the Chebyshev points to values at evenly spaced points, ends included.
pub(super) struct Resampler {
    /// For each even point, the Lagrange polynomial of each Chebyshev point.
    weights: Vec<Vec<f64>>,
}

impl Resampler {
    pub fn new(chebyshev_points: usize, even_points: usize) -> Self {
        let lagrange = |x: f64| {
            // At a Chebyshev point itself, one huge term outweighs all others.
            let distance = |j| Some(x - point(j, chebyshev_points)).filter(|&d| d != 0.0).unwrap_or(1e-100);
            let terms: Vec<_> =
                (0..chebyshev_points).map(|j| weight(j, chebyshev_points) / distance(j)).collect();
            let sum: f64 = terms.iter().sum();
            terms.into_iter().map(|term| term / sum).collect()
        };
        Self { weights: (0..even_points).map(|i| lagrange(i as f64 / (even_points - 1) as f64)).collect() }
    }

    /// The value at the even point `index`, from the `values` at all Chebyshev points.
    pub fn at<const K: usize>(&self, index: usize, values: impl Iterator<Item = [f64; K]>) -> [f64; K] {
        combine(self.weights[index].iter().copied().zip(values))
    }
}

/// The largest of the last two Chebyshev coefficients of any function, an estimate of the interpolation error.
pub(super) fn tail<const K: usize>(values: &[[f64; K]]) -> f64 {
    let count = values.len();
    let coefficients = |shape: &dyn Fn(f64) -> f64| {
        let scaled = |j| weight(j, count) * shape(point(j, count)) / (count - 1) as f64;
        combine(values.iter().enumerate().map(|(j, &value)| (scaled(j), value)))
    };
    let last_two = [coefficients(&|_| 1.0), coefficients(&|x| 2.0 - 4.0 * x)];
    last_two.as_flattened().iter().fold(0.0, |largest, coefficient| coefficient.abs().max(largest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resamples_a_smooth_function() {
        let resampler = Resampler::new(15, 11);
        for index in 0..11 {
            let [value] = resampler.at(index, (0..15).map(|j| [point(j, 15).exp()]));
            assert!((value - (index as f64 / 10.0).exp()).abs() < 1e-14);
        }
    }

    #[test]
    fn the_tail_is_the_size_of_the_highest_polynomials() {
        let polynomial = |degree: f64| -> Vec<_> {
            (0..9).map(|j| [0.3 * (degree * (2.0 * point(j, 9) - 1.0).acos()).cos()]).collect()
        };
        assert!(tail(&polynomial(6.0)) < 1e-14);
        assert!((tail(&polynomial(7.0)) - 0.3).abs() < 1e-14);
        assert!((tail(&polynomial(8.0)) - 0.3).abs() < 1e-14);
    }
}
