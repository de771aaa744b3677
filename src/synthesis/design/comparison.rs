//! A new table beside its goals, and beside the table that it would replace.

use super::{Design, DesignSettings, Taper};
use crate::antenna::{Criterion, Verdict};
use crate::solver::Assessment;
use crate::synthesis::DesignProblem;
use crate::synthesis::merit::is_worse;

/// How the project's own table does, and whether it stays.
pub(crate) struct Comparison {
    pub own: Assessment,
    /// Whether the new table misses a goal and is worse than this one.
    pub is_kept: bool,
}

impl DesignSettings {
    /// Why its tables miss the goal of `verdict`, where that is its own doing.
    pub fn reason(&self, verdict: &Verdict) -> Option<String> {
        let is_lobes = verdict.criterion == Criterion::SideLobes;
        let own = self
            .taper
            .side_lobes()
            .filter(|own| is_lobes && *own > verdict.bound)?;
        Some(format!(
            "the taper's own side lobes are {own} dB: change `design.taper` or `design.side_lobes`"
        ))
    }

    /// Holds `design`, which gave `designed`, against the table of `problem`.
    ///
    /// A table with another number of slots, or one that cannot be solved, is no rival. Voltages
    /// that the user dictated get their own table, however it does.
    pub fn compare(
        &self,
        problem: &DesignProblem,
        design: &Design,
        designed: &Assessment,
    ) -> Option<Comparison> {
        if problem.antenna.slots.len() != design.antenna.slots.len() {
            return None;
        }
        let own = Assessment::new(problem.antenna, problem.goals, problem.options).ok()?;
        let is_dictated = matches!(self.taper, Taper::Given(_)) || !self.phases.is_empty();
        Some(Comparison {
            is_kept: !is_dictated && !designed.is_met() && is_worse(designed, &own),
            own,
        })
    }
}
