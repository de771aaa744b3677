//! Running a job while Python goes on: without the GIL, with progress, and until Ctrl-C.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use slotforge::input::{Disk, Memory};
use slotforge::workflow::{self, Context, Writing};

use crate::errors;

/// The time between two looks for a signal, and between two calls of a progress function.
const POLL: Duration = Duration::from_millis(50);

/// The latest word of each task since the last look.
type News = Mutex<Vec<(&'static str, Option<f64>)>>;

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
    /// Does `work` on other threads. This one waits without the GIL, and wakes to run Python's signal
    /// handlers and the progress function. If either raises, the work is cancelled.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Context) -> Result<T, workflow::Error> + Send,
    ) -> PyResult<T> {
        let (mut context, news) = (self.context.clone(), Arc::new(News::default()));
        context.cancel = Default::default();
        if self.progress.is_some() {
            let news = Arc::clone(&news);
            context.progress = Arc::new(move |task, done| {
                let mut news = news.lock().unwrap_or_else(PoisonError::into_inner);
                news.retain(|(other, _)| *other != task);
                news.push((task, done));
            });
        }
        let context = &context;
        let result = py.detach(|| {
            std::thread::scope(|scope| {
                // Nothing is sent: the channel closes when the work ends, however it does.
                let (running, watched) = mpsc::channel::<()>();
                let worker = scope.spawn(move || {
                    let _running = running;
                    work(context)
                });
                let mut raised = Ok(());
                while raised.is_ok() && watched.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout)
                {
                    raised =
                        Python::attach(|py| py.check_signals().and_then(|()| self.tell(py, &news)));
                }
                if raised.is_err() {
                    context.cancel.cancel();
                }
                let result = worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                raised.map(|()| result)
            })
        })?;
        self.tell(py, &news)?;
        result.map_err(errors::of_job)
    }

    fn tell(&self, py: Python<'_>, news: &News) -> PyResult<()> {
        let Some(progress) = &self.progress else {
            return Ok(());
        };
        let news = std::mem::take(&mut *news.lock().unwrap_or_else(PoisonError::into_inner));
        news.into_iter()
            .try_for_each(|word| progress.call1(py, word).map(drop))
    }
}
