//! The most likely values of the unknowns, given the data and what was known before.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rayon::prelude::*;

use super::model::{Model, Solved, Unknown, Values};
use crate::numeric::{Jacobian, Search};

/// No unknown goes further from its expected value than this many of its prior's widths.
pub(super) const FURTHEST: f64 = 5.0;
/// The step of the differences, in the same widths.
const STEP: f64 = 1e-4;
/// The longest delay of a connector and its adapters that is looked for, in seconds.
const LONGEST_DELAY: f64 = 1e-9;

/// What is known of an unknown before the data: a normal distribution.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prior {
    pub unknown: Unknown,
    pub mean: f64,
    pub width: f64,
}

/// A least-squares problem over the unknowns that have a prior.
pub(super) struct Problem<'a> {
    pub model: Model<'a>,
    pub priors: &'a [Prior],
    /// For each group of data.
    pub sigmas: Vec<f64>,
}

impl Problem<'_> {
    fn values(&self, start: &Values, variables: &[f64]) -> Values {
        let mut values = start.clone();
        for (prior, variable) in self.priors.iter().zip(variables) {
            values.set(prior.unknown, prior.mean + prior.width * variable);
        }
        values
    }

    fn variables(&self, values: &Values) -> Vec<f64> {
        self.priors
            .iter()
            .map(|prior| (values.get(prior.unknown) - prior.mean) / prior.width)
            .collect()
    }

    /// The data's residuals and then the priors', each in its own standard deviations.
    pub fn residuals(&self, solved: &Solved, values: &Values) -> Vec<f64> {
        let groups = self
            .model
            .misfits(solved, values)
            .into_iter()
            .zip(&self.sigmas);
        let data = groups
            .flat_map(|(misfits, sigma)| misfits.into_iter().map(move |misfit| misfit / sigma));
        data.chain(self.variables(values)).collect()
    }

    /// The residuals' derivatives by the unknowns, each in its prior's widths.
    pub fn jacobian(&self, solved: &Solved, values: &Values) -> Jacobian {
        let here = self.residuals(solved, values);
        let column = |prior: &Prior| {
            let mut moved = values.clone();
            moved.set(
                prior.unknown,
                values.get(prior.unknown) + STEP * prior.width,
            );
            let again = prior
                .unknown
                .needs_solver()
                .then(|| self.model.solve(&moved))
                .flatten();
            self.residuals(again.as_ref().unwrap_or(solved), &moved)
        };
        let columns: Vec<Vec<f64>> = self.priors.par_iter().map(column).collect();
        Jacobian::from_fn(here.len(), columns.len(), |row, column| {
            (columns[column][row] - here[row]) / STEP
        })
    }

    /// The values after at most `steps` from `start`, with their solution and their cost.
    pub fn solve(&self, start: &Values, steps: usize) -> Option<(Values, Solved, f64)> {
        let bounds = vec![(-FURTHEST, FURTHEST); self.priors.len()];
        let evaluate = |variables: &[f64]| {
            let values = self.values(start, variables);
            let solved = self.model.solve(&values)?;
            Some((self.residuals(&solved, &values), move || {
                self.jacobian(&solved, &values)
            }))
        };
        let search = Search {
            bounds: &bounds,
            steps,
            tolerance: 2e-3,
        };
        let values = self.values(
            start,
            &search.minimise_boldly(&self.variables(start), evaluate)?,
        );
        let solved = self.model.solve(&values)?;
        let cost = self.residuals(&solved, &values).iter().map(|r| r * r).sum();
        Some((values, solved, cost))
    }
}

/// The connectors' delays that best line the model's phases up with the data's, by a scan.
pub(super) fn delays(model: &Model, solved: &Solved, values: &Values) -> [f64; 2] {
    let (s, frequencies) = (model.measured(solved, values), &model.data.frequencies);
    let step = 1.0 / (32.0 * model.drawing.centre_frequency);
    // The delay there and back, or through both connectors.
    let both = |entry: usize| {
        let trace = model
            .data
            .traces()
            .find(|trace| trace.entry == entry && trace.has_phase)?;
        let products: Vec<Complex64> = trace
            .values
            .iter()
            .zip(&s)
            .map(|(data, s)| data * s[entry].conj())
            .collect();
        let agreement = |delay: f64| {
            let turned = products
                .iter()
                .zip(frequencies)
                .map(|(product, f)| product * Complex64::cis(TAU * f * delay));
            turned.sum::<Complex64>().re
        };
        let steps = (2.0 * LONGEST_DELAY / step) as i32;
        let tried = (-steps / 4..=steps)
            .map(|index| f64::from(index) * step)
            .map(|delay| (agreement(delay), delay));
        tried
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, delay)| delay)
    };
    match [0, 2, 3].map(both) {
        [Some(near), Some(through), _] => [near / 2.0, through - near / 2.0],
        [None, Some(through), Some(far)] => [through - far / 2.0, far / 2.0],
        [None, Some(through), None] => [through / 2.0; 2],
        [near, None, far] => [near, far].map(|delay| delay.unwrap_or_default() / 2.0),
    }
}
