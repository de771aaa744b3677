//! What the shop's tolerances do to an antenna: sensitivities, yield, and bands round its traces.

mod bands;
mod sensitivity;

use rayon::prelude::*;

pub(crate) use bands::{Band, Bands};
pub(crate) use sensitivity::Sensitivity;

use crate::antenna::{Antenna, Criterion, Deviation, Scatter, Sizes, Specification};
use crate::solver::{Assessment, Options};

/// How many boards each step of the search for tolerances tries.
const SEARCH_BOARDS: u64 = 300;

/// An antenna, its limits, and how its boards scatter.
#[derive(Clone, Copy)]
pub(crate) struct Tolerancing<'a> {
    pub antenna: &'a Antenna,
    pub limits: &'a Specification,
    pub options: &'a Options,
    pub scatter: Scatter,
}

/// How a run of boards came out.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Yield {
    pub boards: usize,
    pub passed: usize,
    /// The boards that cannot exist or be solved, which count as failed.
    pub impossible: usize,
    /// Every figure over the other boards.
    pub figures: Vec<Spread>,
}

/// One figure over a run of boards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub criterion: Criterion,
    pub band: Band,
    /// How many boards broke its limit, if it has one.
    pub failed: Option<usize>,
}

impl Yield {
    pub fn share(&self) -> f64 {
        self.passed as f64 / self.boards as f64
    }

    /// Wilson's 95% confidence interval of the share.
    pub fn interval(&self) -> (f64, f64) {
        let (share, z2) = (self.share(), 1.96f64.powi(2) / self.boards as f64);
        let half = (z2 * share * (1.0 - share) + z2 * z2 / 4.0).sqrt();
        let bound = |side: f64| ((share + z2 / 2.0 + side * half) / (1.0 + z2)).clamp(0.0, 1.0);
        (bound(-1.0), bound(1.0))
    }
}

/// Tolerances that give a wanted yield.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    pub sigmas: Sizes,
    /// Their yield, on boards that the search did not see.
    pub checked: Yield,
}

impl Tolerancing<'_> {
    /// The board with `deviation`, or none if it cannot exist or be solved.
    fn assess(&self, deviation: &Deviation) -> Option<Assessment> {
        Assessment::of_board(self.antenna, deviation, self.limits, self.options)
    }

    /// Builds and judges the boards numbered `run`. `tick` is called for each.
    pub fn simulate(&self, run: std::ops::Range<u64>, tick: &(dyn Fn() + Sync)) -> Yield {
        let judge = |index: u64| {
            tick();
            let assessment = self.assess(&self.scatter.board(self.antenna, index))?;
            Some((
                Criterion::ALL.map(|criterion| assessment.value(criterion)),
                assessment.verdicts,
            ))
        };
        let all: Vec<_> = run.into_par_iter().map(judge).collect();
        let solved = || all.iter().flatten();
        let spread = |criterion: Criterion| {
            let verdicts = solved().flat_map(|(_, verdicts)| verdicts);
            let failed = verdicts
                .filter(|verdict| verdict.criterion == criterion && !verdict.is_met())
                .count();
            Some(Spread {
                criterion,
                band: Band::of(solved().filter_map(|(values, _)| values[criterion as usize]))?,
                failed: self.limits.get(criterion).map(|_| failed),
            })
        };
        Yield {
            boards: all.len(),
            passed: solved()
                .filter(|(_, verdicts)| verdicts.iter().all(|verdict| verdict.is_met()))
                .count(),
            impossible: all.len() - solved().count(),
            figures: Criterion::ALL.into_iter().filter_map(spread).collect(),
        }
    }

    /// How many boards [`Tolerancing::request`] solves.
    pub const REQUEST_WORK: u64 = 7 * SEARCH_BOARDS;

    /// Tighter tolerances for the `wanted` yield, or none if the drawing itself misses a limit.
    ///
    /// Each tolerance is tightened to the same fraction of the error that would, by itself, fail
    /// the board. Those that are tighter already stay as they are. Bisection finds the fraction.
    pub fn request(
        &self,
        sensitivities: &[Sensitivity],
        wanted: f64,
        tick: &(dyn Fn() + Sync),
    ) -> Option<Request> {
        self.assess(&Deviation::default())
            .filter(Assessment::is_met)?;
        let tightened = |share: f64| {
            let sigmas = Sizes::from_fn(|cause| {
                let own = sensitivities.iter().find(|own| own.cause == cause);
                let room = own.and_then(Sensitivity::room).unwrap_or(f64::INFINITY);
                self.scatter.sigmas[cause].min(share * room)
            });
            Self {
                scatter: Scatter {
                    sigmas,
                    ..self.scatter
                },
                ..*self
            }
        };
        // The search aims one standard error high, so that other boards are likely to bear it out.
        let aim = wanted + (wanted * (1.0 - wanted) / SEARCH_BOARDS as f64).sqrt();
        let (mut safe, mut unsafe_share) = (0.08, 1.0);
        for _ in 0..5 {
            let middle = f64::sqrt(safe * unsafe_share);
            let is_enough =
                tightened(middle).simulate(0..SEARCH_BOARDS, tick).share() >= aim.min(1.0);
            *(if is_enough {
                &mut safe
            } else {
                &mut unsafe_share
            }) = middle;
        }
        let found = tightened(safe);
        let checked = found.simulate(SEARCH_BOARDS..3 * SEARCH_BOARDS, tick);
        Some(Request {
            sigmas: found.scatter.sigmas,
            checked,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wilsons_interval_has_its_textbook_values() {
        let interval = |passed, boards| {
            Yield {
                boards,
                passed,
                impossible: 0,
                figures: Vec::new(),
            }
            .interval()
        };
        // As SciPy's `binomtest(…).proportion_ci(method="wilson")` gives them.
        for ((low, high), expected) in [
            (interval(81, 263), (0.2553, 0.3662)),
            (interval(0, 20), (0.0, 0.1611)),
        ] {
            assert!((low - expected.0).abs() < 1e-4 && (high - expected.1).abs() < 1e-4);
        }
    }
}
