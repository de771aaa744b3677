//! Refining a table's offsets and lengths against the full solver.
//!
//! Each goal gives residuals that vanish once it is met, and one more residual asks for gain. That
//! one's weight falls from round to round, so the search ends just inside the goals, with the most
//! gain that it found there.

mod residuals;
mod restart;
mod robust;
mod term;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use rayon::prelude::*;

pub(crate) use restart::refine;

use super::characterisation::Characterisation;
use super::limits::SizeLimits;
use super::merit::{misses, shortfall};
use super::{DesignError, DesignProblem, aperture, round_slots};
use crate::antenna::{Antenna, Criterion, Deviation, Specification};
use crate::numeric::{Jacobian, Search};
use crate::solver::{self, Assessment, Performance, Probe, Solution};
use residuals::Mask;
use term::Term;

/// Each round's weight of the wish for gain, and its most steps.
const ROUNDS: [(f64, usize); 5] = [(2.0, 30), (1.0, 30), (0.4, 25), (0.15, 25), (0.05, 25)];
/// The first round after which the search ends if the goals are met.
const FEWEST_ROUNDS: usize = 2;
/// Sizes are varied in this share of a wavelength: 50 µm at 25 GHz.
const UNIT: f64 = 1.0 / 240.0;

/// The shortest and the longest slot, over the resonant length. Beyond them a slot hardly radiates,
/// and the search has little slope to bring it back by.
const LENGTHS: [f64; 2] = [0.6, 1.3];
/// How far a beam without a goal may move, in its own widths.
const BEAM_DRIFT: f64 = 0.06;
/// What is sought in place of side lobes or a match that are impossibly low, in dB.
const LOWEST_DB: f64 = -40.0;

/// Whether `beam` lies too far from the `present` one for a local search to reach it.
pub(crate) fn is_out_of_reach(beam: f64, present: &Assessment) -> bool {
    let [direction, width] =
        [Criterion::Beam, Criterion::Beamwidth].map(|criterion| present.points[0].value(criterion));
    direction
        .zip(width)
        .is_some_and(|(direction, width)| (beam - direction).abs() > width)
}

/// A table that is being refined.
pub(crate) struct Tuning<'a> {
    problem: &'a DesignProblem<'a>,
    /// The antenna that is solved.
    subject: Antenna,
    /// The goals that are not known to be impossible.
    goals: Specification,
    /// How the table does to begin with.
    first: Assessment,
    /// For each slot, the one that it is cut alike with: those of guides that share a table.
    rows: Vec<usize>,
    bounds: Vec<(f64, f64)>,
    unit: f64,
    angles: Vec<f64>,
}

/// One board at one frequency, with its goals.
struct Case {
    deviation: Deviation,
    probe: Probe,
    mask: Mask,
}

/// The bound drawn in a little, for what the search leaves undone and what its samples miss.
fn with_margin((criterion, bound): (Criterion, f64)) -> (Criterion, f64) {
    let bound = match criterion {
        Criterion::SideLobes => bound - 0.5,
        Criterion::S11 => bound - 0.6,
        Criterion::Gain => bound + 0.04,
        Criterion::Beamwidth => 0.993 * bound,
        Criterion::LoadPower => 0.97 * bound,
        Criterion::AcceptedPower => bound + 0.03 * (1.0 - bound),
        Criterion::Beam => bound,
    };
    (criterion, bound)
}

