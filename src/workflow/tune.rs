//! Refining a slot table against the full solver.

use std::path::Path;

use serde::Deserialize;

use super::context::working_copy;
use super::design::{self, NewTable, TABLE, guard_input, table_file};
use super::error::Result;
use super::goals::{Columns, Yield};
use super::limits::apart;
use super::{Context, Outcome};
use crate::antenna::{Antenna, Criterion, Specification};
use crate::input::DiagnosticKind;
use crate::project::Project;
use crate::solver::Assessment;
use crate::study::tolerance::Tolerancing;
use crate::synthesis::{ALLOWED_GAIN_LOSS_DB, DesignProblem, Tuning, is_out_of_reach, refine};

/// How many times the voltages are corrected. The thesis stopped at six.
const VOLTAGE_ROUNDS: usize = 10;

/// The options of [`tune()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Set the goals without the feeds: one guide between its outer slots.
    pub bare: bool,
    /// Keep the offsets as they are.
    pub lengths_only: bool,
    /// Use the thesis's iteration instead: design as `[design]` says, then correct each slot's voltage.
    pub voltages: bool,
    /// Maximise the yield against `[limits]` under the tolerances, instead of meeting `[goals]`.
    pub robust: bool,
}

/// Refines the slots' offsets and lengths toward the project's `[goals]`.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let context = Context::default();
/// let project = context.load("tests/data/three-slots", &["goals.s11=-14dB".to_owned()])?;
/// let tuned = workflow::tune(&project, &Default::default(), &context)?.result;
/// assert!(tuned.evaluation.after.s11_db < tuned.evaluation.before.unwrap().s11_db);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn tune(project: &Project, options: &Options, context: &Context) -> Result<Outcome<NewTable>> {
    apart(
        "voltages",
        "lengths-only",
        options.voltages && options.lengths_only,
    )?;
    apart("voltages", "robust", options.voltages && options.robust)?;
    context.job(|| {
        let mut project = working_copy(project, options.bare)?;
        let (table, bounds) = match options.robust {
            true => ("limits", &project.limits),
            false => ("goals", &project.goals),
        };
        if !options.voltages && bounds.bounds.is_empty() {
            let error = DiagnosticKind::Input.says(format!("the project has no {table} to tune for"));
            let remedy = format!(
                "add [{table}] with side_lobes = \"-20 dB\" or the like, or give --set {table}.side_lobes=-20dB"
            );
            return Err(error.at_path(project.path()).remedy(remedy).into());
        }
        let folder = context.folder_for(&project.stem());
        guard_input(&project, &folder)?;
        let divider = context.provide_divider(&mut project)?;
        let mut outcome = match options {
            Options { voltages: true, .. } => by_voltages(&project, &folder, context),
            Options { robust: true, .. } => for_yield(&project, options, &folder, context),
            _ => for_goals(&project, options, &folder, context),
}?;
outcome.result.verb = context.verb();
Ok(outcome.with_divider(divider))
    })
}

fn by_voltages(project: &Project, folder: &Path, context: &Context) -> Result<Outcome<NewTable>> {
    let before = Assessment::new(&project.antenna, &project.goals, &project.solver)?;
    let settings = project.design_settings()?;
    let design = settings.design(
        &project.design_problem(),
        VOLTAGE_ROUNDS,
        &context.task("Tuning").by_share(),
    )?;
    design::prepare(
        (project, &settings),
        &project.antenna,
        design,
        Some(&before),
        folder,
    )
}

fn for_goals(
    project: &Project,
    options: &Options,
    folder: &Path,
    context: &Context,
) -> Result<Outcome<NewTable>> {
    // A table can be tuned even where [design] does not suit it.
    let settings = project.design_settings().ok();
    let tuned = refine(
        &project.design_problem(),
        settings.as_ref(),
        options.lengths_only,
        &context.task("Tuning").by_share(),
    )?;
    compare(project, tuned, ("goals", &project.goals), folder)
}

fn for_yield(
    project: &Project,
    options: &Options,
    folder: &Path,
    context: &Context,
) -> Result<Outcome<NewTable>> {
    let problem = DesignProblem {
        goals: &project.limits,
        ..project.design_problem()
    };
    let tuned = Tuning::new(&problem, options.lengths_only)?.run_robust(
        &project.tolerances.scatter,
        &context.task("Tuning for yield").by_share(),
    )?;
    let mut outcome = compare(project, tuned, ("limits", &project.limits), folder)?;
    let (result, boards) = (&mut outcome.result, project.tolerances.boards);
    let tick = context
        .task("Checking on other boards")
        .by_count(2 * boards);
    let [before, after] = [&project.antenna, &result.antenna].map(|antenna| {
        let study = Tolerancing {
            antenna,
            ..project.tolerancing()
        };
        Yield::of(&study.simulate(0..boards, &tick))
    });
    result.notes += &format!(
        "Yield on {boards} simulated boards that the search did not see:\n  before  {}\n  after   {}\n",
        before.words(),
        after.words()
    );
    if let Some(required) = project.tolerances.required.filter(|own| after.value < *own) {
        result.notes += &format!(
            "Missed tolerance.yield of {}: `slotforge tolerance` finds the tolerances that give it.\n",
            Criterion::LoadPower.show(required)
        );
        outcome.is_met = false;
    }
    result.evaluation.after.board_yield = Some(after);
    if let Some(figures) = &mut result.evaluation.before {
        figures.board_yield = Some(before);
    }
    Ok(outcome)
}

/// The project's table and `tuned` side by side, against the bounds of the table called `table`.
fn compare(
    project: &Project,
    tuned: Antenna,
    (table, bounds): (&'static str, &Specification),
    folder: &Path,
) -> Result<Outcome<NewTable>> {
    tuned.check()?;
    let assess = |antenna| Assessment::new(antenna, bounds, &project.solver);
    let (before, after) = (assess(&project.antenna)?, assess(&tuned)?);
    let problem = DesignProblem {
        antenna: &tuned,
        goals: bounds,
        ..project.design_problem()
    };
    let method = "no table near this one meets every bound at once: ease one, add slots, or run `slotforge design`";
    let evaluation =
        Columns::new((table, bounds), Some(&before), &after).explain(&problem, None, method);
    let (is_met, files) = (
        evaluation.is_met(),
        vec![table_file(project, TABLE, &tuned)],
    );
    let mut result = NewTable::new(tuned, evaluation, folder);
    result.kept = result.antenna == project.antenna;
    if bounds
        .get(Criterion::Beam)
        .is_some_and(|beam| is_out_of_reach(beam, &before))
    {
        result.notes +=
            "Tuning cannot move a beam by more than its width: run `slotforge design`.\n";
    }
    if result.kept {
        result.notes += "No better table was found, so the one written is the project's own.\n";
    }
    let lost = before.gain_over(&after);
    let warning = (lost > ALLOWED_GAIN_LOSS_DB).then(|| {
        let warning =
            DiagnosticKind::Design.says(format!("the tuned table has {lost:.1} dB less gain"));
        warning.remedy(format!("set `{table}.gain` to hold it"))
    });
    Ok(Outcome::new(result, folder, files)
        .with_warnings(warning)
        .met(is_met))
}
