use std::f64::consts::PI;

use diboson_electroweak::Electroweak;
use diboson_framework::math::{Formula, Pack, Real, two_body_velocity};
use diboson_framework::{Point, Result, Setup, Trial, Weight, describe_part, weigh_in_lanes};
use diboson_yfs::Qed;
use serde::{Deserialize, Serialize};

use super::bosons;

/// The correction has a finite limit at β = 0, which rounding would spoil below this.
const SLOWEST: f64 = 1e-9;

/// 1 + δ_C at the W momenta of the event, with their total s_Q and β = √λ(s_Q, s₁, s₂)/s_Q:
///
/// δ_C = (απ/2β) [1 − F (2/π) arctan((|κ|² − p²)/(2p Re κ))],
///
/// where p = β√s_Q/2, κ² = −M_W (E + iΓ_W) and E = (s_Q − 4M_W²)/4M_W. F is 1, or (1 − β)² if screened.
#[derive(Clone, Copy, Debug, Default)]
struct Coulomb {
    alpha: f64,
    mass: f64,
    width: f64,
    screened: bool,
}

impl Coulomb {
    fn new(setup: &Setup, screened: bool) -> Result<Self> {
        let input = setup.require::<Electroweak>()?.input;
        Ok(Self {
            alpha: setup.require::<Qed>()?.inverse_alpha.recip(),
            mass: input.m_w,
            width: input.width_w,
            screened,
        })
    }
}

impl Formula<Point> for Coulomb {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 1] {
        let [first, second] = bosons(&points);
        let sqrt_s = (first + second).mass();
        let beta = two_body_velocity(sqrt_s, first.mass(), second.mass()).at_least(SLOWEST);
        let p = beta * sqrt_s * 0.5;

        let energy = sqrt_s.square() / (4.0 * self.mass) - self.mass;
        let size = (energy.square() + self.width * self.width).sqrt();
        // √(E² + Γ²) − E, without cancellation above threshold.
        let difference = energy.if_less(
            energy.constant(0.0),
            size - energy,
            (size + energy.abs()).recip() * self.width.powi(2),
        );
        let real_kappa = (difference * (self.mass / 2.0)).sqrt();
        let phase = ((size * self.mass - p.square()) / (p * real_kappa * 2.0)).atan();

        let screening = if self.screened { beta.one_minus().square() } else { beta.constant(1.0) };
        [(screening * phase * (2.0 / PI)).one_minus() * (self.alpha * PI / 2.0) / beta + 1.0]
    }
}

macro_rules! coulomb_part {
    ($part:ident, $name:literal, $screened:literal, $summary:literal) => {
        #[doc = concat!("1 + δ_C: ", $summary, ".")]
        #[derive(Clone, Debug, Default, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $part {
            #[serde(skip)]
            formula: Coulomb,
        }

        describe_part! { Weight $name in ["coulomb"]: $summary }

        #[typetag::serde(name = $name)]
        impl Weight for $part {
            fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
                self.formula = Coulomb::new(setup, $screened)?;
                Ok(())
            }
            fn factor(&self, point: &Point) -> f64 {
                self.formula.scalar(point)[0]
            }
            fn weigh_batch(&self, trials: &mut [Trial]) {
                weigh_in_lanes(&self.formula, trials);
            }
        }
    };
}

coulomb_part!(StandardCoulomb, "standard", false, "the first-order Coulomb attraction of off-shell W bosons");
coulomb_part!(
    ScreenedCoulomb,
    "screened",
    true,
    "the screened Coulomb term, which mimics the non-factorisable corrections"
);
