//! A report's verdict on the project's limits.

use serde::Serialize;

use crate::report::{NO_LIMITS, verdict_word};
use crate::study::{Check, Judged, Judgement};

/// Whether the antenna keeps to the project's `[limits]`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The word that heads the report.
    pub result: &'static str,
    /// The prediction and each dataset, against the limits.
    pub sources: Vec<Source>,
}

/// The prediction or one dataset, against the limits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// Its name.
    pub dataset: String,
    /// Where its data came from.
    pub kind: &'static str,
    /// Whether it counts toward the verdict.
    pub decides: bool,
    /// Its own verdict.
    pub result: &'static str,
    /// That on each limit.
    pub limits: Vec<Limit>,
}

/// One limit, and a source's worst value against it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// Its key in `[limits]`.
    pub name: &'static str,
    /// What the project asks for.
    pub bound: f64,
    /// Whether the source passes, fails, or cannot tell.
    pub result: &'static str,
    /// The source's worst value.
    pub value: Option<f64>,
    /// Where it has that.
    pub frequency_hz: Option<f64>,
    /// The part of the limit's band that the data cover, if that is not all of it.
    pub tested_only_hz: Option<(f64, f64)>,
}

impl Verdict {
    /// That of a project without an antenna.
    pub(super) fn none() -> Self {
        Self {
            result: NO_LIMITS,
            sources: Vec::new(),
        }
    }

    pub(super) fn of(judgement: &Judgement) -> Self {
        let limit = |check: &Check| Limit {
            name: check.criterion.key(),
            bound: check.bound,
            result: check.status().word(),
            value: check.worst.and_then(|worst| worst.value),
            frequency_hz: check.worst.map(|worst| worst.frequency),
            tested_only_hz: check.only,
        };
        let source = |judged: &Judged| Source {
            dataset: judged.source.name.clone(),
            kind: judged.source.kind.word(),
            decides: judged.decides(),
            result: judged.status().word(),
            limits: judged.checks.iter().map(limit).collect(),
        };
        Self {
            result: verdict_word(judgement),
            sources: judgement.sources.iter().map(source).collect(),
        }
    }
}
