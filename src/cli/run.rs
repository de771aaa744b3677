//! `slotforge run`: `fab`, `predict` and `report`, published together.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::json;

use super::{Common, Outcome, compare, divider, fab, predict, progress, report, watch};
use crate::layout::Board;
use crate::project::{DataOnly, Project};
use crate::solver;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge run my-antenna
  slotforge run my-antenna --watch
  slotforge run my-antenna --set bend.radius=flat -o flat")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Run again whenever the project or a file that it names changes, until Ctrl-C
    #[arg(long)]
    pub watch: bool,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    once(args, common, &mut BTreeSet::new())
}

pub(super) fn watch(args: &Args, common: &Common) -> anyhow::Result<()> {
    watch::repeat(&args.project, common, |written| once(args, common, written))
}

/// Does the job, and adds the files and folders that it replaces to `written`.
fn once(args: &Args, common: &Common, written: &mut BTreeSet<PathBuf>) -> anyhow::Result<Outcome> {
    if let Some(project) = DataOnly::load(&args.project, &common.set)? {
        let outcome = compare::of_project(&project, common)?;
        return Ok(Outcome {
            json: json!({"report": outcome.json}),
            ..outcome
        });
    }
    let mut project = Project::load(&args.project, &common.set)?;
    let datasets = project.load_datasets()?;
    let dir = common.output_dir(&project.stem());
    written.insert(dir.join(divider::FILE));
    let divider = divider::provide(&mut project, &dir, common.force)?;
    // A board that cannot be drawn is refused before the long work.
    Board::new(&project.antenna, &project.fab)?;
    let frequencies = project.band.frequencies();
    let solve = || solver::predict(&project.antenna, &frequencies, &project.solver);
    let (widths, sweep) = progress::spin("Solving the sweep", || {
        rayon::join(|| project.survey_widths(), solve)
    });
    let (widths, sweep) = (widths.as_ref(), sweep?);
    // The report takes longest, and ends on one thread, so the rest is done beside it.
    let (reported, (ordered, predicted)) = rayon::join(
        || report::prepare(&project, &datasets, (&sweep, widths), &dir),
        || {
            let ordered = fab::prepare(&project, widths, &dir);
            let shown = project.band.spot_frequencies();
            (ordered, predict::prepare(&project, &sweep, &shown))
        },
    );
    let ((fab_files, fab), (prediction_files, predict)) = (ordered?, predicted?);
    let (report_files, report) = reported?;
    let files = [fab_files, prediction_files, report_files];
    let files: Vec<_> = files.into_iter().flatten().collect();
    common.publish(&dir, &files)?;
    let entries = files.iter().filter_map(|(name, _)| name.split('/').next());
    written.extend(entries.map(|entry| dir.join(entry)));

    let steps = [&fab, &predict, &report];
    // The report's warnings include the prediction's, and may repeat one of the package's.
    let fresh = report
        .warnings
        .iter()
        .filter(|own| !fab.warnings.contains(own));
    let outcome = Outcome {
        text: steps.map(|step| step.text.trim_end()).join("\n\n"),
        json: json!({"fab": fab.json, "predict": predict.json, "report": report.json}),
        unmet: steps.iter().any(|step| step.unmet),
        warnings: fab.warnings.iter().chain(fresh).cloned().collect(),
    };
    Ok(outcome.with_divider(divider))
}
