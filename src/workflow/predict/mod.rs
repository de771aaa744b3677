//! S-parameters and patterns from the solver.

mod figures;

use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use figures::Figures;

use super::context::working_copy;
use super::error::Result;
use super::outcome::{shown, under};
use super::{Context, Outcome, Summary};
use crate::export::File;
use crate::pattern::Metrics;
use crate::project::Project;
use crate::report::prediction::{slots_csv, sphere_csv};
use crate::solver::{self, Prediction, Sphere};
use crate::units::format_trimmed;

const FOLDER: &str = "prediction";

/// The options of [`predict()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The frequencies to solve at, in Hz. With none, the project's band is swept.
    pub at: Vec<f64>,
    /// Leave out the feeds: one guide, referred to the centres of its first and last slots.
    pub bare: bool,
    /// Leave out the E-plane, the whole pattern and the files, as an optimiser wants.
    pub quick: bool,
}

/// What the solver predicts.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Predicted {
    /// The figures at each frequency, rising.
    pub frequencies: Vec<Figures>,
    /// The E-plane's figures at the frequency that is nearest to the centre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub e_plane: Option<EPlane>,
    /// What the via walls do at the centre frequency.
    pub via_wall: ViaWall,
    /// The network, the H-plane patterns and the slots' excitations.
    #[serde(skip)]
    pub prediction: Prediction,
    /// The whole pattern at the E-plane's frequency.
    #[serde(skip)]
    pub sphere: Option<Sphere>,
    /// The points that are printed, and the one that is nearest to the centre.
    #[serde(skip)]
    points: (Vec<usize>, usize),
    #[serde(skip)]
    last_line: Option<String>,
}

/// The figures of the E-plane.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EPlane {
    /// Those of its cut.
    #[serde(flatten)]
    pub metrics: Metrics,
    /// Its frequency.
    pub frequency_hz: f64,
}

/// The solid-walled guide that the vias amount to.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ViaWall {
    /// Its width by the solved vias.
    pub equivalent_width_mm: Option<f64>,
    /// The width that the solver used.
    pub used_width_mm: f64,
    /// The width by the usual formula.
    pub formula_width_mm: f64,
    /// What leaks between the vias.
    pub leakage_db_per_cm: Option<f64>,
}

/// Predicts the S-parameters and the pattern.
///
/// ```
/// use slotforge::workflow::{self, Context, predict::Options};
///
/// let context = Context::default();
/// let project = context.load("templates/starters/k25-1x25-tuned", &[])?;
/// let mut options = Options::default();
/// options.at = vec![25e9];
/// let predicted = workflow::predict(&project, &options, &context)?.result;
/// assert!(predicted.frequencies[0].metrics.sll_db < Some(-26.0));
/// assert_eq!(predicted.prediction.network.ports(), 2);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn predict(
    project: &Project,
    options: &Options,
    context: &Context,
) -> Result<Outcome<Predicted>> {
    context.job(|| {
        let mut project = working_copy(project, options.bare)?;
        let (swept, listed) = match options.at.as_slice() {
            [] => (project.band.frequencies(), project.band.spot_frequencies()),
            at => (at.to_vec(), at.to_vec()),
        };
        let divider = match options.bare {
            true => None,
            false => context.provide_divider(&mut project)?,
        };
        let solve = || solver::predict(&project.antenna, &swept, &project.solver);
        let prediction = context.busy("Solving the sweep", solve)?;
        let folder = context.folder_for(&project.stem());
        let mut outcome = prepare(&project, prediction, (&listed, options.quick), &folder)?;
        outcome.result.last_line =
            (!options.quick).then(|| format!("{} {}", context.verb(), shown(&folder, FOLDER)));
        Ok(outcome.with_divider(divider))
    })
}

