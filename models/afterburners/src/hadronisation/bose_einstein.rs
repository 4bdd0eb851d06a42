//! Bose–Einstein correlations by the algorithm BE32 of L. Lönnblad and T. Sjöstrand, Eur. Phys. J. C2 (1998) 165.
//!
//! Each two identical bosons move closer together, so that their density in Q = √(−(p₁ − p₂)²) is raised by the factor
//! 1 + λ exp(−Q²/Q₀²). That lowers the energy. So the pairs also move apart over three times that range, by as much as
//! restores it. No weight and no multiplicity changes.

use diboson_framework::math::{Boost, FourVector};
use diboson_framework::pdg::{ETA, ETA_PRIME, K_LONG, K_PLUS, K_SHORT, K_ZERO, PI_PLUS, PI_ZERO, STRING};
use diboson_framework::{Event, Particle, Status};
use serde::{Deserialize, Serialize};

use crate::kinematics::{Body, on_shell};
use crate::particle_data::Species;
use crate::record::{append, gather};

/// The bosons that are correlated: the pions, the kaons, η and η′.
const BOSONS: [i32; 9] = [PI_PLUS, -PI_PLUS, PI_ZERO, K_PLUS, -K_PLUS, K_SHORT, K_LONG, ETA, ETA_PRIME];
/// A hadron that is wider than this, in GeV, decays so near the string that its products are correlated too.
const NARROWEST: f64 = 0.02;
/// The range of the compensation over Q₀, and that within which it is damped.
const COMPENSATION_RANGE: f64 = 3.0;
const DAMPING_RANGE: f64 = 2.0;
/// A pair with a smaller Q², in GeV², has no direction in which to move.
const SMALLEST_Q_SQUARED: f64 = 1e-8;
/// The table of an integral has so many steps, up to so many ranges. The Gaussian has then fallen to 10⁻¹¹.
const STEPS: usize = 500;
const REACH: f64 = 5.0;
/// Newton's method takes about four steps to restore the energy to rounding, if it can at all.
const MOST_NEWTON_STEPS: usize = 12;
const ENERGY_TOLERANCE: f64 = 1e-14;

/// Which identical bosons are correlated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BoseEinstein {
    /// None.
    #[default]
    Off,
    /// Those from the same resonance. The strings of a reconnected event count as one resonance.
    Within,
    /// Also those from different resonances.
    Both,
}

/// Whether this hadron decays before the bosons are moved. A K⁰ is a K_S or a K_L at once.
pub fn decays_first(id: i32) -> bool {
    id.abs() == K_ZERO || Species::find(id).is_some_and(|species| species.width > NARROWEST)
}

/// The shift for one mass and one range q₀.
#[derive(Clone, Debug)]
struct Attraction {
    step: f64,
    /// J/Q at each step of Q, with J = (√(Q² + 4m²)/Q²) ∫₀^Q q² exp(−q²/q₀²)/√(q² + 4m²) dq.
    table: Vec<f64>,
    /// The integral up to infinity.
    whole: f64,
    threshold_squared: f64,
}

impl Attraction {
    fn new(mass: f64, range: f64) -> Self {
        let step = REACH * range / STEPS as f64;
        let threshold_squared = 4.0 * mass * mass;
        let integrand = |q: f64| q * q * (-(q / range).powi(2)).exp() / (q * q + threshold_squared).sqrt();
        let mut table = vec![1.0 / 3.0];
        let mut integral = 0.0;
        for q in (1..=STEPS).map(|index| step * index as f64) {
            // Simpson's rule.
            integral += step / 6.0 * (integrand(q - step) + 4.0 * integrand(q - step / 2.0) + integrand(q));
            table.push(integral * (q * q + threshold_squared).sqrt() / q.powi(3));
        }
        Self { step, table, whole: integral, threshold_squared }
    }

    /// Q′ = Q (1 + 3λJ/Q)^(−1/3), below which the enhanced density has as many pairs as phase space has below `q`.
    fn new_distance(&self, q: f64, strength: f64) -> f64 {
        let place = q / self.step;
        let ratio = match self.table.get(place as usize..place as usize + 2) {
            Some(&[low, high]) => low + (high - low) * place.fract(),
            _ => self.whole * (q * q + self.threshold_squared).sqrt() / q.powi(3),
        };
        q / (1.0 + 3.0 * strength * ratio).cbrt()
    }
}

/// The factor f for which the three-momenta p₁ + f d and p₂ − f d, with d = p₁ − p₂, have the distance `new` in place of `old`.
fn step_factor(first: FourVector, second: FourVector, old: f64, new: f64) -> f64 {
    let difference = first - second;
    let energy_squared = (first.e + second.e).powi(2) + new * new - old * old;
    let asymmetry = first.dot3(first) - second.dot3(second);
    let denominator = difference.dot3(difference) * energy_squared - asymmetry * asymmetry;
    0.5 * (new * (energy_squared / denominator).sqrt() - 1.0)
}

/// The tables of the algorithm.
#[derive(Clone, Debug)]
pub struct Correlator {
    /// How many groups of bosons stayed as they were, since no compensation restored their energy.
    pub failures: u64,
    scope: BoseEinstein,
    strength: f64,
    range: f64,
    /// For each of the [`BOSONS`], the shift and the compensation.
    attractions: Vec<[Attraction; 2]>,
}

