//! The errors on the mass and the width that counting events would give.
//!
//! A point with the luminosity L, the efficiency ε and the background B has N = L (εσ + B) events. Its information on two
//! parameters is (∂N/∂a)(∂N/∂b)/N. That of all points adds up, and its inverse is the covariance.

use clap::Args;
use diboson_framework::Estimate;
use serde::{Deserialize, Serialize};

use crate::commands::flags::positive;
use crate::{Failure, text};

/// Points that leave less than this of 1 − ρ² cannot tell the mass from the width.
const DEGENERATE: f64 = 1e-9;

#[derive(Args)]
pub struct CountingFlags {
    /// The luminosity in 1/pb, for the statistical errors on the mass and the width: one for each point, or one for every point
    #[arg(long, value_name = "L,...", value_delimiter = ',', value_parser = positive)]
    luminosity: Vec<f64>,
    /// The share of the events that is selected, likewise [default: 1]
    #[arg(long, value_name = "SHARE,...", value_delimiter = ',', requires = "luminosity", value_parser = efficiency)]
    efficiency: Vec<f64>,
    /// The cross section in pb of the background that is selected, likewise [default: 0]
    #[arg(long, value_name = "PB,...", value_delimiter = ',', requires = "luminosity", value_parser = background)]
    background: Vec<f64>,
}

fn efficiency(value: &str) -> Result<f64, String> {
    positive(value)
        .ok()
        .filter(|&share| share <= 1.0)
        .ok_or_else(|| "it must be above 0 and at most 1".into())
}

fn background(value: &str) -> Result<f64, String> {
    text::number(value)
        .filter(|&value| value >= 0.0)
        .ok_or_else(|| "it must be zero or a positive number".into())
}

/// How the events of one point are counted.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Counting {
    pub luminosity_per_pb: f64,
    pub efficiency: f64,
    pub background_pb: f64,
}

impl CountingFlags {
    /// One for each of so many `points`, or none without a luminosity.
    pub fn at_each(&self, points: usize) -> Result<Vec<Counting>, Failure> {
        let flags = [
            ("--luminosity", &self.luminosity),
            ("--efficiency", &self.efficiency),
            ("--background", &self.background),
        ];
        if let Some((flag, values)) =
            flags.iter().find(|(_, values)| values.len() > 1 && values.len() != points)
        {
            return Err(Failure::input(
                flag,
                format!("has {} values, but needs one, or one for each of the {points} points", values.len()),
            ));
        }
        let counting = |index: usize| {
            let own = |values: &[f64]| values.get(index).or(values.first()).copied();
            Some(Counting {
                luminosity_per_pb: own(&self.luminosity)?,
                efficiency: own(&self.efficiency).unwrap_or(1.0),
                background_pb: own(&self.background).unwrap_or(0.0),
            })
        };
        Ok((0..points).filter_map(counting).collect())
    }
}

/// What is known of one point.
#[derive(Clone, Copy)]
pub struct Counted {
    pub counting: Counting,
    /// σ in pb, and its slopes in the mass and in the width in pb/GeV.
    pub estimates: [Estimate; 3],
}

/// The errors if both the mass and the width are fitted. Each has its own Monte Carlo error.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct JointErrors {
    pub mass_error_mev: Estimate,
    pub width_error_mev: Estimate,
    pub correlation: Estimate,
}

/// The information in 1/MeV².
#[derive(Clone, Copy, Default)]
struct Information {
    mass: f64,
    width: f64,
    mixed: f64,
}

impl Information {
    fn of(points: &[Counted]) -> Self {
        let mut sum = Self::default();
        for Counted { counting, estimates: [sigma, by_mass, by_width] } in points {
            let selected = counting.efficiency * sigma.value + counting.background_pb;
            let factor = 1e-6 * counting.luminosity_per_pb * counting.efficiency.powi(2) / selected;
            sum.mass += factor * by_mass.value.powi(2);
            sum.width += factor * by_width.value.powi(2);
            sum.mixed += factor * by_mass.value * by_width.value;
        }
        sum
    }

    fn determinant(self) -> f64 {
        self.mass * self.width - self.mixed.powi(2)
    }
}

/// A `quantity` of the information, with the error that follows from moving each estimate by its own.
fn propagated(points: &[Counted], quantity: impl Fn(Information) -> f64) -> Option<Estimate> {
    let value = quantity(Information::of(points));
    let mut moved = points.to_vec();
    let mut variance = 0.0;
    for (place, point) in points.iter().enumerate() {
        for (index, estimate) in point.estimates.iter().enumerate() {
            moved[place].estimates[index].value += estimate.error;
            variance += (quantity(Information::of(&moved)) - value).powi(2);
            moved[place] = *point;
        }
    }
    variance.is_finite().then(|| Estimate { value, error: variance.sqrt() })
}

/// The error on the mass in MeV, if the width is known.
pub fn mass_error(points: &[Counted]) -> Option<Estimate> {
    propagated(points, |information| information.mass.sqrt().recip())
}

/// `None` unless the `points` can tell the mass from the width.
pub fn joint_errors(points: &[Counted]) -> Option<JointErrors> {
    let information = Information::of(points);
    if information.determinant() <= DEGENERATE * information.mass * information.width {
        return None;
    }
    Some(JointErrors {
        mass_error_mev: propagated(points, |own| (own.width / own.determinant()).sqrt())?,
        width_error_mev: propagated(points, |own| (own.mass / own.determinant()).sqrt())?,
        correlation: propagated(points, |own| -own.mixed / (own.mass * own.width).sqrt())?,
    })
}
