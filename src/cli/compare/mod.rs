//! `slotforge compare`: measured against simulated, for any antenna.

mod side;

use std::path::PathBuf;

use anyhow::{anyhow, ensure};
use serde_json::json;

use super::gain::RangeArgs;
use super::pattern::{EfficiencyArgs, frequency};
use super::{Common, Outcome};
use crate::project::{DataOnly, safe_stem};
use crate::report::{NO_LIMITS, Report};
use crate::study::{Kind, Rank};
use crate::workflow::compare::{self, CompareError, Compared, Request, Side};
use side::{SideArgs, Simulated};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge compare --measured board.s1p E-plane_28GHz.csv H-plane_28GHz.csv --simulated s11.csv hfss.csv
  slotforge compare --measured chamber/*.csv --horn-gain horn.csv --horn-level ref.csv --simulated farfield.ffd
  slotforge compare --measured cut.csv --normal-at 180deg --simulated cst.txt --simulated-e-plane phi=90

The options on reading and on angles are for the measured files. Write each with the prefix
--simulated- for the simulated ones, as in --simulated-level-column or --simulated-select.")]
pub(super) struct Args {
    /// The analyser's and the chamber's files: S-parameters, patterns, gain against frequency
    #[arg(long, value_name = "FILE", num_args = 1.., required_unless_present = "simulated")]
    measured: Vec<PathBuf>,
    /// The simulator's files of the same kinds
    #[arg(long, value_name = "FILE", num_args = 1..)]
    simulated: Vec<PathBuf>,
    /// The report's title, and the name of its folder [default folder: output/compare]
    #[arg(long)]
    name: Option<String>,
    /// The frequency of the headline figures [default: the patterns', or else the best match]
    #[arg(long, value_name = "F", value_parser = frequency)]
    at: Option<f64>,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    #[command(flatten)]
    of_measured: SideArgs,
    #[command(flatten)]
    range: RangeArgs,
    #[command(flatten)]
    of_simulated: Simulated,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    ensure!(
        common.set.is_empty(),
        "--set is for a project's keys, and compare has no project\n  help: see `slotforge compare --help` for its options"
    );
    let measured = args.of_measured.side(&args.measured);
    let receiver = measured.patterns.without_columns();
    let usual_name = match (&args.measured[..], &args.simulated[..]) {
        (_, []) => "Measured data",
        ([], _) => "Simulated data",
        _ => "Measured against simulated",
    };
    let request = Request {
        name: args.name.clone().unwrap_or(usual_name.to_owned()),
        measured: Side {
            range: args.range.read(&receiver)?,
            far_field: args.range.distance.zip(args.range.aperture),
            directivity: args.efficiency.directivity()?,
            ..measured
        },
        simulated: args.of_simulated.0.side(&args.simulated),
        centre: args.at,
    };
    let compared = compare::files(&request).map_err(with_remedy)?;
    publish(compared, args.name.as_deref().unwrap_or("compare"), common)
}

/// The report of a project that has datasets and no antenna.
pub(super) fn of_project(project: &DataOnly, common: &Common) -> anyhow::Result<Outcome> {
    let mut outcome = publish(compare::project(project)?, &project.name, common)?;
    outcome.json["verdict"] = json!({"result": NO_LIMITS, "sources": []});
    Ok(outcome)
}

/// `error`, with the options that its remedy names spelt for the side that it is of.
fn with_remedy(error: CompareError) -> anyhow::Error {
    let prefix = |kind| {
        if kind == Kind::Simulated {
            side::PREFIX
        } else {
            ""
        }
    };
    match error {
        CompareError::Input(Kind::Simulated, mut error) => {
            error.remedy = side::for_simulated(&error.remedy);
            error.into()
        }
        CompareError::Cut(kind, ref missing) => {
            let plane = if missing.rank == Rank::First {
                "h"
            } else {
                "e"
            };
            let labels = missing.labels.join("\" or \"");
            anyhow!(
                "{error}\n  help: give --{}{plane}-plane a label such as \"{labels}\"",
                prefix(kind)
            )
        }
        other => other.into(),
    }
}

/// Writes the report into the folder for `name`.
fn publish(compared: Compared, name: &str, common: &Common) -> anyhow::Result<Outcome> {
    let dir = common.output_dir(&safe_stem(name));
    common.publish(&dir, &compared.files)?;
    let path = |name: &str| dir.join(name).display().to_string();
    let assumed = compared
        .assumptions
        .iter()
        .map(|text| format!("  {text}\n"));
    let text = format!(
        "Assumed\n{}\n{}\nReport   {}, {}",
        assumed.collect::<String>(),
        compared.overview,
        path(Report::PAGE),
        path(Report::PDF)
    );
    let mut json = json!(compared);
    json["report"] = path(Report::PAGE).into();
    json["pdf"] = path(Report::PDF).into();
    json["files"] = compared.files.iter().map(|(name, _)| path(name)).collect();
    Ok(Outcome {
        text,
        json,
        warnings: compared.warnings,
        unmet: false,
    })
}
