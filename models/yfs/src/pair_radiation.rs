use diboson_framework::math::{Boost, Formula, FourVector, Pack, Real, two_body_momentum};
use diboson_framework::{Point, RadiationKernel, Random, Result, Setup, Trial, describe_part, poisson};
use serde::{Deserialize, Serialize};

use crate::dipole::{Angle, Dipole};
use crate::{ChargedPair, FormFactor, Qed, coordinates};

/// Any number of photons from a [`ChargedPair`], with the density e^(Y′(Q₁,Q₂)) ∏ S̃_W d³k/k⁰.
///
/// Photons are a Poisson process in the rest frame that the pair has after radiating, with energies in
/// units of half its mass √s_Q. Their sum K then fixes s_Q = s′/X, with X = 1 + K⁰ + K²/4, and the
/// Jacobian is 1/X². The pair keeps its masses, its direction and its decay angles.
///
/// The one adaptive coordinate gives their number.
///
/// The soft cut holds in the beam frame. Photons are drawn from a lower cut in the pair's frame, with the
/// form factor of that cut, and the softest are then dropped, which sums them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PairRadiation {
    #[serde(skip)]
    pair: ChargedPair,
    #[serde(skip)]
    qed: Qed,
}

describe_part! { RadiationKernel "yfs-pair" in ["w_radiation"]: "exclusive YFS photons from the W pair" }

/// The pair in its rest frame.
#[derive(Clone, Copy)]
struct AtRest<T> {
    sqrt_s: T,
    masses: [T; 2],
}

impl<T: Real> AtRest<T> {
    #[inline(always)]
    fn of(pair: [FourVector<T>; 2]) -> Self {
        Self {
            sqrt_s: (pair[0] + pair[1]).mass(),
            masses: [pair[0].positive_mass(), pair[1].positive_mass()],
        }
    }

    #[inline(always)]
    fn momentum(&self) -> T {
        two_body_momentum(self.sqrt_s, self.masses[0], self.masses[1])
    }

    #[inline(always)]
    fn dipole(&self) -> Dipole<T> {
        Dipole::new(self.sqrt_s, self.masses)
    }
}

/// What the pair is before it radiates: the range of ln k, the mean number of photons without the mass
/// terms, and the weight if it stays as it is.
impl Formula<Point, 3> for PairRadiation {
    #[inline(always)]
    fn evaluate<T: Real>(&self, points: Pack<T, Point>) -> [T; 3] {
        let pair = AtRest::of(self.pair.in_lanes(&points));
        let hardest = (pair.sqrt_s / (pair.masses[0] + pair.masses[1])).square() - 1.0;
        let span = (hardest / self.qed.soft_cut).at_least(1.0).ln();
        let dipole = pair.dipole();
        let crude_mean = dipole.crude_integral(dipole.range()) * span * self.qed.alpha_over_pi();
        let mean = crude_mean - span * (2.0 * self.qed.alpha_over_pi());
        [span, crude_mean, (self.exponent(pair) + mean).exp()]
    }
}

impl PairRadiation {
    /// Y′ for the cut ε√s_Q/2 in the pair's frame. No photon below it is above the cut in the beam frame.
    #[inline(always)]
    fn exponent<T: Real>(&self, pair: AtRest<T>) -> T {
        let (momentum, zero) = (pair.momentum(), pair.sqrt_s.constant(0.0));
        let first =
            FourVector::new((momentum.square() + pair.masses[0].square()).sqrt(), zero, zero, momentum);
        let second = first.opposite((momentum.square() + pair.masses[1].square()).sqrt());
        FormFactor::new(self.qed, pair.sqrt_s).pair([first, second])
    }