impl Correlator {
    pub fn new(scope: BoseEinstein, strength: f64, range: f64) -> Self {
        let of_boson = |id| {
            [range, COMPENSATION_RANGE * range].map(|range| Attraction::new(Species::of(id).mass, range))
        };
        Self { failures: 0, scope, strength, range, attractions: BOSONS.map(of_boson).into() }
    }

    /// Moves the final bosons that come from strings. Each group of them enters a vertex, and leaves it with the new momenta.
    pub fn correlate(&mut self, event: &mut Event) {
        let to_rest = Boost::to_rest(event.final_particles().map(|particle| particle.momentum).sum());
        for indices in self.groups(&event.particles) {
            let mut bosons: Vec<Body> =
                indices.iter().map(|&index| Body::from(&event.particles[index])).collect();
            bosons.iter_mut().for_each(|boson| boson.momentum = to_rest.apply(boson.momentum));
            if !self.shift(&mut bosons) {
                self.failures += 1;
                continue;
            }
            bosons.iter_mut().for_each(|boson| boson.momentum = to_rest.inverse().apply(boson.momentum));
            let mothers = gather(event, &indices);
            append(event, &bosons, mothers, event.particles[indices[0]].vertex);
        }
    }

    /// The places of the bosons that move together: each has an identical partner in its group.
    fn groups(&self, particles: &[Particle]) -> Vec<Vec<usize>> {
        // For each particle, its nearest ancestor that is a resonance, and whether a string lies between them.
        let mut ancestry: Vec<(Option<usize>, bool)> = Vec::with_capacity(particles.len());
        let mut groups: Vec<(Option<usize>, Vec<usize>)> = Vec::new();
        for (index, particle) in particles.iter().enumerate() {
            let (resonance, from_string) =
                particle.mothers.clone().next().map_or((None, false), |mother| ancestry[mother]);
            let is_own_source = particle.status == Status::Resonance && self.scope == BoseEinstein::Within;
            ancestry.push((
                if is_own_source { Some(index) } else { resonance },
                from_string || particle.id == STRING,
            ));
            if from_string && particle.status == Status::Final && BOSONS.contains(&particle.id) {
                match groups.iter_mut().find(|(source, _)| *source == resonance) {
                    Some((_, group)) => group.push(index),
                    None => groups.push((resonance, vec![index])),
                }
            }
        }
        let paired = |(_, group): (_, Vec<usize>)| {
            let has_partner = |&&own: &&usize| {
                group.iter().any(|&other| other != own && particles[other].id == particles[own].id)
            };
            group.iter().filter(has_partner).copied().collect::<Vec<_>>()
        };
        groups.into_iter().map(paired).filter(|group| !group.is_empty()).collect()
    }

    /// Gives the `bosons` their new momenta, and tells whether there are any that keep the sum.
    fn shift(&self, bosons: &mut [Body]) -> bool {
        let mut shifts = vec![FourVector::ZERO; bosons.len()];
        let mut compensations = shifts.clone();
        for (first, boson) in bosons.iter().enumerate() {
            let Some(kind) = BOSONS.iter().position(|&id| id == boson.id) else { continue };
            for second in (0..first).filter(|&second| bosons[second].id == boson.id) {
                let difference = boson.momentum - bosons[second].momentum;
                let q_squared = -difference.mass_squared();
                if q_squared < SMALLEST_Q_SQUARED {
                    continue;
                }
                let q = q_squared.sqrt();
                let [shift, compensation] = self.attractions[kind].each_ref().map(|attraction| {
                    let new = attraction.new_distance(q, self.strength);
                    difference * step_factor(boson.momentum, bosons[second].momentum, q, new)
                });
                let damped = compensation * -(-q_squared / (DAMPING_RANGE * self.range).powi(2)).exp_m1();
                shifts[first] += shift;
                shifts[second] += -shift;
                compensations[first] += damped;
                compensations[second] += -damped;
            }
        }
        restore_energy(bosons, &shifts, &compensations)
    }
}

/// Finds the α for which the momenta p + shift + α compensation have the old energy, and gives them to the `bosons`.
fn restore_energy(bosons: &mut [Body], shifts: &[FourVector], compensations: &[FourVector]) -> bool {
    let energy: f64 = bosons.iter().map(|boson| boson.momentum.e).sum();
    let shifted: Vec<FourVector> =
        bosons.iter().zip(shifts).map(|(boson, &shift)| boson.momentum + shift).collect();
    let mut alpha = 0.0;
    for _ in 0..MOST_NEWTON_STEPS {
        let mut excess = -energy;
        let mut slope = 0.0;
        for ((boson, &shifted), &compensation) in bosons.iter_mut().zip(&shifted).zip(compensations) {
            boson.momentum = on_shell(shifted + compensation * alpha, boson.mass);
            excess += boson.momentum.e;
            slope += boson.momentum.dot3(compensation) / boson.momentum.e;
        }
        if excess.abs() < ENERGY_TOLERANCE * energy {
            return true;
        }
        alpha -= excess / slope;
    }
    false
}
