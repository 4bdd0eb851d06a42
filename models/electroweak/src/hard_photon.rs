use diboson_framework::math::{Boost, FourVector, Real};

use crate::anomalous_photon::Photon;
use crate::spinors::{Current, Slash, Spinor, conjugate, dot, times};
use crate::triple_vertex;
use crate::{AnomalousVertex, Couplings, Electroweak, PairFrame, Polarisation, Spins};

/// e⁻e⁺ → W⁻W⁺γ at tree level, coherent with the decays, for massless fermions.
///
/// Each W line has its own invariant mass, in the unitary gauge. A W that radiates then has the denominator
/// 2Q·k, the Ward identity of the photon is exact off shell, and the soft limit is S̃ times the Born term.
#[derive(Clone, Copy, Debug, Default)]
pub struct HardPhoton {
    electroweak: Electroweak,
    spins: Spins,
    polarisation: Polarisation,
    /// The departures of the photon's and the Z's couplings from the Standard Model, if there are any.
    anomalies: Option<[AnomalousVertex; 2]>,
}

impl HardPhoton {
    /// The amplitude with these parameters.
    pub fn new(electroweak: Electroweak, spins: Spins) -> Self {
        Self { electroweak, spins, polarisation: Polarisation::default(), anomalies: None }
    }

    /// The same for polarised beams.
    pub fn with_beams(self, polarisation: Polarisation) -> Self {
        Self { polarisation, ..self }
    }

    /// The same with these triple gauge couplings, and with the vertices of four bosons that gauge invariance ties to them.
    pub fn with_couplings(self, couplings: &Couplings) -> Self {
        Self { anomalies: AnomalousVertex::both(couplings, &self.electroweak), ..self }
    }

    /// ¼ Σ|A|² without the photon's e², normalised as [`Born::production`](crate::Born::production).
    ///
    /// `photon` is given in the frame of the beams, whose energy is `sqrt_s`. The W pair takes the rest of
    /// the momentum, and `frame` is what a pure boost to its rest frame makes of it.
    #[inline(always)]
    pub fn production<T: Real>(&self, sqrt_s: T, photon: FourVector<T>, frame: &PairFrame<T>) -> T {
        // The polarisations in and across the plane of the beam and the photon.
        let transverse = (photon.x.square() + photon.y.square()).sqrt();
        let zero = sqrt_s.constant(0.0);
        let across = FourVector::new(zero, -photon.y, photon.x, zero) * transverse.recip();
        self.summed(sqrt_s, photon, frame, &[across, across.cross(photon) * photon.e.recip()])
    }

    #[inline(always)]
    fn summed<T: Real>(
        &self,
        sqrt_s: T,
        k: FourVector<T>,
        frame: &PairFrame<T>,
        polarisations: &[FourVector<T>],
    ) -> T {
        let zero = sqrt_s.constant(0.0);
        let beam = FourVector::new(sqrt_s * 0.5, zero, zero, sqrt_s * 0.5);
        let (p1, p2) = (beam, beam.opposite(beam.e));
        let pair = frame.bosons_with_spin(Some(Boost::from_rest_with_mass(p1 + p2 - k, frame.sqrt_s)));
        let [q1, q2] = pair.momenta;
        let [u, v] = Spinor::beams(sqrt_s);
        let beams = v.current(u);

        // The propagators of the beams after radiating, and of the neutrino before and after the photon.
        let [minus, plus] = k.light_cone();
        let (electron, positron) =
            (Slash::propagator(p1 - k, -sqrt_s * minus), Slash::propagator(k - p2, -sqrt_s * plus));
        let strength = self.electroweak.neutrino_coupling();
        let neutrino_before = Slash::propagator(p1 - q1, (p1 - q1).mass_squared() / strength);
        let neutrino_after = Slash::propagator(q2 - p2, (q2 - p2).mass_squared() / strength);
        let (full, reduced) =
            (self.electroweak.exchanges(sqrt_s.square()), self.electroweak.exchanges(frame.sqrt_s.square()));

        let mut sum = sqrt_s.constant(0.0);
        for term in 0..self.spins.terms() {
            let [a, b] = pair.currents(frame.components(self.spins, term));
            let (slash_a, slash_b) = (Slash::vertex(a), Slash::vertex(b));
            let vertex = triple_vertex([a, b], [q1, q2]);
            for &epsilon in polarisations {
                let slash = Slash::real_vertex(epsilon);
                let (u_after, v_after) = (electron.on(slash.on(u)), v.then(&slash).then(&positron));
                let emission = Emission::new(
                    [a, b],
                    [q1, q2],
                    Photon { momentum: k, polarisation: epsilon },
                    &self.anomalies,
                );
                let [a_before, b_before] = emission.before;

                // The s channel: the photon leaves a beam, or else a W or the quartic vertex.
                let radiating_beams = v.current(u_after) + v_after.current(u);
                let radiating_pair = emission.vertex(&self.anomalies);
                let mut right = (reduced[1][0] + reduced[1][1]) * dot(conjugate(radiating_beams), vertex)
                    + (full[1][0] + full[1][1]) * dot(conjugate(beams), radiating_pair);
                let mut left = (reduced[0][0] + reduced[0][1]) * dot(radiating_beams, vertex)
                    + (full[0][0] + full[0][1]) * dot(beams, radiating_pair);
                for (boson, anomalous) in self.anomalies.iter().flatten().enumerate() {
                    let (vertex, radiating_pair) =
                        (anomalous.on_shell([a, b], [q1, q2]), emission.anomalous_vertex(anomalous));
                    right = right
                        + reduced[1][boson] * dot(conjugate(radiating_beams), vertex)
                        + full[1][boson] * dot(conjugate(beams), radiating_pair);
                    left = left
                        + reduced[0][boson] * dot(radiating_beams, vertex)
                        + full[0][boson] * dot(beams, radiating_pair);
                }

                // The t channel: the photon leaves on the electron's side of the neutrino, or on the positron's.
                let electron_side = slash_a.on(u_after) + Slash::vertex(a_before).on(u);
                let positron_side = v_after.then(&slash_b) - v.then(&Slash::vertex(b_before));
                let left = left
                    + v.then(&slash_b).close(neutrino_after.on(electron_side))
                    + positron_side.close(neutrino_before.on(slash_a.on(u)));
                sum = sum + self.polarisation.combine([left.norm_sqr(), right.norm_sqr()]);
            }
        }
        sum * (self.electroweak.e_squared().powi(2) / 4.0)
    }
}

