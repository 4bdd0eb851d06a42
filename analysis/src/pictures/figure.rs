//! Panels of values with errors, above one horizontal axis.

use diboson_framework::Estimate;

use super::Picture;
use super::canvas::{Anchor, CHARACTER, COLOURS, Canvas, FAINT, FONT, HEAD, INK, WIDTH, shortened};
use super::scale::Scale;

/// The left and the right edge of the panels.
const SIDES: [f64; 2] = [104.0, WIDTH - 28.0];
/// The heights of the first panel, of each further one, and of the gap between two.
const HEIGHTS: [f64; 3] = [320.0, 140.0, 14.0];
/// The room for the horizontal axis.
const FOOT: f64 = 64.0;
/// The least distance between the labels of a horizontal and of a vertical axis.
const SPACING: [f64; 2] = [70.0, 34.0];
/// The lengths of a minor and a major tick.
const TICKS: [f64; 2] = [4.0, 8.0];
/// The length of a series' sample in the legend.
const SAMPLE: f64 = 26.0;
/// Ratios whose error is this many times the median do not set the range, or a few poor bins would flatten all others.
const POOR: f64 = 4.0;
/// A logarithmic panel shows nothing below this share of its largest value.
const DEEPEST: f64 = 1e-7;

/// A plot of one or more panels.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// The heading.
    pub title: String,
    /// The label of the horizontal axis.
    pub label: String,
    /// Whether that axis is logarithmic.
    pub logarithmic: bool,
    /// The name of each series; a single one is not shown.
    pub legend: Vec<String>,
    /// The panels from the top.
    pub panels: Vec<Panel>,
}

/// Series that share a vertical axis.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Panel {
    /// The label of that axis.
    pub label: String,
    /// Whether it is logarithmic. Otherwise it includes zero, or the reference.
    pub logarithmic: bool,
    /// The height of a line to compare with, such as 1 for ratios.
    pub reference: Option<f64>,
    /// What is drawn.
    pub series: Vec<Series>,
}

/// Values of one colour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// Its place in the legend, which sets the colour.
    pub index: usize,
    /// How it is drawn.
    pub style: Style,
    /// The values, from left to right.
    pub marks: Vec<Mark>,
}

/// The two edges of a bin, or twice the position of a point; and the value there.
pub type Mark = ([f64; 2], Estimate);

/// How a series is drawn. Each has error bars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// The outline of a histogram.
    Steps,
    /// Dots.
    Points,
    /// Dots on a line.
    Curve,
    /// A line alone.
    Line,
}

impl Figure {
    /// A figure with a linear horizontal axis.
    pub fn new(title: &str, label: &str, legend: Vec<String>, panels: Vec<Panel>) -> Self {
        Self { title: title.into(), label: label.into(), logarithmic: false, legend, panels }
    }

    /// Draws the picture called `name`.
    pub fn draw(&self, name: &str) -> Picture {
        let mut canvas = Canvas::new(&self.title);
        let mut top = self.draw_legend(&mut canvas);
        let edges = || self.series().flat_map(|series| &series.marks).map(|(edges, _)| *edges);
        let across = Scale::spanning(edges().flatten(), self.logarithmic, SIDES);
        let across = if edges().any(|[low, high]| low == high) { across.padded(false) } else { across };
        for (index, panel) in self.panels.iter().enumerate() {
            let bottom = top + HEIGHTS[index.min(1)];
            panel.draw(&mut canvas, &across, [bottom, top]);
            top = bottom + HEIGHTS[2];
        }
        for (x, label) in across.ticks(across.spacing_across(SPACING[0])) {
            label.inspect(|label| canvas.text([x, top + 3.0], Anchor::Middle, label));
        }
        canvas.label([(SIDES[0] + SIDES[1]) / 2.0, top + 1.7 * FONT], false, &self.label);
        canvas.finish(name, top - HEIGHTS[2] + FOOT)
    }

    fn series(&self) -> impl Iterator<Item = &Series> {
        self.panels.iter().flat_map(|panel| &panel.series)
    }

    /// Puts the legend above the panels, where it can hide nothing. Returns where it ends.
    fn draw_legend(&self, canvas: &mut Canvas) -> f64 {
        if self.legend.len() < 2 {
            return HEAD;
        }
        let line = 1.4 * FONT;
        let [mut x, mut y] = [SIDES[0], HEAD + 0.3 * line];
        for (index, name) in self.legend.iter().enumerate() {
            let Some(series) = self.series().find(|series| series.index == index) else { continue };
            let name = shortened(name, SIDES[1] - SIDES[0] - 2.0 * SAMPLE);
            let width = 1.3 * SAMPLE + CHARACTER * name.chars().count() as f64;
            if x + width > SIDES[1] {
                [x, y] = [SIDES[0], y + line];
            }
            series.stroke(canvas, [vec![[x, y], [x + SAMPLE, y]]]);
            if series.has_dots() {
                canvas.dot([x + SAMPLE / 2.0, y], series.colour());
            }
            canvas.text([x + 1.3 * SAMPLE, y], Anchor::Start, &name);
            x += width + FONT;
        }
        y + 0.8 * line
    }
}

