//! Following a job and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::numeric::cancel;

/// Is told how far a job has come, from any of the job's threads.
///
/// A function of the task's name and the share that is done will do.
pub trait Progress: Send + Sync {
    /// `task` has begun, or has come further. `done` runs from 0 to 1, and is none if the task
    /// cannot tell.
    fn update(&self, task: &'static str, done: Option<f64>);

    /// `task` has ended, with or without a result.
    fn finish(&self, task: &'static str) {
        let _ = task;
    }

    /// The job is still at work. This alone is called on the thread that started the job, about
    /// twenty times a second, so that a front end can attend to its own events.
    fn waiting(&self) {}
}

impl<F: Fn(&'static str, Option<f64>) + Send + Sync> Progress for F {
    fn update(&self, task: &'static str, done: Option<f64>) {
        self(task, done);
    }
}

/// Cancels the jobs of a context, from any thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(super) Arc<AtomicBool>);

impl Cancel {
    /// Makes each job that is running, and each that is started later, end with an error of the kind
    /// [`Cancelled`](crate::input::DiagnosticKind::Cancelled). A job that has begun to write finishes.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A task under way, which ends when this is dropped.
pub(super) struct Task<'a> {
    sink: &'a dyn Progress,
    name: &'static str,
}

impl<'a> Task<'a> {
    pub fn start(sink: &'a dyn Progress, name: &'static str, done: Option<f64>) -> Self {
        sink.update(name, done);
        Self { sink, name }
    }

    /// A function that is told the share of the work done.
    pub fn by_share(self) -> impl Fn(f64) + Sync {
        move |done| {
            cancel::checkpoint();
            self.report(done);
        }
    }

    /// A function that is called as each of `total` like pieces of work starts, in any order.
    pub fn by_count(self, total: u64) -> impl Fn() + Sync {
        let (share, started) = (self.by_share(), AtomicU64::new(0));
        move || share(started.fetch_add(1, Ordering::Relaxed) as f64 / total as f64)
    }

    fn report(&self, done: f64) {
        self.sink.update(self.name, Some(done.clamp(0.0, 1.0)));
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        self.sink.finish(self.name);
    }
}
