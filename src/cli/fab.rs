//! `slotforge fab`: the rule check, and the files for a PCB shop.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error, fab::Options};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge fab my-antenna
  slotforge fab my-antenna --coupons
  slotforge fab my-antenna --set fab.shop=pcbway --set fab.waive=via_web
  slotforge fab my-antenna --set fab.board_width=30mm -o wide")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Put the antenna on a panel with test coupons
    #[arg(long)]
    coupons: bool,
    /// Write a panel of the test coupons without the antenna
    #[arg(long, conflicts_with = "coupons")]
    coupons_only: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let (
        context,
        Args {
            project,
            coupons,
            coupons_only,
        },
    ) = (common.context(), args);
    let project = context.load(project, &common.set)?;
    Ok(workflow::fab(
        &project,
        &Options {
            coupons,
            coupons_only,
        },
        &context,
    )?
    .into())
}
