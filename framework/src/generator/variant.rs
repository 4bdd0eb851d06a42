//! Another model, evaluated on the points of a generator.

use super::{Assembly, Prediction};
use crate::{Error, FinalState, Process, Remark, Result, Setup, Trial};

/// The main prediction of a model with parameters of its own, ready to weigh points that were drawn elsewhere.
///
/// Its value is the model's cross section over the density of its radiation kernels. So the ratio of two
/// variants takes events from one model to the other, provided that their kernels are the same.
#[derive(Clone, Debug)]
pub struct Variant {
    prediction: Prediction,
    /// For each final state of the points, the place of this model's own and its factor.
    states: Vec<Option<(usize, f64)>>,
    remarks: Vec<Remark>,
}

impl Variant {
    /// Prepares the main prediction of `parts` for points of the process `drawn`, which must have all
    /// final states of `setup`. Those that only `drawn` has get the weight zero.
    pub fn new(mut parts: Assembly, mut setup: Setup, drawn: &Process) -> Result<Self> {
        parts.prepare_kernels(&mut setup)?;
        parts.main.prepare(&mut setup)?;
        let own = &setup.process.final_states;
        if let Some(missing) = own.iter().find(|state| drawn.find(state.ids()).is_none()) {
            let ids: Vec<_> = missing.ids().collect();
            return Err(Error::setting(
                "decays",
                format!("has the final state {ids:?}, but the events do not"),
            ));
        }
        let place =
            |state: &FinalState| setup.process.find(state.ids()).map(|index| (index, own[index].factor));
        let states = drawn.final_states.iter().map(place).collect();
        Ok(Self { prediction: parts.main, states, remarks: setup.remarks().to_vec() })
    }

    /// Multiplies the weights of the live trials by the prediction and by the factor of their final state.
    /// The points are left as this model numbers and reduces them.
    pub fn weigh(&self, trials: &mut [Trial]) -> Result<()> {
        for trial in trials.iter_mut().filter(|trial| trial.alive()) {
            let (state, factor) = self.states[trial.point.final_state].unwrap_or_default();
            trial.point.final_state = state;
            trial.weight *= factor;
        }
        self.prediction.weigh(trials)
    }

    /// What the parts have to say about the settings.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }
}
