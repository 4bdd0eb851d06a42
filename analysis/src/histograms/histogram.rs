//! A histogram as the card declares it.

use std::f64::consts::PI;

use diboson_framework::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::{Axis, Observable};

/// Far more than a picture can show; every weight has them all.
const MOST_BINS: usize = 10_000;
/// The half-angle in radians that is customary for dressed leptons.
const DEFAULT_CONE: f64 = 0.1;

/// A table `[histograms.NAME]`: an observable with its options, and the keys of [`Histogram::KEYS`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Histogram {
    #[serde(flatten)]
    pub(super) observable: Box<dyn Observable>,
    #[serde(default)]
    fermions: Fermions,
    cone: Option<f64>,
    bins: Option<usize>,
    range: Option<Vec<f64>>,
    edges: Option<Vec<f64>>,
    title: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Fermions {
    #[default]
    Bare,
    Recombined,
}

impl Histogram {
    /// The keys that every histogram takes, with their meanings.
    pub const KEYS: &[(&str, &str)] = &[
        ("fermions", "bare, or recombined with the photons near them"),
        ("cone", "the half-angle for recombination, rad; 0.1 if not given"),
        ("bins", "the number of equal bins"),
        ("range", "[low, high] of the equal bins"),
        ("edges", "rising edges, in place of bins and range"),
        ("title", "the heading of the picture"),
    ];

    /// The observable's axis at this energy, with the card's changes.
    pub fn axis(&self, sqrt_s: f64) -> Result<Axis> {
        let mut axis = self.observable.axis(sqrt_s);
        if self.fermions == Fermions::Recombined {
            axis.title += ", photons recombined";
        }
        axis.title = self.title.clone().unwrap_or(axis.title);

        let is_equal = self.bins.is_some() || self.range.is_some();
        if let Some(edges) = &self.edges {
            if is_equal {
                return Err(Error::setting("edges", "cannot be given together with `bins` or `range`"));
            }
            axis.edges.clone_from(edges);
        } else if is_equal {
            let bins = self.bins.unwrap_or(axis.edges.len().saturating_sub(1));
            Error::check("bins", bins, (1..=MOST_BINS).contains(&bins), format!("from 1 to {MOST_BINS}"))?;
            axis = match self.range.as_deref().unwrap_or(&axis.edges.clone()) {
                &[low, ref between @ .., high] if between.is_empty() || self.range.is_none() => {
                    axis.bins(bins, low, high)
                }
                _ => return Err(Error::setting("range", "must be two numbers, [low, high]")),
            };
        }
        if !are_sound(&axis.edges) {
            let problem = format!("must give from 1 to {MOST_BINS} bins, with finite and rising edges");
            return Err(Error::setting(if is_equal { "range" } else { "edges" }, problem));
        }
        Ok(axis)
    }

    /// See [`Observable::reads_final_particles`].
    pub fn reads_final_particles(&self) -> bool {
        self.observable.reads_final_particles()
    }

    /// The same histogram for each of the observable's [`channels`](Observable::channels).
    pub fn channels(&self) -> Vec<(String, Self)> {
        let channels = self.observable.channels().into_iter();
        channels.map(|(name, observable)| (name, Self { observable, ..self.clone() })).collect()
    }

    /// The half-angle within which photons are recombined; `None` for bare fermions.
    pub(super) fn cone(&self) -> Result<Option<f64>> {
        match (self.fermions, self.cone) {
            (Fermions::Bare, None) => Ok(None),
            (Fermions::Bare, Some(_)) => Err(Error::setting("cone", "needs fermions = \"recombined\"")),
            (Fermions::Recombined, cone) => {
                let cone = cone.unwrap_or(DEFAULT_CONE);
                Error::check("cone", cone, cone > 0.0 && cone <= PI, "above 0 and at most π, in radians")?;
                Ok(Some(cone))
            }
        }
    }
}

pub(super) fn are_sound(edges: &[f64]) -> bool {
    let rises = |pair: &[f64]| pair[0] < pair[1] && (pair[1] - pair[0]).is_normal();
    (2..=MOST_BINS + 1).contains(&edges.len()) && edges.windows(2).all(rises)
}

/// Whether `name` is fit for a file name and a YODA path.
pub(super) fn is_plain(name: &str) -> bool {
    (1..=100).contains(&name.len()) && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
}
