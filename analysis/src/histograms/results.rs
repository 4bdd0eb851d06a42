//! Histograms in pb, with their errors.

use diboson_framework::{Estimate, Result};
use serde::{Deserialize, Serialize};

use super::histogram::{are_sound, is_plain};
use super::sums::BinSums;
use super::{EventWeights, FORMAT, Sums, require, require_format};
use crate::{Axis, in_order};

/// The field `histograms` of a run's summary.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    format: u32,
    /// The histograms by name.
    #[serde(with = "in_order")]
    pub distributions: Vec<(String, Distribution)>,
    /// The distribution of the main weight.
    pub event_weights: EventWeights,
    /// What they were computed from.
    pub sums: Sums,
}

/// One histogram under every weight.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distribution {
    /// Its names and edges.
    #[serde(flatten)]
    pub axis: Axis,
    /// Under the main weight.
    pub cross_section_pb: Bins,
    /// Under each parallel weight.
    #[serde(with = "in_order")]
    pub weights: Vec<(String, Bins)>,
}

/// The cross section in each bin in pb, not divided by the width. The underflow is first and the overflow last.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bins {
    /// The cross sections.
    pub value: Vec<f64>,
    /// Their errors.
    pub error: Vec<f64>,
    /// For a parallel weight, the error of its ratio to the main one, which has the same events.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ratio_error: Vec<f64>,
}

impl Results {
    /// Scales `sums` so that the main weights of all events add up to the run's `cross_section` σ.
    ///
    /// A bin is then σR, with R = Σa/Σk. Its squared error is R²δσ² + (σ/Σk)² (Σa² − R² Σk²).
    pub fn new(sums: Sums, cross_section: Estimate) -> Self {
        let [total, total_square] = sums.total;
        let width = 1 + sums.weights.len();
        let bins = |of: &BinSums, weight: usize| {
            let mut bins = Bins::default();
            for main in (0..of.sums.len()).step_by(width) {
                let own = main + weight;
                let share = quotient(of.sums[own], total);
                let scatter = quotient(of.squares[own] - share * share * total_square, total * total);
                let variance = (share * cross_section.error).powi(2) + cross_section.value.powi(2) * scatter;
                bins.value.push(share * cross_section.value);
                bins.error.push(variance.max(0.0).sqrt());
                if weight > 0 {
                    let products = [of.squares[own], of.products[own], of.squares[main]];
                    bins.ratio_error
                        .push(Estimate::ratio_from_sums([of.sums[own], of.sums[main]], products).error);
                }
            }
            bins
        };
        let distribution = |of: &BinSums| Distribution {
            axis: of.axis.clone(),
            cross_section_pb: bins(of, 0),
            weights: sums
                .weights
                .iter()
                .zip(1..)
                .map(|(name, index)| (name.clone(), bins(of, index)))
                .collect(),
        };
        let distributions =
            sums.histograms.iter().map(|(name, of)| (name.clone(), distribution(of))).collect();
        Self { format: FORMAT, distributions, event_weights: sums.census.relative_to_mean(total), sums }
    }

    /// Checks results that come from a file.
    pub(crate) fn check(&self) -> Result<()> {
        require_format(self.format)?;
        for (name, Distribution { axis, cross_section_pb, weights }) in &self.distributions {
            let fits = |bins: &Bins| bins.value.len() == axis.slots() && bins.error.len() == axis.slots();
            let complete = fits(cross_section_pb)
                && weights.iter().all(|(_, bins)| fits(bins) && bins.ratio_error.len() == axis.slots());
            require(is_plain(name) && are_sound(&axis.edges) && complete, &format!("{name:?} is damaged"))?;
        }
        Ok(())
    }
}

impl Distribution {
    /// Each bin's edges and its content in `bins`, in pb per unit of the observable.
    pub fn densities(&self, bins: &Bins) -> impl Iterator<Item = ([f64; 2], Estimate)> {
        let contents = bins.value.iter().zip(&bins.error).skip(1);
        self.axis.edges.windows(2).zip(contents).map(|(edges, (value, error))| {
            let width = edges[1] - edges[0];
            ([edges[0], edges[1]], Estimate { value: value / width, error: error / width })
        })
    }
}

/// Zero for an empty bin, since JSON has no NaN.
fn quotient(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 { 0.0 } else { numerator / denominator }
}
