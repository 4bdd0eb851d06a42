//! Cubic interpolation on a regular grid over the unit square.

use std::array::from_fn;
use std::fmt;

/// `K` functions on a grid that includes the edges of the square.
///
/// Single precision is ample for a correction, and halves both the memory traffic and the arithmetic.
#[derive(Clone)]
pub(super) struct Grid<const K: usize> {
    shape: [usize; 2],
    /// Row by row.
    values: Vec<[f32; K]>,
}

impl<const K: usize> Grid<K> {
    /// A grid of `shape[0]` rows and `shape[1]` columns, at least four of each.
    pub fn new(shape: [usize; 2], values: impl Iterator<Item = [f64; K]>) -> Self {
        Self { shape, values: values.map(|value| value.map(|x| x as f32)).collect() }
    }

    /// The functions that lie the `share` of the way from these to the `other`'s, on the points of this grid.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let [rows, columns] = self.shape;
        let mix = |(index, own): (usize, &[f32; K])| {
            let theirs = other.interpolate([
                (index / columns) as f64 / (rows - 1) as f64,
                (index % columns) as f64 / (columns - 1) as f64,
            ]);
            from_fn(|k| own[k] + share as f32 * (theirs[k] - own[k]))
        };
        Self { shape: self.shape, values: self.values.iter().enumerate().map(mix).collect() }
    }

    /// The polynomial through the nearest four by four points.
    #[inline(always)]
    pub fn interpolate(&self, [x, y]: [f64; 2]) -> [f32; K] {
        let (first_row, row_weights) = stencil(x, self.shape[0]);
        let (first_column, column_weights) = stencil(y, self.shape[1]);
        // A row of the stencil is contiguous, so the rows are added first.
        let row =
            |row: usize| self.values[(first_row + row) * self.shape[1] + first_column..][..4].as_flattened();
        let (rows, [w0, w1, w2, w3], mut columns) =
            ([row(0), row(1), row(2), row(3)], row_weights, [[0.0; K]; 4]);
        for (n, sum) in columns.as_flattened_mut().iter_mut().enumerate() {
            *sum = ((w0 * rows[0][n] + w1 * rows[1][n]) + (w2 * rows[2][n] + w3 * rows[3][n]))
                * column_weights[n / K];
        }
        let [a, b, c, d] = columns;
        from_fn(|k| (a[k] + c[k]) + (b[k] + d[k]))
    }
}

/// The first of the four points around `x`, out of `count`, and their Lagrange weights.
#[inline(always)]
fn stencil(x: f64, count: usize) -> (usize, [f32; 4]) {
    let position = x * (count - 1) as f64;
    let first = (position as i32 - 1).clamp(0, count as i32 - 4);
    let offset = position - f64::from(first);
    let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|node| (offset - node) as f32);
    let (low, high) = (a * b, c * d);
    (first as usize, [b * high * (-1.0 / 6.0), a * high * 0.5, low * d * -0.5, low * c * (1.0 / 6.0)])
}

impl<const K: usize> fmt::Debug for Grid<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Grid").field("shape", &self.shape).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reproduces_a_cubic_up_to_the_edges() {
        let cubic = |x: f64, y: f64| x.powi(3) * (1.0 - y).powi(3) + x * y - 0.5;
        let values = (0..5 * 7).map(|i| [cubic(f64::from(i / 7) / 4.0, f64::from(i % 7) / 6.0)]);
        let grid = Grid::new([5, 7], values);
        for (x, y) in [(0.0, 0.0), (1.0, 1.0), (0.03, 0.97), (0.51, 0.4), (0.99, 0.1)] {
            assert!((f64::from(grid.interpolate([x, y])[0]) - cubic(x, y)).abs() < 2e-7);
        }
    }
}
