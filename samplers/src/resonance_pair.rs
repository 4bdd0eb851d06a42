use std::f64::consts::TAU;

use diboson_framework::math::{Boost, FourVector, Real};
use diboson_framework::{Error, PhaseSpaceSampler, Result, Setup, Trial, describe_part};
use serde::{Deserialize, Serialize};

use crate::FourBodyMap;
use crate::maps::{BreitWigner, Map, Mixture, PowerLaw, TChannel, TwoBody, isotropic_direction};

/// The share of masses drawn from the peak.
const PEAK_SHARE: f64 = 0.95;
/// The others follow 1/(s + M² + this share of the largest s). A resonance that decays into fermions has a tail
/// that falls only as 1/s, and the largest weights at high energy lie at its far end.
const TAIL_OFFSET: f64 = 0.2;
/// Below threshold both resonances are often far from their peak. So the width with which the first is drawn
/// grows by this share of what the energy lacks to 2(M + Γ).
const BROADENING: f64 = 0.4;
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
    fn line_shape<T: Real>(&self, width: T, low: T, high: T) -> Mixture<BreitWigner<T>, PowerLaw<T>> {
        let first = BreitWigner::with_width(self.mass, width, low.square(), high.square());
        let offset = high.square() * TAIL_OFFSET + self.mass * self.mass;
        let second = PowerLaw::new(1.0, offset, low.square(), high.square());
        Mixture { first, second, first_share: PEAK_SHARE }
    }

    /// The widths for the mass that is drawn first, and for the other.
    #[inline(always)]
    fn widths<T: Real>(&self, sqrt_s: T) -> [T; 2] {
        let shortfall = (-sqrt_s + 2.0 * (self.mass + self.width)).at_least(0.0);
        [shortfall * BROADENING + self.width, sqrt_s.constant(self.width)]
    }

    /// The density of the squared masses of a `pair` with the thresholds `lows`, as the mean of both orders.
    #[inline(always)]
    fn mass_density<T: Real>(&self, sqrt_s: T, lows: [T; 2], pair: [T; 2]) -> T {
        let (widths, mut sum) = (self.widths(sqrt_s), sqrt_s.constant(0.0));
        for (first, second) in [(0, 1), (1, 0)] {
            let of_first = self.line_shape(widths[0], lows[first], sqrt_s - lows[second]);
            let of_second = self.line_shape(widths[1], lows[second], sqrt_s - pair[first]);
            sum = sum + of_first.density(pair[first].square()) * of_second.density(pair[second].square());
        }
        sum * 0.5
    }

    /// The weight of resonances at the angle θ whose masses `pair` have this `density`, or zero outside the phase space.
    #[inline(always)]
    fn weight<T: Real>(&self, sqrt_s: T, masses: [T; 4], pair: [T; 2], density: T, cos_theta: T) -> T {
        let lows = thresholds(masses);
        let volume = TwoBody::new(sqrt_s, pair).volume()
            * TwoBody::new(pair[0], [masses[0], masses[1]]).volume()
            * TwoBody::new(pair[1], [masses[2], masses[3]]).volume();
        let weight =
            volume / (density * TChannel::new(sqrt_s, pair, 0.0).density(cos_theta) * (2.0 * TAU * TAU));
        let zero = sqrt_s.constant(0.0);
        (lows[0] + lows[1]).if_less(sqrt_s, zero.if_less(volume, weight, zero), zero)
    }

    /// The first step of the map: the two resonances, for decay products with these `masses`.
    #[inline(always)]
    pub fn produce<T: Real>(&self, sqrt_s: T, masses: [T; 4], unit: [T; 5]) -> Produced<T> {
        let [order, first_mass, second_mass, polar, azimuth] = unit;
        let (widths, lows) = (self.widths(sqrt_s), in_order(order, thresholds(masses)));
        let first = self.line_shape(widths[0], lows[0], sqrt_s - lows[1]).sample(first_mass).sqrt();
        let second = self.line_shape(widths[1], lows[1], sqrt_s - first).sample(second_mass).sqrt();
        let pair = in_order(order, [first, second]);
        let cos_theta = TChannel::new(sqrt_s, pair, 0.0).sample(polar);
        Produced {
            pair,
            cos_theta,
            weight: self.weight(
                sqrt_s,
                masses,
                pair,
                self.mass_density(sqrt_s, lows, [first, second]),
                cos_theta,
            ),
            sqrt_s,
            masses,
            phi: azimuth * TAU,
        }
    }
}

