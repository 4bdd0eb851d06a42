//! The result of `scan`.

use std::collections::BTreeMap;

use diboson_analysis::pictures::{Figure, Page, Panel, Picture, Series, Style, shifts, with_error};
use diboson_framework::Estimate;
use serde::{Deserialize, Serialize};

use super::counting::{Counted, JointErrors, joint_errors, mass_error};
use super::point::Point;
use crate::card::ENERGY;
use crate::commands::studies::ellipse::ellipses;
use crate::commands::studies::resonance::Resonance;
use crate::commands::studies::study::Outcome;
use crate::commands::studies::table::Table;

/// The picture of the errors on the mass stops at this multiple of the best, since they diverge where σ is flat.
const WORST_SHOWN: f64 = 5.0;

#[derive(Serialize, Deserialize)]
pub struct Curve {
    key: String,
    #[serde(default = "Resonance::of_older_results")]
    resonance: Option<Resonance>,
    /// What the slopes keep fixed. Older results lack it, and have kept the branching ratios.
    held_fixed: Option<String>,
    points: Vec<Point>,
    /// That of each point, if all have the same.
    luminosity_per_pb: Option<f64>,
    #[serde(default)]
    joint_fit: Option<JointErrors>,
    /// The statistical error on the mass from all points together if the width is known, as the [`Resonance`] names it.
    #[serde(flatten)]
    of_resonance: BTreeMap<String, Option<Estimate>>,
}

impl Curve {
    pub(super) fn new(
        key: &str,
        resonance: Option<Resonance>,
        held_fixed: Option<&str>,
        mut points: Vec<Point>,
    ) -> Self {
        let mut of_resonance = BTreeMap::new();
        let mut joint_fit = None;
        if let Some(resonance) = &resonance {
            let counted = |points: &[Point]| {
                points.iter().map(|point| point.counted(resonance)).collect::<Option<Vec<Counted>>>()
            };
            let error_from = |points: &[Point]| mass_error(&counted(points)?);
            // The slopes at one value differ only by their noise.
            let has_two_values = points.iter().any(|point| point.at != points[0].at);
            joint_fit = counted(&points).filter(|_| has_two_values).and_then(|points| joint_errors(&points));
            for point in &mut points {
                let error = error_from(std::slice::from_ref(point));
                point.of_resonance.insert(resonance.mass_error(), error);
            }
            of_resonance.insert(resonance.mass_error(), error_from(&points));
        }
        let luminosity = |point: &Point| point.counting.map(|counting| counting.luminosity_per_pb);
        let is_common = points.iter().all(|point| luminosity(point) == luminosity(&points[0]));
        Self {
            luminosity_per_pb: luminosity(&points[0]).filter(|_| is_common),
            joint_fit,
            key: key.into(),
            resonance,
            held_fixed: held_fixed.map(String::from),
            points,
            of_resonance,
        }
    }

    fn label(&self) -> &str {
        if self.key == ENERGY { "√s [GeV]" } else { &self.key }
    }

    fn variations(&self) -> impl Iterator<Item = &String> {
        self.points.first().into_iter().flat_map(|point| point.weights.keys())
    }

