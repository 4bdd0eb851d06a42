use std::fmt::{self, Display};

use diboson_framework::Estimate;

/// One number beside the one that it should agree with.
#[derive(Clone, Debug)]
pub struct Check {
    /// What is compared.
    pub name: String,
    /// Our number.
    pub ours: Estimate,
    /// The other.
    pub expected: Estimate,
    /// How many combined standard deviations they may differ by.
    pub deviations: f64,
    /// What they may differ by on top of that.
    pub allowance: f64,
}

impl Check {
    /// Agreement within three standard deviations and the share `allowance` of the expected value.
    pub fn new(name: impl Into<String>, ours: Estimate, expected: Estimate, allowance: f64) -> Self {
        Self {
            name: name.into(),
            ours,
            expected,
            deviations: 3.0,
            allowance: allowance * expected.value.abs(),
        }
    }

    /// The difference over the tolerance.
    pub fn strain(&self) -> f64 {
        let tolerance = self.deviations * self.ours.error.hypot(self.expected.error) + self.allowance;
        (self.ours.value - self.expected.value).abs() / tolerance
    }

    /// Whether the difference is within the tolerance.
    pub fn holds(&self) -> bool {
        self.strain() <= 1.0
    }
}

impl Display for Check {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { ours, expected, .. } = *self;
        write!(
            formatter,
            "{:4} {:12.6e} ±{:7.1e} {:12.6e} ±{:7.1e}",
            if self.holds() { "ok" } else { "FAIL" },
            ours.value,
            ours.error,
            expected.value,
            expected.error
        )?;
        let (shift, pull) = (100.0 * (ours.value / expected.value - 1.0), ours.pull(expected));
        if expected.value == 0.0 {
            write!(formatter, "{:18}", "")?;
        } else {
            write!(formatter, " {shift:+8.3}% {pull:+7.1}")?;
        }
        write!(formatter, " {:6.2}  {}", self.strain(), self.name)
    }
}

/// Panics with the checks that fail, or if there are none at all.
pub fn assert_all(checks: impl IntoIterator<Item = Check>) {
    let checks: Vec<_> = checks.into_iter().collect();
    let failed: Vec<_> = checks.iter().filter(|check| !check.holds()).map(Check::to_string).collect();
    assert!(!checks.is_empty() && failed.is_empty(), "of {} checks:\n{}", checks.len(), failed.join("\n"));
}
