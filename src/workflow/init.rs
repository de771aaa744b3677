//! A new project: a starter, or one that is designed for a frequency.

use std::ops::RangeInclusive;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::design::TABLE;
use super::error::{Error, Result};
use super::goals::{Columns, Evaluation};
use super::limits::{DESIGN_FREQUENCY, apart, ensure, needs};
use super::outcome::{all_shown, shell_word, shown};
use super::{Context, Outcome, Summary, output};
use crate::antenna::{MATERIALS, Material};
use crate::export::File;
use crate::input::DiagnosticKind;
use crate::layout::Board;
use crate::project::new::{Choices, Outline};
use crate::project::{self, Project, starter};
use crate::solver::Assessment;

pub(crate) const USUAL_STARTER: &str = "k25-1x25";
pub(crate) const USUAL_LAMINATE: &str = "RO3003";
pub(crate) const USUAL_SLOTS: u8 = 20;
pub(crate) const SLOTS: RangeInclusive<i64> = 2..=250;

/// The options of [`init()`]. All but `from` are for a new design, and need its `frequency`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The starter to copy. It is `k25-1x25` by default.
    pub from: Option<String>,
    /// Design a new antenna for this frequency in Hz, from 2 to 110 GHz, instead.
    pub frequency: Option<f64>,
    /// Its laminate, which is RO3003 by default.
    pub laminate: Option<String>,
    /// Its number of slots, which is 20 by default.
    pub slots: Option<u8>,
    /// Its substrate's thickness in metres. The default is a stock one that suits.
    pub thickness: Option<f64>,
    /// The radius in metres that it is bent to. It is flat by default.
    pub radius: Option<f64>,
}

/// A new project.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Started {
    /// How a new design does. Its goals are only suggestions, so to miss one is no failure.
    #[serde(flatten)]
    pub evaluation: Option<Evaluation>,
    /// The starter that was copied.
    pub starter: Option<String>,
    /// The path of the project file.
    pub project: String,
    /// The paths of all its files.
    pub files: Vec<String>,
    /// The command to run next.
    pub next: String,
    #[serde(skip)]
    verb: &'static str,
}

/// Makes a project for `folder`. None of the files there is ever overwritten.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let started = workflow::init("demo".as_ref(), &Default::default(), &Context::default())?;
/// assert!(started.file("project.toml").is_some());
/// assert!(!started.folder.exists(), "nothing is written unless that is asked for");
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn init(folder: &Path, options: &Options, context: &Context) -> Result<Outcome<Started>> {
    let is_designed = options.frequency.is_some();
    apart("from", "frequency", is_designed && options.from.is_some())?;
    needs(&[
        (
            "laminate",
            options.laminate.is_some(),
            "frequency",
            is_designed,
        ),
        ("slots", options.slots.is_some(), "frequency", is_designed),
        (
            "thickness",
            options.thickness.is_some(),
            "frequency",
            is_designed,
        ),
        ("radius", options.radius.is_some(), "frequency", is_designed),
    ])?;
    context.job(|| {
        let starter = (!is_designed).then(|| options.from.as_deref().unwrap_or(USUAL_STARTER));
        let (files, evaluation) = match options.frequency {
            Some(frequency) => design(folder, frequency, options, context)?,
            None => (copy(starter.unwrap_or_default())?, None),
        };
        let result = Started {
            evaluation,
            verb: context.verb(),
            starter: starter.map(str::to_owned),
            project: shown(folder, project::FILE_NAME),
            files: all_shown(folder, &files),
            next: format!("slotforge run {}", shell_word(folder)),
        };
        let unused = "-o has no effect on init, which writes into the folder that it is given";
        let unused = context
            .folder
            .iter()
            .map(|_| DiagnosticKind::Option.says(unused));
        let mut outcome = Outcome::new(result, folder, files).with_warnings(unused);
        outcome.manner.is_new_project = true;
        Ok(outcome)
    })
}

