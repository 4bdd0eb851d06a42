//! Weights that take events from one card to another.

use diboson::HardEvent;
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::{self, Flat, for_rows, vectors};
use crate::exception;
use crate::settings::Settings;

#[pyclass(frozen, module = "diboson._native")]
pub struct Reweighter(diboson::Reweighter);

#[pymethods]
impl Reweighter {
    #[new]
    fn new(py: Python, before: &Settings, after: &Settings, method: &str) -> PyResult<Self> {
        let (before, after) = (before.card()?, after.card()?);
        py.detach(|| diboson::Reweighter::new(&before, &after, method.parse()?)).map(Self).map_err(exception)
    }

    fn remarks(&self) -> Vec<(bool, String)> {
        crate::generator::remarks(self.0.remarks())
    }

    /// `photons` has the same number of momenta for each event, padded with zeros.
    fn weights<'py>(
        &self,
        beams: PyReadonlyArray1<'py, f64>,
        ids: PyReadonlyArray1<i32>,
        fermions: PyReadonlyArray1<f64>,
        photons: PyReadonlyArray1<f64>,
        pair_photons: PyReadonlyArray1<f64>,
    ) -> PyResult<Flat<'py>> {
        let (py, beams, ids) =
            (beams.py(), beams.as_slice()?.as_chunks::<4>().0, ids.as_slice()?.as_chunks().0);
        let (fermions, photons) = (fermions.as_slice()?, [photons.as_slice()?, pair_photons.as_slice()?]);
        let mut weights = Vec::new();
        for_rows(py, beams.len(), |row| {
            let photons = photons.map(|all| {
                let width = all.len() / beams.len();
                vectors(&all[row * width..][..width]).filter(|k| k.to_array() != [0.0; 4]).collect()
            });
            let event = HardEvent::new(beams[row].into(), ids[row], arrays::fermions(fermions, row), photons);
            self.0.weight(&event).map(|weight| weights.push(weight))
        })?;
        Ok(weights.into_pyarray(py))
    }
}