/// A W pair that emits a photon.
struct Emission<T> {
    /// Those of the final W⁻ and W⁺.
    currents: [Current<T>; 2],
    momenta: [FourVector<T>; 2],
    photon: Photon<T>,
    /// The current of each before it has radiated.
    before: [Current<T>; 2],
}

impl<T: Real> Emission<T> {
    #[inline(always)]
    fn new(
        currents: [Current<T>; 2],
        momenta: [FourVector<T>; 2],
        photon: Photon<T>,
        anomalies: &Option<[AnomalousVertex; 2]>,
    ) -> Self {
        let mut before = currents;
        for (current, q) in before.iter_mut().zip(momenta) {
            let after = *current;
            *current = radiating(after, q, photon.momentum, photon.polarisation);
            if let Some([of_photon, _]) = anomalies {
                *current = *current + of_photon.radiating(after, q, &photon);
            }
        }
        Self { currents, momenta, photon, before }
    }

    /// What a neutral boson with the couplings of the Standard Model sees: the photon leaves a W, or the vertex itself.
    #[inline(always)]
    fn vertex(&self, anomalies: &Option<[AnomalousVertex; 2]>) -> Current<T> {
        let Self { currents: [a, b], momenta: [q1, q2], photon, before } = *self;
        let Photon { momentum: k, polarisation: epsilon } = photon;
        let mut quartic = b * dot(a, epsilon) + a * dot(b, epsilon) - times(epsilon, dot(a, b).scale(2.0));
        if let Some([of_photon, _]) = anomalies {
            quartic = quartic + of_photon.quartic([a, b], [q1, q2], &photon);
        }
        triple_vertex([before[0], b], [q1 + k, q2]) - triple_vertex([a, before[1]], [q1, q2 + k]) + quartic
    }

    /// What its own `anomalous` couplings add to that. A covariant derivative shifts the momentum of each W by the
    /// polarisation, with the sign of its charge, and the change of the vertex is that of four bosons.
    #[inline(always)]
    fn anomalous_vertex(&self, anomalous: &AnomalousVertex) -> Current<T> {
        let Self { currents: [a, b], momenta: [q1, q2], photon, before } = *self;
        let Photon { momentum: k, polarisation: epsilon } = photon;
        let offset = |q: FourVector<T>| q.mass_squared() * anomalous.inverse_mass_squared - 1.0;
        let terms = [
            (1.0, [before[0], b], [q1 + k, q2]),
            (-1.0, [a, before[1]], [q1, q2 + k]),
            (1.0, [a, b], [q1 - epsilon, q2]),
            (-1.0, [a, b], [q1, q2 - epsilon]),
        ];
        let mut sum = a * k.e.constant(0.0);
        for (sign, currents, momenta) in terms {
            let term = anomalous.general(currents, momenta, q1 + q2 + k, [offset(q1), offset(q2)]);
            sum = sum + term * k.e.constant(sign);
        }
        sum
    }
}

/// The current of a W before it radiates, propagator included: [(Q·ε) a + (a·ε) k − (a·k) ε]/(Q·k).
#[inline(always)]
fn radiating<T: Real>(
    a: Current<T>,
    q: FourVector<T>,
    k: FourVector<T>,
    epsilon: FourVector<T>,
) -> Current<T> {
    (a * q.dot(epsilon) + times(k, dot(a, epsilon)) - times(epsilon, dot(a, k))) * q.dot(k).recip()
}

#[cfg(test)]
mod tests;
