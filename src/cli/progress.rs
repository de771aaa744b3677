//! Progress of long work, shown on a terminal only.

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