impl<'a> Tuning<'a> {
    /// Prepares to vary the slots' lengths, and their offsets too unless `lengths_only`.
    pub fn new(problem: &'a DesignProblem<'a>, lengths_only: bool) -> Result<Self, DesignError> {
        let mut goals = problem.goals.clone();
        let mut subject = solver::subject(
            problem.antenna,
            &goals.frequencies(problem.antenna),
            problem.options,
        )?;
        subject.phases.clear();
        let present = Assessment::new(&subject, &goals, problem.options)?;
        goals
            .bounds
            .retain_mut(|(criterion, bound)| match criterion {
                Criterion::Beam => !is_out_of_reach(*bound, &present),
                _ if aperture::obstacle(&subject, *criterion, *bound).is_none() => true,
                Criterion::SideLobes | Criterion::S11 => {
                    *bound = LOWEST_DB;
                    true
                }
                _ => false,
            });
        let count = subject.shared_row().map_or(subject.slots.len(), <[_]>::len);
        let unit = UNIT * subject.wavelength();
        let mut size_limits = SizeLimits::of(&subject, problem.shop);
        let lone = Antenna {
            slots: subject.slots[..1].to_vec(),
            ..subject.idealised()
        };
        let resonant = Characterisation::new(&lone.first_guide(), problem.options.functions, &[])?
            .resonant_length();
        if let Some(resonant) = resonant {
            for limits in &mut size_limits {
                limits.lengths = LENGTHS
                    .map(|share| (share * resonant).clamp(limits.lengths.0, limits.lengths.1))
                    .into();
            }
        }
        let bounds =
            size_limits
                .iter()
                .zip(&subject.slots)
                .take(count)
                .flat_map(|(limits, slot)| {
                    let [offsets, lengths] = limits.bounds(unit);
                    [
                        if lengths_only {
                            (slot.offset / unit, slot.offset / unit)
                        } else {
                            offsets
                        },
                        lengths,
                    ]
                });
        Ok(Self {
            bounds: bounds.collect(),
            rows: (0..subject.slots.len()).map(|slot| slot % count).collect(),
            angles: aperture::angles(&subject, 8.0),
            first: Assessment::new(&subject, &goals, problem.options)?,
            problem,
            subject,
            goals,
            unit,
        })
    }

    fn variables(&self, antenna: &Antenna) -> Vec<f64> {
        let sizes = antenna
            .slots
            .iter()
            .flat_map(|slot| [slot.offset, slot.length]);
        sizes
            .take(self.bounds.len())
            .map(|size| size / self.unit)
            .collect()
    }

    fn antenna(&self, variables: &[f64]) -> Antenna {
        let mut antenna = self.subject.clone();
        for (slot, row) in antenna.slots.iter_mut().zip(&self.rows) {
            (slot.offset, slot.length) = (
                variables[2 * row] * self.unit,
                variables[2 * row + 1] * self.unit,
            );
        }
        antenna
    }

    /// The goals at each frequency for the board with `deviation`, about the beams that `points` show.
    ///
    /// The main beam gets the room that side lobes `slack` dB under the goal would need.
    fn cases(
        &self,
        antenna: &Antenna,
        deviation: &Deviation,
        points: &[Performance],
        gain_weight: f64,
        slack: f64,
    ) -> Vec<Case> {
        let built = deviation.apply(antenna);
        let beam = |point: &Performance| point.value(Criterion::Beam).unwrap_or_default();
        // The beam is turned no further than into its tolerance.
        let turn = self.goals.get(Criterion::Beam).map_or(0.0, |goal| {
            let (error, allowed) = (goal - beam(&points[0]), 0.5 * self.goals.beam_tolerance);
            error - error.clamp(-allowed, allowed)
        });
        let side_lobes = self.goals.get(Criterion::SideLobes).unwrap_or(-20.0);
        let case = |(index, point): (usize, &Performance)| {
            let applies =
                |bound: &(Criterion, f64)| self.goals.applies(bound.0, index == 0, point.frequency);
            let skirt = aperture::skirt(antenna, beam(point) + turn, side_lobes - slack);
            // A beam that may be wider than it need be gets the room for that.
            let allowed = self
                .goals
                .get(Criterion::Beamwidth)
                .map_or(0.0, |hpbw| hpbw * (0.7 - side_lobes / 45.0));
            let field = 10f64.powf(point.value(Criterion::Gain).unwrap_or_default() / 20.0);
            Case {
                deviation: deviation.clone(),
                probe: Probe::new(&built, point.frequency, self.problem.options, &self.angles),
                mask: Mask {
                    angles: (self.angles[0], self.angles[1] - self.angles[0]),
                    beam: beam(point) + turn,
                    skirt: skirt.max(allowed.min(2.0 * skirt)),
                    bounds: self
                        .goals
                        .bounds
                        .iter()
                        .copied()
                        .filter(applies)
                        .map(with_margin)
                        .collect(),
                    beam_tolerance: 0.6 * self.goals.beam_tolerance,
                    gain_weight: (gain_weight, field),
                    weight: 1.0,
                },
            }
        };
        points.par_iter().enumerate().map(case).collect()
    }

    /// Makes `mask` keep the beam near its goal, or without one near where it was.
    fn hold_beam(&self, mask: &mut Mask) {
        let first = |criterion| self.first.points[0].value(criterion);
        if let Some((beam, width)) = self
            .goals
            .get(Criterion::Beam)
            .or(first(Criterion::Beam))
            .zip(first(Criterion::Beamwidth))
        {
            mask.bounds.retain(|bound| bound.0 != Criterion::Beam);
            mask.bounds.push((Criterion::Beam, beam));
            mask.beam_tolerance = BEAM_DRIFT * width;
        }
    }

