//! The propagation constant over a sweep, with its whole turns of phase counted.

use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

use super::eigen::ErrorBoxes;
use super::loss::straight_line;
use super::matrix::Matrix;
use super::medium::Medium;
use crate::input::{Diagnostic, DiagnosticKind};
use crate::units::format_frequency;

/// The least distance of some pair of lines from 0° and 180°, in degrees.
pub(crate) const LEAST_MARGIN: f64 = 20.0;
/// Boxes with a [`ErrorBoxes::mismatch`] below this tell the forward wave from the backward one.
const CLEAR_MISMATCH: f64 = 0.5;
/// A line whose phase is this many degrees off the common fit is not what it is said to be.
const LARGEST_MISFIT: f64 = 20.0;

/// What the lines give at one frequency.
#[derive(Clone, Copy, Debug)]
pub(super) struct Solution {
    pub boxes: ErrorBoxes,
    pub gamma: Complex64,
    /// [`ErrorBoxes::waves`] of a line of no length, from the shortest one.
    pub thru: [Complex64; 2],
    /// asin |sinh γΔl| of the best pair, in degrees.
    pub margin: f64,
    /// The largest distance of a line's phase from the fit, in degrees.
    misfit: f64,
}

impl Solution {
    /// Fits γ to `lines`, whose `lengths` rise, with the whole turns that `beta` expects.
    fn fit(boxes: ErrorBoxes, lines: &[Matrix], lengths: &[f64], beta: f64) -> Self {
        let [falling, rising] = boxes.waves(lines[0]);
        let exponent = |(&line, length): (&Matrix, &f64)| {
            let unwrap = |ratio: Complex64| {
                let turns = ((beta * (length - lengths[0]) - ratio.arg()) / TAU).round();
                ratio.ln() + Complex64::I * TAU * turns
            };
            let waves = boxes.waves(line);
            let forward = unwrap(waves[1] / rising);
            forward + (falling / waves[0] / forward.exp()).ln() / 2.0
        };
        let exponents: Vec<Complex64> = lines.iter().zip(lengths).map(exponent).collect();
        let (losses, phases): (Vec<f64>, Vec<f64>) = exponents.iter().map(|z| (z.re, z.im)).unzip();
        let (start, slope) = straight_line(lengths, &phases);
        let gamma = Complex64::new(straight_line(lengths, &losses).1, slope);
        let misfits =
            (lengths.iter().zip(phases)).map(|(l, phase)| (phase - start - slope * l).abs());
        let pairs = exponents
            .iter()
            .flat_map(|a| exponents.iter().map(move |b| a - b));
        let strength = pairs.map(|z| z.sinh().norm()).fold(0.0, f64::max);
        let shortest = (gamma * lengths[0]).exp();
        Self {
            boxes,
            gamma,
            thru: [falling * shortest, rising / shortest],
            margin: strength.min(1.0).asin().to_degrees(),
            misfit: misfits.fold(0.0, f64::max).to_degrees(),
        }
    }

    /// Fits the candidate that has the waves the right way round.
    fn choose(candidates: [ErrorBoxes; 2], lines: &[Matrix], lengths: &[f64], beta: f64) -> Self {
        let [first, second] = candidates.map(|boxes| Self::fit(boxes, lines, lengths, beta));
        let span = lengths[lengths.len() - 1] - lengths[0];
        // Both a phase far from the estimate and a gain speak against a candidate.
        let doubt = |solution: &Self| {
            let Complex64 { re, im } = solution.gamma;
            ((im - beta).abs() - re.min(0.0)) * span + solution.misfit.to_radians()
        };
        let is_clear = first.boxes.mismatch() < CLEAR_MISMATCH;
        if !is_clear && doubt(&second) < doubt(&first) {
            second
        } else {
            first
        }
    }

    /// Whether a wave travels, and some pair of lines is far enough from 0° and 180°.
    pub fn is_conditioned(&self) -> bool {
        self.margin >= LEAST_MARGIN && self.gamma.im > self.gamma.re.abs()
    }
}

