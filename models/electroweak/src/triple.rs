//! The vertex of a W⁻ with the current a and the momentum Q₁, a W⁺ with b and Q₂, and a neutral boson.

use diboson_framework::math::{Complex, FourVector, Real};

use crate::spinors::{Current, dot, levi_civita, times};
use crate::{Couplings, Electroweak, General, Vertex};

/// What anomalous couplings add to Γ, between conserved currents. With P = Q₁ + Q₂, D = Q₁ − Q₂ and ε^0123 = −1,
///
/// Γ^μ = [f₁ a·b − f₂ (P·a)(P·b)/M_W² − f₇ ε(a,b,P,D)/M_W²] D^μ + f₃ [(P·a) b^μ − (P·b) a^μ]
///     + i f₄ [(P·a) b^μ + (P·b) a^μ] + i f₅ ε(μ,a,b,D) − f₆ ε(μ,a,b,P),
///
/// f₁ = g₁ + P²λ/2M_W², f₂ = λ, f₃ = g₁ + κ + λ, f₄ = g₄, f₅ = g₅, f₆ = κ̃ − λ̃, f₇ = −λ̃/2.
#[derive(Clone, Copy, Debug)]
pub struct AnomalousVertex {
    pub(crate) anomalies: [Complex; 7],
    pub(crate) inverse_mass_squared: f64,
}

impl AnomalousVertex {
    /// The departure of `vertex` from the Standard Model, for the W mass `m_w` in GeV.
    pub fn new(vertex: &Vertex, m_w: f64) -> Self {
        Self { anomalies: vertex.anomalies(), inverse_mass_squared: m_w.powi(-2) }
    }

    /// Those of the photon and of the Z, unless the `couplings` are the Standard Model's.
    pub(crate) fn both(couplings: &Couplings, electroweak: &Electroweak) -> Option<[Self; 2]> {
        let general = couplings.general(electroweak.sin2_theta);
        (general != General::default())
            .then(|| [general.photon, general.z].map(|vertex| Self::new(&vertex, electroweak.input.m_w)))
    }

    /// Γ^μ with the form factors of on-shell W bosons, whatever their masses are.
    #[inline(always)]
    pub fn on_shell<T: Real>(&self, [a, b]: [Current<T>; 2], q: [FourVector<T>; 2]) -> Current<T> {
        let (p, d) = (q[0] + q[1], q[0] - q[1]);
        let [g1, kappa, lambda, g4, g5, kappa_tilde, lambda_tilde] = self.anomalies;
        let constant = |value| Complex::constant(p.e, value);
        let f1 = constant(g1) + constant(lambda) * (p.mass_squared() * (self.inverse_mass_squared / 2.0));
        let [f2, f3, f7] =
            [constant(lambda), constant(g1 + kappa + lambda), constant(lambda_tilde.scale(-0.5))];
        let [i_f4, i_f5, f6] =
            [constant(g4.times_i()), constant(g5.times_i()), constant(kappa_tilde - lambda_tilde)];

        let (pa, pb, with_p) = (dot(a, p), dot(b, p), levi_civita(a, b, p));
        let along_d = f1 * dot(a, b) - (f2 * pa * pb - f7 * dot(with_p, d)).scale(self.inverse_mass_squared);
        times(d, along_d) + b * ((f3 + i_f4) * pa) - a * ((f3 - i_f4) * pb) + levi_civita(a, b, d) * i_f5
            - with_p * f6
    }

    /// What the operators of λ and λ̃, products of three field strengths, add to
    /// [`on_shell`](Self::on_shell) off the shell. With rᵢ = Qᵢ²/M_W² − 1 it is
    ///
    /// λ [r₁ (P·a) b^μ − r₂ (P·b) a^μ] + λ̃ ε(μ, a, b, r₁Q₂ + r₂Q₁).
    #[inline(always)]
    pub fn off_shell_term<T: Real>(&self, [a, b]: [Current<T>; 2], q: [FourVector<T>; 2]) -> Current<T> {
        let (p, [_, _, lambda, .., lambda_tilde]) = (q[0] + q[1], self.anomalies);
        let first = q[0].mass_squared() * self.inverse_mass_squared - 1.0;
        let second = q[1].mass_squared() * self.inverse_mass_squared - 1.0;
        (b * (dot(a, p) * first) - a * (dot(b, p) * second)) * Complex::constant(p.e, lambda)
            + levi_civita(a, b, q[1] * first + q[0] * second) * Complex::constant(p.e, lambda_tilde)
    }

    /// The term of λ's operator along P, −λ (a·b)(P·D) P^μ/2M_W². No conserved current sees it, but a photon in
    /// another gauge than Feynman's does.
    #[inline(always)]
    pub fn longitudinal_term<T: Real>(&self, [a, b]: [Current<T>; 2], q: [FourVector<T>; 2]) -> Current<T> {
        let (p, d) = (q[0] + q[1], q[0] - q[1]);
        let lambda = Complex::constant(p.e, self.anomalies[2]);
        times(p, lambda * dot(a, b) * (p.dot(d) * (-self.inverse_mass_squared / 2.0)))
    }

    /// Whether a photon with this vertex has a conserved current: g₁ is 1, and g₄ and g₅ vanish.
    pub fn conserves_charge(&self) -> bool {
        let [g1, _, _, g4, g5, ..] = self.anomalies;
        [g1, g4, g5] == [Complex::default(); 3]
    }
}

/// The Standard Model's Γ^μ = a·b (Q₁ − Q₂)^μ + a·(Q₁ + 2Q₂) b^μ − b·(2Q₁ + Q₂) a^μ, for any a and b.
#[inline(always)]
pub fn triple_vertex<T: Real>([a, b]: [Current<T>; 2], q: [FourVector<T>; 2]) -> Current<T> {
    times(q[0] - q[1], dot(a, b)) + b * dot(a, q[0] + q[1] * 2.0) - a * dot(b, q[0] * 2.0 + q[1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spinors::current;

    #[test]
    fn off_the_shell_the_photon_vertex_conserves_the_current() {
        let q = [FourVector::new(90.0, 10.0, -20.0, 30.0), FourVector::new(-15.0, 40.0, 5.0, 60.0)];
        let transverse = |v: FourVector, q: FourVector| v - q * (v.dot(q) / q.mass_squared());
        let [x, y] = [FourVector::new(0.3, 1.0, -2.0, 0.5), FourVector::new(1.0, 0.7, 0.2, -1.1)];
        let currents =
            [(x, y, q[0]), (y, x, q[1])].map(|(re, im, q)| current(transverse(re, q), transverse(im, q)));
        let vertex =
            AnomalousVertex::new(&Vertex { lambda: 0.4, lambda_tilde: -0.7, ..Vertex::default() }, 80.0);
        let on_shell = vertex.on_shell(currents, q);
        let (p, along_p) = (q[0] + q[1], vertex.longitudinal_term(currents, q));
        let divergence = |gamma| dot(gamma + along_p, p).norm_sqr();
        assert!(divergence(on_shell + vertex.off_shell_term(currents, q)) < 1e-24 * divergence(on_shell));
    }
}
