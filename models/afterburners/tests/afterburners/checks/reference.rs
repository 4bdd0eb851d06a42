//! The reference tables in `tests/reference/afterburners/` of the repository.

use diboson_framework::Estimate;

/// The rows of one file.
pub struct Reference(Vec<Vec<String>>);

impl Reference {
    pub fn read(name: &str) -> Self {
        let path = format!("{}/../../tests/reference/afterburners/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
        Self(text.lines().map(|line| line.split(',').map(str::to_owned).collect()).collect())
    }

    /// The values, with their errors, in the row that starts with `key`. The key has all columns up to `hi`,
    /// and "*" in it matches anything.
    pub fn find(&self, key: &[&str]) -> Vec<Estimate> {
        let matches = |row: &&Vec<String>| key.iter().zip(*row).all(|(key, cell)| *key == "*" || key == cell);
        let row = self.0.iter().find(matches).unwrap_or_else(|| panic!("no reference for {key:?}"));
        let numbers: Vec<f64> = row[key.len()..].iter().map(|cell| cell.parse().expect("a number")).collect();
        numbers.chunks(2).map(|pair| Estimate { value: pair[0], error: pair[1] }).collect()
    }
}
