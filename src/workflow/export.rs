//! A model of the antenna for a full-wave simulator.

use serde::{Deserialize, Serialize};

use super::context::working_copy;
use super::error::Result;
use super::limits::ensure;
use super::outcome::shown;
use super::{Context, Outcome, Summary};
use crate::antenna::{Backing, Bend};
use crate::export::{emerge, openems};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::layout::Board;
use crate::project::Project;
use crate::units::{format_frequency, format_length};

/// A simulator that a model can be written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Simulator {
    /// A Python script for the open FDTD solver
    #[default]
    Openems,
    /// A Python script for the open finite-element solver, which suits a whole board
    Emerge,
}

/// The options of [`export()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The simulator.
    pub to: Simulator,
    /// Leave out the board and its feeds: one solid-walled guide. Only openEMS has this model.
    pub bare: bool,
}

/// A model that is ready to run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Exported {
    /// The script's path.
    pub script: String,
    /// Whether it is of the guide alone.
    pub bare: bool,
    #[serde(skip)]
    simulator: &'static str,
    #[serde(skip)]
    verb: &'static str,
}

/// Writes a script that solves the same antenna in a full-wave simulator.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let context = Context::default();
/// let project = context.load("tests/data/three-slots", &[])?;
/// let model = workflow::export(&project, &Default::default(), &context)?;
/// assert!(model.file("openems/three-slots.py").is_some());
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn export(
    project: &Project,
    options: &Options,
    context: &Context,
) -> Result<Outcome<Exported>> {
    let Options { to, bare } = *options;
    ensure(
        !bare || to == Simulator::Openems,
        "the EMerge model is always of the whole board",
        "leave out --bare, or use --to openems",
    )?;
    let cutoff = project.antenna.cutoff_frequency();
    ensure(
        !bare || project.band.start > cutoff,
        format!(
            "the guide's ports carry no wave below its cut-off, {}",
            format_frequency(cutoff)
        ),
        "raise band.start",
    )?;
    context.job(|| {
        let warnings = differences(project, options);
        let mut project = working_copy(project, false)?;
        if !bare && to == Simulator::Openems && project.antenna.feed.launch.is_some() {
            project.antenna.feed = project.antenna.feed.without_launch();
        }
        let (divider, board) = match bare {
            true => (None, None),
            false => (
                context.provide_divider(&mut project)?,
                Some(Board::new(&project.antenna, &project.fab)?),
            ),
        };
        let (antenna, band, stem) = (&project.antenna, &project.band, project.stem());
        let (simulator, script) = match (to, &board) {
            (Simulator::Emerge, Some(board)) => (
                "EMerge",
                emerge::script(antenna, board, &band.spot_frequencies(), &stem),
            ),
            (_, board) => {
                let sweep = openems::Sweep {
                    start: band.start,
                    stop: band.stop,
                    points: band.points,
                    patterns: band.spot_frequencies(),
                };
                (
                    "openEMS",
                    openems::script(antenna, board.as_ref(), &sweep, &stem),
                )
            }
        };
        let (folder, name) = (
            context.folder_for(&stem),
            format!("{}/{stem}.py", simulator.to_lowercase()),
        );
        let result = Exported {
            script: shown(&folder, &name),
            bare,
            simulator,
            verb: context.verb(),
        };
        let outcome = Outcome::new(result, &folder, vec![(name, script.into_bytes())]);
        Ok(outcome.with_warnings(warnings).with_divider(divider))
    })
}

/// Where the model is not the project's antenna.
fn differences(Project { antenna, .. }: &Project, options: &Options) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut warn = |problem: &str, remedy: &str| {
        warnings.push(DiagnosticKind::Model.says(problem).remedy(remedy))
    };
    if !options.bare && options.to == Simulator::Openems && antenna.feed.launch.is_some() {
        warn(
            "the openEMS model has microstrip ports, so a plain line of the same length takes the coplanar launch's place",
            "use --to emerge to solve the launch",
        );
    }
    if let Bend::Radius(radius) = antenna.bend {
        warn(
            &format!(
                "the project is bent to a radius of {}, but the model is flat",
                format_length(radius)
            ),
            "compare it with --set bend.radius=flat",
        );
    }
    if !options.bare && antenna.backing == Backing::Ideal {
        warn(
            "mount.backing is ideal, but an endless conductor would short the feed lines, so the model is the real board in air",
            "compare it with --set mount.backing=none, or export with --to openems --bare",
        );
    }
    warnings
}

impl Summary for Exported {
    fn summary(&self) -> String {
        let Self {
            script,
            simulator,
            verb,
            ..
        } = self;
        format!(
            "{verb} {script}\nRun it with a Python that has {simulator}; its --help lists the options."
        )
    }
}
