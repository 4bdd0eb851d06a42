//! The second stage, for weights that are too slow for every trial.

use super::finite::require_finite;
use crate::{Algorithm, Error, Point, Random, Result, Trial, Weight};

/// The true factors of a [`Prediction`](crate::Prediction) whose own `weights` only guide.
///
/// The warm-up, the maximum weight and the rejection see the guide alone. These factors are evaluated on the
/// accepted events, at the same reduced kinematics, and give them their final weights. So they must vanish
/// wherever the guide does, and offer the same alternatives.
///
/// They may be evaluated on a random [`share`](Self::share) p of the events only. Such an event gets the weight
/// guide + (exact − guide)/p, and any other keeps the guide's. The mean is the exact weight, so there is no
/// bias. With a guide that is good to 1% and p = 1/50, less than 1% of the effective sample is lost.
///
/// A factor that is numerically unstable at a point gives NaN there. The event then keeps the guide's weight,
/// and [`Summary::unstable_events`](crate::Summary::unstable_events) counts it.
///
/// A generator makes this stage by itself for a factor that names its [`guide`](Weight::guide).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exact {
    /// All factors, the quick ones too.
    pub weights: Vec<Box<dyn Weight>>,
    /// The share of the events at which they are evaluated.
    pub share: f64,
}

/// What the second stage has done with a trial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    Skipped,
    /// It was chosen with this probability.
    Evaluated {
        share: f64,
    },
    Unstable,
}

impl Outcome {
    /// The final weight.
    pub fn combine(self, guided: f64, exact: f64) -> f64 {
        match self {
            Self::Skipped | Self::Unstable => guided,
            Self::Evaluated { share: 1.0 } => exact,
            Self::Evaluated { share } => guided + (exact - guided) / share,
        }
    }
}

impl Exact {
    /// These factors, for every event.
    pub fn new(weights: Vec<Box<dyn Weight>>) -> Self {
        Self { weights, share: 1.0 }
    }

    /// Refuses a stage that does not fit the prepared factors `guide`.
    pub(super) fn check(&self, guide: &[Box<dyn Weight>]) -> Result<()> {
        Error::check("share", self.share, self.share > 0.0 && self.share <= 1.0, "above 0 and at most 1")?;
        let names = |factors: &[Box<dyn Weight>]| -> Vec<String> {
            factors.iter().flat_map(|factor| factor.alternative_names()).collect()
        };
        let own = names(&self.weights);
        let guides = names(guide);
        if own != guides {
            let problem =
                format!("the exact factors have the alternatives {own:?}, but their guide has {guides:?}");
            return Err(Error::Failed(problem));
        }
        Ok(())
    }

    /// Chooses a `share` of the live trials. Each gets the product of the factors and of its weight in `before`,
    /// and every other trial gets zero.
    pub(super) fn evaluate(&self, trials: &mut [Trial], before: &[f64], share: f64) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::with_capacity(trials.len());
        for (trial, &weight) in trials.iter_mut().zip(before) {
            let chosen = trial.alive() && (share == 1.0 || lot(&trial.point, 0) < share);
            trial.weight = if chosen { weight } else { 0.0 };
            outcomes.push(if chosen { Outcome::Evaluated { share } } else { Outcome::Skipped });
        }
        for factor in &self.weights {
            factor.weigh_batch(trials);
            for (trial, outcome) in trials.iter_mut().zip(&mut outcomes) {
                if trial.weight.is_nan() {
                    trial.weight = 0.0;
                    *outcome = Outcome::Unstable;
                }
            }
            require_finite(trials.iter().map(|trial| trial.weight), factor.typetag_name())?;
        }
        Ok(outcomes)
    }
}

/// A uniform number that follows from the digits of the point's momenta.
///
/// It takes nothing from the run's random streams, so the events do not depend on the share. And every
/// prediction chooses the same events, so their differences stay precise. With another `purpose`, the number is
/// independent.
pub(super) fn lot(point: &Point, purpose: u64) -> f64 {
    let first = point.outgoing[0];
    let key = [first.x, first.y, first.z].map(|component| component.to_bits() ^ purpose);
    Random::stream(Algorithm::default(), &key).uniform()
}
