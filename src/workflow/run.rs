//! The main job: the package, the prediction and the report together.

use serde::Serialize;

use super::context::working_copy;
use super::error::Result;
use super::fab::{self, Package};
use super::predict::{self, Predicted};
use super::report::{self, Reported};
use super::{AnyProject, Context, Outcome, Summary};
use crate::layout::Board;
use crate::project::Project;
use crate::solver;

/// The results of the main job. A project without an antenna has only the report.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The package for the shop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fab: Option<Package>,
    /// The prediction over the band.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predict: Option<Predicted>,
    /// The report.
    pub report: Reported,
}

/// Does `fab`, `predict` and `report` on one solution, and writes all of their files or none.
///
/// ```
/// use slotforge::workflow::{self, Context, Writing};
///
/// # let scratch = tempfile::tempdir().unwrap();
/// # let folder = scratch.path();
/// let mut context = Context::default();
/// context.folder = Some(folder.to_owned());
/// context.write = Some(Writing::default());
/// workflow::run(&context.load_any("tests/data/three-slots", &[])?, &context)?;
/// assert!(folder.join("report.html").exists() && folder.join("prediction").exists());
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn run(project: &AnyProject, context: &Context) -> Result<Outcome<Run>> {
    context.job(|| match project {
        AnyProject::Antenna(project) => of_antenna(working_copy(project, false)?, context),
        AnyProject::DataOnly(project) => Ok(report::of_data(project, context)?.map(|report| Run {
            fab: None,
            predict: None,
            report,
        })),
    })
}

fn of_antenna(mut project: Project, context: &Context) -> Result<Outcome<Run>> {
    let datasets = project.load_datasets()?;
    let divider = context.provide_divider(&mut project)?;
    // A board that cannot be drawn is refused before the long work.
    Board::new(&project.antenna, &project.fab)?;
    let solve = || {
        solver::predict(
            &project.antenna,
            &project.band.frequencies(),
            &project.solver,
        )
    };
    let (widths, sweep) = context.busy("Solving the sweep", || {
        rayon::join(|| project.survey_widths(), solve)
    });
    let (widths, sweep, folder) = (widths.as_ref(), sweep?, context.folder_for(&project.stem()));
    // The report takes longest, and ends on one thread, so the rest is done beside it.
    let (report, (fab, predict)) = rayon::join(
        || report::prepare(&project, &datasets, (&sweep, widths), &folder, context),
        || {
            let listed = project.band.spot_frequencies();
            (
                fab::prepare(&project, widths, &folder),
                predict::prepare(&project, sweep.clone(), (&listed, false), &folder),
            )
        },
    );
    let (fab, predict, report) = (fab?, predict?, report?);
    // The report's warnings include the prediction's, and may repeat one of the package's.
    let fresh = Vec::from_iter(
        report
            .warnings
            .into_iter()
            .filter(|own| !fab.warnings.contains(own)),
    );
    let is_met = fab.is_met && report.is_met;
    let mut outcome = fab.map(|package| Run {
        fab: Some(package),
        predict: Some(predict.result),
        report: report.result,
    });
    outcome
        .files
        .extend(predict.files.into_iter().chain(report.files));
    Ok(outcome
        .with_warnings(fresh)
        .with_divider(divider)
        .met(is_met))
}

impl Summary for Run {
    fn summary(&self) -> String {
        let parts = [
            self.fab.as_ref().map(Summary::summary),
            self.predict.as_ref().map(Summary::summary),
            Some(self.report.summary()),
        ];
        Vec::from_iter(parts.iter().flatten().map(|text| text.trim_end())).join("\n\n")
    }
}
