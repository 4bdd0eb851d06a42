//! A polynomial in two variables from −1 to 1, through its values at the Padua points.
//!
//! These are the fewest points that fix a polynomial of a given total degree, and the interpolation through them is nearly
//! the best there is (M. Caliari, S. De Marchi and M. Vianello, Appl. Math. Comput. 165 (2005) 261).

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

/// The total degree. At threshold, ln σ is then right to 10⁻⁵ within a tenth of the width.
const DEGREE: i32 = 4;

/// The points at which the values are needed. The origin is none of them, so a value there is a test.
pub fn nodes() -> Vec<[f64; 2]> {
    let indices = (0..=DEGREE).flat_map(|first| (0..=DEGREE + 1).map(move |second| [first, second]));
    // Written as sines, the cosines of a right angle are exactly zero.
    let cosine = |index: i32, steps: i32| (PI * f64::from(steps - 2 * index) / f64::from(2 * steps)).sin();
    let point = |[first, second]: [i32; 2]| [cosine(first, DEGREE), cosine(second, DEGREE + 1)];
    indices.filter(|[first, second]| (first + second) % 2 == 0).map(point).collect()
}

fn monomials([x, y]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..=DEGREE).flat_map(move |first| (0..=DEGREE - first).map(move |second| x.powi(first) * y.powi(second)))
}

/// The coefficients of the [`monomials`].
#[derive(Clone, Debug, Default)]
pub struct Surface(Vec<f64>);

impl Surface {
    /// The polynomial with these `values` at the [`nodes`].
    pub fn through(values: Vec<f64>) -> Self {
        let count = values.len();
        let matrix = DMatrix::from_row_iterator(count, count, nodes().into_iter().flat_map(monomials));
        let coefficients = matrix.lu().solve(&DVector::from(values)).expect("the nodes fix a polynomial");
        Self(coefficients.iter().copied().collect())
    }

    pub fn at(&self, point: [f64; 2]) -> f64 {
        monomials(point).zip(&self.0).map(|(monomial, coefficient)| monomial * coefficient).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_of_its_degree_is_found_again() {
        let exact = |[x, y]: [f64; 2]| (x - 2.0 * y + 0.3).powi(4) + x * y;
        let surface = Surface::through(nodes().into_iter().map(exact).collect());
        assert!(
            [[0.0, 0.0], [0.9, -0.4]].iter().all(|&point| (surface.at(point) - exact(point)).abs() < 1e-12)
        );
    }
}
