//! `slotforge fit`: what the shop really built, from measurements.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use serde_json::{Value, json};

use super::{Common, Outcome, goals, progress};
use crate::antenna::Cause;
use crate::export::File;
use crate::project::{Project, Purpose};
use crate::solver::Assessment;
use crate::study::fit::{Diagnosis, Fitting, Unknown};
use crate::study::{Dataset, Kind};
use crate::synthesis::correct;

const FOLDER: &str = "fit";

/// Infer the permittivity, loss, etch, registration and drilled size of a measured board
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge fit my-antenna
  slotforge fit my-antenna --dataset \"board 2\" --bare")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// The dataset to fit [default: the first measured one that has S-parameters or patterns]
    #[arg(long, value_name = "NAME")]
    dataset: Option<String>,
    /// The data are of one guide, already referred to the centres of its outer slots
    #[arg(long)]
    bare: bool,
    /// Leave the registration out of the corrected project, for a shop where it differs by panel
    #[arg(long)]
    random_registration: bool,
}

fn choose<'d>(datasets: &'d [Dataset], args: &Args) -> anyhow::Result<&'d Dataset> {
    let place = args.project.display();
    let usable = || {
        datasets
            .iter()
            .filter(|dataset| dataset.network.is_some() || !dataset.patterns.is_empty())
    };
    let Some(name) = &args.dataset else {
        let first = usable()
            .find(|dataset| dataset.kind == Kind::Measured)
            .or_else(|| usable().next());
        return first.with_context(|| {
            format!("{place}: no dataset has S-parameters or patterns\n  help: add a [[dataset]] with `sparams`")
        });
    };
    let Some(dataset) = datasets
        .iter()
        .find(|dataset| dataset.name.eq_ignore_ascii_case(name))
    else {
        let names: Vec<&str> = usable().map(|dataset| dataset.name.as_str()).collect();
        bail!(
            "{place}: there is no dataset “{name}”\n  help: those with data are: {}",
            names.join(", ")
        );
    };
    Ok(dataset)
}

/// Fits `dataset` with the project's settings, showing progress.
pub(super) fn diagnose(project: &Project, dataset: &Dataset) -> anyhow::Result<Diagnosis> {
    let (drawing, scatter) = (&project.antenna, &project.tolerances.scatter);
    let fitting = Fitting {
        drawing,
        options: &project.solver,
        scatter,
        allowed: dataset.misfit,
    };
    let fit = fitting.fit(dataset, &progress::bar("Fitting"))?;
    Ok(Diagnosis::new(
        &dataset.name,
        fit,
        drawing,
        &project.solver,
        scatter,
    ))
}

/// A diagnosis for scripts.
pub(super) fn to_json(diagnosis: &Diagnosis) -> Value {
    let parameters = diagnosis.readings.iter().map(|reading| {
        let entry = json!({"value": reading.value, "sigma": reading.sigma, "measured": reading.is_measured, "nuisance": reading.is_nuisance});
        (reading.key.as_str(), entry)
    });
    let misfits = diagnosis.fit.misfits.iter().map(|misfit| {
        json!({"data": misfit.name, "noise": misfit.noise, "residual": misfit.residual, "excess": misfit.excess, "allowed": misfit.allowed})
    });
    json!({
        "dataset": diagnosis.dataset,
        "fits": diagnosis.fit.fits(),
        "parameters": parameters.collect::<Value>(),
        "inseparable": diagnosis.inseparable(),
        "misfits": misfits.collect::<Value>(),
        "diagnosis": diagnosis.sentences,
    })
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    project.solver.bare = args.bare;
    let datasets = project.load_datasets()?;
    let dataset = choose(&datasets, args)?;
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir, common.force)?;
    let diagnosis = diagnose(&project, dataset)?;

    let heading = format!("Fit of “{}” ({})", dataset.name, dataset.kind.word());
    let row = |name: &str, value: String| format!("{name:<24}{value}\n");
    let board = diagnosis
        .readings
        .iter()
        .filter(|reading| !reading.is_nuisance);
    let table: String = board
        .map(|reading| row(&reading.name, reading.show()))
        .collect();
    let findings = format!("{heading}\n{table}\n{}\n", diagnosis.sentences.join("\n"));
    let mut outcome = Outcome {
        text: findings.clone(),
        json: to_json(&diagnosis),
        warnings: dataset.warnings().map(|own| own.to_string()).collect(),
        unmet: !diagnosis.fit.fits(),
    };
    outcome.json["kind"] = json!(dataset.kind.word());
    let mut files = vec![("diagnosis.txt".to_owned(), findings.into_bytes())];
    if diagnosis.fit.fits() {
        files.extend(projects(
            &project,
            &diagnosis,
            &heading,
            args,
            &dir.join(FOLDER),
            &mut outcome,
        )?);
    }
    let files: Vec<File> = files
        .into_iter()
        .map(|(name, bytes)| (format!("{FOLDER}/{name}"), bytes))
        .collect();
    common.publish(&dir, &files)?;
    Ok(outcome.with_divider(divider))
}

