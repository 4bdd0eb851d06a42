//! From an assembly of parts to events.

mod assembly;
mod block;
mod columns;
mod even;
mod exact;
mod finite;
mod grid;
mod maximum;
mod pool;
mod prediction;
mod ratios;
mod states;
mod training;
mod trials;
mod variant;
mod warm_up;

pub use assembly::Assembly;
pub(crate) use block::{BLOCK, Block};
pub use exact::Exact;
pub use grid::AdaptiveGrid;
pub use prediction::Prediction;
pub use variant::Variant;

use states::StateChoice;

use crate::{Estimate, Remark, Result, Setup, Summary};

/// An event generator that is ready to run: its parts prepared, its sampling adapted, its maximum weight found.
pub struct Generator {
    pub(crate) parts: Assembly,
    pub(crate) setup: Setup,
    /// The names of the parallel weights.
    pub(crate) names: Vec<String>,
    /// For the main prediction and then each parallel one, how many alternatives each factor has.
    alternatives: Vec<Vec<usize>>,
    states: StateChoice,
    /// Whether the sampler has grids of its own, in place of `grid`.
    is_trained: bool,
    /// The masses of each final state, in a row.
    masses: Vec<f64>,
    grid: Box<dyn AdaptiveGrid>,
    /// The weight in pb below which a trial may be rejected; `None` for weighted events.
    pub(crate) maximum: Option<f64>,
    pub(crate) warm_up_estimate: Estimate,
}

/// Whether events carry their weights or are thinned to a common one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weighting {
    /// Every trial with a weight other than zero is an event.
    Weighted,
    /// Events have one weight, but for the few that are negative or lie above the maximum.
    Unweighted,
}

impl Generator {
    /// Prepares the parts and warms up, on the current rayon pool. The warm-up has its own fixed
    /// random streams, so the same settings always give the same generator.
    pub fn new(
        mut parts: Assembly,
        mut setup: Setup,
        grid: impl AdaptiveGrid + 'static,
        weighting: Weighting,
    ) -> Result<Self> {
        crate::math::check_level()?;
        parts.predictions().for_each(Prediction::defer_slow_factors);
        for weight in &parts.main.weights {
            let covered = weight.cover(parts.sampler, &setup);
            parts.sampler = covered.map_err(|error| error.in_part(weight.typetag_name()))?;
        }
        parts.prepare(&mut setup)?;
        parts.variations.iter_mut().for_each(|(_, variant)| variant.join(&setup));
        let names = parts.weight_names()?;
        let mut alternatives: Vec<Vec<usize>> =
            parts.predictions().map(|prediction| columns::alternative_counts(&prediction.weights)).collect();
        if !parts.alternatives {
            alternatives[0].clear();
        }
        let masses = setup
            .process
            .final_states
            .iter()
            .flat_map(|state| &state.particles)
            .map(|particle| particle.mass)
            .collect();
        let grid = Box::new(grid);
        let mut generator = Self {
            states: StateChoice::new(&setup.process),
            is_trained: parts.sampler.training_trials().is_some(),
            parts,
            setup,
            names,
            alternatives,
            masses,
            grid,
            maximum: None,
            warm_up_estimate: Estimate::default(),
        };
        generator.warm_up(weighting)?;
        Ok(generator)
    }

    /// The names of the parallel weights, in the order in which they follow an event's main weight.
    pub fn weight_names(&self) -> &[String] {
        &self.names
    }

    /// The warnings about a `summary` of this generator's events; see [`Summary::doubts`].
    pub fn doubts(&self, summary: &Summary) -> Vec<Remark> {
        let variations: Vec<&str> = self.parts.variations.iter().map(|(name, _)| name.as_str()).collect();
        summary.doubts(&variations)
    }

    /// What the parts have to say about the settings.
    pub fn remarks(&self) -> &[Remark] {
        self.setup.remarks()
    }
}
