//! Operators of dimension six.

mod expansion;
mod keys;
mod remarks;
mod report;

use diboson_amplitudes::Coefficients;
use diboson_electroweak::{Electroweak, Scheme};
use diboson_framework::{Error, Result};
pub(crate) use expansion::{Expansion, Mix};
use serde::{Deserialize, Serialize};

/// Beyond this c/Λ² in GeV⁻², weights could overflow.
const LARGEST: f64 = 1.0;

/// What the operators do to the widths of W, Z and H.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SmeftWidths {
    /// Each changes as the sum of its decays does, to first order in the amplitude.
    #[default]
    Shifted,
    /// Nothing.
    Fixed,
}

/// The table `[smeft]`: the terms c O/Λ² that are added to the Lagrangian.
///
/// ```
/// let mut smeft = diboson_four_fermion::Smeft::default();
/// smeft.set("cHWB", 0.5)?;
/// smeft.expand = vec!["cW".into(), "cHD".into()];
/// assert_eq!(smeft.weight_names(), ["smeft_cW", "smeft_cHD", "smeft_cW_cW", "smeft_cW_cHD", "smeft_cHD_cHD"]);
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Smeft {
    /// In the order of the [`NAMES`](Self::NAMES).
    values: [f64; Self::NAMES.len()],
    /// Λ in GeV.
    pub lambda: f64,
    /// Whether the widths shift.
    pub widths: SmeftWidths,
    /// The coefficients whose linear and quadratic terms are parallel weights. The expansion is around their values here.
    pub expand: Vec<String>,
}

impl Default for Smeft {
    fn default() -> Self {
        Self {
            values: [0.0; Self::NAMES.len()],
            lambda: 1000.0,
            widths: SmeftWidths::default(),
            expand: Vec::new(),
        }
    }
}

fn place_of(name: &str) -> Option<usize> {
    Smeft::NAMES.iter().position(|&known| known == name)
}

fn all_names() -> String {
    format!("the coefficients are {}", Smeft::NAMES.join(", "))
}

impl Smeft {
    /// The coefficients.
    pub const NAMES: [&'static str; 29] = Coefficients::NAMES;

    /// The value of a coefficient, if there is one of this `name`.
    pub fn get(&self, name: &str) -> Option<f64> {
        place_of(name).map(|place| self.values[place])
    }

    /// Gives a coefficient its `value`.
    pub fn set(&mut self, name: &str, value: f64) -> Result<()> {
        let unknown = || Error::setting(format!("smeft.{name}"), format!("is unknown; {}", all_names()));
        self.values[place_of(name).ok_or_else(unknown)?] = value;
        Ok(())
    }

    /// The names of the parallel weights: the linear ones, and then those of the products.
    pub fn weight_names(&self) -> Vec<String> {
        let linear = self.expand.iter().map(|name| format!("smeft_{name}"));
        let product = |[i, j]: [usize; 2]| format!("smeft_{}_{}", self.expand[i], self.expand[j]);
        linear.chain(self.products().map(product)).collect()
    }

    /// The places in `expand` of the two factors of each product.
    fn products(&self) -> impl Iterator<Item = [usize; 2]> {
        let count = self.expand.len();
        (0..count).flat_map(move |first| (first..count).map(move |second| [first, second]))
    }

    /// The names of those that are not zero.
    fn given(&self) -> impl Iterator<Item = &'static str> {
        Self::NAMES.into_iter().zip(self.values).filter(|&(_, value)| value != 0.0).map(|(name, _)| name)
    }

    /// Whether any is not zero.
    pub(crate) fn has_values(&self) -> bool {
        self.given().next().is_some()
    }

    pub(crate) fn is_used(&self) -> bool {
        self.has_values() || !self.expand.is_empty()
    }

    pub(crate) fn coefficients(&self) -> Coefficients {
        Coefficients::new(|name| self.get(name).unwrap_or_default() / self.lambda.powi(2))
    }

    /// Those in which only the one of this `name` is there, with c = 1.
    fn unit(&self, name: &str) -> Coefficients {
        Coefficients::new(|other| f64::from(other == name) / self.lambda.powi(2))
    }

    pub(crate) fn check(&self, electroweak: &Electroweak) -> Result<()> {
        Error::check("smeft.lambda", self.lambda, (1.0..=1e19).contains(&self.lambda), "from 1 to 1e19 GeV")?;
        let largest = LARGEST * self.lambda.powi(2);
        for (name, value) in Self::NAMES.into_iter().zip(self.values) {
            Error::check(
                &format!("smeft.{name}"),
                value,
                value.abs() <= largest,
                format!("at most {largest:e} in size"),
            )?;
        }
        for (place, name) in self.expand.iter().enumerate() {
            if place_of(name).is_none() {
                return Err(Error::setting("smeft.expand", format!("has \"{name}\", but {}", all_names())));
            } else if self.expand[..place].contains(name) {
                return Err(Error::setting("smeft.expand", format!("has \"{name}\" twice")));
            }
        }
        if self.is_used() && electroweak.input.scheme != Scheme::GMu {
            let problem =
                "must be \"g-mu\" with `smeft`, whose shifts are those for the inputs G_μ, M_Z and M_W";
            return Err(Error::setting("parameters.scheme", problem));
        }
        Ok(())
    }
}
