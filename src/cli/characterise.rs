//! `slotforge characterise`: one slot's admittance against its offset and length.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error};

/// Tabulate and plot a lone slot's admittance against its offset and length
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge characterise demo
  slotforge characterise demo --set design.admittance=hfss-sweep.csv")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml; its slot table need not exist
    project: PathBuf,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let context = common.context();
    let project = context.load_for_design(args.project, &common.set)?;
    Ok(workflow::characterise(&project, &context)?.into())
}
