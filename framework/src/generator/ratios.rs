//! The values of several models on stored events, for their ratios.

use super::exact::lot;
use super::variant::Variant;
use crate::{Result, Trial};

/// Makes the choice of events independent of the generator's, which is part of their stored weights.
const PURPOSE: u64 = u64::MAX;

impl Variant {
    /// For each of the `models`, a value for each of the `trials`. A value over that of the first model takes an
    /// event from the first to the other.
    ///
    /// If the last model evaluates its [`Exact`](crate::Exact) stage on a share p of the events only, so does this.
    /// With the ratio g of the guides and e of the exact factors, such an event gets g + (e − g)/p, and any other
    /// gets g. The mean is e, so there is no bias.
    pub fn values(models: &[Self], trials: &[Trial]) -> Result<Vec<Vec<f64>>> {
        let weights = |model: &Self, trials: &[Trial], share| -> Result<Vec<f64>> {
            let mut trials = trials.to_vec();
            model.weigh_copies(&mut trials, &[], share)?;
            Ok(trials.iter().map(|trial| trial.weight).collect())
        };
        let exact = |trials: &[Trial]| -> Result<Vec<_>> {
            models.iter().map(|model| weights(model, trials, |_| 1.0)).collect()
        };
        let share =
            models.last().and_then(|model| model.prediction.exact.as_ref()).map_or(1.0, |exact| exact.share);
        if share == 1.0 {
            return exact(trials);
        }

        let mut values =
            models.iter().map(|model| weights(model, trials, |_| 0.0)).collect::<Result<Vec<_>>>()?;
        let (first, others) = values.split_first_mut().expect("there is a model");
        for (place, trial) in trials.iter().enumerate() {
            if first[place] == 0.0 || lot(&trial.point, PURPOSE) >= share {
                continue;
            }
            let exact = exact(std::slice::from_ref(trial))?;
            for (guided, own) in others.iter_mut().zip(&exact[1..]) {
                let wanted = first[place] * own[0] / exact[0][0];
                guided[place] += (wanted - guided[place]) / share;
            }
        }
        Ok(values)
    }
}
