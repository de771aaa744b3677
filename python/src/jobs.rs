//! The jobs, by their names on the command line.

use std::path::PathBuf;

use pyo3::prelude::*;
use slotforge::workflow::{self, Context, Error, Summary, templates};

use crate::call::Call;
use crate::errors::{self, from_json, to_json};
use crate::outcome::{Found, Outcome};
use crate::project::Project;

/// Does `job` on `project`, on the files at `paths`, or on both. `options` are JSON.
#[pyfunction]
pub fn run(
    py: Python<'_>,
    job: &str,
    project: Option<&Project>,
    paths: Vec<PathBuf>,
    options: &str,
    call: &Call,
) -> PyResult<Outcome> {
    /// Runs `work` with the options, and wraps its result by `found`.
    fn with<O: serde::de::DeserializeOwned + Send, T: Send>(
        (py, call, options): (Python<'_>, &Call, &str),
        found: fn(T) -> Found,
        work: impl FnOnce(O, &Context) -> Result<workflow::Outcome<T>, Error> + Send,
    ) -> PyResult<Outcome> {
        let options = from_json(options)?;
        Ok(Outcome(
            call.run(py, |context| work(options, context))?.map(found),
        ))
    }
    type NoOptions = serde::de::IgnoredAny;

    let how = (py, call, options);
    let optional = || project.map(|own| own.antenna().cloned()).transpose();
    match (job, project, paths.first()) {
        ("init", _, Some(folder)) => with(how, Found::Init, |o, c| workflow::init(folder, &o, c)),
        ("compare", ..) => with(how, Found::Compare, |o, c| workflow::compare(&o, c)),
        ("pattern", ..) => with(how, Found::Pattern, |o, c| workflow::pattern(&paths, &o, c)),
        ("sparams", _, Some(file)) => {
            let along = optional()?;
            with(
                how,
                Found::Sparams,
                |mut o: workflow::sparams::Options, c| {
                    o.time.along = along;
                    workflow::sparams(file, &o, c)
                },
            )
        }
        ("gain", ..) => {
            let project = optional()?;
            with(how, Found::Gain, |mut o: workflow::gain::Options, c| {
                o.project = project;
                workflow::gain(&paths, &o, c)
            })
        }
        ("calibrate", ..) => {
            let project = optional()?;
            with(
                how,
                Found::Calibrate,
                |mut o: workflow::calibrate::Options, c| {
                    o.project = project;
                    workflow::calibrate(&paths, &o, c)
                },
            )
        }
        ("report", Some(any), _) => with(how, Found::Report, |_: NoOptions, c| {
            workflow::report(&any.0, c)
        }),
        ("run", Some(any), _) => with(how, Found::Run, |_: NoOptions, c| workflow::run(&any.0, c)),
        (_, Some(project), _) => {
            let project = project.antenna()?;
            match job {
                "characterise" => with(how, Found::Characterise, |_: NoOptions, c| {
                    workflow::characterise(project, c)
                }),
                "design" => with(how, Found::Table, |o, c| workflow::design(project, &o, c)),
                "export" => with(how, Found::Export, |o, c| workflow::export(project, &o, c)),
                "fab" => with(how, Found::Fab, |o, c| workflow::fab(project, &o, c)),
                "fit" => with(how, Found::Fit, |o, c| workflow::fit(project, &o, c)),
                "predict" => with(how, Found::Predict, |o, c| {
                    workflow::predict(project, &o, c)
                }),
                "tolerance" => with(how, Found::Tolerance, |o, c| {
                    workflow::tolerance(project, &o, c)
                }),
                "tune" => with(how, Found::Table, |o, c| workflow::tune(project, &o, c)),
                _ => Err(errors::of_option(format!("there is no job {job:?}"))),
            }
        }
        _ => Err(errors::of_option(format!("{job:?} has nothing to work on"))),
    }
}

/// The JSON and the text of the built-in file of this `sort` and `name`, or of the list of them.
#[pyfunction]
pub fn built_in(sort: &str, name: Option<&str>) -> PyResult<(String, String)> {
    let found = match sort {
        "shop" => templates::shop(name).map_err(errors::of_job)?,
        "connector" => templates::connector(name).map_err(errors::of_job)?,
        "report" => templates::report(),
        "schema" => templates::schema(),
        _ => {
            return Err(errors::of_option(format!(
                "nothing called {sort:?} is built in"
            )));
        }
    };
    Ok((to_json(&found), found.summary()))
}

#[pyfunction]
pub fn starters() -> Vec<&'static str> {
    templates::starters()
}
