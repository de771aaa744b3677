//! `slotforge tolerance`: sensitivities and yield under the shop's tolerances.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error, tolerance::Options};

/// Rank the shop's tolerances by their harm, and find the yield against [limits]
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge tolerance demo --set limits.side_lobes=-20dB
  slotforge tolerance demo --quick --set tolerance.etch_bias=10um --set tolerance.yield=95%")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Leave out the feeds: one guide between its outer slots
    #[arg(long)]
    bare: bool,
    /// Give the sensitivities and the yield only: no bands, and no tolerances to ask for
    #[arg(long)]
    quick: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (
        context,
        Args {
            project,
            bare,
            quick,
        },
    ) = (common.context(), args);
    let project = context.load(project, &common.set)?;
    Ok(workflow::tolerance(&project, &Options { bare, quick }, &context)?.into())
}
