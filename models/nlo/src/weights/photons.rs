//! The factor of the real photons.

use diboson_electroweak::Electroweak;
use diboson_framework::math::{Formula, Pack, Real};
use diboson_framework::{Point, Result, Setup, Trial, Weight};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

use crate::Matching;
use crate::charges::{charges, flavours};
use crate::decay_frame::massless;
use crate::hard_photons::HardPhotons;
use crate::soft_photons::SoftPhotons;

/// The soft photons of the model's final states, with the couplings in place.
#[derive(Clone, Debug)]
pub(super) struct Soft {
    charges: Vec<[f64; 4]>,
    pub electroweak: Electroweak,
    pub qed: Qed,
    matching: Matching,
}

impl Soft {
    pub fn new(setup: &Setup) -> Result<Self> {
        Ok(Self {
            charges: flavours(&setup.process).map(charges).collect(),
            electroweak: *setup.require()?,
            qed: *setup.require()?,
            matching: *setup.require()?,
        })
    }

    /// K at a `point`.
    pub fn resolution(&self, point: &Point) -> f64 {
        self.matching.resolution_at(point.sqrt_s(), &self.qed)
    }

    /// C(K).
    pub fn first_order(&self, point: &Point) -> f64 {
        let fermions = massless(&point.reduced.outgoing);
        let photons = SoftPhotons::new(fermions, self.charges[point.final_state], self.resolution(point));
        self.qed.alpha_over_pi() * photons.first_order()
    }
}

/// δ_soft.
impl Formula<Point> for Soft {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 1] {
        let photons = SoftPhotons::new(
            points.vectors(|point| &point.reduced.outgoing),
            [0, 1, 2, 3].map(|leg| points.number(|point| self.charges[point.final_state][leg])),
            points.number(|point| self.resolution(point)),
        );
        [photons.exponent(&self.electroweak.input, self.qed) * self.qed.alpha_over_pi()]
    }
}

/// Both kinds of photons. The [`Setup`] has this once the first part has made it.
#[derive(Clone, Debug)]
pub(super) struct Photons {
    pub soft: Soft,
    pub hard: HardPhotons,
}

impl Photons {
    pub fn of(setup: &mut Setup) -> Result<Self> {
        if setup.get::<Self>().is_none() {
            let photons = Self { soft: Soft::new(setup)?, hard: HardPhotons::new(setup)? };
            setup.provide(photons);
        }
        setup.require().cloned()
    }
}

/// e^(δ_soft) times the ratio of each photon above the resolution. Their dependences on it cancel to all orders.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ExactPhotons {
    #[serde(skip)]
    photons: Option<Photons>,
}

#[typetag::serde(name = "complete-photons")]
impl Weight for ExactPhotons {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.photons = Some(Photons::of(setup)?);
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        super::as_batch_of_one(self, point)
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        let Photons { soft, hard } = self.photons.as_ref().expect("the part is prepared");
        let ratios = hard.ratios(trials.iter().filter(|trial| trial.alive()).map(|trial| &trial.point));
        for (trial, ratios) in trials.iter_mut().filter(|trial| trial.alive()).zip(ratios) {
            trial.weight *= ratios.of_beams * ratios.of_decays;
        }
        soft.for_each(trials, Trial::alive, |trial, [exponent]| trial.weight *= exponent.exp());
    }
}
