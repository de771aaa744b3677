//! A project's datasets beside its prediction.

mod verdict;

use std::path::Path;

use serde::Serialize;

pub use crate::report::Input;
pub use verdict::{Limit, Source, Verdict};

use super::compare::{self, Compared};
use super::context::working_copy;
use super::error::Result;
use super::fit::{self, Fit};
use super::outcome::{all_shown, shown};
use super::{AgreementRow, AnyProject, Context, FigureRow, Outcome, Summary};
use crate::export::svg_preview;
use crate::layout::Board;
use crate::project::{DataOnly, Project};
use crate::report::{Model, Report, Template, verdict_sentence};
use crate::solver::{self, Prediction, SolverError};
use crate::study::{
    Agreement, Comparison, Dataset, Fitted, Judgement, Kind, Rank, Status, compare_deembedded,
};
use crate::synthesis::WidthSurvey;

/// The report of either sort of project.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Reported {
    /// The datasets against the prediction.
    Antenna(Box<AntennaReport>),
    /// The datasets against each other.
    DataOnly {
        /// What `compare` gives.
        #[serde(flatten)]
        compared: Box<Compared>,
        /// It says that there are no limits.
        verdict: Verdict,
    },
}

/// The datasets of a project against its prediction.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AntennaReport {
    /// The hash that the board is marked with.
    pub design_hash: String,
    /// The project's name.
    pub name: String,
    /// The page's path.
    pub report: String,
    /// The PDF's path.
    pub pdf: String,
    /// Whether the antenna keeps to its limits.
    pub verdict: Verdict,
    /// The worst of `agreement`.
    pub largest_disagreement: Option<AgreementRow>,
    /// How far each dataset lies from the prediction.
    pub agreement: Vec<AgreementRow>,
    /// The files that were read.
    pub inputs: Vec<Input>,
    /// The paths of all the report's files.
    pub files: Vec<String>,
    /// The S-parameters at the planes that coupons calibrate.
    pub deembedded: Vec<FigureRow>,
    /// How many simulated boards the tolerance bands are from, if there are any.
    pub band_boards: Option<usize>,
    /// The datasets that were fitted.
    pub fits: Vec<Fit>,
    /// The rows of `summary.csv`.
    pub figures: Vec<FigureRow>,
    #[serde(skip)]
    text: String,
}

/// Compares a project's datasets with its prediction: `report.html`, `report.pdf` and plots.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let context = Context::default();
/// let report = workflow::report(&context.load_any("tests/data/three-slots", &[])?, &context)?;
/// assert!(report.file("report.pdf").unwrap().starts_with(b"%PDF"));
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn report(project: &AnyProject, context: &Context) -> Result<Outcome<Reported>> {
    context.job(|| {
        let mut project = match project {
            AnyProject::Antenna(project) => working_copy(project, false)?,
            AnyProject::DataOnly(project) => return of_data(project, context),
        };
        let datasets = project.load_datasets()?;
        let divider = context.provide_divider(&mut project)?;
        let sweep = context.busy("Solving the sweep", || {
            solve(&project, &project.band.frequencies())
        })?;
        let (widths, folder) = (project.survey_widths(), context.folder_for(&project.stem()));
        let outcome = prepare(
            &project,
            &datasets,
            (&sweep, widths.as_ref()),
            &folder,
            context,
        )?;
        Ok(outcome.with_divider(divider))
    })
}

/// The report of a project that has datasets and no antenna.
pub(super) fn of_data(project: &DataOnly, context: &Context) -> Result<Outcome<Reported>> {
    Ok(
        compare::of_project(project, context)?.map(|compared| Reported::DataOnly {
            compared: Box::new(compared),
            verdict: Verdict::none(),
        }),
    )
}

fn solve(project: &Project, frequencies: &[f64]) -> Result<Prediction, SolverError> {
    solver::predict(&project.antenna, frequencies, &project.solver)
}