    /// Draws the photons, given the results of the formula above, and returns the weight.
    #[inline]
    fn emit(
        &self,
        [span, crude_mean, weight]: [f64; 3],
        unit: &[f64],
        random: &mut Random,
        point: &mut Point,
    ) -> f64 {
        point.final_photons.clear();
        let candidates = poisson(crude_mean, coordinates::<1>(unit, random)[0]);
        if candidates == 0 {
            return weight;
        }
        let before = AtRest::of(self.pair.momenta(&point.outgoing));
        let dipole = before.dipole();
        for _ in 0..candidates {
            let angle = dipole.angle(dipole.range() * random.uniform());
            if random.uniform() < dipole.mass_weight(angle) {
                let energy = self.qed.soft_cut * (span * random.uniform()).exp();
                point.final_photons.push(angle.photon(energy, random.uniform()));
            }
        }
        if point.final_photons.is_empty() { weight } else { weight * self.recoil(before, point) }
    }

    /// Turns the scaled photons about the z axis into momenta in the beam frame, lets the pair recoil,
    /// and returns the change of the weight.
    fn recoil(&self, before: AtRest<f64>, point: &mut Point) -> f64 {
        let after = AtRest { sqrt_s: before.sqrt_s / scaled_total(&point.final_photons).mass(), ..before };
        if after.momentum() == 0.0 {
            return 0.0;
        }
        let (old, new) = (before.dipole(), after.dipole());
        let angular_weight = |k: &FourVector| {
            let [minus, plus] = k.light_cone();
            let angle = Angle(minus / k.e, plus / k.e);
            new.density(angle) / old.density(angle)
        };
        let shrinkage = after.sqrt_s / before.sqrt_s;
        let phase_space = shrinkage.powi(3) * after.momentum() / before.momentum();
        let weight = point.final_photons.iter().map(angular_weight).product::<f64>()
            * phase_space
            * (self.exponent(after) - self.exponent(before)).exp();

        let to_beams = Boost::from_rest(point.outgoing.iter().sum());
        point.outgoing.iter_mut().for_each(|q| *q = to_beams.inverse().apply(*q));
        let axis = self.pair.momentum(0, &point.outgoing);
        point.final_photons.iter_mut().for_each(|k| *k = k.rotate_z_to(axis));

        let cut = self.qed.soft_cut * point.sqrt_s() / after.sqrt_s;
        let unshifted = Boost::to_rest(scaled_total(&point.final_photons));
        point.final_photons.retain(|&k| to_beams.apply(unshifted.apply(k)).e > cut);

        // Balance the momenta with the photons that are left.
        let total = scaled_total(&point.final_photons);
        let (sqrt_s, to_total) = (before.sqrt_s / total.mass(), Boost::to_rest(total));
        self.pair.stretch(&mut point.outgoing, sqrt_s);
        point.final_photons.iter_mut().for_each(|k| *k = *k * (sqrt_s / 2.0));
        for p in point.outgoing.iter_mut().chain(&mut point.final_photons) {
            *p = to_beams.apply(to_total.apply(*p));
        }
        weight
    }
}

/// The momentum of the pair and the photons, over √s_Q. Its square is X.
fn scaled_total(photons: &[FourVector]) -> FourVector {
    FourVector::new(1.0, 0.0, 0.0, 0.0) + photons.iter().sum::<FourVector>() * 0.5
}

#[typetag::serde(name = "yfs-pair")]
impl RadiationKernel for PairRadiation {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        *self = Self { pair: ChargedPair::of(&setup.process)?, qed: *setup.require()? };
        setup.provide(self.clone());
        Ok(())
    }

    fn dimensions(&self) -> usize {
        1
    }

    fn radiate(&self, unit: &[f64], random: &mut Random, point: &mut Point) -> f64 {
        self.emit(self.scalar(point), unit, random, point)
    }

    fn radiate_batch(&self, trials: &mut [Trial], random: &mut Random) {
        self.for_each(trials, Trial::alive, |trial, before| {
            trial.weight *= self.emit(before, &trial.radiation_unit, random, &mut trial.point)
        });
    }
}
