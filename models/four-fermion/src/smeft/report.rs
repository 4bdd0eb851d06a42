//! The operators in the report of a run.

use diboson_framework::{Section, Summary};

use super::{Smeft, SmeftWidths};

impl Smeft {
    /// The line for the settings, if any operator is used.
    pub(crate) fn in_use(&self) -> Option<(String, String)> {
        let value = |name| format!("{name} = {}", self.get(name).unwrap_or_default());
        let mut words: Vec<String> = self.given().map(value).collect();
        words.push(format!("Λ = {} GeV", self.lambda));
        words.push(if self.widths == SmeftWidths::Fixed { "fixed widths" } else { "shifted widths" }.into());
        self.is_used().then(|| ("operators of dimension six".into(), words.join(", ")))
    }

    /// The linear terms and the squares. The other products are too many for a report, and are in the JSON.
    pub(crate) fn section(&self, summary: &Summary) -> Section {
        let mut section = Section::new("Terms of the expansion, in pb");
        for name in &self.expand {
            for (label, weight) in [
                (name.clone(), format!("smeft_{name}")),
                (format!("{name}²"), format!("smeft_{name}_{name}")),
            ] {
                if let Some(estimate) = summary.weight(&weight) {
                    section.line(label, estimate);
                }
            }
        }
        section
    }
}