/// The solutions at every frequency.
#[derive(Clone, Debug)]
pub(super) struct Sweep {
    pub solutions: Vec<Solution>,
    /// The point at which the estimates were used. The others follow their neighbours from there.
    anchor: usize,
}

impl Sweep {
    /// Solves `lines`, by frequency and then by rising length, unless they are nowhere of use.
    ///
    /// The estimate counts the turns only where an error in it matters least: where
    /// ∂β/∂ε = k₀²/2β is smallest.
    pub fn solve(
        frequencies: &[f64],
        lines: &[Vec<Matrix>],
        lengths: &[f64],
        medium: Medium,
    ) -> Option<Self> {
        let candidates: Vec<_> = lines
            .iter()
            .map(|lines| ErrorBoxes::candidates(lines))
            .collect();
        let solve = |point: usize, medium: Medium| {
            let beta = medium.phase_constant(frequencies[point]);
            Solution::choose(candidates[point], &lines[point], lengths, beta)
        };
        let points = 0..frequencies.len();
        let solutions: Vec<_> = points.clone().map(|point| solve(point, medium)).collect();
        let sensitivity =
            |&point: &usize| frequencies[point].powi(2) / medium.phase_constant(frequencies[point]);
        let anchor = points
            .filter(|point| solutions[*point].is_conditioned() && sensitivity(point).is_finite())
            .min_by(|a, b| sensitivity(a).total_cmp(&sensitivity(b)))?;
        let mut sweep = Self { solutions, anchor };
        for path in sweep.paths() {
            let mut medium = medium;
            for point in path {
                let solution = solve(point, medium);
                if solution.is_conditioned() {
                    medium = medium.matching(solution.gamma.im, frequencies[point]);
                }
                sweep.solutions[point] = solution;
            }
        }
        Some(sweep)
    }

    /// The points from the anchor up, and from the anchor down.
    pub fn paths(&self) -> [Vec<usize>; 2] {
        [
            (self.anchor..self.solutions.len()).collect(),
            (0..=self.anchor).rev().collect(),
        ]
    }

    /// The signs that the estimate or the lengths, which differ by up to `span`, are wrong.
    pub fn doubts(&self, frequencies: &[f64], span: f64, medium: Medium) -> Vec<Diagnostic> {
        let mut doubts = Vec::new();
        let (frequency, beta) = (
            frequencies[self.anchor],
            self.solutions[self.anchor].gamma.im,
        );
        let miss = (beta - medium.phase_constant(frequency)).abs() * span;
        if miss > FRAC_PI_2 {
            let text = format!(
                "at {} the lines' phase is {:.0}° from the estimate's, so whole turns may be miscounted",
                format_frequency(frequency),
                miss.to_degrees()
            );
            let remedy = "check the permittivity, the guide's width and the lengths";
            doubts.push(DiagnosticKind::Data.says(text).remedy(remedy));
        }
        let usable =
            || (frequencies.iter().zip(&self.solutions)).filter(|(_, s)| s.is_conditioned());
        if let Some((frequency, _)) = usable().find(|(_, s)| s.misfit > LARGEST_MISFIT) {
            let text = format!(
                "the lines' phases disagree by over {LARGEST_MISFIT}°, first at {}",
                format_frequency(*frequency)
            );
            let remedy =
                "check the estimate, and that all lengths are counted between the same planes";
            doubts.push(DiagnosticKind::Data.says(text).remedy(remedy));
        }
        let found = usable().map(|(f, s)| medium.matching(s.gamma.im, *f).permittivity);
        let (low, high) = found.fold((f64::MAX, 0.0), |(low, high), e| (e.min(low), e.max(high)));
        // No laminate, and no ordinary microstrip, is as dispersive as this.
        if high > low * if medium.width.is_some() { 1.03 } else { 1.25 } {
            let text = format!(
                "the permittivity runs from {low:.3} to {high:.3} over the sweep, so whole turns may be miscounted"
            );
            let remedy = "check the estimate, and the guide's width if the lines are guides";
            doubts.push(DiagnosticKind::Data.says(text).remedy(remedy));
        }
        doubts
    }
}
