use diboson_framework::math::{Complex, FourVector, Real, two_body_momentum};

use crate::spinors::{Current, Slash, Spinor, conjugate, dot, times};
use crate::{Couplings, Electroweak, General, PairFrame, Spins};

/// The three diagrams of W-pair production (CC03), for massless fermions.
///
/// With the electron current J of helicity h, the decay currents a and b, and k = p₁ − Q₁,
///
/// A(h) = e² [ J·Γ_γ/s − (1 − δ_hL/2sin²θ) J·Γ_Z/(s − M_Z² + i M_Z Γ_Z) + δ_hL v̄ b̸ k̸ a̸ u/(2 sin²θ k²) ].
#[derive(Clone, Copy, Debug, Default)]
pub struct Born {
    electroweak: Electroweak,
    /// The departures of the photon's and the Z's couplings from the Standard Model, if there are any.
    anomalies: Option<[[Complex; 7]; 2]>,
    spins: Spins,
}

impl Born {
    /// The amplitude with these parameters.
    pub fn new(electroweak: Electroweak, couplings: &Couplings, spins: Spins) -> Self {
        let general = couplings.general(electroweak.sin2_theta);
        let anomalies =
            (general != General::default()).then(|| [general.photon.anomalies(), general.z.anomalies()]);
        Self { electroweak, anomalies, spins }
    }

    /// ¼ Σ|A|². Times [`Electroweak::decay_factor`], it is the squared amplitude for leptonic decays.
    #[inline(always)]
    pub fn production<T: Real>(&self, frame: &PairFrame<T>) -> T {
        let (pair, sqrt_s) = (frame.bosons_with_spin(None), frame.sqrt_s);
        let [u, v] = Spinor::beams(sqrt_s);
        let beams = [v.current(u), conjugate(v.current(u))];
        let exchanges = self.electroweak.exchanges(sqrt_s.square());
        let k = beam(sqrt_s, 1.0) - pair.momenta[0];
        let neutrino = Slash::propagator(k, k.mass_squared() / self.electroweak.neutrino_coupling());

        let mut sum = sqrt_s.constant(0.0);
        for term in 0..self.spins.terms() {
            let [a, b] = pair.currents(self.spins, term);
            let vertex = triple_vertex([a, b], pair.momenta);
            let mut left = (exchanges[0][0] + exchanges[0][1]) * dot(beams[0], vertex);
            let mut right = (exchanges[1][0] + exchanges[1][1]) * dot(beams[1], vertex);
            if let Some(anomalies) = &self.anomalies {
                for (boson, anomalies) in anomalies.iter().enumerate() {
                    let vertex = self.anomalous_vertex(anomalies, [a, b], pair.momenta);
                    left = left + exchanges[0][boson] * dot(beams[0], vertex);
                    right = right + exchanges[1][boson] * dot(beams[1], vertex);
                }
            }
            left = left + v.then(&Slash::vertex(b)).close(neutrino.on(Slash::vertex(a).on(u)));
            sum = sum + left.norm_sqr() + right.norm_sqr();
        }
        sum * (self.electroweak.e_squared().powi(2) / 4.0)
    }

    /// What anomalous couplings add to Γ, in the rest frame of P = Q₁ + Q₂; only its spatial part is needed.
    /// With D = Q₁ − Q₂ and ε^0123 = −1,
    ///
    /// Γ^μ = [f₁ a·b − f₂ (P·a)(P·b)/M_W² − f₇ ε(a,b,P,D)/M_W²] D^μ + f₃ [(P·a) b^μ − (P·b) a^μ]
    ///     + i f₄ [(P·a) b^μ + (P·b) a^μ] + i f₅ ε(μ,a,b,D) − f₆ ε(μ,a,b,P),
    ///
    /// f₁ = g₁ + sλ/2M_W², f₂ = λ, f₃ = g₁ + κ + λ, f₄ = g₄, f₅ = g₅, f₆ = κ̃ − λ̃, f₇ = −λ̃/2.
    #[inline(always)]
    fn anomalous_vertex<T: Real>(
        &self,
        anomalies: &[Complex; 7],
        [a, b]: [Current<T>; 2],
        q: [FourVector<T>; 2],
    ) -> Current<T> {
        let (p, d) = (q[0] + q[1], q[0] - q[1]);
        let [g1, kappa, lambda, g4, g5, kappa_tilde, lambda_tilde] = *anomalies;
        let constant = |value| Complex::constant(p.e, value);
        let inverse_mass_squared = self.electroweak.input.m_w.powi(-2);
        let f1 = constant(g1) + constant(lambda) * (p.e.square() * (inverse_mass_squared / 2.0));
        let [f2, f3, f7] =
            [constant(lambda), constant(g1 + kappa + lambda), constant(lambda_tilde.scale(-0.5))];
        let [i_f4, i_f5, f6] =
            [constant(g4.times_i()), constant(g5.times_i()), constant(kappa_tilde - lambda_tilde)];

        let (pa, pb, with_p) = (dot(a, p), dot(b, p), levi_civita(a, b, p));
        let along_d = f1 * dot(a, b) - (f2 * pa * pb - f7 * dot(with_p, d)).scale(inverse_mass_squared);
        times(d, along_d) + b * ((f3 + i_f4) * pa) - a * ((f3 - i_f4) * pb) + levi_civita(a, b, d) * i_f5
            - with_p * f6
    }

