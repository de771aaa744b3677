//! Sensitivities and yield under the shop's tolerances.

mod text;

use serde::{Deserialize, Serialize};

use super::context::working_copy;
use super::error::Result;
use super::goals::{Figures, Yield};
use super::outcome::{as_object, shown};
use super::{Context, Outcome, Summary};
use crate::antenna::{Cause, Criterion};
use crate::input::DiagnosticKind;
use crate::project::Project;
use crate::report::tolerance::{FOLDER, files};
use crate::solver::Assessment;
use crate::study::tolerance::{self as study, Tolerancing};

/// The yield that tolerances are found for, unless the project requires another.
const USUAL_YIELD: f64 = 0.9;

/// The options of [`tolerance()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the feeds: one guide between its outer slots.
    pub bare: bool,
    /// Give the sensitivities and the yield only: no bands, and no tolerances to ask for.
    pub quick: bool,
}

/// What the shop's tolerances do to the antenna.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Toleranced {
    /// Each error alone, the most harmful first.
    pub sensitivities: Vec<Sensitivity>,
    /// The figures of the board as it is drawn.
    pub nominal: Figures,
    /// How each figure spreads over the simulated boards, by its key in `[limits]`.
    #[serde(serialize_with = "as_object")]
    pub percentiles: Vec<(&'static str, Percentiles)>,
    /// The yield, if the project has limits.
    #[serde(rename = "yield")]
    pub board_yield: Option<Yield>,
    /// The tolerances to ask the shop for, if the yield is too low and some would do.
    pub request: Option<Request>,
    #[serde(skip)]
    text: String,
}

/// What one of the shop's errors does alone.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// Its key in `[tolerance]`.
    pub cause: &'static str,
    /// The unit of `sigma` and `window`.
    pub unit: &'static str,
    /// Its standard deviation.
    pub sigma: f64,
    /// The worst change of each figure at ±σ, by the figure's key.
    #[serde(serialize_with = "as_object")]
    pub changes: Vec<(&'static str, Option<f64>)>,
    /// The lowest and the highest error that keep the board within its limits.
    pub window: [Option<f64>; 2],
}

/// The spread of one figure over the simulated boards.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Percentiles {
    /// The 5th percentile.
    pub p5: f64,
    /// The median.
    pub p50: f64,
    /// The 95th percentile.
    pub p95: f64,
    /// How many boards miss its limit, if it has one.
    pub failed: Option<usize>,
}

/// Tolerances that give the wanted yield.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Request {
    /// The yield that they were found for.
    pub wanted: f64,
    /// The yield that they give on other boards.
    #[serde(rename = "yield")]
    pub board_yield: Yield,
    /// Each tolerance, by its key in `[tolerance]`.
    #[serde(serialize_with = "as_object")]
    pub tolerances: Vec<(&'static str, Tolerance)>,
}

/// One tolerance to ask for.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tolerance {
    /// The unit of the two figures.
    pub unit: &'static str,
    /// The standard deviation.
    pub sigma: f64,
    /// The ± figure, as a shop states it.
    pub tolerance: f64,
}

