//! What the shop really built, from measurements.

mod result;

use std::path::Path;

use serde::Deserialize;

pub use result::{Corrected, Fit, Misfit, Parameter};

use super::context::working_copy;
use super::error::{Error, Result};
use super::goals::Columns;
use super::outcome::{shown, under};
use super::{Context, Outcome};
use crate::antenna::Cause;
use crate::export::File;
use crate::input::DiagnosticKind;
use crate::project::{Project, Purpose};
use crate::solver::Assessment;
use crate::study::fit::{Diagnosis, Fitting, Unknown};
use crate::study::{Dataset, Kind};
use crate::synthesis::correct;

const FOLDER: &str = "fit";

/// The options of [`fit()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The dataset to fit. The default is the first measured one that has S-parameters or patterns.
    pub dataset: Option<String>,
    /// The data are of one guide, already referred to the centres of its outer slots.
    pub bare: bool,
    /// Leave the registration out of the corrected project, for a shop where it differs by panel.
    pub random_registration: bool,
}

/// Infers the permittivity, loss, etch, registration and drilled size of a measured board, and
/// corrects the next order for them.
///
/// ```
/// use std::sync::Arc;
/// use slotforge::input::{Disk, Memory};
/// use slotforge::workflow::{self, Context};
///
/// // A synthetic measurement of a board whose permittivity is 3.04, not 3.
/// let mut context = Context::default();
/// let set = ["laminate.permittivity=3.04", "band.points=11"].map(String::from);
/// let built = context.load("tests/data/three-slots", &set)?;
/// let network = workflow::predict(&built, &Default::default(), &context)?.result.prediction.network;
/// let mut files = Memory::over(Disk);
/// files.insert("tests/data/three-slots/a.s2p", network.to_touchstone(&["synthetic"]));
/// context.files = Arc::new(files);
///
/// let set = ["dataset.0.name=a", "dataset.0.kind=synthetic", "dataset.0.sparams=a.s2p"].map(String::from);
/// let drawn = context.load("tests/data/three-slots", &set)?;
/// let fit = workflow::fit(&drawn, &Default::default(), &context)?.result;
/// let (_, found) = fit.parameters.iter().find(|(key, _)| key == "permittivity").unwrap();
/// assert!((found.value - 3.04).abs() < 2.0 * found.sigma && found.sigma < 0.02);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn fit(project: &Project, options: &Options, context: &Context) -> Result<Outcome<Fit>> {
    context.job(|| {
        let mut project = working_copy(project, options.bare)?;
        let datasets = project.load_datasets()?;
        let dataset = choose(&datasets, options)
            .map_err(|error| error.map(|own| own.at_path(project.path())))?;
        let divider = context.provide_divider(&mut project)?;
        let diagnosis = diagnose(&project, dataset, context)?;

        let heading = format!("Fit of “{}” ({})", dataset.name, dataset.kind.word());
        let of_board = diagnosis.readings.iter().filter(|own| !own.is_nuisance);
        let table: String = of_board
            .map(|own| format!("{:<24}{}\n", own.name, own.show()))
            .collect();
        let mut fit = Fit::of(dataset, &diagnosis);
        fit.text = format!("{heading}\n{table}\n{}\n", diagnosis.sentences.join("\n"));
        let mut files = vec![("diagnosis.txt".to_owned(), fit.text.clone().into_bytes())];
        let (folder, fits) = (context.folder_for(&project.stem()), fit.fits);
        if fits {
            let place = (&*folder.join(FOLDER), heading.as_str());
            files.extend(projects(
                (&project, &diagnosis),
                options,
                place,
                &mut fit,
                context,
            )?);
        }
        let mut outcome = Outcome::new(fit, &folder, under(FOLDER, files));
        outcome.manner.has_relative_paths = fits;
        Ok(outcome
            .with_warnings(dataset.warnings())
            .with_divider(divider)
            .met(fits))
    })
}

