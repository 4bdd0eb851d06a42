//! Named shifts, one a row.

use diboson_framework::Estimate;

use super::Picture;
use super::canvas::{Anchor, COLOURS, Canvas, FAINT, FONT, HEAD, INK, WIDTH, shortened};
use super::scale::Scale;

/// The edges of the plot: the names stand to its left, and the numbers to its right.
const SIDES: [f64; 2] = [280.0, WIDTH - 165.0];
const ROW: f64 = 1.8 * FONT;
/// The least distance between the labels of the axis.
const SPACING: f64 = 55.0;

/// The digits of the largest value. The others get its decimals, and errors are rounded up to them.
const DIGITS: f64 = 4.0;

/// Draws the picture `name`: for each row its name, its value with an error bar, and that value as text.
pub fn shifts(name: &str, title: &str, label: &str, rows: &[(&str, Estimate)]) -> Picture {
    let mut canvas = Canvas::new(title);
    let bottom = HEAD + ROW * rows.len() as f64;
    let reach = |Estimate { value, error }| [value - error, value + error];
    let scale =
        Scale::spanning(rows.iter().flat_map(|row| reach(row.1)).chain([0.0]), false, SIDES).padded(false);
    let upright = |x: f64| [[[x, HEAD], [x, bottom]]];
    for (x, label) in scale.ticks(SPACING).into_iter().filter_map(|(x, label)| Some((x, label?))) {
        canvas.lines(upright(x), FAINT, 1.0, false);
        canvas.text([x, bottom + FONT], Anchor::Middle, &label);
    }
    canvas.lines(upright(scale.pixel(0.0)), INK, 1.0, true);
    let largest = rows.iter().map(|(_, shift)| shift.value.abs().max(shift.error)).fold(0.0, f64::max);
    let decimals =
        if largest > 0.0 { (DIGITS - 1.0 - largest.log10().floor()).clamp(0.0, 12.0) as usize } else { 0 };
    let unit = 0.1f64.powi(decimals as i32);
    for (index, (name, shift)) in rows.iter().enumerate() {
        let y = HEAD + ROW * (index as f64 + 0.5);
        canvas.text([SIDES[0] - 10.0, y], Anchor::End, &shortened(name, SIDES[0] - 15.0));
        canvas.lines([reach(*shift).map(|end| [scale.pixel(end), y])], COLOURS[2], 2.0, false);
        canvas.dot([scale.pixel(shift.value), y], COLOURS[2]);
        // Adding zero drops the sign of a zero.
        let (value, error) = ((shift.value / unit).round() * unit + 0.0, (shift.error / unit).ceil() * unit);
        let text = format!("{value:.decimals$} ± {error:.decimals$}");
        canvas.text([WIDTH - 10.0, y], Anchor::End, &text.replace('-', "−"));
    }
    canvas.frame(SIDES, [bottom, HEAD]);
    canvas.label([(SIDES[0] + SIDES[1]) / 2.0, bottom + 2.5 * FONT], false, label);
    canvas.finish(name, (bottom + 3.6 * FONT).ceil())
}
