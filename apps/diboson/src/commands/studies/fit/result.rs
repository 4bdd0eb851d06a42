//! The result of `fit`.

use std::collections::BTreeMap;

use diboson_analysis::pictures::{Figure, Page, Panel, Series, Style, with_error};
use diboson_framework::Estimate;
use serde::{Deserialize, Serialize};

use super::chi_squared::{Minimum, probability};
use super::measurements::Measurements;
use super::pseudo_experiments::PseudoExperiments;
use crate::commands::studies::ellipse::ellipses;
use crate::commands::studies::resonance::Resonance;
use crate::commands::studies::study::Outcome;
use crate::commands::studies::table::Table;
use crate::{Failure, SmoothCrossSection};

#[derive(Serialize, Deserialize)]
pub struct FitResult {
    resonance: Resonance,
    /// The mass and the width in GeV, as the [`Resonance`] names them. A fixed one has no error.
    #[serde(flatten)]
    parameters: BTreeMap<String, Estimate>,
    correlation: f64,
    /// The names of those that were not fitted.
    fixed: Vec<String>,
    /// What stays as it is when they change.
    held_fixed: String,
    chi_squared: f64,
    degrees_of_freedom: usize,
    /// That of a larger χ², if there is a degree of freedom.
    pub(super) probability: Option<f64>,
    points: Vec<Point>,
    pub(super) pseudo_experiments: Option<PseudoExperiments>,
}

#[derive(Serialize, Deserialize)]
struct Point {
    sqrt_s: f64,
    measured_pb: Estimate,
    /// With its numerical error.
    fitted_pb: Estimate,
}

impl Point {
    fn pull(&self) -> f64 {
        self.measured_pb.pull(self.fitted_pb)
    }
}

impl FitResult {
    pub(super) fn new(
        resonance: Resonance,
        held: &str,
        measurements: &Measurements,
        smooth: &SmoothCrossSection,
        minimum: &Minimum,
    ) -> Result<Self, Failure> {
        let [mass, width] = minimum.parameters;
        let point = |(index, &sqrt_s): (usize, &f64)| {
            let error = measurements.covariance[(index, index)].sqrt();
            let measured_pb = Estimate { value: measurements.cross_sections[index], error };
            Ok(Point { sqrt_s, measured_pb, fitted_pb: smooth.at(sqrt_s, mass, width)? })
        };
        let points =
            measurements.energies.iter().enumerate().map(point).collect::<Result<Vec<_>, Failure>>()?;
        let parameters: BTreeMap<_, _> =
            resonance.parameters().into_iter().zip(minimum.estimates()).collect();
        let fixed: Vec<String> =
            parameters.iter().filter(|(_, own)| own.error == 0.0).map(|(name, _)| name.clone()).collect();
        let degrees_of_freedom = points.len() + fixed.len() - parameters.len();
        Ok(Self {
            resonance,
            parameters,
            correlation: minimum.correlation,
            fixed,
            held_fixed: held.into(),
            chi_squared: minimum.chi_squared,
            degrees_of_freedom,
            probability: (degrees_of_freedom > 0)
                .then(|| probability(minimum.chi_squared, degrees_of_freedom)),
            points,
            pseudo_experiments: None,
        })
    }

    /// The mass and the width.
    fn estimates(&self) -> [Estimate; 2] {
        self.resonance.parameters().map(|name| self.parameters.get(&name).copied().unwrap_or_default())
    }

    fn series(&self, index: usize, style: Style, of: impl Fn(&Point) -> Estimate) -> Series {
        let mut marks: Vec<_> = self.points.iter().map(|point| ([point.sqrt_s; 2], of(point))).collect();
        marks.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        Series::new(index, style, marks)
    }
}

impl Outcome for FitResult {
    const COMMAND: &str = "fit";

    fn title(&self) -> String {
        let spelled = |(symbol, estimate): (String, Estimate)| match estimate.error {
            0.0 => format!("{symbol} fixed at {:.4} GeV", estimate.value),
            _ => format!("{symbol} = {} GeV", with_error(estimate)),
        };
        self.resonance.symbols().into_iter().zip(self.estimates()).map(spelled).collect::<Vec<_>>().join(", ")
    }

    fn table(&self) -> Table {
        let mut table = Table::default();
        let points = || self.points.iter();
        table.text("sqrt_s", "√s [GeV]", points().map(|point| point.sqrt_s));
        table.estimates("measured_pb", "measured [pb]", points().map(|point| Some(point.measured_pb)));
        table.estimates("fitted_pb", "fitted [pb]", points().map(|point| Some(point.fitted_pb)));
        table.text("pull", "", points().map(Point::pull));
        table.text("", "pull", points().map(|point| format!("{:.2}", point.pull())));
        table
    }

    fn explanation(&self) -> Vec<String> {
        let [mass, width] = self.resonance.symbols();
        let probability =
            self.probability.map(|own| format!(", and a larger one has the probability {own:.3}"));
        let mut lines = vec![format!(
            "χ² = {:.2} for {} degrees of freedom{}.",
            self.chi_squared,
            self.degrees_of_freedom,
            probability.unwrap_or_default()
        )];
        if self.fixed.is_empty() {
            lines.push(format!("The correlation of {mass} and {width} is {:.3}.", self.correlation));
        }
        lines.push(format!(
            "Both are in the card's convention, at fixed {}. The errors include the numerical one of the prediction, but no theory error.",
            self.held_fixed
        ));
        if let Some(PseudoExperiments { count, mass_pull, width_pull }) = &self.pseudo_experiments {
            for (symbol, pull) in [(mass, mass_pull), (width, width_pull)] {
                lines.extend(pull.map(|pull| {
                    let [mean, deviation] = [pull.mean, pull.standard_deviation].map(with_error);
                    format!("In {count} pseudo-experiments, the pull of {symbol} has the mean {mean} and the standard deviation {deviation}.")
                }));
            }
        }
        lines
    }

    fn draw(&self, page: &mut Page) {
        let measured = self.series(0, Style::Points, |point| point.measured_pb);
        let fitted = self.series(1, Style::Line, |point| point.fitted_pb);
        let mut pulls = Panel::new(
            "pull",
            vec![self.series(0, Style::Points, |point| Estimate { value: point.pull(), error: 1.0 })],
        );
        pulls.reference = Some(0.0);
        let panels = vec![Panel::new("σ [pb]", vec![measured, fitted]), pulls];
        let legend = vec!["measured".into(), "fitted, joined by straight lines".into()];
        let title = format!(
            "Fit with χ² = {:.1} for {} degrees of freedom",
            self.chi_squared, self.degrees_of_freedom
        );
        let mut pictures = vec![Figure::new(&title, "√s [GeV]", legend, panels).draw("fit.cross_section")];
        if self.fixed.is_empty() {
            let [mass, width] = self.resonance.symbols().map(|symbol| format!("{symbol} [GeV]"));
            let title = format!("Fitted mass and width of the {}", self.resonance);
            pictures.push(
                ellipses(&title, [&mass, &width], self.estimates(), self.correlation).draw("fit.errors"),
            );
        }
        page.show(pictures);
    }
}
