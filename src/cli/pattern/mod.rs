//! `slotforge pattern`: the figures and plots of pattern files.

mod options;
mod summary;

use std::path::PathBuf;

pub(super) use options::{EfficiencyArgs, ReadArgs, angle, frequency};
pub(super) use summary::{COLUMNS, Summary};

use super::{Common, Outcome};
use crate::pattern;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge pattern chamber/*.csv
  slotforge pattern copol.txt --cross-file xpol.txt
  slotforge pattern scan.xlsx --level-column 'S21 (dB)' --frequency 25GHz --json")]
pub(super) struct Args {
    /// Tables (CSV, text, xlsx), chambers' and simulators' exports, or folders with a Touchstone
    /// file for each angle
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The files' angle of the board's normal, from which beam angles are then counted
    #[arg(long, value_name = "ANGLE", value_parser = angle, allow_hyphen_values = true, default_value = "0deg")]
    normal_at: f64,
    /// The end that the files' angles rise toward; beam angles are positive toward the load
    #[arg(long, value_name = "END", value_parser = ["load", "feed"], default_value = "load")]
    angles_toward: String,
    /// Plot each frequency's cuts as SVG, into the output folder
    #[arg(long)]
    plot: bool,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut reading = pattern::read(&args.files, &args.reading.options())?;
    for pattern in &mut reading.patterns {
        pattern.orient(args.normal_at, args.angles_toward == "feed");
    }
    let directivity = args.efficiency.directivity()?;
    let mut outcome =
        Summary::new(&reading.patterns, directivity.as_ref(), reading.assumptions)?.outcome();
    outcome.warnings.extend(reading.warnings);
    if args.plot {
        let draw = |name: &str| {
            // Of several files, the first one's name would mislead, but for what it says of its origin.
            let several = if name.to_lowercase().contains("synthetic") {
                "Synthetic pattern"
            } else {
                "Pattern"
            };
            crate::report::preview::patterns(
                if args.files.len() == 1 { name } else { several },
                &reading.patterns,
            )
        };
        super::plot::write(&args.files[0], draw, common, &mut outcome)?;
    }
    Ok(outcome)
}
