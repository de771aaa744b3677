//! The data that given values of the unknowns would give.

use num_complex::Complex64;

use super::data::{Data, Group, Observed, Scan};
use super::launch::{Launch, connect};
use super::{Unknown, Values};
use crate::antenna::Antenna;
use crate::pattern::Cut;
use crate::solver::{self, Options, Performance, TwoPort};

/// What the solver gives for one board.
#[derive(Clone, Debug)]
pub(super) struct Solved {
    pub built: Antenna,
    /// At the data's frequencies.
    pub s: Vec<[Complex64; 4]>,
    /// For each of the data's scans.
    cuts: Vec<Cut>,
}

/// All of the model that does not depend on the launches; or a slope of that.
#[derive(Clone, Debug)]
pub(super) struct Response {
    /// The board's matrix at the data's frequencies.
    pub s: Vec<[Complex64; 4]>,
    /// The model less the data, for each group. A trace has none yet.
    pub misfits: Vec<Vec<f64>>,
}

impl Response {
    /// Adds `scale` times `other`.
    pub fn add(&mut self, scale: f64, other: &Self) {
        for (own, other) in self
            .s
            .as_flattened_mut()
            .iter_mut()
            .zip(other.s.as_flattened())
        {
            *own += scale * other;
        }
        for (own, other) in self.misfits.iter_mut().zip(&other.misfits) {
            for (own, other) in own.iter_mut().zip(other) {
                *own += scale * other;
            }
        }
    }

    /// The slope from `start` to this, which lies `step` further.
    pub fn slope_from(mut self, start: &Self, step: f64) -> Self {
        self.add(-1.0, start);
        self.s
            .as_flattened_mut()
            .iter_mut()
            .for_each(|s| *s /= step);
        self.misfits.iter_mut().flatten().for_each(|m| *m /= step);
        self
    }
}

/// The drawing and the data.
#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub drawing: &'a Antenna,
    pub data: &'a Data,
    pub functions: usize,
}

impl Model<'_> {
    pub fn options(&self) -> Options {
        Options {
            bare: self.data.bare,
            functions: self.functions,
            keeps_board: self.data.keeps_board,
        }
    }

    pub fn solve(&self, values: &Values) -> Option<Solved> {
        let built = values.build_with_slot_errors(self.drawing);
        built.check().ok()?;
        let options = self.options();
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

    /// The response of the board `solved`, on a turntable as `values` have it.
    pub fn response(&self, solved: &Solved, values: &Values) -> Response {
        let mut cuts = solved.cuts.iter();
        let misfit = |group: &Group| match &group.observed {
            Observed::Trace(_) => Vec::new(),
            Observed::Scan(scan) => {
                let cut = cuts.next().expect("each scan has been solved");
                let level = |angle: &f64| cut.level_at(angle - values.get(Unknown::Pointing));
                let field = |angle| level(angle).map_or(0.0, |db| 10f64.powf(db / 20.0));
                shape_misfit(scan, &scan.angles.iter().map(field).collect::<Vec<_>>())
            }
            Observed::Line(gammas) => {
                let errors = gammas.iter().map(|(frequency, gamma)| {
                    (solver::straight_propagation(&solved.built, *frequency) - gamma) / gamma.im
                });
                errors.flat_map(|error| [error.re, error.im]).collect()
            }
        };
        Response {
            s: solved.s.clone(),
            misfits: self.data.groups.iter().map(misfit).collect(),
        }
    }

    /// Both launches at the data's frequencies.
    pub fn launches(&self, values: &Values) -> Vec<[TwoPort; 2]> {
        let [near, far] = Launch::pair(values, self.drawing);
        let at = |&frequency: &f64| [near.at(frequency), far.at(frequency)];
        self.data.frequencies.iter().map(at).collect()
    }

    /// The model less the data, for each group.
    pub fn misfits(&self, response: &Response, launches: &[[TwoPort; 2]]) -> Vec<Vec<f64>> {
        let s = measured(response, launches);
        let misfit = |(group, own): (&Group, &Vec<f64>)| {
            let Observed::Trace(trace) = &group.observed else {
                return own.clone();
            };
            let pairs = s.iter().map(|s| s[trace.entry]).zip(&trace.values);
            match trace.has_phase {
                true => pairs
                    .flat_map(|(model, data)| [model.re - data.re, model.im - data.im])
                    .collect(),
                // Noise raises a small magnitude.
                false => pairs
                    .map(|(model, data)| {
                        (model.norm_sqr() + group.noise.powi(2)).sqrt() - data.norm_sqr().sqrt()
                    })
                    .collect(),
            }
        };
        let groups = self.data.groups.iter().zip(&response.misfits);
        groups.map(misfit).collect()
    }
}

/// The matrices that the analyser would show.
pub(super) fn measured(response: &Response, launches: &[[TwoPort; 2]]) -> Vec<[Complex64; 4]> {
    let points = launches.iter().zip(&response.s);
    points.map(|(launches, s)| connect(*launches, *s)).collect()
}

/// `fields` less those of `scan`. The range's own loss is not known, so only the shape counts.
pub(super) fn shape_misfit(scan: &Scan, fields: &[f64]) -> Vec<f64> {
    let dot = |other: &[f64]| fields.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    let scale = dot(&scan.fields) / dot(fields);
    let pairs = fields.iter().zip(&scan.fields);
    pairs.map(|(model, data)| scale * model - data).collect()
}
