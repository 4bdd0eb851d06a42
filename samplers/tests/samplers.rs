//! Every sampler covers the same phase space, with the density that it states.

use approx::assert_relative_eq;
use diboson_framework::math::FourVector;
use diboson_framework::{Estimate, PhaseSpaceSampler, Random, Trial};
use diboson_integrators::Quadrature;
use diboson_samplers::maps::TwoBody;
use diboson_samplers::{Flat, Multichannel, ResonancePair};

const SQRT_S: f64 = 10.0;
const MASSES: [f64; 4] = [0.5, 0.0, 1.2, 0.1];

fn pair() -> ResonancePair {
    ResonancePair::new(4.0, 1.0).unwrap()
}

fn both() -> Multichannel {
    Multichannel::new(vec![Box::new(pair()), Box::new(Flat::new(4))]).unwrap()
}

fn draw(sampler: &dyn PhaseSpaceSampler, random: &mut Random) -> ([FourVector; 4], f64) {
    let unit: Vec<f64> = (0..sampler.dimensions()).map(|_| random.uniform()).collect();
    let mut momenta = [FourVector::ZERO; 4];
    let weight = sampler.sample(SQRT_S, &MASSES, &unit, &mut momenta);
    (momenta, weight)
}

#[test]
fn samplers_conserve_momentum_and_find_the_volume() {
    let quadrature = Quadrature::new(1e-6);
    let decay = |mass: f64, first: usize| {
        TwoBody::new(mass, [MASSES[first], MASSES[first + 1]]).volume() * mass / std::f64::consts::PI
    };
    let inner = |m1: f64| {
        quadrature
            .integrate(|m2| decay(m2, 2) * TwoBody::new(SQRT_S, [m1, m2]).volume(), &[1.3, SQRT_S - m1])
            .value
    };
    let volume = quadrature.integrate(|m1| decay(m1, 0) * inner(m1), &[0.5, SQRT_S - 1.3]);

    for sampler in [&Flat::new(4) as &dyn PhaseSpaceSampler, &pair(), &both()] {
        let (mut random, mut sum, mut squares) = (Random::from_seed(3), 0.0, 0.0);
        for _ in 0..100_000 {
            let (momenta, weight) = draw(sampler, &mut random);
            let total: FourVector = momenta.iter().sum();
            assert!((total.e - SQRT_S).abs() + total.momentum() < 1e-11);
            assert!(
                momenta.iter().zip(MASSES).all(|(q, mass)| (q.mass_squared() - mass * mass).abs() < 1e-11)
            );
            assert_relative_eq!(weight * sampler.density(&MASSES, &momenta), 1.0, max_relative = 1e-6);
            (sum, squares) = (sum + weight, squares + weight * weight);
        }
        assert!(Estimate::from_sums(100_000, sum, squares).pull(volume).abs() < 4.0, "{sampler:?}");
    }
}

#[test]
fn there_is_no_weight_below_threshold() {
    for sampler in [&Flat::new(4) as &dyn PhaseSpaceSampler, &pair(), &both()] {
        assert_eq!(
            sampler.sample(1.7, &MASSES, &[0.3; 10][..sampler.dimensions()], &mut [FourVector::ZERO; 4]),
            0.0
        );
    }
}

#[test]
fn channels_adapt_to_their_shares_of_the_integrand() {
    let (mut sampler, mut random) = (both(), Random::from_seed(4));
    for _ in 0..12 {
        for _ in 0..5000 {
            let (q, weight) = draw(&sampler, &mut random);
            let integrand = 0.8 * pair().density(&MASSES, &q) + 0.2 * Flat::new(4).density(&MASSES, &q);
            sampler.observe(&MASSES, &q, weight * integrand);
        }
        sampler.adapt();
    }
    assert_relative_eq!(sampler.probabilities()[0], 0.8, epsilon = 0.02);
}

#[test]
fn a_batch_equals_single_calls() {
    let mut random = Random::from_seed(5);
    let mut trials = vec![Trial::new(Default::default()); 29];
    for Trial { draw, .. } in &mut trials {
        (draw.sqrt_s, draw.masses, draw.momenta) = (SQRT_S, MASSES.to_vec(), vec![FourVector::ZERO; 4]);
        draw.unit = (0..9).map(|_| random.uniform()).collect();
    }
    pair().sample_batch(&mut trials);
    for trial in trials {
        let mut momenta = [FourVector::ZERO; 4];
        assert_relative_eq!(
            trial.weight,
            pair().sample(SQRT_S, &MASSES, &trial.draw.unit, &mut momenta),
            max_relative = 1e-11
        );
        assert!(momenta.iter().zip(&trial.draw.momenta).all(|(&a, &b)| (a - b).momentum() < 1e-11));
    }
}
