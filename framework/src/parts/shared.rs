use serde::Serialize;

use crate::{Point, Result, Setup, Trial, Weight};

/// How many factors a trial can remember.
pub(crate) const PLACES: usize = 8;
/// How many trials a part takes at a time when it needs scratch space on the stack.
pub const CHUNK: usize = 64;

/// The factor of `weight` for each of at most [`CHUNK`] trials, by its batch method; zero for a dead trial.
pub fn factors(weight: &dyn Weight, trials: &mut [Trial]) -> [f64; CHUNK] {
    factors_where(weight, trials, Trial::alive)
}

fn factors_where(weight: &dyn Weight, trials: &mut [Trial], wanted: impl Fn(&Trial) -> bool) -> [f64; CHUNK] {
    let mut factors = [0.0; CHUNK];
    for (trial, saved) in trials.iter_mut().zip(&mut factors) {
        let one_or_zero = f64::from(wanted(trial));
        *saved = std::mem::replace(&mut trial.weight, one_or_zero);
    }
    weight.weigh_batch(trials);
    trials.iter_mut().zip(&mut factors).for_each(|(trial, saved)| std::mem::swap(&mut trial.weight, saved));
    factors
}

/// A factor that the main and the parallel predictions have in common. A trial remembers it, for as long as
/// its reduced kinematics stay the same. In all else it is the part itself.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Shared {
    #[serde(skip)]
    place: usize,
    part: Box<dyn Weight>,
}

impl Shared {
    /// Wraps the `parts`, of which an assembly may then hold any number of clones. Call it once for an
    /// assembly, with at most eight parts.
    pub fn wrap<const N: usize>(parts: [&mut Box<dyn Weight>; N]) {
        const { assert!(N <= PLACES) };
        for (place, part) in parts.into_iter().enumerate().filter(|(_, part)| part.typetag_name() != "off") {
            *part = Box::new(Self { place, part: part.clone() });
        }
    }
}

impl Weight for Shared {
    fn factor(&self, point: &Point) -> f64 {
        self.part.factor(point)
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.part.prepare(setup)
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        let unknown = |trial: &Trial| trial.alive() && trial.memory[self.place].is_none();
        for trials in trials.chunks_mut(CHUNK) {
            let fresh = if trials.iter().any(unknown) {
                factors_where(self.part.as_ref(), trials, unknown)
            } else {
                [0.0; CHUNK]
            };
            for (trial, fresh) in trials.iter_mut().zip(fresh).filter(|(trial, _)| trial.alive()) {
                trial.weight *= *trial.memory[self.place].get_or_insert(fresh);
            }
        }
    }

    fn alternative_names(&self) -> Vec<String> {
        self.part.alternative_names()
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        self.part.alternatives(point, ratios);
    }

    fn alternatives_batch(&self, trials: &mut [Trial], ratios: &mut [f64]) {
        self.part.alternatives_batch(trials, ratios);
    }

    fn typetag_name(&self) -> &'static str {
        self.part.typetag_name()
    }

    fn typetag_deserialize(&self) {}
}
