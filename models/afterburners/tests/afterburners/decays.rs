//! Lifetimes, mixing and spin in decays, against what they must be.

use diboson_framework::Event;
use diboson_framework::math::{Boost, FourVector};

use crate::checks::events::{particle_alone, sampler};
use crate::checks::statistics::means;

/// Asserts that `measure` has the mean `expected` within four standard deviations.
fn assert_mean(card: &str, start: Event, expected: f64, measure: impl Fn(&Event) -> Option<f64>) {
    let mut sample = sampler(card, start, 1, measure);
    let [mean] = means(10_000, || [std::iter::repeat_with(&mut sample).flatten().next().unwrap()]);
    assert!((mean.value - expected).abs() < 4.0 * mean.error, "{mean:?} is not {expected}");
}

#[test]
fn a_particle_flies_its_decay_length_times_p_over_m() {
    for (name, id, mass, decay_length) in [("strings", 310, 0.497611, 26.84), ("currents", 15, 1.777, 0.087)]
    {
        let mut start = particle_alone(id, mass);
        start.particles[0].momentum = FourVector::new(2.6, 0.0, 2.4, 0.0) * mass;
        assert_mean(&format!("type = '{name}'"), start, 2.4 * decay_length, |event| {
            Some(event.particles[1].vertex.y)
        });
    }
}

#[test]
fn a_neutral_b_decays_as_its_antiparticle_with_the_probability_chi() {
    let x: f64 = 0.77;
    assert_mean("type = 'strings'", particle_alone(511, 5.27972), x * x / (2.0 + 2.0 * x * x), |event| {
        let mut daughters = event.daughters(0).map(|index| event.particles[index].id);
        daughters.find(|id| matches!(id.abs(), 11 | 13)).map(|lepton| f64::from(lepton > 0))
    });
}

/// The τ⁺ of Ds⁺ → τ⁺ν has negative helicity, so that the π⁺ of its decay goes forward, with ⟨cos θ⟩ = 1/3.
#[test]
fn a_tau_from_a_spinless_meson_has_the_wrong_helicity() {
    assert_mean("type = 'strings'", particle_alone(431, 1.96835), 1.0 / 3.0, |event| {
        let [_, tau, _, pion, neutrino] = &event.particles[..] else { return None };
        let direction = Boost::to_rest(tau.momentum).apply(pion.momentum);
        let cos_theta = direction.dot3(tau.momentum) / (direction.momentum() * tau.momentum.momentum());
        ([tau.id, pion.id, neutrino.id] == [-15, 211, -16]).then_some(cos_theta)
    });
}

#[test]
fn free_taus_decay_into_muons_with_the_measured_fraction() {
    assert_mean("type = 'currents'", particle_alone(15, 1.777), 0.1737, |event| {
        Some(f64::from(event.particles[1].id == 13))
    });
}