/// The report of a project that has its divider and its `sweep`.
pub(super) fn prepare(
    project: &Project,
    datasets: &[Dataset],
    (sweep, widths): (&Prediction, Option<&WidthSurvey>),
    folder: &Path,
    context: &Context,
) -> Result<Outcome<Reported>> {
    let template = Template::at(project.report.template()?.as_deref())?;
    let inputs = project.inputs(datasets).into_iter().map(Input::new);
    let inputs: Vec<Input> = inputs.collect();
    let board = Board::new(&project.antenna, &project.fab)?.marked(&project.stem());
    let mut comparison = Comparison::new(datasets, project.band.centre, sweep, |frequencies| {
        solve(project, frequencies)
    });
    add_bands_and_fits(&mut comparison, project, datasets, context);
    let sphere = solver::sphere(&project.antenna, project.band.centre, &project.solver)?;
    comparison.add_e_plane(&sphere.e_plane);
    for spot in comparison.overlaid(Rank::Second) {
        // Where the solver fails, the H-plane's figures say why.
        if spot != comparison.centre
            && let Ok(pattern) = solver::e_plane(&project.antenna, spot.hertz(), &project.solver)
        {
            comparison.add_e_plane(&pattern);
        }
    }
    let deembedded = compare_deembedded(datasets, &project.antenna, &project.solver, sweep)?;
    let judgement = Judgement::new(
        &comparison,
        &project.antenna,
        &project.limits,
        &project.solver,
    )?;
    let agreements = Agreement::all(&comparison);
    let model = Model {
        antenna: &project.antenna,
        drawing: &svg_preview(&board),
        hash: board.design_hash(),
        deembedded: deembedded.as_ref(),
        options: &project.solver,
        sweep,
        at_centre: &solve(project, &[project.band.centre])?,
        sphere: &sphere,
        widths,
        judgement: &judgement,
        scatter: &project.tolerances.scatter,
        shop: &project.fab.shop.name,
    };
    let report = Report {
        name: &project.name,
        datasets,
        comparison: &comparison,
        agreements: &agreements,
        inputs: &inputs,
        overrides: &project.report.overrides,
        model: Some(model),
    };
    let agreement = |agreement| AgreementRow::new(&comparison, agreement);
    let (files, unprinted) = report.files(&template)?;
    let labels = Vec::from_iter(comparison.datasets.iter().map(|own| own.label()));
    let compared = match labels[..] {
        [] => "nothing: the project has no [[dataset]]".to_owned(),
        _ => labels.join(", "),
    };
    let fit = |fitted: &Fitted| match &fitted.diagnosis {
        Ok(diagnosis) => Fit::of(&datasets[fitted.dataset], diagnosis),
        Err(reason) => Fit::failed(&datasets[fitted.dataset], reason),
    };
    let (verdict, page, pdf) = (
        Verdict::of(&judgement),
        shown(folder, Report::PAGE),
        shown(folder, Report::PDF),
    );
    let result = AntennaReport {
        text: format!(
            "Compared {compared}\nVerdict  {}. {}\nReport   {page}, {pdf}",
            verdict.result,
            verdict_sentence(&judgement)
        ),
        design_hash: board.design_hash().to_owned(),
        name: project.name.clone(),
        report: page,
        pdf,
        verdict,
        largest_disagreement: Agreement::largest(&agreements).map(agreement),
        agreement: agreements.iter().map(agreement).collect(),
        inputs,
        files: all_shown(folder, &files),
        deembedded: deembedded.iter().flat_map(FigureRow::all).collect(),
        band_boards: comparison.bands.as_ref().map(|bands| bands.boards),
        fits: comparison.fits.iter().map(fit).collect(),
        figures: FigureRow::all(&comparison),
    };
    let warnings = comparison
        .warnings
        .iter()
        .chain(&project.board_warning)
        .chain(&project.table.warnings);
    let outcome = Outcome::new(Reported::Antenna(Box::new(result)), folder, files);
    let is_met = judgement.status() != Some(Status::Fail);
    Ok(outcome
        .with_warnings(warnings.cloned().chain(unprinted))
        .met(is_met))
}

/// The slow parts of a report, where the project calls for them.
fn add_bands_and_fits(
    comparison: &mut Comparison,
    project: &Project,
    datasets: &[Dataset],
    context: &Context,
) {
    let sweep = project.band.frequencies();
    let overlaid = comparison.overlaid(Rank::First).into_iter();
    let solvable = overlaid.filter(|spot| {
        let predicted = comparison.predicted.as_ref();
        predicted.is_some_and(|own| own.cut_near(Rank::First, *spot).is_some())
    });
    let spots: Vec<f64> = solvable.map(|spot| spot.hertz()).collect();
    let has_traces = datasets.iter().any(|dataset| {
        dataset.kind == Kind::Measured
            && (dataset.network.is_some() || !dataset.patterns.is_empty())
    });
    let is_usual = project.tolerances.is_written || has_traces;
    if project.report.bands.unwrap_or(is_usual) {
        let tolerancing = project.tolerancing();
        let tick = context
            .task("Tolerance bands")
            .by_count(tolerancing.band_boards());
        comparison.bands = Some(tolerancing.bands(&sweep, &spots, &tick));
    }
    let frequencies = [sweep, spots].concat();
    for (index, dataset) in datasets.iter().enumerate() {
        if project.report.fit && dataset.is_fitted {
            comparison.fits.push(Fitted::new(
                (index, dataset),
                fit::diagnose(project, dataset, context)
                    .map_err(|error| Fitted::failure_sentence(error.diagnostic())),
                &project.antenna,
                &project.solver,
                &frequencies,
            ));
        }
    }
}

impl Summary for Reported {
    fn summary(&self) -> String {
        match self {
            Self::Antenna(report) => report.text.clone(),
            Self::DataOnly { compared, .. } => compared.summary(),
        }
    }
}
