//! χ² = rᵀ C⁻¹ r of the residuals r between the measurements and the prediction, and its minimum.

use diboson_framework::Estimate;
use nalgebra::{DMatrix, DVector};

use super::measurements::Measurements;
use crate::{Failure, SmoothCrossSection};

/// The step of the derivatives, and the step at which the search ends, in GeV.
const DERIVATIVE_STEP: f64 = 1e-4;
const TOLERANCE: f64 = 1e-8;
/// It takes about five.
const MOST_STEPS: usize = 200;
/// Beyond this many times its reach, the prediction does not even show the way.
const FURTHEST: f64 = 3.0;

#[derive(Clone)]
pub struct ChiSquared<'a> {
    pub smooth: &'a SmoothCrossSection,
    energies: &'a [f64],
    pub measured: DVector<f64>,
    /// L with L Lᵀ = C, the covariance of the measurements plus the numerical one of the prediction.
    pub root: DMatrix<f64>,
    /// Which of the mass and the width are fitted.
    free: Vec<usize>,
}

pub struct Minimum {
    /// The mass and the width in GeV.
    pub parameters: [f64; 2],
    /// Their errors, which are zero for a fixed one.
    pub errors: [f64; 2],
    pub correlation: f64,
    pub chi_squared: f64,
    /// If not, the `parameters` only point to the minimum.
    pub has_converged: bool,
}

impl Minimum {
    pub fn estimates(&self) -> [Estimate; 2] {
        [0, 1].map(|index| Estimate { value: self.parameters[index], error: self.errors[index] })
    }
}

impl<'a> ChiSquared<'a> {
    /// The numerical errors of the prediction are taken at the mass and the width `near`.
    pub fn new(
        smooth: &'a SmoothCrossSection,
        measurements: &'a Measurements,
        is_free: [bool; 2],
        near: [f64; 2],
    ) -> Result<Self, Failure> {
        let mut numerical = Vec::new();
        for &sqrt_s in &measurements.energies {
            let terms = smooth.terms(sqrt_s, near)?;
            let sigma = terms.iter().map(|term| term.value).sum::<f64>().exp();
            numerical.push(DVector::from_iterator(terms.len(), terms.iter().map(|term| sigma * term.error)));
        }
        let numerical = DMatrix::from_columns(&numerical);
        let covariance = &measurements.covariance + numerical.transpose() * numerical;
        let root = covariance
            .cholesky()
            .ok_or_else(|| Failure::other("the covariance is not positive definite"))?
            .unpack();
        Ok(Self {
            smooth,
            energies: &measurements.energies,
            measured: measurements.cross_sections.clone(),
            root,
            free: (0..2).filter(|&index| is_free[index]).collect(),
        })
    }

    /// The cross section in pb at each measurement.
    pub fn predicted(&self, parameters: [f64; 2]) -> Result<DVector<f64>, Failure> {
        let at = |&sqrt_s: &f64| {
            Ok(self.smooth.terms(sqrt_s, parameters)?.iter().map(|term| term.value).sum::<f64>().exp())
        };
        self.energies.iter().map(at).collect::<Result<Vec<f64>, Failure>>().map(DVector::from)
    }

    /// L⁻¹ r, whose square is χ².
    fn residuals(&self, parameters: [f64; 2]) -> Result<DVector<f64>, Failure> {
        Ok(self.root.solve_lower_triangular_unchecked(&(&self.measured - self.predicted(parameters)?)))
    }

    /// The derivatives of the residuals, with a column for each free parameter.
    fn slopes(&self, parameters: [f64; 2]) -> Result<DMatrix<f64>, Failure> {
        let mut slopes = DMatrix::zeros(self.energies.len(), self.free.len());
        for (column, &index) in self.free.iter().enumerate() {
            let moved = |step: f64| {
                let mut moved = parameters;
                moved[index] += step;
                self.residuals(moved)
            };
            slopes.set_column(
                column,
                &((moved(DERIVATIVE_STEP)? - moved(-DERIVATIVE_STEP)?) / (2.0 * DERIVATIVE_STEP)),
            );
        }
        Ok(slopes)
    }

