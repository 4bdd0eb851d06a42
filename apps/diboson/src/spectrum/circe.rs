//! The files of CIRCE2, by T. Ohl: histograms of the luminosity in two mapped variables.
//!
//! A file holds designs, and a design holds a channel for each pair of particles and helicities. Each block of numbers
//! follows a line of words.

use std::fmt::Display;

use diboson_framework::Setup;
use diboson_framework::pdg::ELECTRON;

use super::cells::{Cell, Cells, HIGHEST_SHARE, Map, Span};
use crate::{Failure, text};

const START: &str = "CIRCE2 FORMAT#1";
const END: &str = "ECRIC2";
/// A design serves within this many GeV of its energy, as in CIRCE2 itself.
const ENERGY_TOLERANCE: f64 = 1.0;
/// The weights of real files miss a sum of one by about 1%.
const SUM_TOLERANCE: f64 = 0.05;
/// The lowest edge of an axis may be rounded to this much below zero.
const ROUNDING: f64 = 1e-6;

struct Design {
    name: String,
    sqrt_s: f64,
    channels: Vec<Channel>,
}

struct Channel {
    ids: [f64; 2],
    luminosity: f64,
    /// Each with its probability.
    cells: Vec<(Cell, f64)>,
}

/// The lines of a file that are neither empty nor comments, with the place of the last one read.
struct Reader<'a> {
    lines: std::str::Lines<'a>,
    name: &'a str,
    line: usize,
    /// Those of all bins so far.
    maps: Vec<Map>,
}

/// Whether `text` is meant for such a file, even if its start is damaged.
pub fn recognises(text: &str) -> bool {
    text.lines().map(str::trim).any(|line| line.starts_with("CIRCE2") || line == END)
}

/// Reads the e⁻e⁺ spectrum of the design for the `nominal` energy whose name fits the `pattern`.
pub fn read(
    text: &str,
    name: &str,
    nominal: f64,
    pattern: &str,
    setup: &mut Setup,
) -> Result<Cells, Failure> {
    let mut reader = Reader { lines: text.lines(), name, line: 0, maps: Vec::new() };
    let mut designs = Vec::new();
    while let Some(start) = reader.next_line() {
        designs.push(reader.design(start)?);
    }
    let design = choose(&designs, nominal, pattern).map_err(|problem| Failure::input(name, problem))?;

    let is_wanted = |channel: &&Channel| channel.ids == [ELECTRON, -ELECTRON].map(f64::from);
    let channels: Vec<&Channel> = design.channels.iter().filter(is_wanted).collect();
    if channels.is_empty() {
        return Err(Failure::input(
            name,
            format!("the design '{}' has no channel for e- e+ (11, -11)", design.name),
        ));
    }
    setup.note(format!("{name} is read as CIRCE2's: the design '{}' for {} GeV", design.name, design.sqrt_s));
    if channels.len() > 1 {
        setup.note(format!(
            "the helicities in {name} are mixed by their luminosities; [beams] sets the polarisation"
        ));
    }
    let mut cells = Vec::new();
    for channel in &channels {
        let sum: f64 = channel.cells.iter().map(|(_, weight)| weight).sum();
        if (sum - 1.0).abs() > SUM_TOLERANCE && sum > 0.0 {
            setup.warn(format!(
                "the weights in {name} add up to {sum:.4} and not to 1; they are divided by that"
            ));
        }
        // The luminosity only compares channels.
        let luminosity = if channels.len() > 1 { channel.luminosity } else { 1.0 };
        let filled = channel.cells.iter().filter(|(_, weight)| *weight > 0.0);
        cells.extend(filled.map(|&(cell, weight)| (cell, luminosity * weight / sum)));
    }
    Cells::new(cells, reader.maps, name)
}

