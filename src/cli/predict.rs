//! `slotforge predict`: S-parameters and patterns from the solver.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::units::Dimension;
use crate::workflow::{self, Error, predict::Options};

/// Predict the S-parameters and the pattern, and write prediction/
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slotforge predict demo --at 24GHz,25GHz,26GHz --bare")]
pub(super) struct Args {
    /// The project file, or its folder
    project: PathBuf,
    /// Solve at these frequencies instead of over the project's band
    #[arg(long, value_name = "F", value_delimiter = ',', value_parser = |text: &str| Dimension::Frequency.parse(text))]
    at: Vec<f64>,
    /// Leave out the feeds: one guide, referred to the centres of its first and last slots
    #[arg(long)]
    bare: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (context, Args { project, at, bare }) = (common.context(), args);
    let project = context.load(project, &common.set)?;
    Ok(workflow::predict(
        &project,
        &Options {
            at,
            bare,
            quick: false,
        },
        &context,
    )?
    .into())
}
