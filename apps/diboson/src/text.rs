//! Text files and numbers, as people save and type them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::Failure;

/// Reads a text file of at most `limit` bytes, with its line ends as `\n`.
///
/// A byte-order mark decides the encoding. Without one it is UTF-16 if the first character says so,
/// then UTF-8 if that fits, and otherwise Latin-1, which can matter only in comments.
pub fn read(path: &Path, limit: u64) -> Result<String, Failure> {
    let refuse = |problem: String| Failure::input(path.display(), problem);
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    read.map_err(|cause| refuse(format!("cannot be read: {cause}")))?;
    if bytes.len() as u64 > limit {
        return Err(refuse(format!("is larger than the limit of {} MiB", limit >> 20)));
    }
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect()),
    };
    if text.contains('\0') {
        return Err(refuse("is not a text file in UTF-8, UTF-16 or Latin-1".into()));
    }
    let content = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    // A summary can have hundreds of megabytes, and is not copied without need.
    if content.len() == text.len() && !text.contains('\r') {
        return Ok(text);
    }
    Ok(content.replace("\r\n", "\n").replace('\r', "\n"))
}

/// A finite number, also as Fortran writes it: `190`, `1.9E2`, `190d0`, `.1191D+01`.
pub fn number(text: &str) -> Option<f64> {
    text.replace(['d', 'D'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Why `text` is not a [`number`].
pub fn not_a_number(text: &str) -> String {
    let hint =
        if number(&text.replace(',', ".")).is_some() { ": write a decimal point and no comma" } else { "" };
    format!("`{text}` is not a number{hint}")
}

/// The number and the cells of each line that is neither empty nor a comment.
pub fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let lines = text.lines().map(|line| line.split(['#', '!']).next().unwrap_or_default());
    (1..).zip(lines.map(cells)).filter(|(_, cells)| !cells.is_empty())
}

/// A comma separates only where nothing else does, so that a decimal comma is no second number.
fn cells(line: &str) -> Vec<&str> {
    let mut cells: Vec<&str> =
        line.split([';', ' ', '\t', '\u{a0}']).filter(|cell| !cell.is_empty()).collect();
    if let [only] = cells[..] {
        cells = only.split(',').collect();
    }
    cells.into_iter().map(|cell| cell.trim_matches([',', '"'])).filter(|cell| !cell.is_empty()).collect()
}

/// The `rows` as CSV.
pub fn csv(
    rows: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[u8]>>>,
) -> Result<String, Failure> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| writer.write_record(row)).map_err(Failure::other)?;
    String::from_utf8(writer.into_inner().map_err(Failure::other)?).map_err(Failure::other)
}
