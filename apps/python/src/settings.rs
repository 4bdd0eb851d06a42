//! Cards and single settings.

use std::path::PathBuf;

use diboson::Card;
use pyo3::prelude::*;

use crate::exception;

#[pyclass(module = "diboson._native")]
pub struct Settings(diboson::Settings);

impl Settings {
    pub fn card(&self) -> PyResult<Card> {
        self.0.resolve().map_err(exception)
    }
}

#[pymethods]
impl Settings {
    #[new]
    fn new() -> Self {
        Self(diboson::Settings::default())
    }

    fn read(&mut self, path: PathBuf) -> PyResult<()> {
        self.0.read(&path).map_err(exception)
    }

    fn set(&mut self, assignment: &str) -> PyResult<()> {
        self.0.set(assignment).map_err(exception)
    }

    fn parton_level(&mut self) {
        self.0.parton_level();
    }

    fn to_toml(&self) -> PyResult<String> {
        Ok(self.card()?.to_toml())
    }
}
