//! A second search, from a fresh design, for a table too poor for a local search to mend.

use super::Tuning;
use crate::antenna::{Antenna, Criterion};
use crate::solver::Assessment;
use crate::synthesis::merit::{ALLOWED_GAIN_LOSS_DB, is_worse, shortfall};
use crate::synthesis::{DesignError, DesignProblem, DesignSettings, aperture};

/// A table is poor if its gain lies this far below a lossless line source's, in dB. A taper, the
/// usual losses and an unlucky board together take nearly as much.
const POOR_DB: f64 = 6.0;
/// Where the search missed a goal, a start that lay this far below may be to blame.
const SUSPECT_DB: f64 = 3.0;

/// The best table that tuning finds for `problem`, which is its own if none is better.
///
/// Unless it may change the `lengths_only`, a poor table is also designed afresh by `settings`, with its
/// slots in their places, and that is tuned too.
pub(crate) fn refine(
    problem: &DesignProblem,
    settings: Option<&DesignSettings>,
    lengths_only: bool,
    progress: &dyn Fn(f64),
) -> Result<Antenna, DesignError> {
    let tuning = Tuning::new(problem, lengths_only)?;
    let tuned = tuning.run(progress);
    let restarted = settings.filter(|_| !lengths_only).and_then(|settings| {
        tuning.restart(
            settings,
            tuned.as_ref().unwrap_or(problem.antenna),
            progress,
        )
    });
    restarted.map_or(tuned, Ok)
}

impl Tuning<'_> {
    /// The table from a fresh design, if one is called for and it is better than `tuned`.
    fn restart(
        &self,
        settings: &DesignSettings,
        tuned: &Antenna,
        progress: &dyn Fn(f64),
    ) -> Option<Antenna> {
        let row = self.problem.antenna.shared_row()?;
        let ideal = aperture::line_source_gain(&self.subject);
        let assess =
            |antenna: &Antenna| Assessment::new(antenna, &self.goals, self.problem.options).ok();
        let is_below = |assessment: &Assessment, db: f64| {
            assessment.points[0]
                .value(Criterion::Gain)
                .is_none_or(|gain| gain < ideal - db)
        };
        let found = assess(tuned)?;
        let is_stuck = !found.is_met() && is_below(&self.first, SUSPECT_DB);
        let variables = self.variables(&self.subject);
        let mut lengths = variables.iter().zip(&self.bounds).skip(1).step_by(2);
        let is_extreme = lengths.any(|(length, (low, high))| !(low..=high).contains(&length));
        if row.len() != settings.count || !(is_extreme || is_stuck || is_below(&found, POOR_DB)) {
            return None;
        }
        let problem = DesignProblem {
            goals: &self.goals,
            ..*self.problem
        };
        let antenna = &settings.resize(&problem).ok()?;
        // Otherwise it is the board or the laminate that is poor, and not the table.
        if assess(antenna)?.gain_over(&self.first) < ALLOWED_GAIN_LOSS_DB {
            return None;
        }
        let again = Tuning::new(&DesignProblem { antenna, ..problem }, false)
            .ok()?
            .run(progress)
            .ok()?;
        let assessment = assess(&again)?;
        let is_better = shortfall(&assessment, &found) < shortfall(&found, &assessment)
            || assessment.is_met() && assessment.gain_over(&found) > 0.0;
        (is_better && !is_worse(&assessment, &self.first)).then_some(again)
    }
}
