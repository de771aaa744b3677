//! Progress of long work, shown on a terminal only.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::workflow::Progress;

const STEPS: f64 = 1000.0;

/// A bar or a spinner on standard error for each task, which vanishes when the task ends.
#[derive(Default)]
pub(super) struct Bars(Mutex<HashMap<&'static str, ProgressBar>>);

fn start(task: &'static str, can_tell: bool) -> ProgressBar {
    let template = if can_tell {
        "{msg} [{bar:30}] {percent}%"
    } else {
        "{msg} {spinner} {elapsed}"
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(STEPS as u64)
        .with_style(style.progress_chars("=> ").tick_chars(r"|/-\ "))
        .with_message(task)
        .with_finish(ProgressFinish::AndClear);
    bar.tick();
    if !can_tell {
        bar.enable_steady_tick(Duration::from_millis(120));
    }
    bar
}

impl Progress for Bars {
    fn update(&self, task: &'static str, done: Option<f64>) {
        let mut bars = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let bar = bars
            .entry(task)
            .or_insert_with(|| start(task, done.is_some()));
        bar.set_position((done.unwrap_or_default() * STEPS) as u64);
    }

    fn finish(&self, task: &'static str) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .remove(task);
    }
}
