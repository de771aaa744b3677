//! Tuning for yield: the limits on many boards at once, rather than the goals on the drawing.
//!
//! Each round judges a pool of boards and picks those nearest to passing, on either side. Boards far
//! outside are left out, since to chase them would cost the others their margin.

use rayon::prelude::*;

use super::{Case, Tuning};
use crate::antenna::{Antenna, Criterion, Deviation, Scatter, Sizes};
use crate::numeric::Search;
use crate::solver::Assessment;
use crate::synthesis::{DesignError, round_slots};

const ROUNDS: usize = 10;
const STEPS: usize = 14;
const POOL: u64 = 400;
/// How many boards and frequencies a round tunes at once, at most, and the fewest boards.
const CASES: usize = 28;
const FEWEST_BOARDS: usize = 10;
/// The pool's boards are numbered from here, far beyond any that a tolerance study uses.
const FIRST_BOARD: u64 = 1 << 40;
/// The weight of the wish for gain on the drawing itself.
const REWARD: f64 = 1.0;
/// How much further than usual the side lobes and the match are pressed, in dB, and how much lower
/// are the side lobes that the main beam is given room for.
const PRESSURE_DB: f64 = 1.0;
const BEAM_ROOM_DB: f64 = 8.0;

/// How far the drawing's own beam may move, in degrees.
const BEAM_DRIFT: f64 = 0.3;

fn knob(k: &str, d: f64) -> f64 {
    std::env::var(k).map_or(d, |v| v.parse().unwrap())
}

/// `count` of the ranked `boards` that are near to passing, each with its opposite, without which
/// the search would only move the weakness to the other side.
fn deciding(boards: &[(Deviation, Assessment)], count: usize) -> Vec<Deviation> {
    let failing = boards.partition_point(|(_, board)| !board.is_met());
    let near = &boards[(failing as f64 * knob("LO", 0.2)) as usize
        ..(failing + boards.len() / 50).min(boards.len())];
    let count = count.min(near.len());
    let chosen = (0..count).map(|index| &near[index * near.len() / count].0);
    chosen
        .flat_map(|board| {
            [
                board.clone(),
                Deviation {
                    sizes: Sizes::from_fn(|cause| -board.sizes[cause]),
                    ..board.clone()
                },
            ]
        })
        .collect()
}

impl Tuning<'_> {
    /// The pool's boards of `antenna` that can be solved, from the worst to the best, and its yield.
    fn judge_pool(
        &self,
        antenna: &Antenna,
        scatter: &Scatter,
    ) -> (Vec<(Deviation, Assessment)>, f64) {
        let judge = |index: u64| {
            let deviation = scatter.board(antenna, FIRST_BOARD + index);
            let assessment =
                Assessment::of_board(antenna, &deviation, &self.goals, self.brief.options)?;
            Some((deviation, assessment))
        };
        let mut boards: Vec<_> = (0..POOL).into_par_iter().filter_map(judge).collect();
        boards.sort_by(|a, b| a.1.margin().total_cmp(&b.1.margin()));
        // A step in the margin, softened over half a decibel, tells apart tables of equal yield.
        let passing = boards
            .iter()
            .map(|(_, board)| 0.5 + 0.5 * (2.0 * board.margin()).tanh());
        let share = passing.sum::<f64>() / POOL as f64;
        (boards, share)
    }

    /// The cases of the boards with `deviations`, and of the drawing itself, whose beam is held at `beam`.
    fn board_cases(
        &self,
        antenna: &Antenna,
        deviations: &[Deviation],
        beam: f64,
    ) -> Result<Vec<Case>, DesignError> {
        let nominal = Assessment::new(antenna, &self.goals, self.brief.options)?;
        let mut cases = self.cases(
            antenna,
            &Deviation::default(),
            &nominal.points,
            knob("RW", REWARD),
            BEAM_ROOM_DB,
        );
        cases[0]
            .mask
            .bounds
            .retain(|bound| bound.0 != Criterion::Beam);
        cases[0].mask.bounds.push((Criterion::Beam, beam));
        cases[0].mask.beam_tolerance = BEAM_DRIFT;
        cases[0].mask.weight = 3.0;
        for deviation in deviations {
            if let Some(board) =
                Assessment::of_board(antenna, deviation, &self.goals, self.brief.options)
            {
                cases.extend(self.cases(
                    antenna,
                    deviation,
                    &board.points,
                    0.0,
                    knob("BR", BEAM_ROOM_DB),
                ));
            }
        }
        for (criterion, bound) in cases.iter_mut().flat_map(|case| &mut case.mask.bounds) {
            if matches!(criterion, Criterion::SideLobes | Criterion::S11) {
                *bound -= knob("PR", PRESSURE_DB);
            }
        }
        Ok(cases)
    }

    /// The table whose boards most often meet the brief's goals, which here are the limits.
    pub fn run_robust(
        &self,
        scatter: &Scatter,
        progress: &dyn Fn(f64),
    ) -> Result<Antenna, DesignError> {
        let mut antenna = self.subject.clone();
        let (mut boards, share) = self.judge_pool(&antenna, scatter);
        let mut best = (share, antenna.clone());
        let nominal = Assessment::new(&antenna, &self.goals, self.brief.options)?;
        let beam = self
            .goals
            .get(Criterion::Beam)
            .or(nominal.value(Criterion::Beam))
            .unwrap_or_default();
        let fresh =
            (knob("CA", CASES as f64) as usize / nominal.points.len()).max(FEWEST_BOARDS) / 4;
        let mut deviations: Vec<Deviation> = Vec::new();
        for round in 0..knob("RO", ROUNDS as f64) as usize {
            progress(round as f64 / ROUNDS as f64);
            deviations.truncate(2 * fresh);
            deviations.splice(..0, deciding(&boards, fresh));
            let cases = self.board_cases(&antenna, &deviations, beam)?;
            let search = Search {
                bounds: &self.bounds,
                steps: knob("ST", STEPS as f64) as usize,
                tolerance: 1e-3,
            };
            let found = search.minimise(&self.variables(&antenna), |variables| {
                self.evaluate(&cases, variables)
            });
            antenna = self.antenna(&found.ok_or(DesignError::NoSolution)?);
            round_slots(&mut antenna);
            let share;
            (boards, share) = self.judge_pool(&antenna, scatter);
            if std::env::var_os("DBG").is_some() {
                eprintln!("round {round} {share}");
            }
            if share > best.0 {
                best = (share, antenna.clone());
            }
            if share > 0.995 {
                break;
            }
        }
        Ok(self.brief.antenna.with_sizes_of(&best.1))
    }
}
