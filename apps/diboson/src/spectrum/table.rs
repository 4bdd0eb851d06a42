//! Rows `x1`, `x2` of the beams' energies over the nominal one, each with a `weight` in proportion to its luminosity.
//! With `dx1` and `dx2` a row is a flat cell of those widths about its point.

use super::cells::{Cell, Cells, HIGHEST_SHARE};
use crate::Failure;
use crate::points::{Points, Row};

/// A cell that starts at zero may reach below it by this share of its width, since its numbers are rounded.
const ROUNDING: f64 = 0.01;

/// Reads the `text` of the file `name`.
pub fn read(text: &str, name: &str) -> Result<Cells, Failure> {
    let points = Points::parse(text, name, &["x1", "x2", "weight"])?;
    // A misspelt `weight` would pass for a flat spectrum.
    points.allow_only(&["x1", "x2", "weight", "dx1", "dx2"])?;
    let cells = points.rows().map(|row| cell(&row)).collect::<Result<_, _>>()?;
    Cells::new(cells, Vec::new(), name)
}

/// The cell of a `row`, and its luminosity.
fn cell(row: &Row) -> Result<(Cell, f64), Failure> {
    let optional = |column, default| if row.has(column) { row.number(column) } else { Ok(default) };
    let centre = [row.number("x1")?, row.number("x2")?];
    let width = [optional("dx1", 0.0)?, optional("dx2", 0.0)?];
    let is_outside = |beam: usize| {
        width[beam] < 0.0 || centre[beam] < width[beam] * (0.5 - ROUNDING) || centre[beam] > HIGHEST_SHARE
    };
    if (0..2).any(is_outside) {
        let allowed = format!("from 0 to {HIGHEST_SHARE} in the whole cell");
        return Err(row.refuse(format!("`x1` and `x2` must be shares of the nominal beam energy, {allowed}")));
    }
    match optional("weight", 1.0)? {
        luminosity if luminosity >= 0.0 => Ok((Cell::flat(centre, width), luminosity)),
        _ => Err(row.refuse("`weight` must not be negative")),
    }
}
