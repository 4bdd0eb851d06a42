//! Small real linear systems with complex right-hand sides.

use num_complex::Complex64;

/// An LU decomposition with partial pivoting.
///
/// Unlike an explicit inverse it is backward stable: for a nearly singular Gram matrix the error of a solution
/// lies along the combination of momenta that nearly vanishes, and so mostly drops out of the tensor.
pub(crate) struct Decomposition<const N: usize> {
    factors: [[f64; N]; N],
    rows: [usize; N],
}

impl<const N: usize> Decomposition<N> {
    pub fn new(mut factors: [[f64; N]; N]) -> Self {
        let mut rows = std::array::from_fn(|row| row);
        for column in 0..N {
            let size = |row: usize| factors[row][column].abs();
            let pivot = (column..N).fold(column, |best, row| if size(row) > size(best) { row } else { best });
            factors.swap(column, pivot);
            rows.swap(column, pivot);
            let pivot_row = factors[column];
            for row in &mut factors[column + 1..] {
                row[column] /= pivot_row[column];
                for k in column + 1..N {
                    row[k] -= row[column] * pivot_row[k];
                }
            }
        }
        Self { factors, rows }
    }

    #[inline]
    pub fn solve(&self, right_side: [Complex64; N]) -> [Complex64; N] {
        let mut x = right_side;
        for i in 0..N {
            x[i] = (0..i).fold(right_side[self.rows[i]], |rest, k| rest - self.factors[i][k] * x[k]);
        }
        for i in (0..N).rev() {
            x[i] = (i + 1..N).fold(x[i], |rest, k| rest - self.factors[i][k] * x[k]) / self.factors[i][i];
        }
        x
    }
}
