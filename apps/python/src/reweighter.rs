//! Weights that take events from one card to another.

use diboson_framework::HardProcess;
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::{Flat, for_rows, vectors};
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
        photons_per_decay: Vec<usize>,
    ) -> PyResult<Flat<'py>> {
        let py = beams.py();
        let beams = beams.as_slice()?.as_chunks::<4>().0;
        let ids = ids.as_slice()?;
        let [fermions, photons, pair_photons] =
            [fermions.as_slice()?, photons.as_slice()?, pair_photons.as_slice()?];
        let mut weights = Vec::new();
        for_rows(py, beams.len(), |row| {
            let momenta = |all| vectors(row_of(all, row, beams.len()));
            let unpadded = |all| momenta(all).filter(|k| k.to_array() != [0.0; 4]).collect();
            let mut event = HardProcess::default();
            event.beams = beams[row].into();
            event.ids = row_of(ids, row, beams.len()).into();
            event.outgoing = momenta(fermions).collect();
            event.initial_photons = unpadded(photons);
            event.final_photons = unpadded(pair_photons);
            event.photons_per_decay = row_of(&photons_per_decay, row, beams.len()).into();
            self.0.weight_of(&event).map(|weight| weights.push(weight))
        })?;
        Ok(weights.into_pyarray(py))
    }
}

/// One of the `rows` equal parts of `all`.
fn row_of<T>(all: &[T], row: usize, rows: usize) -> &[T] {
    let width = all.len() / rows;
    &all[row * width..][..width]
}
