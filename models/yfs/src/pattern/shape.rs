//! A row of a [`Pattern`](super::Pattern), and how photons are drawn from it.

use diboson_framework::Random;

/// Bins of the distance from the middle of a dipole's range of rapidity.
pub(super) const BINS: usize = 32;
/// The units of a bin's mean and of its lean.
const UNIT: f64 = 200.0;
pub(super) const LEAN_STEP: f64 = 0.08;

/// g for soft photons, and for hard ones, which are thinned less.
#[repr(C)]
pub(crate) struct Row {
    /// The means of the two, which are all that most events need.
    means: [f32; 2],
    pub soft: Shape,
    pub hard: Shape,
}

/// g in each bin, in small numbers, so that the rows stay in the cache.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The sum of its mean over the bins below each edge, in units of 1/[`UNIT`].
    sums: [i16; BINS + 1],
    /// How it depends on the [azimuth](crate::azimuth::leaning), in units of [`LEAN_STEP`].
    leans: [i8; BINS],
}

/// A photon before its kinematics.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seed {
    /// ln x.
    pub ln_fraction: f64,
    /// Its place in the range of rapidity, from −1 to 1.
    pub place: f64,
    /// What gives its [azimuth](crate::azimuth::leaning).
    pub turns: f64,
    pub lean: f64,
}

impl Row {
    pub const FLAT: &Self = &Self::new([[(1.0, 0); BINS]; 2]);

    /// From the mean and the lean of each bin.
    pub(super) const fn new([soft, hard]: [[(f64, i8); BINS]; 2]) -> Self {
        let (soft, hard) = (Shape::new(soft), Shape::new(hard));
        Self { means: [soft.sums[BINS] as f32, hard.sums[BINS] as f32], soft, hard }
    }

    /// Draws a Poisson process with `rate` g photons per unit of ln x, which lies between `lowest` and `highest`.
    /// They count as hard from `boundary` on. Returns their mean number μ and ∏ 1/g, with g averaged over the azimuth:
    /// e^μ times that is the weight that turns the process into `rate` per photon, with no form factor.
    #[inline(always)]
    pub fn draw(
        &self,
        rate: f64,
        [lowest, boundary, highest]: [f64; 3],
        random: &mut Random,
        mut emit: impl FnMut(Seed, &mut Random),
    ) -> [f64; 2] {
        let boundary = boundary.min(highest).max(lowest);
        let [soft, hard] = self.means.map(|sum| f64::from(sum) * (BINS as f64 * UNIT).recip());
        let areas = [soft * (boundary - lowest), hard * (highest - boundary)];
        let (mean, mut weight) = (rate * (areas[0] + areas[1]), 1.0);
        for _ in 0..random.poisson(mean) {
            let area = random.uniform() * (areas[0] + areas[1]) - areas[0];
            let shape = [&self.hard, &self.soft][usize::from(area < 0.0)];
            let (seed, height) = shape.seed(boundary + area / shape.mean(), random.uniform(), random);
            weight /= height;
            emit(seed, random);
        }
        [mean, weight]
    }
}

impl Shape {
    const fn new(bins: [(f64, i8); BINS]) -> Self {
        let (mut sums, mut leans, mut bin) = ([0; BINS + 1], [0; BINS], 0);
        while bin < BINS {
            (sums[bin + 1], leans[bin]) = (sums[bin] + (bins[bin].0 * UNIT + 0.5) as i16, bins[bin].1);
            bin += 1;
        }
        Self { sums, leans }
    }

    #[inline(always)]
    pub fn mean(&self) -> f64 {
        f64::from(self.sums[BINS]) * (BINS as f64 * UNIT).recip()
    }

    /// A photon whose distance from the middle rises with `uniform`, and the mean of g there.
    #[inline(always)]
    pub fn seed(&self, ln_fraction: f64, uniform: f64, random: &mut Random) -> (Seed, f64) {
        let area = uniform * f64::from(self.sums[BINS]);
        let below: i16 = self.sums[..BINS].iter().map(|&sum| i16::from(sum <= area as i16)).sum();
        let bin = (below as usize).wrapping_sub(1) % BINS;
        let [start, end] = [self.sums[bin], self.sums[bin + 1]].map(f64::from);
        let distance = (bin as f64 + (area - start) / (end - start)) / BINS as f64;
        let (turns, lean) = (2.0 * random.uniform() - 1.0, f64::from(self.leans[bin]) * LEAN_STEP);
        (Seed { ln_fraction, place: distance.copysign(turns), turns, lean }, (end - start) * UNIT.recip())
    }
}
