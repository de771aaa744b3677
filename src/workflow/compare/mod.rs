//! Measured against simulated, for any antenna.

mod content;
mod group;
mod options;
mod read;
mod side;
mod sweep;

use std::path::PathBuf;

use serde::Serialize;

pub use options::{Options, SideOptions};
pub(crate) use side::SIMULATED;
use side::Side;

use super::error::Result;
use super::limits::{FREQUENCY, ensure};
use super::outcome::{all_shown, as_texts, shown};
use super::pattern::directivity;
use super::{AgreementRow, Context, FigureRow, Outcome, Summary};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::project::{self, DataOnly, safe_stem};
use crate::report::{Input, Report, Template, overview_text};
use crate::study::{Agreement, Comparison, Dataset, Kind};

/// A finished comparison.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Compared {
    /// The report's title.
    pub name: String,
    /// The frequency of the headline figures.
    pub centre_hz: f64,
    /// The names of the planes that have cuts.
    pub planes: Vec<String>,
    /// The worst of `agreement`.
    pub largest_disagreement: Option<AgreementRow>,
    /// How far each dataset lies from the simulation.
    pub agreement: Vec<AgreementRow>,
    /// The files that were read.
    pub inputs: Vec<Input>,
    /// The rows of `summary.csv`.
    pub figures: Vec<FigureRow>,
    /// What each file was taken to be, and what else was taken for granted.
    pub assumptions: Vec<String>,
    /// The outcome's warnings, which the JSON repeats.
    #[serde(serialize_with = "as_texts")]
    warnings: Vec<Diagnostic>,
    /// The page's path.
    pub report: String,
    /// The PDF's path.
    pub pdf: String,
    /// The paths of all the report's files.
    pub files: Vec<String>,
    /// The headline figures as a table of text.
    #[serde(skip)]
    overview: String,
}

/// Works out what each of the measured and simulated files is, and makes their report.
///
/// ```
/// use slotforge::workflow::{self, Context, compare::Options};
///
/// let mut options = Options::default();
/// options.measured.files = vec!["measurements/synthetic.s2p".into()];
/// let compared = workflow::compare(&options, &Context::default())?;
/// assert!(compared.result.figures.iter().any(|row| row.quantity == "s11_db"));
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn compare(options: &Options, context: &Context) -> Result<Outcome<Compared>> {
    let has_files = [&options.measured, &options.simulated].map(|side| !side.files.is_empty());
    ensure(
        has_files.contains(&true),
        "there are no files to compare",
        "give --measured, --simulated or both",
    )?;
    FREQUENCY.check("at", options.at)?;
    options.range.check()?;
    context.job(|| {
        let (range, unread) = options
            .range
            .read(&options.measured.reading.without_columns())?;
        let measured = Side {
            range,
            far_field: options.range.distance.zip(options.range.aperture),
            directivity: directivity(&options.directivity)?,
            ..options.measured.side()?
        };
        let mut datasets = read(&measured, &options.simulated.side()?)?;
        if let Some(first) = datasets.first_mut() {
            first.diagnostics.extend(unread);
        }
        let mut inputs = Vec::new();
        for dataset in &datasets {
            let paths = dataset.files.iter().map(PathBuf::from);
            for path in paths.flat_map(project::contents) {
                let shown = path.to_string_lossy().replace('\\', "/");
                inputs.push(Input::new((dataset.label(), shown, path)));
            }
        }
        let usual_name = match has_files {
            [_, false] => "Measured data",
            [false, _] => "Simulated data",
            _ => "Measured against simulated",
        };
        let name = options.name.as_deref();
        let job = Job {
            name: name.unwrap_or(usual_name),
            centre: options.at,
            overrides: &[],
            template: Template::built_in(),
            folder: context.folder_for(&safe_stem(name.unwrap_or("compare"))),
        };
        job.report(datasets, inputs)
    })
}

fn read(measured: &Side, simulated: &Side) -> Result<Vec<Dataset>> {
    let mut measured = measured.read(Kind::Measured)?;
    let mut simulated = simulated.read(Kind::Simulated)?;
    let known = [measured.frequencies(), simulated.frequencies()];
    measured.settle_frequencies(&known[0], &known[1])?;
    simulated.settle_frequencies(&known[1], &known[0])?;
    let mut datasets = measured.into_datasets()?;
    datasets.extend(simulated.into_datasets()?);
    name_apart(&mut datasets);
    Ok(datasets)
}

/// Makes the report of a project that has datasets and no antenna.
pub(super) fn of_project(project: &DataOnly, context: &Context) -> Result<Outcome<Compared>> {
    let datasets = project.load_datasets()?;
    let inputs = project.inputs(&datasets).into_iter().map(Input::new);
    let job = Job {
        name: &project.name,
        centre: project.centre,
        overrides: &project.report.overrides,
        template: Template::at(project.report.template()?.as_deref())?,
        folder: context.folder_for(&safe_stem(&project.name)),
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
    folder: PathBuf,
}

impl Job<'_> {
    fn report(&self, mut datasets: Vec<Dataset>, inputs: Vec<Input>) -> Result<Outcome<Compared>> {
        let comparison = Comparison::of_datasets(&mut datasets, self.centre);
        let mut figures = comparison
            .datasets
            .iter()
            .flat_map(|own| own.figures.values());
        if !figures.any(Result::is_ok) {
            let reasons =
                String::from_iter(comparison.warnings.iter().map(|own| format!("\n  {own}")));
            let error =
                DiagnosticKind::Input.says(format!("the files give no figure to report{reasons}"));
            let remedy =
                "name S-parameters, patterns, or gains in dBi; received levels need --horn-gain";
            return Err(error.remedy(remedy).into());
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
        let warnings = Vec::from_iter(comparison.warnings.iter().cloned().chain(unprinted));
        let result = Compared {
            name: self.name.to_owned(),
            centre_hz: comparison.centre.hertz(),
            planes: planes.collect(),
            largest_disagreement: Agreement::largest(&agreements).map(row),
            agreement: agreements.iter().map(row).collect(),
            figures: FigureRow::all(&comparison),
            assumptions: assumptions.collect(),
            warnings: warnings.clone(),
            report: shown(&self.folder, Report::PAGE),
            pdf: shown(&self.folder, Report::PDF),
            files: all_shown(&self.folder, &files),
            overview,
            inputs,
        };
        Ok(Outcome::new(result, &self.folder, files).with_warnings(warnings))
    }
}

impl Summary for Compared {
    fn summary(&self) -> String {
        let assumed = String::from_iter(self.assumptions.iter().map(|text| format!("  {text}\n")));
        format!(
            "Assumed\n{assumed}\n{}\nReport   {}, {}",
            self.overview, self.report, self.pdf
        )
    }
}