/// The only design that fits, or what is wrong, worded to follow the file's name.
fn choose<'a>(designs: &'a [Design], nominal: f64, pattern: &str) -> Result<&'a Design, String> {
    let has_name = |design: &Design| match pattern.split_once('*') {
        Some((start, _)) => design.name.starts_with(start),
        None => pattern.is_empty() || design.name == pattern,
    };
    let fits = |design: &&Design| has_name(design) && (design.sqrt_s - nominal).abs() <= ENERGY_TOLERANCE;
    let listed: Vec<String> =
        designs.iter().map(|design| format!("'{}' at {} GeV", design.name, design.sqrt_s)).collect();
    let listed = listed.join(", ");
    let called = if pattern.is_empty() { String::new() } else { format!(" called '{pattern}'") };
    match designs.iter().filter(fits).collect::<Vec<_>>()[..] {
        [design] => Ok(design),
        [] => Err(format!(
            "has no design{called} for {nominal} GeV, but only {listed}; `spectrum.sqrt_s` chooses one of another energy, \
             and scales it to the beams"
        )),
        _ => Err(format!(
            "has several designs{called} for {nominal} GeV, so `spectrum.design` must choose among {listed}"
        )),
    }
}

/// The words of a line, as Fortran's free format separates them.
fn words(line: &str) -> Vec<&str> {
    let words: Vec<&str> = line.split_whitespace().map(|word| word.trim_matches(',')).collect();
    words.into_iter().filter(|word| !word.is_empty()).collect()
}

