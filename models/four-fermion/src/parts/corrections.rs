use diboson_framework::{CHUNK, Factors, Off, Point, Result, Setup, Trial, Weight, guides};
use diboson_ww::parts::ResidualSum;
use diboson_yfs::Screening;
use serde::{Deserialize, Serialize};

use crate::Combination;
use crate::parts::TreeWeight;
use crate::smeft::{Expansion, Mix};
use crate::states::States;

/// The alternatives of a WW-like state. Those from `cc03_corrected` on need a non-leading correction.
const NAMES: [&str; 7] =
    ["four_fermion", "cc03", "background", "cc03_corrected", "non_leading", "additive", "multiplicative"];
const LEADING_NAMES: usize = 3;
/// K is the Standard Model's, and is huge where that amplitude happens to vanish. Operators of dimension six do not
/// vanish there, so their terms get a K that is no further from one than this.
const REACH_FOR_OPERATORS: f64 = 2.0;

/// The corrections of the W-pair model on top of all tree diagrams, over those diagrams.
///
/// With the ISR residuals R, the Coulomb factor C and r = |M_CC03|²/|M_4f|², a factor K of the W pair gives
/// R [1 + r (K − 1)] if added and R K if multiplied. K is C w_NL, where w_NL is the interference times the sum
/// of all residuals, over R. A state that no W pair decays into has R alone. If a beam has been scattered,
/// w_NL is one: it corrects the photons of an annihilation, and those are not the ones that were drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Corrections {
    combination: Combination,
    /// The ISR residuals, the Coulomb factor, the interference, the sum of all residuals, and the tree
    /// weights of the chosen diagrams and of the W pair.
    parts: [Box<dyn Weight>; 6],
    /// How many of the [`NAMES`] are offered.
    alternatives: usize,
    /// For each final state, whether a W pair decays into it.
    #[serde(skip)]
    has_w_pair: Vec<bool>,
    #[serde(skip)]
    screening: Option<Screening>,
    /// Whether the terms of an [`Expansion`] follow those alternatives.
    expands: bool,
    #[serde(skip)]
    expansion: Option<Expansion>,
    /// The tree weight that K multiplies, without the operators of dimension six, if there are any.
    #[serde(skip)]
    standard: Option<TreeWeight>,
}

/// The factors at one point.
#[derive(Clone, Copy)]
struct Terms {
    /// R.
    residuals: f64,
    /// r.
    w_pair_share: f64,
    /// C.
    coulomb: f64,
    /// C w_NL.
    corrected: f64,
    /// The same for the terms of the operators.
    of_operators: f64,
}

impl Terms {
    fn of_w_pair(self, factor: f64) -> f64 {
        self.residuals * self.w_pair_share * factor
    }

    fn combined(self, combination: Combination, factor: f64) -> f64 {
        match combination {
            Combination::Additive => self.residuals + self.of_w_pair(factor - 1.0),
            Combination::Multiplicative => self.residuals * factor,
        }
    }
}

/// The correction K as the terms of the operators get it.
pub(super) fn for_operators(correction: f64) -> f64 {
    correction.clamp(1.0 - REACH_FOR_OPERATORS, 1.0 + REACH_FOR_OPERATORS)
}

fn off() -> Box<dyn Weight> {
    Box::new(Off {})
}

/// The places of the parts.
const RESIDUALS: usize = 0;
const COULOMB: usize = 1;
const INTERFERENCE: usize = 2;
const ALL_RESIDUALS: usize = 3;
const TREES: usize = 4;

impl Corrections {
    /// All corrections that `shared` has chosen, with the pieces as alternatives. `w_pair` is the tree weight
    /// of the three diagrams.
    pub fn new(shared: &diboson_ww::Model, w_pair: Box<dyn Weight>, combination: Combination) -> Self {
        let non_leading = [&shared.interference, &shared.hard_photon, &shared.one_loop];
        let mut corrections = Self {
            alternatives: LEADING_NAMES,
            expands: true,
            ..Self::coulomb_only(shared, w_pair, combination)
        };
        corrections.parts[RESIDUALS] = shared.residuals.clone();
        if !non_leading.iter().all(|part| part.is_off()) {
            corrections.parts[INTERFERENCE] = shared.interference.clone();
            corrections.parts[ALL_RESIDUALS] = Box::new(ResidualSum::new(shared));
            corrections.alternatives = NAMES.len();
        }
        corrections
    }

    /// The Coulomb factor alone, without alternatives.
    pub fn coulomb_only(
        shared: &diboson_ww::Model,
        w_pair: Box<dyn Weight>,
        combination: Combination,
    ) -> Self {
        Self {
            combination,
            parts: [off(), shared.coulomb.clone(), off(), off(), shared.born.clone(), w_pair],
            alternatives: 0,
            has_w_pair: Vec::new(),
            screening: None,
            expands: false,
            expansion: None,
            standard: None,
        }
    }

    /// The terms at `point`, from the factors of the parts. Without a W pair, only the first is read.
    fn terms(&self, point: &Point, factors: [f64; 6]) -> Terms {
        let [residuals, coulomb, interference, all_residuals, all, w_pair] = factors;
        if !self.has_w_pair[point.final_state] {
            return Terms { residuals, w_pair_share: 0.0, coulomb: 1.0, corrected: 1.0, of_operators: 1.0 };
        }
        let is_scattered = |screening: &Screening| {
            screening.scattered(point.final_state, &point.reduced.outgoing) != [None, None]
        };
        let has_non_leading =
            self.alternatives == NAMES.len() && !self.screening.as_ref().is_some_and(is_scattered);
        let non_leading = if has_non_leading { interference * all_residuals / residuals } else { 1.0 };
        let mut corrected = coulomb * non_leading;
        let of_operators = for_operators(corrected);
        if let Some(standard) = self.standard.as_ref().filter(|_| of_operators != corrected) {
            let whole = if self.combination == Combination::Additive { w_pair } else { all };
            corrected = of_operators + (corrected - of_operators) * standard.factor(point) / whole;
        }
        Terms { residuals, w_pair_share: w_pair / all, coulomb, corrected, of_operators }
    }

