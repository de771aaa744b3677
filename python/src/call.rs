//! Running a job while Python goes on: without the GIL, with progress, and until Ctrl-C.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use slotforge::input::{Disk, Memory};
use slotforge::workflow::{self, Cancel, Context, Progress, Writing};

use crate::errors;

/// What one job reads and writes, and who is told of its progress.
#[pyclass(frozen, module = "slotforge._core")]
pub struct Call {
    context: Context,
    progress: Option<Py<PyAny>>,
}

pub fn writing(force: bool) -> Writing {
    let mut writing = Writing::default();
    writing.force = force;
    writing
}

#[pymethods]
impl Call {
    #[new]
    fn new(
        files: Vec<(PathBuf, PyBackedBytes)>,
        folder: Option<PathBuf>,
        write: bool,
        force: bool,
        progress: Option<Py<PyAny>>,
    ) -> Self {
        let mut memory = Memory::over(Disk);
        for (path, content) in files {
            memory.insert(path, &*content);
        }
        let mut context = Context::default();
        context.files = Arc::new(memory);
        context.folder = folder;
        context.write = write.then(|| writing(force));
        Self { context, progress }
    }
}

impl Call {
    /// Does `work` without the GIL. This thread wakes meanwhile to run Python's signal handlers and
    /// the progress function. If either raises, the work is cancelled.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Context) -> Result<T, workflow::Error> + Send,
    ) -> PyResult<T> {
        let listener = Arc::new(Listener {
            function: self.progress.as_ref().map(|own| own.clone_ref(py)),
            ..Listener::default()
        });
        let mut context = self.context.clone();
        (context.cancel, context.progress) = (listener.cancel.clone(), listener.clone());
        let result = py.detach(|| work(&context));
        if let Some(raised) = locked(&listener.raised).take() {
            return Err(raised);
        }
        listener.tell(py)?;
        result.map_err(errors::of_job)
    }
}

/// Takes a job's progress from its threads to Python's.
#[derive(Default)]
struct Listener {
    function: Option<Py<PyAny>>,
    /// Each task's latest share since the function was last called.
    pending: Mutex<Vec<(&'static str, Option<f64>)>>,
    raised: Mutex<Option<PyErr>>,
    cancel: Cancel,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Listener {
    fn tell(&self, py: Python<'_>) -> PyResult<()> {
        let Some(function) = &self.function else {
            return Ok(());
        };
        let pending = std::mem::take(&mut *locked(&self.pending));
        pending
            .into_iter()
            .try_for_each(|update| function.call1(py, update).map(drop))
    }
}

impl Progress for Listener {
    fn update(&self, task: &'static str, done: Option<f64>) {
        let mut pending = locked(&self.pending);
        pending.retain(|(other, _)| *other != task);
        pending.push((task, done));
    }

    fn waiting(&self) {
        if !self.cancel.is_cancelled()
            && let Err(raised) =
                Python::attach(|py| py.check_signals().and_then(|()| self.tell(py)))
        {
            *locked(&self.raised) = Some(raised);
            self.cancel.cancel();
        }
    }
}
