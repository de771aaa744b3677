//! What the shop really built, inferred from a dataset.
//!
//! The estimate is the most likely one under normal priors. Beside the board's errors, the unknowns
//! are the launches and each slot's own errors, and the noise includes the calibration's ripple. How
//! large those errors and that ripple are is learnt from the data. The solver is slow and the rest
//! is quick, so the search runs on the solver's tangent, which is renewed until it holds.

mod data;
mod diagnosis;
mod estimate;
mod launch;
mod misfit;
mod model;
mod noise;
mod prior;
mod reading;
mod search;
mod start;
mod tangent;
mod unknown;

pub(crate) use diagnosis::Diagnosis;
pub(crate) use launch::{Launch, connect};
pub(crate) use unknown::{Unknown, Values};

use super::Dataset;
use crate::antenna::{Antenna, Scatter};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::solver::Options;
use data::Data;
use estimate::{Estimate, Posterior};
use misfit::{Misfit, Rejection};
use model::{Model, measured};
use noise::Noise;
use prior::Prior;
use search::{BOUND_SIGMAS, Problem, TANGENT_TOLERANCE};

/// The most tangents of the last search, and its iterations on the noise for each.
const ROUNDS: usize = 6;
const ITERATIONS: usize = 6;
/// It gives up where even the tangent leaves this many times the misfit that is allowed.
const GIVE_UP_FACTOR: f64 = 3.0;

/// Why a dataset cannot be fitted at all.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.diagnostic().as_error())]
pub(crate) enum FitError {
    NoData(String),
    NoAnswer(String),
}

impl FitError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let (problem, remedy) = match self {
            Self::NoData(name) => (
                format!(
                    "the dataset “{name}” has too little to fit in the guide's single-mode band"
                ),
                "give it `sparams` with ten or more frequencies there, or `patterns` near the centre frequency",
            ),
            Self::NoAnswer(name) => (
                format!("the solver has no answer for this antenna at the frequencies of “{name}”"),
                "check that `slotforge predict` works at them",
            ),
        };
        DiagnosticKind::Data.says(problem).remedy(remedy)
    }
}

/// The outcome of a fit. Unless it [`fits`](Self::fits), its numbers mean nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fit {
    /// Why the model does not explain the data, if it does not.
    pub rejection: Option<Rejection>,
    pub values: Values,
    pub estimates: Vec<Estimate>,
    /// Pairs that the data cannot separate, with their correlation.
    pub inseparable: Vec<(Unknown, Unknown, f64)>,
    pub misfits: Vec<Misfit>,
    /// Whether the S-parameters were taken as referred to the outer slots.
    pub bare: bool,
}

impl Fit {
    pub fn fits(&self) -> bool {
        self.rejection.is_none()
    }
}

/// What a fit works from.
#[derive(Clone, Copy)]
pub(crate) struct Fitting<'a> {
    pub drawing: &'a Antenna,
    /// Bare if the data are referred to the outer slots.
    pub options: &'a Options,
    /// Gives the priors of the thicknesses, which the data say little about.
    pub scatter: &'a Scatter,
    /// The excess misfit of S beyond which the model does not explain the data.
    pub allowed: f64,
}

impl Fitting<'_> {
    /// Fits `dataset`. `progress` is told the share of the work that is done.
    pub fn fit(&self, dataset: &Dataset, progress: &dyn Fn(f64)) -> Result<Fit, FitError> {
        let data = Data::of(dataset, self.drawing, self.options.bare);
        if data.scans().next().is_none()
            && (data.traces().next().is_none() || data.frequencies.len() < 10)
        {
            return Err(FitError::NoData(dataset.name.clone()));
        }
        self.fit_data(&data, progress)
            .ok_or_else(|| FitError::NoAnswer(dataset.name.clone()))
    }

    fn fit_data(&self, data: &Data, progress: &dyn Fn(f64)) -> Option<Fit> {
        let model = Model {
            drawing: self.drawing,
            data,
            functions: self.options.functions,
        };
        let priors = self.priors(data);
        let start = start::from_magnitudes(&model, &priors)?;
        progress(0.4);
        let sigmas: Vec<f64> = data.groups.iter().map(start::rough_sigma).collect();
        let mut problem = Problem::new(model, priors, start, &sigmas)?;
        if !data.bare {
            start::align_phases(&mut problem);
        }
        problem.descend(10)?;
        progress(0.6);
        self.refine(&mut problem, progress)?;
        let posterior = Posterior::new(&problem)?;
        let (misfits, estimates) = (self.misfits(&problem), posterior.estimates());
        Some(Fit {
            rejection: self.rejection(&problem, &misfits, &estimates, &shrinkage(&problem)?),
            inseparable: posterior.inseparable(),
            estimates,
            misfits,
            bare: data.bare,
            values: problem.values,
        })
    }

    /// Takes `problem` from near its solution to it, with ripple in its noise.
    fn refine(&self, problem: &mut Problem, progress: &dyn Fn(f64)) -> Option<()> {
        let (model, values) = (problem.model, &problem.values);
        let shown = measured(&problem.tangent.at(values), &model.launches(values));
        let groups = model.data.groups.iter().zip(problem.misfits(values));
        problem.noises = groups
            .map(|(group, misfits)| Noise::new(group, model.data, &shown, &misfits))
            .collect::<Option<_>>()?;
        let mut errors = [f64::INFINITY; 2];
        for round in 0..ROUNDS {
            problem.settle(ITERATIONS)?;
            let is_far = |misfit: &Misfit| misfit.excess > GIVE_UP_FACTOR * misfit.allowed;
            if round > 0 && self.misfits(problem).iter().any(is_far) {
                break;
            }
            // Where the data say little, the search can swing between two boards.
            if errors[1] > errors[0] / 2.0 {
                problem.halve_trust_radius();
            }
            let error = problem.solve_again()?;
            errors = [errors[1], error];
            progress(1.0 - 0.2 / (round + 1) as f64);
            if round > 0 && error < TANGENT_TOLERANCE {
                break;
            }
        }
        problem.descend(1)
    }
}

/// The slots' spacing as the data of a solved `problem` would have it.
///
/// A longer row on a lower permittivity has nearly the same echoes, and the slots' own errors can
/// hide the rest. Only the coupling through the air tells the two apart.
fn shrinkage(problem: &Problem) -> Option<Estimate> {
    let mut freed = problem.clone();
    freed.trust_radius = BOUND_SIGMAS;
    freed.priors.push(Prior::SHRINKAGE);
    freed.settle(ITERATIONS / 2)?;
    Some(Posterior::new(&freed)?.of(Unknown::Shrinkage))
}
