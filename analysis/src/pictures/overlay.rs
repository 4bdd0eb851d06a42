//! The histograms of runs, drawn over one another.

use std::collections::HashSet;

use diboson_framework::{Error, Result};

use super::curve::Curve;
use super::{Figure, Mark, Page, Panel, Picture, Series, Style, weights, with_error};
use crate::{Axis, Distribution, RunSummary};

/// What to draw. The first curve of each picture is the one that the ratios refer to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overlay {
    /// The runs with their names.
    pub runs: Vec<(String, RunSummary)>,
    /// The parallel weights to draw; if empty, the variations.
    pub weights: Vec<String>,
    /// Measurements: their name, the name of a histogram, and densities in its units.
    pub data: Vec<(String, String, Vec<Mark>)>,
    /// Whether each curve is scaled to unit area.
    pub shapes: bool,
}

impl Overlay {
    /// Adds the cross sections, every histogram, the weights and the cards.
    pub fn add_to(&self, page: &mut Page) -> Result<()> {
        self.check()?;
        if self.runs.is_empty() {
            return Ok(());
        }
        page.heading("Cross sections");
        page.table(&self.cross_sections());
        let (remarks, mut shown) = (self.runs.iter().flat_map(|(_, run)| &run.remarks), HashSet::new());
        remarks.filter(|&remark| shown.insert(remark)).for_each(|remark| page.paragraph(remark));

        let mut pictures: Vec<Picture> = Vec::new();
        for (name, distribution) in self.runs.iter().flat_map(|(_, run)| &run.histograms.distributions) {
            if pictures.iter().all(|picture| picture.name != *name) {
                pictures.push(self.figure(name, &distribution.axis)?.draw(name));
            }
        }
        // No histogram can have a dot in its name.
        pictures.push(weights::figure(&self.runs).draw("event.weights"));
        page.heading("Histograms");
        page.show(pictures);
        page.heading("Resolved card");
        for (name, run) in &self.runs {
            page.card(if self.runs.len() > 1 { name } else { "Every setting of the run" }, &run.settings);
        }
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let runs = || self.runs.iter().map(|(_, run)| run);
        let refuse = |place: &str, problem: String| Err(Error::Input { place: place.into(), problem });
        if let Some(name) =
            self.weights.iter().find(|name| runs().all(|run| named(&run.weights, name).is_none()))
        {
            return refuse(name, "no run has a weight of this name".into());
        }
        let is_known = |name: &str| runs().any(|run| named(&run.histograms.distributions, name).is_some());
        match self.data.iter().find(|(_, histogram, _)| !is_known(histogram)) {
            Some((name, histogram, _)) => refuse(name, format!("no run has the histogram {histogram:?}")),
            None => Ok(()),
        }
    }

    /// The main weight and the chosen ones of `parallel`, which belong to the run at `index`, with their names.
    fn chosen<'a, T>(&self, index: usize, main: &'a T, parallel: &'a [(String, T)]) -> Vec<(String, &'a T)> {
        let (own, run) = &self.runs[index];
        let is_chosen = |name| {
            if self.weights.is_empty() {
                run.is_variation(name)
            } else {
                self.weights.iter().any(|chosen| chosen == name)
            }
        };
        let full = |name: &String| if self.runs.len() > 1 { format!("{own}: {name}") } else { name.clone() };
        let parallel =
            parallel.iter().filter(|(name, _)| is_chosen(name)).map(|(name, value)| (full(name), value));
        [(own.clone(), main)].into_iter().chain(parallel).collect()
    }

    fn cross_sections(&self) -> Vec<Vec<String>> {
        let mut rows = vec![["", "√s [GeV]", "cross section [pb]", "events"].map(String::from).to_vec()];
        for (index, (_, run)) in self.runs.iter().enumerate() {
            let energy = run.settings.get("beams").and_then(|beams| beams.get("sqrt_s"));
            let energy = energy.map(ToString::to_string).unwrap_or_default();
            for (name, &sigma) in self.chosen(index, &run.cross_section_pb, &run.weights) {
                rows.push(vec![name, energy.clone(), with_error(sigma), run.events.to_string()]);
            }
        }
        rows
    }

    fn curves(&self, histogram: &str, axis: &Axis) -> Result<Vec<Curve<'_>>> {
        let mut curves = Vec::new();
        for (index, (own, run)) in self.runs.iter().enumerate() {
            let Some(distribution) = named(&run.histograms.distributions, histogram) else { continue };
            let Distribution { axis: theirs, cross_section_pb, weights } = distribution;
            if theirs.label() != axis.label() {
                let problem =
                    format!("its histogram {histogram:?} is of {}, not of {}", theirs.label(), axis.label());
                return Err(Error::Input { place: own.clone(), problem });
            }
            for (name, bins) in self.chosen(index, cross_section_pb, weights) {
                let marks = distribution.densities(bins).collect();
                curves.push(Curve {
                    name,
                    style: Style::Steps,
                    marks,
                    source: Some((index, bins)),
                    area: 1.0,
                });
            }
        }
        for (name, _, marks) in self.data.iter().filter(|(_, name, _)| name == histogram) {
            let (name, marks) = (name.clone(), marks.clone());
            curves.push(Curve { name, style: Style::Points, marks, source: None, area: 1.0 });
        }
        if self.shapes {
            curves.iter_mut().for_each(Curve::normalise);
        }
        Ok(curves)
    }

    fn figure(&self, histogram: &str, axis: &Axis) -> Result<Figure> {
        let curves = self.curves(histogram, axis)?;
        let series = |index: usize, marks| Series { index, style: curves[index].style, marks };
        let mut panels = vec![Panel {
            label: if self.shapes { axis.shape_label() } else { axis.density_label() },
            logarithmic: axis.logarithmic,
            reference: None,
            series: (0..curves.len()).map(|index| series(index, curves[index].marks.clone())).collect(),
        }];
        let ratios: Vec<_> =
            (1..curves.len()).map(|index| series(index, curves[index].over(&curves[0]))).collect();
        if ratios.iter().any(|ratio| !ratio.marks.is_empty()) {
            panels.push(Panel { reference: Some(1.0), ..Panel::new("ratio", ratios) });
        }
        let legend = curves.into_iter().map(|curve| curve.name).collect();
        Ok(Figure::new(&axis.title, &axis.label(), legend, panels))
    }
}

fn named<'a, T>(list: &'a [(String, T)], name: &str) -> Option<&'a T> {
    list.iter().find(|(known, _)| known == name).map(|(_, value)| value)
}
