//! The event record: what afterburners change and event files hold.

use std::ops::Range;

use crate::math::FourVector;
use crate::pdg;

/// A particle's place in the history of its event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// An incoming beam particle.
    Beam,
    /// A particle that leaves the event.
    Final,
    /// A resonance of the hard process, such as a W.
    Resonance,
    /// A tau or a hadron that has decayed.
    Decayed,
    /// A step that no detector could see, such as a parton that has showered, or a string.
    Intermediate,
}

impl Status {
    /// Whether it is that of a mother of the hard process's outgoing particles.
    pub fn is_beam_or_resonance(self) -> bool {
        matches!(self, Self::Beam | Self::Resonance)
    }

    /// Its code in HepMC3 files.
    pub fn hepmc_code(self) -> i32 {
        match self {
            Self::Final => 1,
            Self::Decayed => 2,
            Self::Beam => 4,
            // Codes from 11 to 200 are the generator's own, and analyses pass over them.
            Self::Resonance => 22,
            Self::Intermediate => 23,
        }
    }
}

/// One entry of the event record.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// The PDG code.
    pub id: i32,
    /// Its place in the history.
    pub status: Status,
    /// The indices of its mothers, which come before it. The ranges of two particles are the same or
    /// share no index, so that each range is one vertex.
    pub mothers: Range<usize>,
    /// The labels of its colour and anticolour lines, or zero.
    pub colour: [u32; 2],
    /// The momentum in GeV.
    pub momentum: FourVector,
    /// The mass in GeV, which the momentum of a fast particle gives only imprecisely.
    pub mass: f64,
    /// For a polarised fermion, twice its helicity.
    pub helicity: Option<f64>,
    /// Where it was made, (ct, x, y, z) in mm.
    pub vertex: FourVector,
}

impl Particle {
    /// A final, colourless and unpolarised particle from the origin.
    pub fn new(id: i32, momentum: FourVector, mass: f64, mothers: Range<usize>) -> Self {
        let (status, vertex) = (Status::Final, FourVector::ZERO);
        Self { id, status, mothers, colour: [0; 2], momentum, mass, helicity: None, vertex }
    }

    /// Three times the electric charge, in units of e, of the quark, lepton, gauge boson, meson or baryon with
    /// the PDG code `id`.
    pub fn triple_charge(id: i32) -> i32 {
        let quark = |flavour: i32| -> i32 { if flavour % 2 == 0 { 2 } else { -1 } };
        let digit = |place: i32| id.abs() / place % 10;
        let of_particle = match id.abs() {
            flavour if pdg::is_quark(flavour) => quark(flavour),
            flavour if pdg::is_charged_lepton(flavour) => -3,
            pdg::W_PLUS => 3,
            0..100 => 0,
            // A meson with a positive code has a positive charge, if it has any.
            _ if digit(1000) == 0 => (quark(digit(100)) - quark(digit(10))).abs(),
            _ => quark(digit(1000)) + quark(digit(100)) + quark(digit(10)),
        };
        of_particle * id.signum()
    }
}

/// A generated event.
///
/// The generator lists the two beams, the resonances, the outgoing particles of the hard process and then
/// its photons. Afterburners append to that.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// Its number in the run, from 1.
    pub number: u64,
    /// The particles, each after its mothers.
    pub particles: Vec<Particle>,
    /// The main weight and then the named ones, in pb. The mean of each over a run is its cross section.
    pub weights: Vec<f64>,
    /// What exact reweighting needs beside the particles. Other programs' events have none.
    pub origin: Option<Origin>,
}

/// The hard process of an event as it was generated.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// How many of the photons that follow the outgoing particles the beams radiated, and then how many those did.
    pub partition: [usize; 2],
    /// The outgoing momenta before the afterburners.
    pub outgoing: Vec<FourVector>,
    /// If the second kind of photons come from the decays of the resonances: how many from each, in their order.
    pub photons_per_decay: Vec<usize>,
}

/// The index of the first outgoing particle of the hard process.
pub(crate) fn first_outgoing(particles: &[Particle]) -> usize {
    particles.iter().take_while(|particle| particle.status.is_beam_or_resonance()).count()
}

impl Event {
    /// The entries of the hard process: its outgoing particles, the beams' photons, and the photons of the outgoing
    /// particles. `None` unless the event has an [`Origin`] that fits its particles.
    ///
    /// An afterburner may have changed the outgoing momenta; [`Origin::outgoing`] has them as they were.
    pub fn hard_process(&self) -> Option<[&[Particle]; 3]> {
        let Origin { partition, outgoing, .. } = self.origin.as_ref()?;
        let own = &self.particles[first_outgoing(&self.particles)..];
        let (outgoing, photons) = own.split_at_checked(outgoing.len())?;
        let (initial_photons, rest) = photons.split_at_checked(partition[0])?;
        Some([outgoing, initial_photons, rest.get(..partition[1])?])
    }

    /// The particles that leave the event.
    pub fn final_particles(&self) -> impl Iterator<Item = &Particle> {
        self.particles.iter().filter(|particle| particle.status == Status::Final)
    }

    /// The indices of the daughters of the particle at `mother`.
    pub fn daughters(&self, mother: usize) -> impl Iterator<Item = usize> {
        (mother + 1..self.particles.len())
            .filter(move |&index| self.particles[index].mothers.contains(&mother))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_particles_have_their_charges() {
        let triple_charge = Particle::triple_charge;
        let positive = [-11, 24, 211, 321, 411, 431, 521, 20213, 2212, 3222, -3112, 4122];
        let neutral = [12, 21, 22, 23, 111, 130, 310, 311, 421, 511, 2112, 3122, 9010221];
        assert!(positive.into_iter().all(|id| (triple_charge(id), triple_charge(-id)) == (3, -3)));
        assert!(neutral.into_iter().all(|id| triple_charge(id) == 0));
        assert_eq!([1, 2, 2224, 3334].map(triple_charge), [-1, 2, 6, -3]);
    }
}
