//! The terms of the weight that are linear and quadratic in some coefficients.
//!
//! The amplitude is linear in each, so these terms are the whole dependence. One evaluation gives the amplitude and all its
//! slopes, and the terms are their products.

use std::sync::{Arc, OnceLock};

use diboson_amplitudes::{Order, Theory, Tree, product_place};
use diboson_electroweak::Polarisation;
use diboson_framework::math::{Formula, Pack, Real};
use diboson_framework::{Point, Result, Setup, Trial};

use crate::amplitude::distinct;
use crate::masses::take_off;
use crate::{Diagrams, Flavours, Model, Smeft, Vertices};

/// The number of products if every coefficient is expanded.
const MOST_PRODUCTS: usize = product_place(0, Smeft::NAMES.len() + 1);

/// An amplitude with its slopes.
#[derive(Debug)]
struct Slopes {
    tree: Tree,
    is_massive: bool,
}

impl Formula<Point, MOST_PRODUCTS> for Slopes {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; MOST_PRODUCTS] {
        let mut momenta = points.vectors(|point| &point.reduced.outgoing);
        if !self.is_massive {
            take_off(&mut momenta);
        }
        let mut products = [momenta[0].e.constant(0.0); MOST_PRODUCTS];
        self.tree.products(&momenta, &mut products);
        products
    }
}

/// The amplitudes of one final state. Each is built when the first event asks for it.
#[derive(Debug)]
struct State {
    flavours: Flavours,
    chosen: OnceLock<Slopes>,
    w_pair: OnceLock<Slopes>,
}

/// The factors of |M|² and of |M_CC03|² in a weight.
#[derive(Clone, Copy)]
pub(crate) struct Mix {
    pub in_terms: [f64; 2],
    pub in_whole: [f64; 2],
}

impl Mix {
    pub const PLAIN: Self = Self { in_terms: [1.0, 0.0], in_whole: [1.0, 0.0] };
}

/// What the model provides if `smeft.expand` names any coefficient.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub names: Vec<String>,
    /// For each of them, its place among the products of a tree.
    places: Vec<usize>,
    theory: Arc<Theory>,
    diagrams: Diagrams,
    beams: Polarisation,
    is_massive: bool,
    states: Arc<[State]>,
}

impl Model {
    /// Remarks on the operators, and provides the [`Expansion`] of these final states if there is one.
    pub(crate) fn provide_expansion(
        &self,
        vertices: &Vertices,
        flavours: &[Flavours],
        setup: &mut Setup,
    ) -> Result<()> {
        self.remark_on_operators(vertices, flavours, setup)?;
        let smeft = &self.options.smeft;
        if smeft.expand.is_empty() {
            return Ok(());
        }
        let mut operators = vec![(Order::Correction, smeft.coefficients())];
        operators
            .extend((0..).zip(&smeft.expand).map(|(slope, name)| (Order::Slope(slope), smeft.unit(name))));
        let linear = (1..=smeft.expand.len()).map(|slope| product_place(0, slope));
        let quadratic = smeft.products().map(|[first, second]| product_place(first + 1, second + 1));
        let state = |&flavours| State { flavours, chosen: OnceLock::new(), w_pair: OnceLock::new() };
        setup.provide(Expansion {
            names: smeft.weight_names(),
            places: linear.chain(quadratic).collect(),
            theory: self.theory_with(vertices, &operators)?.into(),
            diagrams: self.options.diagrams,
            beams: self.shared.beams.polarisation()?,
            is_massive: self.options.is_massive(),
            states: flavours.iter().map(state).collect(),
        });
        Ok(())
    }
}

impl Expansion {
    fn slopes(&self, flavours: Flavours, diagrams: Diagrams) -> Slopes {
        let tree =
            diagrams.tree(&self.theory, flavours, &|_| 0).expect("it was built once before, without slopes");
        Slopes { tree: tree.with_beams(self.beams), is_massive: self.is_massive }
    }

    /// Hands the place of each live trial to `store`, with each term over the whole weight.
    pub fn ratios(&self, trials: &mut [Trial], mixes: &[Mix], mut store: impl FnMut(usize, &[f64])) {
        let width = self.places.len();
        let mut terms = vec![0.0; trials.len() * width];
        let mut wholes = vec![0.0; trials.len()];
        let mut add = |index: usize, tree: usize, products: &[f64]| {
            wholes[index] += mixes[index].in_whole[tree] * products[0];
            for (term, &place) in terms[index * width..].iter_mut().zip(&self.places) {
                *term += mixes[index].in_terms[tree] * products[place];
            }
        };
        for place in
            distinct(trials.iter().filter(|trial| trial.alive()).map(|trial| trial.point.final_state))
        {
            let State { flavours, chosen, w_pair } = &self.states[place];
            let wanted = |trial: &Trial| trial.point.final_state == place && trial.alive();
            let chosen = chosen.get_or_init(|| self.slopes(*flavours, self.diagrams));
            chosen.for_each_place(trials, wanted, |index, _, products| add(index, 0, &products));
            if trials.iter().zip(mixes).any(|(trial, mix)| wanted(trial) && mix.in_terms[1] != 0.0) {
                let w_pair = w_pair.get_or_init(|| self.slopes(*flavours, Diagrams::WPair));
                w_pair.for_each_place(trials, wanted, |index, _, products| add(index, 1, &products));
            }
        }
        for (index, row) in
            terms.chunks_exact_mut(width).enumerate().filter(|&(index, _)| trials[index].alive())
        {
            row.iter_mut().for_each(|term| *term /= wholes[index]);
            store(index, row);
        }
    }
}
