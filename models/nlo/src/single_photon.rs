//! An event with one photon, and what the three radiators would draw there.

use diboson_framework::math::{Boost, FourVector};
use diboson_framework::{Point, Reducer};

use crate::decay_frame::{AXES, DECAYS, DecayFrame, Emission, along};

/// Four massless fermions and one photon, at rest together.
#[derive(Clone, Copy)]
pub(crate) struct SinglePhoton {
    pub fermions: [FourVector; 4],
    pub photon: FourVector,
    sqrt_s: f64,
}

/// The |M|² that the photons of one radiator stand for is 8πα times this `factor` times the Born term at these
/// `fermions`.
#[derive(Clone, Copy)]
pub(crate) struct Radiated {
    pub factor: f64,
    pub fermions: [FourVector; 4],
}

/// The model's reduction of the beams' photons, with room to work in.
pub(crate) struct BeamSide<'a> {
    pub reduction: &'a dyn Reducer,
    pub max_energy_loss: f64,
    pub scratch: Point,
}

/// [(1 − a)² + (1 − b)²]/ab, which beams and decays have in common.
fn splitting(a: f64, b: f64) -> f64 {
    ((1.0 - a).powi(2) + (1.0 - b).powi(2)) / (a * b)
}

impl BeamSide<'_> {
    /// The event of one `photon` of a `point`, which reduces to these `fermions`. The beams and the photon are
    /// scaled together until they leave the energy of the fermions.
    pub fn with_photon(
        &mut self,
        point: &Point,
        fermions: [FourVector; 4],
        photon: FourVector,
    ) -> SinglePhoton {
        let remaining = FourVector::new(point.sqrt_s(), 0.0, 0.0, 0.0) - photon;
        let scale = point.reduced.sqrt_s / remaining.mass();
        let from_rest = Boost::from_rest_with_mass(remaining * scale, point.reduced.sqrt_s);
        let mut event = SinglePhoton { fermions, photon: photon * scale, sqrt_s: point.sqrt_s() * scale };

        // A reduction is a boost and a rotation. What it makes of three unit vectors tells how to turn back.
        let [x, y, z] = AXES.map(|axis| from_rest.apply(axis));
        event.fermions = [x, y, z, remaining * scale - x - y - z];
        let [x, y, z, _] = self.without_photon(&event).unwrap_or_default();
        event.fermions = fermions.map(|q| from_rest.apply(along([x, y, z], q)));
        event
    }

    /// The fermions to which an `event` reduces if the beams have radiated its photon.
    fn without_photon(&mut self, event: &SinglePhoton) -> Option<[FourVector; 4]> {
        let point = &mut self.scratch;
        point.set_beams([event.sqrt_s / 2.0; 2], 0.0);
        point.outgoing.clear();
        point.outgoing.extend(event.fermions);
        point.initial_photons.clear();
        point.initial_photons.push(event.photon);
        self.reduction.reduce(point).then(|| [0, 1, 2, 3].map(|leg| point.reduced.outgoing[leg]))
    }

    /// With the light-cone fractions a and b of the photon, the factor is [(1 − a)² + (1 − b)²]/(s′ab).
    fn radiated(&mut self, event: &SinglePhoton) -> Option<Radiated> {
        let [a, b] = event.photon.light_cone().map(|component| component / event.sqrt_s);
        let fermions = self.without_photon(event).filter(|_| a + b < self.max_energy_loss)?;
        let s_prime = event.sqrt_s.powi(2) * (1.0 - a - b);
        Some(Radiated { factor: splitting(a, b) / s_prime, fermions })
    }
}

impl SinglePhoton {
    /// The `fermions`, with a photon in the decay into these `legs`.
    pub fn of_decay(mut fermions: [FourVector; 4], legs: [usize; 2], emission: Emission) -> Self {
        let sqrt_s = fermions.iter().map(|q| q.e).sum();
        let frame = DecayFrame::new(legs.map(|leg| fermions[leg]), FourVector::ZERO);
        let (pair, photon) = frame.with_photon(emission);
        [fermions[legs[0]], fermions[legs[1]]] = pair;
        Self { fermions, photon, sqrt_s }
    }

    /// What the beams and the two decays draw here, for fermions of these `charges`.
    pub fn radiated(&self, beams: &mut BeamSide, charges: [f64; 4]) -> [Radiated; 3] {
        let [minus, plus] = DECAYS.map(|legs| self.radiated_by_decay(legs, charges));
        [beams.radiated(self).unwrap_or(Radiated { factor: 0.0, ..minus }), minus, plus]
    }

    /// With the charges e₁ and e₂, the factor is (e₁y₂ − e₂y₁)²/(y₁ + y₂)² · [(1 − y₁)² + (1 − y₂)²]/(Q²y₁y₂).
    fn radiated_by_decay(&self, legs: [usize; 2], charges: [f64; 4]) -> Radiated {
        let pair = legs.map(|leg| self.fermions[leg]);
        let frame = DecayFrame::new(pair, self.photon);
        let [y1, y2] = frame.emission(pair, self.photon).y;
        let [e1, e2] = legs.map(|leg| charges[leg]);
        let mut fermions = self.fermions;
        [fermions[legs[0]], fermions[legs[1]]] = frame.pair([0.0; 2]);
        let charge = (e1 * y2 - e2 * y1) / (y1 + y2);
        Radiated { factor: charge * charge * splitting(y1, y2) / frame.mass.powi(2), fermions }
    }
}
