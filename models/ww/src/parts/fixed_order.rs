use diboson_framework::math::{Formula, Pack, Real};
use diboson_framework::{Point, Result, Setup, Trial, Weight};
use diboson_yfs::{FormFactor, Qed};
use serde::{Deserialize, Serialize};

use super::{ExactPhoton, bosons};
use crate::Model;

const NAMES: [&str; 3] = ["fixed_order_0", "fixed_order_1_virtual_soft", "fixed_order_1_hard"];

/// The first order without exponentiation, over the Born term and the density of the two YFS kernels.
///
/// An event without photons gets 1 + δ_v+s, with δ_v+s = Y′ + δ_C + (α/π)(L − 1) + δ_NL. One with a single
/// photon gets D_γ, and any other zero. The alternatives are the lowest order and these two terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FixedOrder {
    coulomb: Box<dyn Weight>,
    one_loop: Box<dyn Weight>,
    photon: ExactPhoton,
    #[serde(skip)]
    qed: Qed,
}

/// The exponent that the kernels have applied, and the whole Y′.
impl Formula<Point, 2> for FixedOrder {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 2] {
        let (pair, form_factor) = (bosons(&points), FormFactor::new(self.qed, points.number(Point::sqrt_s)));
        let applied = form_factor.pair(pair) + form_factor.initial();
        [applied, applied + form_factor.interference(pair)]
    }
}

fn photons(point: &Point) -> usize {
    point.initial_photons.len() + point.final_photons.len()
}

impl FixedOrder {
    pub fn new(model: &Model) -> Self {
        let (coulomb, one_loop) = (model.coulomb.clone(), model.one_loop.clone());
        Self { coulomb, one_loop, photon: ExactPhoton::default(), qed: Qed::default() }
    }

    /// 1 + δ_v+s.
    fn virtual_and_soft(&self, point: &Point, exponent: f64) -> f64 {
        exponent
            + self.qed.gamma(point.sqrt_s()) / 2.0
            + self.coulomb.factor(point)
            + self.one_loop.factor(point)
            - 1.0
    }

    fn total(&self, point: &Point, [applied, exponent]: [f64; 2]) -> f64 {
        match photons(point) {
            0 => (-applied).exp() * self.virtual_and_soft(point, exponent),
            1 => (-applied).exp() * self.photon.single_emission(point),
            _ => 0.0,
        }
    }
}

#[typetag::serde(name = "fixed-order")]
impl Weight for FixedOrder {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.qed = *setup.require()?;
        self.coulomb.prepare(setup)?;
        self.one_loop.prepare(setup)?;
        self.photon.prepare(setup)
    }

    fn factor(&self, point: &Point) -> f64 {
        self.total(point, self.scalar(point))
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        trials.iter_mut().filter(|trial| photons(&trial.point) > 1).for_each(|trial| trial.weight = 0.0);
        self.for_each(trials, Trial::alive, |trial, exponents| {
            trial.weight *= self.total(&trial.point, exponents)
        });
    }

    fn alternative_names(&self) -> Vec<String> {
        NAMES.map(String::from).to_vec()
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        ratios.copy_from_slice(&match photons(point) {
            0 => [self.virtual_and_soft(point, self.scalar(point)[1]).recip(), 1.0, 0.0],
            _ => [0.0, 0.0, 1.0],
        });
    }
}