    /// The resonance, if any point has its slopes.
    fn with_slopes(&self) -> Option<&Resonance> {
        let has_slopes = |resonance: &&Resonance| {
            self.points.iter().any(|point| point.get(&resonance.mass_slope()).is_some())
        };
        self.resonance.as_ref().filter(has_slopes)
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

    fn picture_of_slopes(&self, resonance: &Resonance) -> Picture {
        let series = vec![
            self.series(0, |point| point.get(&resonance.mass_slope())),
            self.series(1, |point| point.get(&resonance.width_slope())),
        ];
        let legend = vec![format!("x = {resonance} mass"), format!("x = {resonance} width")];
        self.figure("Slopes of the cross section", "dσ/dx [pb/GeV]", legend, series).draw("scan.slopes")
    }

    /// The error on the mass from all points, if they have luminosities.
    fn mass_error(&self, resonance: &Resonance) -> Option<Estimate> {
        *self.of_resonance.get(&resonance.mass_error())?
    }

    fn picture_of_ratios(&self) -> Picture {
        let series =
            |(index, name): (usize, &String)| self.series(index, |point| point.ratios.get(name).copied());
        let mut panel = Panel::new("ratio", (1..).zip(self.variations()).map(series).collect());
        panel.reference = Some(1.0);
        let legend = [String::new()].into_iter().chain(self.variations().cloned()).collect();
        Figure::new("Each variation over the main weight", self.label(), legend, vec![panel])
            .draw("scan.ratios")
    }

    fn picture_of_errors(&self, resonance: &Resonance) -> Picture {
        let error_at = |point: &Point| point.get(&resonance.mass_error());
        let best =
            self.points.iter().filter_map(error_at).fold(f64::MAX, |best, error| best.min(error.value));
        let series = self.series(0, |point| error_at(point).filter(|error| error.value < WORST_SHOWN * best));
        let luminosity = self.luminosity_per_pb.map(|own| format!("{own}/pb at ")).unwrap_or_default();
        let title = format!("Statistical error on the {resonance} mass from {luminosity}one point");
        self.figure(&title, &format!("δM_{resonance} [MeV]"), Vec::new(), vec![series])
            .draw("scan.mass_error")
    }
}

fn picture_of_joint_errors(resonance: &Resonance, joint: JointErrors) -> Picture {
    let [mass, width] = resonance.symbols().map(|symbol| format!("Δ{symbol} [MeV]"));
    let centre = [joint.mass_error_mev, joint.width_error_mev]
        .map(|error| Estimate { value: 0.0, error: error.value });
    ellipses("Statistical errors from all points", [&mass, &width], centre, joint.correlation.value)
        .draw("scan.joint_errors")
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
            let ratios = points().map(|point| point.ratios.get(name).copied());
            table.estimates(&format!("ratios.{name}"), "", ratios);
        }
        if let Some(resonance) = self.with_slopes() {
            let mut columns = vec![
                (resonance.mass_slope(), format!("dσ/dM_{resonance} [pb/GeV]")),
                (resonance.width_slope(), format!("dσ/dΓ_{resonance} [pb/GeV]")),
            ];
            if self.mass_error(resonance).is_some() {
                columns.push((resonance.mass_error(), format!("δM_{resonance} [MeV]")));
            }
            for (name, heading) in columns {
                table.estimates(&name, &heading, points().map(|point| point.get(&name)));
            }
        }
        table.text("events", "events", points().map(|point| point.events));
        table
    }

    fn explanation(&self) -> Vec<String> {
        let Some(resonance) = self.with_slopes() else { return Vec::new() };
        let held = self.held_fixed.as_deref().unwrap_or("branching ratios");
        let (mass, width) = (format!("M_{resonance}"), format!("Γ_{resonance}"));
        let slopes =
            format!("dσ/d{mass} is at fixed {width} and dσ/d{width} at fixed {mass}, both at fixed {held}.");
        let mut lines = vec![slopes];
        lines.extend(self.mass_error(resonance).map(|error| {
            format!(
                "If {width} is known, counting the events of all points gives δ{mass} = {} MeV.",
                with_error(error)
            )
        }));
        lines.extend(self.joint_fit.map(|joint| {
            let [of_mass, of_width, correlation] = [joint.mass_error_mev, joint.width_error_mev, joint.correlation].map(with_error);
            format!("If both are fitted, δ{mass} = {of_mass} MeV and δ{width} = {of_width} MeV, with the correlation {correlation}.")
        }));
        lines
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
        if self.points.iter().any(|point| !point.ratios.is_empty()) {
            pictures.push(self.picture_of_ratios());
        }
        if let Some(resonance) = self.with_slopes() {
            pictures.push(self.picture_of_slopes(resonance));
            pictures.extend(self.mass_error(resonance).map(|_| self.picture_of_errors(resonance)));
            pictures.extend(self.joint_fit.map(|joint| picture_of_joint_errors(resonance, joint)));
        }
        page.show(pictures);
    }
}
