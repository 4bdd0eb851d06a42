//! An event as observables see it.

use diboson_framework::math::FourVector;
use diboson_framework::pdg::PHOTON;
use diboson_framework::{Event, Particle, Status};

/// An event with its hard process picked out. All momenta are in the laboratory, in GeV.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View<'a> {
    /// The whole record.
    pub event: &'a Event,
    /// The outgoing particles of the hard process, whatever their spin. They are taken after their photons, but
    /// before tau decays and hadronisation; bare or recombined.
    pub fermions: &'a [Fermion],
    /// The photons of the production and of the resonances' decays, but for those that were recombined.
    pub photons: &'a [FourVector],
}

/// A fermion of the hard process.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fermion {
    /// The PDG code.
    pub id: i32,
    /// The momentum.
    pub momentum: FourVector,
    /// The place of its mother in the record.
    pub mother: usize,
}

/// A resonance, as its two fermions give it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decay {
    /// The PDG code of the resonance.
    pub id: i32,
    /// The PDG code of the fermion, as opposed to the antifermion.
    pub fermion_id: i32,
    /// Its momentum.
    pub fermion: FourVector,
    /// The sum of both.
    pub momentum: FourVector,
}

impl View<'_> {
    /// Each resonance that decays into a fermion and an antifermion.
    pub fn decays(&self) -> impl Iterator<Item = Decay> {
        self.fermions.iter().filter(|fermion| fermion.id > 0).filter_map(|fermion| {
            let mother = &self.event.particles[fermion.mother];
            let partner =
                self.fermions.iter().find(|other| other.id < 0 && other.mother == fermion.mother)?;
            let momentum = fermion.momentum + partner.momentum;
            let decay = Decay { id: mother.id, fermion_id: fermion.id, fermion: fermion.momentum, momentum };
            (mother.status == Status::Resonance).then_some(decay)
        })
    }
}

/// The buffers behind a [`View`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// The half-angle within which photons are recombined; `None` for bare fermions.
    pub cone: Option<f64>,
    fermions: Vec<Fermion>,
    bare: Vec<Fermion>,
    photons: Vec<FourVector>,
}

impl Selection {
    pub fn new(cone: Option<f64>) -> Self {
        Self { cone, ..Self::default() }
    }

    /// Picks the daughters of the beams and the resonances out of `event`.
    pub fn select(&mut self, event: &Event) {
        self.fermions.clear();
        self.photons.clear();
        let is_source = |particle: &Particle| particle.status.is_beam_or_resonance();
        for particle in event.particles.iter().filter(|particle| !is_source(particle)) {
            let (id, momentum) = (particle.id, particle.momentum);
            match particle.mothers.clone().next().filter(|&mother| is_source(&event.particles[mother])) {
                Some(_) if id == PHOTON => self.photons.push(momentum),
                Some(mother) => self.fermions.push(Fermion { id, momentum, mother }),
                None => {}
            }
        }
        if let Some(cone) = self.cone {
            self.recombine(cone.cos());
        }
    }

    /// Adds each photon to the nearest charged fermion, if that is near enough. The angles are those of the
    /// bare fermions, so the order of the photons does not matter.
    fn recombine(&mut self, least_cosine: f64) {
        self.bare.clone_from(&self.fermions);
        self.photons.retain(|&photon| {
            let cosine = |q: FourVector| q.dot3(photon) / (q.momentum() * photon.e);
            let nearest = (self.bare.iter().enumerate())
                .filter(|(_, fermion)| Particle::triple_charge(fermion.id) != 0)
                .map(|(index, fermion)| (index, cosine(fermion.momentum)))
                .filter(|&(_, cosine)| cosine > least_cosine)
                .max_by(|a, b| a.1.total_cmp(&b.1));
            nearest.inspect(|&(index, _)| self.fermions[index].momentum += photon).is_none()
        });
    }

    /// The view of `event`, which must be the one last selected.
    pub fn view<'a>(&'a self, event: &'a Event) -> View<'a> {
        View { event, fermions: &self.fermions, photons: &self.photons }
    }
}

#[cfg(test)]
mod tests {
    use diboson_framework::pdg::{MUON, MUON_NEUTRINO, W_PLUS};

    use super::*;

    #[test]
    fn only_a_photon_near_a_charged_fermion_is_recombined() {
        let at = |energy, angle: f64| FourVector::polar(energy, energy, angle.cos(), 0.0);
        let mut event = Event::default();
        event.particles = [
            (-W_PLUS, at(80.0, 0.0), 0..0),
            (MUON, at(30.0, 1.0), 0..1),
            (-MUON_NEUTRINO, at(40.0, 2.0), 0..1),
        ]
        .into_iter()
        .chain([(PHOTON, at(5.0, 1.05), 0..1), (PHOTON, at(4.0, 1.2), 0..1), (PHOTON, at(3.0, 2.0), 0..1)])
        .chain([(PHOTON, at(2.0, 1.0), 1..2)])
        .map(|(id, momentum, mothers)| Particle::new(id, momentum, 0.0, mothers))
        .collect();
        event.particles[0].status = Status::Resonance;

        for (cone, energy, photons) in [(None, 70.0, 3), (Some(0.1), 75.0, 2), (Some(0.3), 79.0, 1)] {
            let mut selection = Selection::new(cone);
            selection.select(&event);
            let view = selection.view(&event);
            assert_eq!((view.decays().next().unwrap().momentum.e, view.photons.len()), (energy, photons));
        }
    }
}
