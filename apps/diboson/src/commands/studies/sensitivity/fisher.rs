//! What a Fisher matrix says, also if it has no inverse.

use nalgebra::{DMatrix, DVector};

/// A direction is flat if its information is below this share of the largest. Rounding leaves about 10⁻¹⁶.
const FLAT: f64 = 1e-12;
/// A smaller component of a unit vector counts as none.
pub const NEGLIGIBLE: f64 = 1e-3;

/// A Fisher matrix, taken apart.
pub struct Fisher {
    /// The unit vectors that are measured independently of each other, with their errors, the best first.
    pub measured: Vec<(DVector<f64>, f64)>,
    /// Vectors that span the rest. Each has a 1 for one parameter that the others lack.
    pub flat: Vec<DVector<f64>>,
    /// The least information that counts.
    pub threshold: f64,
}

impl Fisher {
    pub fn new(information: &DMatrix<f64>) -> Self {
        let eigen = information.clone().symmetric_eigen();
        let threshold = FLAT * eigen.eigenvalues.amax();
        let (mut measured, mut flat) = (Vec::new(), Vec::new());
        for (vector, &value) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
            let vector = vector * vector[vector.iamax()].signum();
            if value > threshold {
                measured.push((vector, value.sqrt().recip()));
            } else {
                flat.push(vector);
            }
        }
        measured.sort_by(|a, b| a.1.total_cmp(&b.1));
        Self { measured, flat: eliminated(flat), threshold }
    }

    /// The covariance of two parameters with all others free, unless a flat direction moves one of them.
    pub fn covariance(&self, first: usize, second: usize) -> Option<f64> {
        let is_fixed = |place: usize| self.flat.iter().all(|vector| vector[place].abs() < NEGLIGIBLE);
        let term = |(vector, error): &(DVector<f64>, f64)| vector[first] * vector[second] * error * error;
        (is_fixed(first) && is_fixed(second)).then(|| self.measured.iter().map(term).sum())
    }
}

/// The same space after a Gauss–Jordan elimination, so that each vector has few components.
fn eliminated(mut vectors: Vec<DVector<f64>>) -> Vec<DVector<f64>> {
    for turn in 0..vectors.len() {
        let pivot = vectors[turn].iamax();
        let unit = &vectors[turn] / vectors[turn][pivot];
        vectors.iter_mut().for_each(|other| *other -= &unit * other[pivot]);
        vectors[turn] = unit;
    }
    vectors
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The data measure x + 2y to ½, and z to ⅓. Nothing depends on the fourth parameter.
    #[test]
    fn flat_directions_are_named_and_leave_the_other_parameters_their_errors() {
        let (sum, z) =
            (DVector::from_vec(vec![2.0, 4.0, 0.0, 0.0]), DVector::from_vec(vec![0.0, 0.0, 3.0, 0.0]));
        let fisher = Fisher::new(&(&sum * sum.transpose() + &z * z.transpose()));
        assert_eq!([0, 1, 3].map(|place| fisher.covariance(place, place)), [None; 3]);
        assert!((fisher.covariance(2, 2).unwrap() - 1.0 / 9.0).abs() < 1e-14);
        assert_eq!(fisher.flat.len(), 2);
        for expected in [[1.0, -0.5, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0]] {
            assert!(
                fisher.flat.iter().any(|vector| (vector - DVector::from_row_slice(&expected)).norm() < 1e-14)
            );
        }
    }
}
