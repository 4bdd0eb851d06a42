//! The coefficients of `[smeft]` in other programs' files.
//!
//! Such a file becomes plain settings as soon as it is read, so a stored card does not depend on it.

mod param_card;
mod values;
mod wcxf;

pub use values::Coefficients;

use super::fields::FourFermionOptions;
use crate::failure::Failure;

/// The key that names such a file.
pub const FILE: &str = "smeft.file";

impl Coefficients {
    /// Reads the `text` of the file `name`, if that is a `param_card.dat` or in WCxf.
    pub fn read(text: &str, name: &str) -> Option<Result<Self, Failure>> {
        if param_card::recognises(text) {
            Some(param_card::read(text, name))
        } else {
            wcxf::recognises(text).then(|| wcxf::read(text, name))
        }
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
