//! The trait for observables, and the built-in ones.

mod jets;
mod particles;
mod spectra;

use std::fmt::Debug;

use diboson_framework::{Result, Setup};
use dyn_clone::DynClone;
use serde::{Deserialize, Serialize};

use crate::View;

/// A quantity to be histogrammed: none, one or several numbers for each event.
///
/// ```
/// use diboson_analysis::{Axis, Histogram, Observable, View};
///
/// /// The transverse momentum of each fermion.
/// #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
/// #[serde(deny_unknown_fields)]
/// struct FermionPt {}
///
/// diboson_framework::describe_part! {
///     Observable "fermion-pt" in ["histograms"]: "the transverse momentum of each fermion"
/// }
///
/// #[typetag::serde(name = "fermion-pt")]
/// impl Observable for FermionPt {
///     fn axis(&self, sqrt_s: f64) -> Axis {
///         Axis::new("Transverse momentum of the fermions", "pT", "GeV").bins(50, 0.0, sqrt_s / 2.0)
///     }
///
///     fn measure(&self, view: &View, values: &mut Vec<f64>) {
///         values.extend(view.fermions.iter().map(|fermion| fermion.momentum.x.hypot(fermion.momentum.y)));
///     }
/// }
///
/// let histogram: Histogram = toml::from_str("type = 'fermion-pt'\nfermions = 'recombined'\nbins = 4")?;
/// assert_eq!(histogram.axis(200.0)?.edges, [0.0, 25.0, 50.0, 75.0, 100.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[typetag::serde(tag = "type")]
pub trait Observable: DynClone + Debug + Send + Sync {
    /// Its names, and its default bins at the collision energy `sqrt_s` in GeV.
    fn axis(&self, sqrt_s: f64) -> Axis;

    /// Appends the event's entries to `values`. Each takes the event's whole weight.
    fn measure(&self, view: &View, values: &mut Vec<f64>);

    /// Checks the options and takes what the part needs from `setup`, once before the run.
    fn prepare(&mut self, _setup: &mut Setup) -> Result<()> {
        Ok(())
    }

    /// Whether it looks beyond the hard process and its photons. `compare` then keeps tau decays and hadronisation.
    fn reads_final_particles(&self) -> bool {
        false
    }

    /// Itself for each of the decay channels that its entries fall into, with the channel's name. `compare` gives its
    /// shifts for each.
    fn channels(&self) -> Vec<(String, Box<dyn Observable>)> {
        Vec::new()
    }
}

dyn_clone::clone_trait_object!(Observable);

/// What a histogram shows, and in which bins. The names are plain text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Axis {
    /// The heading of its picture.
    pub title: String,
    /// The symbol of the quantity.
    pub symbol: String,
    /// Its unit; empty for a pure number.
    pub unit: String,
    /// Whether the bins' contents are best drawn on a logarithmic scale.
    pub logarithmic: bool,
    /// The rising edges. A bin includes its lower one.
    pub edges: Vec<f64>,
}

impl Axis {
    /// An axis that has no bins yet.
    pub fn new(title: impl Into<String>, symbol: impl Into<String>, unit: impl Into<String>) -> Self {
        let (title, symbol, unit) = (title.into(), symbol.into(), unit.into());
        Self { title, symbol, unit, logarithmic: false, edges: Vec::new() }
    }

    /// The same with `count` equal bins from `low` to `high`.
    pub fn bins(self, count: usize, low: f64, high: f64) -> Self {
        let edge = |index: usize| (low * (count - index) as f64 + high * index as f64) / count as f64;
        Self { edges: (0..=count).map(edge).collect(), ..self }
    }

    /// The same for a spectrum that falls steeply.
    pub fn logarithmic(self) -> Self {
        Self { logarithmic: true, ..self }
    }

    /// The symbol with the unit, such as "M [GeV]".
    pub(crate) fn label(&self) -> String {
        if self.unit.is_empty() { self.symbol.clone() } else { format!("{} [{}]", self.symbol, self.unit) }
    }

    /// The same for the bins' contents, such as "dσ/dM [pb/GeV]".
    pub(crate) fn density_label(&self) -> String {
        let per = if self.unit.is_empty() { "" } else { "/" };
        format!("dσ/d{} [pb{per}{}]", self.symbol, self.unit)
    }

    /// The same at unit area, such as "1/σ dσ/dM [1/GeV]".
    pub(crate) fn shape_label(&self) -> String {
        let unit = if self.unit.is_empty() { String::new() } else { format!(" [1/{}]", self.unit) };
        format!("1/σ dσ/d{}{unit}", self.symbol)
    }

    /// The number of bins with the underflow and the overflow.
    pub(crate) fn slots(&self) -> usize {
        self.edges.len() + 1
    }

    /// The place of `value` among the [`slots`](Self::slots): 0 is the underflow.
    pub(crate) fn slot(&self, value: f64) -> usize {
        self.edges.partition_point(|&edge| edge <= value)
    }
}
