use diboson_framework::math::{Complex, FourVector, Real, two_body_momentum};

use crate::spinors::{Current, Slash, Spinor, conjugate, dot};
use crate::{
    AnomalousVertex, Couplings, Electroweak, General, PairFrame, Polarisation, Spins, triple_vertex,
};

/// The three diagrams of W-pair production (CC03), for massless fermions.
///
/// With the electron current J of helicity h, the decay currents a and b, and k = p₁ − Q₁,
///
/// A(h) = e² [ J·Γ_γ/s − (1 − δ_hL/2sin²θ) J·Γ_Z/(s − M_Z² + i M_Z Γ_Z) + δ_hL v̄ b̸ k̸ a̸ u/(2 sin²θ k²) ].
#[derive(Clone, Copy, Debug, Default)]
pub struct Born {
    electroweak: Electroweak,
    /// The departures of the photon's and the Z's couplings from the Standard Model, if there are any.
    anomalies: Option<[AnomalousVertex; 2]>,
    spins: Spins,
    beams: Polarisation,
}

/// What the diagrams have in common for all polarisations of the W bosons.
struct Diagrams<T> {
    bosons: [FourVector<T>; 2],
    u: Spinor<T>,
    v: Spinor<T>,
    /// The left- and the right-handed electron current.
    beams: [Current<T>; 2],
    exchanges: [[Complex<T>; 2]; 2],
    neutrino: Slash<T>,
}

impl Born {
    /// The amplitude with these parameters.
    pub fn new(electroweak: Electroweak, couplings: &Couplings, spins: Spins) -> Self {
        let general = couplings.general(electroweak.sin2_theta);
        let anomalies = (general != General::default()).then(|| {
            [general.photon, general.z].map(|vertex| AnomalousVertex::new(&vertex, electroweak.input.m_w))
        });
        Self { electroweak, anomalies, spins, beams: Polarisation::default() }
    }

    /// The same for polarised beams.
    pub fn with_beams(self, beams: Polarisation) -> Self {
        Self { beams, ..self }
    }

    /// ¼ Σ|A|². Times [`Electroweak::decay_factor`], it is the squared amplitude for leptonic decays.
    #[inline(always)]
    pub fn production<T: Real>(&self, frame: &PairFrame<T>) -> T {
        self.beams.combine(self.by_helicity(frame))
    }

    /// ¼ |A|² for a left- and a right-handed electron.
    #[inline(always)]
    pub fn by_helicity<T: Real>(&self, frame: &PairFrame<T>) -> [T; 2] {
        let pair = frame.bosons_with_spin(None);
        let diagrams = self.diagrams(frame.sqrt_s, pair.momenta);
        let mut sums = [frame.sqrt_s.constant(0.0); 2];
        for term in 0..self.spins.terms() {
            let [left, right] = self.amplitudes(&diagrams, pair.currents(self.spins, term));
            sums = [sums[0] + left.norm_sqr(), sums[1] + right.norm_sqr()];
        }
        let norm = self.electroweak.e_squared().powi(2) / 4.0;
        [sums[0] * norm, sums[1] * norm]
    }

    /// A/e² for a left- and a right-handed electron, and each linear polarisation of the W⁻ and of the W⁺
    /// along the axes of the `frame`, whose decays do not matter. Each has the root of its beams' weight.
    #[inline(always)]
    pub fn polarised<T: Real>(&self, frame: &PairFrame<T>) -> [[[Complex<T>; 3]; 3]; 2] {
        let pair = frame.bosons_with_spin(None);
        let diagrams = self.diagrams(frame.sqrt_s, pair.momenta);
        let mut matrices = [[[Complex::real(frame.sqrt_s); 3]; 3]; 2];
        let [first, second] = self.beams.annihilating().map(f64::sqrt);
        for term in 0..9 {
            let [left, right] = self.amplitudes(&diagrams, pair.currents(Spins::Undecayed, term));
            (matrices[0][term / 3][term % 3], matrices[1][term / 3][term % 3]) =
                (left.scale(first), right.scale(second));
        }
        matrices
    }

    #[inline(always)]
    fn diagrams<T: Real>(&self, sqrt_s: T, bosons: [FourVector<T>; 2]) -> Diagrams<T> {
        let [u, v] = Spinor::beams(sqrt_s);
        let k = beam(sqrt_s, 1.0) - bosons[0];
        let neutrino = Slash::propagator(k, k.mass_squared() / self.electroweak.neutrino_coupling());
        Diagrams {
            bosons,
            u,
            v,
            beams: [v.current(u), conjugate(v.current(u))],
            exchanges: self.electroweak.exchanges(sqrt_s.square()),
            neutrino,
        }
    }

