//! The photons below the resolution K, real and virtual, as functions of the event without photons.
//!
//! All of them are in units of α/π. Their dependence on the light masses and on the photon's mass cancels in
//! each sum, so all those masses are 1 GeV here.

mod exponent;
mod first_order;

use diboson_framework::math::{FourVector, Real};

/// A charged leg of the event.
#[derive(Clone, Copy)]
struct Leg<T> {
    momentum: FourVector<T>,
    /// The charge that it takes away: that of an outgoing particle, and the opposite of an incoming one's.
    charge: T,
    /// The mass of a W boson. A fermion has none.
    mass: Option<T>,
}

/// The charges of an event with four light fermions at rest together.
pub(crate) struct SoftPhotons<T = f64> {
    beams: [Leg<T>; 2],
    /// The two W bosons, as they leave the production.
    bosons: [Leg<T>; 2],
    /// Each W boson as it comes into its decay, and the two fermions.
    decays: [[Leg<T>; 3]; 2],
    /// K in GeV.
    resolution: T,
}

impl<T: Real> Leg<T> {
    #[inline(always)]
    fn light(momentum: FourVector<T>, charge: T) -> Self {
        Self { momentum, charge, mass: None }
    }

    /// The W boson that decays into two fermions, going out.
    #[inline(always)]
    fn parent(first: Self, second: Self) -> Self {
        let momentum = first.momentum + second.momentum;
        Self { momentum, charge: first.charge + second.charge, mass: Some(momentum.positive_mass()) }
    }

    #[inline(always)]
    fn coming_in(self) -> Self {
        Self { charge: -self.charge, ..self }
    }
}

impl<T: Real> SoftPhotons<T> {
    #[inline(always)]
    pub fn new(fermions: [FourVector<T>; 4], charges: [T; 4], resolution: T) -> Self {
        let q1 = Leg::light(fermions[0], charges[0]);
        let q2 = Leg::light(fermions[1], charges[1]);
        let q3 = Leg::light(fermions[2], charges[2]);
        let q4 = Leg::light(fermions[3], charges[3]);
        let bosons = [Leg::parent(q1, q2), Leg::parent(q3, q4)];
        let energy = (bosons[0].momentum.e + bosons[1].momentum.e) * 0.5;
        let zero = energy.constant(0.0);
        let electron = Leg::light(FourVector::new(energy, zero, zero, energy), energy.constant(-1.0));
        let positron = Leg::light(FourVector::new(energy, zero, zero, -energy), energy.constant(1.0));
        Self {
            beams: [electron.coming_in(), positron.coming_in()],
            bosons,
            decays: [[bosons[0].coming_in(), q1, q2], [bosons[1].coming_in(), q3, q4]],
            resolution,
        }
    }
}