/// Two resonances that have yet to decay.
#[derive(Clone, Copy, Debug)]
pub struct Produced<T> {
    /// Their masses.
    pub pair: [T; 2],
    /// The direction of the first.
    pub cos_theta: T,
    /// The weight of the whole point if the decays are isotropic.
    pub weight: T,
    sqrt_s: T,
    masses: [T; 4],
    phi: T,
}

impl<T: Real> Produced<T> {
    /// The four momenta. `directions` are those of particles 1 and 3 in their parents' rest frames, with z
    /// along the first resonance, y along (beam × z) and x = y × z.
    #[inline(always)]
    pub fn decay(&self, directions: [[T; 3]; 2]) -> [FourVector<T>; 4] {
        let Self { pair, cos_theta, sqrt_s, masses, .. } = *self;
        let production = TwoBody::new(sqrt_s, pair);
        let (zero, sin_theta) =
            (sqrt_s.constant(0.0), (cos_theta.one_minus() * (cos_theta + 1.0)).at_least(0.0).sqrt());
        let (sin_phi, cos_phi) = self.phi.sin_cos();
        let mut momenta = [FourVector::new(zero, zero, zero, zero); 4];
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            let resonance =
                FourVector::new(production.energies[side], zero, zero, production.momentum * sign);
            let boost = Boost::from_rest_with_mass(resonance, pair[side]);
            let daughters =
                TwoBody::new(pair[side], [masses[2 * side], masses[2 * side + 1]]).along(directions[side]);
            for daughter in 0..2 {
                let q = boost.apply(daughters[daughter]);
                let (x, z) = (q.x * cos_theta + q.z * sin_theta, q.z * cos_theta - q.x * sin_theta);
                momenta[2 * side + daughter] =
                    FourVector::new(q.e, x * cos_phi - q.y * sin_phi, x * sin_phi + q.y * cos_phi, z);
            }
        }
        momenta
    }
}

impl FourBodyMap<DIMENSIONS> for ResonancePair {
    #[inline(always)]
    fn map<T: Real>(&self, sqrt_s: T, masses: [T; 4], unit: [T; DIMENSIONS]) -> ([FourVector<T>; 4], T) {
        let [production @ .., first_polar, first_azimuth, second_polar, second_azimuth] = unit;
        let produced = self.produce(sqrt_s, masses, production);
        let directions = [
            isotropic_direction([first_polar, first_azimuth]),
            isotropic_direction([second_polar, second_azimuth]),
        ];
        (produced.decay(directions), produced.weight)
    }
}

#[inline(always)]
fn thresholds<T: Real>(masses: [T; 4]) -> [T; 2] {
    [masses[0] + masses[1], masses[2] + masses[3]]
}

/// `pair`, swapped if `order` is above one half.
#[inline(always)]
fn in_order<T: Real>(order: T, pair: [T; 2]) -> [T; 2] {
    let half = order.constant(0.5);
    [order.if_less(half, pair[0], pair[1]), order.if_less(half, pair[1], pair[0])]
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
        self.map_one(sqrt_s, masses, unit, momenta)
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        let (first, second) = (momenta[0] + momenta[1], momenta[2] + momenta[3]);
        let masses = std::array::from_fn(|i| masses[i]);
        let (sqrt_s, pair) = (first.e + second.e, [first.mass(), second.mass()]);
        let density = self.mass_density(sqrt_s, thresholds(masses), pair);
        self.weight(sqrt_s, masses, pair, density, first.cos_theta()).recip()
    }

    fn sample_batch(&self, trials: &mut [Trial]) {
        self.map_batch(trials, false);
    }
}
