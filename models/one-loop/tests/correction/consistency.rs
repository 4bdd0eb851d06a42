//! Properties that need no reference value.

use diboson_one_loop::Helicity::{Longitudinal, Minus, Plus};
use diboson_one_loop::{Correction, OneLoop, Parameters, Regulators};

use crate::{DECAYS, DEFAULTS, assert_small, beta};

fn parts(correction: Correction) -> [f64; 4] {
    let Correction { born: [a, b], non_leading: [c, d] } = correction;
    [a, b, c, d]
}

fn assert_adds_up(name: &str, terms: Vec<Correction>, weight: f64, total: Correction) {
    let sum = |k: usize| weight * terms.iter().map(|&term| parts(term)[k]).sum::<f64>();
    assert_small(name, (0..4).map(|k| sum(k) / parts(total)[k] - 1.0), 1e-12);
}

/// Each regulator changes single diagrams by tens of per cent of the tree amplitude over this range.
#[test]
fn no_regulator_changes_the_result() {
    let physical = Regulators { uv_scale: 91.0, photon_mass: 1e-10, electron_mass: 0.511e-3 };
    let variations = [
        ("UV scale", Regulators { uv_scale: 1e9, ..physical }),
        ("photon mass", Regulators { photon_mass: 1.0, ..physical }),
        ("electron mass", Regulators { electron_mass: 10.0, ..physical }),
    ];
    let deltas = |regulators| {
        let mut deltas = Vec::new();
        for parameters in [DEFAULTS, Parameters { m_w: 79.0, m_h: 400.0, m_t: 120.0, ..DEFAULTS }] {
            let one_loop = OneLoop::with_regulators(parameters, regulators).unwrap();
            for beta in [161.0, 200.0, 365.0, 1000.0, 3000.0].map(|sqrt_s| beta(&parameters, sqrt_s)) {
                for cos_theta in [-0.999, -0.4, 0.3, 0.999] {
                    deltas.push(one_loop.summed(beta, cos_theta).delta_nl());
                    deltas.push(one_loop.coherent(beta, cos_theta, DECAYS).delta_nl());
                }
            }
        }
        deltas
    };
    let central = deltas(physical);
    for (name, regulators) in variations {
        let varied = deltas(regulators);
        assert_ne!(varied, central, "the {name} leaves not even a rounding error, so it does not enter");
        assert_small(name, varied.iter().zip(&central).map(|(a, b)| a - b), 1e-7);
    }
}

#[test]
fn the_helicities_add_up_to_the_sum() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let all = [Minus, Longitudinal, Plus];
    let states = all.map(|minus| all.map(|plus| one_loop.polarised(0.7, -0.2, [minus, plus])));
    assert_adds_up("sum of helicities", states.concat(), 1.0, one_loop.summed(0.7, -0.2));
}

/// The square is quadratic in each direction, so the corners of an octahedron average it exactly.
#[test]
fn the_decays_average_to_the_sum() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let corners = [axes, axes.map(|axis| axis.map(|x: f64| -x))].concat();
    let pairs = corners.iter().flat_map(|&first| corners.iter().map(move |&second| [first, second]));
    let terms = pairs.map(|decays| one_loop.coherent(0.7, -0.2, decays)).collect();
    assert_adds_up("average over decays", terms, 1.0 / 36.0, one_loop.summed(0.7, -0.2));
}

/// The value at x = 0 of the cubic through x = 1, 2, 3, 4.
fn extrapolated(function: impl Fn(f64) -> f64) -> f64 {
    4.0 * function(1.0) - 6.0 * function(2.0) + 4.0 * function(3.0) - function(4.0)
}

#[test]
fn the_ends_are_the_limits_of_the_interior() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let delta = |beta, cos_theta| one_loop.summed(beta, cos_theta).delta_nl();
    let at_threshold = [-1.0, -0.3, 0.8, 1.0].map(|c| delta(0.0, c) - extrapolated(|x| delta(0.016 * x, c)));
    assert_small("threshold", at_threshold, 2e-6);
    let along_the_beams = [-1.0, 1.0].map(|end| {
        [(0.1, 0.1), (0.6, 0.006)]
            .map(|(beta, step)| delta(beta, end) - extrapolated(|x| delta(beta, end * (1.0 - step * x))))
    });
    assert_small("beams", along_the_beams.concat(), 2e-6);
    // At threshold only the S wave is left, whose correction has no direction.
    assert_small("isotropy", [-1.0, 0.5, 1.0].map(|cos_theta| delta(0.0, cos_theta) - delta(0.0, 0.0)), 1e-7);
}

#[test]
fn the_kinks_are_finite_and_continuous() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let Parameters { m_z, m_h, m_t, .. } = DEFAULTS;
    let steps = [2.0 * m_z, m_z + m_h, 2.0 * m_h, 2.0 * m_t].map(|kink| {
        let delta = |shift: f64| one_loop.coherent(beta(&DEFAULTS, kink + shift), 0.3, DECAYS).delta_nl();
        [-1e-10, 1e-10].map(|shift| delta(shift) - delta(0.0))
    });
    assert_small("kinks", steps.concat(), 1e-6);
}

#[test]
fn the_correction_is_frozen_above_ten_tev() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    for cos_theta in [-1.0, 0.0, 1.0] {
        let frozen = one_loop.summed(beta(&DEFAULTS, 10_300.0), cos_theta);
        assert!((-1.1..0.0).contains(&frozen.delta_nl()));
        assert_eq!(one_loop.summed(1.0, cos_theta), frozen);
    }
}
