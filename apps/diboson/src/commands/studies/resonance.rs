//! The resonance whose mass a study measures.

use std::fmt::{self, Display};

use diboson_framework::FittedMass;
use serde::{Deserialize, Serialize};

use crate::card::Card;

/// Its symbol, from which the labels and the names of the JSON fields follow.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Resonance(String);

impl Resonance {
    /// That of the card's model, if it has one.
    pub fn of(card: &Card) -> Option<Self> {
        card.physics().info().fitted_mass.as_ref().map(Self::new)
    }

    pub fn new(fitted: &FittedMass) -> Self {
        Self(fitted.particle.into())
    }

    /// That of a stored result without this field, which only W pairs and four fermions wrote.
    pub fn of_older_results() -> Option<Self> {
        Some(Self("W".into()))
    }

    /// The names of the mass and of the width, such as `m_w` and `width_w`.
    pub fn parameters(&self) -> [String; 2] {
        ["m", "width"].map(|name| format!("{name}_{}", self.0.to_lowercase()))
    }

    /// Their symbols.
    pub fn symbols(&self) -> [String; 2] {
        ["M", "Γ"].map(|letter| format!("{letter}_{}", self.0))
    }

    /// The name of dσ/dM in pb/GeV.
    pub fn mass_slope(&self) -> String {
        format!("dsigma_dm_{}", self.0.to_lowercase())
    }

    /// The name of dσ/dΓ in pb/GeV.
    pub fn width_slope(&self) -> String {
        format!("dsigma_dwidth_{}", self.0.to_lowercase())
    }

    /// The name of the statistical error on the mass in MeV.
    pub fn mass_error(&self) -> String {
        format!("m_{}_error_mev", self.0.to_lowercase())
    }
}

impl Display for Resonance {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
