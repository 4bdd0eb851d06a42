use std::f64::consts::TAU;

use diboson_framework::math::{Boost, Formula, FourVector, Pack, Real};
use diboson_framework::{Error, PhaseSpaceSampler, Result, Setup, Trial, describe_part};
use serde::{Deserialize, Serialize};

use crate::maps::{BreitWigner, Map, Mixture, PowerLaw, TChannel, TwoBody};

/// The share of masses drawn from the peak. The others follow 1/(s + M²), since a resonance that decays
/// into fermions has a tail that falls only as 1/s.
const PEAK_SHARE: f64 = 0.95;
const DIMENSIONS: usize = 9;

/// Four particles from two resonances of one kind, (1 2) and (3 4), produced by a massless t-channel exchange.
///
/// One mass is drawn in the whole range and the other in what is left, in either order, which follows the
/// cross section below threshold too. Decay angles refer to the direction of the first resonance and to
/// the scattering plane, where an adaptive grid can learn the polarisation.
///
/// ```
/// use diboson_framework::{PhaseSpaceSampler, math::FourVector};
///
/// let mut q = [FourVector::ZERO; 4];
/// let weight = diboson_samplers::ResonancePair::new(80.4, 2.1)?.sample(200.0, &[0.0; 4], &[0.45; 9], &mut q);
/// assert!(weight > 0.0 && ((q[0] + q[1]).mass() - 80.4).abs() < 1.0);
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ResonancePair {
    mass: f64,
    width: f64,
}

describe_part! {
    PhaseSpaceSampler "resonance-pair" in ["sampler"]: "two resonances from a t-channel exchange, each decaying into two",
    mass: "the mass of either, GeV",
    width: "its width, GeV",
}

impl ResonancePair {
    /// The sampler for resonances of this mass and width in GeV.
    pub fn new(mass: f64, width: f64) -> Result<Self> {
        Error::check("mass", mass, mass > 0.0 && mass.is_finite(), "positive")?;
        Error::check("width", width, width > 0.0 && width.is_finite(), "positive")?;
        Ok(Self { mass, width })
    }

    /// The map of one squared mass between the squares of `low` and `high`.
    #[inline(always)]
    fn line_shape<T: Real>(&self, low: T, high: T) -> Mixture<BreitWigner<T>, PowerLaw<T>> {
        let first = BreitWigner::new(self.mass, self.width, low.square(), high.square());
        let second = PowerLaw::new(1.0, low.constant(self.mass * self.mass), low.square(), high.square());
        Mixture { first, second, first_share: PEAK_SHARE }
    }

    /// The density of the squared masses if `first` is drawn first; `lows` are their thresholds.
    #[inline(always)]
    fn ordered_density<T: Real>(&self, sqrt_s: T, lows: [T; 2], [first, second]: [T; 2]) -> T {
        self.line_shape(lows[0], sqrt_s - lows[1]).density(first.square())
            * self.line_shape(lows[1], sqrt_s - first).density(second.square())
    }

    /// The weight of resonances with the masses `pair` at the angle θ, or zero outside the phase space.
    #[inline(always)]
    fn weight<T: Real>(&self, sqrt_s: T, masses: [T; 4], pair: [T; 2], cos_theta: T) -> T {
        let lows = [masses[0] + masses[1], masses[2] + masses[3]];
        let both_orders = self.ordered_density(sqrt_s, lows, pair)
            + self.ordered_density(sqrt_s, [lows[1], lows[0]], [pair[1], pair[0]]);
        let volume = TwoBody::new(sqrt_s, pair).volume()
            * TwoBody::new(pair[0], [masses[0], masses[1]]).volume()
            * TwoBody::new(pair[1], [masses[2], masses[3]]).volume();
        let weight =
            volume / (both_orders * TChannel::new(sqrt_s, pair, 0.0).density(cos_theta) * (TAU * TAU));
        let zero = sqrt_s.constant(0.0);
        (lows[0] + lows[1]).if_less(sqrt_s, zero.if_less(volume, weight, zero), zero)
    }

