//! Tests on synthetic patterns.

mod arrays;
mod bases;
mod grids;
mod logs;
mod metrics;
mod reading;
mod real_cuts;
mod sweeps;
mod tables;

use proptest::test_runner::Config;

fn config() -> Config {
    crate::seeded(128, 1)
}

#[track_caller]
fn assert_near(value: Option<f64>, expected: f64, tolerance: f64) {
    assert!(
        value.is_some_and(|v| (v - expected).abs() <= tolerance),
        "{value:?} is not {expected} ± {tolerance}"
    );
}
