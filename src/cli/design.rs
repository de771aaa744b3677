//! `slotforge design`: goals to a slot table, by Elliott's procedure.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error, design::Options};

/// Make a slot table from [goals] and [design], by Elliott's procedure
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge design demo --set goals.side_lobes=-20dB --set goals.s11=-11dB
  slotforge design demo --set design.layout=compensated --set design.slots=16 -o sixteen")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml; its slot table need not exist
    project: PathBuf,
    /// Judge the table without the feeds: one guide between its outer slots
    #[arg(long)]
    bare: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (context, Args { project, bare }) = (common.context(), args);
    let project = context.load_for_design(project, &common.set)?;
    Ok(workflow::design(&project, &Options { bare }, &context)?.into())
}
