//! Cuts the unit hypercube into boxes within which the largest weights are alike.

/// The places along an axis at which a cell may be cut.
const STEPS: usize = 16;
/// A cut must leave this many points on either side and save this share of the trials, or it would follow chance.
const FEWEST_POINTS: u32 = 40;
const LEAST_GAIN: f64 = 3e-6;
/// A box of this many points that is lower than its parent is raised half-way to it, in the logarithm. A cut tends to
/// lie where chance has left the lower side without its largest weights.
const DOUBTFUL_POINTS: f64 = 200.0;

/// The power of M₁₆/M₈ by which a box's largest weights are taken to lie above M₁₆.
const CAUTION: f64 = 1.6;

/// A box.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// The lower and the upper edge along each axis.
    pub sides: Vec<[f32; 2]>,
}

/// The cells, each with its volume times its height. `points` has a row for each: its coordinates, f⁸, and its
/// term of ∫f⁸.
pub(crate) fn of(points: &[f32], dimensions: usize) -> Vec<(Cell, f64)> {
    let mut points: Vec<&[f32]> = points.chunks_exact(dimensions + 2).collect();
    let all = points.iter().map(|point| Moments::of(point)).fold(Moments::default(), Moments::add);
    Cell::whole(dimensions).divide(&mut points, LEAST_GAIN * all.cost(1.0), 0.0)
}

/// Some points: their number and ∫f⁸.
#[derive(Clone, Copy, Default)]
struct Moments(u32, f32);

impl Moments {
    fn of(point: &[f32]) -> Self {
        Self(1, point[point.len() - 1])
    }

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    /// V M₈, for a box of this volume.
    fn cost(self, volume: f64) -> f64 {
        volume * (f64::from(self.1) / volume).sqrt().sqrt().sqrt()
    }
}

/// What the largest weights in a box are expected to be, from its `points` and their M₈.
fn height(points: &[&[f32]], eighth: f64, volume: f64) -> f64 {
    let term = |point: &&[f32]| f64::from(point[point.len() - 2]) * f64::from(point[point.len() - 1]);
    let sixteenth = (points.iter().map(term).sum::<f64>() / volume).powf(1.0 / 16.0);
    if eighth > 0.0 { sixteenth * (sixteenth / eighth).powf(CAUTION) } else { 0.0 }
}

impl Cell {
    pub fn whole(dimensions: usize) -> Self {
        Self { sides: vec![[0.0, 1.0]; dimensions] }
    }

    pub fn volume(&self) -> f64 {
        self.sides.iter().map(|&[start, end]| f64::from(end) - f64::from(start)).product()
    }

    /// Cuts the cell wherever that saves more than `least_gain`, and returns each piece with its cost. `parent` is the
    /// height of the box that it was cut from.
    fn divide(self, points: &mut [&[f32]], least_gain: f64, parent: f64) -> Vec<(Self, f64)> {
        let scales: Vec<_> =
            self.sides.iter().map(|&[start, end]| [start, STEPS as f32 / (end - start)]).collect();
        let step = |x: f32, [start, scale]: [f32; 2]| usize::from(((x - start) * scale) as u8).min(STEPS - 1);
        let mut sums = vec![[Moments::default(); STEPS]; scales.len()];
        for point in points.iter() {
            for ((sums, &x), &scale) in sums.iter_mut().zip(*point).zip(&scales) {
                sums[step(x, scale)] = sums[step(x, scale)].add(Moments::of(point));
            }
        }

        let total = |sums: &[Moments]| sums.iter().copied().fold(Moments::default(), Moments::add);
        let (volume, share, all) = (self.volume(), |at: usize| at as f64 / STEPS as f64, total(&sums[0]));
        let own = height(points, all.cost(volume) / volume, volume);
        let doubt = DOUBTFUL_POINTS / (DOUBTFUL_POINTS + f64::from(all.0));
        let height = own.max(own.powf(1.0 - doubt) * parent.powf(doubt));
        let gain = |(axis, at): (usize, usize)| {
            let (below, above) = (total(&sums[axis][..at]), total(&sums[axis][at..]));
            let after = || below.cost(volume * share(at)) + above.cost(volume * share(STEPS - at));
            (below.0.min(above.0) >= FEWEST_POINTS).then(|| (all.cost(volume) - after(), axis, at))
        };
        let cuts = (0..sums.len()).flat_map(|axis| (1..STEPS).map(move |at| (axis, at)));
        let best = cuts.filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, axis, at)) = best.filter(|&(gain, ..)| gain > least_gain) else {
            return vec![(self, height * volume)];
        };

        let mut below = 0;
        for index in 0..points.len() {
            points.swap(below, index);
            below += usize::from(step(points[below][axis], scales[axis]) < at);
        }
        let ([start, end], (lower, upper)) = (self.sides[axis], points.split_at_mut(below));
        let cut = start + (end - start) * share(at) as f32;
        let pieces = |side, points| {
            let mut piece = self.clone();
            piece.sides[axis] = side;
            piece.divide(points, least_gain, height)
        };
        let (mut lower, upper) = rayon::join(|| pieces([start, cut], lower), || pieces([cut, end], upper));
        lower.extend(upper);
        lower
    }
}