fn copy(name: &str) -> Result<Vec<File>> {
    let files = starter::files(name).ok_or_else(|| {
        let remedy = format!("give one of {}", starter::names().join(", "));
        Error::option(format!("there is no starter {name:?}"), remedy)
    })?;
    let files = files
        .into_iter()
        .map(|(path, bytes)| (path.to_string_lossy().into_owned(), bytes.to_vec()));
    Ok(files.collect())
}

/// The laminate called `name`.
pub(crate) fn material(name: &str) -> Result<&'static Material> {
    Material::find(name).ok_or_else(|| {
        let names = Vec::from_iter(MATERIALS.iter().map(|material| material.name));
        let remedy = format!(
            "choose the nearest of {}, and then edit [laminate]",
            names.join(", ")
        );
        Error::option(format!("{name:?} is not a built-in laminate"), remedy)
    })
}

/// The files of a project that is designed for `frequency`, and how it does.
fn design(
    folder: &Path,
    frequency: f64,
    options: &Options,
    context: &Context,
) -> Result<(Vec<File>, Option<Evaluation>)> {
    DESIGN_FREQUENCY.check("frequency", [frequency])?;
    let slots = options.slots.unwrap_or(USUAL_SLOTS);
    ensure(
        SLOTS.contains(&slots.into()),
        format!("--slots cannot be {slots}"),
        "give 2 to 250",
    )?;
    if context.write.is_some() {
        // Before the long work.
        output::refuse_existing(folder, [project::FILE_NAME, TABLE])?;
    }
    let absolute = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let outline = Outline {
        name: &absolute.file_name().unwrap_or_default().to_string_lossy(),
        frequency,
        material: material(options.laminate.as_deref().unwrap_or(USUAL_LAMINATE))?,
        slots: slots.into(),
        thickness: options.thickness,
        radius: options.radius,
    };
    let write = |choices: &Choices| {
        outline
            .to_toml(choices)
            .map_err(|error| DiagnosticKind::Output.says(error.to_string()))
    };
    // The file is not the user's, so its lines and its remedies would mean nothing to them.
    let read = |choices: &Choices| -> Result<Project> {
        let project = Project::parse(
            &folder.join(project::FILE_NAME),
            &write(choices)?,
            &[],
            false,
        );
        Ok(project.map_err(|error| DiagnosticKind::Geometry.says(error.problem))?)
    };
    let mut choices = Choices::default();
    let mut attempt = || -> Result<_> {
        choices.connector = read(&choices)?.suitable_connector();
        let mut project = read(&choices)?;
        let settings = project.design_settings()?;
        choices.board = project.choose_board(&settings)?;
        let antenna = settings
            .design(
                &project.design_problem(),
                0,
                &context.task("Designing").by_share(),
            )?
            .antenna;
        Board::new(&antenna, &project.fab)?;
        Ok((project, antenna))
    };
    let (project, antenna) = attempt().map_err(|error| {
        let problem = format!(
            "no antenna suits these options: {}",
            error.diagnostic().message
        );
        Error::option(problem, "check --thickness, --radius and --slots")
    })?;
    let predicted = Assessment::new(&antenna, &project.goals, &project.solver)?;
    choices.predicted = Some(&predicted);
    let files = [
        (project::FILE_NAME, write(&choices)?),
        (TABLE, project.table.to_csv(&antenna)),
    ];
    let files = files.map(|(name, text)| (name.to_owned(), text.into_bytes()));
    let evaluation = Columns::new(("goals", &project.goals), None, &predicted).evaluate(&antenna);
    Ok((files.into(), Some(evaluation)))
}

impl Summary for Started {
    fn summary(&self) -> String {
        let what = self
            .starter
            .as_ref()
            .map_or("a new design".to_owned(), |name| {
                format!("the starter {name}")
            });
        format!(
            "{}{} {what} ({} files). Describe your antenna in {}.\nNext: {}",
            self.evaluation.as_ref().map_or("", |own| &own.text),
            self.verb,
            self.files.len(),
            self.project,
            self.next
        )
    }
}
