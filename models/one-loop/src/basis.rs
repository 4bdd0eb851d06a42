//! The seven Dirac structures that span the amplitude, and their values for each spin state.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use crate::helicity::{ELECTRON_SIGNS, PerState, STATES, angular_factors, per_state};
use crate::kinematics::{Kinematics, sine};

/// For each helicity of the electron, the coefficients of v̄(p₂) Γ u(p₁) with these Γ:
///
/// ```text
/// 0: b̸ (p̸₁ − k̸₁) a̸              3: a̸ b·p₂ − b̸ a·p₁        6: k̸₁ (a·p₁ b·p₁ + a·p₂ b·p₂)
/// 1: k̸₁ a·b                      4: k̸₁ a·p₁ b·p₂
/// 2: a̸ b·p₁ − b̸ a·p₂             5: k̸₁ a·p₂ b·p₁
/// ```
///
/// k₁ is the momentum of the W⁻, and a and b are the conjugate polarisation vectors of the W⁻ and the W⁺.
pub(crate) type FormFactors = [[Complex64; 7]; 2];

/// The reduced amplitudes of `form_factors`, for |cos θ| < 1.
pub(crate) fn reduced_amplitudes(kinematics: &Kinematics, form_factors: &FormFactors) -> PerState<Complex64> {
    let factors = angular_factors(kinematics.cos_theta);
    per_state(|electron, state| {
        let structures = structures(kinematics, ELECTRON_SIGNS[electron], STATES[state]);
        let amplitude: Complex64 =
            form_factors[electron].iter().zip(structures).map(|(f, value)| f * value).sum();
        amplitude / factors[electron][state]
    })
}

/// A four-vector (t, x, iy, z). Every y component here is imaginary, so real numbers suffice.
#[derive(Clone, Copy)]
struct Vector {
    t: f64,
    x: f64,
    y: f64,
    z: f64,
}

impl Vector {
    fn dot(self, other: Self) -> f64 {
        self.t * other.t - self.x * other.x + self.y * other.y - self.z * other.z
    }

    /// i **a**·(**b** × **c**).
    fn triple([a, b, c]: [Self; 3]) -> f64 {
        -(a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) + a.z * (b.x * c.y - b.y * c.x))
    }

    /// The conjugate polarisation of a W with spin m along z, the energy `gamma` and the momentum `pz`.
    fn polarisation(m: i8, gamma: f64, pz: f64) -> Self {
        match m {
            0 => Self { t: pz, x: 0.0, y: 0.0, z: gamma },
            _ => Self { t: 0.0, x: -f64::from(m) * FRAC_1_SQRT_2, y: FRAC_1_SQRT_2, z: 0.0 },
        }
    }
}

/// The structures of [`FormFactors`] for an electron of helicity σ/2.
fn structures(kinematics: &Kinematics, sigma: f64, [m1, m2]: [i8; 2]) -> [f64; 7] {
    let Kinematics { beta, gamma, cos_theta, .. } = *kinematics;
    let (along, across) = (gamma * cos_theta, gamma * sine(cos_theta));
    let [p1, p2] = [1.0, -1.0].map(|sign| Vector { t: gamma, x: -sign * across, y: 0.0, z: sign * along });
    let k1 = Vector { t: gamma, x: 0.0, y: 0.0, z: beta * gamma };
    let (a, b) = (Vector::polarisation(m1, gamma, k1.z), Vector::polarisation(m2, gamma, -k1.z));
    // The current v̄ γ^μ u, and the momentum of the exchanged neutrino.
    let j = Vector { t: 0.0, x: 2.0 * along, y: 2.0 * sigma * gamma, z: 2.0 * across };
    let n = Vector { t: 0.0, z: gamma * (cos_theta - beta), ..p1 };

    // Three gamma matrices are one gamma matrix and a term with the ε tensor.
    let symmetric = j.dot(b) * n.dot(a) + j.dot(a) * n.dot(b) - j.dot(n) * a.dot(b);
    let antisymmetric = b.t * Vector::triple([j, n, a]) + a.t * Vector::triple([j, b, n]);
    [
        symmetric - sigma * antisymmetric,
        j.dot(k1) * a.dot(b),
        j.dot(a) * b.dot(p1) - j.dot(b) * a.dot(p2),
        j.dot(a) * b.dot(p2) - j.dot(b) * a.dot(p1),
        j.dot(k1) * a.dot(p1) * b.dot(p2),
        j.dot(k1) * a.dot(p2) * b.dot(p1),
        j.dot(k1) * (a.dot(p1) * b.dot(p1) + a.dot(p2) * b.dot(p2)),
    ]
}
