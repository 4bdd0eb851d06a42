//! The event record: what afterburners change and event files hold.

use std::ops::Range;

use crate::math::FourVector;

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
}

impl Event {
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
