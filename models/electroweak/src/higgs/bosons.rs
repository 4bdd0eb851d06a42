//! The widths of the Higgs boson into two gauge bosons, in GeV.
//!
//! The formulae and their symbols are those of Djouadi, Phys. Rept. 457 (2008) 1, sections 2.2 and 2.3.

use std::f64::consts::{PI, SQRT_2};

use diboson_framework::math::{Complex, two_body_velocity};
use diboson_integrators::Quadrature;

use super::fermions::Fermion;
use crate::Parameters;

const TOLERANCE: f64 = 1e-5;
/// A boson without a width gets this one, so that its peak can be integrated.
const NARROWEST: f64 = 1e-6;

/// H → W⁺W⁻ at lowest order, with both bosons off their shell.
pub(super) fn w_pair(input: &Parameters) -> f64 {
    2.0 * identical_pair(input, input.m_w, input.width_w, &|_| 1.0)
}

/// H → ZZ, likewise.
pub(super) fn z_pair(input: &Parameters) -> f64 {
    identical_pair(input, input.m_z, input.width_z, &|_| 1.0)
}

/// G_μ M_H³/(16√2 π) √λ (λ + 12 s₁s₂/M_H⁴), folded with a Breit–Wigner distribution in s₁ and one in s₂, and
/// with a symmetric `weight` of the two.
pub(super) fn identical_pair(
    input: &Parameters,
    mass: f64,
    width: f64,
    weight: &dyn Fn([f64; 2]) -> f64,
) -> f64 {
    let m_h = input.m_h;
    // The distribution is flat in the angle arctan((s − M²)/MΓ).
    let spread = mass * width.max(NARROWEST);
    let angle_of = |virtual_mass: f64| ((virtual_mass.powi(2) - mass * mass) / spread).atan();
    let mass_of = |angle: f64| (mass * mass + spread * angle.tan()).max(0.0).sqrt();
    let quadrature = Quadrature::new(TOLERANCE);

    // The first boson is the lighter one, hence the factor two.
    let with_first = |first_angle: f64| {
        let first = mass_of(first_angle);
        let with_second = |second_angle: f64| {
            let second = mass_of(second_angle).min(m_h - first);
            let velocity = two_body_velocity(m_h, first, second);
            velocity
                * (velocity.powi(2) + 12.0 * (first * second / (m_h * m_h)).powi(2))
                * weight([first * first, second * second])
        };
        quadrature.integrate(with_second, &[first_angle, angle_of(m_h - first)]).value
    };
    let folded =
        2.0 * quadrature.integrate(with_first, &[angle_of(0.0), angle_of(m_h / 2.0)]).value / (PI * PI);
    input.g_mu * m_h.powi(3) / (16.0 * SQRT_2 * PI) * folded
}

/// H → gg through the quark loops, for `coupling` = α_s(M_H)/π.
///
/// The corrections are those for a heavy top quark, of Baikov and Chetyrkin, Phys. Rev. Lett. 97 (2006) 061803.
pub(super) fn gluons(input: &Parameters, fermions: &[Fermion], coupling: f64) -> f64 {
    let mut amplitude = Complex::real(0.0);
    for quark in fermions.iter().filter(|fermion| fermion.is_quark()) {
        amplitude = amplitude + fermion_loop(tau(quark.mass, input.m_h)) * 0.75;
    }
    let lowest_order = input.g_mu * coupling.powi(2) * input.m_h.powi(3) / (36.0 * SQRT_2 * PI);
    let logarithm = 2.0 * (input.m_t / input.m_h).ln();
    let first = 215.0 / 12.0;
    let second = 156.81 - 5.7083 * logarithm;
    let third = 467.68 - 122.44 * logarithm + 10.94 * logarithm.powi(2);
    lowest_order * amplitude.norm_sqr() * (1.0 + coupling * (first + coupling * (second + coupling * third)))
}

/// H → γγ through the loops of the W and of the fermions.
pub(super) fn photons(input: &Parameters, fermions: &[Fermion], alpha: f64) -> f64 {
    let tau_w = tau(input.m_w, input.m_h);
    let mut amplitude = -(Complex::real(2.0 + 3.0 * tau_w) + f(tau_w) * (3.0 * tau_w * (2.0 - tau_w)));
    for fermion in fermions {
        let strength = fermion.colours() * fermion.charge().powi(2);
        amplitude = amplitude + fermion_loop(tau(fermion.mass, input.m_h)) * strength;
    }
    input.g_mu * alpha.powi(2) * input.m_h.powi(3) / (128.0 * SQRT_2 * PI.powi(3)) * amplitude.norm_sqr()
}

/// H → Zγ through the same loops.
pub(super) fn z_and_photon(input: &Parameters, fermions: &[Fermion], alpha: f64) -> f64 {
    let phase_space = 1.0 - (input.m_z / input.m_h).powi(2);
    // Closer to the threshold the width is nothing, and the loops lose their digits.
    if phase_space < 1e-3 {
        return 0.0;
    }
    let cos_theta = input.m_w / input.m_z;
    let tan2_theta = cos_theta.powi(-2) - 1.0;
    let tau_w = tau(input.m_w, input.m_h);
    let [first, second] = triangles(tau_w, tau(input.m_w, input.m_z));
    let of_first = (1.0 + 2.0 / tau_w) * tan2_theta - (5.0 + 2.0 / tau_w);
    let mut amplitude = (first * of_first + second * (4.0 * (3.0 - tan2_theta))) * cos_theta;
    for fermion in fermions {
        let [first, second] = triangles(tau(fermion.mass, input.m_h), tau(fermion.mass, input.m_z));
        let strength = fermion.colours() * fermion.charge() * fermion.vector_coupling(input) / cos_theta;
        amplitude = amplitude + (first - second) * strength;
    }
    let couplings = (input.g_mu * input.m_w).powi(2) * alpha / (64.0 * PI.powi(4));
    couplings * (input.m_h * phase_space).powi(3) * amplitude.norm_sqr()
}

/// 4m²/M², for the mass m in the loop and the mass M of an outer boson.
fn tau(inner_mass: f64, outer_mass: f64) -> f64 {
    (2.0 * inner_mass / outer_mass).powi(2)
}

/// A fermion's loop with two massless bosons. It is 4/3 for a heavy one.
fn fermion_loop(tau: f64) -> Complex {
    (Complex::real(1.0) + f(tau) * (1.0 - tau)) * (2.0 * tau)
}

/// I₁ and I₂, the loops with a Z and a photon.
fn triangles(tau: f64, lambda: f64) -> [Complex; 2] {
    let ratio = tau * lambda / (tau - lambda);
    let f_difference = f(tau) - f(lambda);
    let g_difference = g(tau) - g(lambda);
    let first = Complex::real(0.5) + f_difference * (0.5 * ratio) + g_difference * (ratio / lambda);
    [first * ratio, f_difference * (-0.5 * ratio)]
}

/// arcsin(1/√τ), continued to τ < 1, where the particles in the loop can be real.
fn arcsine(tau: f64) -> Complex {
    let sine = tau.sqrt().recip();
    if sine <= 1.0 { Complex::real(sine.asin()) } else { Complex::new(PI / 2.0, sine.acosh()) }
}

fn f(tau: f64) -> Complex {
    arcsine(tau) * arcsine(tau)
}

/// √(τ − 1) arcsin(1/√τ).
fn g(tau: f64) -> Complex {
    let root = (tau - 1.0).abs().sqrt();
    if tau >= 1.0 { arcsine(tau) * root } else { -arcsine(tau).times_i() * root }
}
