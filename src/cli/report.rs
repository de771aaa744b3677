//! `slotforge report`: the datasets beside the prediction.

use std::path::PathBuf;

use super::{Common, Printed};
use crate::workflow::{self, Error, templates};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge report my-antenna
  slotforge report my-antenna --set laminate.permittivity=3.04 -o what-if
  slotforge report --print-template > my.html")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    #[arg(required_unless_present = "print_template")]
    project: Option<PathBuf>,
    /// Print the page's template, to edit and name as report.template
    #[arg(long, conflicts_with = "project")]
    print_template: bool,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let Some(path) = args.project else {
        return Ok(Printed::of(&templates::report()));
    };
    let context = common.context();
    Ok(workflow::report(&context.load_any(path, &common.set)?, &context)?.into())
}
