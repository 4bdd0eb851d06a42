//! The adaptive map of one coordinate of one channel.

/// A grid is searched for every channel at every point, so it is short.
const BINS: usize = 32;
/// The share of points that stays uniform, for regions that matter only together with a rare value of another coordinate.
const UNIFORM_SHARE: f64 = 0.02;
/// The edges of the bins are multiples of one over this. A whole grid then fits into one line of the cache.
const STEPS: u32 = 1 << u16::BITS;

/// A map of the unit interval onto itself, with bins that are equally likely (Lepage, J. Comput. Phys. 27 (1978) 192).
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Grid {
    /// The last of the [`STEPS`] that belongs to each bin.
    last_steps: [u16; BINS],
}

impl Default for Grid {
    fn default() -> Self {
        Self { last_steps: std::array::from_fn(|bin| ((bin + 1) * STEPS as usize / BINS - 1) as u16) }
    }
}

/// For each bin of a grid, the sum of a power of the weights that it has given.
#[derive(Clone, Debug, Default)]
pub(super) struct Histogram([f64; BINS]);

impl Histogram {
    pub fn add(&mut self, uniform: f64, power_of_weight: f64) {
        self.0[bin_of(uniform)] += power_of_weight;
    }
}

fn bin_of(uniform: f64) -> usize {
    ((uniform * BINS as f64) as usize).min(BINS - 1)
}

impl Grid {
    /// The steps of all bins before this one.
    #[inline(always)]
    fn steps_before(&self, bin: usize) -> u32 {
        // Before the first bin, this wraps around to the last one, and its end to zero.
        u32::from(self.last_steps[(bin + BINS - 1) % BINS].wrapping_add(1))
    }

    fn start(&self, bin: usize) -> f64 {
        f64::from(self.steps_before(bin)) / f64::from(STEPS)
    }

    #[inline(always)]
    fn width(&self, bin: usize) -> f64 {
        f64::from(u32::from(self.last_steps[bin]) + 1 - self.steps_before(bin)) / f64::from(STEPS)
    }

    pub fn map(&self, uniform: f64) -> f64 {
        let bin = bin_of(uniform);
        self.start(bin) + (uniform * BINS as f64 - bin as f64) * self.width(bin)
    }

    /// One over the density at a `mapped` number.
    #[inline(always)]
    pub fn jacobian(&self, mapped: f64) -> f64 {
        let step = (mapped * f64::from(STEPS)) as u16;
        let bin: u16 = self.last_steps.iter().map(|&last| u16::from(last < step)).sum();
        self.width(usize::from(bin) % BINS) * BINS as f64
    }

    /// Moves the edges so that each bin holds the same share of the `exponent`-th root of what has been observed.
    /// With few points most of that is chance, so each bin is first given `caution` times the mean.
    pub fn adapt(&mut self, Histogram(observed): &Histogram, exponent: f64, caution: f64) {
        let mean = observed.iter().sum::<f64>() / BINS as f64;
        if !mean.is_normal() {
            return;
        }
        let sizes: [f64; BINS] = std::array::from_fn(|bin| {
            let around = observed[bin.saturating_sub(1)] + observed[(bin + 1).min(BINS - 1)];
            ((observed[bin] + around / 2.0) / (2.0 * mean) + caution).powf(exponent.recip())
        });
        self.move_edges(sizes);
    }

    /// Multiplies the density by 1 + `slope` × (2u − 1), where u is the uniform number.
    pub fn tilt(&mut self, slope: f64) {
        self.move_edges(std::array::from_fn(|bin| 1.0 + slope * ((2 * bin + 1) as f64 / BINS as f64 - 1.0)));
    }

    /// Gives the present bins shares of the points in proportion to their `sizes`.
    fn move_edges(&mut self, sizes: [f64; BINS]) {
        let total: f64 = sizes.iter().sum();
        let shares: [f64; BINS] = std::array::from_fn(|bin| {
            (1.0 - UNIFORM_SHARE) * sizes[bin] / total + UNIFORM_SHARE * self.width(bin)
        });

        let old = self.clone();
        let mut bin = 0;
        let mut below = 0.0;
        for new in 0..BINS - 1 {
            let wanted = (new + 1) as f64 / BINS as f64;
            while below + shares[bin] < wanted {
                below += shares[bin];
                bin += 1;
            }
            let end = old.start(bin) + old.width(bin) * (wanted - below) / shares[bin];
            // No bin may vanish in the rounding.
            let room = STEPS - (BINS - new) as u32;
            let steps =
                ((end * f64::from(STEPS)).round() as u32).max(self.steps_before(new) + 1).min(room + 1);
            self.last_steps[new] = (steps - 1) as u16;
        }
    }
}