    /// By the method of Gauss and Newton from `start`. With the slopes J, the covariance of the result is (JᵀJ)⁻¹.
    pub fn minimum(&self, start: [f64; 2]) -> Result<Minimum, Failure> {
        let centre = [self.smooth.mass(), self.smooth.width()];
        let furthest = FURTHEST * self.smooth.reach();
        let mut minimum = Minimum {
            parameters: start,
            errors: [0.0; 2],
            correlation: 0.0,
            chi_squared: 0.0,
            has_converged: false,
        };
        for _ in 0..MOST_STEPS {
            let residuals = self.residuals(minimum.parameters)?;
            let slopes = self.slopes(minimum.parameters)?;
            let covariance = (slopes.transpose() * &slopes)
                .try_inverse()
                .filter(|inverse| inverse.iter().all(|x| x.is_finite()));
            let covariance = covariance
                .ok_or_else(|| Failure::other("the cross sections do not depend on what is fitted"))?;
            minimum.chi_squared = residuals.norm_squared();
            for (place, &index) in self.free.iter().enumerate() {
                minimum.errors[index] = covariance[(place, place)].sqrt();
            }
            if self.free.len() == 2 {
                minimum.correlation = covariance[(0, 1)] / (minimum.errors[0] * minimum.errors[1]);
            }

            // A step that makes χ² worse has overshot.
            let mut step = -(covariance * slopes.transpose() * residuals);
            step *= (self.smooth.reach() / step.norm()).min(1.0);
            let after = |step: &DVector<f64>| {
                let mut parameters = minimum.parameters;
                self.free.iter().zip(step.iter()).for_each(|(&index, step)| parameters[index] += step);
                parameters
            };
            while step.norm() >= TOLERANCE
                && self.residuals(after(&step))?.norm_squared() > minimum.chi_squared
            {
                step /= 2.0;
            }
            let next = after(&step);
            minimum.has_converged = step.norm() < TOLERANCE;
            if minimum.has_converged || (0..2).any(|index| (next[index] - centre[index]).abs() > furthest) {
                break;
            }
            minimum.parameters = next;
        }
        Ok(minimum)
    }
}

/// The probability of a larger `chi_squared` with so many `degrees` of freedom: 1 − P(a, x) for a = degrees/2 and x = χ²/2,
/// by the series P(a, x) = e⁻ˣ Σₙ xᵃ⁺ⁿ/Γ(a + n + 1) of the incomplete gamma function.
pub fn probability(chi_squared: f64, degrees: usize) -> f64 {
    /// So many standard deviations above the mean, the probability is below rounding.
    const FAR: f64 = 50.0;
    let half = degrees as f64 / 2.0;
    let x = chi_squared / 2.0;
    if x > half + FAR * (half + 1.0).sqrt() {
        return 0.0;
    }
    // Γ(a + 1) = a (a − 1) …, down to Γ(1) = 1 or Γ(½) = √π.
    let of_half = if degrees % 2 == 1 { std::f64::consts::PI.ln() / 2.0 } else { 0.0 };
    let log_gamma =
        of_half + (1..=degrees).rev().step_by(2).map(|twice| (twice as f64 / 2.0).ln()).sum::<f64>();
    let mut log_term = half * x.ln() - x - log_gamma;
    let mut sum = 0.0;
    for n in 1..(x + FAR * (x + 1.0).sqrt()) as usize {
        sum += log_term.exp();
        log_term += (x / (half + n as f64)).ln();
    }
    (1.0 - sum).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_probability_has_its_known_values() {
        // One degree is a Gaussian, and two are an exponential.
        assert!((probability(1.0, 1) - 0.317_310_507_863).abs() < 1e-11);
        assert!((probability(7.0, 2) - (-3.5_f64).exp()).abs() < 1e-13);
        assert!((probability(124.342, 100) - 0.05).abs() < 1e-5);
        assert_eq!([probability(0.0, 3), probability(1e9, 3)], [1.0, 0.0]);
    }
}