    /// [`production`](Self::production) in the Standard Model, averaged over all angles in closed form.
    ///
    /// With d = s − s₁ − s₂, λ = d² − 4s₁s₂, w = s(s₁+s₂) + s₁s₂ and F = ⟨−1/t⟩, the squares of the s and
    /// the t channel and their interference are λ(λ/6 + 2w), λ/6 + 2w − 10s₁s₂ + 4s₁s₂dF and
    /// −d(λ/6 + 2w) + 4s₁s₂wF. Each decay contributes the factor ⅔.
    pub fn standard_model_mean(electroweak: &Electroweak, sqrt_s: f64, masses: [f64; 2]) -> f64 {
        let (s, [s1, s2]) = (sqrt_s * sqrt_s, masses.map(|mass| mass * mass));
        let root = (2.0 * sqrt_s * two_body_momentum(sqrt_s, masses[0], masses[1])).max(f64::EPSILON);
        let (d, lambda, w) = (s - s1 - s2, root * root, s * (s1 + s2) + s1 * s2);
        let f = 2.0 * (root / (2.0 * masses[0] * masses[1])).asinh() / root;
        let common = lambda / 6.0 + 2.0 * w;

        let [left, right] = electroweak.exchanges(s).map(|[photon, z]| photon + z);
        let neutrino = electroweak.neutrino_coupling();
        let sum = (left.norm_sqr() + right.norm_sqr()) * lambda * common
            + 2.0 * left.re * neutrino * (4.0 * s1 * s2 * w * f - d * common)
            + neutrino * neutrino * (common + s1 * s2 * (4.0 * d * f - 10.0));
        sum * electroweak.e_squared().powi(2) / 9.0
    }
}

/// The massless electron (`direction` 1) or positron (−1).
#[inline(always)]
pub(crate) fn beam<T: Real>(sqrt_s: T, direction: f64) -> FourVector<T> {
    let zero = sqrt_s.constant(0.0);
    FourVector::new(sqrt_s * 0.5, zero, zero, sqrt_s * (0.5 * direction))
}

/// The Standard Model's Γ^μ = a·b (Q₁ − Q₂)^μ + a·(Q₁ + 2Q₂) b^μ − b·(2Q₁ + Q₂) a^μ, for any a and b.
#[inline(always)]
pub(crate) fn triple_vertex<T: Real>([a, b]: [Current<T>; 2], q: [FourVector<T>; 2]) -> Current<T> {
    times(q[0] - q[1], dot(a, b)) + b * dot(a, q[0] + q[1] * 2.0) - a * dot(b, q[0] * 2.0 + q[1])
}

/// ε^μνρσ a_ν b_ρ c_σ with ε^0123 = −1.
#[inline(always)]
fn levi_civita<T: Real>(a: Current<T>, b: Current<T>, c: FourVector<T>) -> Current<T> {
    let [yz, zx, xy] = [a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x];
    let [x, y, z] = [a.e * b.x - a.x * b.e, a.e * b.y - a.y * b.e, a.e * b.z - a.z * b.e];
    FourVector::new(
        yz * c.x + zx * c.y + xy * c.z,
        yz * c.e + y * c.z - z * c.y,
        zx * c.e + z * c.x - x * c.z,
        xy * c.e + x * c.y - y * c.x,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use diboson_integrators::Quadrature;

    #[test]
    fn the_closed_form_is_the_mean_of_the_amplitude() {
        let electroweak = Electroweak::default();
        let born = Born::new(electroweak, &Couplings::default(), Spins::Undecayed);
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
                Born::standard_model_mean(&electroweak, sqrt_s, masses),
                mean,
                max_relative = 1e-9
            );
        }
    }
}
