//! The hard photon: its limits off shell, and its place in the generator.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use diboson_electroweak::{Born, Couplings, Electroweak, HardPhoton, PairFrame, Spins};
use diboson_framework::math::{Boost, FourVector};
use diboson_framework::{Estimate, Point, Random, RunOptions};
use diboson_integrators::Vegas;
use diboson_samplers::maps::TwoBody;
use diboson_validation::{Check, assert_all, card};
use diboson_yfs::SoftFactor;

const MASSES: [f64; 2] = [72.0, 86.0];

/// An off-shell pair at rest, with the energy `sqrt_s`.
fn pair_at_rest(sqrt_s: f64) -> [FourVector; 4] {
    let bosons = TwoBody::new(sqrt_s, MASSES).isotropic([0.71, 0.13]);
    let decay = |side: usize, unit| {
        TwoBody::new(MASSES[side], [0.0; 2]).isotropic(unit).map(|q| Boost::from_rest(bosons[side]).apply(q))
    };
    let ([q1, q2], [q3, q4]) = (decay(0, [0.3, 0.6]), decay(1, [0.8, 0.25]));
    [q1, q2, q3, q4]
}

#[test]
fn a_soft_photon_gives_the_eikonal_factor_times_the_born_term() {
    let (electroweak, frame) = (Electroweak::default(), PairFrame::new(pair_at_rest(250.0)));
    let born = Born::new(electroweak, &Couplings::default(), Spins::Correlated).production(&frame);
    let k = FourVector::polar(1e-6, 1e-6, -0.3, 2.0);
    let radiative = HardPhoton::new(electroweak, Spins::Correlated).production(250.0 + k.e, k, &frame);
    assert_relative_eq!(
        radiative,
        SoftFactor::new(125.0, 0.0, frame.bosons(), k).full * born,
        max_relative = 1e-6
    );
}

/// Next to a beam, β̄₁/S̃ → χ − 1 + (v²/2)(m/Eθ)², and the part adds only the last term to the ISR residuals.
#[test]
fn a_collinear_photon_gives_the_leading_logarithm_and_the_helicity_flip() {
    // Unpolarised beams take this limit itself, and any others the amplitude.
    collinear_limit("1=300 one_loop.type=off");
    collinear_limit("1=300 one_loop.type=off beams.electron_polarisation=1e-12");
}

fn collinear_limit(settings: &str) {
    let model = card(settings).model;
    let (mut assembly, mut setup) = (model.assembly(), model.setup().unwrap());
    assembly.prepare(&mut setup).unwrap();
    let mut part = model.hard_photon.clone();
    part.prepare(&mut setup).unwrap();

    let (loss, dead_cone) = (0.4, model.qed.electron_mass / 150.0);
    for (angle, direction) in [(0.5, 1.0), (1.0, -1.0), (3.0, 1.0), (10.0, -1.0)] {
        let (sin, cos) = f64::sin_cos(angle * dead_cone);
        let mut point = Point::new(300.0, model.qed.electron_mass);
        point.initial_photons.push(FourVector::new(1.0, sin, 0.0, direction * cos) * (loss * 150.0));
        let remaining = point.after_initial_radiation();
        point.outgoing =
            pair_at_rest(remaining.mass()).map(|q| Boost::from_rest(remaining).apply(q)).to_vec();
        assert!(model.reduction.reduce(&mut point));
        assert_relative_eq!(part.factor(&point) - 1.0, loss * loss / (2.0 * angle * angle), epsilon = 1e-4);
    }
}

/// The generator's kernels, reductions and Jacobians against a plain integral over three-body phase space.
#[test]
fn the_first_order_rate_of_central_photons_is_the_integral_of_the_amplitude() {
    const SQRT_S: f64 = 500.0;
    const LEAST_ENERGY: f64 = 25.0;
    const WIDEST_COSINE: f64 = 0.6;
    let card = card(&format!("1={SQRT_S} 7=0.001 1021=0 8=0.01 1031=1 one_loop.type=off"));
    let electroweak = card.model.electroweak().unwrap();
    let (mass, amplitude) = (electroweak.input.m_w, HardPhoton::new(electroweak, Spins::Undecayed));
    let range = (SQRT_S - 4.0 * mass * mass / SQRT_S) / 2.0 - LEAST_ENERGY;
    let integrand = |x: &[f64]| {
        let energy = LEAST_ENERGY + range * x[0];
        let k = FourVector::polar(energy, energy, WIDEST_COSINE * (2.0 * x[1] - 1.0), 0.0);
        let pair = TwoBody::new((SQRT_S * (SQRT_S - 2.0 * energy)).sqrt(), [mass; 2]);
        let [first, second] = pair.isotropic([x[2], x[3]]).map(|boson| boson * 0.5);
        let squared =
            amplitude.production(SQRT_S, k, &PairFrame::new([first, first, second, second])) * 4.0 * PI
                / card.model.qed.inverse_alpha;
        squared * pair.volume() * energy * range * WIDEST_COSINE / TAU.powi(2) * electroweak.input.picobarn
            / (2.0 * SQRT_S * SQRT_S)
    };
    let (mut vegas, mut random) = (Vegas::new(4), Random::from_seed(1));
    let expected = (0..4).map(|_| vegas.integrate(integrand, 50_000, &mut random)).last().unwrap();

    let generator = card.generator().unwrap();
    let hard = 1 + generator.weight_names().iter().position(|name| name == "fixed_order_1_hard").unwrap();
    let (mut sum, mut squares) = (0.0, 0.0);
    let summary = generator.visit(RunOptions::new(3_000_000, 1), |events| {
        for event in events {
            if event.particles[8..]
                .iter()
                .any(|k| k.momentum.e > LEAST_ENERGY && k.momentum.cos_theta().abs() < WIDEST_COSINE)
            {
                (sum, squares) = (sum + event.weights[hard], squares + event.weights[hard].powi(2));
            }
        }
    });
    let check = Check::new(
        "central photons",
        Estimate::from_sums(summary.unwrap().trials, sum, squares),
        expected,
        0.0,
    );
    println!("{check}");
    assert_all([check]);
}
