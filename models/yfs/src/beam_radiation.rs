use diboson_framework::math::{Formula, FourVector, Pack, Real};
use diboson_framework::{Point, RadiationKernel, Random, Result, Setup, Trial, describe_part, poisson};
use serde::{Deserialize, Serialize};

use crate::dipole::Dipole;
use crate::{Qed, coordinates};

/// Photons whose directions are worked out together; enough to fill the lanes.
const QUEUE: usize = 64;
/// A very hard photon at a wide angle is far more likely than S̃ says. So with this probability times v², the
/// hardest is drawn at a wide angle, and its weight makes up for that.
const CENTRAL_SHARE: f64 = 0.7;
/// The rapidity up to which an angle counts as wide.
const CENTRAL_RAPIDITY: f64 = 3.0;

/// Any number of photons from the beams, with the density e^(Y_I) ∏ S̃_I d³k/k⁰ above the soft cut.
///
/// The first adaptive coordinate gives v = 1 − s′/s. The hardest photon starts with the energy fraction v,
/// the others are a Poisson process below it, and all are then rescaled to give this v.
///
/// The second gives the number of the others at wide angles and the third the angle of the hardest, on which
/// the interference with the final state depends. Coordinates that a caller leaves out are drawn at random.
///
/// Angles are drawn without the mass terms of S̃, which stay in the weight: the helicity flip of the exact
/// hard photon is largest where S̃ vanishes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BeamRadiation {
    #[serde(skip)]
    qed: Qed,
    /// At the nominal energy.
    #[serde(skip)]
    beams: Beams,
}

describe_part! { RadiationKernel "yfs-beams" in ["isr"]: "exclusive YFS photons from the beams, with transverse momentum" }

#[derive(Clone, Copy, Debug, Default)]
struct Beams {
    energy: f64,
    dipole: Dipole,
    angular_range: f64,
    /// The share of that range at wide angles.
    window: f64,
    gamma: f64,
    /// γ without the mass terms.
    crude_gamma: f64,
    soft_cut: f64,
    ln_soft_cut: f64,
    ln_max_loss: f64,
    /// The integral of the density of v, times the part of the form factor that is not in it.
    norm: f64,
}

impl BeamRadiation {
    /// The kernel for beams with the total energy `sqrt_s`. It takes points of other energies too, more slowly.
    pub fn new(qed: Qed, sqrt_s: f64) -> Self {
        let dipole = Dipole::new(sqrt_s, [qed.electron_mass; 2]);
        let (gamma, ln_max_loss) = (qed.gamma(sqrt_s), qed.max_energy_loss.ln());
        let beams = Beams {
            energy: sqrt_s / 2.0,
            dipole,
            angular_range: dipole.range(),
            window: (4.0 * CENTRAL_RAPIDITY / dipole.range()).min(0.5),
            gamma,
            crude_gamma: qed.alpha_over_pi() * dipole.crude_integral(dipole.range()),
            soft_cut: qed.soft_cut,
            ln_soft_cut: qed.soft_cut.ln(),
            ln_max_loss,
            norm: (gamma * ln_max_loss + qed.finite_exponent(sqrt_s)).exp(),
        };
        Self { qed, beams }
    }

    /// The coordinate at which [`radiate`](RadiationKernel::radiate) gives beams of the nominal energy the
    /// loss v = 1 − s′/s.
    pub fn coordinate(&self, loss: f64) -> f64 {
        (loss / self.qed.max_energy_loss).powf(self.beams.gamma)
    }

    fn is_nominal(&self, point: &Point) -> bool {
        point.beams[0].e == self.beams.energy
    }
}

/// The random numbers of one photon.
#[derive(Clone, Copy, Default)]
struct Seed {
    trial: usize,
    ln_fraction: f64,
    polar: f64,
    azimuth: f64,
}

/// The photon's four components, and its mass weight.
impl Formula<Seed, 5> for Beams {
    #[inline(always)]
    fn evaluate<T: Real>(&self, seeds: Pack<T, Seed>) -> [T; 5] {
        let energy = seeds.number(|seed| seed.ln_fraction).exp() * self.energy;
        let dipole = self.dipole.in_lanes(energy);
        let angle = dipole.angle(seeds.number(|seed| seed.polar) * self.angular_range);
        let k = angle.photon(energy, seeds.number(|seed| seed.azimuth));
        [k.e, k.x, k.y, k.z, dipole.mass_weight(angle)]
    }
}