impl Panel {
    /// A linear panel without a reference.
    pub fn new(label: &str, series: Vec<Series>) -> Self {
        Self { label: label.into(), series, ..Self::default() }
    }

    fn draw(&self, canvas: &mut Canvas, across: &Scale, [bottom, top]: [f64; 2]) {
        let up = self.scale([bottom, top]);
        let length = |label: &Option<String>| TICKS[usize::from(label.is_some())];
        let [left, right] = SIDES;
        let mut ticks = Vec::new();
        for (y, label) in up.ticks(SPACING[1]) {
            ticks
                .extend([[[left, y], [left + length(&label), y]], [[right, y], [right - length(&label), y]]]);
            if let Some(label) = label {
                canvas.lines([[[left, y], [right, y]]], FAINT, 1.0, false);
                canvas.text([left - 7.0, y], Anchor::End, &label);
            }
        }
        for (x, label) in across.ticks(across.spacing_across(SPACING[0])) {
            ticks
                .extend([[[x, bottom], [x, bottom - length(&label)]], [[x, top], [x, top + length(&label)]]]);
        }
        if let Some(y) = self.reference.map(|value| up.pixel(value)) {
            canvas.lines([[[left, y], [right, y]]], INK, 1.0, true);
        }
        canvas.clipped(SIDES, [bottom, top], |canvas| {
            self.series.iter().rev().for_each(|series| series.draw(canvas, across, &up));
        });
        if self.reference.is_none() && self.values().all(|value| value.value == 0.0) {
            canvas.text(
                [(left + right) / 2.0, (bottom + top) / 2.0],
                Anchor::Middle,
                "no entries in this range",
            );
        }
        canvas.lines(ticks, INK, 1.0, false);
        canvas.frame(SIDES, [bottom, top]);
        canvas.label([FONT, (bottom + top) / 2.0], true, &self.label);
    }

    fn values(&self) -> impl Iterator<Item = Estimate> {
        self.series.iter().flat_map(|series| &series.marks).map(|&(_, value)| value)
    }

    fn scale(&self, pixels: [f64; 2]) -> Scale {
        let mut errors: Vec<f64> = self.values().map(|value| value.error).collect();
        errors.sort_by(f64::total_cmp);
        let median = errors.get(errors.len() / 2).filter(|_| self.reference.is_some());
        let sound = self.values().filter(|value| median.is_none_or(|median| value.error <= POOR * median));
        let largest = self.values().map(|value| value.value).fold(0.0, f64::max);
        let reach =
            |Estimate { value, error }| [if self.logarithmic { value } else { value - error }, value + error];
        let extremes = sound.flat_map(reach).filter(|&value| !self.logarithmic || value > DEEPEST * largest);
        let extremes = extremes.chain([self.reference.unwrap_or(0.0)]);
        Scale::spanning(extremes, self.logarithmic, pixels).padded(self.reference.is_none())
    }
}

impl Series {
    /// The series with the place `index` in the legend.
    pub fn new(index: usize, style: Style, marks: Vec<Mark>) -> Self {
        Self { index, style, marks }
    }

    fn has_dots(&self) -> bool {
        matches!(self.style, Style::Points | Style::Curve)
    }

    fn colour(&self) -> &'static str {
        COLOURS[self.index % COLOURS.len()]
    }

    /// The second round of colours is dashed.
    fn stroke(&self, canvas: &mut Canvas, lines: impl IntoIterator<Item = Vec<[f64; 2]>>) {
        let width = if self.has_dots() { 1.2 } else { 2.0 };
        canvas.lines(lines, self.colour(), width, self.index / COLOURS.len() % 2 == 1);
    }

    fn draw(&self, canvas: &mut Canvas, across: &Scale, up: &Scale) {
        let ends = |&(edges, value): &Mark| edges.map(|edge| [across.pixel(edge), up.pixel(value.value)]);
        let middle = |mark: &Mark| [(ends(mark)[0][0] + ends(mark)[1][0]) / 2.0, ends(mark)[0][1]];
        let joined = |a: &Mark, b: &Mark| match self.style {
            Style::Steps => a.0[1] == b.0[0],
            style => style != Style::Points,
        };
        self.stroke(canvas, self.marks.chunk_by(joined).map(|marks| marks.iter().flat_map(ends).collect()));
        let bar = |mark: &Mark| {
            [-1.0, 1.0].map(|side| [middle(mark)[0], up.pixel(mark.1.value + side * mark.1.error)])
        };
        canvas.lines(self.marks.iter().map(bar), self.colour(), 1.4, false);
        if self.has_dots() {
            self.marks.iter().for_each(|mark| canvas.dot(middle(mark), self.colour()));
        }
    }
}
