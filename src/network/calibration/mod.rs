//! TRL and multiline TRL, and what lines of several lengths say about their guide.
//!
//! `docs/calibration.md` describes the method and its conventions.

mod correction;
mod eigen;
mod loss;
mod matrix;
mod medium;
mod propagation;
mod slot;
mod standard;
mod table;
#[cfg(test)]
mod tests;

use std::f64::consts::LOG10_E;

use num_complex::Complex64;

use crate::input::{Diagnostic, DiagnosticKind, InputError};
use crate::units::{format_frequency, power_db, wavenumber};
pub use loss::LineFigures;
use loss::MOST_LINES;
use matrix::Matrix;
pub(crate) use medium::Medium;
use propagation::{LEAST_MARGIN, Solution, Sweep};
pub use slot::{Resonance, Slot, SlotFigures};
pub(crate) use standard::{Line, Measurement, Reflect};
use standard::{PortPairs, port_pairs, unswitched};
pub(crate) use table::{Column, spread};

const DB_PER_NEPER: f64 = 20.0 * LOG10_E;

/// Standards that make no calibration.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.diagnostic())]
pub(crate) enum CalibrationError {
    #[error(transparent)]
    Input(#[from] InputError),
    TooFewLines,
    TooManyLines,
    FileCount(usize),
    NoPhase,
    IllConditioned,
}

impl CalibrationError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let (problem, remedy) = match self {
            Self::Input(error) => return error.into(),
            Self::TooFewLines => (
                "lines of at least two different lengths are needed".to_owned(),
                "add one; a thru counts as one",
            ),
            Self::TooManyLines => (
                format!("there are more than {MOST_LINES} lines"),
                "leave some out",
            ),
            Self::FileCount(count) => (
                format!(
                    "a reflect or the switch terms are one two-port file or two one-port files, not {count} files"
                ),
                "name one or two",
            ),
            Self::NoPhase => (
                "a line lacks phase or some S-parameters, which a correction needs".to_owned(),
                "export the lines with phase, or leave out the reflect",
            ),
            Self::IllConditioned => (
                format!(
                    "at no frequency above cut-off are two lines {LEAST_MARGIN}° or more from 0° and 180° apart"
                ),
                "check the files and the guide's width",
            ),
        };
        DiagnosticKind::Data.says(problem).remedy(remedy)
    }
}

/// What two or more lines give.
#[derive(Clone, Debug)]
pub(crate) struct Calibration {
    /// One for each frequency.
    pub figures: Vec<LineFigures>,
    pub warnings: Vec<Diagnostic>,
    frequencies: Vec<f64>,
    switch: PortPairs,
    /// Absent where a line has no phase.
    sweep: Option<Sweep>,
}

impl Calibration {
    /// Solves `lines`, of which only the losses are found if one has no phase.
    ///
    /// `switch` is empty, or holds the forward and reverse switch terms as a two-port's S21 and
    /// S12 or as two one-ports. `lead` is the length of line between each transition and its
    /// reference plane, whose loss is not the transition's.
    pub fn new(
        mut lines: Vec<Line>,
        switch: &[Measurement],
        medium: Medium,
        lead: f64,
    ) -> Result<Self, CalibrationError> {
        lines.sort_by(|a, b| a.length.total_cmp(&b.length));
        let lengths: Vec<f64> = lines.iter().map(|line| line.length).collect();
        loss::check_lengths(&lengths)?;
        let frequencies = lines[0].measurement.network.frequencies().to_vec();
        for line in &lines {
            line.measurement.check_shape(2, &frequencies)?;
        }
        let switch = match switch {
            [] => vec![[Complex64::ZERO; 2]; frequencies.len()],
            files => port_pairs(files, [(1, 0), (0, 1)], &frequencies)?,
        };
        let mut calibration = Self {
            figures: Vec::new(),
            warnings: Vec::new(),
            frequencies,
            switch,
            sweep: None,
        };
        if lines.iter().all(|line| line.measurement.has_phase()) {
            calibration.solve(&lines, &lengths, medium)?;
        } else {
            calibration.fit_losses(&lines, &lengths)?;
        }
        for figures in &mut calibration.figures {
            figures.transition_loss_db -= figures.loss_db_per_cm * 100.0 * lead;
        }
        Ok(calibration)
    }

