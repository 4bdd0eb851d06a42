use diboson_framework::math::{Complex, Real, two_body_momentum};

use crate::spinors::{Spinor, conjugate, dot};
use crate::{AnomalousVertex, Couplings, Electroweak, PairFrame, Polarisation, Spins};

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

/// A/e² by the electron's helicity, and the linear polarisations of the W⁻ and of the W⁺.
type Matrices<T> = [[[Complex<T>; 3]; 3]; 2];

impl Born {
    /// The amplitude with these parameters.
    pub fn new(electroweak: Electroweak, couplings: &Couplings, spins: Spins) -> Self {
        let anomalies = AnomalousVertex::both(couplings, &electroweak);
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
        let matrices = self.standard(frame);
        let mut sums = [frame.sqrt_s.constant(0.0); 2];
        for term in 0..self.spins.terms() {
            let [a, b] = frame.components(self.spins, term);
            let anomalous = self.anomalous(frame, [a, b]);
            for helicity in 0..2 {
                let mut amplitude = anomalous[helicity];
                for (a, [x, y, z]) in a.into_iter().zip(matrices[helicity]) {
                    amplitude = amplitude + a * (x * b[0] + y * b[1] + z * b[2]);
                }
                sums[helicity] = sums[helicity] + amplitude.norm_sqr();
            }
        }
        let norm = self.electroweak.e_squared().powi(2) / 4.0;
        [sums[0] * norm, sums[1] * norm]
    }

    /// A/e² for a left- and a right-handed electron, and each linear polarisation of the W⁻ and of the W⁺
    /// along the axes of the `frame`, whose decays do not matter. Each has the root of its beams' weight.
    #[inline(always)]
    pub fn polarised<T: Real>(&self, frame: &PairFrame<T>) -> [[[Complex<T>; 3]; 3]; 2] {
        let mut matrices = self.standard(frame);
        for term in 0..if self.anomalies.is_some() { 9 } else { 0 } {
            let anomalous = self.anomalous(frame, frame.components(Spins::Undecayed, term));
            for (matrix, anomalous) in matrices.iter_mut().zip(anomalous) {
                matrix[term / 3][term % 3] = matrix[term / 3][term % 3] + anomalous;
            }
        }
        for (matrix, weight) in matrices.iter_mut().zip(self.beams.annihilating()) {
            for amplitude in matrix.as_flattened_mut() {
                *amplitude = amplitude.scale(weight.sqrt());
            }
        }
        matrices
    }

    /// The Standard Model, with a and b along the axes of the `frame`. There J·Γ and v̄ b̸ k̸ a̸ u are √s times
    /// two real matrices, but for a factor i where just one polarisation is along y. The right-handed J is the
    /// conjugate one.
    #[inline(always)]
    fn standard<T: Real>(&self, frame: &PairFrame<T>) -> Matrices<T> {
        let (sqrt_s, [m1, m2], cos) = (frame.sqrt_s, frame.masses, frame.cos_theta());
        let (p, [e1, e2]) = frame.momentum_and_energies();
        let (sin, zero) = (frame.sin_theta(), p.constant(0.0));

        let (transverse, mixed) = (p * sin * -2.0, p * sqrt_s * 2.0);
        let (product, k_z) = (e1 * e2 + p * p, sqrt_s * cos);
        let vertex = [
            [transverse, zero, mixed * cos],
            [zero, transverse, -mixed],
            [mixed * cos, -mixed, transverse * (product - sqrt_s.square())],
        ];
        let across = cos * product - p * sqrt_s;
        let neutrino = [
            [sin * (k_z - p), -e2 * sin, m2 * m2 + k_z * (p - e2 * cos)],
            [-e1 * sin, -p * sin, across],
            [m1 * m1 + k_z * (p - e1 * cos), across, sin * (p * (sqrt_s.square() - product) - e1 * e2 * k_z)],
        ];

        let [left, right] = self.electroweak.exchanges(sqrt_s.square());
        let (left, right) = ((left[0] + left[1]) * sqrt_s, (right[0] + right[1]) * sqrt_s);
        let exchange = sqrt_s * self.electroweak.neutrino_coupling() / (m1 * m1 - sqrt_s * (e1 - p * cos));
        // The longitudinal polarisations above lack their 1/m.
        let one = p.constant(1.0);
        let norms = [[one, one, m1.recip()], [one, one, m2.recip()]];
        let mut matrices = [[[left; 3]; 3]; 2];
        for i in 0..3 {
            for j in 0..3 {
                let norm = norms[0][i] * norms[1][j];
                let (vertex, neutrino) = (vertex[i][j] * norm, neutrino[i][j] * norm * exchange);
                let (left, right) =
                    (Complex::new(left.re * vertex + neutrino, left.im * vertex), right * vertex);
                (matrices[0][i][j], matrices[1][i][j]) =
                    if (i == 1) == (j == 1) { (left, right) } else { (left.times_i(), -right.times_i()) };
            }
        }
        matrices
    }

    /// What anomalous couplings add to A/e² of either helicity, for a and b with these `components`.
    #[inline(always)]
    fn anomalous<T: Real>(&self, frame: &PairFrame<T>, components: [[Complex<T>; 3]; 2]) -> [Complex<T>; 2] {
        let mut sums = [Complex::real(frame.sqrt_s.constant(0.0)); 2];
        let Some(anomalies) = &self.anomalies else { return sums };
        let pair = PairFrame::in_plane(frame.sqrt_s, frame.masses, frame.cos_theta()).bosons_with_spin(None);
        let ([u, v], exchanges) =
            (Spinor::beams(frame.sqrt_s), self.electroweak.exchanges(frame.sqrt_s.square()));
        let (beams, currents) = ([v.current(u), conjugate(v.current(u))], pair.currents(components));
        for (boson, anomalies) in anomalies.iter().enumerate() {
            let vertex = anomalies.on_shell(currents, pair.momenta);
            for helicity in 0..2 {
                sums[helicity] = sums[helicity] + exchanges[helicity][boson] * dot(beams[helicity], vertex);
            }
        }
        sums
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

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use diboson_framework::math::FourVector;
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
