use diboson_framework::math::{Formula, FourVector, Pack, Real};
use diboson_framework::{Error, Point, Result, Setup, Trial, Weight, describe_part, weigh_in_lanes};
use serde::{Deserialize, Serialize};

use crate::{BeamRadiation, ChargedPair, FormFactor, PairRadiation, Qed, SoftFactor};

/// Weights the photons that were drawn, and their form factor, to those of all four charges.
///
/// With [`PairRadiation`] the factor is e^(Y′ − Y_I − Y′(Q₁,Q₂)) ∏ S̃/(S̃_I + S̃_W). If only the beams
/// radiated it is e^(Y′ − Y_I) ∏ S̃/S̃_I.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interference {
    #[serde(skip)]
    drawn: Drawn,
}

describe_part! { Weight "full-yfs" in ["interference"]: "the full soft factor and form factor of the beams and the W pair" }

/// What the kernels have drawn photons from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawn {
    pub pair: ChargedPair,
    pub pair_radiates: bool,
    qed: Qed,
}

impl Drawn {
    pub fn new(setup: &Setup) -> Result<Self> {
        if setup.get::<BeamRadiation>().is_none() {
            return Err(Error::setting(
                "type",
                "needs isr.type = \"yfs-beams\"; with other beams, set it to \"off\"",
            ));
        }
        Ok(Self {
            pair: ChargedPair::of(&setup.process)?,
            pair_radiates: setup.get::<PairRadiation>().is_some(),
            qed: *setup.require()?,
        })
    }

    #[inline(always)]
    pub fn form_factor<T: Real>(&self, points: &Pack<T, Point>) -> FormFactor<T> {
        FormFactor::new(self.qed, points.number(Point::sqrt_s))
    }

    /// ∏ S̃/drawn and ∏ S̃_I/drawn over the photons of `points`, whose resonances are `pair`.
    #[inline(always)]
    pub fn ratios<T: Real>(&self, points: &Pack<T, Point>, pair: [FourVector<T>; 2]) -> [T; 2] {
        let energy = points.number(|point| point.beams[0].e);
        let (mass, one) = (energy.constant(self.qed.electron_mass), energy.constant(1.0));
        let mut products = [one; 2];
        for photons in
            [points.list(|point| &point.initial_photons), points.list(|point| &point.final_photons)]
        {
            for k in photons {
                let soft = SoftFactor::new(energy, mass, pair, k);
                let drawn = if self.pair_radiates { soft.incoherent() } else { soft.beams };
                for (product, wanted) in products.iter_mut().zip([soft.full, soft.beams]) {
                    *product = *product * k.e.if_less(one * f64::MIN_POSITIVE, one, wanted / drawn);
                }
            }
        }
        products
    }
}

impl Formula<Point> for Interference {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 1] {
        let (pair, form_factor) = (self.drawn.pair.in_lanes(&points), self.drawn.form_factor(&points));
        let mut exponent = form_factor.interference(pair);
        if !self.drawn.pair_radiates {
            exponent = exponent + form_factor.pair(pair);
        }
        [exponent.exp() * self.drawn.ratios(&points, pair)[0]]
    }
}

#[typetag::serde(name = "full-yfs")]
impl Weight for Interference {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.drawn = Drawn::new(setup)?;
        setup.provide(self.clone());
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        self.scalar(point)[0]
    }

    fn fingerprint(&self) -> Option<String> {
        Some(format!("{self:?}"))
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        weigh_in_lanes(self, trials);
    }
}
