//! Work on the rows of arrays. Arrays cross the boundary flat, and the package gives them their shapes.

use diboson::Failure;
use diboson_framework::math::FourVector;
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::exception;

/// Rows between two looks for Ctrl-C: some milliseconds.
const ROWS_AT_A_TIME: usize = 1024;

pub type Flat<'py, T = f64> = Bound<'py, PyArray1<T>>;

/// Calls `work` for each row without the GIL. An error names its row.
pub fn for_rows(
    py: Python,
    rows: usize,
    mut work: impl FnMut(usize) -> Result<(), Failure> + Send,
) -> PyResult<()> {
    for first in (0..rows).step_by(ROWS_AT_A_TIME) {
        let mut some = first..rows.min(first + ROWS_AT_A_TIME);
        let done = py.detach(|| some.try_for_each(|row| work(row).map_err(|failure| (row, failure))));
        if let Err((row, failure)) = done {
            let error = exception(failure);
            error.value(py).call_method1("add_note", (format!("in row {row}"),))?;
            return Err(error);
        }
        py.check_signals()?;
    }
    Ok(())
}

/// The momenta in `numbers`, four to each.
pub fn vectors(numbers: &[f64]) -> impl Iterator<Item = FourVector> {
    numbers.as_chunks::<4>().0.iter().map(|&components| components.into())
}

/// The four momenta in a row of sixteen numbers.
pub fn fermions(numbers: &[f64], row: usize) -> [FourVector; 4] {
    let all = numbers.as_chunks::<4>().0;
    std::array::from_fn(|leg| all[4 * row + leg].into())
}

pub fn push(numbers: &mut Vec<f64>, momenta: impl IntoIterator<Item = FourVector>) {
    momenta.into_iter().for_each(|momentum| numbers.extend_from_slice(&momentum.to_array()));
}
