//! `slotforge report`: the datasets beside the prediction.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Common, Outcome};
use crate::export::{File, svg_preview};
use crate::layout::Board;
use crate::project::Project;
use crate::report::Report;
use crate::solver::{self, Prediction, SolverError};
use crate::study::{Comparison, Dataset, Entry, compare_deembedded};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge report my-antenna
  slotforge report my-antenna --set laminate.permittivity=3.04 -o what-if")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    let datasets = project.load_datasets()?;
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir)?;
    let sweep = solve(&project, &project.band.frequencies())?;
    let (files, outcome) = prepare(&project, &datasets, &sweep, &dir)?;
    common.publish(&dir, &files)?;
    Ok(outcome.with_divider(divider))
}

fn solve(project: &Project, frequencies: &[f64]) -> Result<Prediction, SolverError> {
    solver::predict(&project.antenna, frequencies, &project.solver)
}

/// The report's files, named relative to `dir`, and what to say once they are there.
pub(super) fn prepare(
    project: &Project,
    datasets: &[Dataset],
    sweep: &Prediction,
    dir: &Path,
) -> anyhow::Result<(Vec<File>, Outcome)> {
    let board = Board::new(&project.antenna, &project.fab)?;
    let comparison = Comparison::new(datasets, project.band.centre, sweep, |frequencies| {
        solve(project, frequencies)
    });
    let deembedded = compare_deembedded(datasets, &project.antenna, &project.solver, sweep)?;
    let report = Report {
        name: &project.name,
        antenna: &project.antenna,
        drawing: &svg_preview(&board),
        comparison: &comparison,
        datasets,
        deembedded: deembedded.as_ref(),
    };
    let files = report.files()?;
    let path = |name: &str| dir.join(name).display().to_string();
    let labels: Vec<String> = comparison.datasets.iter().map(|s| s.label()).collect();
    let compared = match labels[..] {
        [] => "nothing: the project has no [[dataset]]".to_owned(),
        _ => labels.join(", "),
    };
    let outcome = Outcome {
        text: format!("Compared {compared}\nReport   {}", path(Report::PAGE)),
        json: json!({
            "name": project.name,
            "report": path(Report::PAGE),
            "files": files.iter().map(|(name, _)| path(name)).collect::<Vec<_>>(),
            "deembedded": deembedded.iter().flat_map(Comparison::entries).map(|entry| figure(&entry)).collect::<Vec<_>>(),
            "figures": comparison.entries().iter().map(figure).collect::<Vec<_>>(),
        }),
        warnings: comparison.warnings.clone(),
        unmet: false,
    };
    Ok((files, outcome))
}

fn figure(entry: &Entry) -> serde_json::Value {
    json!({
        "quantity": entry.quantity.key(),
        "frequency_hz": entry.spot.hertz(),
        "dataset": entry.source.name,
        "kind": entry.source.kind.word(),
        "value": entry.value(),
        "uncertainty_k2": entry.uncertainty(),
        "minus_predicted": entry.minus_predicted,
        "minus_simulated": entry.minus_simulated,
        "absent": entry.figure.as_ref().err(),
    })
}
