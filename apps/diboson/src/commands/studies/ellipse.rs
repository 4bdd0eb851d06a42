//! The picture of the errors on a mass and a width.

use std::f64::consts::TAU;

use diboson_analysis::pictures::{Figure, Panel, Series, Style};
use diboson_framework::Estimate;

/// The corners of the polygon that is drawn.
const CORNERS: usize = 120;
/// In two dimensions, this share of the fits lies within Δχ² = −2 ln(1 − share).
const SHARES: [f64; 2] = [0.68, 0.95];

/// The contours about the `centre`, whose two errors have this `correlation`. `labels` are those of the axes.
pub fn ellipses(title: &str, labels: [&str; 2], centre: [Estimate; 2], correlation: f64) -> Figure {
    let mark = |x: f64, y: f64| ([x; 2], Estimate { value: y, error: 0.0 });
    let contour = |(index, share): (usize, f64)| {
        let radius = (-2.0 * (1.0 - share).ln()).sqrt();
        let corner = |step: usize| {
            let angle = TAU * step as f64 / CORNERS as f64;
            let x = centre[0].value + radius * centre[0].error * angle.cos();
            mark(x, centre[1].value + radius * centre[1].error * (angle + correlation.acos()).cos())
        };
        Series::new(index, Style::Line, (0..=CORNERS).map(corner).collect())
    };
    let mut series = vec![Series::new(0, Style::Points, vec![mark(centre[0].value, centre[1].value)])];
    series.extend((1..).zip(SHARES).map(contour));
    let mut panel = Panel::new(labels[1], series);
    panel.reference = Some(centre[1].value);
    let legend = ["centre".into()].into_iter().chain(SHARES.map(|share| format!("{:.0}%", 100.0 * share)));
    Figure::new(title, labels[0], legend.collect(), vec![panel])
}