fn choose<'d>(datasets: &'d [Dataset], options: &Options) -> Result<&'d Dataset> {
    let usable = || {
        datasets
            .iter()
            .filter(|own| own.network.is_some() || !own.patterns.is_empty())
    };
    let Some(name) = &options.dataset else {
        let first = usable()
            .find(|own| own.kind == Kind::Measured)
            .or_else(|| usable().next());
        let none = || DiagnosticKind::Input.says("no dataset has S-parameters or patterns");
        return first.ok_or_else(|| none().remedy("add a [[dataset]] with `sparams`").into());
    };
    let named = datasets
        .iter()
        .find(|own| own.name.eq_ignore_ascii_case(name));
    named.ok_or_else(|| {
        let names = Vec::from_iter(usable().map(|own| own.name.as_str()));
        Error::option(
            format!("there is no dataset “{name}”"),
            format!("those with data are: {}", names.join(", ")),
        )
    })
}

/// Fits `dataset` with the project's settings.
pub(super) fn diagnose(
    project: &Project,
    dataset: &Dataset,
    context: &Context,
) -> Result<Diagnosis> {
    let (drawing, scatter) = (&project.antenna, &project.tolerances.scatter);
    let fitting = Fitting {
        drawing,
        options: &project.solver,
        scatter,
        allowed: dataset.misfit,
    };
    let fit = fitting.fit(dataset, &context.task("Fitting").by_share())?;
    Ok(Diagnosis::new(
        &dataset.name,
        fit,
        drawing,
        &project.solver,
        scatter,
    ))
}

/// The as-built and the corrected project for `folder`, which name their `origin`. `fit` is told of them.
fn projects(
    (project, diagnosis): (&Project, &Diagnosis),
    options: &Options,
    (folder, origin): (&Path, &str),
    fit: &mut Fit,
    context: &Context,
) -> Result<Vec<File>> {
    let values = &diagnosis.fit.values;
    let built = values.build(&project.antenna);
    let (repeated, caveat) = match options.random_registration {
        true => (values.without(Unknown::Error(Cause::Registration)), ""),
        false => (
            values.clone(),
            ", registration too (--random-registration leaves that out)",
        ),
    };
    let repeated = repeated.build(&project.antenna);
    let correction = correct(
        &project.design_problem(),
        &repeated,
        &context.task("Correcting").by_share(),
    )?;
    let verdicts = Assessment::verdicts(&correction.expected, &project.limits, &project.solver)?;
    let meets_limits = verdicts.iter().all(|verdict| verdict.is_met());
    let derived = [
        (
            &built,
            "as-built",
            Purpose::Measured,
            "The board as it was built. It is for prediction: do not order from it.",
        ),
        (
            &correction.drawing,
            "corrected",
            Purpose::Order { meets_limits },
            "Order this from the same shop, on the same laminate. Its slots are drawn off by that shop's\n\
             errors, so its own prediction is off too: expected.toml is the board that should arrive.",
        ),
        (
            &correction.expected,
            "expected",
            Purpose::Expected,
            "What corrected.toml should become. It is for prediction: do not order from it.",
        ),
    ];
    let mut files = Vec::new();
    for (antenna, name, purpose, what) in derived {
        let remark = format!("{what}\nWritten by `slotforge fit`. {origin}.");
        files.extend(project.derive(antenna, name, folder, &remark, purpose)?);
    }

    let assess = |antenna| Assessment::new(antenna, &correction.goals, &project.solver);
    let columns = Columns {
        against: ("goals", &correction.goals),
        before: Some(("as built", &assess(&built)?)),
        after: ("next order", &assess(&correction.expected)?),
    };
    let evaluation = columns.evaluate(&correction.expected);
    let [as_built, corrected, expected] =
        ["as-built.toml", "corrected.toml", "expected.toml"].map(|name| shown(folder, name));
    fit.text += &format!(
        "\n{}\nAs built    {as_built}\nNext order  {corrected}\nIt counts on the shop to repeat these errors{caveat}.",
        evaluation.text
    );
    fit.as_built = Some(as_built);
    fit.corrected = Some(Corrected {
        project: corrected,
        expected,
        figures: evaluation.after,
        goals: evaluation.bounds,
    });
    Ok(files)
}
