//! The comparisons with other programs and with exact results. The tests run them quickly, and the example
//! `validate` runs them at full statistics.

pub mod conservation;
mod dirac;
pub mod events;
pub mod hadrons;
pub mod photons;
mod reference;
mod shapes;
pub mod statistics;
pub mod taus;

use std::fmt::{self, Display};

use diboson_framework::Estimate;

/// How many events a check uses.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The share of the full statistics.
    pub share: f64,
    /// The standard deviations that are added to a tolerance which is meant for infinite statistics.
    pub deviations: f64,
}

impl Effort {
    fn events(self, full: usize) -> usize {
        (self.share * full as f64) as usize
    }
}

/// One of our numbers next to the references for it.
#[derive(Clone, Debug)]
pub struct Comparison {
    name: String,
    ours: Estimate,
    /// The nearest reference value.
    reference: Estimate,
    /// The allowed difference, or `None` for a number that is only shown.
    allowed: Option<f64>,
}

impl Comparison {
    /// A comparison with whichever of `references` is nearest, as yet without a tolerance.
    fn new(name: String, ours: Estimate, references: &[Estimate]) -> Self {
        let distance = |reference: &&Estimate| (ours.value - reference.value).abs();
        let nearest = references.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Self { name, ours, reference: *nearest.expect("a reference"), allowed: None }
    }

    /// Allows the difference `tolerance` plus so many standard deviations.
    fn within(self, tolerance: f64, deviations: f64) -> Self {
        Self { allowed: Some(tolerance + deviations * self.ours.error.hypot(self.reference.error)), ..self }
    }

    /// Allows a share of the reference value plus so many standard deviations.
    fn within_share(self, share: f64, deviations: f64) -> Self {
        let tolerance = share * self.reference.value.abs();
        self.within(tolerance, deviations)
    }

    /// Whether the difference is allowed.
    pub fn passes(&self) -> bool {
        self.allowed.is_none_or(|allowed| (self.ours.value - self.reference.value).abs() <= allowed)
    }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, ours, reference, allowed } = self;
        let difference = ours.value - reference.value;
        write!(
            f,
            "{name:<50} {:>10.6} ± {:.6} {:>10.6} {difference:>+10.6}",
            ours.value, ours.error, reference.value
        )?;
        write!(f, " {:>+7.1}%", 100.0 * difference / reference.value.abs())?;
        match allowed {
            Some(allowed) => write!(f, " {allowed:>9.6} {}", if self.passes() { "ok" } else { "FAILS" }),
            None => Ok(()),
        }
    }
}
