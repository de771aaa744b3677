//! The command line: arguments, one file for each command, and terminal output.

mod board;
mod calibrate;
mod characterise;
mod compare;
mod completions;
mod connector;
mod design;
mod divider;
mod export;
mod fab;
mod fit;
mod gain;
mod goals;
mod init;
mod negatives;
mod output;
mod parquet;
mod pattern;
mod plot;
mod predict;
mod progress;
mod report;
mod run;
mod schema;
mod shop;
mod sparams;
mod time;
mod tolerance;
mod tune;
mod watch;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};

/// Lay out, predict and measure slotted SIW antennas.
#[derive(Parser)]
#[command(name = "slotforge", version)]
#[command(after_help = "Examples:
  slotforge init my-antenna
  slotforge run my-antenna
  slotforge design --help")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

/// The options of every command.
#[derive(Args)]
struct Common {
    /// Write results into this folder [default: output/<name>]
    #[arg(short, long, global = true, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long, global = true)]
    json: bool,
    /// Override a key of the project file, such as bend.radius=flat; repeatable
    #[arg(long, global = true, value_name = "TABLE.KEY=VALUE")]
    set: Vec<String>,
    /// Replace results even where that discards files that you added or edited
    #[arg(long, global = true)]
    force: bool,
    /// Write each table of results as Parquet too (in builds with the feature dataframe)
    #[arg(long, global = true)]
    parquet: bool,
}

impl Common {
    /// Writes a command's results into `dir`, whole or not at all.
    fn publish(&self, dir: &std::path::Path, files: &[crate::export::File]) -> anyhow::Result<()> {
        if self.parquet {
            return output::publish(dir, &[files, &parquet::twins(files)?].concat(), self.force);
        }
        output::publish(dir, files, self.force)
    }

    /// The folder for the results of the project or file called `name`.
    fn output_dir(&self, name: &str) -> PathBuf {
        let default = || PathBuf::from("output").join(name);
        self.output.clone().unwrap_or_else(default)
    }
}

#[derive(Subcommand)]
enum Command {
    /// Write a commented starter project, with its slot table and example measurements
    Init(init::Args),
    /// The main job: fab, predict and report in one go
    Run(run::Args),
    Design(design::Args),
    Tune(tune::Args),
    Tolerance(tolerance::Args),
    Predict(predict::Args),
    /// Check the shop's rules and write its files: Gerber, drill, job, DXF, a preview and a zip
    Fab(fab::Args),
    /// List the built-in shop profiles, or print one to edit
    Shop(shop::Args),
    /// List the built-in connectors, or print one to edit
    Connector(connector::Args),
    /// Compare measurements and simulations with the prediction: report.html, report.pdf, plots
    Report(report::Args),
    /// Compare measured with simulated files of any antenna, with no project
    Compare(Box<compare::Args>),
    Fit(fit::Args),
    Sparams(sparams::Args),
    /// Beam angle, beamwidth, side lobes and steering of pattern files
    Pattern(pattern::Args),
    /// Realised gain and efficiency, by comparison with a standard gain horn or by Friis's formula
    Gain(Box<gain::Args>),
    /// TRL and multiline TRL; line loss, permittivity and a slot's admittance from coupons
    Calibrate(calibrate::Args),
    Characterise(characterise::Args),
    Export(export::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

/// What a command has to say once its work is done.
#[derive(Default)]
struct Outcome {
    /// For people, on standard output.
    text: String,
    /// For scripts, in place of `text`.
    json: serde_json::Value,
    /// For standard error, either way.
    warnings: Vec<String>,
    /// Whether a design rule or a specification limit was not met.
    unmet: bool,
}

impl Outcome {
    fn warn(&self) {
        for warning in &self.warnings {
            eprintln!("warning: {warning}");
        }
    }
}

/// Runs the command line and gives its exit status.
pub fn main() -> ExitCode {
    let words = negatives::attach(Cli::command, std::env::args_os());
    let Cli { command, common } = Cli::parse_from(words);
    let result: anyhow::Result<Outcome> = match command {
        Command::Init(args) => init::run(&args, &common),
        Command::Run(args) if args.watch => {
            return status(run::watch(&args, &common).map(|()| ExitCode::SUCCESS));
        }
        Command::Run(args) => run::run(&args, &common),
        Command::Fab(args) => fab::run(&args, &common),
        Command::Shop(args) => shop::run(&args),
        Command::Connector(args) => connector::run(&args),
        Command::Sparams(args) => sparams::run(&args, &common),
        Command::Pattern(args) => pattern::run(&args, &common),
        Command::Gain(args) => gain::run(&args, &common),
        Command::Calibrate(args) => calibrate::run(&args, &common),
        Command::Predict(args) => predict::run(&args, &common),
        Command::Characterise(args) => characterise::run(&args, &common),
        Command::Design(args) => design::run(&args, &common),
        Command::Tune(args) => tune::run(&args, &common),
        Command::Tolerance(args) => tolerance::run(&args, &common),
        Command::Fit(args) => fit::run(&args, &common),
        Command::Export(args) => export::run(&args, &common),
        Command::Report(args) => report::run(&args, &common),
        Command::Compare(args) => compare::run(&args, &common),
        Command::Schema(_) => Ok(schema::run()),
        Command::Completions(args) => completions::run(&args),
    };
    status(result.and_then(|outcome| print(&outcome, &common)))
}

fn status(result: anyhow::Result<ExitCode>) -> ExitCode {
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn print(outcome: &Outcome, common: &Common) -> anyhow::Result<ExitCode> {
    outcome.warn();
    let mut stdout = std::io::stdout().lock();
    let written = if common.json {
        writeln!(stdout, "{:#}", outcome.json)
    } else {
        writeln!(stdout, "{}", outcome.text.trim_end())
    };
    match written {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::from(if outcome.unmet { 3 } else { 0 })),
    }
}

/// `path` as one argument of a command to paste.
fn shell_word(path: &std::path::Path) -> String {
    let text = path.display().to_string();
    let prefix = if text.starts_with('-') { "./" } else { "" };
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:".contains(c);
    if text.chars().all(is_plain) {
        format!("{prefix}{text}")
    } else if cfg!(windows) {
        format!("\"{prefix}{text}\"")
    } else {
        format!("'{prefix}{}'", text.replace('\'', r"'\''"))
    }
}

#[cfg(test)]
mod tests;
