//! `slotforge export`: a model of the antenna for a full-wave simulator.

use std::path::PathBuf;

use anyhow::ensure;
use serde_json::json;

use super::{Common, Outcome};
use crate::antenna::Bend;
use crate::export::openems;
use crate::layout::Board;
use crate::project::Project;
use crate::units::{format_frequency, format_length};

/// Write a ready-to-run full-wave model of the antenna
#[derive(clap::Args)]
#[command(after_help = "Example:
  slotforge export demo --to openems --bare -o out
  python3 out/openems/k25-1x25.py --help")]
pub(super) struct Args {
    /// The project file, or its folder
    project: PathBuf,
    /// The simulator
    #[arg(long, value_name = "SIMULATOR", ignore_case = true)]
    to: Simulator,
    /// Leave out the board and its feeds: one solid-walled guide, as in predict --bare
    #[arg(long)]
    bare: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Simulator {
    /// A Python script for the open FDTD solver
    Openems,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let Simulator::Openems = args.to;
    let mut project = Project::load(&args.project, &common.set)?;
    let cutoff = project.antenna.cutoff_frequency();
    ensure!(
        !args.bare || project.band.start > cutoff,
        "the guide's ports carry no wave below its cut-off, {}\n  help: raise band.start",
        format_frequency(cutoff)
    );
    let stem = project.stem();
    let dir = common.output_dir(&stem);
    let (divider, board) = if args.bare {
        (Outcome::default(), None)
    } else {
        let divider = super::divider::provide(&mut project, &dir, common.force)?;
        (divider, Some(Board::new(&project.antenna, &project.fab)?))
    };
    let sweep = openems::Sweep {
        start: project.band.start,
        stop: project.band.stop,
        points: project.band.points,
        patterns: project.band.spot_frequencies(),
    };
    let script = openems::script(&project.antenna, board.as_ref(), &sweep, &stem);
    let name = format!("openems/{stem}.py");
    let path = dir.join(&name).display().to_string();
    common.publish(&dir, &[(name, script.into_bytes())])?;

    let mut warnings = Vec::new();
    if let Bend::Radius(radius) = project.antenna.bend {
        warnings.push(format!(
            "the project is bent to a radius of {}, but the model is flat: compare it with --set bend.radius=flat",
            format_length(radius)
        ));
    }
    let outcome = Outcome {
        text: format!(
            "Wrote {path}\nRun it with a Python that has openEMS; its --help lists the options."
        ),
        json: json!({ "script": path, "bare": args.bare }),
        warnings,
        ..Outcome::default()
    };
    Ok(outcome.with_divider(divider))
}
