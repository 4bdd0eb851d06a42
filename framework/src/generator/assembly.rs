//! The parts of a generator.

use super::Variant;
use crate::{
    Afterburner, BeamSpectrum, Error, Off, PhaseSpaceSampler, Point, RadiationKernel, Reducer, RestFrame,
    Result, Setup, Trial, Weight,
};

/// These would end a weight's name in YODA or HepMC3 files, where the main weight is called `Default`.
const RESERVED: &str = "[]/\\:#";
const LONGEST_NAME: usize = 100;

/// The parts of a generator, in the order in which an event passes them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assembly {
    /// The energies of the beams.
    pub spectrum: Box<dyn BeamSpectrum>,
    /// The photons of the beams.
    pub initial_radiation: Box<dyn RadiationKernel>,
    /// The outgoing momenta.
    pub sampler: Box<dyn PhaseSpaceSampler>,
    /// The photons of the outgoing particles.
    pub final_radiation: Box<dyn RadiationKernel>,
    /// What events are distributed by.
    pub main: Prediction,
    /// Other predictions by name. Each is a parallel weight, as are the alternatives within any prediction.
    /// They are evaluated on the events of the main one, so they must vanish wherever it does.
    pub parallel: Vec<(String, Prediction)>,
    /// Models with other parameters, by name. They follow the parallel weights, under the same condition.
    pub variations: Vec<(String, Variant)>,
    /// Whether the alternatives within the main prediction are evaluated.
    pub alternatives: bool,
    /// What happens to accepted events.
    pub afterburners: Vec<Box<dyn Afterburner>>,
}

/// One physics model for the points of a generator: reducers, then the product of weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// The reducers, in a row. A parallel prediction that has none takes the kinematics of the main one.
    pub reducers: Vec<Box<dyn Reducer>>,
    /// The factors. A trial that one of them rejects does not reach the later ones.
    pub weights: Vec<Box<dyn Weight>>,
    /// A parallel prediction may name the points that its reducers treat as those of the main one do. It then
    /// takes their kinematics, and their [`Shared`](crate::Shared) factors, from that.
    pub reduces_alike: fn(&Point) -> bool,
}

/// A map of the unit hypercube onto itself that learns where the weight is, such as a VEGAS grid.
pub trait AdaptiveGrid: Send + Sync {
    /// Forgets everything, and becomes the identity in this many dimensions.
    fn reset(&mut self, dimensions: usize);
    /// Maps `uniform` to `mapped`, and returns the Jacobian.
    fn map(&self, uniform: &[f64], mapped: &mut [f64]) -> f64;
    /// The same for a row of `uniform` and of `mapped` for each of the `jacobians`.
    fn map_batch(&self, uniform: &[f64], mapped: &mut [f64], jacobians: &mut [f64]) {
        let dimensions = uniform.len() / jacobians.len();
        let rows = uniform.chunks_exact(dimensions).zip(mapped.chunks_exact_mut(dimensions));
        jacobians
            .iter_mut()
            .zip(rows)
            .for_each(|(jacobian, (uniform, mapped))| *jacobian = self.map(uniform, mapped));
    }
    /// Notes the full weight of the point that `uniform` gave.
    fn observe(&mut self, uniform: &[f64], weight: f64);
    /// Improves the map from the points observed since the last call.
    fn adapt(&mut self);
    /// The same with the aim of a low largest weight, from all points since the last [`adapt`](Self::adapt).
    /// A generator calls it at the end of the warm-up, if the events are to be unweighted.
    fn level(&mut self) {}
}

impl Assembly {
    /// An assembly with sharp beam energies, and without photons, parallel weights or afterburners.
    pub fn new(sampler: Box<dyn PhaseSpaceSampler>, main: Prediction) -> Self {
        let (initial_radiation, final_radiation) = (Box::new(Off {}), Box::new(Off {}));
        Self {
            spectrum: Box::new(Off {}),
            initial_radiation,
            sampler,
            final_radiation,
            main,
            parallel: Vec::new(),
            variations: Vec::new(),
            alternatives: true,
            afterburners: Vec::new(),
        }
    }

