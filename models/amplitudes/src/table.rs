//! Reads `data/standard_model.txt`, whose couplings are formulae such as `e*(I3-sw^2*Q)/sw/cw`.
//!
//! The table is part of the source, so a line that cannot be read is a bug, and panics.
//! This module is open for the one-loop amplitude of `diboson-nlo`, and is no part of the released interface.

use num_complex::Complex64;

const TABLE: &str = include_str!("../data/standard_model.txt");

/// One line of the table.
pub struct Entry {
    /// The heading above it.
    pub structure: &'static str,
    pub fields: Vec<&'static str>,
    pub couplings: Vec<&'static str>,
}

/// All lines of the table.
pub fn entries() -> Vec<Entry> {
    entries_of(TABLE)
}

/// The same for another `table` of this form.
pub(crate) fn entries_of(table: &'static str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut structure = "";
    for line in table.lines().map(|line| line.split('#').next().unwrap_or_default().trim()) {
        if let Some(heading) = line.strip_prefix('[') {
            structure = heading.trim_end_matches(']');
        } else if !line.is_empty() {
            let (fields, couplings) = line.split_once(':').expect("a colon stands before the couplings");
            let (fields, couplings) = (fields.split_whitespace(), couplings.split(',').map(str::trim));
            entries.push(Entry { structure, fields: fields.collect(), couplings: couplings.collect() });
        }
    }
    entries
}

/// The value of a formula of whole numbers and `symbols`, with + − * / ^ and brackets.
pub fn evaluate(formula: &str, symbols: &[(&str, Complex64)]) -> Complex64 {
    let mut reader = Reader { rest: formula, symbols };
    let value = reader.sum();
    assert!(reader.rest.is_empty(), "`{formula}` cannot be read from `{}` on", reader.rest);
    value
}

/// Reads a formula from the left. Each method takes the longest piece of its kind.
struct Reader<'a> {
    rest: &'a str,
    symbols: &'a [(&'a str, Complex64)],
}

impl<'a> Reader<'a> {
    fn sum(&mut self) -> Complex64 {
        let mut sum = if self.rest.starts_with('-') { Complex64::ZERO } else { self.product() };
        loop {
            if self.takes('+') {
                sum += self.product();
            } else if self.takes('-') {
                sum -= self.product();
            } else {
                return sum;
            }
        }
    }

    fn product(&mut self) -> Complex64 {
        let mut product = self.power();
        loop {
            if self.takes('*') {
                product *= self.power();
            } else if self.takes('/') {
                product /= self.power();
            } else {
                return product;
            }
        }
    }

    fn power(&mut self) -> Complex64 {
        let base = self.atom();
        if self.takes('^') {
            base.powu(self.word().parse().expect("an exponent is a whole number"))
        } else {
            base
        }
    }

    fn atom(&mut self) -> Complex64 {
        if self.takes('(') {
            let inner = self.sum();
            assert!(self.takes(')'), "a bracket stays open before `{}`", self.rest);
            return inner;
        }
        let word = self.word();
        let symbol = self.symbols.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
        let number = || word.parse::<f64>().ok().map(Complex64::from);
        symbol.or_else(number).unwrap_or_else(|| panic!("`{word}` is neither a symbol nor a number"))
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|letter: char| !letter.is_ascii_alphanumeric()).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        word
    }

    /// Moves past `sign` if that comes next.
    fn takes(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_follows_the_usual_order_of_operations() {
        let symbols = [("x", Complex64::from(3.0)), ("i", Complex64::I)];
        assert_eq!(evaluate("-x^2*(1-x)/2/x+i*i-4", &symbols), Complex64::from(-2.0));
    }
}