    #[inline(always)]
    fn map<T: Real>(&self, sqrt_s: T, masses: [T; 4], unit: [T; DIMENSIONS]) -> ([FourVector<T>; 4], T) {
        let [order, first_mass, second_mass, polar, azimuth, decay_angles @ ..] = unit;
        let lows = in_order(order, [masses[0] + masses[1], masses[2] + masses[3]]);
        let first = self.line_shape(lows[0], sqrt_s - lows[1]).sample(first_mass).sqrt();
        let second = self.line_shape(lows[1], sqrt_s - first).sample(second_mass).sqrt();
        let pair = in_order(order, [first, second]);
        let cos_theta = TChannel::new(sqrt_s, pair, 0.0).sample(polar);

        // Decay with the first resonance along z, then turn z to (θ, φ).
        let production = TwoBody::new(sqrt_s, pair);
        let (zero, sin_theta) =
            (sqrt_s.constant(0.0), (cos_theta.one_minus() * (cos_theta + 1.0)).at_least(0.0).sqrt());
        let (sin_phi, cos_phi) = (azimuth * TAU).sin_cos();
        let mut momenta = [FourVector::new(zero, zero, zero, zero); 4];
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            let resonance =
                FourVector::new(production.energies[side], zero, zero, production.momentum * sign);
            let boost = Boost::from_rest_with_mass(resonance, pair[side]);
            let decay = TwoBody::new(pair[side], [masses[2 * side], masses[2 * side + 1]]);
            let daughters = decay.isotropic([decay_angles[2 * side], decay_angles[2 * side + 1]]);
            for daughter in 0..2 {
                let q = boost.apply(daughters[daughter]);
                let (x, z) = (q.x * cos_theta + q.z * sin_theta, q.z * cos_theta - q.x * sin_theta);
                momenta[2 * side + daughter] =
                    FourVector::new(q.e, x * cos_phi - q.y * sin_phi, x * sin_phi + q.y * cos_phi, z);
            }
        }
        (momenta, self.weight(sqrt_s, masses, pair, cos_theta))
    }
}

/// `pair`, swapped if `order` is above one half.
#[inline(always)]
fn in_order<T: Real>(order: T, pair: [T; 2]) -> [T; 2] {
    let half = order.constant(0.5);
    [order.if_less(half, pair[0], pair[1]), order.if_less(half, pair[1], pair[0])]
}

/// The sixteen components of the momenta, and the weight.
impl Formula<Trial, 17> for ResonancePair {
    #[inline(always)]
    fn evaluate<T: Real>(&self, trials: Pack<T, Trial>) -> [T; 17] {
        let sqrt_s = trials.number(|trial| trial.draw.sqrt_s);
        let (momenta, weight) = self.map(
            sqrt_s,
            trials.numbers(|trial| &trial.draw.masses),
            trials.numbers(|trial| &trial.draw.unit),
        );
        let mut results = [weight; 17];
        for (components, q) in results.chunks_exact_mut(4).zip(momenta) {
            components.copy_from_slice(&q.to_array());
        }
        results
    }
}

#[typetag::serde(name = "resonance-pair")]
impl PhaseSpaceSampler for ResonancePair {
    fn dimensions(&self) -> usize {
        DIMENSIONS
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let four = setup.process.final_states.iter().all(|state| state.particles.len() == 4);
        Error::check("type", "resonance-pair", four, "used for four particles")?;
        Self::new(self.mass, self.width).map(drop)
    }

    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        let (sampled, weight) =
            self.map(sqrt_s, std::array::from_fn(|i| masses[i]), std::array::from_fn(|i| unit[i]));
        momenta.copy_from_slice(&sampled);
        weight
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        let (first, second) = (momenta[0] + momenta[1], momenta[2] + momenta[3]);
        let masses = std::array::from_fn(|i| masses[i]);
        self.weight(first.e + second.e, masses, [first.mass(), second.mass()], first.cos_theta()).recip()
    }

    fn sample_batch(&self, trials: &mut [Trial]) {
        self.for_each(trials, Trial::alive, |trial, [components @ .., weight]| {
            trial
                .draw
                .momenta
                .iter_mut()
                .zip(components.as_chunks().0)
                .for_each(|(q, &components)| *q = components.into());
            trial.weight *= weight;
        });
    }
}
