use std::fmt::Debug;

use serde::{Deserialize, Serialize};

use super::{RunOptions, Summary, Tally};
use crate::files::PROGRAM_VERSION;
use crate::{Algorithm, Estimate, Generator};

/// The warm-ups of two machines may differ by their rounding.
const WARM_UP_TOLERANCE: f64 = 1e-9;

/// What decides the events of a run. Its shards, and the attempts to finish it, must agree in this.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Identity {
    version: String,
    pub card: String,
    pub events: u64,
    seed: u64,
    algorithm: Algorithm,
    pub weights: Vec<String>,
    maximum: Option<f64>,
    /// It shows what a card cannot, such as a change in a file that the card names.
    warm_up: Estimate,
}

impl Identity {
    pub fn new(generator: &Generator, options: RunOptions, card: &str) -> Self {
        Self {
            version: PROGRAM_VERSION.into(),
            card: card.into(),
            events: options.events,
            seed: options.seed,
            algorithm: options.algorithm,
            weights: generator.names.clone(),
            maximum: generator.maximum,
            warm_up: generator.warm_up_estimate,
        }
    }

    /// The summary of this run's events with these sums.
    pub fn summary(&self, tally: Tally) -> Summary {
        Summary::new(tally, &self.weights, self.maximum, self.warm_up)
    }

    /// The first thing in which this differs from `other`, worded to follow "it has".
    pub fn difference(&self, other: &Self) -> Option<String> {
        let [own, theirs] = [self, other].map(|run| run.warm_up.value);
        let warm_up = if (own - theirs).abs() > WARM_UP_TOLERANCE * own.abs() { theirs } else { own };
        unlike("the version", &self.version, &other.version)
            .or_else(|| unlike("the count of events", self.events, other.events))
            .or_else(|| unlike("the seed", self.seed, other.seed))
            .or_else(|| card_difference(&self.card, &other.card))
            .or_else(|| unlike("the random numbers", self.algorithm, other.algorithm))
            .or_else(|| unlike("the weights", &self.weights, &other.weights))
            .or_else(|| unlike("the warm-up's cross section", own, warm_up))
    }
}

/// Says that `what` is not the same, if it is not.
pub(super) fn unlike<T: Debug + PartialEq>(what: &str, own: T, theirs: T) -> Option<String> {
    (own != theirs).then(|| format!("{what} {own:?} in place of {theirs:?}"))
}

fn card_difference(own: &str, theirs: &str) -> Option<String> {
    fn settings(card: &str) -> impl Iterator<Item = &str> {
        card.lines().filter(|line| !line.starts_with('#')).chain([""])
    }
    let (own, theirs) = settings(own).zip(settings(theirs)).find(|(own, theirs)| own != theirs)?;
    let [own, theirs] =
        [own, theirs].map(|line| line.split_once(" #").map_or(line, |(setting, _)| setting).trim());
    Some(format!("`{own}` in place of `{theirs}` in its card"))
}
