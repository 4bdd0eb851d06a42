//! The choices that only the four-fermion model has.

use diboson_electroweak::{Couplings, Electroweak, Scheme, WidthScheme};
use diboson_framework::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::{Diagrams, Vertices, Widths};

/// How a correction K of the W pair joins the four-fermion diagrams.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Combination {
    /// |M_4f|² + (K − 1) |M_CC03|².
    #[default]
    Additive,
    /// K |M_4f|².
    Multiplicative,
}

/// The options of the four-fermion model. Each field is a key at the top of the card.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Four PDG codes in any order, or none for all the WW-like states that the shared `decays` choose.
    pub final_state: Vec<i32>,
    /// Which diagrams to take.
    pub diagrams: Diagrams,
    /// Whether four quarks also exchange a gluon.
    pub gluon_exchange: bool,
    /// Where the widths enter.
    pub widths: Widths,
    /// Whether each quark pair has the factor 1 + α_s/π, as in the computed W width.
    pub qcd_factor: bool,
    /// How the Coulomb factor and the non-leading correction of the W pair join in.
    pub combination: Combination,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            final_state: Vec::new(),
            diagrams: Diagrams::default(),
            gluon_exchange: false,
            widths: Widths::default(),
            qcd_factor: true,
            combination: Combination::default(),
        }
    }
}

impl Options {
    /// The Standard Model's table for these options. Refuses parameters that break its gauge cancellations.
    pub(crate) fn vertices(&self, electroweak: &Electroweak, couplings: &Couplings) -> Result<Vertices> {
        let input = electroweak.input;
        for (key, scheme) in [("w_propagator", input.w_propagator), ("z_propagator", input.z_propagator)] {
            let allowed = "\"fixed\" for the four-fermion diagrams, which a running width spoils and no width makes infinite";
            let name = format!("\"{scheme:?}\"").to_lowercase();
            Error::check(&format!("parameters.{key}"), name, scheme == WidthScheme::Fixed, allowed)?;
        }
        Error::check(
            "parameters.width_z",
            input.width_z,
            input.width_z > 0.0,
            "positive for the four-fermion diagrams",
        )?;
        let on_shell = self.widths == Widths::Fixed || input.scheme != Scheme::Lep2;
        let allowed = "g-mu or alpha for complex masses, whose ratio is the mixing angle";
        Error::check("parameters.scheme", "lep2", on_shell, allowed)?;

        let mut vertices = Vertices::electroweak(electroweak, couplings, self.widths);
        if self.gluon_exchange {
            vertices.add_gluon(input.alpha_s);
        }
        Ok(vertices)
    }
}
