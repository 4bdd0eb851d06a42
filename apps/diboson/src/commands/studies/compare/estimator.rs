//! What an experiment would conclude from a variant's events, if it took them for the baseline's.

use diboson_analysis::Histogram;
use diboson_framework::{Estimate, FittedMass};

use super::comparison::Shifts;
use super::sample::{Sample, jackknife};
use super::shape_fit::{self, Parabola, REACH, Templates, interpolation_error};
use crate::card::{Candidate, FreeResonance};
use crate::{Card, Failure};

/// The shifts of the mass in GeV at which the templates are made. The second pair serves where no lower mass is a weight.
const MASS_NODES: [[f64; 2]; 2] = [[-0.1, 0.1], [0.1, 0.2]];
/// The same for the width, as shares of it.
const WIDTH_NODES: [f64; 2] = [-0.05, 0.05];
/// A known shift in GeV, whose fit measures the error of the interpolation between the templates.
const PROBE: f64 = 0.3;
/// Counting measures the mass only where the cross section changes by more than this share for each GeV of it.
const STEEP: f64 = 0.05;

/// The samples whose shifts from the baseline add up to that of a variant, each with its sign.
type Signed<'a> = &'a [(f64, &'a Sample)];

/// The baseline at other masses and widths, and the histogram to which they are fitted.
pub struct Estimator {
    pub line_shape: Histogram,
    /// The baseline at the two nodes of the mass, at those of the width if it has them, and last at the probe.
    pub cards: Vec<Card>,
    mass_nodes: [f64; 2],
    width: Option<Width>,
}

struct Width {
    nodes: [f64; 2],
    /// dΓ/dM in the templates of the mass, in which a computed width follows it.
    slope: f64,
}

/// Whether `variant` is only a weight on the events of `baseline`.
pub fn is_weight(baseline: &Card, variant: &Card) -> Result<bool, Failure> {
    Ok(Candidate::new(variant)?.as_weight_on(&Candidate::new(baseline)?).is_ok())
}

impl Estimator {
    /// `strip` takes from a card what the comparison does not need.
    pub fn new(
        card: &Card,
        fitted: FittedMass,
        line_shape: Histogram,
        strip: fn(&Card) -> Card,
    ) -> Result<Self, Failure> {
        let mass = card.number(fitted.mass_key)?;
        let heavier = |shift: f64| card.with(&format!("{}={}", fitted.mass_key, mass + shift));
        let may_be_lighter = is_weight(&strip(card), &strip(&heavier(MASS_NODES[0][0])?))?;
        let mass_nodes = MASS_NODES[usize::from(!may_be_lighter)];
        let mut cards = vec![heavier(mass_nodes[0])?, heavier(mass_nodes[1])?];

        let mut width = None;
        if let Ok(free) = FreeResonance::new(card) {
            let nodes = WIDTH_NODES.map(|share| share * free.width);
            let wider = [free.at([mass, free.width + nodes[0]])?, free.at([mass, free.width + nodes[1]])?];
            if is_weight(&strip(card), &strip(&wider[0]))? {
                let change = FreeResonance::new(&cards[1])?.width - FreeResonance::new(&cards[0])?.width;
                width = Some(Width { nodes, slope: change / (mass_nodes[1] - mass_nodes[0]) });
                cards.extend(wider);
            }
        }
        cards.push(heavier(PROBE)?);
        Ok(Self { line_shape, cards: cards.iter().map(strip).collect(), mass_nodes, width })
    }

    /// The shifts in the histogram `shape` of the samples.
    ///
    /// `own` has the groups of the baseline and of each of the [`cards`](Self::cards). The shift is the sum over `terms` of a
    /// sign times that of some groups.
    pub fn shifts(&self, shape: usize, own: &[Vec<Sample>], terms: &[(f64, &[Sample])]) -> Shifts {
        let Some((probe, templates)) = own.split_last() else { return Shifts::default() };
        // The `measure` takes the templates, and each varied sample with its sign.
        let in_mev = |terms: &[(f64, &[Sample])], measure: &dyn Fn(&[Sample], Signed) -> Option<f64>| {
            let lists = templates.iter().map(Vec::as_slice).chain(terms.iter().map(|&(_, groups)| groups));
            jackknife(&lists.collect::<Vec<_>>(), |samples| {
                let (templates, varied) = samples.split_at(templates.len());
                let signed: Vec<_> = terms.iter().map(|&(sign, _)| sign).zip(varied).collect();
                Some(1e3 * measure(templates, &signed)?)
            })
        };
        let fit_mass =
            |templates: &[Sample], varied: Signed| Some(self.fit(shape, templates, varied, false)?[0]);
        let with_interpolation = |(shift, found): (Estimate, Estimate)| {
            let found = Estimate { value: 1e-3 * found.value, error: 1e-3 * found.error };
            let error = 1e3 * interpolation_error(self.mass_nodes, PROBE, found, 1e-3 * shift.value);
            Estimate { value: shift.value, error: shift.error.hypot(error) }
        };
        let fit_width = |templates: &[Sample], varied: Signed| {
            let slope = self.width.as_ref()?.slope;
            self.fit(shape, templates, varied, true).map(|[mass, width]| width + slope * mass)
        };
        Shifts {
            relative_shift: None,
            mass_shift_mev: in_mev(terms, &fit_mass)
                .zip(in_mev(&[(1.0, probe)], &fit_mass))
                .map(with_interpolation),
            width_shift_mev: in_mev(terms, &fit_width),
            counting_mass_shift_mev: in_mev(terms, &|templates, varied| self.count(shape, templates, varied)),
        }
    }

    /// The fitted shifts in GeV along the templates of the mass and of the width.
    fn fit(&self, shape: usize, templates: &[Sample], varied: Signed, with_width: bool) -> Option<[f64; 2]> {
        let bins = |place: usize| templates[place].bins(shape);
        let of_mass = Templates { nodes: self.mass_nodes, bins: [bins(1), bins(2)] };
        let width = self.width.as_ref().filter(|_| with_width);
        let of_width = width.map(|width| Templates { nodes: width.nodes, bins: [bins(3), bins(4)] });
        varied.iter().try_fold([0.0; 2], |[mass, width], (sign, sample)| {
            let [heavier, wider] = shape_fit::shifts(bins(0), of_mass, of_width, sample.bins(shape))?;
            Some([mass + sign * heavier, width + sign * wider])
        })
    }

    /// The shift of the mass in GeV that gives the baseline the variant's rate. The mass is a parabola in its logarithm.
    fn count(&self, shape: usize, templates: &[Sample], varied: Signed) -> Option<f64> {
        let change = |sample: &Sample| (sample.rate(shape) / templates[0].rate(shape)).ln();
        let changes = [change(&templates[1]), change(&templates[2])];
        let seen: f64 = varied.iter().map(|(sign, sample)| sign * change(sample)).sum();
        let is_steep = (0..2).all(|node| (changes[node] / self.mass_nodes[node]).abs() > STEEP);
        let shift = Parabola::through(changes, self.mass_nodes.map(|node| 1.0 + node)).at(seen) - 1.0;
        let linear = seen * self.mass_nodes[1] / changes[1];
        (is_steep && linear.abs() <= REACH).then_some(shift)
    }
}
