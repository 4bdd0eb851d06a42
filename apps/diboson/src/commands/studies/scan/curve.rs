//! The result of `scan`.

use diboson_analysis::pictures::{Figure, Page, Panel, Series, Style, shifts, with_error};
use diboson_framework::Estimate;
use serde::{Deserialize, Serialize};

use super::ENERGY;
use super::point::Point;
use crate::commands::studies::study::Outcome;
use crate::commands::studies::table::Table;

/// The picture of the errors on M_W stops at this multiple of the best, since they diverge where σ is flat.
const WORST_SHOWN: f64 = 5.0;

#[derive(Serialize, Deserialize)]
pub struct Curve {
    key: String,
    points: Vec<Point>,
    /// That of each point.
    luminosity_per_pb: Option<f64>,
    /// The statistical error on M_W from all points together.
    m_w_error_mev: Option<Estimate>,
}

impl Curve {
    pub(super) fn new(key: &str, mut points: Vec<Point>, luminosity: Option<f64>) -> Self {
        for point in &mut points {
            point.m_w_error_mev =
                luminosity.and_then(|luminosity| mass_error(std::slice::from_ref(point), luminosity));
        }
        let m_w_error_mev = luminosity.and_then(|luminosity| mass_error(&points, luminosity));
        Self { key: key.into(), points, luminosity_per_pb: luminosity, m_w_error_mev }
    }

    fn label(&self) -> &str {
        if self.key == ENERGY { "√s [GeV]" } else { &self.key }
    }

    fn variations(&self) -> impl Iterator<Item = &String> {
        self.points.first().into_iter().flat_map(|point| point.weights.keys())
    }

    fn has_slopes(&self) -> bool {
        self.points.iter().any(|point| point.dsigma_dm_w.is_some())
    }

    fn series(&self, index: usize, of: impl Fn(&Point) -> Option<Estimate>) -> Series {
        let mut marks: Vec<_> =
            self.points.iter().filter_map(|point| Some(([point.at.as_f64()?; 2], of(point)?))).collect();
        marks.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        Series::new(index, Style::Curve, marks)
    }

    fn figure(&self, title: &str, label: &str, legend: Vec<String>, series: Vec<Series>) -> Figure {
        Figure::new(title, self.label(), legend, vec![Panel::new(label, series)])
    }
}

/// δM = (L Σ σ′²/σ)^(−1/2) in MeV, for counting every event with no background, and its Monte Carlo error.
fn mass_error(points: &[Point], luminosity: f64) -> Option<Estimate> {
    let mut information = Estimate::default();
    for point in points {
        let (sigma, slope) = (point.cross_section_pb, point.dsigma_dm_w?);
        let term = luminosity * slope.value.powi(2) / sigma.value;
        let error = term * (2.0 * slope.error / slope.value).hypot(sigma.error / sigma.value);
        information = Estimate { value: information.value + term, error: information.error.hypot(error) };
    }
    let value = 1e3 / information.value.sqrt();
    let error = 0.5 * value * information.error / information.value;
    error.is_finite().then_some(Estimate { value, error })
}

fn spelled(point: &Point) -> String {
    point.at.as_str().map_or_else(|| point.at.to_string(), String::from)
}

impl Outcome for Curve {
    const COMMAND: &str = "scan";

    fn title(&self) -> String {
        format!("Scan over {}", self.key)
    }

    fn table(&self) -> Table {
        let (mut table, points) = (Table::default(), || self.points.iter());
        table.text(&self.key, self.label(), points().map(spelled));
        table.estimates("cross_section_pb", "σ [pb]", points().map(|point| Some(point.cross_section_pb)));
        for name in self.variations() {
            let cells = points().map(|point| point.weights.get(name).copied());
            table.estimates(&format!("weights.{name}"), &format!("{name} [pb]"), cells);
        }
        if self.has_slopes() {
            table.estimates("dsigma_dm_w", "dσ/dM_W [pb/GeV]", points().map(|point| point.dsigma_dm_w));
            table.estimates(
                "dsigma_dwidth_w",
                "dσ/dΓ_W [pb/GeV]",
                points().map(|point| point.dsigma_dwidth_w),
            );
        }
        if self.luminosity_per_pb.is_some() {
            table.estimates("m_w_error_mev", "δM_W [MeV]", points().map(|point| point.m_w_error_mev));
        }
        table.text("events", "events", points().map(|point| point.events));
        table
    }

    fn explanation(&self) -> Vec<String> {
        let slopes = "dσ/dM_W is at fixed Γ_W and dσ/dΓ_W at fixed M_W, both at fixed branching ratios.";
        let combined = self.luminosity_per_pb.zip(self.m_w_error_mev).map(|(luminosity, error)| {
            let error = with_error(error);
            format!("With {luminosity}/pb at each point, no losses and no background, all points give δM_W = {error} MeV.")
        });
        self.has_slopes().then(|| slopes.into()).into_iter().chain(combined).collect()
    }

    fn draw(&self, page: &mut Page) {
        if self.points.iter().any(|point| !point.at.is_number()) {
            let names: Vec<_> = self.points.iter().map(spelled).collect();
            let rows: Vec<_> = names
                .iter()
                .zip(&self.points)
                .map(|(name, point)| (&**name, point.cross_section_pb))
                .collect();
            return page.show(vec![shifts("scan.cross_section", &self.title(), "σ [pb]", &rows)]);
        }
        let mut series = vec![self.series(0, |point| Some(point.cross_section_pb))];
        series.extend(
            (1..)
                .zip(self.variations())
                .map(|(index, name)| self.series(index, |point| point.weights.get(name).copied())),
        );
        let legend = ["main weight".into()].into_iter().chain(self.variations().cloned()).collect();
        let mut pictures =
            vec![self.figure("Cross section", "σ [pb]", legend, series).draw("scan.cross_section")];
        if self.has_slopes() {
            let series = vec![
                self.series(0, |point| point.dsigma_dm_w),
                self.series(1, |point| point.dsigma_dwidth_w),
            ];
            let legend = vec!["x = W mass".into(), "x = W width".into()];
            pictures.push(
                self.figure("Slopes of the cross section", "dσ/dx [pb/GeV]", legend, series)
                    .draw("scan.slopes"),
            );
        }
        if let Some(luminosity) = self.luminosity_per_pb {
            let best = self
                .points
                .iter()
                .filter_map(|point| point.m_w_error_mev)
                .fold(f64::MAX, |best, error| best.min(error.value));
            let series =
                self.series(0, |point| point.m_w_error_mev.filter(|error| error.value < WORST_SHOWN * best));
            let title = format!("Statistical error on the W mass from {luminosity}/pb at one point");
            pictures
                .push(self.figure(&title, "δM_W [MeV]", Vec::new(), vec![series]).draw("scan.mass_error"));
        }
        page.show(pictures);
    }
}
