//! `slotforge completions`: tab completion for a shell.

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use super::{Cli, Outcome};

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

pub(super) fn run(args: &Args) -> anyhow::Result<Outcome> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "slotforge", &mut script);
    let text = String::from_utf8(script)?;
    Ok(Outcome {
        json: json!({"shell": args.shell.to_string(), "script": text}),
        text,
        ..Outcome::default()
    })
}
