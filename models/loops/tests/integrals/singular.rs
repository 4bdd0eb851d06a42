//! Soft and collinear integrals, as the limits of finite ones with small masses.
//!
//! The finite integrals come from other formulae, which `finite.rs` checks by quadrature.

use std::array::from_fn;

use diboson_loops::Mass::{Light, Squared, Zero};
use diboson_loops::{Integrals, Mass};

use crate::{Loop, assert_close, quadrangle, triangle};

/// The limit is approached like λ/m and m²/s. With a smaller λ the finite formulae would lose their digits.
const SMALL: Integrals = Integrals { uv_scale2: 1.0, soft_mass2: 1e-12, light_mass2: 1e-5 };
const TOLERANCE: f64 = 2e-4;
const ONE: Mass = Squared(1.0);

/// The same loop with the regulators as real masses, and the legs of the light lines on their shell.
fn with_small_masses<const N: usize>(polygon: &Loop<N>) -> Loop<N> {
    let masses = polygon.masses.map(|mass| match mass {
        Zero => Squared(SMALL.soft_mass2),
        Light => Squared(SMALL.light_mass2),
        heavy => heavy,
    });
    let legs = from_fn(|i| {
        let is_light = [i, (i + 1) % N].iter().any(|&line| polygon.masses[line] == Light);
        if is_light && polygon.legs[i] == 0.0 { SMALL.light_mass2 } else { polygon.legs[i] }
    });
    Loop { masses, legs, ..*polygon }
}

#[test]
fn triangles() {
    for s in [-3.0, 7.0] {
        for polygon in [
            triangle([Zero, ONE, ONE], [1.0, s, 1.0]),
            triangle([Zero, Light, ONE], [0.0, s, 1.0]),
            triangle([Zero, Light, Light], [0.0, s, 0.0]),
            triangle([Zero, Light, Zero], [0.0, 0.0, s]),
            triangle([Zero, Light, Squared(1.3)], [0.0, 0.0, s]),
            triangle([Zero, Light, Zero], [0.0, 1.0, s]),
        ] {
            let limit = with_small_masses(&polygon).tensor(&SMALL);
            assert_close(polygon.tensor(&SMALL).t0, limit.t0, TOLERANCE, polygon);
        }
    }
}

#[test]
fn boxes() {
    let (legs, crossed) = ([0.0, 0.0, 1.0, 1.0], [0.0, 1.0, 0.0, 1.0]);
    for s in [4.4, 9.0] {
        for polygon in [
            quadrangle([Zero, ONE, Zero, ONE], [1.0, 0.0, 0.0, 1.0], [-1.2, s]),
            quadrangle([Zero, ONE, Squared(2.0), ONE], [1.0, 0.0, 0.0, 1.0], [-1.2, s]),
            quadrangle([Zero, Light, Zero, Light], [0.0, 1.0, 1.0, 0.0], [-1.2, s]),
            quadrangle([Zero, Light, Zero, ONE], legs, [s, -1.2]),
            quadrangle([Zero, Light, Squared(1.3), ONE], legs, [s, -1.2]),
            quadrangle([Zero, Light, Zero, ONE], crossed, [-1.2, 3.2 - s]),
        ] {
            let limit = with_small_masses(&polygon).tensor(&SMALL);
            assert_close(polygon.tensor(&SMALL).t0, limit.t0, TOLERANCE, polygon);
        }
    }
}

#[test]
fn bubbles() {
    let small = [Squared(SMALL.soft_mass2), Squared(SMALL.light_mass2)];
    let (limit, on_shell) = (SMALL.bubble(small, SMALL.light_mass2), SMALL.bubble([Zero, Light], 0.0));
    assert_close(on_shell.t0, limit.t0, TOLERANCE, "B₀");
    assert_close(on_shell.t1[1], limit.t1[1], TOLERANCE, "B₁");

    let soft = Integrals { soft_mass2: 1e-10, ..SMALL };
    let (limit, on_shell) =
        (soft.bubble_slope([Squared(1e-10), ONE], 1.0), soft.bubble_slope([Zero, ONE], 1.0));
    assert_close(on_shell.t0, limit.t0, TOLERANCE, "B₀′");
    assert_close(on_shell.t2[0][0], limit.t2[0][0], TOLERANCE, "B₁₁′");
}

#[test]
#[should_panic(expected = "has no regulator")]
fn a_divergence_without_a_regulator_is_refused() {
    triangle([Zero, Zero, ONE], [0.0, 2.0, -1.0]).tensor(&SMALL);
}
