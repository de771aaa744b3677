//! Progress of long work, shown on a terminal only.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: f64 = 1000.0;

/// A bar on standard error, which is told the share of the work done and vanishes when dropped.
pub(super) fn bar(task: &'static str) -> impl Fn(f64) + Sync {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}%")
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ");
    let bar = ProgressBar::new(STEPS as u64)
        .with_style(style)
        .with_message(task)
        .with_finish(ProgressFinish::AndClear);
    bar.tick();
    move |done| bar.set_position((done * STEPS) as u64)
}

/// The same for `total` like pieces of work, in any order, told of each as it starts.
pub(super) fn counter(task: &'static str, total: u64) -> impl Fn() + Sync {
    let (bar, started) = (bar(task), AtomicU64::new(0));
    move || bar(started.fetch_add(1, Ordering::Relaxed) as f64 / total as f64)
}

/// Does `work`, which cannot tell how far it is, behind a spinner.
pub(super) fn spin<T>(task: &'static str, work: impl FnOnce() -> T) -> T {
    let style = ProgressStyle::with_template("{msg} {spinner} {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner())
        .tick_chars(r"|/-\ ");
    let spinner = ProgressBar::new_spinner()
        .with_style(style)
        .with_message(task)
        .with_finish(ProgressFinish::AndClear);
    spinner.tick();
    spinner.enable_steady_tick(Duration::from_millis(120));
    work()
}
