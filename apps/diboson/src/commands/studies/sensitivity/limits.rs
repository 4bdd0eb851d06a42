//! The result of `diboson sensitivity`.

use diboson_analysis::pictures::{Page, shifts, with_error};
use diboson_framework::Estimate;
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::fisher::{Fisher, NEGLIGIBLE};
use crate::commands::studies::ellipse::ellipses;
use crate::commands::studies::study::Outcome;
use crate::commands::studies::table::Table;

/// A normal distribution has 95% within so many standard deviations.
const AT_95: f64 = 1.959_964;
/// The name of a measured combination leaves out the components below this.
const NAMED: f64 = 0.1;
/// So many pairs get a picture: the most strongly correlated.
const PAIRS_DRAWN: usize = 3;

#[derive(Serialize, Deserialize)]
pub struct Limits {
    luminosity_per_pb: f64,
    cross_section_pb: Estimate,
    shape_only: bool,
    coefficients: Vec<Coefficient>,
    /// The rows of a matrix are in the order of the coefficients.
    fisher: Vec<Vec<f64>>,
    correlations: Vec<Vec<Option<f64>>>,
    /// The combinations that are measured independently of each other.
    directions: Vec<Direction>,
    flat_directions: Vec<Direction>,
}

/// An error is one standard deviation. It is missing if nothing limits the coefficient.
#[derive(Serialize, Deserialize)]
struct Coefficient {
    name: String,
    error_alone: Option<f64>,
    /// With all others free.
    error: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Direction {
    /// Such as "cHD − 0.25 cHe".
    name: String,
    components: Vec<f64>,
    error: Option<f64>,
}

impl Direction {
    fn new(vector: &DVector<f64>, error: Option<f64>, names: &[String]) -> Self {
        let least = if error.is_some() { NAMED } else { NEGLIGIBLE };
        let mut terms: Vec<_> = vector.iter().zip(names).filter(|(share, _)| share.abs() >= least).collect();
        terms.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        let term = |(share, name): (&f64, &String)| {
            let sign = if *share < 0.0 { '−' } else { '+' };
            format!(" {sign} {:.3} {name}", share.abs()).replace(" 1.000 ", " ")
        };
        let sum: String = terms.into_iter().map(term).collect();
        Self {
            name: sum.trim_start_matches([' ', '+']).into(),
            components: vector.iter().copied().collect(),
            error,
        }
    }
}

/// Three digits of a limit.
fn rounded(limit: Option<f64>) -> String {
    match limit {
        Some(limit) if (1e-4..1e4).contains(&limit) => {
            format!("{limit:.*}", (2.0 - limit.log10().floor()).max(0.0) as usize)
        }
        Some(limit) => format!("{limit:.2e}"),
        None => "flat".into(),
    }
}

impl Limits {
    pub(super) fn new(
        names: &[String],
        information: &DMatrix<f64>,
        luminosity: f64,
        shape_only: bool,
        cross_section: Estimate,
    ) -> Self {
        let fisher = Fisher::new(information);
        let places = || 0..names.len();
        let error = |place| fisher.covariance(place, place).map(f64::sqrt);
        let coefficient = |place: usize| {
            let own = information[(place, place)];
            let error_alone = (own > fisher.threshold).then(|| own.sqrt().recip());
            Coefficient { name: names[place].clone(), error_alone, error: error(place) }
        };
        let correlation = |row, column| {
            Some((fisher.covariance(row, column)? / (error(row)? * error(column)?)).clamp(-1.0, 1.0))
        };
        Self {
            luminosity_per_pb: luminosity,
            cross_section_pb: cross_section,
            shape_only,
            coefficients: places().map(coefficient).collect(),
            fisher: information.row_iter().map(|row| row.iter().copied().collect()).collect(),
            correlations: places()
                .map(|row| places().map(|column| correlation(row, column)).collect())
                .collect(),
            directions: fisher
                .measured
                .iter()
                .map(|(vector, error)| Direction::new(vector, Some(*error), names))
                .collect(),
            flat_directions: fisher.flat.iter().map(|vector| Direction::new(vector, None, names)).collect(),
        }
    }

    /// Whether the events depend on the coefficient at `place`.
    pub(super) fn is_measured(&self, place: usize) -> bool {
        self.coefficients[place].error_alone.is_some()
    }

    fn correlation(&self, row: usize, column: usize) -> Option<f64> {
        *self.correlations.get(row)?.get(column)?
    }

