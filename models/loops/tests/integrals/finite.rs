//! Integrals without soft or collinear singularities, below and above their thresholds.

use diboson_loops::Mass::{Squared, Zero};
use diboson_loops::{Integrals, Mass, Tensor};
use num_complex::Complex64;

use crate::quadrature::{Contour, integrate, matrix};
use crate::{Loop, assert_close, quadrangle, triangle};

const INTEGRALS: Integrals = Integrals { uv_scale2: 2.5, soft_mass2: 0.3, light_mass2: 0.7 };
const ONE: Mass = Squared(1.0);

/// A sample of coefficients of every kind; the last two are those of the metric.
fn sample<const N: usize>(tensor: &Tensor<N>) -> [Complex64; 9] {
    let Tensor { t0, t1, t2, t3, g0, g1, .. } = *tensor;
    let last = N - 1;
    [t0, t1[0], t1[last], t2[1][1], t2[0][last], t3[last][1][1], t3[0][1][last], g0, g1[last]]
}

/// The same sample by quadrature, for the integrands of the scalar and of the metric's coefficient.
fn integrated<const N: usize>(
    polygon: &Loop<N>,
    contour: Contour,
    integrands: impl Fn(Complex64) -> [Complex64; 2],
) -> [Complex64; 9] {
    integrate(matrix(polygon), contour, |x, f| {
        let ([scalar, metric], [a, b, c]) = (integrands(f), [-x[0], -x[1], -x[N - 1]]);
        let powers = [Complex64::ONE, a, c, b * b, a * c, c * b * b, a * b * c].map(|power| power * scalar);
        std::array::from_fn(|k| if k < 7 { powers[k] } else { [metric, c * metric][k - 7] })
    })
}

/// ln(F/μ²), with the cut turned away from the lower half-plane.
fn ln_below(f: Complex64) -> Complex64 {
    (Complex64::I * f / INTEGRALS.uv_scale2).ln() - Complex64::I.ln()
}

fn assert_all_close<const N: usize>(
    tensor: &Tensor<N>,
    expected: [Complex64; 9],
    tolerance: f64,
    polygon: &Loop<N>,
) {
    for (k, (value, expected)) in sample(tensor).into_iter().zip(expected).enumerate() {
        assert_close(value, expected, tolerance, (k, polygon));
    }
}

#[test]
fn bubbles() {
    let masses = [[ONE, ONE], [Squared(0.3), Squared(2.0)], [Squared(50.0), ONE], [ONE, Zero], [Zero, ONE]];
    let cases = masses.into_iter().flat_map(|pair| [-30.0, -1e-7, 0.0, 0.2, 3.0, 100.0].map(|p2| (pair, p2)));
    for (masses, p2) in cases.chain([([Zero; 2], -3.0), ([Zero; 2], 3.0), ([Zero, ONE], 1.0)]) {
        let polygon = Loop { masses, legs: [p2; 2], diagonals: [f64::NAN; 2] };
        let expected = integrated(&polygon, Contour { points: 4000, turn: 1.0 }, |f| {
            [-ln_below(f), 0.5 * f * (1.0 - ln_below(f))]
        });
        assert_all_close(&INTEGRALS.bubble(masses, p2), expected, 1e-8, &polygon);
    }
}

#[test]
fn slopes_are_the_derivatives_of_bubbles() {
    let step = 1e-4;
    // The last pair is at its pseudo-threshold for p² = 1, where the two roots of F coincide.
    for masses in [[Zero, Zero], [ONE, Squared(1.3)], [Zero, Squared(4.7)], [Squared(4.0), ONE]] {
        for p2 in [-2.0, 1.0, 20.0] {
            let (up, down) = (INTEGRALS.bubble(masses, p2 + step), INTEGRALS.bubble(masses, p2 - step));
            let slope = INTEGRALS.bubble_slope(masses, p2);
            let pairs = [
                (slope.t0, up.t0 - down.t0),
                (slope.t1[1], up.t1[1] - down.t1[1]),
                (slope.t2[0][0], up.t2[0][0] - down.t2[0][0]),
                (slope.g0, up.g0 - down.g0),
            ];
            for (slope, difference) in pairs {
                assert_close(slope, difference / (2.0 * step), 1e-7, (masses, p2));
            }
        }
    }
}

