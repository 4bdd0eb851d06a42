//! The sampler, the kernel and the matrix element on arrays.

use diboson::Failure;
use diboson_framework::Random;
use diboson_framework::math::FourVector;
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::{Flat, fermions, for_rows, push};
use crate::exception;
use crate::settings::Settings;

#[pyclass(frozen, module = "diboson._native")]
pub struct Parts(diboson::Parts);

#[pymethods]
impl Parts {
    #[new]
    fn new(settings: &Settings, ids: [i32; 4]) -> PyResult<Self> {
        diboson::Parts::new(&settings.card()?, ids).map(Self).map_err(exception)
    }

    fn dimensions(&self) -> (usize, usize) {
        (self.0.sampler_dimensions(), self.0.kernel_dimensions())
    }

    fn sample<'py>(
        &self,
        py: Python<'py>,
        sqrt_s: PyReadonlyArray1<f64>,
        unit: PyReadonlyArray1<f64>,
    ) -> PyResult<(Flat<'py>, Flat<'py>)> {
        let (sqrt_s, unit, width) = (sqrt_s.as_slice()?, unit.as_slice()?, self.0.sampler_dimensions());
        let (mut momenta, mut weights) = (Vec::new(), Vec::new());
        for_rows(py, sqrt_s.len(), |row| {
            let (drawn, weight) = self.0.sample(sqrt_s[row], &unit[row * width..][..width])?;
            push(&mut momenta, drawn);
            weights.push(weight);
            Ok(())
        })?;
        Ok((momenta.into_pyarray(py), weights.into_pyarray(py)))
    }

    fn radiate<'py>(
        &self,
        py: Python<'py>,
        rows: usize,
        unit: PyReadonlyArray1<f64>,
        seed: u64,
    ) -> PyResult<(Flat<'py>, Flat<'py, i64>, Flat<'py>)> {
        let (unit, width, mut random) =
            (unit.as_slice()?, self.0.kernel_dimensions(), Random::from_seed(seed));
        let (mut photons, mut counts, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for_rows(py, rows, |row| {
            let (drawn, weight) = self.0.radiate(&unit[row * width..][..width], &mut random)?;
            counts.push(drawn.len() as i64);
            push(&mut photons, drawn);
            weights.push(weight);
            Ok(())
        })?;
        Ok((photons.into_pyarray(py), counts.into_pyarray(py), weights.into_pyarray(py)))
    }

    fn density<'py>(&self, momenta: PyReadonlyArray1<'py, f64>) -> PyResult<Flat<'py>> {
        at_each(momenta, |point| self.0.density(point))
    }

    fn matrix_element<'py>(&self, momenta: PyReadonlyArray1<'py, f64>) -> PyResult<Flat<'py>> {
        at_each(momenta, |point| self.0.matrix_element(point))
    }
}

fn at_each<'py>(
    momenta: PyReadonlyArray1<'py, f64>,
    function: impl Fn([FourVector; 4]) -> Result<f64, Failure> + Sync,
) -> PyResult<Flat<'py>> {
    let (py, numbers, mut values) = (momenta.py(), momenta.as_slice()?, Vec::new());
    for_rows(py, numbers.len() / 16, |row| function(fermions(numbers, row)).map(|value| values.push(value)))?;
    Ok(values.into_pyarray(py))
}
