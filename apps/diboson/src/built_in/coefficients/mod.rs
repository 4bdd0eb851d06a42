//! The coefficients of `[smeft]` in other programs' files.
//!
//! Such a file becomes plain settings as soon as it is read, so a stored card does not depend on it.

mod param_card;
mod wcxf;

use std::collections::BTreeMap;

use diboson_four_fermion::Smeft;
use toml::Value;

use super::fields::FourFermionOptions;
use crate::failure::Failure;

/// The key that names such a file.
pub const FILE: &str = "smeft.file";

/// What a file holds.
pub struct Coefficients {
    /// By our names. Any other is zero.
    values: BTreeMap<&'static str, f64>,
    /// Λ in GeV.
    lambda: f64,
    /// What has not been taken from it.
    pub note: String,
}

impl Coefficients {
    /// Reads the `text` of the file `name`, if that is a `param_card.dat` or in WCxf.
    pub fn read(text: &str, name: &str) -> Option<Result<Self, Failure>> {
        if param_card::recognises(text) {
            Some(param_card::read(text, name))
        } else {
            wcxf::recognises(text).then(|| wcxf::read(text, name))
        }
    }

    /// Each key with its value.
    pub fn settings(&self) -> impl Iterator<Item = (String, Value)> {
        let values = Smeft::NAMES.map(|name| (name, self.values.get(name).copied().unwrap_or_default()));
        values
            .into_iter()
            .chain([("lambda", self.lambda)])
            .map(|(name, value)| (format!("smeft.{name}"), value.into()))
    }
}

/// The coefficients of `smeft.expand`.
#[cfg(feature = "cli")]
pub fn expanded(options: Option<&FourFermionOptions>) -> &[String] {
    options.map_or(&[], |options| &options.smeft.expand)
}

/// The names of the weights that `smeft.expand` asks for.
pub fn weight_names(options: Option<&FourFermionOptions>) -> Vec<String> {
    options.map(|options| options.smeft.weight_names()).unwrap_or_default()
}

/// The refusal of the operators with these `names`, which a file has at `place`.
fn lacking(place: &str, names: &[&str]) -> Failure {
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
