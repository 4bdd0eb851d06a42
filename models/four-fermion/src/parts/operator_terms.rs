//! The operators of dimension six beside the complete O(α) correction.

use diboson_framework::{CHUNK, Factors, Point, Result, Setup, Trial, Weight};
use serde::{Deserialize, Serialize};

use super::TreeWeight;
use super::corrections::for_operators;
use crate::smeft::{Expansion, Mix};
use crate::states::States;

/// Limits the Standard Model's correction K in the terms of the operators, and offers those terms as alternatives.
/// The factor is one wherever K is within that limit.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct OperatorTerms {
    /// The two factors of K, and the tree weight.
    parts: [Box<dyn Weight>; 3],
    /// The tree weight without the operators, if any has a value.
    #[serde(skip)]
    standard: Option<TreeWeight>,
    #[serde(skip)]
    expansion: Option<Expansion>,
}

impl OperatorTerms {
    /// Adds the part to `factors`, whose last two are K.
    pub fn add_to(factors: &mut Vec<Box<dyn Weight>>) {
        let [.., photons, hard_virtual] = &factors[..] else {
            unreachable!("the correction has two factors")
        };
        let parts = [photons.clone(), hard_virtual.clone(), Box::<TreeWeight>::default()];
        factors.push(Box::new(Self { parts, standard: None, expansion: None }));
    }

    /// For each trial, the correction of the operators' terms and that of the whole weight, both over K.
    fn mixes(&self, trials: &mut [Trial]) -> Vec<Mix> {
        let [photons, hard_virtual, tree] = &self.parts;
        let mut mixes = Vec::new();
        for trials in trials.chunks_mut(CHUNK) {
            let factors = Factors::of([photons.as_ref(), hard_virtual.as_ref()], trials);
            for (place, Trial { point, .. }) in trials.iter().enumerate() {
                let correction: f64 = factors.at(place).iter().product();
                if for_operators(correction) == correction {
                    mixes.push(Mix::PLAIN);
                    continue;
                }
                let limited = for_operators(correction) / correction;
                let share = self
                    .standard
                    .as_ref()
                    .map_or(1.0, |standard| standard.factor(point) / tree.factor(point));
                mixes.push(Mix {
                    in_terms: [limited, 0.0],
                    in_whole: [limited + (1.0 - limited) * share, 0.0],
                });
            }
        }
        mixes
    }
}

#[typetag::serde(name = "four-fermion-operator-terms")]
impl Weight for OperatorTerms {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let standard = setup.require::<States>()?.standard.as_ref();
        self.standard = standard.map(|states| TreeWeight::of(states, setup)).transpose()?;
        self.expansion = setup.get().cloned();
        self.parts.iter_mut().try_for_each(|part| part.prepare(setup))
    }

    fn factor(&self, point: &Point) -> f64 {
        self.mixes(&mut [Trial::new(point.clone())])[0].in_whole[0]
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        let mixes = self.mixes(trials);
        trials.iter_mut().zip(mixes).for_each(|(trial, mix)| trial.weight *= mix.in_whole[0]);
    }

    fn alternative_names(&self) -> Vec<String> {
        self.expansion.iter().flat_map(|expansion| expansion.names.clone()).collect()
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        self.alternatives_batch(&mut [Trial::new(point.clone())], ratios);
    }

    fn alternatives_batch(&self, trials: &mut [Trial], ratios: &mut [f64]) {
        let Some(expansion) = &self.expansion else { return };
        let mixes = self.mixes(trials);
        let width = expansion.names.len();
        expansion.ratios(trials, &mixes, |place, row| ratios[place * width..][..width].copy_from_slice(row));
    }
}
