//! The choices of the matching, which differ only beyond first order.

use diboson_electroweak::Electroweak;
use diboson_framework::{Error, Result, Setup};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

/// The resolution must be far below Γ_W. At this share of it, the cross section is still good to 0.05%.
const COARSEST_RESOLUTION: f64 = 0.25;

/// How the complete O(α) correction joins the exponentiation. A card has it as the table `[matching]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Matching {
    /// K in GeV: each harder photon gets the exact amplitude, and the softer ones are summed. Nothing should
    /// depend on it.
    pub resolution: f64,
    /// The α of the hard virtual correction.
    pub coupling: Coupling,
    /// How that correction joins the virtual photons of the beams.
    pub residuals: Joining,
}

/// The α of the hard virtual correction. That of soft and of real photons is always α(0).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Coupling {
    /// α(0) too.
    RealPhoton,
    /// α_Gμ, as in the Born term.
    GMu,
}

/// How the hard virtual correction δ joins the beams' residual e^(γ/2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Joining {
    /// e^(γ/2) (1 + δ).
    Multiplied,
    /// e^(γ/2) + δ.
    Added,
}

impl Default for Matching {
    fn default() -> Self {
        Self { resolution: 0.05, coupling: Coupling::RealPhoton, residuals: Joining::Multiplied }
    }
}

impl Matching {
    /// The meaning of each key.
    pub const KEYS: [(&str, &str); 3] = [
        (
            "matching.resolution",
            "with corrections = \"complete\", each photon above this energy gets the exact amplitude, GeV",
        ),
        ("matching.coupling", "real-photon or g-mu: the α of the hard virtual correction"),
        ("matching.residuals", "multiplied or added: how that correction joins the ISR residuals"),
    ];

    /// K for beams of this energy. It cannot lie below the soft cut, where there are no photons to correct.
    pub(crate) fn resolution_at(&self, sqrt_s: f64, qed: &Qed) -> f64 {
        self.resolution.max(qed.soft_cut * sqrt_s / 2.0)
    }

    /// The α of the hard virtual correction, over α(0).
    pub(crate) fn coupling_factor(&self, electroweak: &Electroweak, qed: &Qed) -> f64 {
        match self.coupling {
            Coupling::RealPhoton => 1.0,
            Coupling::GMu => electroweak.alpha_w * qed.inverse_alpha,
        }
    }

    pub(crate) fn check(&self, setup: &mut Setup) -> Result<()> {
        Error::check(
            "matching.resolution",
            self.resolution,
            (1e-4..=10.0).contains(&self.resolution),
            "from 1e-4 to 10 GeV",
        )?;
        let resolution = self.resolution_at(setup.sqrt_s, setup.require()?);
        let width = setup.require::<Electroweak>()?.input.width_w;
        if resolution > COARSEST_RESOLUTION * width {
            let key = if resolution > self.resolution { "qed.soft_cut" } else { "matching.resolution" };
            setup.warn(format!(
                "photons up to {resolution} GeV count as soft, which holds only far below the W width of {width:.3} GeV: lower `{key}`"
            ));
        }
        Ok(())
    }
}
