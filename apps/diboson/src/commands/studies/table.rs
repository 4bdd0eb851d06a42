//! A table of results: rounded for people, and in full as CSV.

use diboson_analysis::pictures::with_error;
use diboson_framework::Estimate;

use crate::{Failure, text};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Columns of the same length.
#[derive(Default)]
pub struct Table(Vec<Column>);

struct Column {
    /// Its name in the CSV; a column without one is only for people.
    key: String,
    /// Its name for people; a column without one is only in the CSV.
    heading: String,
    cells: Cells,
}

enum Cells {
    Text(Vec<String>),
    Estimates(Vec<Option<Estimate>>),
}

impl Table {
    pub fn text(&mut self, key: &str, heading: &str, cells: impl Iterator<Item = impl ToString>) {
        let cells = Cells::Text(cells.map(|cell| cell.to_string()).collect());
        self.0.push(Column { key: key.into(), heading: heading.into(), cells });
    }

    /// In the CSV these are two columns, `key` and `key_error`.
    pub fn estimates(&mut self, key: &str, heading: &str, cells: impl Iterator<Item = Option<Estimate>>) {
        self.0.push(Column {
            key: key.into(),
            heading: heading.into(),
            cells: Cells::Estimates(cells.collect()),
        });
    }

    /// The head and the rows, for people.
    pub fn rounded(&self) -> Vec<Vec<String>> {
        let column = |Column { heading, cells, .. }: &Column| match cells {
            Cells::Text(cells) => headed(heading, cells.iter().cloned()),
            Cells::Estimates(cells) => {
                headed(heading, cells.iter().map(|cell| cell.map_or("none".into(), with_error)))
            }
        };
        transposed(self.0.iter().filter(|column| !column.heading.is_empty()).map(column).collect())
    }

    /// The same as lines of text: the first column flush left, and the others flush right.
    pub fn aligned(&self) -> String {
        let rows = self.rounded();
        let width = |index: usize| rows.iter().map(|row| row[index].chars().count()).max().unwrap_or(0);
        let cell = |(index, cell): (usize, &String)| {
            let (cell, width) = (cell.replace(char::is_control, " "), width(index));
            if index == 0 { format!("  {cell:width$}") } else { format!("   {cell:>width$}") }
        };
        rows.iter()
            .map(|row| row.iter().enumerate().map(cell).collect::<String>().trim_end().to_owned() + "\n")
            .collect()
    }

    pub fn csv(&self) -> Result<String, Failure> {
        let columns = |Column { key, cells, .. }: &Column| match cells {
            Cells::Text(cells) => vec![headed(key, cells.iter().cloned())],
            Cells::Estimates(cells) => {
                let part = |of: fn(Estimate) -> f64| {
                    cells
                        .iter()
                        .map(move |cell| cell.map(|cell| format!("{:?}", of(cell))).unwrap_or_default())
                };
                vec![
                    headed(key, part(|cell| cell.value)),
                    headed(&format!("{key}_error"), part(|cell| cell.error)),
                ]
            }
        };
        let columns = self.0.iter().filter(|column| !column.key.is_empty()).flat_map(columns).collect();
        text::csv(transposed(columns).into_iter().map(|row| row.into_iter().map(inert)))
    }
}

fn headed(head: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    [head.to_owned()].into_iter().chain(cells).collect()
}

fn transposed(columns: Vec<Vec<String>>) -> Vec<Vec<String>> {
    let row = |index: usize| columns.iter().map(|column| column[index].clone()).collect();
    (0..columns.first().map_or(0, Vec::len)).map(row).collect()
}

/// Puts an apostrophe before text that a spreadsheet would compute.
fn inert(cell: String) -> String {
    let is_number = cell.parse().is_ok_and(f64::is_finite);
    if cell.trim_start_matches(' ').starts_with(FORMULA_STARTS) && !is_number {
        format!("'{cell}")
    } else {
        cell
    }
}
