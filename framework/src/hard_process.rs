//! From an event record back to the point that it was made from.

use crate::math::{Boost, FourVector};
use crate::{Event, Particle, Point, Process, Status};

/// All that a weight depends on, for any process. Momenta are in GeV, in the laboratory.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct HardProcess {
    /// The sum of the two beams' momenta. The first beam runs along +z, but for a crossing angle.
    pub beams: FourVector,
    /// The PDG codes of the outgoing particles, in the order of their [`FinalState`](crate::FinalState).
    pub ids: Vec<i32>,
    /// Their momenta, before any afterburner.
    pub outgoing: Vec<FourVector>,
    /// The photons of the beams, or all if their origin is unknown.
    pub initial_photons: Vec<FourVector>,
    /// The photons of the outgoing particles.
    pub final_photons: Vec<FourVector>,
    /// If the `final_photons` come from the decays of the resonances: how many from each, in their order.
    pub photons_per_decay: Vec<usize>,
}

impl HardProcess {
    /// That of `event`, if it has an [`Origin`](crate::Origin) that fits its particles.
    pub fn of(event: &Event) -> Option<Self> {
        let [outgoing, initial_photons, final_photons] = event.hard_process()?;
        let beams = event.particles.iter().filter(|particle| particle.status == Status::Beam);
        let momenta = |photons: &[Particle]| photons.iter().map(|photon| photon.momentum).collect();
        Some(Self {
            beams: beams.map(|beam| beam.momentum).sum(),
            ids: outgoing.iter().map(|particle| particle.id).collect(),
            outgoing: event.origin.as_ref()?.outgoing.clone(),
            initial_photons: momenta(initial_photons),
            final_photons: momenta(final_photons),
            photons_per_decay: event.origin.as_ref()?.photons_per_decay.clone(),
        })
    }

    /// All photons, those of the beams first.
    pub fn photons(&self) -> impl Iterator<Item = FourVector> + Clone {
        self.initial_photons.iter().chain(&self.final_photons).copied()
    }

    /// The same without the crossing angle of `process`, so that its beams meet head-on.
    pub fn head_on(&self, process: &Process) -> Self {
        let mut hard = self.clone();
        if let Some(boost) = process.crossing().map(Boost::inverse) {
            let photons = hard.initial_photons.iter_mut().chain(&mut hard.final_photons);
            photons.chain(&mut hard.outgoing).chain([&mut hard.beams]).for_each(|p| *p = boost.apply(*p));
        }
        hard
    }

    /// The point in the frame of the beams, or `None` if `process` has no such final state. This undoes
    /// [`Process::record`].
    pub fn point(&self, process: &Process) -> Option<Point> {
        if process.crossing_angle != 0.0 {
            return self.head_on(process).head_on_point(process);
        }
        self.head_on_point(process)
    }

    fn head_on_point(&self, process: &Process) -> Option<Point> {
        let mut point = Point { final_state: process.find(self.ids.iter().copied())?, ..Point::default() };
        let FourVector { e, z, .. } = self.beams;
        point.set_beams([(e + z) / 2.0, (e - z) / 2.0], process.beam_mass);

        let to_frame = Boost::to_rest(FourVector::new(e, 0.0, 0.0, z));
        // The digits of a file may have left a photon a small mass.
        let massless = |k: &FourVector| to_frame.apply(k.with_energy(k.momentum()));
        point.outgoing = self.outgoing.iter().map(|&q| to_frame.apply(q)).collect();
        point.initial_photons = self.initial_photons.iter().map(massless).collect();
        point.final_photons = self.final_photons.iter().map(massless).collect();
        point.photons_per_decay.clone_from(&self.photons_per_decay);
        Some(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FinalState, Resonance, pdg};

    #[test]
    fn a_record_gives_its_point_back() {
        let state = |ids: [i32; 3]| {
            FinalState::new(ids.map(|id| Particle::new(id, FourVector::ZERO, 0.0, 0..0)).into(), 1.0)
        };
        let states = vec![state([pdg::TAU, -pdg::TAU, pdg::HIGGS]), state([pdg::UP, -pdg::UP, pdg::HIGGS])];
        let mut process = Process::new([pdg::MUON, -pdg::MUON], 0.0, states);
        process.resonances = vec![Resonance::new(pdg::Z, 0..2)];
        process.crossing_angle = 0.03;

        let mut point = Point { final_state: 1, ..Point::default() };
        point.set_beams([130.0, 110.0], 0.0);
        point.outgoing = [0.1, 0.5, -0.7].map(|cos| FourVector::polar(70.0, 60.0, cos, 2.0 * cos)).into();
        point.initial_photons = vec![FourVector::polar(5.0, 5.0, 0.9, 1.0)];
        point.final_photons = vec![FourVector::polar(2.0, 2.0, 0.2, 3.0); 2];
        let mut event = Event::default();
        process.record(&point, &mut event);

        for beam in &event.particles[..2] {
            approx::assert_relative_eq!(
                (beam.momentum.x / beam.momentum.z.abs()).atan(),
                0.015,
                epsilon = 1e-15
            );
        }

        let found = HardProcess::of(&event).unwrap().point(&process).unwrap();
        assert_eq!((found.final_state, found.initial_photons.len(), found.final_photons.len()), (1, 1, 2));
        approx::assert_relative_eq!(found.rapidity, point.rapidity, max_relative = 1e-13);
        let momenta = |point: &Point| -> Vec<f64> {
            let all = point.beams.into_iter().chain(point.outgoing.clone()).chain(point.photons());
            all.flat_map(FourVector::to_array).collect()
        };
        approx::assert_abs_diff_eq!(momenta(&found)[..], momenta(&point)[..], epsilon = 1e-12);
    }
}
