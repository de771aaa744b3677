//! The rule check's findings, for people and for scripts.

use serde::Serialize;

use crate::layout::{self, Board, Severity, millimetres};

/// A rule that the board breaks, or comes near to breaking.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's name in a shop profile.
    pub rule: &'static str,
    /// `error`, `waived` or `warning`.
    pub severity: &'static str,
    /// The worst place, in words.
    pub place: String,
    /// Its x on the board, if it is a point.
    pub x_mm: Option<f64>,
    /// Its y.
    pub y_mm: Option<f64>,
    /// How many places there are.
    pub count: usize,
    /// The figure at the worst one.
    pub value: f64,
    /// The figure past which a finding is an error.
    pub limit: f64,
    /// The figure past which it is a warning.
    pub preferred: f64,
    /// The unit of those three.
    pub unit: &'static str,
    /// What to do about it.
    pub remedy: &'static str,
}

impl Finding {
    pub(super) fn of(finding: &layout::Finding) -> Self {
        Self {
            rule: finding.rule.name(),
            severity: finding.severity.name(),
            place: finding.place.clone(),
            x_mm: finding.at.map(|at| millimetres(at.x)),
            y_mm: finding.at.map(|at| millimetres(at.y)),
            count: finding.count,
            value: finding.value,
            limit: finding.limit,
            preferred: finding.preferred,
            unit: finding.rule.unit(),
            remedy: finding.remedy,
        }
    }
}

fn count(findings: &[layout::Finding], severity: Severity) -> usize {
    findings
        .iter()
        .filter(|finding| finding.severity == severity)
        .count()
}

pub(super) fn is_refused(findings: &[layout::Finding]) -> bool {
    count(findings, Severity::Error) > 0
}

/// The rule check's result in one line, and then each finding.
pub(super) fn verdict(board: &Board, findings: &[layout::Finding]) -> String {
    let tally = [
        (Severity::Error, "error"),
        (Severity::Waived, "waived error"),
        (Severity::Warning, "warning"),
    ];
    let tally = tally.map(|(severity, noun)| match count(findings, severity) {
        0 => String::new(),
        1 => format!(", 1 {noun}"),
        many => format!(", {many} {noun}s"),
    });
    let result = if is_refused(findings) {
        "FAILED"
    } else {
        "passed"
    };
    let head = format!(
        "Rules    {result} for the shop profile \"{}\"{}",
        board.shop.name,
        tally.concat()
    );
    findings
        .iter()
        .fold(head, |text, finding| format!("{text}\n\n{finding}"))
}

/// What to do about a board that is refused.
pub(super) fn refusal(findings: &[layout::Finding]) -> String {
    let errors = findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error);
    let mut rules: Vec<&str> = errors.map(|finding| finding.rule.name()).collect();
    rules.dedup();
    format!(
        "There is no package. Mend the errors or, if you and the shop accept them, add\n  \
         --set \"fab.waive=[{}]\"",
        rules.join(",")
    )
}
