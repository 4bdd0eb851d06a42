//! Measured cross sections, as files have them.

use std::path::Path;

use diboson_framework::Remark;
use nalgebra::{DMatrix, DVector};

use crate::card::ENERGY;
use crate::points::Points;
use crate::{Card, Failure, text};

const COLUMNS: [&str; 3] = ["sqrt_s", "sigma_pb", "error_pb"];
/// The fit inverts a matrix with so many rows.
const MOST_MEASUREMENTS: usize = 1000;
/// Room for that matrix.
const LARGEST_FILE: u64 = 64 << 20;
/// An error of two digits is rounded by up to this share.
const ERROR_ROUNDING: f64 = 0.05;
/// Two correlations that should be the same may differ by this much.
const ASYMMETRY: f64 = 1e-3;

pub struct Measurements {
    /// That of their file.
    pub name: String,
    /// In GeV.
    pub energies: Vec<f64>,
    /// In pb.
    pub cross_sections: DVector<f64>,
    /// In pb².
    pub covariance: DMatrix<f64>,
    pub remarks: Vec<Remark>,
    /// The file and the line of each.
    places: Vec<String>,
}

impl Measurements {
    pub fn read(path: &Path, covariance: Option<&Path>) -> Result<Self, Failure> {
        let points = Points::read_with_usual_columns(path, &COLUMNS)?;
        let column = |name| points.rows().map(|row| row.number(name)).collect::<Result<Vec<f64>, _>>();
        let [energies, cross_sections, errors] = COLUMNS.map(column);
        let (energies, cross_sections, errors) = (energies?, cross_sections?, errors?);
        if !(1..=MOST_MEASUREMENTS).contains(&energies.len()) {
            let problem =
                format!("has {} measurements, but must have from 1 to {MOST_MEASUREMENTS}", energies.len());
            return Err(Failure::input(path.display(), problem));
        }
        if let Some((row, _)) =
            points.rows().zip(&errors).find(|&(_, error)| !(*error > 0.0 && error.powi(2).is_normal()))
        {
            return Err(row.refuse("`error_pb` must be positive"));
        }
        let others = points.other_columns(&COLUMNS);
        let unread = format!("the fit does not read `{}` in {}", others.join("`, `"), path.display());
        Ok(Self {
            name: path.display().to_string(),
            energies,
            cross_sections: cross_sections.into(),
            covariance: match covariance {
                Some(path) => read_covariance(path, &errors)?,
                None => DMatrix::from_diagonal(&DVector::from(errors).map(|error| error * error)),
            },
            remarks: (!others.is_empty()).then_some(Remark::Warning(unread)).into_iter().collect(),
            places: points.rows().map(|row| row.place()).collect(),
        })
    }

    /// Refuses, with its line, an energy that `card` does not allow.
    pub fn check_energies(&self, card: &Card) -> Result<(), Failure> {
        card.setup()?;
        for (sqrt_s, place) in self.energies.iter().zip(&self.places) {
            card.with(&format!("{ENERGY}={sqrt_s:?}"))?
                .setup()
                .map_err(|failure| Failure::input(place, failure))?;
        }
        Ok(())
    }

    /// Each energy once, in rising order.
    pub fn distinct_energies(&self) -> Vec<f64> {
        let mut energies = self.energies.clone();
        energies.sort_by(f64::total_cmp);
        energies.dedup();
        energies
    }

    /// The smallest relative error that a measurement has once all the others are known. What they have in common, such as
    /// the luminosity, does not count.
    pub fn best_precision(&self) -> f64 {
        let inverse = self.covariance.clone().cholesky().map(|factor| factor.inverse());
        let relative = |index: usize| {
            let variance = inverse
                .as_ref()
                .map_or(self.covariance[(index, index)], |inverse| inverse[(index, index)].recip());
            variance.sqrt() / self.cross_sections[index].abs()
        };
        (0..self.energies.len()).map(relative).fold(f64::INFINITY, f64::min)
    }
}

/// Reads the covariance of measurements with these `errors`. Its rows and its columns may have labels.
fn read_covariance(path: &Path, errors: &[f64]) -> Result<DMatrix<f64>, Failure> {
    let count = errors.len();
    let text = text::read(path, LARGEST_FILE)?;
    let mut rows: Vec<_> = text::rows(&text).collect();
    if rows.len() == count + 1 {
        rows.remove(0);
    }
    if rows.len() != count {
        return Err(Failure::input(
            path.display(),
            format!("has {} rows, but there are {count} measurements", rows.len()),
        ));
    }
    let refuse =
        |row: usize, problem: String| Failure::input(format!("{}:{}", path.display(), rows[row].0), problem);
    let labels = usize::from(rows.iter().all(|(_, cells)| cells.len() == count + 1));
    let mut matrix = DMatrix::zeros(count, count);
    for (row, (_, cells)) in rows.iter().enumerate() {
        if cells.len() != labels + count {
            return Err(refuse(
                row,
                format!("has {} cells, but there are {count} measurements", cells.len()),
            ));
        }
        for (column, cell) in cells[labels..].iter().enumerate() {
            matrix[(row, column)] =
                text::number(cell).ok_or_else(|| refuse(row, text::not_a_number(cell)))?;
        }
    }

    for (row, error) in errors.iter().enumerate() {
        let variance = matrix[(row, row)];
        if (variance.max(0.0).sqrt() / error - 1.0).abs() > ERROR_ROUNDING {
            let problem = format!(
                "has {variance} on the diagonal, but the square of `error_pb` is {:.4e}: the matrix is the whole covariance in \
                 pb², and `error_pb` the whole error",
                error * error
            );
            return Err(refuse(row, problem));
        }
        let differs = |&column: &usize| {
            (matrix[(row, column)] - matrix[(column, row)]).abs() > ASYMMETRY * error * errors[column]
        };
        if let Some(column) = (0..row).find(differs) {
            return Err(refuse(row, format!("the matrix is not symmetric in its column {}", column + 1)));
        }
    }
    let matrix = (&matrix + matrix.transpose()) / 2.0;
    if matrix.clone().cholesky().is_none() {
        return Err(Failure::input(
            path.display(),
            "is not positive definite, so it is no covariance matrix",
        ));
    }
    Ok(matrix)
}
