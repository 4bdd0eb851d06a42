//! Numerical integration over Feynman parameters, which shares nothing with the closed forms.
//!
//! With x₀ = 1 and xᵢ = exp(sinh wᵢ) the trapezoidal rule in w converges exponentially. The iε is made finite by
//! turning each xᵢ into the complex plane, in the direction that lowers Im F.

use std::array::from_fn;

use diboson_loops::Mass;
use num_complex::Complex64;

use crate::Loop;

/// The range of w: the parameters reach e^±27.
const RANGE: f64 = 4.0;
/// The step of the central differences in the Jacobian.
const DIFFERENCE: f64 = 1e-5;

/// The path of integration.
#[derive(Clone, Copy)]
pub struct Contour {
    /// The number of points in each dimension.
    pub points: usize,
    /// The scale of the angles by which the parameters are turned. Zero is best if F has no zeros.
    pub turn: f64,
}

/// The matrix of F = Σ Mᵢⱼ xᵢ xⱼ.
pub fn matrix<const N: usize>(polygon: &Loop<N>) -> [[f64; N]; N] {
    let mass2 = polygon.masses.map(|mass| if let Mass::Squared(mass2) = mass { mass2 } else { 0.0 });
    let invariant = |i: usize, j: usize| match j - i {
        0 => 0.0,
        1 => polygon.legs[i],
        gap if gap == N - 1 => polygon.legs[j],
        _ => polygon.diagonals[i],
    };
    from_fn(|i| from_fn(|j| 0.5 * (mass2[i] + mass2[j] - invariant(i.min(j), i.max(j)))))
}

/// ∫ dᴺx δ(1 − Σx) `integrand`(x, F(x)) .
pub fn integrate<const N: usize, const K: usize>(
    matrix: [[f64; N]; N],
    Contour { points, turn }: Contour,
    integrand: impl Fn([Complex64; N], Complex64) -> [Complex64; K],
) -> [Complex64; K] {
    let step = 2.0 * RANGE / (points - 1) as f64;
    let mut sum = [Complex64::ZERO; K];
    for index in 0..points.pow(N as u32 - 1) {
        let w: [f64; N] = from_fn(|i| {
            if i == 0 { 0.0 } else { (index / points.pow(i as u32 - 1) % points) as f64 * step - RANGE }
        });
        let x = w.map(|w| w.sinh().exp());
        let angle = angles(&matrix, turn, x);
        let z: [Complex64; N] = from_fn(|i| Complex64::from_polar(x[i], angle[i]));
        let total: Complex64 = z.iter().sum();
        let z = z.map(|z| z / total);
        let f = (0..N).flat_map(|i| (0..N).map(move |j| matrix[i][j] * z[i] * z[j])).sum();
        let volume: f64 = w[1..].iter().map(|w| step * w.cosh()).product();
        let weight = volume * jacobian(&matrix, turn, x) * z.iter().product::<Complex64>();
        for (sum, value) in sum.iter_mut().zip(integrand(z, f)) {
            *sum += weight * value;
        }
    }
    sum
}

/// The phases of the parameters, against xᵢ ∂F/∂xᵢ. They stay small enough for the first order to prevail.
fn angles<const N: usize>(matrix: &[[f64; N]; N], turn: f64, x: [f64; N]) -> [f64; N] {
    let terms = |i: usize| (0..N).map(move |j| matrix[i][j] * x[i] * x[j]);
    let size: f64 = (0..N).flat_map(terms).map(f64::abs).sum();
    from_fn(|i| -2.0 * turn * terms(i).sum::<f64>() / size)
}

/// det ∂ ln zᵢ/∂ ln xⱼ. Scaling all x changes no phase, so this equals the determinant at fixed z₀.
fn jacobian<const N: usize>(matrix: &[[f64; N]; N], turn: f64, x: [f64; N]) -> Complex64 {
    let mut rows: [[Complex64; N]; N] = from_fn(|j| {
        let [up, down] = [DIFFERENCE, -DIFFERENCE]
            .map(|shift| angles(matrix, turn, from_fn(|i| if i == j { x[i] * (1.0 + shift) } else { x[i] })));
        from_fn(|i| Complex64::new(f64::from(i == j), (up[i] - down[i]) / (2.0 * DIFFERENCE)))
    });
    for pivot in 0..N {
        for row in pivot + 1..N {
            let factor = rows[row][pivot] / rows[pivot][pivot];
            rows[row] = from_fn(|column| rows[row][column] - factor * rows[pivot][column]);
        }
    }
    (0..N).map(|i| rows[i][i]).product()
}
