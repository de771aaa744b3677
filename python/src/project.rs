//! A loaded project.

use std::path::PathBuf;

use pyo3::prelude::*;
use slotforge::antenna::Slot;
use slotforge::workflow::{self, AnyProject};

use crate::call::Call;
use crate::{arrays, errors};

/// A slot's guide and number, both from 1, and its position, offset, length and width in metres.
type SlotRow = (usize, u32, f64, f64, f64, f64);

#[pyclass(frozen, module = "slotforge._core")]
pub struct Project(pub AnyProject);

/// The order of a slot table's rows.
fn row_order(slot: &Slot) -> (usize, u32) {
    (slot.guide, slot.number)
}

#[pymethods]
impl Project {
    #[staticmethod]
    fn load(
        py: Python<'_>,
        path: PathBuf,
        overrides: Vec<String>,
        for_design: bool,
        call: &Call,
    ) -> PyResult<Self> {
        let loaded = call.run(py, |context| match for_design {
            true => context
                .load_for_design(&path, &overrides)
                .map(AnyProject::from),
            false => context.load_any(&path, &overrides),
        });
        loaded.map(Self)
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn has_slots(&self) -> bool {
        self.0
            .antenna()
            .is_ok_and(|project| project.slots().is_ok())
    }

    fn path(&self) -> PyResult<PathBuf> {
        Ok(self.antenna()?.path().to_owned())
    }

    /// The design frequency and the sweep, in Hz.
    fn band(&self) -> PyResult<(f64, Vec<f64>)> {
        let band = self.antenna()?.band;
        Ok((band.centre, band.frequencies()))
    }

    fn slots(&self) -> PyResult<Vec<SlotRow>> {
        let mut slots = self.antenna()?.slots().map_err(errors::of_job)?.to_vec();
        slots.sort_by_key(row_order);
        let row = |own: Slot| {
            (
                own.guide + 1,
                own.number,
                own.position,
                own.offset,
                own.length,
                own.width,
            )
        };
        Ok(slots.into_iter().map(row).collect())
    }

    fn slot_table(&self) -> PyResult<(Option<PathBuf>, String)> {
        let (path, text) = self.antenna()?.slot_table();
        Ok((path.map(PathBuf::from), text))
    }

    /// The same project with these offsets and lengths in metres, in the order of `slots`.
    fn with_slots(&self, offsets: &[u8], lengths: &[u8]) -> PyResult<Self> {
        let mut project = self.antenna()?.clone();
        let mut slots = Vec::from_iter(&mut project.antenna.slots);
        slots.sort_by_key(|slot| row_order(slot));
        let sizes = arrays::reals(offsets)
            .into_iter()
            .zip(arrays::reals(lengths));
        for (slot, size) in slots.into_iter().zip(sizes) {
            (slot.offset, slot.length) = size;
        }
        project.antenna.check().map_err(errors::of_job)?;
        Ok(Self(project.into()))
    }

    fn drawing(&self, py: Python<'_>, call: &Call) -> PyResult<String> {
        let project = self.antenna()?;
        call.run(py, |context| workflow::fab::drawing(project, context))
    }
}

impl Project {
    pub fn antenna(&self) -> PyResult<&slotforge::project::Project> {
        self.0.antenna().map_err(errors::of_job)
    }
}
