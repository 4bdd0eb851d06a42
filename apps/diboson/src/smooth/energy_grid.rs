//! Interpolation in the energy, by a polynomial through Chebyshev points.
//!
//! The cross section of a pair changes over one width at its threshold, and ever more slowly further away. So the variable
//! is asinh((√s − 2M)/Γ). The formulae are in L. N. Trefethen, Approximation Theory and Approximation Practice (2013), ch. 3 and 5.

use std::f64::consts::PI;

#[derive(Clone, Copy, Debug)]
pub struct EnergyGrid {
    /// The lowest and the highest energy in GeV.
    pub range: [f64; 2],
    pub threshold: f64,
    pub width: f64,
    /// The number of steps between its points. Doubling it keeps the old points.
    pub steps: usize,
}

impl EnergyGrid {
    fn variable(&self, sqrt_s: f64) -> f64 {
        ((sqrt_s - self.threshold) / self.width).asinh()
    }

    /// The energies of its points, from the lowest.
    pub fn energies(&self) -> Vec<f64> {
        let [low, high] = self.range.map(|end| self.variable(end));
        let energy = |index: usize| match index {
            0 => self.range[0],
            last if last == self.steps => self.range[1],
            _ => {
                let share = (1.0 - (PI * index as f64 / self.steps as f64).cos()) / 2.0;
                self.threshold + self.width * (low + share * (high - low)).sinh()
            }
        };
        (0..=self.steps).map(energy).collect()
    }

    /// (−1)ʲ, halved at the two ends.
    fn alternating(&self, index: usize) -> f64 {
        let sign = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        if index == 0 || index == self.steps { sign / 2.0 } else { sign }
    }

    /// The factor with which the value at each point enters that at `sqrt_s`: the barycentric formula.
    pub fn factors(&self, sqrt_s: f64) -> Vec<f64> {
        let distances: Vec<f64> =
            self.energies().into_iter().map(|own| self.variable(sqrt_s) - self.variable(own)).collect();
        if distances.contains(&0.0) {
            return distances.iter().map(|&distance| f64::from(distance == 0.0)).collect();
        }
        let terms = distances.iter().enumerate().map(|(index, distance)| self.alternating(index) / distance);
        let sum: f64 = terms.clone().sum();
        terms.map(|term| term / sum).collect()
    }

    /// The size of the last two terms in the Chebyshev series through `values`. The interpolation is off by about as much.
    pub fn last_terms(&self, values: &[f64]) -> f64 {
        let steps = self.steps as f64;
        let coefficient = |from_end: f64| {
            let term = |(index, value): (usize, &f64)| {
                value * self.alternating(index) * (PI * from_end * index as f64 / steps).cos()
            };
            values.iter().enumerate().map(term).sum::<f64>() / steps
        };
        coefficient(0.0).hypot(2.0 * coefficient(1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_is_interpolated_to_about_the_last_terms() {
        // The logarithm of the mean velocity of two unstable particles.
        let exact =
            |sqrt_s: f64| ((sqrt_s - 160.8).hypot(2.1) + sqrt_s - 160.8).ln() / 2.0 + (sqrt_s / 30.0).sin();
        let grid = EnergyGrid { range: [155.0, 200.0], threshold: 160.0, width: 2.1, steps: 16 };
        let values: Vec<f64> = grid.energies().into_iter().map(exact).collect();
        // At worst, interpolation is off by twice what the series leaves out.
        let bound = 2.0 * grid.last_terms(&values);
        assert!(bound < 2e-4);
        for sqrt_s in (155..=200).map(f64::from) {
            let found: f64 =
                grid.factors(sqrt_s).iter().zip(&values).map(|(factor, value)| factor * value).sum();
            assert!((found - exact(sqrt_s)).abs() < bound, "{sqrt_s}");
        }
    }
}