    fn fit_losses(&mut self, lines: &[Line], lengths: &[f64]) -> Result<(), CalibrationError> {
        for (point, &frequency) in self.frequencies.iter().enumerate() {
            let loss = |line: &Line| {
                let s21 = line.measurement.network.s(point, 1, 0);
                self.require_transmission(line, point, s21)
                    .map(|()| -power_db(s21.norm_sqr()))
            };
            let losses: Vec<f64> = lines.iter().map(loss).collect::<Result<_, _>>()?;
            let figures = LineFigures::from_losses(lengths, &losses)?;
            self.figures.push(LineFigures {
                frequency_hz: Some(frequency),
                ..figures
            });
        }
        let warning = "a line lacks phase or some S-parameters, so only losses are found, and they ripple with the transitions' mismatch";
        self.warnings.push(DiagnosticKind::Data.says(warning));
        Ok(())
    }

    fn require_transmission(
        &self,
        line: &Line,
        point: usize,
        transmission: Complex64,
    ) -> Result<(), InputError> {
        if transmission.norm() > 0.0 {
            return Ok(());
        }
        let problem = format!(
            "this line transmits nothing at {}",
            format_frequency(self.frequencies[point])
        );
        Err(line
            .measurement
            .error(problem, "measure all four S-parameters of each line"))
    }

    fn solve(
        &mut self,
        lines: &[Line],
        lengths: &[f64],
        medium: Medium,
    ) -> Result<(), CalibrationError> {
        let transfer = |line: &Line, point: usize| {
            let raw = Matrix::of(&line.measurement.network, point);
            self.require_transmission(line, point, raw.0[1] * raw.0[2])?;
            Ok(unswitched(raw, self.switch[point]).transfer())
        };
        let transfers: Vec<Vec<Matrix>> = (0..self.frequencies.len())
            .map(|point| lines.iter().map(|line| transfer(line, point)).collect())
            .collect::<Result<_, InputError>>()?;
        let sweep = Sweep::solve(&self.frequencies, &transfers, lengths, medium)
            .ok_or(CalibrationError::IllConditioned)?;
        let solved = self.frequencies.iter().zip(&sweep.solutions);
        self.figures = solved
            .map(|(&f, solution)| figures(f, solution, medium))
            .collect();
        self.warnings = sweep.doubts(
            &self.frequencies,
            lengths[lengths.len() - 1] - lengths[0],
            medium,
        );
        self.warnings.extend(self.conditioning());
        self.sweep = Some(sweep);
        Ok(())
    }

    /// The first and last frequency of each run of ill conditioned points.
    pub fn ill_conditioned(&self) -> Vec<[f64; 2]> {
        let runs = self
            .figures
            .chunk_by(|a, b| a.ill_conditioned == b.ill_conditioned);
        let ends = |run: &[LineFigures]| Some([run[0].frequency_hz?, run.last()?.frequency_hz?]);
        runs.filter(|run| run[0].ill_conditioned)
            .filter_map(ends)
            .collect()
    }

    /// A sentence on where the lines are ill conditioned, if anywhere.
    pub fn conditioning(&self) -> Option<Diagnostic> {
        const SHOWN: usize = 4;
        let runs = self.ill_conditioned();
        let describe = |run: &[f64; 2]| match run.map(format_frequency) {
            [start, stop] if start == stop => start,
            [start, stop] => format!("{start} to {stop}"),
        };
        let mut places: Vec<String> = runs.iter().take(SHOWN).map(describe).collect();
        if runs.len() > SHOWN {
            places.push(format!("and {} more", runs.len() - SHOWN));
        }
        (!runs.is_empty()).then(|| DiagnosticKind::Data.says(format!(
            "the lines are ill conditioned (all within {LEAST_MARGIN}° of 0° or 180° apart, or cut off) at {}",
            places.join(", ")
        )))
    }
}

fn figures(frequency: f64, solution: &Solution, medium: Medium) -> LineFigures {
    let Solution {
        gamma,
        boxes,
        thru: [falling, rising],
        ..
    } = *solution;
    // The two boxes' S21 multiply to 1/rising, and their S12 to det M/rising.
    let reverse = falling * boxes.left.determinant() * boxes.right.determinant();
    let laminate = medium.laminate(gamma, frequency);
    LineFigures {
        frequency_hz: Some(frequency),
        loss_db_per_cm: DB_PER_NEPER * gamma.re / 100.0,
        transition_loss_db: DB_PER_NEPER * (rising / reverse).norm().ln() / 4.0,
        alpha_np_per_m: Some(gamma.re),
        beta_rad_per_m: Some(gamma.im),
        effective_permittivity: Some(-(gamma / wavenumber(frequency)).powi(2).re),
        permittivity: laminate.map(|e| e.re),
        loss_tangent: medium.copper.and(laminate).map(|e| -e.im / e.re),
        margin_deg: Some(solution.margin),
        ill_conditioned: !solution.is_conditioned(),
    }
}
