use diboson_framework::math::{Boost, FourVector, Real};

use crate::spinors::{Current, Slash, Spinor, conjugate, dot, times};
use crate::triple_vertex;
use crate::{Electroweak, PairFrame, Polarisation, Spins};

/// e⁻e⁺ → W⁻W⁺γ at tree level in the Standard Model, coherent with the decays, for massless fermions.
///
/// Each W line has its own invariant mass, in the unitary gauge. A W that radiates then has the denominator
/// 2Q·k, the Ward identity of the photon is exact off shell, and the soft limit is S̃ times the Born term.
#[derive(Clone, Copy, Debug, Default)]
pub struct HardPhoton {
    electroweak: Electroweak,
    spins: Spins,
    polarisation: Polarisation,
}

impl HardPhoton {
    /// The amplitude with these parameters.
    pub fn new(electroweak: Electroweak, spins: Spins) -> Self {
        Self { electroweak, spins, polarisation: Polarisation::default() }
    }

    /// The same for polarised beams.
    pub fn with_beams(self, polarisation: Polarisation) -> Self {
        Self { polarisation, ..self }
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
                let (a_before, b_before) = (radiating(a, q1, k, epsilon), radiating(b, q2, k, epsilon));

                // The s channel: the photon leaves a beam, or else a W or the quartic vertex.
                let radiating_beams = v.current(u_after) + v_after.current(u);
                let quartic =
                    b * dot(a, epsilon) + a * dot(b, epsilon) - times(epsilon, dot(a, b).scale(2.0));
                let radiating_pair = triple_vertex([a_before, b], [q1 + k, q2])
                    - triple_vertex([a, b_before], [q1, q2 + k])
                    + quartic;
                let right = (reduced[1][0] + reduced[1][1]) * dot(conjugate(radiating_beams), vertex)
                    + (full[1][0] + full[1][1]) * dot(conjugate(beams), radiating_pair);
                let left = (reduced[0][0] + reduced[0][1]) * dot(radiating_beams, vertex)
                    + (full[0][0] + full[0][1]) * dot(beams, radiating_pair);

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
mod tests {
    use super::*;

    #[test]
    fn the_ward_identity_holds_off_shell() {
        let fermions = [
            [50.0, 30.0, 20.0, 9.0],
            [40.0, -5.0, -30.0, 20.0],
            [60.0, -45.0, 0.0, 11.0],
            [55.0, 20.0, 10.0, -40.0],
        ];
        let frame = PairFrame::new(fermions.map(FourVector::from));
        let k = FourVector::new(39.0, 9.0, -12.0, 36.0);
        let (amplitude, sqrt_s) = (HardPhoton::default(), k.e + frame.sqrt_s.hypot(k.e));
        let longitudinal = amplitude.summed(sqrt_s, k, &frame, &[k * k.e.recip()]);
        assert!(longitudinal < 1e-26 * amplitude.production(sqrt_s, k, &frame));
    }
}