impl<'a> Reader<'a> {
    fn next_line(&mut self) -> Option<&'a str> {
        loop {
            let line = self.lines.next()?.trim();
            self.line += 1;
            if !line.is_empty() && !line.starts_with('!') {
                return Some(line);
            }
        }
    }

    fn refuse(&self, problem: impl Display) -> Failure {
        Failure::input(format!("{}:{}", self.name, self.line), problem)
    }

    /// The next line, which holds `what`.
    fn line(&mut self, what: &str) -> Result<&'a str, Failure> {
        self.next_line()
            .ok_or_else(|| self.refuse(format!("the file ends before {what}, so it is cut short")))
    }

    /// Passes over the words that announce `what`.
    fn label(&mut self, what: &str) -> Result<(), Failure> {
        let line = self.line(what)?;
        if words(line).first().is_some_and(|word| text::number(word).is_some()) {
            return Err(self.refuse(format!("has a number where the heading of {what} should stand")));
        }
        Ok(())
    }

    /// The numbers at the start of a `line` that holds `what`.
    fn numbers<const N: usize>(&self, line: &str, what: &str) -> Result<[f64; N], Failure> {
        let number = |word: &&str| {
            text::number(word).ok_or_else(|| self.refuse(format!("in {what}, {}", text::not_a_number(word))))
        };
        let numbers = words(line).iter().take(N).map(number).collect::<Result<Vec<f64>, _>>()?;
        let found = numbers.len();
        numbers.try_into().map_err(|_| self.refuse(format!("has {found} numbers for {what}, but needs {N}")))
    }

    fn count(&self, number: f64, what: &str) -> Result<usize, Failure> {
        let is_count = number >= 1.0 && number.fract() == 0.0;
        is_count
            .then_some(number as usize)
            .ok_or_else(|| self.refuse(format!("{number} is no number of {what}")))
    }

    /// The design whose first line is `start`.
    fn design(&mut self, start: &str) -> Result<Design, Failure> {
        if words(start).join(" ") != START {
            return Err(self.refuse(format!("a design must start with the line `{START}`")));
        }
        self.label("the design's name")?;
        let line = self.line("the design's name")?;
        let parts = match line.chars().next() {
            Some(quote @ ('\'' | '"')) => line[1..].split_once(quote),
            _ => line.split_once(char::is_whitespace),
        };
        let (name, rest) =
            parts.ok_or_else(|| self.refuse("needs the design's name in quotes, and its energy"))?;
        let [sqrt_s] = self.numbers(rest, "the design's energy")?;

        self.label("the number of channels")?;
        let line = self.line("the number of channels")?;
        let [count] = self.numbers(line, "the number of channels")?;
        let count = self.count(count, "channels")?;
        let polarisation = words(line).get(1).map(|word| word.trim_start_matches(['\'', '"']).to_lowercase());
        if !polarisation.is_some_and(|kind| kind.starts_with(['a', 'h'])) {
            return Err(self.refuse("the kind of polarisation must be 'averaged' or 'helicities'"));
        }
        let channels = (0..count).map(|_| self.channel()).collect::<Result<_, _>>()?;
        if self.line(&format!("the line `{END}`"))? != END {
            return Err(self.refuse(format!(
                "the line `{END}` should stand here, after the weights of the last channel"
            )));
        }
        Ok(Design { name: name.trim().into(), sqrt_s, channels })
    }

    fn channel(&mut self) -> Result<Channel, Failure> {
        self.label("a channel's particles")?;
        let line = self.line("a channel's particles")?;
        let [first_id, _, second_id, _, luminosity] =
            self.numbers(line, "a channel's particles and luminosity")?;
        if luminosity < 0.0 {
            return Err(self.refuse("the luminosity must not be negative"));
        }

        self.label("the numbers of bins")?;
        let line = self.line("the numbers of bins")?;
        let [first_count, second_count] = self.numbers(line, "the numbers of bins")?;
        let counts = [self.count(first_count, "bins")?, self.count(second_count, "bins")?];
        let is_triangle =
            match words(line).get(2).and_then(|flag| flag.trim_start_matches('.').chars().next()) {
                Some('T' | 't') => true,
                Some('F' | 'f') => false,
                _ => return Err(self.refuse("needs the triangle flag, T or F, after the numbers of bins")),
            };
        let first_axis = self.axis(counts[0])?;
        let second_axis = self.axis(counts[1])?;

        self.label("the weights")?;
        let mut cells = Vec::new();
        // The bin of the first axis runs fastest.
        for &second in &second_axis {
            for &first in &first_axis {
                let line = self.line("the last weight")?;
                let [weight] = self.numbers(line, "the weights")?;
                if weight < 0.0 {
                    return Err(self.refuse("a weight must not be negative"));
                }
                cells.push((Cell { spans: [first, second], is_triangle }, weight));
            }
        }
        Ok(Channel { ids: [first_id, second_id], luminosity, cells })
    }

    /// The first line has the lowest edge, and each later one a bin's upper edge and its map.
    fn axis(&mut self, bins: usize) -> Result<Vec<Span>, Failure> {
        self.label("an axis")?;
        let line = self.line("an axis")?;
        let [mut low] = self.numbers(line, "the lowest edge")?;
        let mut spans = Vec::new();
        for _ in 0..bins {
            let line = self.line("the end of an axis")?;
            let [high, kind, alpha, xi, eta, a, b] = self.numbers(line, "a bin's edge and map")?;
            let map = match kind {
                0.0 => Map::Identity,
                1.0 => Map::Power { alpha, xi, eta, a, b },
                2.0 => Map::Resonance { xi, eta, a, b },
                _ => return Err(self.refuse(format!("the map is {kind}, but must be 0, 1 or 2"))),
            };
            // A tangent rises from edge to edge only within one of its branches.
            let crosses_a_pole = kind == 2.0 && (a * (high - low) / (b * b)).abs() >= std::f64::consts::PI;
            let shares = [low, (low + high) / 2.0, high].map(|edge| map.share(edge));
            if high < low || crosses_a_pole || shares[2] < shares[0] - ROUNDING {
                return Err(self.refuse("the edges of the bins must rise"));
            }
            if !shares.iter().all(|share| (-ROUNDING..=HIGHEST_SHARE).contains(share)) {
                let problem =
                    format!("the bin reaches from {} to {} of the nominal energy", shares[0], shares[2]);
                return Err(self.refuse(format!("{problem}, but must lie between 0 and {HIGHEST_SHARE}")));
            }
            spans.push(Span {
                centre: (low + high) / 2.0,
                width: high - low,
                map: Some(self.maps.len() as u32),
            });
            self.maps.push(map);
            low = high;
        }
        Ok(spans)
    }
}
