use std::sync::Arc;

use diboson_electroweak::{Electroweak, Spins};
use diboson_framework::math::{Formula, Pack, Real};
use diboson_framework::{Point, Result, Setup, Trial, Weight, describe_part};
use serde::{Deserialize, Serialize};

use crate::amplitude::distinct;
use crate::flavours::COLOURS;
use crate::masses::take_off;
use crate::states::{State, States, warn_of_limits};

/// The tree-level cross section per unit of phase space in pb, ¼ Σ|M|²/2s′, without the factor N for each
/// quark pair, which is that of the final state.
///
/// A massless amplitude sees massless fermions, and the weight undoes what their masses take from the phase space.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TreeWeight {
    #[serde(skip)]
    states: Arc<[State]>,
    #[serde(skip)]
    picobarn: f64,
    /// Whether it has the W-pair diagrams, whatever the model has chosen.
    #[serde(skip)]
    w_pair: bool,
}

describe_part! { Weight "tree" in ["born"]: "the tree diagrams of the final state; for model = \"four-fermion\"" }

/// The weight in GeV⁻⁶.
impl Formula<Point> for State {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 1] {
        let mut momenta = points.vectors(|point| &point.reduced.outgoing);
        let jacobian = if self.is_massive { momenta[0].e.constant(1.0) } else { take_off(&mut momenta) };
        let flux = points.number(|point| point.reduced.sqrt_s).square() * 2.0;
        let colours = COLOURS.powi(self.amplitude.flavours().quark_pairs());
        let mut weight = self.amplitude.squared(momenta) / (flux * jacobian * colours);
        for pole in &self.poles {
            weight = pole.guard(&momenta, weight);
        }
        // A pair at its very threshold has no axis.
        let zero = weight.constant(0.0);
        [zero.if_less(jacobian, weight, zero)]
    }
}

impl State {
    /// The same weight for one point.
    fn alone(&self, point: &Point) -> f64 {
        if !self.is_massive {
            return self.scalar(point)[0];
        }
        let colours = COLOURS.powi(self.amplitude.flavours().quark_pairs());
        self.amplitude.squared_alone(&point.reduced.outgoing) / (2.0 * point.reduced.sqrt_s.powi(2) * colours)
    }
}

impl TreeWeight {
    pub(super) fn of(states: &Arc<[State]>, setup: &Setup) -> Result<Self> {
        Ok(Self {
            states: states.clone(),
            picobarn: setup.require::<Electroweak>()?.input.picobarn,
            w_pair: false,
        })
    }

    pub(crate) fn of_w_pair() -> Self {
        Self { w_pair: true, ..Self::default() }
    }

    pub(super) fn with_w_pair_alone(self, w_pair: bool) -> Self {
        Self { w_pair, ..self }
    }

    /// The final state at `place`, unless it has none of this weight's diagrams.
    fn state(&self, place: usize) -> Option<&State> {
        let state = &self.states[place];
        if self.w_pair { state.w_pair.as_deref() } else { Some(state) }
    }
}

#[typetag::serde(name = "tree")]
impl Weight for TreeWeight {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        *self = Self { w_pair: self.w_pair, ..Self::of(&setup.require::<States>()?.chosen, setup)? };
        warn_of_limits(&self.states, self.typetag_name(), setup);
        setup.provide(Spins::Correlated);
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        self.state(point.final_state).map_or(0.0, |state| state.alone(point) * self.picobarn)
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        for place in
            distinct(trials.iter().filter(|trial| trial.alive()).map(|trial| trial.point.final_state))
        {
            let wanted = |trial: &Trial| trial.point.final_state == place && trial.alive();
            let count = trials.iter().filter(|trial| wanted(trial)).count();
            match self.state(place) {
                // A pack would leave its other lanes idle.
                Some(state) if state.is_massive && count == 1 => {
                    for trial in trials.iter_mut().filter(|trial| wanted(trial)) {
                        trial.weight *= state.alone(&trial.point) * self.picobarn;
                    }
                }
                Some(state) => {
                    state.for_each(trials, wanted, |trial, [weight]| trial.weight *= weight * self.picobarn)
                }
                None => trials.iter_mut().filter(|trial| wanted(trial)).for_each(|trial| trial.weight = 0.0),
            }
        }
    }
}
