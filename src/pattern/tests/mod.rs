//! Tests on synthetic patterns.

mod arrays;
mod metrics;
mod real_cuts;

use proptest::test_runner::Config;

pub(crate) fn config() -> Config {
    crate::seeded(128, 1)
}

#[track_caller]
pub(crate) fn assert_near(value: Option<f64>, expected: f64, tolerance: f64) {
    assert!(
        value.is_some_and(|v| (v - expected).abs() <= tolerance),
        "{value:?} is not {expected} ± {tolerance}"
    );
}
