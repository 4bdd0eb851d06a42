//! `diboson._native`, on which the Python package is built. `diboson/_native.pyi` declares it.

mod arrays;
mod batch;
mod cross_section;
mod generator;
mod histograms;
mod interrupt;
mod own_parts;
mod parts;
mod reweighter;
mod settings;

use diboson::Failure;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// Bad input is a `ValueError`, and any other failure a `RuntimeError`.
fn exception(cause: impl Into<Failure>) -> PyErr {
    let failure = cause.into();
    let message = failure.to_string();
    if failure.is_bad_input() { PyValueError::new_err(message) } else { PyRuntimeError::new_err(message) }
}

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        cross_section::CrossSection, generator::Generator, parts::Parts, reweighter::Reweighter,
        settings::Settings,
    };

    /// Runs the command line, and returns its exit status.
    #[pyfunction]
    fn main(py: Python, program: PathBuf, arguments: Vec<OsString>) -> u8 {
        py.detach(|| diboson::main_as(program, arguments))
    }
}
