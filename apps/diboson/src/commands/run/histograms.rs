use diboson_analysis::{Analysis, Sums};
use diboson_framework::{Event, Observer, Result};

/// The histograms of a card, as a run fills them.
#[derive(Clone)]
pub(super) struct Filler(pub Analysis);

impl Observer for Filler {
    type Sums = Sums;

    fn fill(&mut self, events: &[Event]) -> Result<()> {
        self.0.clear();
        self.0.fill(events)
    }

    fn add_to(&self, sums: &mut Sums) -> Result<()> {
        sums.merge(self.0.sums())
    }
}
