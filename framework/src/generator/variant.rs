//! Another model, evaluated on the points of a generator.

use super::exact::{Exact, Outcome};
use super::finite::require_finite;
use super::prediction::Prediction;
use crate::parts::SharedInputs;
use crate::{Error, FinalState, Process, Remark, Result, Setup, Trial};

/// The main prediction of a model with parameters of its own, ready to weigh points that were drawn elsewhere.
///
/// Its value is the model's cross section over the density of its radiation kernels. So the ratio of two
/// variants takes events from one model to the other, provided that their kernels are the same.
#[derive(Clone, Debug)]
pub struct Variant {
    pub(super) prediction: Prediction,
    /// For each final state of the points, the place of this model's own and its factor.
    states: Vec<Option<(usize, f64)>>,
    remarks: Vec<Remark>,
    inputs: SharedInputs,
    /// The places of the factors that it takes from the generator's main prediction.
    common: Vec<usize>,
}

impl Variant {
    /// The variant of a `prediction` that has been prepared in `setup`.
    pub(super) fn prepared(prediction: Prediction, setup: &Setup, drawn: &Process) -> Result<Self> {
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
        let remarks = setup.remarks().to_vec();
        let inputs = setup.get().cloned().unwrap_or_default();
        Ok(Self { prediction, states, remarks, inputs, common: Vec::new() })
    }

    /// Finds what it has in common with the prediction that was prepared in `setup`.
    pub(super) fn join(&mut self, setup: &Setup) {
        self.common = self.inputs.common(setup);
    }

    /// Multiplies the weights of the live trials by the prediction and by the factor of their final state.
    /// The points are left as this model numbers and reduces them.
    pub fn weigh(&self, trials: &mut [Trial]) -> Result<()> {
        self.weigh_copies(trials, &[], |_| 1.0).map(drop)
    }

    /// The same for copies of `originals`, whose common factors hold unless a reducer has changed the event itself.
    /// A second stage is evaluated on a `share` of them.
    pub(super) fn weigh_copies(
        &self,
        trials: &mut [Trial],
        originals: &[Trial],
        share: fn(&Exact) -> f64,
    ) -> Result<Vec<Outcome>> {
        for trial in trials.iter_mut().filter(|trial| trial.alive()) {
            let (state, factor) = self.states[trial.point.final_state].unwrap_or_default();
            trial.point.final_state = state;
            trial.weight *= factor;
        }
        self.prediction.reduce(trials);
        for (Trial { point, memory, .. }, original) in trials.iter_mut().zip(originals) {
            let own = &original.point;
            if point.outgoing == own.outgoing
                && point.initial_photons == own.initial_photons
                && point.final_photons == own.final_photons
            {
                memory.adopt(&original.memory, &self.common);
            }
        }
        self.prediction.multiply_in_two_stages(trials, share)
    }

    /// For each `wanted` alternative of its factors, in their order, the weights of `trials` that [`weigh`](Self::weigh) has just
    /// weighed.
    pub fn alternatives(&self, trials: &mut [Trial], wanted: &[String]) -> Result<Vec<Vec<f64>>> {
        let mut columns = Vec::new();
        for factor in &self.prediction.weights {
            let names = factor.alternative_names();
            if trials.is_empty() || !names.iter().any(|name| wanted.contains(name)) {
                continue;
            }
            let mut ratios = vec![0.0; trials.len() * names.len()];
            factor.alternatives_batch(trials, &mut ratios);
            require_finite(ratios.iter().copied(), factor.typetag_name())?;
            for (place, _) in names.iter().enumerate().filter(|(_, name)| wanted.contains(name)) {
                let rows = trials.iter().zip(ratios.chunks_exact(names.len()));
                columns.push(rows.map(|(trial, row)| trial.weight * row[place]).collect());
            }
        }
        Ok(columns)
    }

    /// What the parts have to say about the settings.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }
}
