//! The shifts of the mass, or of the mass and the width, that make the baseline's line shape most like another.

use diboson_framework::Estimate;
use nalgebra::{Matrix2, Vector2};

/// Further than this many GeV, the templates are not trusted.
pub const REACH: f64 = 0.6;
/// The fit ends at a step below this many GeV.
const TOLERANCE: f64 = 1e-10;
/// It takes about five.
const MOST_STEPS: usize = 100;

/// The baseline's bins at two other values of one parameter.
#[derive(Clone, Copy)]
pub struct Templates<'a> {
    /// The shifts of the parameter in GeV.
    pub nodes: [f64; 2],
    pub bins: [&'a [f64]; 2],
}

/// 1 + δ (slope + δ curvature).
#[derive(Clone, Copy, Default)]
pub struct Parabola {
    slope: f64,
    curvature: f64,
}

impl Parabola {
    /// The one with these `values` at the `nodes`.
    pub fn through(nodes: [f64; 2], values: [f64; 2]) -> Self {
        let slopes = [0, 1].map(|node| (values[node] - 1.0) / nodes[node]);
        let curvature = (slopes[1] - slopes[0]) / (nodes[1] - nodes[0]);
        Self { slope: slopes[0] - curvature * nodes[0], curvature }
    }

    pub fn at(self, shift: f64) -> f64 {
        1.0 + shift * (self.slope + shift * self.curvature)
    }

    fn slope_at(self, shift: f64) -> f64 {
        self.slope + 2.0 * shift * self.curvature
    }
}

struct Bin {
    datum: f64,
    baseline: f64,
    /// For each parameter, what its shift divides the baseline by.
    divisors: [Parabola; 2],
}

/// The shifts δ in GeV that maximise the likelihood Σ dᵢ ln(tᵢ(δ)/Σt(δ)) of the bins `data`. Without templates for a `second`
/// parameter, its shift is zero.
///
/// In each parameter 1/t is a parabola, as it is for a Breit–Wigner peak. A bin that is not positive in every template is left out.
pub fn shifts(
    baseline: &[f64],
    first: Templates,
    second: Option<Templates>,
    data: &[f64],
) -> Option<[f64; 2]> {
    let bins = usable_bins(baseline, [Some(first), second], data);
    if bins.len() < 2 + usize::from(second.is_some()) {
        return None;
    }

    // Fisher's scoring. With g = ∂ ln t/∂δ, a step is Cov(g)⁻¹ (⟨g⟩_data − ⟨g⟩_template).
    let mut shift = Vector2::<f64>::zeros();
    for _ in 0..MOST_STEPS {
        let mut data_sum = 0.0;
        let mut template_sum = 0.0;
        let mut seen = Vector2::zeros();
        let mut expected = Vector2::zeros();
        let mut squares = Matrix2::zeros();
        for bin in &bins {
            let divisors = [0, 1].map(|index| bin.divisors[index].at(shift[index]));
            if divisors.iter().any(|&divisor| divisor <= 0.0) {
                return None;
            }
            let template = bin.baseline / (divisors[0] * divisors[1]);
            let g =
                Vector2::from_fn(|index, _| -bin.divisors[index].slope_at(shift[index]) / divisors[index]);
            data_sum += bin.datum;
            template_sum += template;
            seen += g * bin.datum;
            expected += g * template;
            squares += g * g.transpose() * template;
        }
        let mean = expected / template_sum;
        let mut covariance = squares / template_sum - mean * mean.transpose();
        if second.is_none() {
            covariance[(1, 1)] = 1.0;
        }
        let step = covariance.try_inverse()? * (seen / data_sum - mean);
        if step.norm() < TOLERANCE {
            return (shift.amax() <= REACH).then(|| shift.into());
        }
        shift += step;
    }
    None
}

fn usable_bins(baseline: &[f64], parameters: [Option<Templates>; 2], data: &[f64]) -> Vec<Bin> {
    let sum = |bins: &[f64]| bins.iter().sum::<f64>();
    let norms =
        parameters.map(|own| own.map_or([1.0; 2], |own| own.bins.map(|bins| sum(bins) / sum(baseline))));
    let bin = |index: usize| {
        let mut templates = parameters.iter().flatten().flat_map(|own| own.bins).chain([baseline]);
        let divisor = |own: Templates, norms: [f64; 2]| {
            Parabola::through(
                own.nodes,
                [0, 1].map(|node| norms[node] * baseline[index] / own.bins[node][index]),
            )
        };
        let divisors =
            [0, 1].map(|which| parameters[which].map(|own| divisor(own, norms[which])).unwrap_or_default());
        templates.all(|bins| bins[index] > 0.0).then(|| Bin {
            datum: data[index],
            baseline: baseline[index],
            divisors,
        })
    };
    (0..data.len()).filter_map(bin).collect()
}

/// How far the fit is off at `shift`, if it gives `found` for the shape of a `known` shift. What a parabola
/// leaves out grows as the product of the distances to its three nodes.
pub fn interpolation_error(nodes: [f64; 2], known: f64, found: Estimate, shift: f64) -> f64 {
    let remainder = |at: f64| at * (at - nodes[0]) * (at - nodes[1]);
    (found.value - known).hypot(found.error) * (remainder(shift) / remainder(known)).abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    const NODES: [f64; 2] = [-0.1, 0.1];

    /// A peak of the width 2 GeV, plus `wider`.
    fn peak(heavier: f64, wider: f64, height: f64) -> Vec<f64> {
        (-20..=20)
            .map(|bin| height / ((f64::from(bin) / 4.0 - heavier).powi(2) + (1.0 + wider / 2.0).powi(2)))
            .collect()
    }

    fn fit(data: &[f64], with_width: bool) -> Option<[f64; 2]> {
        let of_mass = NODES.map(|shift| peak(shift, 0.0, 1.0));
        let of_width = NODES.map(|shift| peak(0.0, shift, 1.0));
        let [first, second] =
            [&of_mass, &of_width].map(|[low, high]| Templates { nodes: NODES, bins: [low, high] });
        shifts(&peak(0.0, 0.0, 1.0), first, with_width.then_some(second), data)
    }

    #[test]
    fn finds_a_moved_peak_of_any_height_within_reach() {
        let mass = |shift, height| fit(&peak(shift, 0.0, height), false).map(|[mass, _]| mass);
        assert_eq!(mass(0.0, 3.0), Some(0.0));
        assert!((mass(-0.04, 3.0).unwrap() + 0.04).abs() < 1e-5);
        assert!((mass(0.5, 0.2).unwrap() - 0.5).abs() < 1e-3);
        assert_eq!([mass(2.0, 1.0), mass(0.0, 0.0)], [None; 2]);
    }

    #[test]
    fn finds_a_peak_that_is_moved_and_wider() {
        // The two factors leave out a term in the product of the shifts, over the width.
        let [mass, width] = fit(&peak(0.02, 0.05, 2.0), true).unwrap();
        assert!((mass - 0.02).hypot(width - 0.05) < 0.02 * 0.05 / 2.0);
    }
}