    /// Prepares every part, which checks its options. [`Generator::new`](crate::Generator::new) calls this.
    pub fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.spectrum.prepare(setup).map_err(|error| error.in_part(self.spectrum.typetag_name()))?;
        self.prepare_kernels(setup)?;
        self.sampler.prepare(setup).map_err(|error| error.in_part(self.sampler.typetag_name()))?;
        self.main.prepare(setup)?;
        for (_, prediction) in &mut self.parallel {
            prediction.prepare(setup)?;
        }
        for afterburner in &mut self.afterburners {
            afterburner.prepare(setup).map_err(|error| error.in_part(afterburner.typetag_name()))?;
        }
        Ok(())
    }

    pub(super) fn prepare_kernels(&mut self, setup: &mut Setup) -> Result<()> {
        for kernel in [&mut self.initial_radiation, &mut self.final_radiation] {
            kernel.prepare(setup).map_err(|error| error.in_part(kernel.typetag_name()))?;
        }
        Ok(())
    }

    /// The names of the parallel weights, which must be fit for any file format.
    pub(super) fn weight_names(&self) -> Result<Vec<String>> {
        let mut names: Vec<String> = self
            .main
            .weights
            .iter()
            .filter(|_| self.alternatives)
            .flat_map(|weight| weight.alternative_names())
            .collect();
        for (name, prediction) in &self.parallel {
            names.push(name.clone());
            names.extend(prediction.weights.iter().flat_map(|weight| weight.alternative_names()));
        }
        names.extend(self.variations.iter().map(|(name, _)| name.clone()));
        for (index, name) in names.iter().enumerate() {
            let breaks_a_format = |c: char| c.is_whitespace() || c.is_control() || RESERVED.contains(c);
            let plain = (1..=LONGEST_NAME).contains(&name.chars().count())
                && !name.contains(breaks_a_format)
                && name != "Default";
            let allowed = format!(
                "a name that no other weight has, of up to {LONGEST_NAME} characters, without blanks or any of {RESERVED}"
            );
            Error::check("weights", format!("{name:?}"), plain && !names[..index].contains(name), allowed)?;
        }
        Ok(names)
    }
}

impl Prediction {
    /// The product of `weights`, in the rest frame of the outgoing particles.
    pub fn new(weights: Vec<Box<dyn Weight>>) -> Self {
        Self { reducers: vec![Box::new(RestFrame {})], weights, reduces_alike: |_| false }
    }

    /// Prepares the reducers and the weights.
    pub fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        for reducer in &mut self.reducers {
            reducer.prepare(setup).map_err(|error| error.in_part(reducer.typetag_name()))?;
        }
        for weight in &mut self.weights {
            weight.prepare(setup).map_err(|error| error.in_part(weight.typetag_name()))?;
        }
        Ok(())
    }

    /// Reduces the live trials and multiplies their weights by all factors.
    pub fn weigh(&self, trials: &mut [Trial]) -> Result<()> {
        self.reduce(trials);
        self.multiply(trials)
    }

    /// Whether, as a parallel prediction, it has kinematics of its own at `point`.
    pub(super) fn reduces(&self, point: &Point) -> bool {
        !self.reducers.is_empty() && !(self.reduces_alike)(point)
    }

    pub(super) fn reduce(&self, trials: &mut [Trial]) {
        trials.iter_mut().for_each(|trial| trial.memory = Default::default());
        self.reducers.iter().for_each(|reducer| reducer.reduce_batch(trials));
    }

    pub(super) fn multiply(&self, trials: &mut [Trial]) -> Result<()> {
        self.weights.iter().try_for_each(|weight| {
            weight.weigh_batch(trials);
            require_finite(trials.iter().map(|trial| trial.weight), weight.typetag_name())
        })
    }
}

/// A weight that is not finite must stop the run: as a zero it would hide a wrong result.
pub(super) fn require_finite(mut weights: impl Iterator<Item = f64>, part: &str) -> Result<()> {
    match weights.find(|weight| !weight.is_finite()) {
        Some(weight) => Err(Error::Failed(format!("part \"{part}\" gave the weight {weight}"))),
        None => Ok(()),
    }
}
