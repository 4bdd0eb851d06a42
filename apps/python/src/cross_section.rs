//! The smooth cross section.

use diboson::{Energies, SmoothCrossSection, SmoothOptions};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::arrays::{Flat, for_rows};
use crate::interrupt::Interrupt;
use crate::settings::Settings;

#[pyclass(frozen, module = "diboson._native")]
pub struct CrossSection(SmoothCrossSection);

#[pymethods]
impl CrossSection {
    /// With `is_range`, the two `energies` are the ends of one.
    #[new]
    fn new(
        py: Python,
        settings: &Settings,
        energies: Vec<f64>,
        is_range: bool,
        precision: f64,
        reach: Option<f64>,
        threads: usize,
    ) -> PyResult<Self> {
        let card = settings.card()?;
        let mut options = SmoothOptions::new(match energies[..] {
            [low, high] if is_range => Energies::Between(low, high),
            _ => Energies::Listed(energies),
        });
        options.precision = precision;
        options.reach = reach;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let interrupt = Interrupt::default();
        interrupt
            .run(py, &pool, || SmoothCrossSection::unless_stopped(&card, &options, &interrupt.stop))
            .map(Self)
    }

    fn remarks(&self) -> Vec<(bool, String)> {
        crate::generator::remarks(&self.0.remarks())
    }

    /// The card's mass and width, and the reach about them.
    fn domain(&self) -> (f64, f64, f64) {
        (self.0.mass(), self.0.width(), self.0.reach())
    }

    /// The value and the error for each three of `arguments`: √s, the mass and the width.
    fn at<'py>(&self, arguments: PyReadonlyArray1<'py, f64>) -> PyResult<Flat<'py>> {
        let rows = arguments.as_slice()?.as_chunks::<3>().0;
        let mut results = Vec::new();
        for_rows(arguments.py(), rows.len(), |row| {
            let [sqrt_s, mass, width] = rows[row];
            self.0.at(sqrt_s, mass, width).map(|sigma| results.extend([sigma.value, sigma.error]))
        })?;
        Ok(results.into_pyarray(arguments.py()))
    }
}
