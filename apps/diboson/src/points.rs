//! CSV files of points, in phase space or in a spectrum.

use std::fmt::Display;
use std::path::Path;

use diboson_framework::math::FourVector;

use crate::{Failure, text};

/// Room for some hundred thousand points.
const LARGEST_FILE: u64 = 256 << 20;

/// A table of points, kept as text so that it is printed back as it came.
pub(crate) struct Points {
    name: String,
    columns: Vec<String>,
    /// Each row with its line number.
    rows: Vec<(u64, Vec<String>)>,
}

/// One point.
pub(crate) struct Row<'a> {
    points: &'a Points,
    line: u64,
    cells: &'a [String],
}

impl Points {
    /// Reads a file whose cells are separated by commas, semicolons or tabs. Before the line that names
    /// the columns, one with `#` in front is a comment.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (text, name) = (text::read(path, LARGEST_FILE)?, path.display().to_string());
        let header =
            text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or_default();
        let delimiter =
            [b',', b';', b'\t'].into_iter().find(|&byte| header.contains(char::from(byte))).unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = Vec::new();
        for record in reader.from_reader(text.as_bytes()).records() {
            let record = record.map_err(|error| Failure::input(&name, error))?;
            let comment = rows.is_empty() && record.get(0).is_some_and(|cell| cell.starts_with('#'));
            if !comment && record.iter().any(|cell| !cell.is_empty()) {
                rows.push((
                    record.position().map_or(0, csv::Position::line),
                    record.iter().map(String::from).collect::<Vec<_>>(),
                ));
            }
        }
        if rows.is_empty() {
            return Err(Failure::input(name, "is empty; its first line must name the columns"));
        }
        let (line, columns) = rows.remove(0);
        let repeats = |index: usize| {
            columns[..index]
                .iter()
                .any(|earlier| !earlier.is_empty() && earlier.eq_ignore_ascii_case(&columns[index]))
        };
        if let Some(index) = (0..columns.len()).find(|&index| repeats(index)) {
            return Err(Failure::input(
                format!("{name}:{line}"),
                format!("the column `{}` stands twice", columns[index]),
            ));
        }
        if let Some((number, cells)) = rows.iter().find(|(_, cells)| cells.len() != columns.len()) {
            let problem = format!(
                "has {} cells, but line {line}, which must name the columns, has {}",
                cells.len(),
                columns.len()
            );
            return Err(Failure::input(format!("{name}:{number}"), problem));
        }
        Ok(Self { name, columns, rows })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().map(|(line, cells)| Row { points: self, line: *line, cells })
    }

    /// Refuses any other column.
    pub fn allow_only(&self, known: &[&str]) -> Result<(), Failure> {
        let is_known =
            |column: &str| column.is_empty() || known.iter().any(|name| name.eq_ignore_ascii_case(column));
        let Some(column) = self.columns.iter().find(|column| !is_known(column)) else { return Ok(()) };
        let problem =
            format!("has the column `{column}`, but its first line must name some of {}", known.join(", "));
        Err(Failure::input(&self.name, problem))
    }

    fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.eq_ignore_ascii_case(name))
    }

    /// The table as CSV, with one row of `results` for each point in the columns `names`, new or not.
    pub fn with_results(mut self, names: &[&str], results: &[Vec<f64>]) -> Result<String, Failure> {
        for (index, name) in names.iter().enumerate() {
            let column = self.column(name).unwrap_or_else(|| {
                self.columns.push(name.to_string());
                self.columns.len() - 1
            });
            for ((_, cells), results) in self.rows.iter_mut().zip(results) {
                cells.resize(self.columns.len(), String::new());
                cells[column] = format!("{:e}", results[index]);
            }
        }
        text::csv([&self.columns].into_iter().chain(self.rows.iter().map(|(_, cells)| cells)))
    }
}

impl Row<'_> {
    /// The file and the line.
    pub fn place(&self) -> String {
        format!("{}:{}", self.points.name, self.line)
    }

    pub fn refuse(&self, problem: impl Display) -> Failure {
        Failure::input(self.place(), problem)
    }

    /// Whether the file has this column.
    pub fn has(&self, column: &str) -> bool {
        self.points.column(column).is_some()
    }

    /// The cell of a column that may be missing or empty.
    pub fn text(&self, column: &str) -> Option<&str> {
        self.points.column(column).map(|index| self.cells[index].as_str()).filter(|cell| !cell.is_empty())
    }

    pub fn number(&self, column: &str) -> Result<f64, Failure> {
        let cell =
            self.text(column).ok_or_else(|| self.refuse(format!("needs a value in a column `{column}`")))?;
        text::number(cell)
            .ok_or_else(|| self.refuse(format!("column `{column}`: {}", text::not_a_number(cell))))
    }

    /// The momenta in the columns `NAME_e`, `NAME_x`, `NAME_y` and `NAME_z`.
    pub fn momenta<const N: usize>(&self, names: [&str; N]) -> Result<[FourVector; N], Failure> {
        let mut momenta = [FourVector::ZERO; N];
        for (momentum, name) in momenta.iter_mut().zip(names) {
            let [e, x, y, z] =
                ["e", "x", "y", "z"].map(|component| self.number(&format!("{name}_{component}")));
            *momentum = FourVector::new(e?, x?, y?, z?);
        }
        Ok(momenta)
    }
}
