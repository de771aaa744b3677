//! The fit's unknowns, and the data that they would give.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::data::{Data, Group, Observed};
use crate::antenna::{Antenna, Cause, Deviation, Sizes};
use crate::pattern::Cut;
use crate::solver::{self, Microstrip, Options, Performance, TwoPort};

/// Something that a fit estimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    /// One of the shop's errors.
    Error(Cause),
    /// The loss tangent's excess over the project's, which stands for all loss in the guide.
    Loss,
    /// The feed lines' and the tapers' excess size, beyond what the etch explains.
    FeedWidth,
    TaperWidth,
    TaperLength,
    /// Line added to each feed.
    FeedLength,
    /// A connector's delay in seconds, by its port from 0.
    Delay(usize),
    /// A connector's shunt susceptance at the centre frequency, times 50 Ω.
    Mismatch(usize),
    /// Each connector's loss at the centre frequency in dB, rising as the root of frequency.
    ConnectorLoss,
    /// The turntable's reading at the board's normal, in degrees.
    Pointing,
    /// How much of the step to a finer discretisation the data show.
    Refinement,
}

impl Unknown {
    /// Whether the solver has to run again when it changes.
    pub(super) fn needs_solver(self) -> bool {
        matches!(
            self,
            Self::Error(_) | Self::Loss | Self::FeedWidth | Self::TaperWidth | Self::TaperLength
        )
    }
}

/// Values of some unknowns. The others are zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values(pub(super) Vec<(Unknown, f64)>);

impl Values {
    pub fn get(&self, unknown: Unknown) -> f64 {
        self.0
            .iter()
            .find(|(own, _)| *own == unknown)
            .map_or(0.0, |(_, value)| *value)
    }

    pub(super) fn set(&mut self, unknown: Unknown, value: f64) {
        self.0.retain(|(own, _)| *own != unknown);
        self.0.push((unknown, value));
    }

    /// The same with `unknown` at zero.
    pub fn without(&self, unknown: Unknown) -> Self {
        Self(
            self.0
                .iter()
                .copied()
                .filter(|(own, _)| *own != unknown)
                .collect(),
        )
    }

    /// The board that was built from `drawing`, by these values.
    pub fn build(&self, drawing: &Antenna) -> Antenna {
        let mut built =
            Deviation::from(Sizes::from_fn(|cause| self.get(Unknown::Error(cause)))).apply(drawing);
        built.laminate.loss_tangent =
            (built.laminate.loss_tangent + self.get(Unknown::Loss)).max(0.0);
        built.feed.line_width += self.get(Unknown::FeedWidth);
        built.feed.taper_width += self.get(Unknown::TaperWidth);
        built.feed.taper_length += self.get(Unknown::TaperLength);
        built
    }

    /// The matrix `s` of `drawing`'s board, by rows, as it is seen through the connectors.
    pub(crate) fn connect(
        &self,
        drawing: &Antenna,
        frequency: f64,
        s: [Complex64; 4],
    ) -> [Complex64; 4] {
        let relative = frequency / drawing.centre_frequency;
        let nepers = self.get(Unknown::ConnectorLoss) * relative.sqrt() * 10f64.ln() / 20.0;
        let line =
            Microstrip::new(&drawing.laminate, drawing.feed.line_width, frequency).propagation;
        let connector = |port: usize| {
            let admittance = Complex64::new(0.0, self.get(Unknown::Mismatch(port)) * relative);
            let reflection = -admittance / (2.0 + admittance);
            TwoPort::line(
                Complex64::new(nepers, TAU * frequency * self.get(Unknown::Delay(port))),
                1.0,
            )
            .then(TwoPort {
                s11: reflection,
                s21: 1.0 + reflection,
                s22: reflection,
            })
            .then(TwoPort::line(line, self.get(Unknown::FeedLength)))
        };
        let far = connector(1);
        let whole = connector(0)
            .then(TwoPort {
                s11: s[0],
                s21: s[2],
                s22: s[3],
            })
            .then(TwoPort {
                s11: far.s22,
                s22: far.s11,
                ..far
            });
        [whole.s11, whole.s21, whole.s21, whole.s22]
    }
}

