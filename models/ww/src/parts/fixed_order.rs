use diboson_framework::math::{Formula, Pack, Real};
use diboson_framework::{CHUNK, Point, Result, Setup, Trial, Weight, factors};
use diboson_yfs::{FormFactor, Qed, Residuals, SoftFactor};
use serde::{Deserialize, Serialize};

use super::bosons;
use crate::Model;

const NAMES: [&str; 3] = ["fixed_order_0", "fixed_order_1_virtual_soft", "fixed_order_1_hard"];

/// The first order without exponentiation, over the Born term and the density of the two YFS kernels.
///
/// An event without photons gets 1 + δ_v+s, with δ_v+s = Y′ + δ_C + (α/π)(L − 1) + δ_NL. One with a single
/// photon gets D_γ = S̃ b̄ + β̄₁, and any other zero. The alternatives are the lowest order and these two terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FixedOrder {
    /// The Coulomb factor, the one-loop correction, the interference and the hard photon.
    parts: [Box<dyn Weight>; 4],
    #[serde(skip)]
    qed: Qed,
}

/// The exponent that the kernels have applied.
impl Formula<Point> for FixedOrder {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 1] {
        let form_factor = FormFactor::new(self.qed, points.number(Point::sqrt_s));
        [form_factor.pair(bosons(&points)) + form_factor.initial()]
    }
}

fn photons(point: &Point) -> usize {
    point.initial_photons.len() + point.final_photons.len()
}

impl FixedOrder {
    pub fn new(model: &Model) -> Self {
        let parts = [&model.coulomb, &model.one_loop, &model.interference, &model.hard_photon];
        Self { parts: parts.map(Clone::clone), qed: Qed::default() }
    }

    /// 1 + δ_v+s, or D_γ/((S̃_I + S̃_W) b̄), from the `applied` exponent and the factors of the parts.
    fn first_order(
        &self,
        point: &Point,
        applied: f64,
        [coulomb, one_loop, interference, photon]: [f64; 4],
    ) -> f64 {
        let (sqrt_s, q) = (point.sqrt_s(), &point.outgoing);
        let Some(k) = point.photons().next() else {
            return applied + interference.ln() + self.qed.gamma(sqrt_s) / 2.0 + coulomb + one_loop - 1.0;
        };
        let leading: f64 = point.initial_photons.iter().map(|&k| Residuals::first_order(sqrt_s, k)).sum();
        let soft = SoftFactor::new(sqrt_s / 2.0, self.qed.electron_mass, [q[0] + q[1], q[2] + q[3]], k);
        (photon + leading) * soft.full / soft.incoherent()
    }

    /// The applied exponent and the first order.
    fn at(&self, point: &Point) -> [f64; 2] {
        let [applied] = self.scalar(point);
        [applied, self.first_order(point, applied, self.parts.each_ref().map(|part| part.factor(point)))]
    }

    /// The same for each live trial with at most this many photons, which `visit` gets with its place.
    fn visit(&self, trials: &mut [Trial], most: usize, mut visit: impl FnMut(usize, &mut Trial, [f64; 2])) {
        let wanted = |trial: &Trial| trial.alive() && photons(&trial.point) <= most;
        for (start, trials) in (0..).step_by(CHUNK).zip(trials.chunks_mut(CHUNK)) {
            let columns = self.parts.each_ref().map(|part| factors(part.as_ref(), trials));
            let (mut exponents, mut count) = ([0.0; CHUNK], 0);
            self.for_each(trials, wanted, |_, [applied]| (exponents[count], count) = (applied, count + 1));
            for ((index, trial), applied) in
                trials.iter_mut().enumerate().filter(|(_, trial)| wanted(trial)).zip(exponents)
            {
                let factors = columns.each_ref().map(|column| column[index]);
                visit(start + index, trial, [applied, self.first_order(&trial.point, applied, factors)]);
            }
        }
    }
}

fn total([applied, first_order]: [f64; 2]) -> f64 {
    (-applied).exp() * first_order
}

/// The alternatives of an event with a photon, and of one without.
const HARD: [f64; 3] = [0.0, 0.0, 1.0];
fn virtual_and_soft([_, first_order]: [f64; 2]) -> [f64; 3] {
    [first_order.recip(), 1.0, 0.0]
}

#[typetag::serde(name = "fixed-order")]
impl Weight for FixedOrder {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.qed = *setup.require()?;
        self.parts.iter_mut().try_for_each(|part| part.prepare(setup))
    }

    fn factor(&self, point: &Point) -> f64 {
        if photons(point) > 1 { 0.0 } else { total(self.at(point)) }
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        trials.iter_mut().filter(|trial| photons(&trial.point) > 1).for_each(|trial| trial.weight = 0.0);
        self.visit(trials, 1, |_, trial, terms| trial.weight *= total(terms));
    }

    fn alternative_names(&self) -> Vec<String> {
        NAMES.map(String::from).to_vec()
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        ratios.copy_from_slice(&if photons(point) == 0 { virtual_and_soft(self.at(point)) } else { HARD });
    }

    fn alternatives_batch(&self, trials: &mut [Trial], ratios: &mut [f64]) {
        let rows = ratios.as_chunks_mut().0;
        rows.fill(HARD);
        self.visit(trials, 0, |place, _, terms| rows[place] = virtual_and_soft(terms));
    }
}
