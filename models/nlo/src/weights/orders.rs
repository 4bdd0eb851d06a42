//! The two ways in which the hard virtual correction enters: exponentiated, and strictly at first order.

use diboson_framework::math::{Formula, FourVector};
use diboson_framework::{CHUNK, Factors, Point, Result, Setup, Trial, Weight};
use diboson_yfs::{FormFactor, Qed, Residuals};
use serde::{Deserialize, Serialize};

use super::photons::{Photons, Soft};
use crate::{Joining, Matching};

/// For the first order, a photon of the beams counts from this share of the resolution on. The energy that
/// several softer ones take together is an effect of second order, and changes the result by less than 10⁻⁴.
const FINE_RESOLUTION: f64 = 0.1;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Order {
    /// 1 + H, beside the factors of the residuals and of the photons.
    Exponentiated,
    /// All that turns the Born term at the drawn photons into the strict O(α) cross section.
    First,
}

/// A factor that is made from the hard virtual correction H, or from its guide.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Matched {
    order: Order,
    /// 1 + H.
    hard_virtual: Box<dyn Weight>,
    #[serde(skip)]
    matching: Matching,
    #[serde(skip)]
    photons: Option<Photons>,
}

impl Matched {
    pub fn new(order: Order, hard_virtual: Box<dyn Weight>) -> Self {
        Self { order, hard_virtual, matching: Matching::default(), photons: None }
    }

    /// Multiplies the trials by 1 + H, or by what stands in its place.
    fn exponentiated(&self, Photons { soft, .. }: &Photons, trials: &mut [Trial], hard_virtual: &[f64]) {
        for (trial, hard) in trials.iter_mut().zip(hard_virtual).filter(|(trial, _)| trial.alive()) {
            trial.weight *= match self.matching.residuals {
                Joining::Multiplied => 1.0 + hard,
                Joining::Added => 1.0 + hard * (-soft.qed.gamma(trial.point.sqrt_s()) / 2.0).exp(),
            };
        }
    }
}

/// The constants of the beams' photons, with the soft cut from which on they count at first order.
fn with_fine_cut(soft: &Soft, point: &Point) -> Qed {
    let mut qed = soft.qed;
    qed.soft_cut = qed.soft_cut.max(2.0 * FINE_RESOLUTION * soft.resolution(point) / point.sqrt_s());
    qed
}

/// The photons of the beams above that cut.
fn resolved<'a>(soft: &Soft, point: &'a Point) -> impl Iterator<Item = &'a FourVector> + use<'a> {
    let least = with_fine_cut(soft, point).soft_cut * point.sqrt_s() / 2.0;
    point.initial_photons.iter().filter(move |photon| photon.e > least)
}

/// Only events with at most one photon from the beams count, and their form factor is taken off again.
///
/// The decays keep all their photons, since those leave the total as it is. The sum of their ratios less one
/// is, on average, the integral over one photon.
fn first_order(Photons { soft, hard }: &Photons, trials: &mut [Trial], hard_virtual: &[f64]) {
    for trial in trials.iter_mut().filter(|trial| trial.alive() && resolved(soft, &trial.point).count() > 1) {
        trial.weight = 0.0;
    }
    let mut ratios =
        hard.ratios(trials.iter().filter(|trial| trial.alive()).map(|trial| &trial.point)).into_iter();
    soft.for_each_place(trials, Trial::alive, |place, Trial { point, weight, .. }, [exponent]| {
        let ratios = ratios.next().expect("each live trial has its ratios");
        let qed = with_fine_cut(soft, point);
        let form_factor = FormFactor::new(qed, point.sqrt_s()).initial();
        let of_beams = form_factor + qed.gamma(point.sqrt_s()) / 2.0;
        let density = match resolved(soft, point).next() {
            Some(&photon) => (1.0 + Residuals::first_order(point.sqrt_s(), photon)) * ratios.of_beams,
            None => 1.0 + of_beams + hard_virtual[place] + exponent + ratios.linear_in_decays,
        };
        *weight *= density * (-form_factor).exp();
    });
}

#[typetag::serde(name = "complete-matching")]
impl Weight for Matched {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.matching = *setup.require()?;
        self.matching.check(setup)?;
        self.photons = Some(Photons::of(setup)?);
        self.hard_virtual.prepare(setup)
    }

    fn factor(&self, point: &Point) -> f64 {
        super::as_batch_of_one(self, point)
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        let photons = self.photons.as_ref().expect("the part is prepared");
        let coupling = self.matching.coupling_factor(&photons.soft.electroweak, &photons.soft.qed);
        for trials in trials.chunks_mut(CHUNK) {
            // In this way a trial remembers its loop for the other order.
            let factors = Factors::of([self.hard_virtual.as_ref()], trials);
            let hard_virtual: [f64; CHUNK] =
                std::array::from_fn(|place| coupling * (factors.at(place)[0] - 1.0));
            match self.order {
                Order::Exponentiated => self.exponentiated(photons, trials, &hard_virtual),
                Order::First => first_order(photons, trials, &hard_virtual),
            }
        }
    }
}
