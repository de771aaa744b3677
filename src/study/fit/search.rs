//! The most likely values of the unknowns near one board, given the data and the priors.

use std::collections::BTreeMap;

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, MatRef, Side};
use rayon::prelude::*;

use super::Values;
use super::model::Model;
use super::noise::{Level, Noise, Whitened};
use super::prior::{Family, Prior};
use super::tangent::{STEP, Tangent};
use crate::numeric::{Jacobian, Search};

/// No unknown goes further from its expected value than this many of its prior's widths.
pub(super) const BOUND_SIGMAS: f64 = 5.0;
/// A tangent holds while its error costs less than this, in squared standard deviations.
pub(super) const TANGENT_TOLERANCE: f64 = 2.0;

/// A least-squares problem over the unknowns that have a prior, and the values that it has come to.
#[derive(Clone)]
pub(super) struct Problem<'a> {
    pub model: Model<'a>,
    pub priors: Vec<Prior>,
    /// The level of each family among those priors.
    pub families: BTreeMap<Family, Level>,
    /// For each group of data.
    pub noises: Vec<Noise>,
    pub values: Values,
    pub tangent: Tangent,
    /// How far the tangent is trusted, in widths of each prior.
    pub trust_radius: f64,
}

impl<'a> Problem<'a> {
    /// The problem at `values`, with white noise of `sigmas`.
    pub fn new(
        model: Model<'a>,
        priors: Vec<Prior>,
        values: Values,
        sigmas: &[f64],
    ) -> Option<Self> {
        let level =
            |prior: &Prior| Some((Family::of(prior.unknown)?, Level::new(prior.width, 2.0)));
        Some(Self {
            families: priors.iter().filter_map(level).collect(),
            tangent: Tangent::new(&model, &priors, &values, &model.solve(&values)?)?,
            trust_radius: 1.0,
            noises: sigmas.iter().copied().map(Noise::White).collect(),
            model,
            priors,
            values,
        })
    }

    fn values_of(&self, variables: &[f64]) -> Values {
        let mut values = self.values.clone();
        for (prior, variable) in self.priors.iter().zip(variables) {
            values.set(prior.unknown, prior.mean + prior.width * variable);
        }
        values
    }

    /// Each unknown of `values` in widths of its prior.
    fn variables(&self, values: &Values) -> Vec<f64> {
        let variable = |prior: &Prior| (values.get(prior.unknown) - prior.mean) / prior.width;
        self.priors.iter().map(variable).collect()
    }

    /// The model less the data, for each group.
    pub fn misfits(&self, values: &Values) -> Vec<Vec<f64>> {
        let launches = self.model.launches(values);
        self.model.misfits(&self.tangent.at(values), &launches)
    }

    /// The data's residuals and then the priors', each in its own standard deviations.
    fn residuals(&self, values: &Values) -> Vec<f64> {
        let mut residuals = Vec::new();
        for (misfits, noise) in self.misfits(values).iter().zip(&self.noises) {
            let column = MatRef::from_column_major_slice(misfits, misfits.len(), 1);
            residuals.extend(noise.whiten(column).col_as_slice(0));
        }
        residuals.extend(self.variables(values));
        residuals
    }

    pub fn cost(&self) -> f64 {
        self.residuals(&self.values).iter().map(|r| r * r).sum()
    }

    /// The residuals' derivatives by the unknowns, each in its prior's widths.
    fn jacobian(&self, values: &Values) -> Jacobian {
        let (linear, launches) = (self.tangent.linear(values), self.model.launches(values));
        let response = self.tangent.bend(linear.clone());
        let here = self.model.misfits(&response, &launches);
        let column = |prior: &Prior| {
            let step = STEP * prior.width;
            let Some(slope) = self.tangent.slope(prior.unknown) else {
                let launches = self.model.launches(&values.moved(prior.unknown, step));
                return self.model.misfits(&response, &launches);
            };
            let mut moved = linear.clone();
            moved.add(step, slope);
            self.model.misfits(&self.tangent.bend(moved), &launches)
        };
        let columns: Vec<_> = self.priors.par_iter().map(column).collect();
        let (count, mut row) = (columns.len(), 0);
        let mut jacobian = Jacobian::zeros(here.iter().map(Vec::len).sum::<usize>() + count, count);
        for (group, (here, noise)) in here.iter().zip(&self.noises).enumerate() {
            let slopes = Mat::from_fn(here.len(), count, |i, j| {
                (columns[j][group][i] - here[i]) / STEP
            });
            let mut rows = jacobian.subrows_mut(row, here.len());
            rows.copy_from(noise.whiten(slopes.as_ref()));
            row += here.len();
        }
        (0..count).for_each(|index| jacobian[(row + index, index)] = 1.0);
        jacobian
    }