/// The outcome of `prediction`, with patterns at the points that are nearest to `listed`.
pub(super) fn prepare(
    project: &Project,
    prediction: Prediction,
    (listed, is_quick): (&[f64], bool),
    folder: &Path,
) -> Result<Outcome<Predicted>> {
    let frequencies = prediction.network.frequencies();
    let nearest = |wanted: &f64| {
        let distance = |point: &usize| (frequencies[*point] - wanted).abs();
        (0..frequencies.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let mut listed: Vec<usize> = listed.iter().filter_map(nearest).collect();
    listed.sort_unstable();
    listed.dedup();
    let central = nearest(&project.band.centre).unwrap_or_default();
    let sphere = (!is_quick)
        .then(|| solver::sphere(&project.antenna, frequencies[central], &project.solver));
    let sphere = sphere.transpose()?;
    let (wall, solved) = (
        prediction.via_wall,
        solver::subject(&project.antenna, frequencies, &project.solver)?,
    );
    let points = (0..frequencies.len()).into_par_iter();
    let warnings = prediction.diagnostics.iter().chain(&project.board_warning);
    let warnings = Vec::from_iter(warnings.chain(&project.table.warnings).cloned());
    let result = Predicted {
        frequencies: points
            .map(|point| Figures::at(&prediction, point))
            .collect(),
        e_plane: sphere.as_ref().map(|sphere| EPlane {
            metrics: sphere.e_plane.metrics(),
            frequency_hz: frequencies[central],
        }),
        via_wall: ViaWall {
            equivalent_width_mm: wall.map(|wall| wall.equivalent_width * 1e3),
            used_width_mm: solved.equivalent_width() * 1e3,
            formula_width_mm: project.antenna.guide.via_wall_width() * 1e3,
            leakage_db_per_cm: wall.map(|wall| wall.leakage / 100.0),
        },
        prediction,
        sphere,
        points: (listed, central),
        last_line: None,
    };
    let files = result
        .sphere
        .as_ref()
        .map(|sphere| result.files(project, sphere));
    Ok(
        Outcome::new(result, folder, under(FOLDER, files.unwrap_or_default()))
            .with_warnings(warnings),
    )
}

impl Predicted {
    fn files(&self, project: &Project, sphere: &Sphere) -> Vec<File> {
        let (prediction, (listed, central)) = (&self.prediction, &self.points);
        let origin = format!("Predicted by slotforge for {}: not measured.", project.name);
        let planes = if project.solver.bare {
            "Waves of the guide's own mode at the centres of the outer slots; the 50 ohms are nominal."
        } else {
            "Referred to the board's edges, without connectors."
        };
        let name = format!("{}.s{}p", project.stem(), prediction.network.ports());
        let mut files = vec![
            (name, prediction.network.to_touchstone(&[&origin, planes])),
            (
                "tables/figures.csv".to_owned(),
                Figures::to_csv(&self.frequencies),
            ),
            ("tables/slots.csv".to_owned(), slots_csv(prediction, listed)),
        ];
        if let Some(divider) = &prediction.divider {
            let ports = "The divider alone, in waves of the guide's mode: its input, then its outputs by rising y.";
            let name = format!("divider.s{}p", divider.ports());
            files.push((name, divider.to_touchstone(&[&origin, ports])));
        }
        let gigahertz =
            |point: usize| format_trimmed(self.frequencies[point].frequency_hz / 1e9, 9);
        for &point in listed {
            let name = format!("pattern-{}GHz.csv", gigahertz(point));
            files.push((name, prediction.patterns[point].to_csv(&[&origin])));
        }
        let centre = gigahertz(*central);
        files.push((
            format!("sphere/e-plane-{centre}GHz.csv"),
            sphere.e_plane.to_csv(&[&origin]),
        ));
        files.push((format!("sphere/sphere-{centre}GHz.csv"), sphere_csv(sphere)));
        files
            .into_iter()
            .map(|(name, text)| (name, text.into_bytes()))
            .collect()
    }
}

impl Summary for Predicted {
    fn summary(&self) -> String {
        let (listed, central) = &self.points;
        let rows = Vec::from_iter(listed.iter().map(|point| &self.frequencies[*point]));
        Figures::table(&rows)
            + &self.frequencies[*central].budget()
            + self.last_line.as_deref().unwrap_or_default()
    }
}
