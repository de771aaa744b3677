//! `slotforge report`: the datasets beside the prediction.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Common, Outcome, compare, fit, progress};
use crate::export::{File, svg_preview};
use crate::layout::Board;
use crate::project::{DataOnly, Project};
use crate::report::{Input, Model, Report, Template, verdict_sentence, verdict_word};
use crate::solver::{self, Prediction, SolverError};
use crate::study::{
    Agreement, Check, Comparison, Dataset, Fitted, Judged, Judgement, Kind, Rank, Standing,
    compare_deembedded,
};
use crate::synthesis::WidthSurvey;
use crate::workflow::{AgreementRow, FigureRow};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge report my-antenna
  slotforge report my-antenna --set laminate.permittivity=3.04 -o what-if
  slotforge report --print-template > my.html")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    #[arg(required_unless_present = "print_template")]
    project: Option<PathBuf>,
    /// Print the page's template, to edit and name as report.template
    #[arg(long, conflicts_with = "project")]
    print_template: bool,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let Some(path) = &args.project else {
        let text = Template::built_in().source;
        return Ok(Outcome {
            json: json!({"template": text}),
            text,
            ..Outcome::default()
        });
    };
    if let Some(project) = DataOnly::load(path, &common.set)? {
        return compare::of_project(&project, common);
    }
    let mut project = Project::load(path, &common.set)?;
    let datasets = project.load_datasets()?;
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir, common.force)?;
    let frequencies = project.band.frequencies();
    let sweep = progress::spin("Solving the sweep", || solve(&project, &frequencies))?;
    let widths = project.survey_widths();
    let (files, outcome) = prepare(&project, &datasets, (&sweep, widths.as_ref()), &dir)?;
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
    (sweep, widths): (&Prediction, Option<&WidthSurvey>),
    dir: &Path,
) -> anyhow::Result<(Vec<File>, Outcome)> {
    let template = Template::at(project.report.template()?.as_deref())?;
    let inputs = project.inputs(datasets).into_iter().map(Input::new);
    let inputs: Vec<Input> = inputs.collect();
    let board = Board::new(&project.antenna, &project.fab)?.marked(&project.stem());
    let mut comparison = Comparison::new(datasets, project.band.centre, sweep, |frequencies| {
        solve(project, frequencies)
    });
    add_bands_and_fits(&mut comparison, project, datasets);
    let sphere = solver::sphere(&project.antenna, project.band.centre, &project.solver)?;
    comparison.add_e_plane(&sphere.e_plane);
    for spot in comparison.overlaid(Rank::Second) {
        // Where the solver fails, the H-plane's figures say why.
        if spot != comparison.centre
            && let Ok(pattern) = solver::e_plane(&project.antenna, spot.hertz(), &project.solver)
        {
            comparison.add_e_plane(&pattern);
        }
    }
    let deembedded = compare_deembedded(datasets, &project.antenna, &project.solver, sweep)?;
    let judgement = Judgement::new(
        &comparison,
        &project.antenna,
        &project.limits,
        &project.solver,
    )?;
    let agreements = Agreement::all(&comparison);
    let model = Model {
        antenna: &project.antenna,
        drawing: &svg_preview(&board),
        hash: board.design_hash(),
        deembedded: deembedded.as_ref(),
        options: &project.solver,
        sweep,
        at_centre: &solve(project, &[project.band.centre])?,
        sphere: &sphere,
        widths,
        judgement: &judgement,
        scatter: &project.tolerances.scatter,
        shop: &project.fab.shop.name,
    };
    let report = Report {
        name: &project.name,
        datasets,
        comparison: &comparison,
        agreements: &agreements,
        inputs: &inputs,
        overrides: &project.report.overrides,
        model: Some(model),
    };
    let agreement = |agreement| AgreementRow::new(&comparison, agreement);
    let (files, unprinted) = report.files(&template)?;
    let path = |name: &str| dir.join(name).display().to_string();
    let labels: Vec<String> = comparison.datasets.iter().map(|s| s.label()).collect();
    let compared = match labels[..] {
        [] => "nothing: the project has no [[dataset]]".to_owned(),
        _ => labels.join(", "),
    };
    let outcome = Outcome {
        text: format!(
            "Compared {compared}\nVerdict  {}. {}\nReport   {}, {}",
            verdict_word(&judgement),
            verdict_sentence(&judgement),
            path(Report::PAGE),
            path(Report::PDF)
        ),
        json: json!({
            "design_hash": board.design_hash(),
            "name": project.name,
            "report": path(Report::PAGE),
            "pdf": path(Report::PDF),
            "verdict": {
                "result": verdict_word(&judgement),
                "sources": judgement.sources.iter().map(judged).collect::<Vec<_>>(),
            },
            "largest_disagreement": Agreement::largest(&agreements).map(agreement),
            "agreement": agreements.iter().map(agreement).collect::<Vec<_>>(),
            "inputs": inputs,
            "files": files.iter().map(|(name, _)| path(name)).collect::<Vec<_>>(),
            "deembedded": deembedded.iter().flat_map(FigureRow::all).collect::<Vec<_>>(),
            "band_boards": comparison.bands.as_ref().map(|bands| bands.boards),
            "fits": comparison.fits.iter().map(|own| fitted(own, datasets)).collect::<Vec<_>>(),
            "figures": FigureRow::all(&comparison),
        }),
        warnings: comparison
            .warnings
            .iter()
            .chain(&project.outgrown)
            .chain(&project.table.warnings)
            .chain(&unprinted)
            .map(|own| own.to_string())
            .collect(),
        unmet: judgement.standing() == Some(Standing::Fail),
    };
    Ok((files, outcome))
}

