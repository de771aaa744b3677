//! Making the parts of an antenna from what they should do.

mod divider;
mod feed;

pub use divider::DividerError;
pub(crate) use divider::{DividerFigures, DividerGoal};
pub(crate) use feed::{FeedChoices, feed};

/// `count` frequencies spread evenly over `band`, both ends included.
pub(crate) fn spread(band: (f64, f64), count: usize) -> Vec<f64> {
    let steps = count.saturating_sub(1).max(1) as f64;
    (0..count)
        .map(|step| band.0 + (band.1 - band.0) * step as f64 / steps)
        .collect()
}

/// `length` to the nearest micrometre.
fn to_micrometre(length: f64) -> f64 {
    (length * 1e6).round() / 1e6
}
