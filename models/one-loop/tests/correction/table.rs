//! The table against direct evaluation.

use std::f64::consts::TAU;

use diboson_one_loop::{OneLoop, Parameters, Table};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{DECAYS, DEFAULTS, assert_small, beta};

/// The accuracy in δ_NL that the table is held to, away from the kinks and within 1 GeV of one.
const TOLERANCE: f64 = 2e-5;
const KINK_TOLERANCE: f64 = 2e-4;

/// Flat in cos θ for half of the points, and flat in the logarithm of the distance to an end for the rest.
fn cos_theta(random: &mut Pcg64) -> f64 {
    let distance = 10f64.powf(random.random_range(-9.0..0.0));
    match random.random_range(0..4) {
        0 => 1.0 - distance,
        1 => distance - 1.0,
        _ => random.random_range(-1.0..1.0),
    }
}

fn direction(random: &mut Pcg64) -> [f64; 3] {
    let (z, phi): (f64, f64) = (random.random_range(-1.0..1.0), random.random_range(0.0..TAU));
    let rho = (1.0 - z * z).sqrt();
    [rho * phi.cos(), rho * phi.sin(), z]
}

/// Compares at a random angle and random decays for each of `betas`.
fn compare(name: &str, one_loop: &OneLoop, table: &Table, betas: impl Iterator<Item = f64>, tolerance: f64) {
    let random = &mut Pcg64::seed_from_u64(7);
    let (mut summed, mut coherent, mut over) = (Vec::new(), Vec::new(), 0);
    for beta in betas {
        let (cos_theta, decays) = (cos_theta(random), [direction(random), direction(random)]);
        let (direct, tabulated) = (one_loop.summed(beta, cos_theta), table.summed(beta, cos_theta));
        assert!((0..2).all(|h| (tabulated.born[h] - direct.born[h]).abs() <= 1e-13 * direct.born[h]));
        summed.extend(
            [tabulated.delta_nl(), table.delta_nl(table.place(beta, cos_theta))]
                .map(|delta| delta - direct.delta_nl()),
        );

        // The coherent ratio has poles where the tree amplitude vanishes, and so has its error. Where the tree
        // square is below its average, the error is therefore taken relative to that average.
        let exact = one_loop.coherent(beta, cos_theta, decays);
        let error = table.coherent(beta, cos_theta, decays).delta_nl() - exact.delta_nl();
        let suppression = (exact.born[0] + exact.born[1]) / (direct.born[0] + direct.born[1]);
        coherent.push(error * suppression.min(1.0));
        over += usize::from(error.abs() > tolerance);
    }
    println!("{name}, coherent ratio over the tolerance: {over} of {}", coherent.len());
    assert!(over * 200 <= coherent.len());
    assert_small(&format!("{name}, summed"), summed, tolerance);
    assert_small(&format!("{name}, coherent"), coherent, tolerance);
}

fn check_up_to_three_tev(name: &str, parameters: Parameters, points: usize) {
    let one_loop = OneLoop::new(parameters).unwrap();
    let table = Table::new(&one_loop, beta(&parameters, 3000.0));
    let random = &mut Pcg64::seed_from_u64(1);
    let Parameters { m_w, m_z, m_h, m_t, .. } = parameters;

    for (range, lowest, highest) in [("to 500 GeV", 2.0 * m_w, 500.0), ("to 3 TeV", 500.0, 3000.0)] {
        let energies = (0..points).map(|_| lowest * f64::powf(highest / lowest, random.random()));
        let betas = energies.map(|sqrt_s| beta(&parameters, sqrt_s));
        compare(&format!("{name} {range}"), &one_loop, &table, betas, TOLERANCE);
    }
    let kinks = [2.0 * m_w, 2.0 * m_z, m_z + m_h, 2.0 * m_h, 2.0 * m_t].into_iter().cycle().take(points / 4);
    let nearby =
        kinks.map(|kink| kink + random.random_range(-1.0..1.0) * 10f64.powf(random.random_range(-8.0..0.0)));
    let betas = nearby.map(|sqrt_s| beta(&parameters, sqrt_s.max(2.0 * m_w)));
    compare(&format!("{name} at the kinks"), &one_loop, &table, betas, KINK_TOLERANCE);
}

#[test]
fn is_accurate_for_the_default_masses() {
    check_up_to_three_tev("table", DEFAULTS, 3000);
}

#[test]
fn is_accurate_for_other_masses() {
    check_up_to_three_tev("heavy Higgs", Parameters { m_w: 80.2, m_h: 600.0, m_t: 150.0, ..DEFAULTS }, 400);
    // ZH opens just above threshold, and tt̄ just above ZZ.
    check_up_to_three_tev("close kinks", Parameters { m_h: 69.8, m_t: 91.2, ..DEFAULTS }, 400);
}

#[test]
fn covers_all_velocities_whatever_the_hint() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let table = Table::new(&one_loop, 0.0);
    let betas = [0.0, 1e-9, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999, 1.0 - 1e-16, 1.0];
    let errors = betas.map(|beta| {
        [-1.0, -0.9, 0.0, 0.99, 1.0].map(|cos_theta| {
            assert!(table.coherent(beta, cos_theta, DECAYS).delta_nl().is_finite());
            table.summed(beta, cos_theta).delta_nl() - one_loop.summed(beta, cos_theta).delta_nl()
        })
    });
    assert_small("coarse table", errors.concat(), 1e-3);
}

#[test]
fn does_not_depend_on_the_threads() {
    let one_loop = OneLoop::new(DEFAULTS).unwrap();
    let [serial, parallel] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let table = pool.install(|| Table::new(&one_loop, 0.6));
        (0..1000)
            .map(|i| table.coherent(f64::from(i) / 1000.0, f64::from(i).cos(), DECAYS))
            .collect::<Vec<_>>()
    });
    assert_eq!(serial, parallel);
}

#[test]
fn is_accurate_between_two_w_masses() {
    let with = |m_w| OneLoop::new(Parameters { m_w, ..DEFAULTS }).unwrap();
    let [low, high] = [80.4, 80.65].map(|m_w| Table::new(&with(m_w), 0.9));
    let (parameters, one_loop) = (Parameters { m_w: 80.5, ..DEFAULTS }, with(80.5));
    let table = low.towards(&high, 0.4, &one_loop).unwrap();
    let energies = (0..400).map(|step| 161.1 + 0.12 * f64::from(step));
    compare("between", &one_loop, &table, energies.map(|sqrt_s| beta(&parameters, sqrt_s)), 2.0 * TOLERANCE);
}