/// The slow parts of a report, where the project calls for them.
fn add_bands_and_fits(comparison: &mut Comparison, project: &Project, datasets: &[Dataset]) {
    let sweep = project.band.frequencies();
    let overlaid = comparison.overlaid(Rank::First).into_iter();
    let solvable = overlaid.filter(|spot| {
        let predicted = comparison.predicted.as_ref();
        predicted.is_some_and(|own| own.cut_near(Rank::First, *spot).is_some())
    });
    let spots: Vec<f64> = solvable.map(|spot| spot.hertz()).collect();
    let has_traces = datasets.iter().any(|dataset| {
        dataset.kind == Kind::Measured
            && (dataset.network.is_some() || !dataset.patterns.is_empty())
    });
    let is_usual = project.tolerances.is_written || has_traces;
    if project.report.bands.unwrap_or(is_usual) {
        let tolerancing = project.tolerancing();
        let tick = progress::counter("Tolerance bands", tolerancing.band_boards());
        comparison.bands = Some(tolerancing.bands(&sweep, &spots, &tick));
    }
    let frequencies = [sweep, spots].concat();
    for (index, dataset) in datasets.iter().enumerate() {
        if project.report.fit && dataset.is_fitted {
            comparison.fits.push(Fitted::new(
                (index, dataset),
                fit::diagnose(project, dataset).map_err(|error| Fitted::excuse(&error)),
                &project.antenna,
                &project.solver,
                &frequencies,
            ));
        }
    }
}

fn judged(judged: &Judged) -> serde_json::Value {
    let limit = |check: &Check| {
        json!({
            "name": check.criterion.key(),
            "bound": check.bound,
            "result": check.standing().word(),
            "value": check.worst.and_then(|worst| worst.value),
            "frequency_hz": check.worst.map(|worst| worst.frequency),
            "tested_only_hz": check.only,
        })
    };
    json!({
        "dataset": judged.source.name,
        "kind": judged.source.kind.word(),
        "decides": judged.decides(),
        "result": judged.standing().word(),
        "limits": judged.checks.iter().map(limit).collect::<Vec<_>>(),
    })
}

fn fitted(fitted: &Fitted, datasets: &[Dataset]) -> serde_json::Value {
    let dataset = &datasets[fitted.dataset];
    let mut entry = match &fitted.diagnosis {
        Ok(diagnosis) => fit::to_json(diagnosis),
        Err(reason) => {
            json!({"dataset": dataset.name, "fits": false, "parameters": {}, "diagnosis": [reason]})
        }
    };
    entry["kind"] = json!(dataset.kind.word());
    entry
}
