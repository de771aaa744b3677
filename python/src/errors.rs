//! The library's errors as the exceptions of `slotforge._diagnostics`.

use std::fmt::Display;

use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use slotforge::workflow;

/// Calls `maker` in `slotforge._diagnostics` for the exception.
fn exception(maker: &str, arguments: (String, String)) -> PyErr {
    Python::attach(|py| {
        let made = py
            .import("slotforge._diagnostics")
            .and_then(|module| module.call_method1(maker, arguments));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}

pub fn of_job(error: impl Into<workflow::Error>) -> PyErr {
    let error = error.into();
    exception(
        "job_error",
        (error.to_string(), to_json(error.diagnostic())),
    )
}

pub fn of_option(problem: impl Display) -> PyErr {
    exception("option_error", (problem.to_string(), String::new()))
}

pub fn to_json(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).expect("the keys of every result are text")
}

/// Options from their JSON.
pub fn from_json<T: DeserializeOwned>(text: &str) -> PyResult<T> {
    // By way of a value, so that an error gives no line of a text that the user never saw.
    let value: serde_json::Value = serde_json::from_str(text).map_err(of_option)?;
    serde_json::from_value(value).map_err(of_option)
}
