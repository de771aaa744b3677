//! Stopping long work from outside.
//!
//! A checkpoint unwinds the stack, as salsa's do, so that no solver or search has a failure to
//! pass on or to mistake for a bad board. Only the threads of a job watch a flag, and the job
//! catches what they throw. In a build that aborts on a panic, a job runs to its end instead.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

struct Cancelled;

thread_local!(static FLAG: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) });

/// Makes the checkpoints of this thread watch `flag` for the rest of its life.
pub(crate) fn watch(flag: Arc<AtomicBool>) {
    FLAG.set(Some(flag));
}

/// Leaves the work if it has been cancelled. No lock may be held here.
pub(crate) fn checkpoint() {
    let is_set = FLAG.with_borrow(|flag| flag.iter().any(|own| own.load(Ordering::Relaxed)));
    if is_set && cfg!(panic = "unwind") {
        resume_unwind(Box::new(Cancelled));
    }
}

/// The result of `work`, or none if it left at a checkpoint.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Option<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => Some(result),
        Err(thrown) if thrown.is::<Cancelled>() => None,
        Err(panic) => resume_unwind(panic),
    }
}
