//! The native part of the Python package. `slotforge/_core.pyi` declares it, and the modules beside
//! that file are what users see.

mod arrays;
mod call;
mod errors;
mod jobs;
mod network;
mod outcome;
mod pattern;
mod project;

use std::ffi::OsString;

use pyo3::prelude::*;
use slotforge::units::Dimension;

/// Runs the command line on `words`, and gives its exit status.
#[pyfunction]
fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| slotforge::cli::run(words))
}

/// The value of `text`, a number with its unit, in SI units, degrees or dB.
#[pyfunction]
fn quantity(text: &str, dimension: &str) -> PyResult<f64> {
    let dimension = match dimension {
        "length" => Dimension::Length,
        "frequency" => Dimension::Frequency,
        "angle" => Dimension::Angle,
        "time" => Dimension::Time,
        "level" => Dimension::Level,
        other => {
            return Err(errors::of_option(format!(
                "there is no dimension {other:?}"
            )));
        }
    };
    dimension.parse(text).map_err(errors::of_option)
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<call::Call>()?;
    module.add_class::<network::Network>()?;
    module.add_class::<outcome::Outcome>()?;
    module.add_class::<pattern::Pattern>()?;
    module.add_class::<project::Project>()?;
    module.add_function(wrap_pyfunction!(jobs::built_in, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::run, module)?)?;
    module.add_function(wrap_pyfunction!(jobs::starters, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(quantity, module)?)
}
