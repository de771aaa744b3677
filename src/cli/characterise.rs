//! `slotforge characterise`: one slot's admittance against its offset and length.

use std::path::PathBuf;

use serde_json::json;

use super::{Common, Outcome};
use crate::project::Project;
use crate::report::characterisation;
use crate::synthesis::{Characterisation, DesignError};
use crate::units::format_frequency;

/// Tabulate and plot a lone slot's admittance against its offset and length
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge characterise demo
  slotforge characterise demo --set design.admittance=hfss-sweep.csv")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml; its slot table need not exist
    project: PathBuf,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let project = Project::load_for_design(&args.project, &common.set)?;
    let mut lone = project.antenna.first_guide();
    lone.slots.truncate(1);
    let mut curves = project.admittances()?;
    let source = if curves.is_empty() {
        "predicted"
    } else {
        "from design.admittance"
    };
    if curves.is_empty() {
        let solved = Characterisation::new(&lone, project.solver.functions, &[])?.curves();
        curves = solved.ok_or(DesignError::NoResonance)?;
    }
    let dir = common.output_dir(&project.stem());
    common.publish(&dir, &characterisation::files(&lone, &curves, source))?;

    let mut outcome = Outcome {
        text: format!(
            "One slot at {}, {source}\noffset mm  resonant length mm  conductance\n",
            format_frequency(lone.centre_frequency)
        ),
        warnings: Vec::from_iter(project.unread_admittances().map(|own| own.to_string())),
        ..Outcome::default()
    };
    let mut entries = Vec::new();
    for curve in &curves {
        let offset = curve.offset * 1e3;
        let resonance = curve
            .resonance()
            .map(|(length, conductance)| (length * 1e3, conductance));
        outcome.text += &match resonance {
            Some((length, conductance)) => format!("{offset:9.3}{length:20.4}{conductance:13.4}\n"),
            None => format!("{offset:9.3}  the susceptance does not fall through zero\n"),
        };
        let (length, conductance) = resonance.unzip();
        entries.push(json!({"offset_mm": offset, "length_mm": length, "conductance": conductance}));
    }
    outcome.text += &format!("Wrote {}", dir.join(characterisation::FOLDER).display());
    outcome.json = json!({"frequency_hz": lone.centre_frequency, "resonances": entries});
    Ok(outcome)
}
