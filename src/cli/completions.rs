//! `slotforge completions`: tab completion for a shell.

use clap::CommandFactory;
use clap_complete::Shell;
use serde::Serialize;

use super::{Cli, Printed};
use crate::workflow::Summary;

/// Print a script that completes commands and options in your shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge completions bash > ~/.local/share/bash-completion/completions/slotforge
  slotforge completions fish > ~/.config/fish/completions/slotforge.fish")]
pub(super) struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

#[derive(Serialize)]
struct Completions {
    shell: String,
    script: String,
}

impl Summary for Completions {
    fn summary(&self) -> String {
        self.script.clone()
    }
}

pub(super) fn run(args: &Args) -> Printed {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "slotforge", &mut script);
    Printed::of(&Completions {
        shell: args.shell.to_string(),
        script: String::from_utf8_lossy(&script).into_owned(),
    })
}
