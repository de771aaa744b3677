//! What a job is given beside its project and its options.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::divider::{self, DividerSummary};
use super::error::{Error, Result};
use super::outcome::Outcome;
use super::output::Writing;
use super::progress::{Cancel, Progress, Task};
use crate::input::{DiagnosticKind, Disk, Files, files};
use crate::numeric::cancel;
use crate::project::{DataOnly, Project};

/// The stack of a job's threads, which is a main thread's on most systems.
const STACK_BYTES: usize = 8 << 20;
/// The time between two calls of [`Progress::waiting`].
const POLL: Duration = Duration::from_millis(50);

/// Where a job reads, who is told of its progress, how it is cancelled, and whether it writes.
///
/// The default reads the disk, tells nobody and writes nothing.
///
/// ```
/// use std::sync::Arc;
/// use slotforge::input::{DiagnosticKind, Disk, Memory};
/// use slotforge::workflow::{self, Context};
///
/// // The starter, with a table that is on no disk.
/// let mut files = Memory::over(Disk);
/// files.insert("templates/starters/k25-1x25/slots.csv", "offset_mm,length_mm\n0.3,4.1\n-0.3,4.1");
/// let mut context = Context::default();
/// context.files = Arc::new(files);
/// let project = context.load("templates/starters/k25-1x25", &[])?;
/// assert_eq!(project.antenna.slots.len(), 2);
///
/// // Cancel the job at its first word.
/// let cancel = context.cancel.clone();
/// context.progress = Arc::new(move |_task, _done| cancel.cancel());
/// let error = workflow::predict(&project, &Default::default(), &context).unwrap_err();
/// assert_eq!(error.kind(), DiagnosticKind::Cancelled);
/// # Ok::<(), workflow::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Context {
    /// Every file that a job reads comes from here.
    pub files: Arc<dyn Files>,
    /// Is told how far a long job has come.
    pub progress: Arc<dyn Progress>,
    /// Stops the job.
    pub cancel: Cancel,
    /// The folder that the results are for. It is `output/<name>` by default.
    pub folder: Option<PathBuf>,
    /// Whether a job writes its files into that folder, and how.
    pub write: Option<Writing>,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            files: Arc::new(Disk),
            progress: Arc::new(|_, _| ()),
            cancel: Cancel::default(),
            folder: None,
            write: None,
        }
    }
}

/// A project file of either sort.
#[derive(Clone, Debug)]
pub enum AnyProject {
    /// One that describes an antenna.
    Antenna(Box<Project>),
    /// One with datasets alone, which has a report and nothing else.
    DataOnly(Box<DataOnly>),
}

impl AnyProject {
    /// Its name.
    pub fn name(&self) -> &str {
        match self {
            Self::Antenna(project) => &project.name,
            Self::DataOnly(project) => &project.name,
        }
    }

    /// The project, for a job that needs an antenna.
    ///
    /// # Errors
    ///
    /// If it describes none.
    pub fn antenna(&self) -> Result<&Project> {
        match self {
            Self::Antenna(project) => Ok(project),
            Self::DataOnly(project) => Err(DataOnly::no_antenna(&project.path).into()),
        }
    }
}

impl From<Project> for AnyProject {
    fn from(project: Project) -> Self {
        Self::Antenna(Box::new(project))
    }
}

impl Context {
    /// As [`Project::load`], from this context's files.
    pub fn load(&self, path: impl AsRef<Path>, overrides: &[String]) -> Result<Project> {
        let path = path.as_ref();
        self.enter(|| Ok(Project::load(path, overrides)?))
    }

    /// The same for `design` and `characterise`, for which the slot table need not exist yet.
    pub fn load_for_design(&self, path: impl AsRef<Path>, overrides: &[String]) -> Result<Project> {
        let path = path.as_ref();
        self.enter(|| Ok(Project::load_for_design(path, overrides)?))
    }

    /// The same for `report` and `run`, for which the project need not describe an antenna.
    pub fn load_any(&self, path: impl AsRef<Path>, overrides: &[String]) -> Result<AnyProject> {
        let path = path.as_ref();
        self.enter(|| match DataOnly::load(path, overrides)? {
            Some(data) => Ok(AnyProject::DataOnly(Box::new(data))),
            None => Ok(Project::load(path, overrides)?.into()),
        })
    }

    /// Does `work` as a job is done: the library's readers read this context's files, and the
    /// solver stops if it is cancelled.
    ///
    /// The work has threads of its own, so jobs that run at once never see each other's files, and
    /// no thread outlives it to be missed by a forked process.
    pub fn enter<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let start = |thread: rayon::ThreadBuilder| {
            files::read_from(Arc::clone(&self.files));
            cancel::watch(Arc::clone(&self.cancel.0));
            thread.run();
        };
        let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        let result = pool.build_scoped(start, |pool| {
            pool.in_place_scope(|scope| {
                let (sender, receiver) = mpsc::channel();
                scope.spawn(move |_| drop(sender.send(cancel::catch(work))));
                loop {
                    match receiver.recv_timeout(POLL) {
                        Err(RecvTimeoutError::Timeout) => self.progress.waiting(),
                        // After a panic nothing is sent, and the scope passes the panic on.
                        ended => break ended.ok().flatten(),
                    }
                }
            })
        });
        let result = result.map_err(|error| {
            let error =
                DiagnosticKind::Output.says(format!("cannot start the job's threads: {error}"));
            error.remedy("set RAYON_NUM_THREADS to a smaller number")
        })?;
        let cancelled = || Error::from(DiagnosticKind::Cancelled.says("the job was cancelled"));
        result
            .filter(|_| !self.cancel.is_cancelled())
            .ok_or_else(cancelled)?
    }

    /// Does `work`, and then writes its files if that was asked for.
    pub(super) fn job<T: Send>(
        &self,
        work: impl FnOnce() -> Result<Outcome<T>> + Send,
    ) -> Result<Outcome<T>> {
        let mut outcome = self.enter(work)?;
        match self.write {
            Some(writing) => outcome.write(writing)?,
            None => outcome.manner.is_unwritten = !outcome.files.is_empty(),
        }
        Ok(outcome)
    }

    /// The word with which a summary names a file.
    pub(super) fn verb(&self) -> &'static str {
        self.write.map_or("Would write", |_| "Wrote")
    }

    /// The folder for the results of the project or file called `name`.
    pub(super) fn folder_for(&self, name: &str) -> PathBuf {
        let default = || Path::new("output").join(name);
        self.folder.clone().unwrap_or_else(default)
    }

    /// Gives `project` its divider, if it needs one, and says how well that works.
    pub(super) fn provide_divider(&self, project: &mut Project) -> Result<Option<DividerSummary>> {
        let folder = self.folder_for(&project.stem());
        divider::provide(project, (&folder, self.write), || {
            self.task("Synthesising the divider")
        })
    }

    /// Starts a task that can tell how far it is.
    pub(super) fn task(&self, name: &'static str) -> Task<'_> {
        Task::start(&*self.progress, name, Some(0.0))
    }

    /// Does `work`, which cannot.
    pub(super) fn busy<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let _task = Task::start(&*self.progress, name, None);
        work()
    }
}

/// A copy of `project` to solve with or without its feeds, unless it has no slot table yet.
pub(super) fn working_copy(project: &Project, is_bare: bool) -> Result<Project> {
    project.slots()?;
    let mut project = project.clone();
    project.solver.bare = is_bare;
    Ok(project)
}
