use std::f64::consts::TAU;

use diboson_framework::math::{Boost, FourVector};
use diboson_framework::{Error, PhaseSpaceSampler, Result, Setup, describe_part};
use serde::{Deserialize, Serialize};

use crate::maps::TwoBody;

/// Flat phase space of n ≥ 2 particles, from 3n − 4 numbers.
///
/// One particle after the other is split off isotropically. The masses of the remainders are drawn so
/// that massless particles all get the same weight; masses make it vary a little.
///
/// ```
/// use diboson_framework::{PhaseSpaceSampler, math::FourVector};
///
/// let mut momenta = [FourVector::ZERO; 3];
/// let volume = diboson_samplers::Flat::new(3).sample(10.0, &[0.0; 3], &[0.1, 0.2, 0.3, 0.4, 0.5], &mut momenta);
/// assert!((volume - 100.0 / (256.0 * std::f64::consts::PI.powi(3))).abs() < 1e-15);
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Flat {
    #[serde(skip)]
    particles: usize,
}

describe_part! { PhaseSpaceSampler "flat" in ["sampler"]: "flat n-body phase space; for tests, since it follows no peak" }

impl Flat {
    /// The sampler for this many particles. In a generator it takes their number from the process.
    pub fn new(particles: usize) -> Self {
        Self { particles }
    }
}

/// One step: a system of mass `total` becomes one particle and the others.
struct Split<'a> {
    total: f64,
    mass: f64,
    others: &'a [f64],
}

impl Split<'_> {
    fn threshold(&self) -> f64 {
        self.others.iter().sum()
    }

    /// The kinetic energy of the system.
    fn room(&self) -> f64 {
        self.total - self.mass - self.threshold()
    }

    /// The power m in the density m (m+1) x^(m−1) (1−x) of x, the squared share of `room` that the others keep.
    fn power(&self) -> i32 {
        self.others.len() as i32 - 1
    }

    /// The mass of the others.
    fn sample(&self, uniform: f64) -> f64 {
        // Bisection of the cumulative distribution, to the precision of the uniform number.
        let m = self.power();
        let cumulative = |x: f64| x.powi(m) * (f64::from(m + 1) - f64::from(m) * x);
        let steps = (1..=f64::MANTISSA_DIGITS as i32).map(|bit| 0.5_f64.powi(bit));
        let x = steps.fold(0.0, |x, step| if cumulative(x + step) < uniform { x + step } else { x });
        self.threshold() + self.room() * x.sqrt()
    }

    /// The decay when the others have the mass `rest`, and its weight Φ₂ ds/2π.
    fn decay(&self, rest: f64) -> (TwoBody<f64>, f64) {
        let decay = TwoBody::new(self.total, [self.mass, rest]);
        let (m, share) = (self.power(), (rest - self.threshold()) / self.room());
        if m == 0 {
            return (decay, decay.volume());
        }
        let density =
            f64::from(m * (m + 1)) * share.powi(2 * m - 1) * (1.0 - share * share) / (rest * self.room());
        (decay, if density > 0.0 { decay.volume() / (TAU * density) } else { 0.0 })
    }
}

#[typetag::serde(name = "flat")]
impl PhaseSpaceSampler for Flat {
    fn dimensions(&self) -> usize {
        (3 * self.particles).saturating_sub(4)
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.particles = setup.process.final_states.first().map_or(0, |state| state.particles.len());
        Error::check("type", "flat", self.particles >= 2, "used for two particles or more")
    }

    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        let (mut system, mut total, mut weight) = (FourVector::new(sqrt_s, 0.0, 0.0, 0.0), sqrt_s, 1.0);
        for (index, unit) in unit.chunks(3).enumerate() {
            let split = Split { total, mass: masses[index], others: &masses[index + 1..] };
            if split.room() <= 0.0 {
                return 0.0;
            }
            let rest = unit.get(2).map_or(split.threshold(), |&uniform| split.sample(uniform));
            let (decay, factor) = split.decay(rest);
            let boost = Boost::from_rest_with_mass(system, total);
            [momenta[index], system] = decay.isotropic([unit[0], unit[1]]).map(|p| boost.apply(p));
            (total, weight) = (rest, weight * factor);
        }
        momenta[masses.len() - 1] = system;
        weight
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        let mass_from = |index: usize| momenta[index..].iter().sum::<FourVector>().mass();
        let weight = |index: usize| {
            let split = Split { total: mass_from(index), mass: masses[index], others: &masses[index + 1..] };
            split.decay(if split.power() == 0 { split.threshold() } else { mass_from(index + 1) }).1
        };
        (0..masses.len() - 1).map(weight).product::<f64>().recip()
    }
}
