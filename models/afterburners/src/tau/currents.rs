//! The hadronic currents J^μ of τ⁻ decays, each up to a constant. Q is the sum of the hadrons' momenta qᵢ,
//! and T(v) = v − Q (Q·v)/Q² the part of a vector that has spin one.

use diboson_framework::math::{Boost, Complex, FourVector};

use super::form_factors::{OMEGA, a1, fixed_width, omega_pion, rho, rho_1450};
use super::spin::{Current, SpinWeights, Spinor, current};
use crate::kinematics::{levi_civita, transverse_axes};

/// A resonance shape, as a function of the invariant mass squared.
pub type FormFactor = fn(f64) -> Complex;

/// The form of a current. Each says in which order it expects the hadrons.
#[derive(Clone, Copy, Debug)]
pub enum Model {
    /// One pseudoscalar: J = Q.
    Pseudoscalar,
    /// Two pseudoscalars from a vector resonance: J = F(Q²) T(q₁ − q₂).
    Vector(FormFactor),
    /// Three pseudoscalars from an axial resonance A, the first with the second or the third in a vector
    /// resonance: J = A(Q²) T[V₂(s₁₂) (q₂ − q₁) + V₃(s₁₃) (q₃ − q₁)].
    Axial(FormFactor, FormFactor, Option<FormFactor>),
    /// π⁻π⁰η from the anomaly: J^μ = F_ρ′(Q²) F_ρ(s₁₂) ε^{μνρσ} q₁ν q₂ρ q₃σ.
    Anomalous,
    /// π⁻ 3π⁰ from ρ′ → a₁π in an S wave: J = F_ρ′(Q²) T[Σ J(a₁⁻)], summed over the π⁰ that is left out.
    NeutralFourPions,
    /// π⁺π⁻π⁻π⁰ likewise: J = F_ρ′(Q²) T[J(a₁⁻) − Σ J(a₁⁰)], summed over the π⁻ that is left out.
    ChargedFourPions,
    /// The three pions of an ω, or its π⁰ and photon, and then a π⁻:
    /// J^μ = F_ωπ(Q²) ε^{μνρσ} Q_ν q_ω,ρ H_σ, where H is the current of the ω.
    OmegaPion,
    /// The three pions of an ω and two more pions, from an a₁ through ωρ in an S wave:
    /// J^μ = F_a₁(Q²) F_ρ(s₄₅) ε^{μνρσ} Q_ν (q₄ − q₅)_ρ H_σ.
    OmegaRho,
    /// Any number of pions, from a system of spin one whose decay is uniform in phase space.
    Uniform,
}

impl Model {
    /// The squared amplitudes of τ⁻ → hadrons ν, with all momenta in the tau's rest frame.
    pub fn spin_weights(self, q: &[FourVector], neutrino: FourVector) -> SpinWeights {
        let total: FourVector = q.iter().sum();
        let s = total.mass_squared();
        let (mut weights, neutrino) = (SpinWeights::default(), Spinor::neutrino(neutrino));
        let mut add = |j| weights.add_current(neutrino, j);
        let a1_current = |pions: [usize; 3]| axial(a1, rho, Some(rho), pions.map(|i| q[i]));
        match self {
            Self::Pseudoscalar => add(current(total, Complex::real(1.0))),
            Self::Vector(resonance) => add(spin_one(current(q[0] - q[1], resonance(s)), total)),
            Self::Axial(resonance, second, third) => add(axial(resonance, second, third, [q[0], q[1], q[2]])),
            Self::Anomalous => {
                add(current(levi_civita(q[0], q[1], q[2]), rho_1450(s) * rho((q[0] + q[1]).mass_squared())));
            }
            Self::NeutralFourPions => {
                let sum = a1_current([0, 1, 2]) + a1_current([0, 1, 3]) + a1_current([0, 2, 3]);
                add(spin_one(sum * rho_1450(s), total));
            }
            Self::ChargedFourPions => {
                let sum = a1_current([0, 1, 2]) - a1_current([3, 0, 1]) - a1_current([3, 0, 2]);
                add(spin_one(sum * rho_1450(s), total));
            }
            Self::OmegaPion => {
                let products = &q[..q.len() - 1];
                let omega: FourVector = products.iter().sum();
                omega_currents(products, |h, shape| {
                    add(current(levi_civita(total, omega, h), shape * omega_pion(s)));
                });
            }
            Self::OmegaRho => omega_currents(&q[..3], |h, shape| {
                let factor = shape * a1(s) * rho((q[3] + q[4]).mass_squared());
                add(current(levi_civita(total, q[3] - q[4], h), factor));
            }),
            Self::Uniform => {
                let boost = Boost::from_rest(total);
                for axis in [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]] {
                    add(current(boost.apply(axis.into()), Complex::real(1.0)));
                }
            }
        }
        weights
    }
}

/// T(J) for the total momentum Q.
fn spin_one(j: Current, total: FourVector) -> Current {
    let product = j.e * total.e - j.x * total.x - j.y * total.y - j.z * total.z;
    j - current(total, product * total.mass_squared().recip())
}

/// The current of [`Model::Axial`].
fn axial(
    resonance: FormFactor,
    second: FormFactor,
    third: Option<FormFactor>,
    q: [FourVector; 3],
) -> Current {
    let term =
        |vector: FormFactor, other: FourVector| current(other - q[0], vector((other + q[0]).mass_squared()));
    let sum = term(second, q[1]) + third.map_or_else(Current::default, |vector| term(vector, q[2]));
    let total = q[0] + q[1] + q[2];
    spin_one(sum * resonance(total.mass_squared()), total)
}

/// Gives `add` the current H of an ω and its Breit–Wigner factor. H^μ is ε^{μνρσ} q₁ν q₂ρ q₃σ for three
/// pions, and ε^{μνρσ} q_ν k_ρ e_σ for a pion and a photon, once for each polarisation e.
fn omega_currents(products: &[FourVector], mut add: impl FnMut(FourVector, Complex)) {
    let shape = fixed_width(OMEGA, products.iter().sum::<FourVector>().mass_squared());
    let thirds = if products.len() == 3 { &products[2..] } else { &transverse_axes(products[1]) };
    thirds.iter().for_each(|&third| add(levi_civita(products[0], products[1], third), shape));
}
