//! The particles of a process, and the event record that a point of it gives.

use std::ops::Range;

use crate::math::{Boost, FourVector};
use crate::pdg::PHOTON;
use crate::{Event, Particle, Point, Status};

/// The beams' places in the event record.
const BEAMS: Range<usize> = 0..2;

/// What collides and what comes out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Process {
    /// The PDG codes of the beams.
    pub beam_ids: [i32; 2],
    /// The mass of either beam particle in GeV.
    pub beam_mass: f64,
    /// The resonances that the event record lists.
    pub resonances: Vec<Resonance>,
    /// The sets of flavours, which all have the same number of particles.
    pub final_states: Vec<FinalState>,
    /// The full angle in rad at which the beams cross in the laboratory, in the x–z plane. Points are head-on, and their
    /// records are boosted along +x.
    pub crossing_angle: f64,
    /// The resonances whose lifetimes an afterburner may need.
    pub poles: Vec<Pole>,
}

/// The nominal mass and width of a kind of resonance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pole {
    /// The PDG code, which stands for the antiparticle too.
    pub id: i32,
    /// The mass in GeV.
    pub mass: f64,
    /// The width in GeV.
    pub width: f64,
}

impl Pole {
    /// The pole with these fields.
    pub fn new(id: i32, mass: f64, width: f64) -> Self {
        Self { id, mass, width }
    }
}

/// An unstable particle that decays into some of the outgoing ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resonance {
    /// The PDG code.
    pub id: i32,
    /// Its decay products among the outgoing particles.
    pub daughters: Range<usize>,
}

/// One set of outgoing flavours.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FinalState {
    /// The particles with their masses, colours and helicities; the generator adds momenta and mothers.
    pub particles: Vec<Particle>,
    /// A constant factor on the weight, such as a branching ratio. States are drawn in proportion to it.
    pub factor: f64,
}

impl Resonance {
    /// The resonance with the PDG code `id`.
    pub fn new(id: i32, daughters: Range<usize>) -> Self {
        Self { id, daughters }
    }
}

impl FinalState {
    /// The state of these `particles`.
    pub fn new(particles: Vec<Particle>, factor: f64) -> Self {
        Self { particles, factor }
    }

    /// The PDG codes.
    pub fn ids(&self) -> impl Iterator<Item = i32> + Clone {
        self.particles.iter().map(|particle| particle.id)
    }
}

impl Process {
    /// A process without resonances.
    pub fn new(beam_ids: [i32; 2], beam_mass: f64, final_states: Vec<FinalState>) -> Self {
        Self { beam_ids, beam_mass, final_states, ..Self::default() }
    }

    /// The boost along x that tilts each beam by half the crossing angle: βγ = tan(θ/2). It keeps √s.
    pub(crate) fn crossing(&self) -> Option<Boost> {
        let tangent = (self.crossing_angle != 0.0).then(|| (self.crossing_angle / 2.0).tan())?;
        Some(Boost::from_rest_with_mass(FourVector::new(tangent.hypot(1.0), tangent, 0.0, 0.0), 1.0))
    }

    /// The place of the final state with these PDG codes, in this order.
    pub fn find(&self, ids: impl Iterator<Item = i32> + Clone) -> Option<usize> {
        self.final_states.iter().position(|state| state.ids().eq(ids.clone()))
    }

    /// Whether any final state has a particle whose PDG code passes `test`.
    pub fn has_outgoing(&self, test: impl Fn(i32) -> bool) -> bool {
        self.final_states.iter().flat_map(FinalState::ids).any(test)
    }

    /// Replaces the particles of `event` by those of `point`.
    pub fn record(&self, point: &Point, event: &mut Event) {
        let particles = &mut event.particles;
        particles.clear();
        for (id, momentum) in self.beam_ids.into_iter().zip(point.beams) {
            particles
                .push(Particle { status: Status::Beam, ..Particle::new(id, momentum, self.beam_mass, 0..0) });
        }
        for resonance in &self.resonances {
            let momentum: FourVector = point.outgoing[resonance.daughters.clone()].iter().sum();
            let particle = Particle::new(resonance.id, momentum, momentum.mass(), BEAMS);
            particles.push(Particle { status: Status::Resonance, ..particle });
        }
        let flavours = &self.final_states[point.final_state].particles;
        let outgoing = flavours.iter().zip(&point.outgoing);
        let first = particles.len();
        particles.extend(outgoing.map(|(flavour, &momentum)| Particle {
            momentum,
            mothers: BEAMS,
            ..*flavour
        }));
        for (place, resonance) in (BEAMS.end..).zip(&self.resonances) {
            let daughters = &mut particles[first..][resonance.daughters.clone()];
            daughters.iter_mut().for_each(|daughter| daughter.mothers = place..place + 1);
        }
        for photons in [&point.initial_photons, &point.final_photons] {
            particles.extend(photons.iter().map(|&momentum| Particle::new(PHOTON, momentum, 0.0, BEAMS)));
        }
        let to_laboratory = point.to_laboratory();
        if point.rapidity != 0.0 {
            particles.iter_mut().for_each(|particle| particle.momentum = to_laboratory(particle.momentum));
        }

        let origin = event.origin.get_or_insert_default();
        origin.partition = [point.initial_photons.len(), point.final_photons.len()];
        origin.photons_per_decay.clone_from(&point.photons_per_decay);
        origin.outgoing.clear();
        origin.outgoing.extend(point.outgoing.iter().map(|&q| to_laboratory(q)));
        if let Some(crossing) = self.crossing() {
            let momenta = event.particles.iter_mut().map(|particle| &mut particle.momentum);
            momenta.chain(&mut origin.outgoing).for_each(|momentum| *momentum = crossing.apply(*momentum));
        }
    }
}
