//! A pattern at one frequency.

use pyo3::prelude::*;
use slotforge::pattern::{self, Cut, Scale};
use slotforge::workflow::pattern::{PatternFigures, from_cut, plots};

use crate::arrays::{from_reals, reals};
use crate::errors::{self, from_json, to_json};

/// A cut's angles, its co-polar levels and any cross-polar ones.
pub type Levels = (Vec<u8>, Vec<u8>, Option<Vec<u8>>);

#[pyclass(frozen, module = "slotforge._core")]
pub struct Pattern(pub pattern::Pattern);

pub fn levels(cut: &Cut) -> Levels {
    let bytes = |values: &Vec<f64>| from_reals(values.iter().copied());
    (
        bytes(&cut.angles),
        bytes(&cut.co),
        cut.cross.as_ref().map(bytes),
    )
}

#[pymethods]
impl Pattern {
    /// The pattern, and the JSON of its warnings. `scale` is JSON too.
    #[staticmethod]
    fn from_cut(
        py: Python<'_>,
        angles: &[u8],
        co: &[u8],
        cross: Option<&[u8]>,
        frequency: Option<f64>,
        scale: &str,
    ) -> PyResult<(Self, String)> {
        let (angles, co, cross, scale) = (
            reals(angles),
            reals(co),
            cross.map(reals),
            from_json(scale)?,
        );
        let made = py.detach(|| from_cut(&angles, (&co, cross.as_deref()), frequency, scale));
        let (pattern, warnings) = made.map_err(errors::of_job)?;
        Ok((Self(pattern), to_json(&warnings)))
    }

    fn frequency(&self) -> Option<f64> {
        self.0.frequency
    }

    fn scale(&self) -> &'static str {
        match self.0.scale {
            Scale::RealisedGain => "gain",
            Scale::Directivity => "directivity",
            _ => "relative",
        }
    }

    fn cuts(&self) -> Vec<(String, Levels)> {
        self.0
            .cuts
            .iter()
            .map(|cut| (cut.label.clone(), levels(cut)))
            .collect()
    }

    fn main_cut(&self) -> Option<(String, Levels)> {
        self.0
            .main_cut()
            .map(|cut| (cut.label.clone(), levels(cut)))
    }

    /// The JSON of its figures, and that of its warnings.
    fn figures(&self, py: Python<'_>) -> (String, String) {
        let figures = py.detach(|| PatternFigures::of(&self.0));
        (
            to_json(&figures),
            to_json(&Vec::from_iter(figures.warnings())),
        )
    }

    fn to_csv(&self, comment: &str) -> String {
        self.0.to_csv(&[comment])
    }

    fn plots(&self, title: &str) -> Vec<(String, Vec<u8>)> {
        plots(title, std::slice::from_ref(&self.0))
    }
}
