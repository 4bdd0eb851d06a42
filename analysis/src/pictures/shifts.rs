//! Named shifts, one a row.

use diboson_framework::Estimate;

use super::Picture;
use super::canvas::{Anchor, COLOURS, Canvas, FAINT, FONT, HEAD, INK, WIDE_CHARACTER, WIDTH};
use super::scale::Scale;

/// The most characters of a name in one line, and the most lines.
const NAME_WIDTH: usize = 27;
const NAME_LINES: usize = 4;
/// The height of a line of text, and the room between two rows.
const LINE: f64 = 1.15 * FONT;
const ROW_GAP: f64 = 0.65 * FONT;
/// The room between the frame and the text beside it.
const MARGIN: f64 = 14.0;
/// However long the numbers are, the plot keeps this width.
const NARROWEST: f64 = 150.0;
/// The least distance between the labels of the axis.
const SPACING: f64 = 55.0;

/// The digits of the largest value. The others get its decimals, and errors are rounded up to them.
const DIGITS: f64 = 4.0;

/// Draws the picture `name`: for each row its name, its value with an error bar, and that value as text.
pub fn shifts(name: &str, title: &str, label: &str, rows: &[(&str, Estimate)]) -> Picture {
    let names: Vec<Vec<String>> = rows.iter().map(|(name, _)| wrapped(name)).collect();
    let numbers = as_text(rows);
    let room = |texts: &[String]| {
        WIDE_CHARACTER * texts.iter().map(|text| text.chars().count()).max().unwrap_or(0) as f64
    };
    let left = room(&names.concat()) + 2.0 * MARGIN;
    let sides = [left, (WIDTH - room(&numbers) - 2.0 * MARGIN).max(left + NARROWEST)];
    let height = |lines: &Vec<String>| LINE * lines.len() as f64 + ROW_GAP;
    let bottom = HEAD + names.iter().map(height).sum::<f64>();

    let mut canvas = Canvas::new(title);
    let reach = |Estimate { value, error }| [value - error, value + error];
    let scale =
        Scale::spanning(rows.iter().flat_map(|row| reach(row.1)).chain([0.0]), false, sides).padded(false);
    let upright = |x: f64| [[[x, HEAD], [x, bottom]]];
    for (x, label) in
        scale.ticks(scale.spacing_across(SPACING)).into_iter().filter_map(|(x, label)| Some((x, label?)))
    {
        canvas.lines(upright(x), FAINT, 1.0, false);
        canvas.text([x, bottom + FONT], Anchor::Middle, &label);
    }
    canvas.lines(upright(scale.pixel(0.0)), INK, 1.0, true);

    let mut top = HEAD;
    for (((_, shift), lines), number) in rows.iter().zip(&names).zip(&numbers) {
        for (index, line) in lines.iter().enumerate() {
            canvas.text(
                [left - MARGIN, top + ROW_GAP / 2.0 + LINE * (index as f64 + 0.5)],
                Anchor::End,
                line,
            );
        }
        let y = top + height(lines) / 2.0;
        canvas.lines([reach(*shift).map(|end| [scale.pixel(end), y])], COLOURS[2], 2.0, false);
        canvas.dot([scale.pixel(shift.value), y], COLOURS[2]);
        canvas.text([WIDTH - MARGIN / 2.0, y], Anchor::End, number);
        top += height(lines);
    }
    canvas.frame(sides, [bottom, HEAD]);
    canvas.label([(sides[0] + sides[1]) / 2.0, bottom + 2.5 * FONT], false, label);
    canvas.finish(name, (bottom + 3.6 * FONT).ceil())
}

/// The values of the `rows` with their errors, all with the same decimals.
fn as_text(rows: &[(&str, Estimate)]) -> Vec<String> {
    let largest = rows.iter().map(|(_, shift)| shift.value.abs().max(shift.error)).fold(0.0, f64::max);
    let decimals =
        if largest > 0.0 { (DIGITS - 1.0 - largest.log10().floor()).clamp(0.0, 12.0) as usize } else { 0 };
    let unit = 0.1f64.powi(decimals as i32);
    let spelled = |(_, shift): &(&str, Estimate)| {
        // Adding zero drops the sign of a zero.
        let value = (shift.value / unit).round() * unit + 0.0;
        let error = (shift.error / unit).ceil() * unit;
        format!("{value:.decimals$} ± {error:.decimals$}").replace('-', "−")
    };
    rows.iter().map(spelled).collect()
}

/// A `name` as lines, which end after a sign such as `_` where they can. A name of more than a hundred characters is cut.
fn wrapped(name: &str) -> Vec<String> {
    let mut rest: &[char] = &name.chars().collect::<Vec<_>>();
    let mut lines = Vec::new();
    while rest.len() > NAME_WIDTH && lines.len() + 1 < NAME_LINES {
        let last_sign = (NAME_WIDTH / 2..NAME_WIDTH).rfind(|&place| !rest[place].is_alphanumeric());
        let (line, later) = rest.split_at(last_sign.map_or(NAME_WIDTH, |place| place + 1));
        lines.push(line.iter().collect());
        rest = later;
    }
    let is_cut = rest.len() > NAME_WIDTH;
    lines.push(
        rest.iter().take(NAME_WIDTH - usize::from(is_cut)).copied().chain(is_cut.then_some('…')).collect(),
    );
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_is_wrapped_whole() {
        let name = "reconnection_with_the_strength_that_LEP_has_measured";
        assert_eq!(wrapped(name), ["reconnection_with_the_", "strength_that_LEP_has_", "measured"]);
        assert_eq!(wrapped(&"x".repeat(100)).concat().len(), 100);
    }
}