/// Ranks the shop's tolerances by their harm, and finds the yield against the project's `[limits]`.
///
/// ```
/// use slotforge::workflow::{self, Context, tolerance::Options};
///
/// let context = Context::default();
/// let set = ["limits.s11=-3dB", "tolerance.boards=20"].map(String::from);
/// let project = context.load("tests/data/three-slots", &set)?;
/// let mut options = Options::default();
/// options.quick = true;
/// let found = workflow::tolerance(&project, &options, &context)?.result;
/// assert_eq!(found.board_yield.unwrap().passed, 20);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn tolerance(
    project: &Project,
    options: &Options,
    context: &Context,
) -> Result<Outcome<Toleranced>> {
    let (has_limits, required) = (
        !project.limits.bounds.is_empty(),
        project.tolerances.required,
    );
    if required.is_some() && !has_limits {
        let error = DiagnosticKind::Input
            .says("`tolerance.yield` is set, but there are no limits for a board to pass");
        let remedy = "add [limits] with side_lobes = \"-20 dB\" or the like";
        return Err(error.at_path(project.path()).remedy(remedy).into());
    }
    context.job(|| {
        let mut project = working_copy(project, options.bare)?;
        let divider = context.provide_divider(&mut project)?;
        let (study, limits) = (project.tolerancing(), &project.limits);
        let nominal = Assessment::new(&project.antenna, limits, &project.solver)?;
        let boards = project.tolerances.boards;
        let run = study.simulate(0..boards, &context.task("Simulating boards").by_count(boards));
        let sensitivities = study.sensitivities(&nominal);
        let wanted = required.unwrap_or(USUAL_YIELD);
        let is_short = has_limits && run.share() < wanted;
        let request = (is_short && !options.quick).then(|| {
            let tick = context.task("Finding tolerances").by_count(Tolerancing::REQUEST_WORK);
            study.request(&sensitivities, wanted, &tick)
        });
        let bands = (!options.quick).then(|| {
            let tick = context.task("Sweeping boards").by_count(study.band_boards());
            study.bands(&project.band.frequencies(), &project.band.spot_frequencies(), &tick)
        });
        let advice = match &request {
            _ if !has_limits => "There is no yield without limits: add [limits] with side_lobes = \"-20 dB\" or the like.\n".to_owned(),
            Some(Some(request)) => text::request(&study, request, wanted),
            _ if !nominal.is_met() => "The drawing itself misses a limit, so no tolerance will do: run `slotforge tune`.\n".to_owned(),
            None if !is_short => format!("These tolerances give the {} wanted.\n", Criterion::LoadPower.show(wanted)),
            _ => String::new(),
        };
        let folder = context.folder_for(&project.stem());
        let result = Toleranced {
            sensitivities: sensitivities.iter().map(sensitivity).collect(),
            nominal: Figures::of(&nominal),
            percentiles: run.figures.iter().map(percentiles).collect(),
            board_yield: has_limits.then(|| Yield::of(&run)),
            request: request.flatten().map(|own| requested(&study, &own, wanted)),
            text: format!(
                "{}\n{}{advice}{} {}",
                text::sensitivities(&sensitivities),
                text::spreads(&run, limits),
context.verb(),
                shown(&folder, FOLDER)
            ),
        };
        let impossible = (run.impossible > 0).then(|| {
            let problem = format!("{} boards cannot exist or be solved, and count as failed", run.impossible);
            DiagnosticKind::Model.says(problem).remedy("check the units in [tolerance]")
        });
        let outcome = Outcome::new(result, &folder, files(&sensitivities, bands.as_ref()));
        Ok(outcome.with_warnings(impossible).with_divider(divider).met(!is_short || required.is_none()))
    })
}

fn sensitivity(own: &study::Sensitivity) -> Sensitivity {
    let (unit, scale) = own.cause.unit();
    let keys = Criterion::ALL.map(Criterion::key);
    Sensitivity {
        cause: own.cause.key(),
        unit,
        sigma: own.sigma * scale,
        changes: keys.into_iter().zip(own.changes).collect(),
        window: own.window.map(|edge| edge.map(|edge| edge * scale)),
    }
}

fn percentiles(own: &study::Spread) -> (&'static str, Percentiles) {
    let (p5, p50, p95, failed) = (own.band.low, own.band.median, own.band.high, own.failed);
    (
        own.criterion.key(),
        Percentiles {
            p5,
            p50,
            p95,
            failed,
        },
    )
}

fn requested(study: &Tolerancing, request: &study::Request, wanted: f64) -> Request {
    let entry = |cause: Cause| {
        let (unit, scale) = cause.unit();
        let sigma = request.sigmas[cause] * scale;
        let tolerance = sigma * study.scatter.reach();
        (
            cause.key(),
            Tolerance {
                unit,
                sigma,
                tolerance,
            },
        )
    };
    Request {
        wanted,
        board_yield: Yield::of(&request.checked),
        tolerances: Cause::ALL.map(entry).into(),
    }
}

impl Summary for Toleranced {
    fn summary(&self) -> String {
        self.text.clone()
    }
}
