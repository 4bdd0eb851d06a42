//! What every format of coefficients gives.

use std::collections::BTreeMap;

use diboson_four_fermion::Smeft;
use toml::Value;

use crate::failure::Failure;

/// What a file holds.
pub struct Coefficients {
    /// By our names. Any other is zero.
    pub(super) values: BTreeMap<&'static str, f64>,
    /// Λ in GeV.
    pub(super) lambda: f64,
    /// What has not been taken from it.
    pub note: String,
}

impl Coefficients {
    /// Each key with its value.
    pub fn settings(&self) -> impl Iterator<Item = (String, Value)> {
        let values = Smeft::NAMES.map(|name| (name, self.values.get(name).copied().unwrap_or_default()));
        values
            .into_iter()
            .chain([("lambda", self.lambda)])
            .map(|(name, value)| (format!("smeft.{name}"), value.into()))
    }
}

/// The refusal of the operators with these `names`, which a file has at `place`.
pub(super) fn lacking(place: &str, names: &[&str]) -> Failure {
    const MOST_NAMED: usize = 12;
    let more = if names.len() > MOST_NAMED {
        format!(" and {} more", names.len() - MOST_NAMED)
    } else {
        String::new()
    };
    let named = names[..names.len().min(MOST_NAMED)].join(", ");
    let help =
        format!("set them to zero; with the flavour symmetry U(3)⁵, diboson has {}", Smeft::NAMES.join(", "));
    Failure::input(place, format!("has operators that diboson lacks: {named}{more}")).with_help(Some(help))
}
