//! Each cause alone: what one standard deviation of it costs, and how much of it the limits allow.

use rayon::prelude::*;

use super::Tolerancing;
use crate::antenna::{Cause, Criterion, Deviation, Sizes};
use crate::solver::Assessment;

/// How many draws stand for the slots' own errors.
const DRAWS: u64 = 8;
/// The window is searched out to this many standard deviations.
const SEARCH_SIGMAS: f64 = 8.0;
/// The figures that causes are ranked by where there are no limits.
const USUAL: [Criterion; 3] = [Criterion::SideLobes, Criterion::S11, Criterion::Gain];

/// The effect of one cause.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sensitivity {
    pub cause: Cause,
    pub sigma: f64,
    /// The worse of each figure's changes at ±σ, in the order of [`Criterion::ALL`].
    pub changes: [Option<f64>; Criterion::ALL.len()],
    /// How far it may go down and up within the limits, where it meets one before eight σ. Both
    /// are absent if there are no limits or the drawing misses them.
    pub window: [Option<f64>; 2],
    /// What the causes are ranked by: the worst change of a limited figure, in about decibels.
    degradation: f64,
}

impl Sensitivity {
    /// The nearer edge of the window.
    pub fn room(&self) -> Option<f64> {
        self.window
            .iter()
            .flatten()
            .map(|edge| edge.abs())
            .reduce(f64::min)
    }
}

impl Tolerancing<'_> {
    /// Boards with `size` of `cause` alone: one, or for the slots' own errors several.
    fn boards(&self, cause: Cause, size: f64) -> Vec<Option<Assessment>> {
        let draws = if cause == Cause::SlotError { DRAWS } else { 1 };
        let board = |index| Deviation {
            sizes: Sizes::only(cause, size),
            ..self.scatter.board(self.antenna, index)
        };
        (0..draws)
            .into_par_iter()
            .map(|index| self.assess(&board(index)))
            .collect()
    }

    /// The size between none and `furthest` at which most boards begin to fail, if they do.
    fn edge(&self, cause: Cause, furthest: f64) -> Option<f64> {
        let passes = |size: f64| {
            let boards = self.boards(cause, size);
            2 * boards
                .iter()
                .flatten()
                .filter(|board| board.is_met())
                .count()
                > boards.len()
        };
        let mut outside = [0.125, 0.25, 0.5, 1.0]
            .into_iter()
            .map(|share| share * furthest)
            .find(|size| !passes(*size))?;
        let mut inside = if outside == 0.125 * furthest {
            0.0
        } else {
            outside / 2.0
        };
        for _ in 0..5 {
            let middle = (inside + outside) / 2.0;
            *(if passes(middle) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        Some((inside + outside) / 2.0)
    }

    /// Every cause that has a tolerance, the most harmful first. `nominal` is the drawing itself.
    pub fn sensitivities(&self, nominal: &Assessment) -> Vec<Sensitivity> {
        let has_room = !self.limits.bounds.is_empty() && nominal.is_met();
        let is_ranked = |criterion: &Criterion| match self.limits.bounds[..] {
            [] => USUAL.contains(criterion),
            _ => self.limits.get(*criterion).is_some(),
        };
        let measure = |cause: Cause| {
            let sigma = self.scatter.sigmas[cause];
            let sides = [-sigma, sigma].map(|size| self.boards(cause, size));
            let change = |criterion: Criterion| {
                let mean = |boards: &Vec<Option<Assessment>>| {
                    let values = boards.iter().map(|board| board.as_ref()?.value(criterion));
                    Some(
                        values.sum::<Option<f64>>()? / boards.len() as f64
                            - nominal.value(criterion)?,
                    )
                };
                let (low, high) = (mean(&sides[0])?, mean(&sides[1])?);
                Some(
                    if criterion.degradation(low) > criterion.degradation(high) {
                        low
                    } else {
                        high
                    },
                )
            };
            let changes = Criterion::ALL.map(change);
            let degradation = |criterion: Criterion| {
                changes[criterion as usize]
                    .map_or(f64::INFINITY, |change| criterion.degradation(change))
            };
            let edge = |side: f64| {
                has_room
                    .then(|| self.edge(cause, side * SEARCH_SIGMAS * sigma))
                    .flatten()
            };
            Sensitivity {
                cause,
                sigma,
                changes,
                window: [
                    if cause == Cause::SlotError {
                        None
                    } else {
                        edge(-1.0)
                    },
                    edge(1.0),
                ],
                degradation: Criterion::ALL
                    .into_iter()
                    .filter(is_ranked)
                    .map(degradation)
                    .fold(f64::NEG_INFINITY, f64::max),
            }
        };
        let causes = Cause::ALL
            .into_par_iter()
            .filter(|cause| self.scatter.sigmas[*cause] > 0.0);
        let mut ranked: Vec<Sensitivity> = causes.map(measure).collect();
        ranked.sort_by(|a, b| b.degradation.total_cmp(&a.degradation));
        ranked
    }
}
