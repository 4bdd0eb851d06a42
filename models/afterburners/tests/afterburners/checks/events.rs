//! Events and parts for the checks to work on.

use std::f64::consts::TAU;

// Parts are found by name, so nothing else would link the crate.
use diboson_afterburners as _;
use diboson_framework::math::{Boost, FourVector, two_body_momentum};
use diboson_framework::{Afterburner, Event, Particle, Pole, Process, Random, Setup, Status, pdg};

/// The W mass of the reference samples, in GeV.
pub const W_MASS: f64 = 80.419;
pub const W_WIDTH: f64 = 2.1;

/// The PDG code and the mass of a fermion.
pub type Fermion = (i32, f64);

/// The prepared part that this table of a card describes.
pub fn part(card: &str) -> Box<dyn Afterburner> {
    let mut part: Box<dyn Afterburner> = toml::from_str(card).expect("a valid card");
    let mut process = Process::default();
    process.poles = vec![Pole::new(pdg::W_PLUS, W_MASS, W_WIDTH)];
    part.prepare(&mut Setup::new(240.0, process)).expect("valid options");
    part
}

/// A source of copies of `start` that `part` has worked on, of which `measure` gives the numbers.
pub fn sampler<T>(card: &str, start: Event, seed: u64, measure: impl Fn(&Event) -> T) -> impl FnMut() -> T {
    let (mut part, mut random, mut event) = (part(card), Random::from_seed(seed), Event::default());
    move || {
        event.particles.clone_from(&start.particles);
        part.apply(&mut event, &mut random).expect("no failure");
        measure(&event)
    }
}

/// The momenta of an isotropic two-body decay.
pub fn two_body(parent: FourVector, mass: f64, masses: [f64; 2], random: &mut Random) -> [FourVector; 2] {
    let size = two_body_momentum(mass, masses[0], masses[1]);
    let first =
        FourVector::polar(size.hypot(masses[0]), size, 2.0 * random.uniform() - 1.0, TAU * random.uniform());
    [first, first.opposite(size.hypot(masses[1]))].map(|p| Boost::from_rest_with_mass(parent, mass).apply(p))
}

/// Appends a resonance.
pub fn add_resonance(
    event: &mut Event,
    id: i32,
    momentum: FourVector,
    mass: f64,
    mothers: std::ops::Range<usize>,
) {
    let mut resonance = Particle::new(id, momentum, mass, mothers);
    resonance.status = Status::Resonance;
    event.particles.push(resonance);
}

/// Appends the isotropic decay of the particle at `parent`.
pub fn add_decay(event: &mut Event, parent: usize, fermions: [Fermion; 2], random: &mut Random) {
    let Particle { momentum, mass, .. } = event.particles[parent];
    let momenta = two_body(momentum, mass, fermions.map(|(_, mass)| mass), random);
    for ((id, mass), momentum) in fermions.into_iter().zip(momenta) {
        let mut fermion = Particle::new(id, momentum, mass, parent..parent + 1);
        if pdg::is_quark(id) {
            fermion.colour[usize::from(id < 0)] = 501 + parent as u32;
        }
        fermion.helicity = (id.abs() == pdg::TAU).then_some(-f64::from(id.signum()));
        event.particles.push(fermion);
    }
}

/// A resonance at rest and its two daughters. The parts do not look at its code.
pub fn decay_at_rest(mass: f64, fermions: [Fermion; 2]) -> Event {
    let mut event = Event::default();
    add_resonance(&mut event, pdg::W_PLUS, FourVector::ZERO.with_energy(mass), mass, 0..0);
    add_decay(&mut event, 0, fermions, &mut Random::from_seed(0));
    event
}

/// One particle at rest.
pub fn particle_alone(id: i32, mass: f64) -> Event {
    let mut event = Event::default();
    event.particles.push(Particle::new(id, FourVector::ZERO.with_energy(mass), mass, 0..0));
    event
}

/// The momenta of the final photons.
pub fn photons(event: &Event) -> impl Iterator<Item = FourVector> {
    event.final_particles().filter(|particle| particle.id == pdg::PHOTON).map(|photon| photon.momentum)
}

/// Three times the charge, and three times the baryon number, from the digits of a PDG code.
pub fn charges(id: i32) -> [i32; 2] {
    let quark = |flavour: i32| if flavour % 2 == 0 { 2 } else { -1 };
    let [first, second, third] = [1000, 100, 10].map(|place| id.abs() / place % 10);
    let charges = match id.abs() {
        1..=5 => [quark(id), 1],
        11 | 13 | 15 => [-3, 0],
        0..100 => [0, 0],
        100..1000 if second % 2 == 0 => [quark(second) - quark(third), 0],
        100..1000 => [quark(third) - quark(second), 0],
        _ => [quark(first) + quark(second) + quark(third), 3],
    };
    charges.map(|charge| charge * id.signum())
}