    /// A/e² for a left- and a right-handed electron.
    #[inline(always)]
    fn amplitudes<T: Real>(&self, diagrams: &Diagrams<T>, [a, b]: [Current<T>; 2]) -> [Complex<T>; 2] {
        let Diagrams { bosons, u, v, beams, exchanges, neutrino } = *diagrams;
        let vertex = triple_vertex([a, b], bosons);
        let mut left = (exchanges[0][0] + exchanges[0][1]) * dot(beams[0], vertex);
        let mut right = (exchanges[1][0] + exchanges[1][1]) * dot(beams[1], vertex);
        if let Some(anomalies) = &self.anomalies {
            for (boson, anomalies) in anomalies.iter().enumerate() {
                let vertex = anomalies.on_shell([a, b], bosons);
                left = left + exchanges[0][boson] * dot(beams[0], vertex);
                right = right + exchanges[1][boson] * dot(beams[1], vertex);
            }
        }
        [left + v.then(&Slash::vertex(b)).close(neutrino.on(Slash::vertex(a).on(u))), right]
    }

    /// [`production`](Self::production) in the Standard Model, averaged over all angles in closed form.
    ///
    /// With d = s − s₁ − s₂, λ = d² − 4s₁s₂, w = s(s₁+s₂) + s₁s₂ and F = ⟨−1/t⟩, the squares of the s and
    /// the t channel and their interference are λ(λ/6 + 2w), λ/6 + 2w − 10s₁s₂ + 4s₁s₂dF and
    /// −d(λ/6 + 2w) + 4s₁s₂wF. Each decay contributes the factor ⅔.
    pub fn standard_model_mean(
        electroweak: &Electroweak,
        beams: Polarisation,
        sqrt_s: f64,
        masses: [f64; 2],
    ) -> f64 {
        let (s, [s1, s2]) = (sqrt_s * sqrt_s, masses.map(|mass| mass * mass));
        let root = (2.0 * sqrt_s * two_body_momentum(sqrt_s, masses[0], masses[1])).max(f64::EPSILON);
        let (d, lambda, w) = (s - s1 - s2, root * root, s * (s1 + s2) + s1 * s2);
        let f = 2.0 * (root / (2.0 * masses[0] * masses[1])).asinh() / root;
        let common = lambda / 6.0 + 2.0 * w;

        let [left, right] = electroweak.exchanges(s).map(|[photon, z]| photon + z);
        let neutrino = electroweak.neutrino_coupling();
        let left = left.norm_sqr() * lambda * common
            + 2.0 * left.re * neutrino * (4.0 * s1 * s2 * w * f - d * common)
            + neutrino * neutrino * (common + s1 * s2 * (4.0 * d * f - 10.0));
        beams.combine([left, right.norm_sqr() * lambda * common]) * electroweak.e_squared().powi(2) / 9.0
    }
}

/// The massless electron (`direction` 1) or positron (−1).
#[inline(always)]
pub(crate) fn beam<T: Real>(sqrt_s: T, direction: f64) -> FourVector<T> {
    let zero = sqrt_s.constant(0.0);
    FourVector::new(sqrt_s * 0.5, zero, zero, sqrt_s * (0.5 * direction))
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use diboson_integrators::Quadrature;

    #[test]
    fn the_closed_form_is_the_mean_of_the_amplitude() {
        let electroweak = Electroweak::default();
        let beams = Polarisation { electron: 0.9, positron: -0.3 };
        let born = Born::new(electroweak, &Couplings::default(), Spins::Undecayed).with_beams(beams);
        for (sqrt_s, masses) in [(158.0, [80.0, 77.9]), (200.0, [60.0, 95.0]), (900.0, [81.0, 300.0_f64])] {
            let at = |cos_theta: f64| {
                let p = two_body_momentum(sqrt_s, masses[0], masses[1]);
                let first = FourVector::polar(p.hypot(masses[0]), p, cos_theta, 1.0);
                let second = first.opposite(sqrt_s - first.e);
                born.production(&PairFrame::new([first * 0.5, first * 0.5, second * 0.5, second * 0.5])) / 2.0
            };
            let mean = Quadrature::new(1e-11).integrate(at, &[-1.0, 1.0]).value
                * (2.0 / 3.0 * masses[0] * masses[1]).powi(2);
            assert_relative_eq!(
                Born::standard_model_mean(&electroweak, beams, sqrt_s, masses),
                mean,
                max_relative = 1e-9
            );
        }
    }
}
