//! The histograms of runs, drawn over one another.

use diboson_framework::{Error, Estimate, Result};

use super::{Figure, Mark, Page, Panel, Picture, Series, Style, with_error};
use crate::{Axis, Bins, Distribution, RunSummary};

/// Edges that agree to this share of a bin's width are the same.
const EDGE_TOLERANCE: f64 = 1e-6;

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

/// One histogram under one weight.
struct Curve<'a> {
    name: String,
    style: Style,
    marks: Vec<Mark>,
    /// Its run, unless it is a measurement.
    source: Option<(usize, &'a Bins)>,
    /// What its marks have been divided by.
    area: f64,
}

impl Overlay {
    /// The page with the cross sections, every histogram, the weights and the cards.
    pub fn page(&self) -> Result<Page> {
        self.check()?;
        let mut page = Page::new("diboson: e⁺e⁻ → 4 fermions");
        page.table(&self.cross_sections());
        let mut remarks: Vec<&String> = self.runs.iter().flat_map(|(_, run)| &run.remarks).collect();
        remarks.dedup();
        remarks.into_iter().for_each(|remark| page.paragraph(remark));

        let mut pictures: Vec<Picture> = Vec::new();
        for (name, distribution) in self.runs.iter().flat_map(|(_, run)| &run.histograms.distributions) {
            if pictures.iter().all(|picture| picture.name != *name) {
                pictures.push(self.figure(name, &distribution.axis)?.draw(name));
            }
        }
        // No histogram can have a dot in its name.
        pictures.push(self.event_weights().draw("event.weights"));
        page.heading("Histograms");
        page.show(pictures);
        page.heading("Resolved card");
        for (name, run) in &self.runs {
            page.card(if self.runs.len() > 1 { name } else { "Every setting of the run" }, &run.settings);
        }
        Ok(page)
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
            panels.push(Panel {
                label: "ratio".into(),
                logarithmic: false,
                reference: Some(1.0),
                series: ratios,
            });
        }
        let legend = curves.into_iter().map(|curve| curve.name).collect();
        Ok(Figure { title: axis.title.clone(), label: axis.label(), logarithmic: false, legend, panels })
    }

    fn event_weights(&self) -> Figure {
        let (mut legend, mut series) = (Vec::new(), Vec::new());
        for (name, run) in &self.runs {
            let weights = &run.histograms.event_weights;
            for (sign, counts) in [("w > 0", &weights.positive), ("w < 0", &weights.negative)] {
                // An empty bin on either side closes the outline.
                let beyond = |edge: Option<&f64>, factor: f64| edge.map(|edge| edge * factor);
                let edges: Vec<f64> = (beyond(weights.edges.first(), 0.5).into_iter())
                    .chain(weights.edges.iter().copied())
                    .chain(beyond(weights.edges.last(), 2.0))
                    .collect();
                let contents = [0].iter().chain(counts).chain(&[0]).map(|&count| count as f64);
                let mark = |(edges, value): (&[f64], f64)| {
                    ([edges[0], edges[1]], Estimate { value, error: value.sqrt() })
                };
                if counts.iter().any(|&count| count > 0) {
                    let marks = edges.windows(2).zip(contents).map(mark).collect();
                    series.push(Series { index: legend.len(), style: Style::Steps, marks });
                    legend.push(if self.runs.len() > 1 { format!("{name}: {sign}") } else { sign.into() });
                }
            }
        }
        let panels =
            vec![Panel { label: "events per bin".into(), logarithmic: true, reference: None, series }];
        Figure {
            title: "Weights of the events".into(),
            label: "|w| / mean w".into(),
            logarithmic: true,
            legend,
            panels,
        }
    }
}

fn named<'a, T>(list: &'a [(String, T)], name: &str) -> Option<&'a T> {
    list.iter().find(|(known, _)| known == name).map(|(_, value)| value)
}

fn divided(Estimate { value, error }: Estimate, by: f64) -> Estimate {
    Estimate { value: value / by, error: error / by.abs() }
}

impl Curve<'_> {
    /// Scales the curve to unit area. The errors are only scaled with it.
    fn normalise(&mut self) {
        let area: f64 = self.marks.iter().map(|([low, high], density)| (high - low) * density.value).sum();
        if area != 0.0 {
            self.area = area;
            self.marks.iter_mut().for_each(|(_, density)| *density = divided(*density, area));
        }
    }

    /// The ratio to `first` in the bins that both have. Different runs count as independent.
    fn over(&self, first: &Self) -> Vec<Mark> {
        let shared = self.source.filter(|(run, _)| first.source.is_some_and(|(other, _)| other == *run));
        let ratio = |(bin, &(edges, own)): (usize, &Mark)| {
            let slack = EDGE_TOLERANCE * (edges[1] - edges[0]);
            let &(theirs, base) =
                first.marks.get(first.marks.partition_point(|mark| mark.0[0] < edges[0] - slack))?;
            if base.value == 0.0 || (0..2).any(|side| (theirs[side] - edges[side]).abs() > slack) {
                return None;
            }
            let value = own.value / base.value;
            let error = match shared {
                Some((_, bins)) => bins.ratio_error[bin + 1] * (first.area / self.area).abs(),
                None => own.error.hypot(value * base.error) / base.value.abs(),
            };
            Some((edges, Estimate { value, error }))
        };
        self.marks.iter().enumerate().filter_map(ratio).collect()
    }
}
