//! The figures of a set of patterns.

use serde::Serialize;

use crate::input::{Diagnostic, DiagnosticKind};
use crate::pattern::{Cut, Directivity, Metrics, Pattern, Steering};
use crate::units::format_frequency;
use crate::workflow::error::Result;
use crate::workflow::outcome::as_object;

/// The most cuts of one frequency that a summary lists. Beyond that, it lists only the chief ones.
pub(super) const LISTED_CUTS: usize = 8;

/// The figures of a set of patterns. `F` holds those of one frequency.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Patterns<F = PatternFigures> {
    /// By rising frequency.
    pub frequencies: Vec<F>,
    /// How the beam moves with frequency.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steering: Option<Steering>,
    /// Where a directivity that was given came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub directivity_source: Option<String>,
    /// What reading the files took for granted.
    pub assumptions: Vec<String>,
}

/// The figures of one pattern.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PatternFigures {
    /// Its frequency, if it states one.
    pub frequency_hz: Option<f64>,
    /// Those of the whole pattern, and of its cut through the peak.
    #[serde(flatten)]
    pub metrics: Metrics,
    /// The key of each figure that the data cannot give, with the reason.
    #[serde(serialize_with = "as_object")]
    pub absent: Vec<(&'static str, &'static str)>,
    /// The figures that may be wrong.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    /// Those of each cut.
    pub cuts: Vec<CutFigures>,
    /// The label of the cut through the peak.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub main_cut: String,
    /// The label of the cut that is square to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_across: Option<String>,
}

/// The figures of one cut.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CutFigures {
    /// What tells it from the others.
    pub label: String,
    /// Its figures.
    #[serde(flatten)]
    pub metrics: Metrics,
    /// Those of them that may be wrong.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
}

/// A figure that may be wrong.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Doubt {
    /// The figure's key.
    pub key: &'static str,
    /// Why.
    pub message: String,
}

fn doubts(metrics: &Metrics) -> Vec<Doubt> {
    let all = metrics.doubts.iter();
    all.map(|doubt| Doubt {
        key: doubt.key,
        message: doubt.to_string(),
    })
    .collect()
}

impl PatternFigures {
    /// Those of `pattern`.
    pub fn of(pattern: &Pattern) -> Self {
        Self::with_metrics(pattern, pattern.metrics())
    }

    fn with_metrics(pattern: &Pattern, metrics: Metrics) -> Self {
        let cut = |(cut, metrics): (&Cut, Metrics)| CutFigures {
            label: cut.label.clone(),
            doubts: doubts(&metrics),
            metrics,
        };
        Self {
            frequency_hz: pattern.frequency,
            absent: metrics
                .absent
                .iter()
                .map(|own| (own.key, own.reason))
                .collect(),
            doubts: doubts(&metrics),
            metrics,
            cuts: pattern
                .cuts
                .iter()
                .zip(pattern.cut_metrics())
                .map(cut)
                .collect(),
            main_cut: pattern
                .main_cut()
                .map(|cut| cut.label.clone())
                .unwrap_or_default(),
            cut_across: pattern.cut_across().map(|cut| cut.label.clone()),
        }
    }

    /// The cuts that a summary lists, each with its label and figures.
    pub(super) fn listed(&self) -> impl Iterator<Item = (&str, &Metrics)> {
        self.cuts.iter().filter_map(|cut| {
            let is_principal = matches!(&*cut.label, "phi = 0°" | "phi = 90°")
                || self.cut_across.as_ref() == Some(&cut.label);
            if cut.label == self.main_cut {
                Some((&*cut.label, &self.metrics))
            } else {
                (is_principal || self.cuts.len() <= LISTED_CUTS)
                    .then_some((&*cut.label, &cut.metrics))
            }
        })
    }

    /// A warning for each doubt of the listed cuts, placed by its frequency and cut.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.listed().flat_map(|(label, metrics)| {
            let cut = (!label.is_empty()).then(|| format!("cut {label}"));
            let place = Vec::from_iter(
                self.frequency_hz
                    .map(format_frequency)
                    .into_iter()
                    .chain(cut),
            );
            metrics.doubts.iter().map(move |doubt| {
                match DiagnosticKind::Data.says(doubt.to_string()) {
                    warning if place.is_empty() => warning,
                    warning => warning.about(place.join(", ")),
                }
            })
        })
    }
}

impl Patterns {
    pub(in crate::workflow) fn new(
        patterns: &[Pattern],
        directivity: Option<&Directivity>,
        mut assumptions: Vec<String>,
    ) -> Result<Self> {
        let figures = |pattern| match directivity {
            Some(given) => Ok(PatternFigures::with_metrics(
                pattern,
                given.metrics(pattern)?,
            )),
            None => Ok(PatternFigures::of(pattern)),
        };
        assumptions.extend(directivity.iter().flat_map(|own| own.assumptions()));
        Ok(Self {
            frequencies: patterns.iter().map(figures).collect::<Result<_>>()?,
            steering: Steering::of_patterns(patterns),
            directivity_source: directivity.map(Directivity::source),
            assumptions,
        })
    }

    /// Reasons to doubt the figures, and the `directivity` that they were given.
    pub(in crate::workflow) fn warnings(
        &self,
        directivity: Option<&Directivity>,
    ) -> Vec<Diagnostic> {
        let all = &self.frequencies;
        let impossible = all
            .iter()
            .filter(|own| own.metrics.efficiency > Some(1.0))
            .count();
        let problem = format!(
            "the gain exceeds the directivity at {impossible} of {} frequencies",
            all.len()
        );
        let impossible =
            (impossible > 0).then(|| DiagnosticKind::Data.says(problem).remedy("check both"));
        let of_files = directivity
            .into_iter()
            .flat_map(|own| Diagnostic::warnings(own.diagnostics()));
        impossible
            .into_iter()
            .chain(of_files)
            .chain(all.iter().flat_map(PatternFigures::warnings))
            .collect()
    }
}
