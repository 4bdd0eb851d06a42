//! On-shell renormalisation in the G_μ scheme.
//!
//! The diagrams are those of the bare fields. What remains is to shift the parameters of the tree amplitude, and
//! to give the external particles their residues. All constants are real parts, in units of α/4π.

use crate::born::Exchanges;
use crate::diagrams::{
    electron_self_energy, photon_z_mixing, w_self_energy, w_self_energy_slope, z_self_energy,
};
use crate::kinematics::Kinematics;
use crate::theory::Theory;

/// The renormalisation constants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counterterms {
    /// δM_Z² = Σ_Z(M_Z²).
    z_mass2: f64,
    /// δsin²θ_W/sin²θ_W = (cos²θ_W/sin²θ_W)(δM_Z²/M_Z² − δM_W²/M_W²).
    sin2: f64,
    /// δe²/e² = 2δZ_e − Δr.
    charge2: f64,
    /// δZ_W + δZ_h, for each helicity h of the electron: the square roots of the four residues.
    residues: [f64; 2],
}

impl Counterterms {
    pub fn new(theory: &Theory) -> Self {
        let Theory { sw, cw, mz2, .. } = *theory;
        let (w_mass2, z_mass2) = (w_self_energy(theory, 1.0).re, z_self_energy(theory, mz2).re);
        let sin2 = (cw / sw).powi(2) * (z_mass2 / mz2 - w_mass2);
        let w_residue = -w_self_energy_slope(theory, 1.0).re;
        let residues = electron_residues(theory).map(|electron| electron + w_residue);
        Self { z_mass2, sin2, charge2: charge2(theory, w_mass2, sin2), residues }
    }

    /// The first-order change of [`Exchanges::born`].
    pub fn exchanges(&self, theory: &Theory, kinematics: &Kinematics) -> Exchanges {
        let born = Exchanges::born(theory, kinematics);
        let (e2, z_propagator) = (theory.e2, 1.0 / (kinematics.s - theory.mz2));
        let half_g2 = [0.5 * theory.g2, 0.0];
        let s_channel = [0, 1].map(|h| {
            let z_exchange = (half_g2[h] - e2) * z_propagator * self.z_mass2 - half_g2[h] * self.sin2;
            born.s_channel[h] * (self.charge2 + self.residues[h]) + z_exchange * z_propagator
        });
        Exchanges { s_channel, t_channel: born.t_channel * (self.charge2 + self.residues[0] - self.sin2) }
    }
}

/// 2δZ_e − Δr, where with s = sin θ_W and c = cos θ_W
///
/// ```text
/// 2δZ_e = Π_γ(0) − 2 (s/c) Σ_γZ(0)/M_Z²,
/// Δr    = Π_γ(0) − δs²/s² + (Σ_W(0) − δM_W²)/M_W² + 2 (c/s) Σ_γZ(0)/M_Z² + [6 + (7 − 4s²)/(2s²) ln c²]/s².
/// ```
///
/// The vacuum polarisation Π_γ(0) cancels, and with it the masses of the light fermions.
fn charge2(theory: &Theory, w_mass2: f64, sin2: f64) -> f64 {
    let Theory { sw, cw, mz2, .. } = *theory;
    let sw2 = sw * sw;
    let mixing = 2.0 * photon_z_mixing(theory, 0.0).re / (sw * cw * mz2);
    let muon_vertices_and_boxes = (6.0 + (7.0 - 4.0 * sw2) / sw2 * cw.ln()) / sw2;
    sin2 - (w_self_energy(theory, 0.0).re - w_mass2) - mixing - muon_vertices_and_boxes
}

/// δZ_h = −Σ_h(m²) − m² ∂(Σ_L + Σ_R + 2Σ_S)/∂p². As m → 0 the derivative survives only for the photon loop,
/// where it gives −2 − 2 ln(λ²/m²).
fn electron_residues(theory: &Theory) -> [f64; 2] {
    let derivative = -2.0 - 2.0 * (theory.integrals.soft_mass2 / theory.integrals.light_mass2).ln();
    electron_self_energy(theory).map(|self_energy| derivative - self_energy.re)
}
