//! Couplings and masses in units of M_W.

use std::f64::consts::{PI, SQRT_2};

use diboson_loops::Integrals;

use crate::{Parameters, Regulators};

/// What the diagrams depend on, other than the kinematics.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Theory {
    /// e² = 4πα_Gμ = g² sin²θ_W.
    pub e2: f64,
    /// g² = 4√2 G_μ M_W².
    pub g2: f64,
    /// sin θ_W.
    pub sw: f64,
    /// cos θ_W = M_W/M_Z.
    pub cw: f64,
    pub mz2: f64,
    pub mh2: f64,
    pub mt2: f64,
    pub integrals: Integrals,
}

impl Theory {
    pub fn new(parameters: &Parameters, regulators: &Regulators) -> Self {
        let squared = |mass: f64| (mass / parameters.m_w).powi(2);
        let cw = parameters.m_w / parameters.m_z;
        let sw2 = 1.0 - cw * cw;
        let g2 = 4.0 * SQRT_2 * parameters.g_mu * parameters.m_w.powi(2);
        Self {
            e2: g2 * sw2,
            g2,
            sw: sw2.sqrt(),
            cw,
            mz2: squared(parameters.m_z),
            mh2: squared(parameters.m_h),
            mt2: squared(parameters.m_t),
            integrals: Integrals {
                uv_scale2: squared(regulators.uv_scale),
                soft_mass2: squared(regulators.photon_mass),
                light_mass2: squared(regulators.electron_mass),
            },
        }
    }

    /// α/4π, the unit of every loop.
    pub fn loop_factor(&self) -> f64 {
        self.e2 / (4.0 * PI).powi(2)
    }

    /// The values of s at which ZZ, ZH and tt̄ open; the amplitude has a square-root branch point at each. There
    /// is none for HH, which a massless electron current does not reach at one loop.
    pub fn kinks(&self) -> [f64; 3] {
        [4.0 * self.mz2, (self.mz2.sqrt() + self.mh2.sqrt()).powi(2), 4.0 * self.mt2]
    }

    /// The distance from threshold to the nearest singularity in complex β: a kink, the Z pole, or the branch
    /// point of Higgs exchange between the W bosons at s = 4M_W² − M_H².
    pub fn threshold_radius(&self) -> f64 {
        let singularities = self.kinks().into_iter().chain([self.mz2, 4.0 - self.mh2]);
        singularities.map(|s| (1.0 - 4.0 / s).abs().sqrt()).fold(1.0, f64::min)
    }
}