impl Beams {
    /// Draws v from γ v^(γ−1), hands the photons to `emit`, the hardest first, and returns the weight so far.
    #[inline]
    fn draw(
        &self,
        [loss, count, angle]: [f64; 3],
        trial: usize,
        random: &mut Random,
        mut emit: impl FnMut(Seed),
    ) -> f64 {
        let ln_loss = self.ln_max_loss + loss.ln() / self.gamma;
        let span = ln_loss - self.ln_soft_cut;
        if span <= 0.0 {
            return self.norm;
        }
        // `distance` is the place in the range of rapidity, from 0 at 90° to 1 at either beam.
        let mut emit = |ln_fraction: f64, distance: f64, random: &mut Random| {
            let turns = 2.0 * random.uniform() - 1.0;
            emit(Seed { trial, ln_fraction, polar: 0.5 + (distance / 2.0).copysign(turns), azimuth: turns });
        };
        let (distance, density) = self.hardest_angle(ln_loss, angle);
        emit(ln_loss, distance, random);
        let mean = self.crude_gamma * span;
        let wide = poisson(mean * self.window, count);
        for index in 0..wide + random.poisson(mean * (1.0 - self.window)) {
            let (start, width) =
                if index < wide { (0.0, self.window) } else { (self.window, 1.0 - self.window) };
            emit(ln_loss - span * random.uniform(), start + width * random.uniform(), random);
        }
        self.norm * self.crude_gamma / (self.gamma * density) * ((self.crude_gamma - self.gamma) * span).exp()
    }

    /// The hardest photon's distance from 90°, and the density there.
    #[inline]
    fn hardest_angle(&self, ln_loss: f64, uniform: f64) -> (f64, f64) {
        let outside = 1.0 - CENTRAL_SHARE * (2.0 * ln_loss).exp();
        let inside = outside + (1.0 - outside) / self.window;
        if uniform < inside * self.window {
            (uniform / inside, inside)
        } else {
            (1.0 - (1.0 - uniform) / outside, outside)
        }
    }

    /// Scales the photons by λ such that λa − λ²b = v, with a = 2P·K/s and b = K²/s, and returns the Jacobian.
    #[inline]
    fn rescale(&self, photons: &mut [FourVector]) -> f64 {
        if photons.len() < 2 {
            return 1.0;
        }
        let total: FourVector = photons.iter().sum();
        let loss = photons[0].e / self.energy;
        let (a, b) = (total.e / self.energy, total.mass_squared() / (4.0 * self.energy * self.energy));
        let root = (a * a - 4.0 * b * loss).sqrt();
        let scale = 2.0 * loss / (a + root);
        photons.iter_mut().for_each(|k| *k = *k * scale);
        if photons.iter().all(|k| k.e > self.soft_cut * self.energy) { loss / (scale * root) } else { 0.0 }
    }

    fn emit_queue(&self, queue: &mut [Seed], trials: &mut [Trial]) {
        self.for_each(
            queue,
            |_| true,
            |seed, [photon @ .., mass_weight]| {
                trials[seed.trial].point.initial_photons.push(photon.into());
                trials[seed.trial].weight *= mass_weight;
            },
        );
    }
}

#[typetag::serde(name = "yfs-beams")]
impl RadiationKernel for BeamRadiation {
    fn dimensions(&self) -> usize {
        3
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        *self = Self::new(*setup.require()?, setup.sqrt_s);
        setup.provide(self.clone());
        Ok(())
    }

    fn radiate(&self, unit: &[f64], random: &mut Random, point: &mut Point) -> f64 {
        let beams =
            if self.is_nominal(point) { self.beams } else { Self::new(self.qed, point.sqrt_s()).beams };
        let mut mass_weights = 1.0;
        point.initial_photons.clear();
        let weight = beams.draw(coordinates(unit, random), 0, random, |seed| {
            let [photon @ .., mass_weight] = beams.scalar(&seed);
            point.initial_photons.push(photon.into());
            mass_weights *= mass_weight;
        });
        weight * mass_weights * beams.rescale(&mut point.initial_photons)
    }

    fn radiate_batch(&self, trials: &mut [Trial], random: &mut Random) {
        if !trials.iter().all(|trial| self.is_nominal(&trial.point)) {
            for trial in trials.iter_mut().filter(|trial| trial.alive()) {
                trial.weight *= self.radiate(&trial.radiation_unit, random, &mut trial.point);
            }
            return;
        }
        let (mut queue, mut waiting) = ([Seed::default(); QUEUE], 0);
        for index in 0..trials.len() {
            if trials[index].alive() {
                trials[index].point.initial_photons.clear();
                let weight = self.beams.draw(
                    coordinates(&trials[index].radiation_unit, random),
                    index,
                    random,
                    |seed| {
                        queue[waiting] = seed;
                        waiting = (waiting + 1) % QUEUE;
                        if waiting == 0 {
                            self.beams.emit_queue(&mut queue, trials);
                        }
                    },
                );
                trials[index].weight *= weight;
            }
        }
        self.beams.emit_queue(&mut queue[..waiting], trials);
        for trial in trials.iter_mut().filter(|trial| trial.alive()) {
            trial.weight *= self.beams.rescale(&mut trial.point.initial_photons);
        }
    }
}
