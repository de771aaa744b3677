//! `slotforge schema`: the project file's keys, for an editor.

use super::Outcome;
use crate::project;

/// Print a JSON Schema of the project file, for an editor's hints and checks
#[derive(clap::Args)]
#[command(after_help = "Example:
  slotforge schema > my-antenna/project.schema.json")]
pub(super) struct Args {}

pub(super) fn run() -> Outcome {
    let json = project::json_schema();
    Outcome {
        text: format!("{json:#}"),
        json,
        ..Outcome::default()
    }
}
