//! Measured against simulated, for any antenna.

mod content;
mod group;
mod side;
mod sweep;

use std::path::PathBuf;

use serde::Serialize;

pub(crate) use side::Side;

use super::{AgreementRow, FigureRow};
use crate::export::File;
use crate::input::{Diagnostic, InputError};
use crate::pattern::GainError;
use crate::project::{self, DataOnly};
use crate::report::{Input, Report, ReportError, Template, overview_text};
use crate::study::{Agreement, Comparison, Dataset, Kind, MissingCut};

/// The files to compare, and what they leave unsaid.
#[derive(Debug)]
pub(crate) struct Request {
    /// The report's title.
    pub name: String,
    pub measured: Side,
    pub simulated: Side,
    /// The frequency of the headline figures, in Hz.
    pub centre: Option<f64>,
}

/// Why files could not be compared.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CompareError {
    /// A fault in a file of the measured or the simulated side.
    #[error("{1}")]
    Input(Kind, InputError),
    #[error("no {} pattern has the cut that is named", .0.word())]
    Cut(Kind, MissingCut),
    /// With the warnings, which say why.
    #[error(
        "the files give no figure to report\n  {0}\n  help: name S-parameters, patterns, or gains in dBi; received levels need --horn-gain"
    )]
    Empty(String),
    #[error(transparent)]
    Gain(#[from] GainError),
    #[error(transparent)]
    Project(#[from] InputError),
    #[error(transparent)]
    Report(#[from] ReportError),
}

/// A finished comparison.
#[derive(Debug, Serialize)]
pub(crate) struct Compared {
    pub name: String,
    /// The frequency of the headline figures.
    pub centre_hz: f64,
    /// The names of the planes that have cuts.
    pub planes: Vec<String>,
    pub largest_disagreement: Option<AgreementRow>,
    pub agreement: Vec<AgreementRow>,
    pub inputs: Vec<Input>,
    pub figures: Vec<FigureRow>,
    /// What each file was taken to be, and what else was taken for granted.
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
    /// The headline figures as a table of text.
    #[serde(skip)]
    pub overview: String,
    /// The report's files.
    #[serde(skip)]
    pub files: Vec<File>,
}

/// Works out what each file of `request` is, and makes the report.
pub(crate) fn files(request: &Request) -> Result<Compared, CompareError> {
    let mut measured = request.measured.read(Kind::Measured)?;
    let mut simulated = request.simulated.read(Kind::Simulated)?;
    let known = [measured.frequencies(), simulated.frequencies()];
    measured.settle_frequencies(&known[0], &known[1])?;
    simulated.settle_frequencies(&known[1], &known[0])?;
    let mut datasets = measured.into_datasets()?;
    datasets.extend(simulated.into_datasets()?);
    name_apart(&mut datasets);

    let mut inputs = Vec::new();
    for dataset in &datasets {
        let paths = dataset.files.iter().map(PathBuf::from);
        for path in paths.flat_map(project::contents) {
            let shown = path.to_string_lossy().replace('\\', "/");
            inputs.push(Input::new((dataset.label(), shown, path)));
        }
    }
    let job = Job {
        name: &request.name,
        centre: request.centre,
        overrides: &[],
        template: Template::built_in(),
    };
    job.report(datasets, inputs)
}

/// Makes the report of a project that has datasets and no antenna.
pub(crate) fn project(project: &DataOnly) -> Result<Compared, CompareError> {
    let datasets = project.load_datasets()?;
    let inputs = project.inputs(&datasets).into_iter().map(Input::new);
    let job = Job {
        name: &project.name,
        centre: project.centre,
        overrides: &project.report.overrides,
        template: Template::at(project.report.template()?.as_deref())?,
    };
    job.report(datasets, inputs.collect())
}

/// Numbers the datasets whose names would otherwise be the same.
fn name_apart(datasets: &mut [Dataset]) {
    for index in 1..datasets.len() {
        let (earlier, rest) = datasets.split_at_mut(index);
        let (dataset, mut number) = (&mut rest[0], 1);
        let stem = dataset.name.clone();
        while earlier.iter().any(|other| other.name == dataset.name) {
            number += 1;
            dataset.name = format!("{stem} {number}");
        }
    }
}

/// What a report needs beside its data.
struct Job<'a> {
    name: &'a str,
    centre: Option<f64>,
    overrides: &'a [String],
    template: Template,
}

impl Job<'_> {
    fn report(
        &self,
        mut datasets: Vec<Dataset>,
        inputs: Vec<Input>,
    ) -> Result<Compared, CompareError> {
        let comparison = Comparison::of_datasets(&mut datasets, self.centre);
        let mut figures = comparison
            .datasets
            .iter()
            .flat_map(|own| own.figures.values());
        if !figures.any(Result::is_ok) {
            return Err(CompareError::Empty(
                Vec::from_iter(comparison.warnings.iter().map(ToString::to_string)).join("\n  "),
            ));
        }
        let agreements = Agreement::all(&comparison);
        let report = Report {
            name: self.name,
            datasets: &datasets,
            comparison: &comparison,
            agreements: &agreements,
            inputs: &inputs,
            overrides: self.overrides,
            model: None,
        };
        let (files, unprinted) = report.files(&self.template)?;
        let overview = overview_text(&report);
        let row = |agreement| AgreementRow::new(&comparison, agreement);
        let has_cuts = |rank: &usize| {
            comparison
                .datasets
                .iter()
                .any(|s| !s.cuts[*rank].is_empty())
        };
        let planes = (0..2)
            .filter(has_cuts)
            .map(|rank| comparison.planes[rank].to_string());
        let assumptions = datasets
            .iter()
            .flat_map(|dataset| Diagnostic::assumptions(&dataset.diagnostics));
        Ok(Compared {
            name: self.name.to_owned(),
            centre_hz: comparison.centre.hertz(),
            planes: planes.collect(),
            largest_disagreement: Agreement::largest(&agreements).map(row),
            agreement: agreements.iter().map(row).collect(),
            figures: FigureRow::all(&comparison),
            assumptions: assumptions.collect(),
            warnings: comparison
                .warnings
                .iter()
                .cloned()
                .chain(unprinted)
                .map(|own| own.to_string())
                .collect(),
            overview,
            inputs,
            files,
        })
    }
}