/// The as-built and the corrected project for `folder`, of which `outcome` is told.
fn projects(
    project: &Project,
    diagnosis: &Diagnosis,
    origin: &str,
    args: &Args,
    folder: &Path,
    outcome: &mut Outcome,
) -> anyhow::Result<Vec<File>> {
    let values = &diagnosis.fit.values;
    let built = values.build(&project.antenna);
    let remark = |what: &str| format!("{what}\nWritten by `slotforge fit`. {origin}.");
    let as_built = remark("The board as it was built. It is for prediction: do not order from it.");
    let mut files = project
        .derive(&built, "as-built", folder, &as_built, Purpose::Measured)?
        .to_vec();
    let path = |name: &str| folder.join(name).display().to_string();
    outcome.json["as_built"] = json!(path("as-built.toml"));

    let repeated = if args.random_registration {
        values.without(Unknown::Error(Cause::Registration))
    } else {
        values.clone()
    };
    let (brief, options) = (project.brief(), &project.solver);
    let correction = correct(
        &brief,
        &repeated.build(&project.antenna),
        &progress::bar("Correcting"),
    )?;
    let verdicts = Assessment::verdicts(&correction.expected, &project.limits, options)?;
    let meets_limits = verdicts.iter().all(|verdict| verdict.is_met());
    let corrected = remark(
        "Order this from the same shop, on the same laminate. Its slots are drawn off by that shop's\n\
         errors, so its own prediction is off too: expected.toml is the board that should arrive.",
    );
    let expected =
        remark("What corrected.toml should become. It is for prediction: do not order from it.");
    files.extend(project.derive(
        &correction.drawing,
        "corrected",
        folder,
        &corrected,
        Purpose::Order { meets_limits },
    )?);
    files.extend(project.derive(
        &correction.expected,
        "expected",
        folder,
        &expected,
        Purpose::Expected,
    )?);

    let assess = |antenna| Assessment::new(antenna, &correction.goals, options);
    let columns = [
        ("as built", &assess(&built)?),
        ("next order", &assess(&correction.expected)?),
    ];
    let judged = goals::judge(&correction.expected, ("goals", &correction.goals), &columns);
    let caveat = if args.random_registration {
        ""
    } else {
        ", registration too (--random-registration leaves that out)"
    };
    outcome.text += &format!(
        "\n{}\nAs built    {}\nNext order  {}\nIt counts on the shop to repeat these errors{caveat}.",
        judged.text,
        path("as-built.toml"),
        path("corrected.toml")
    );
    outcome.json["corrected"] = json!({
        "project": path("corrected.toml"),
        "expected": path("expected.toml"),
        "figures": judged.json["next order"],
        "goals": judged.json["goals"],
    });
    Ok(files)
}
