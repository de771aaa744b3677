//! `slotforge run`: `fab`, `predict` and `report`, published together.

use std::path::PathBuf;

use serde_json::json;

use super::{Common, Outcome, fab, predict, report};
use crate::project::Project;
use crate::solver;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge run my-antenna
  slotforge run my-antenna --set bend.radius=flat -o flat")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    let datasets = project.load_datasets()?;
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir)?;
    let (fab_files, fab) = fab::prepare(&project, &dir)?;
    let sweep = solver::predict(
        &project.antenna,
        &project.band.frequencies(),
        &project.solver,
    )?;
    let (prediction_files, predict) =
        predict::prepare(&project, &sweep, &project.band.spot_frequencies())?;
    let (report_files, report) = report::prepare(&project, &datasets, &sweep, &dir)?;
    let files = [fab_files, prediction_files, report_files];
    common.publish(&dir, &files.into_iter().flatten().collect::<Vec<_>>())?;

    let steps = [&fab, &predict, &report];
    let outcome = Outcome {
        text: steps.map(|step| step.text.trim_end()).join("\n\n"),
        json: json!({"fab": fab.json, "predict": predict.json, "report": report.json}),
        unmet: steps.iter().any(|step| step.unmet),
        // The report's warnings include the prediction's.
        warnings: [fab.warnings, report.warnings].concat(),
    };
    Ok(outcome.with_divider(divider))
}
