//! The multichannel samplers whose channels follow from the diagrams.

mod channel;
mod channels;
mod correlations;
mod grid;
mod invariants;
mod mass;
mod massless;
mod plan;
mod splitting;
mod trained;

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use diboson_framework::math::FourVector;
use diboson_framework::{Error, PhaseSpaceSampler, Result, Setup, Trial, describe_part};
use massless::Massless;
use serde::{Deserialize, Serialize};
use trained::Trained;

use crate::states::{State, States};

/// A sum of channels g = Σ αᵢ gᵢ with one for each diagram, and probabilities α that adapt. For WW-like states the
/// sampler of the W-pair model, which knows the decay angles, is a channel too.
///
/// With masses, with a group of final states or with a forward electron, each channel of each state has grids of its own.
/// Otherwise the peaks are few and broad, and all channels share the generator's grid, which is quicker.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DiagramSampler {
    training: f64,
    #[serde(skip)]
    inner: Box<dyn PhaseSpaceSampler>,
}

// Released programs may rely on these, and the boxed sampler hides them from the compiler.
impl UnwindSafe for DiagramSampler {}
impl RefUnwindSafe for DiagramSampler {}

describe_part! {
    PhaseSpaceSampler "diagrams" in ["sampler"]: "a channel for each diagram; for model = \"four-fermion\"",
    training: "a factor on the trials from which the channels learn their grids: less for a quick look, more for a long run",
}

impl Default for DiagramSampler {
    fn default() -> Self {
        Self { training: 1.0, inner: Box::<Massless>::default() }
    }
}

impl DiagramSampler {
    /// The W-pair model's own `sampler`, with a channel for each diagram of `states` that has a neutral peak.
    pub(crate) fn beside(sampler: Box<dyn PhaseSpaceSampler>, states: Arc<[State]>) -> Self {
        Self { inner: Box::new(Massless::beside(sampler, states)), ..Self::default() }
    }
}

#[typetag::serde(name = "diagrams")]
impl PhaseSpaceSampler for DiagramSampler {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        Error::check("training", self.training, (0.01..=100.0).contains(&self.training), "from 0.01 to 100")?;
        if setup.get::<States>().is_some_and(|states| states.need_training) {
            self.inner = Box::<Trained>::default();
        } else {
            setup.ignores("sampler.training", "the channels of these states have no grids of their own");
        }
        self.inner.prepare(setup)
    }
    fn dimensions(&self) -> usize {
        self.inner.dimensions()
    }
    fn adaptive_dimensions(&self) -> usize {
        self.inner.adaptive_dimensions()
    }
    fn training_trials(&self) -> Option<u64> {
        self.inner.training_trials().map(|trials| (trials as f64 * self.training) as u64)
    }
    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        self.inner.sample(sqrt_s, masses, unit, momenta)
    }
    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        self.inner.density(masses, momenta)
    }
    fn steer(&self, trials: &mut [Trial]) {
        self.inner.steer(trials);
    }
    fn sample_batch(&self, trials: &mut [Trial]) {
        self.inner.sample_batch(trials);
    }
    fn sample_kicked(&self, trials: &mut [Trial]) {
        self.inner.sample_kicked(trials);
    }
    fn observe(&mut self, masses: &[f64], momenta: &[FourVector], weight: f64) {
        self.inner.observe(masses, momenta, weight);
    }
    fn observe_trial(&mut self, trial: &Trial) {
        self.inner.observe_trial(trial);
    }
    fn adapt(&mut self) {
        self.inner.adapt();
    }
}
