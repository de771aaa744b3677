//! From goals to a slot table, by Elliott's procedure.

mod result;

use std::path::Path;

use serde::Deserialize;

use result::REJECTED;
pub(super) use result::TABLE;
pub use result::{DesignedSlot, NewTable, Rejected};

use super::board::{self, BetterBoard, BoardKeys};
use super::error::Result;
use super::goals::{Columns, listed};
use super::outcome::shown;
use super::{Context, Outcome};
use crate::antenna::Antenna;
use crate::export::File;
use crate::input::{DiagnosticKind, files};
use crate::project::Project;
use crate::solver::Assessment;
use crate::synthesis::{ALLOWED_GAIN_LOSS_DB, Design, DesignProblem, DesignSettings};

/// The project on the board that was chosen for it, in the output folder.
const PROJECT: &str = "designed.toml";

/// Why a goal is missed where nothing else shows.
const METHOD: &str = "Elliott's procedure fits one voltage a slot to the taper, and not the full solver's figures to the goals";

/// The options of [`design()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Judge the table without the feeds: one guide between its outer slots.
    pub bare: bool,
}

/// Makes a slot table from the project's `[goals]` and `[design]`.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let context = Context::default();
/// let set = ["design.slots=6", "slots.table=none-yet.csv", "mount.backing=ideal"].map(String::from);
/// let project = context.load_for_design("templates/starters/k25-1x25", &set)?;
/// let designed = workflow::design(&project, &Default::default(), &context)?;
/// assert_eq!(designed.result.antenna.slots.len(), 6);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn design(
    project: &Project,
    options: &Options,
    context: &Context,
) -> Result<Outcome<NewTable>> {
    context.job(|| {
        let mut project = project.clone();
        project.solver.bare = options.bare;
        let folder = context.folder_for(&project.stem());
        guard_input(&project, &folder)?;
        let settings = project.design_settings()?;
        let divider = context.provide_divider(&mut project)?;
        let own = project.antenna.clone();
        let chosen = project.choose_board(&settings)?.map(BoardKeys::of);
        let design = settings.design(
            &project.design_problem(),
            0,
            &context.task("Searching the phases").by_share(),
        )?;
        project.antenna = design.antenna.clone();
        let mut outcome = prepare((&project, &settings), &own, design, None, &folder)?;
        let result = &mut outcome.result;
        result.verb = context.verb();
        if let Some(rejected) = &mut result.rejected {
            rejected.board = chosen;
        } else if chosen.is_some() {
            let remark = "Made by `slotforge design`, which chose the board and the slot table.";
            let text = project.redesigned(&folder, TABLE, remark)?;
            outcome.files.push((PROJECT.to_owned(), text));
            outcome.manner.has_relative_paths = true;
            (result.board, result.project) = (chosen, Some(shown(&folder, PROJECT)));
        } else if !options.bare {
            let survey = project.survey_widths();
            result.better_board = Some(BetterBoard::find(&project, survey.as_ref()));
            outcome.warnings.extend(board::resonance(survey.as_ref()));
        }
        Ok(outcome
            .with_warnings(project.unread_admittances())
            .with_divider(divider))
    })
}

/// Fails if the table that would be written into `folder` is the project's own.
pub(super) fn guard_input(project: &Project, folder: &Path) -> Result<()> {
    let canonical = |path: &Path| files::source().canonical(path).ok();
    let (input, output) = (
        project.table.path.as_deref().and_then(canonical),
        folder.join(TABLE),
    );
    if input.is_none() || input != canonical(&output) {
        return Ok(());
    }
    let error =
        DiagnosticKind::Output.says("this is the project's own table, which is never changed");
    Err(error
        .at_path(&output)
        .remedy("choose another folder with -o")
        .into())
}

/// The file called `name` with the table of `antenna`.
pub(super) fn table_file(project: &Project, name: &str, antenna: &Antenna) -> File {
    (name.to_owned(), project.table.to_csv(antenna).into_bytes())
}

/// The outcome of `design`, beside the table `before` if there was one. The project's `own` table
/// is kept in its place if that is better.
pub(super) fn prepare(
    (project, settings): (&Project, &DesignSettings),
    own: &Antenna,
    mut design: Design,
    before: Option<&Assessment>,
    folder: &Path,
) -> Result<Outcome<NewTable>> {
    project.table.number(&mut design.antenna);
    design.antenna.check()?;
    let slots = design.antenna.slots.iter().zip(&design.slots);
    let mut slots = Vec::from_iter(slots.map(|(slot, realised)| DesignedSlot::new(slot, realised)));
    slots.sort_by_key(|own| own.slot);

    let problem = |antenna| DesignProblem {
        antenna,
        ..project.design_problem()
    };
    let designed = Assessment::new(&design.antenna, &project.goals, &project.solver)?;
    let comparison = settings.compare(&problem(own), &design, &designed);
    let columns = |after| Columns::new(("goals", &project.goals), before, after);
    let evaluation = columns(&designed).explain(&problem(&design.antenna), Some(settings), METHOD);
    let mut warnings = Vec::new();
    let mut result = match &comparison {
        Some(comparison) if comparison.is_kept => {
            let method = "it is the project's own table, and the new one is further from the goals";
            let of_own = columns(&comparison.own).explain(&problem(own), None, method);
            let table = shown(folder, REJECTED);
            warnings.push(DiagnosticKind::Design.says(format!(
                "the new table misses a goal and is worse than the project's own, so that is kept: the new one is {table}"
            )));
            NewTable {
                rejected: Some(Rejected {
                    evaluation,
                    table,
                    board: None,
                }),
                kept: true,
                ..NewTable::new(own.clone(), of_own, folder)
            }
        }
        _ => {
            let lost = comparison
                .iter()
                .map(|comparison| comparison.own.gain_over(&designed));
            let lost =
                lost.filter(|lost| *lost > ALLOWED_GAIN_LOSS_DB && own.guide.short.is_none());
            warnings.extend(lost.map(|lost| {
                DiagnosticKind::Design.says(format!(
                    "the new table has {lost:.1} dB less gain than the project's own"
                ))
            }));
            NewTable::new(design.antenna.clone(), evaluation, folder)
        }
    };
    let is_met = result.evaluation.is_met();
    if !is_met && before.is_none() {
        result.notes += "`slotforge tune` refines a table against the full solver.\n";
    }
    let unrealised = Vec::from_iter(
        slots
            .iter()
            .filter(|own| own.is_unrealised())
            .map(|own| own.slot),
    );
    if !unrealised.is_empty() {
        let problem = format!(
            "no offset and length within the shop's rules give these slots ({}) their voltage",
            listed(&unrealised)
        );
        let remedy =
            "lower `design.deviation`, leave more power for the load, or run `slotforge tune`";
        warnings.push(DiagnosticKind::Design.says(problem).remedy(remedy));
    }
    let mut files = vec![table_file(project, TABLE, &result.antenna)];
    files.extend(
        result
            .kept
            .then(|| table_file(project, REJECTED, &design.antenna)),
    );
    files.push((
        "design.csv".to_owned(),
        DesignedSlot::to_csv(&slots).into_bytes(),
    ));
    (result.slots, result.unrealised) = (Some(slots), Some(unrealised));
    Ok(Outcome::new(result, folder, files)
        .with_warnings(warnings)
        .met(is_met))
}