    /// The covariance of the unknowns, each in its prior's widths.
    pub fn covariance(&self) -> Option<Mat<f64>> {
        covariance(&self.jacobian(&self.values))
    }

    /// Takes at most `steps` toward the least cost, along the tangent and without the solver.
    pub fn descend(&mut self, steps: usize) -> Option<()> {
        let bounds = |prior: &Prior| {
            if Family::of(prior.unknown).is_some() {
                return (f64::NEG_INFINITY, f64::INFINITY);
            }
            self.tangent
                .origin(prior.unknown)
                .map(|origin| (origin - prior.mean) / prior.width)
                .map_or((-BOUND_SIGMAS, BOUND_SIGMAS), |here| {
                    (
                        (here - self.trust_radius).max(-BOUND_SIGMAS),
                        (here + self.trust_radius).min(BOUND_SIGMAS),
                    )
                })
        };
        let search = Search {
            bounds: &self.priors.iter().map(bounds).collect::<Vec<_>>(),
            steps,
            tolerance: 2e-3,
        };
        let problem = &*self;
        let evaluate = |variables: &[f64]| {
            let values = problem.values_of(variables);
            Some((problem.residuals(&values), move || {
                problem.jacobian(&values)
            }))
        };
        let found = search.minimise_stiff(&self.variables(&self.values), evaluate)?;
        self.values = self.values_of(&found);
        Some(())
    }

    /// Trusts the tangent half as far as the values have gone along it.
    pub fn halve_trust_radius(&mut self) {
        let step = |prior: &Prior| {
            let origin = self.tangent.origin(prior.unknown)?;
            let step = (self.values.get(prior.unknown) - origin).abs() / prior.width;
            Family::of(prior.unknown).is_none().then_some(step)
        };
        self.trust_radius = self.priors.iter().filter_map(step).fold(0.0, f64::max) / 2.0;
    }

    /// Runs the solver at the values, or nearer its last run if it has no answer there, and takes
    /// the slopes anew unless the tangent has held.
    ///
    /// It gives the cost of the tangent's error: the sum of squares by which the residuals moved.
    pub fn solve_again(&mut self) -> Option<f64> {
        let expected = self.residuals(&self.values);
        for _ in 0..6 {
            if let Some(solved) = self.model.solve(&self.values) {
                self.tangent.shift(&self.model, &self.values, &solved);
                let pairs = self.residuals(&self.values).into_iter().zip(expected);
                let error = pairs
                    .map(|(real, expected)| (real - expected).powi(2))
                    .sum();
                if error >= TANGENT_TOLERANCE {
                    self.tangent = Tangent::new(&self.model, &self.priors, &self.values, &solved)?;
                }
                return Some(error);
            }
            for &Prior { unknown, .. } in &self.priors {
                if let Some(origin) = self.tangent.origin(unknown) {
                    let halfway = (origin + self.values.get(unknown)) / 2.0;
                    self.values.set(unknown, halfway);
                }
            }
        }
        None
    }

    /// Descends along the tangent, and learns the noise and the families' widths on the way.
    pub fn settle(&mut self, iterations: usize) -> Option<()> {
        for _ in 0..iterations {
            self.descend(2)?;
            self.learn()?;
        }
        self.descend(2)
    }

    /// One iteration on each group's noise, and on the widths of the families' priors.
    fn learn(&mut self) -> Option<()> {
        let (residuals, jacobian) = (self.residuals(&self.values), self.jacobian(&self.values));
        let (covariance, misfits) = (covariance(&jacobian)?, self.misfits(&self.values));
        let mut row = 0;
        let noises = std::mem::take(&mut self.noises).into_iter();
        for ((noise, group), misfits) in noises.zip(&self.model.data.groups).zip(&misfits) {
            let fitted = Whitened {
                residuals: &residuals[row..][..misfits.len()],
                jacobian: jacobian.subrows(row, misfits.len()),
                covariance: covariance.as_ref(),
            };
            self.noises.push(noise.learn(group, &fitted)?);
            row += misfits.len();
        }
        for (family, level) in &mut self.families {
            let is_member = |prior: &Prior| Family::of(prior.unknown) == Some(*family);
            let (mut squares, mut count) = (0.0, 0.0);
            for (index, prior) in self.priors.iter().enumerate() {
                if is_member(prior) {
                    squares += self.values.get(prior.unknown).powi(2);
                    count += 1.0 - covariance[(index, index)];
                }
            }
            level.learn(squares, count);
            for prior in self.priors.iter_mut().filter(|prior| is_member(prior)) {
                prior.width = level.variance.sqrt();
            }
        }
        Some(())
    }
}

fn covariance(jacobian: &Jacobian) -> Option<Mat<f64>> {
    let curvature = jacobian.transpose() * jacobian;
    Some(curvature.llt(Side::Lower).ok()?.inverse())
}
