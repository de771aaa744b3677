//! The command line: arguments, one file for each command, and terminal output.

mod calibrate;
mod characterise;
mod compare;
mod completions;
mod design;
mod export;
mod fab;
mod fit;
mod gain;
mod init;
mod negatives;
mod pattern;
mod predict;
mod printed;
mod progress;
mod range;
mod reading;
mod report;
mod run;
mod sparams;
mod templates;
mod time;
mod tolerance;
mod tune;
mod watch;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::project::Project;
use crate::workflow::{self, Context, Error, Writing};
use printed::Printed;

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
    /// The context of a job that writes its results and shows its progress.
    fn context(&self) -> Context {
        let (force, parquet) = (self.force, self.parquet);
        Context {
            progress: Arc::new(progress::Bars::default()),
            folder: self.output.clone(),
            write: Some(Writing { force, parquet }),
            ..Context::default()
        }
    }

    /// The project that an option names, if it is given.
    fn load(&self, path: Option<PathBuf>) -> Result<Option<Project>, Error> {
        path.map(|path| self.context().load(path, &self.set))
            .transpose()
    }

    /// Refuses `--set`, for a command that reads no project.
    fn refuse_set(&self, problem: &str, remedy: &str) -> Result<(), Error> {
        self.set
            .first()
            .map_or(Ok(()), |_| Err(Error::option(problem, remedy)))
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
    Shop(templates::Shop),
    /// List the built-in connectors, or print one to edit
    Connector(templates::Connector),
    /// Compare measurements and simulations with the prediction: report.html, report.pdf, plots
    Report(report::Args),
    /// Compare measured with simulated files of any antenna, with no project
    Compare(Box<compare::Args>),
    Fit(fit::Args),
    Sparams(Box<sparams::Args>),
    /// Beam angle, beamwidth, side lobes and steering of pattern files
    Pattern(pattern::Args),
    /// Realised gain and efficiency, by comparison with a standard gain horn or by Friis's formula
    Gain(Box<gain::Args>),
    /// TRL and multiline TRL; line loss, permittivity and a slot's admittance from coupons
    Calibrate(calibrate::Args),
    Characterise(characterise::Args),
    Export(export::Args),
    Schema(templates::Schema),
    Completions(completions::Args),
}

/// Runs the command line and gives its exit status.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// The same for `words`, of which the first is the program's name.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let Cli { command, common } = match Cli::try_parse_from(negatives::attach(Cli::command, words))
    {
        Ok(parsed) => parsed,
        Err(usage) => {
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    let printed = match command {
        Command::Run(args) if args.watch => {
            let watched = watch::repeat(&args.project, &common, |written| {
                run::run(&args, &common, written)
            });
            return watched.map_or_else(printed::failure, |()| 0);
        }
        Command::Run(args) => run::run(&args, &common, &mut BTreeSet::new()),
        Command::Init(args) => init::run(args, &common),
        Command::Design(args) => design::run(args, &common),
        Command::Tune(args) => tune::run(args, &common),
        Command::Tolerance(args) => tolerance::run(args, &common),
        Command::Predict(args) => predict::run(args, &common),
        Command::Fab(args) => fab::run(args, &common),
        Command::Report(args) => report::run(args, &common),
        Command::Compare(args) => compare::run(*args, &common),
        Command::Fit(args) => fit::run(args, &common),
        Command::Sparams(args) => sparams::run(*args, &common),
        Command::Pattern(args) => pattern::run(args, &common),
        Command::Gain(args) => gain::run(*args, &common),
        Command::Calibrate(args) => calibrate::run(args, &common),
        Command::Characterise(args) => characterise::run(args, &common),
        Command::Export(args) => export::run(args, &common),
        Command::Shop(args) => {
            workflow::templates::shop(args.name.as_deref()).map(|own| Printed::of(&own))
        }
        Command::Connector(args) => {
            workflow::templates::connector(args.name.as_deref()).map(|own| Printed::of(&own))
        }
        Command::Schema(_) => Ok(Printed::of(&workflow::templates::schema())),
        Command::Completions(args) => Ok(completions::run(&args)),
    };
    printed.map_or_else(printed::failure, |printed| printed.print(common.json))
}

#[cfg(test)]
mod tests;
