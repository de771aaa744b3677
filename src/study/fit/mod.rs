//! What the shop really built, inferred from a dataset.
//!
//! The estimate is the most likely one under normal priors. Magnitudes alone are searched first,
//! from several permittivities, since phases wrap; then the connectors' delays are found by a scan,
//! and everything is refined together.

mod data;
mod diagnosis;
mod misfit;
mod model;
mod search;

use faer::Side;
use faer::linalg::solvers::DenseSolveCore;
use rayon::prelude::*;

pub(crate) use diagnosis::Diagnosis;
pub(crate) use model::{Unknown, Values};

use super::Dataset;
use crate::antenna::{Antenna, Cause, Scatter};
use crate::solver::{FUNCTIONS, Options};
use data::{Data, Observed};
use misfit::{Misfit, rms, weight};
use model::{Model, Solved};
use search::{FURTHEST, Prior, Problem};

/// The first search's frequencies, and its starts in widths of the permittivity's prior.
const COARSE_FREQUENCIES: usize = 28;
const STARTS: [f64; 7] = [0.0, 0.5, -0.5, 1.0, -1.0, 1.6, -1.6];
/// How many more functions a slot gets, to see what the discretisation leaves out.
const FINER: usize = 5;
/// Estimates that correlate more than this cannot be told apart.
const INSEPARABLE: f64 = 0.95;

/// Why a dataset cannot be fitted at all.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FitError {
    #[error(
        "the dataset “{0}” has too little to fit in the guide's single-mode band\n  help: give it `sparams` with ten or more frequencies there, or `patterns` near the centre frequency"
    )]
    NoData(String),
    #[error(
        "the solver has no answer for this antenna at the frequencies of “{0}”\n  help: check that `slotforge predict` works at them"
    )]
    NoAnswer(String),
}

/// One unknown, as the data have it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub unknown: Unknown,
    pub value: f64,
    pub sigma: f64,
    /// Whether the data have at least halved the prior's width.
    pub is_measured: bool,
}