    fn terms_at(&self, point: &Point) -> Terms {
        let is_read = |place| place == RESIDUALS || self.has_w_pair[point.final_state];
        self.terms(
            point,
            std::array::from_fn(|place| if is_read(place) { self.parts[place].factor(point) } else { 0.0 }),
        )
    }

    /// Hands each live trial to `visit` with its place and its terms, which come from the batch methods.
    fn for_each(&self, trials: &mut [Trial], mut visit: impl FnMut(usize, &mut Trial, Terms)) {
        let [residuals, of_w_pair @ ..] = self.parts.each_ref().map(Box::as_ref);
        for (start, trials) in (0..).step_by(CHUNK).zip(trials.chunks_mut(CHUNK)) {
            let residuals = Factors::of([residuals], trials);
            let of_w_pair = self.on_w_pairs(trials, |trials| Factors::of(of_w_pair, trials));
            for (index, trial) in trials.iter_mut().enumerate().filter(|(_, trial)| trial.alive()) {
                let mut factors = [residuals.at(index)[0]; 6];
                factors[COULOMB..].copy_from_slice(&of_w_pair.at(index));
                let terms = self.terms(&trial.point, factors);
                visit(start + index, trial, terms);
            }
        }
    }

    /// Does `work` on at most [`CHUNK`] trials, during which those without a W pair have no weight and are passed over.
    fn on_w_pairs<Output>(&self, trials: &mut [Trial], work: impl FnOnce(&mut [Trial]) -> Output) -> Output {
        let mut weights = [0.0; CHUNK];
        for (trial, weight) in trials.iter_mut().zip(&mut weights) {
            *weight = trial.weight;
            if trial.alive() && !self.has_w_pair[trial.point.final_state] {
                trial.weight = 0.0;
            }
        }
        let output = work(trials);
        trials.iter_mut().zip(weights).for_each(|(trial, weight)| trial.weight = weight);
        output
    }

    fn total(&self, terms: Terms) -> f64 {
        terms.combined(self.combination, terms.corrected)
    }

    fn ratios(&self, terms: Terms, ratios: &mut [f64]) {
        let four_fermion = terms.combined(self.combination, terms.coulomb);
        let (cc03, cc03_corrected) = (terms.of_w_pair(terms.coulomb), terms.of_w_pair(terms.corrected));
        let pieces = [
            four_fermion,
            cc03,
            four_fermion - cc03,
            cc03_corrected,
            cc03_corrected - cc03,
            terms.combined(Combination::Additive, terms.corrected),
            terms.combined(Combination::Multiplicative, terms.corrected),
        ];
        ratios.iter_mut().zip(pieces).for_each(|(ratio, piece)| *ratio = piece / self.total(terms));
    }
}

#[typetag::serde(name = "four-fermion-corrections")]
impl Weight for Corrections {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let States { chosen: states, standard, .. } = setup.require()?;
        let standard = standard.as_ref().map(|states| TreeWeight::of(states, setup)).transpose()?;
        self.standard =
            standard.map(|tree| tree.with_w_pair_alone(self.combination == Combination::Additive));
        self.has_w_pair = states.iter().map(|state| state.w_pair.is_some()).collect();
        self.screening = Screening::of_photons(setup);
        self.expansion = setup.get().filter(|_| self.expands).cloned();
        if !self.has_w_pair.contains(&true) {
            self.parts[COULOMB..].fill_with(off);
            self.alternatives = 0;
        }
        for part in &mut self.parts {
            part.prepare(setup).map_err(|error| error.in_part(part.typetag_name()))?;
        }
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        self.total(self.terms_at(point))
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        if self.parts[COULOMB..TREES].iter().all(|part| part.is_off()) {
            self.parts[RESIDUALS].weigh_batch(trials);
        } else {
            self.for_each(trials, |_, trial, terms| trial.weight *= self.total(terms));
        }
    }

    fn guide(&self) -> Option<Box<dyn Weight>> {
        Some(Box::new(Self { parts: guides(&self.parts)?.try_into().ok()?, ..self.clone() }))
    }

    fn alternative_names(&self) -> Vec<String> {
        let own = NAMES[..self.alternatives].iter().map(|&name| name.into());
        own.chain(self.expansion.iter().flat_map(|expansion| expansion.names.clone())).collect()
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        self.alternatives_batch(&mut [Trial::new(point.clone())], ratios);
    }

    fn alternatives_batch(&self, trials: &mut [Trial], ratios: &mut [f64]) {
        let width = self.alternatives + self.expansion.as_ref().map_or(0, |expansion| expansion.names.len());
        let mut mixes = vec![Mix::PLAIN; trials.len()];
        self.for_each(trials, |place, _, terms| {
            self.ratios(terms, &mut ratios[place * width..][..self.alternatives]);
            let factors = |factor: f64| match self.combination {
                Combination::Additive => [1.0, factor - 1.0],
                Combination::Multiplicative => [factor, 0.0],
            };
            mixes[place] = Mix { in_terms: factors(terms.of_operators), in_whole: factors(terms.corrected) };
        });
        if let Some(expansion) = &self.expansion {
            expansion.ratios(trials, &mixes, |place, row| {
                ratios[place * width..][self.alternatives..width].copy_from_slice(row);
            });
        }
    }
}