#[test]
fn triangles() {
    let (z, h) = (Squared(1.3), Squared(2.1));
    for polygon in [
        triangle([ONE, z, h], [-1.0, -9.0, -0.5]),
        triangle([z, ONE, h], [1.0, 1.0, 5.0]),
        triangle([z, ONE, h], [1.0, 1.0, 12.0]),
        triangle([ONE, Squared(55.0), ONE], [1.0, 1.0, 9.0]),
        triangle([ONE, z, h], [9.0, 8.0, 50.0]),
        triangle([Zero; 3], [1.0, 1.0, 7.0]),
        triangle([Zero, z, Zero], [0.0, 0.0, 7.0]),
        triangle([z, Zero, z], [0.0, 0.0, 7.0]),
        triangle([z, Zero, Zero], [-2.0, 1.0, 0.0]),
        triangle([ONE, ONE, Zero], [1.0, 0.0, -2.0]),
    ] {
        let expected =
            integrated(&polygon, Contour { points: 400, turn: 1.0 }, |f| [-f.inv(), -0.5 * ln_below(f)]);
        assert_all_close(&polygon.tensor(&INTEGRALS), expected, 1e-6, &polygon);
    }
}

#[test]
fn boxes() {
    let (z, legs) = (Squared(1.3), [0.0, 1.0, 1.0, 0.0]);
    let massive = [ONE, z, Squared(2.1), Squared(0.6)];
    for (polygon, turn) in [
        (quadrangle(massive, legs, [-1.2, -3.0]), 0.0),
        (quadrangle(massive, legs, [-4.0, 12.0]), 1.0),
        (quadrangle([Zero, ONE, z, ONE], legs, [-2.0, 9.0]), 1.0),
        (quadrangle([Zero, z, ONE, z], legs, [-1.5, 4.6]), 0.0),
        (quadrangle([Zero, z, ONE, z], legs, [-3.0, 12.0]), 1.0),
        (quadrangle([z, Zero, Zero, Zero], legs, [-2.0, 7.0]), 1.0),
        (quadrangle([ONE, z, Zero, Zero], [1.0, 0.0, 1.0, 0.0], [-2.0, -3.0]), 1.0),
    ] {
        let expected =
            integrated(&polygon, Contour { points: 100, turn }, |f| [f.inv().powi(2), -0.5 * f.inv()]);
        assert_all_close(&polygon.tensor(&INTEGRALS), expected, 1e-4, &polygon);
    }
}

/// Integrals go like √(s − s₀), which changes by less than 10⁻⁶ over the neighbouring floating-point numbers.
#[test]
fn thresholds_are_continuous_to_the_last_digit() {
    for step in 0..200 {
        let (z, h) = (1.05 + 0.0125 * f64::from(step % 40), [0.9, 1.25, 1.5, 3.0, 7.5][step as usize / 40]);
        let (zz, zh) = (4.0 * z * z, (z + h) * (z + h));
        let (z, h) = (Squared(z * z), Squared(h * h));
        let values = |shift: f64| {
            let (zz, zh) = (zz * (1.0 + shift * f64::EPSILON), zh * (1.0 + shift * f64::EPSILON));
            [
                INTEGRALS.triangle([z, z, ONE], [zz, 1.0, 1.0]).t0,
                INTEGRALS.triangle([z, h, ONE], [zh.max(4.1), 1.0, 1.0]).t0,
                INTEGRALS.triangle([z, z, Zero], [zz, 1.0, 1.0]).t0,
                INTEGRALS.quadrangle([ONE, z, Zero, z], [1.0, 0.0, 0.0, 1.0], [1.0 - 0.5 * zz, zz]).t0,
            ]
        };
        for shift in -8..=8 {
            for (value, expected) in values(f64::from(shift)).into_iter().zip(values(0.0)) {
                assert_close(value, expected, 1e-6, (z, h, shift));
            }
        }
    }
}