/// The outcome of a fit. Unless it [`fits`](Self::fits), its numbers mean nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fit {
    pub fits: bool,
    pub values: Values,
    pub estimates: Vec<Estimate>,
    /// Pairs that the data cannot separate, with their correlation.
    pub inseparable: Vec<(Unknown, Unknown, f64)>,
    pub misfits: Vec<Misfit>,
    /// Whether the S-parameters were taken as referred to the outer slots.
    pub bare: bool,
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
    fn priors(&self, data: &Data) -> Vec<Prior> {
        let Antenna {
            laminate, guide, ..
        } = self.drawing;
        let narrowest = self
            .drawing
            .slots
            .iter()
            .map(|slot| slot.width)
            .fold(f64::INFINITY, f64::min);
        let about_zero = |unknown, width| Prior {
            unknown,
            mean: 0.0,
            width,
        };
        let error = |cause, width| about_zero(Unknown::Error(cause), width);
        let mut priors = vec![
            error(Cause::Permittivity, laminate.permittivity / 40.0),
            error(Cause::EtchBias, (narrowest / 6.0).min(50e-6)),
            error(Cause::Registration, 80e-6),
            about_zero(Unknown::Loss, laminate.loss_tangent.max(2e-3)),
            error(Cause::Drill, (guide.via_drill / 8.0).min(60e-6)),
            error(Cause::Copper, self.scatter.sigmas[Cause::Copper]),
            error(Cause::Substrate, self.scatter.sigmas[Cause::Substrate]),
        ];
        if data.traces().next().is_some() && !data.bare {
            priors.extend([
                about_zero(Unknown::ConnectorLoss, 0.5),
                about_zero(Unknown::FeedWidth, 40e-6),
                about_zero(Unknown::TaperWidth, 60e-6),
                about_zero(Unknown::TaperLength, 100e-6),
                about_zero(Unknown::FeedLength, 1e-3),
            ]);
            let ports = if guide.short.is_some() { 0..1 } else { 0..2 };
            priors.extend(ports.map(|port| about_zero(Unknown::Mismatch(port), 0.2)));
        }
        priors.extend(
            data.scans()
                .next()
                .map(|_| about_zero(Unknown::Pointing, 1.0)),
        );
        priors.retain(|prior| prior.width > 0.0);
        priors
    }

    /// The values that best explain the magnitudes, from several starts.
    fn first_search(&self, data: &Data, priors: &[Prior]) -> Option<Values> {
        let data = data.coarse(COARSE_FREQUENCIES);
        let model = Model {
            drawing: self.drawing,
            data: &data,
            functions: self.options.functions,
            refinement: &[],
        };
        let sigmas = || {
            data.groups
                .iter()
                .map(|group| {
                    group
                        .noise
                        .max(if matches!(group.observed, Observed::Line(_)) {
                            2e-3
                        } else {
                            0.02
                        })
                })
                .collect()
        };
        // The permittivity, the etch and the registration, and all that needs no solver.
        let chosen = priors
            .iter()
            .enumerate()
            .filter(|(index, prior)| *index < 3 || !prior.unknown.needs_solver());
        let chosen: Vec<Prior> = chosen.map(|(_, prior)| *prior).collect();
        let problem = Problem {
            model,
            priors: &chosen,
            sigmas: sigmas(),
        };
        let from = |start: f64| {
            problem.solve(
                &Values(vec![(priors[0].unknown, start * priors[0].width)]),
                4,
            )
        };
        let found: Vec<_> = STARTS.into_par_iter().filter_map(from).collect();
        let (best, ..) = found.into_iter().min_by(|a, b| a.2.total_cmp(&b.2))?;
        let chosen = priors
            .iter()
            .enumerate()
            .filter(|(index, prior)| *index < 5 || !prior.unknown.needs_solver());
        let chosen: Vec<Prior> = chosen.map(|(_, prior)| *prior).collect();
        Some(
            Problem {
                model,
                priors: &chosen,
                sigmas: sigmas(),
            }
            .solve(&best, 5)?
            .0,
        )
    }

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
        let mut priors = self.priors(data);
        let mut values = self.first_search(data, &priors)?;
        progress(0.4);
        let mut model = Model {
            drawing: self.drawing,
            data,
            functions: self.options.functions,
            refinement: &[],
        };
        let mut solved = model.solve(&values)?;
        let finer = Model {
            functions: (model.functions + FINER).min(*FUNCTIONS.end()),
            ..model
        }
        .solve(&values)?;
        let steps: Vec<_> = finer
            .s
            .iter()
            .zip(&solved.s)
            .map(|(fine, own)| std::array::from_fn(|entry| fine[entry] - own[entry]))
            .collect();
        model.refinement = &steps;
        priors.push(Prior {
            unknown: Unknown::Refinement,
            mean: 0.8,
            width: 0.7,
        });
        if !data.bare && data.traces().any(|trace| trace.has_phase) {
            for (port, delay) in search::delays(&model, &solved, &values)
                .into_iter()
                .enumerate()
            {
                values.set(Unknown::Delay(port), delay);
                priors.push(Prior {
                    unknown: Unknown::Delay(port),
                    mean: delay,
                    width: 0.2 / self.drawing.centre_frequency,
                });
            }
        }
        let weighed = |solved: &Solved, values: &Values, is_settled: bool| {
            let groups = data.groups.iter().zip(model.misfits(solved, values));
            let sigmas = groups.map(|(group, misfits)| {
                if is_settled {
                    weight(group, &misfits)
                } else {
                    rms(&misfits).max(group.noise)
                }
            });
            Problem {
                model,
                priors: &priors,
                sigmas: sigmas.collect(),
            }
        };
        for (round, steps) in [5, 3].into_iter().enumerate() {
            (values, solved, _) = weighed(&solved, &values, round > 0).solve(&values, steps)?;
            progress(0.7 + 0.2 * round as f64);
        }

        let jacobian = weighed(&solved, &values, true).jacobian(&solved, &values);
        let covariance = (jacobian.transpose() * &jacobian)
            .llt(Side::Lower)
            .ok()?
            .inverse();
        let spread = |index: usize| covariance[(index, index)].sqrt();
        let estimate = |(index, prior): (usize, &Prior)| Estimate {
            unknown: prior.unknown,
            value: values.get(prior.unknown),
            sigma: spread(index) * prior.width,
            is_measured: spread(index) < 0.5,
        };
        let is_physical = |index: &usize| {
            matches!(
                priors[*index].unknown,
                Unknown::Error(_) | Unknown::Loss | Unknown::ConnectorLoss
            )
        };
        let physical = || (0..priors.len()).filter(is_physical);
        let pairs =
            physical().flat_map(|i| physical().filter(move |j| *j > i).map(move |j| (i, j)));
        let correlated = pairs.map(|(i, j)| {
            (
                priors[i].unknown,
                priors[j].unknown,
                covariance[(i, j)] / (spread(i) * spread(j)),
            )
        });
        let misfits = self.misfits(&model, &solved, &values);
        let is_plausible = |prior: &Prior| {
            (values.get(prior.unknown) - prior.mean).abs() < 0.99 * FURTHEST * prior.width
        };
        Some(Fit {
            fits: misfits.iter().all(|misfit| misfit.excess <= misfit.allowed)
                && priors[..5].iter().all(is_plausible),
            estimates: priors.iter().enumerate().map(estimate).collect(),
            inseparable: correlated
                .filter(|pair| pair.2.abs() > INSEPARABLE)
                .collect(),
            misfits,
            bare: data.bare,
            values,
        })
    }
}
