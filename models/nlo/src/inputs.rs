//! The parameters of the complex-mass scheme.

use std::f64::consts::{PI, SQRT_2};

use diboson_electroweak::Parameters;
use num_complex::Complex64;

/// What a loop depends on. Masses are pole values in GeV, and all fermions but the top quark are massless.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inputs {
    /// α_Gμ, which is real and stands at every vertex.
    pub alpha: f64,
    /// μ_W² = M_W² − i M_W Γ_W.
    pub mass2_w: Complex64,
    /// μ_Z², likewise.
    pub mass2_z: Complex64,
    pub m_h: f64,
    pub m_t: f64,
}

impl Inputs {
    pub fn new(parameters: &Parameters) -> Self {
        let &Parameters { g_mu, m_w, width_w, m_z, width_z, m_h, m_t, .. } = parameters;
        let sin2 = 1.0 - (m_w / m_z).powi(2);
        Self {
            alpha: SQRT_2 * g_mu * m_w * m_w * sin2 / PI,
            mass2_w: Complex64::new(m_w, -width_w) * m_w,
            mass2_z: Complex64::new(m_z, -width_z) * m_z,
            m_h,
            m_t,
        }
    }

    /// The three parameters that the counterterms shift.
    pub fn gauge_sector(&self) -> GaugeSector {
        let charge = (4.0 * PI * self.alpha).sqrt();
        GaugeSector { charge: charge.into(), mass2_w: self.mass2_w, mass2_z: self.mass2_z }
    }
}

/// The charge e and the squared masses of W and Z, or shifts of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GaugeSector {
    pub charge: Complex64,
    pub mass2_w: Complex64,
    pub mass2_z: Complex64,
}

impl GaugeSector {
    /// cos²θ = μ_W²/μ_Z².
    pub fn cos2(&self) -> Complex64 {
        self.mass2_w / self.mass2_z
    }

    /// These values plus `share` times a `shift`.
    pub fn plus(&self, share: f64, shift: &Self) -> Self {
        Self {
            charge: self.charge + share * shift.charge,
            mass2_w: self.mass2_w + share * shift.mass2_w,
            mass2_z: self.mass2_z + share * shift.mass2_z,
        }
    }
}