    /// The derivatives of `terms` by the variables, a row at a time.
    fn derive(&self, solution: &Solution, terms: &[Term]) -> Vec<f64> {
        let used = terms.iter().flat_map(|term| &term.weights);
        let angles: BTreeSet<usize> = used
            .filter_map(|(output, _)| output.checked_sub(Probe::FIELDS))
            .collect();
        let angles: Vec<usize> = angles.into_iter().collect();
        let slopes = solution.slopes(&angles);
        let mut rows = vec![0.0; terms.len() * self.bounds.len()];
        for (row, term) in rows.chunks_exact_mut(self.bounds.len()).zip(terms) {
            for &(output, weight) in &term.weights {
                let place =
                    |angle: usize| Probe::FIELDS + angles.partition_point(|other| *other < angle);
                let output = output.checked_sub(Probe::FIELDS).map_or(output, place);
                for (column, slope) in slopes.row(output).iter().enumerate() {
                    row[2 * self.rows[column / 2] + column % 2] += (weight * slope).re * self.unit;
                }
            }
        }
        rows
    }

    /// The residuals of all `cases` at `variables`, and the way to their Jacobian.
    fn evaluate<'c>(
        &'c self,
        cases: &'c [Case],
        variables: &[f64],
    ) -> Option<(Vec<f64>, impl FnOnce() -> Jacobian + use<'c, 'a>)> {
        let antenna = self.antenna(variables);
        let solve = |case: &'c Case| {
            let solution = case.probe.solve(case.deviation.apply(&antenna))?;
            let terms = case.mask.residuals(&solution.outputs)?;
            Some((solution, terms))
        };
        let solved: Vec<(Solution, Vec<Term>)> =
            cases.par_iter().map(solve).collect::<Option<_>>()?;
        let residuals: Vec<f64> = solved
            .iter()
            .flat_map(|(_, terms)| terms)
            .map(|term| term.value)
            .collect();
        let (count, width) = (residuals.len(), variables.len());
        let jacobian = move || {
            let parts: Vec<Vec<f64>> = solved
                .par_iter()
                .map(|(solution, terms)| self.derive(solution, terms))
                .collect();
            let rows = parts.concat();
            Jacobian::from_fn(count, width, |row, column| rows[row * width + column])
        };
        Some((residuals, jacobian))
    }

    /// The best table found, in the problem's own antenna. That is its own table if none is better.
    pub fn run(&self, progress: &dyn Fn(f64)) -> Result<Antenna, DesignError> {
        let assess =
            |antenna: &Antenna| Assessment::new(antenna, &self.goals, self.problem.options);
        let mut variables = self.variables(&self.subject);
        let mut assessment = self.first.clone();
        let is_inside = variables
            .iter()
            .zip(&self.bounds)
            .all(|(x, (low, high))| (*low..=*high).contains(x));
        // A table that keeps to the goals and the shop's rules can be bettered only in its gain.
        let is_sound = is_inside && self.first.is_met();
        let mut best = (misses(&self.first), self.subject.clone());
        for (round, (gain_weight, steps)) in ROUNDS.into_iter().enumerate() {
            let mut cases = self.cases(
                &self.antenna(&variables),
                &Deviation::default(),
                &assessment.points,
                gain_weight,
                0.0,
            );
            if self.goals.get(Criterion::Beam).is_none() {
                self.hold_beam(&mut cases[0].mask);
            }
            let mut tried = 0.0;
            let evaluate = |variables: &[f64]| {
                tried += 1.0;
                progress(
                    (round as f64 + tried / (tried + steps as f64 / 2.0)) / ROUNDS.len() as f64,
                );
                self.evaluate(&cases, variables)
            };
            let search = Search {
                bounds: &self.bounds,
                steps,
                tolerance: 3e-5,
            };
            variables = search
                .minimise(&variables, evaluate)
                .ok_or(DesignError::NoSolution)?;
            let mut antenna = self.antenna(&variables);
            round_slots(&mut antenna);
            assessment = assess(&antenna)?;
            let distance = shortfall(&assessment, &self.first);
            if distance <= best.0 && !(is_sound && self.first.gain_over(&assessment) > 0.0) {
                best = (distance, antenna);
            }
            if round >= FEWEST_ROUNDS && assessment.is_met() {
                break;
            }
        }
        Ok(self.problem.antenna.with_sizes_of(&best.1))
    }
}
