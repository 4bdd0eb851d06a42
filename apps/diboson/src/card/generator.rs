//! From a card to its generator.

use diboson_framework::{Assembly, Family, Generator, Remark, Setup, Variant, Weighting};
use diboson_integrators::Cells;

use super::candidate::Candidate;
use super::remarks;
use super::request::Request;
use super::resolved::Card;
use crate::failure::Failure;
use crate::tables::contents::BEFORE_PLACING;

impl Card {
    /// The generator, warmed up on the current rayon pool.
    pub fn generator(&self) -> Result<Generator, Failure> {
        let (assembly, setup) = self.parts()?;
        let weighting = if self.run.weighted { Weighting::Weighted } else { Weighting::Unweighted };
        Generator::new(assembly, setup, Cells::default(), weighting).map_err(|error| self.locate(error))
    }

    /// Checks every setting as a run would, and returns the remarks.
    pub(crate) fn check(&self) -> Result<Vec<Remark>, Failure> {
        let (mut assembly, mut setup) = self.parts()?;
        assembly.prepare(&mut setup).map_err(|error| self.locate(error))?;
        Ok(setup.remarks().to_vec())
    }

    fn parts(&self) -> Result<(Assembly, Setup), Failure> {
        // A faulty histogram should not wait for the warm-up to be refused.
        self.analysis(&[], false)?;
        let mut setup = self.setup()?;
        let mut assembly = self.physics().assembly();
        self.selection.add_to(&mut assembly);
        let (decays, in_space) = self.afterburners.split_at(BEFORE_PLACING);
        assembly.afterburners.extend(decays.iter().chain(&self.added_afterburners).chain(in_space).cloned());
        if !self.run.standard_weights {
            assembly.parallel.clear();
            assembly.alternatives = false;
            setup.ignores("smeft.expand", "only a run with run.standard_weights = true has those weights");
        }
        assembly.variations = self.variants(&mut setup)?;
        Ok((assembly, setup))
    }

    /// Every variation, prepared. What only a variation has to remark on goes to `setup`.
    fn variants(&self, setup: &mut Setup) -> Result<Vec<(String, Variant)>, Failure> {
        let base = Candidate { card: self, setup: setup.clone() };
        let candidates: Vec<_> =
            self.variations().map(|(_, card)| Candidate::new(card)).collect::<Result<_, _>>()?;
        let setups = candidates.iter().map(|candidate| candidate.setup.clone()).collect();
        let family = Family::new(setup.clone(), setup.clone(), setups);

        let mut variants = Vec::new();
        for ((Request { name, origin, .. }, _), mut candidate) in self.variations.iter().zip(candidates) {
            let assembly = candidate.as_weight_on(&base).map_err(|obstacle| {
                let help = "`diboson compare` gives such a variant a run of its own".to_owned();
                let problem = format!("the variation \"{name}\" is not a weight: {obstacle}");
                Failure::input(origin, problem).with_help(Some(help))
            })?;
            if self.changed_keys(candidate.card).is_empty() {
                setup.warn(format!("the variation \"{name}\" changes nothing"));
            }
            candidate.setup.provide(family.clone());
            let variant = candidate.into_variant(assembly, &base)?;
            for remark in variant.remarks().iter().filter(|remark| !base.setup.remarks().contains(remark)) {
                remarks::add_to(setup, &remarks::in_variation(name, remark));
            }
            variants.push((name.clone(), variant));
        }
        Ok(variants)
    }
}
