//! Tuning for yield: the limits on many boards at once, rather than the goals on the drawing.
//!
//! The yield changes only through the boards that are on the edge of passing. So each round judges a
//! pool of boards and tunes some of those, for a few steps. The early rounds take many steps on
//! their few boards, which throws the table out of shallow hollows; the later ones take few, from
//! the best table so far.

use rayon::prelude::*;

use super::{Case, Tuning};
use crate::antenna::{Antenna, Criterion, Deviation, Scatter};
use crate::numeric::Search;
use crate::solver::Assessment;
use crate::synthesis::merit::is_worse;
use crate::synthesis::{DesignError, round_slots};

/// Each stage's rounds, and the steps of each round.
const STAGES: [(usize, usize); 3] = [(10, 14), (8, 6), (6, 3)];
const POOL: u64 = 400;
/// How many boards and frequencies a round tunes at once, at most, and the fewest boards.
const CASES: usize = 24;
const FEWEST_BOARDS: usize = 8;
/// The pool's boards are numbered from here, far beyond any that a tolerance study uses.
const FIRST_BOARD: u64 = 1 << 40;
/// The weight of the wish for gain on the drawing itself.
const GAIN_WEIGHT: f64 = 0.5;
/// How much further than usual the side lobes and the match are pressed, in dB, and how much lower
/// are the side lobes that the main beam is given room for.
const EXTRA_MARGIN_DB: f64 = 0.7;
const BEAM_ROOM_DB: f64 = 10.0;

/// A table with its pool of boards.
#[derive(Clone)]
struct Judged {
    antenna: Antenna,
    /// Those that can be solved, from the worst to the best.
    boards: Vec<(Deviation, Assessment)>,
    /// The yield, with the step at each limit softened over a quarter of a decibel.
    share: f64,
}

impl Tuning<'_> {
    fn judge(&self, antenna: Antenna, scatter: &Scatter) -> Judged {
        let assess = |index: u64| {
            let deviation = scatter.board(&antenna, FIRST_BOARD + index);
            let assessment =
                Assessment::of_board(&antenna, &deviation, &self.goals, self.problem.options)?;
            Some((deviation, assessment))
        };
        let mut boards: Vec<_> = (0..POOL).into_par_iter().filter_map(assess).collect();
        boards.sort_by(|a, b| a.1.margin().total_cmp(&b.1.margin()));
        let passing = boards
            .iter()
            .map(|(_, board)| 0.5 + 0.5 * (4.0 * board.margin()).tanh());
        Judged {
            share: passing.sum::<f64>() / POOL as f64,
            antenna,
            boards,
        }
    }

    /// The cases of the drawing itself, with its beam held, and of the boards that decide
    /// the yield. The worst boards are left out, since to chase them would cost the others.
    fn deciding_cases(
        &self,
        Judged {
            antenna, boards, ..
        }: &Judged,
        round: usize,
    ) -> Result<Vec<Case>, DesignError> {
        let nominal = Assessment::new(antenna, &self.goals, self.problem.options)?;
        let mut cases = self.cases(
            antenna,
            &Deviation::default(),
            &nominal.points,
            GAIN_WEIGHT,
            BEAM_ROOM_DB,
        );
        self.hold_beam(&mut cases[0].mask);
        cases[0].mask.weight = 3.0;

        let failing = boards.partition_point(|(_, board)| !board.is_met());
        let near = &boards[failing / 5..(failing + boards.len() / 10).min(boards.len())];
        let count = (CASES / nominal.points.len())
            .max(FEWEST_BOARDS)
            .min(near.len());
        for index in 0..count {
            let (deviation, board) = &near[(index * near.len() / count + round) % near.len()];
            cases.extend(self.cases(antenna, deviation, &board.points, 0.0, BEAM_ROOM_DB));
        }
        for (criterion, bound) in cases.iter_mut().flat_map(|case| &mut case.mask.bounds) {
            if matches!(criterion, Criterion::SideLobes | Criterion::S11) {
                *bound -= EXTRA_MARGIN_DB;
            }
        }
        Ok(cases)
    }

    /// The table whose boards most often meet the problem's goals, which here are the limits.
    pub fn run_robust(
        &self,
        scatter: &Scatter,
        progress: &dyn Fn(f64),
    ) -> Result<Antenna, DesignError> {
        let mut best = self.judge(self.subject.clone(), scatter);
        let (mut round, rounds) = (0, STAGES.iter().map(|stage| stage.0).sum::<usize>());
        for (count, steps) in STAGES {
            let mut current = best.clone();
            for _ in 0..count {
                if best.share > 0.995 {
                    break;
                }
                progress(round as f64 / rounds as f64);
                round += 1;
                let cases = self.deciding_cases(&current, round)?;
                let search = Search {
                    bounds: &self.bounds,
                    steps,
                    tolerance: 1e-3,
                };
                let found = search.minimise(&self.variables(&current.antenna), |variables| {
                    self.evaluate(&cases, variables)
                });
                // A board at the edge of what can exist has no answer, and its round is passed over.
                let Some(found) = found else { continue };
                let mut antenna = self.antenna(&found);
                round_slots(&mut antenna);
                current = self.judge(antenna, scatter);
                if current.share > best.share {
                    best = current.clone();
                }
            }
        }
        // Where no board passes, the softened yield says nothing of which table is the better.
        let nominal = Assessment::new(&best.antenna, &self.goals, self.problem.options)?;
        let has_yield = best.boards.iter().any(|(_, board)| board.is_met());
        if !has_yield && is_worse(&nominal, &self.first) {
            return Ok(self.problem.antenna.clone());
        }
        Ok(self.problem.antenna.with_sizes_of(&best.antenna))
    }
}