/// What the solver gives for one board.
#[derive(Clone, Debug)]
pub(super) struct Solved {
    pub built: Antenna,
    /// At the data's frequencies.
    pub s: Vec<[Complex64; 4]>,
    /// For each of the data's scans.
    cuts: Vec<Cut>,
}

/// The drawing and the data.
#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub drawing: &'a Antenna,
    pub data: &'a Data,
    pub functions: usize,
    /// What a finer discretisation adds to each of [`Solved::s`]; or nothing.
    pub refinement: &'a [[Complex64; 4]],
}

impl Model<'_> {
    pub fn solve(&self, values: &Values) -> Option<Solved> {
        let built = values.build(self.drawing);
        built.check().ok()?;
        let options = Options {
            bare: self.data.bare,
            functions: self.functions,
            ..Options::default()
        };
        let scans: Vec<f64> = self.data.scans().map(|scan| scan.frequency).collect();
        let s = match self.data.traces().next() {
            Some(_) => solver::scattering(&built, &self.data.frequencies, &options).ok()?,
            None => Vec::new(),
        };
        let points = match scans[..] {
            [] => Vec::new(),
            _ => Performance::over(&built, &scans, &options).ok()?,
        };
        Some(Solved {
            built,
            s,
            cuts: points.into_iter().map(|point| point.cut).collect(),
        })
    }

    /// The matrices that the analyser would show.
    pub fn measured(&self, solved: &Solved, values: &Values) -> Vec<[Complex64; 4]> {
        let share = values.get(Unknown::Refinement);
        let point = |(index, (s, &frequency)): (usize, (&[Complex64; 4], &f64))| {
            let step = self.refinement.get(index).copied().unwrap_or_default();
            values.connect(
                self.drawing,
                frequency,
                std::array::from_fn(|entry| s[entry] + share * step[entry]),
            )
        };
        solved
            .s
            .iter()
            .zip(&self.data.frequencies)
            .enumerate()
            .map(point)
            .collect()
    }

    /// The model less the data, for each group.
    pub fn misfits(&self, solved: &Solved, values: &Values) -> Vec<Vec<f64>> {
        let (s, mut cuts) = (self.measured(solved, values), solved.cuts.iter());
        let misfit = |group: &Group| match &group.observed {
            Observed::Trace(trace) => {
                let pairs = s.iter().map(|s| s[trace.entry]).zip(&trace.values);
                match trace.has_phase {
                    true => pairs
                        .flat_map(|(model, data)| [model.re - data.re, model.im - data.im])
                        .collect(),
                    // Noise raises a small magnitude.
                    false => pairs
                        .map(|(model, data)| model.norm().hypot(group.noise) - data.norm())
                        .collect(),
                }
            }
            Observed::Scan(scan) => {
                let cut = cuts.next().expect("each scan has been solved");
                let level = |angle: &f64| cut.level_at(angle - values.get(Unknown::Pointing));
                let fields: Vec<f64> = scan
                    .angles
                    .iter()
                    .map(|angle| level(angle).map_or(0.0, |db| 10f64.powf(db / 20.0)))
                    .collect();
                // The range's own loss is not known, so only the shape counts.
                let dot = |other: &[f64]| fields.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
                let scale = dot(&scan.fields) / dot(&fields);
                fields
                    .iter()
                    .zip(&scan.fields)
                    .map(|(model, data)| scale * model - data)
                    .collect()
            }
            Observed::Line(gammas) => {
                let errors = gammas.iter().map(|(frequency, gamma)| {
                    (solver::straight_propagation(&solved.built, *frequency) - gamma) / gamma.im
                });
                errors.flat_map(|error| [error.re, error.im]).collect()
            }
        };
        self.data.groups.iter().map(misfit).collect()
    }
}
