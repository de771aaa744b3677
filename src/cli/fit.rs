//! `slotforge fit`: what the shop really built, from measurements.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error, fit::Options};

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

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (
        context,
        Args {
            project,
            dataset,
            bare,
            random_registration,
        },
    ) = (common.context(), args);
    let project = context.load(project, &common.set)?;
    Ok(workflow::fit(
        &project,
        &Options {
            dataset,
            bare,
            random_registration,
        },
        &context,
    )?
    .into())
}