    /// The places of the coefficients that have an error with all others free.
    fn fixed(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.coefficients.len()).filter(|&place| self.coefficients[place].error.is_some())
    }
}

impl Outcome for Limits {
    const COMMAND: &str = "sensitivity";

    fn title(&self) -> String {
        format!(
            "Expected errors from {:e}/pb at a cross section of {} pb",
            self.luminosity_per_pb,
            with_error(self.cross_section_pb)
        )
    }

    fn table(&self) -> Table {
        let mut table = Table::default();
        let all = || self.coefficients.iter();
        let in_full = |value: Option<f64>| value.map(|value| format!("{value:?}")).unwrap_or_default();
        table.text("coefficient", "coefficient", all().map(|own| &own.name));
        let mut add = |key, heading, of: fn(&Coefficient) -> Option<f64>| {
            table.text(key, "", all().map(of).map(in_full));
            table.text("", heading, all().map(of).map(rounded));
        };
        add("error_alone", "alone: error", |own| own.error_alone);
        add("limit_95_alone", "95% limit", |own| Some(AT_95 * own.error_alone?));
        add("error", "all free: error", |own| own.error);
        add("limit_95", "95% limit", |own| Some(AT_95 * own.error?));
        for (column, own) in all().enumerate() {
            let cells = (0..self.coefficients.len()).map(|row| in_full(self.correlation(row, column)));
            table.text(&format!("correlation_{}", own.name), "", cells);
        }
        table
    }

    fn tables(&self) -> Vec<(String, Table)> {
        let mut tables = vec![(String::new(), self.table())];
        if self.fixed().count() > 1 {
            let mut table = Table::default();
            table.text("", " ", self.fixed().map(|row| &self.coefficients[row].name));
            for column in self.fixed() {
                let cells = self
                    .fixed()
                    .map(|row| format!("{:.2}", self.correlation(row, column).unwrap_or_default()));
                table.text("", &self.coefficients[column].name, cells);
            }
            tables.push(("Correlations".into(), table));
        }
        if !self.flat_directions.is_empty() && !self.directions.is_empty() {
            let mut table = Table::default();
            table.text("", "combination", self.directions.iter().map(|direction| &direction.name));
            table.text("", "error", self.directions.iter().map(|direction| rounded(direction.error)));
            tables.push(("What is measured, by its main components".into(), table));
        }
        tables
    }

    fn explanation(&self) -> Vec<String> {
        let flat = self.flat_directions.iter().map(|direction| format!("Flat direction: {}", direction.name));
        let source =
            if self.shape_only { "the distributions alone" } else { "the rate and the distributions" };
        let method = format!(
            "The errors are statistical, from the linear terms of {source}, with the flavours and momenta of all four fermions known. No experiment can do better."
        );
        flat.chain([method]).collect()
    }

    fn draw(&self, page: &mut Page) {
        let mut pictures = Vec::new();
        let mut draw = |name, title, error: fn(&Coefficient) -> Option<f64>| {
            let limit = |own| Some(Estimate { value: 0.0, error: AT_95 * error(own)? });
            let rows: Vec<_> =
                self.coefficients.iter().filter_map(|own| Some((own.name.as_str(), limit(own)?))).collect();
            pictures.extend(
                (!rows.is_empty())
                    .then(|| shifts(name, title, "coefficient less its value in the card", &rows)),
            );
        };
        draw("sensitivity.alone", "95% limits, one coefficient at a time", |own| own.error_alone);
        draw("sensitivity.all_free", "95% limits, with all coefficients free", |own| own.error);

        let with_later =
            |first| self.fixed().filter(move |&second| second > first).map(move |second| [first, second]);
        let correlation = |[first, second]: [usize; 2]| self.correlation(first, second).unwrap_or_default();
        let mut pairs: Vec<[usize; 2]> = self.fixed().flat_map(with_later).collect();
        pairs.sort_by(|&a, &b| correlation(b).abs().total_cmp(&correlation(a).abs()));
        for pair in pairs.into_iter().take(PAIRS_DRAWN) {
            let both = pair.map(|place| &self.coefficients[place]);
            let [first, second] = both.map(|own| own.name.as_str());
            let centre = both.map(|own| Estimate { value: 0.0, error: own.error.unwrap_or_default() });
            let figure = ellipses(
                &format!("Expected errors of {first} and {second}"),
                [first, second],
                centre,
                correlation(pair),
            );
            pictures.push(figure.draw(&format!("sensitivity.{first}.{second}")));
        }
        page.show(pictures);
    }
}
