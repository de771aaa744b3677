//! `slotforge run`: `fab`, `predict` and `report`, published together.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge run my-antenna
  slotforge run my-antenna --watch
  slotforge run my-antenna --set bend.radius=flat -o flat")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    pub project: PathBuf,
    /// Run again whenever the project or a file that it names changes, until Ctrl-C
    #[arg(long)]
    pub watch: bool,
}

/// Does the job, and adds the files and folders that it replaces to `written`.
pub(super) fn run(
    args: &Args,
    common: &Common,
    written: &mut BTreeSet<PathBuf>,
) -> Result<Printed, Error> {
    let context = common.context();
    let outcome = workflow::run(&context.load_any(&args.project, &common.set)?, &context)?;
    written.extend(outcome.entries());
    Ok(outcome.into())
}
