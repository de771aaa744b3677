//! Figures that the data gives, but not reliably.

use std::fmt;

/// Why a figure may be wrong. It displays as a whole sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Doubt {
    /// The field of [`Metrics`](super::Metrics), such as `sll_db`.
    pub key: &'static str,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    /// Samples `step` degrees apart, on a beam `width` degrees wide.
    CoarseSteps { step: f64, width: f64 },
}

impl From<Cause> for Doubt {
    fn from(cause: Cause) -> Self {
        let key = match cause {
            Cause::CoarseSteps { .. } => "sll_db",
        };
        Self { key, cause }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::CoarseSteps { step, width } => write!(
                f,
                "The side-lobe level may be wrong, since steps of {step:.1}° can miss a lobe \
                 beside a beam {width:.1}° wide."
            ),
        }
    }
}
