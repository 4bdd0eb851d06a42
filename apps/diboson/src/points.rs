//! Tables of points, in phase space or in a spectrum.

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
    /// Reads a file whose first line names the columns. Its cells are separated by commas, semicolons, tabs or blanks,
    /// and a line with `#` in front is a comment.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        Self::read_with_usual_columns(path, &[])
    }

    /// The same for a file that may start with its numbers. The names may then stand in the last comment before them.
    /// Otherwise the columns are the `usual` ones, or the first of those.
    pub fn read_with_usual_columns(path: &Path, usual: &[&str]) -> Result<Self, Failure> {
        Self::parse(&text::read(path, LARGEST_FILE)?, &path.display().to_string(), usual)
    }

    /// The same for the `text` of the file `name`.
    pub fn parse(text: &str, name: &str, usual: &[&str]) -> Result<Self, Failure> {
        let name = name.to_owned();
        let text = without_title(text, usual);
        let mut rows = split(&text).map_err(|error| Failure::input(&name, error))?;
        let Some(start) = rows.iter().position(|(_, cells)| !cells[0].starts_with('#')) else {
            return Err(Failure::input(name, "is empty; its first line must name the columns"));
        };
        rows.drain(..start);
        let (line, first) = &rows[0];
        let (line, columns) = if usual.is_empty() || !starts_like_a_number(&first[0]) {
            rows.remove(0)
        } else if let Some(names) = names_in_comment(&text, first.len(), usual) {
            (*line, names)
        } else if let Some(names) = usual.get(..first.len()) {
            (*line, names.iter().map(|&name| name.into()).collect())
        } else {
            let problem = format!("has {} columns, so a line above must name them", first.len());
            return Err(Failure::input(format!("{name}:{line}"), problem));
        };
        // With the right number of cells it may be a point whose label starts so.
        rows.retain(|(_, cells)| !cells[0].starts_with('#') || cells.len() == columns.len());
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
                "has {} cells, but line {line}, which sets the columns, has {}",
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

    /// The names of the columns beside the `known` ones.
    pub fn other_columns(&self, known: &[&str]) -> Vec<&str> {
        self.columns
            .iter()
            .map(String::as_str)
            .filter(|column| !column.is_empty() && !is_among(known, column))
            .collect()
    }

    /// Refuses any other column.
    pub fn allow_only(&self, known: &[&str]) -> Result<(), Failure> {
        let Some(&column) = self.other_columns(known).first() else { return Ok(()) };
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

fn starts_like_a_number(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit() || ['.', '+', '-'].contains(&first))
}

/// The words of a `line`, whatever separates them.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(['#', ',', ';', ' ', '\t', '"']).filter(|word| !word.is_empty())
}

fn is_among(names: &[&str], word: &str) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}

/// `text` with empty lines in place of those above the names of its columns, such as a title or a spreadsheet's
/// `sep=,`. The names are the last line above the numbers that has any of the `usual` ones.
fn without_title(text: &str, usual: &[&str]) -> String {
    let above_numbers = text.lines().map(str::trim).take_while(|line| !starts_like_a_number(line));
    let has_names = |line: &str| !line.starts_with('#') && words(line).any(|word| is_among(usual, word));
    let title =
        above_numbers.enumerate().filter(|(_, line)| has_names(line)).last().map_or(0, |(place, _)| place);
    "\n".repeat(title) + text.splitn(title + 1, '\n').last().unwrap_or_default()
}

/// The cells of each line that has any, with its number. The first line that is no comment shows what separates them.
fn split(text: &str) -> Result<Vec<(u64, Vec<String>)>, csv::Error> {
    let first = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .unwrap_or_default();
    let words: Vec<&str> = first.split_whitespace().collect();
    // Numbers between blanks may have decimal commas, which must not pass for separators.
    let is_number = |word: &&str| starts_like_a_number(word) && !word.ends_with(',') && !word.contains(';');
    let numbers_between_blanks = words.len() > 1 && words.iter().all(is_number);
    let delimiter = [b';', b',', b'\t'].into_iter().find(|&byte| first.contains(char::from(byte)));

    let mut rows: Vec<(u64, Vec<String>)> = Vec::new();
    match delimiter.filter(|_| !numbers_between_blanks) {
        Some(delimiter) => {
            let mut reader = csv::ReaderBuilder::new();
            reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
            for record in reader.from_reader(text.as_bytes()).records() {
                let record = record?;
                let number = record.position().map_or(0, csv::Position::line);
                rows.push((number, record.iter().map(String::from).collect()));
            }
        }
        None => {
            for (number, line) in (1..).zip(text.lines()) {
                let cells = line.split_whitespace().take_while(|word| !word.starts_with('#'));
                rows.push((number, cells.map(String::from).collect()));
            }
        }
    }
    rows.retain(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
    Ok(rows)
}

/// The words of the last comment before the data, if they are `count` and any is among the `usual` names.
fn names_in_comment(text: &str, count: usize, usual: &[&str]) -> Option<Vec<String>> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let comment = lines.take_while(|line| line.starts_with('#')).last()?;
    let names: Vec<String> = words(comment).map(String::from).collect();
    (names.len() == count && names.iter().any(|name| is_among(usual, name))).then_some(names)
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
