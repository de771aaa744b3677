//! The board's response to first order about one board, so that a search seldom needs the solver.

use std::collections::BTreeMap;

use num_complex::Complex64;
use rayon::prelude::*;

use super::data::{Group, Observed, Scan};
use super::model::{Model, Response, Solved, shape_misfit};
use super::prior::Prior;
use super::{Unknown, Values};
use crate::antenna::Antenna;
use crate::numeric::Matrix;
use crate::solver::{self, FUNCTIONS, Probe};

/// The step of the differences, in widths of each unknown's prior. It is short so that it seldom
/// spans one of the solver's small jumps, where a series gains a term.
pub(super) const STEP: f64 = 1e-6;
/// How many more functions a slot gets, to see what the discretisation leaves out.
const FINER: usize = 5;
/// An S-parameter below this is a sum of echoes with no phase in common.
const INCOHERENT_LEVEL: f64 = 0.15;

/// A response and its slopes by the unknowns that do not belong to the launches.
#[derive(Clone)]
pub(super) struct Tangent {
    origin: Values,
    response: Response,
    slopes: BTreeMap<Unknown, Response>,
}

impl Tangent {
    /// The tangent at `values`, whose board is `solved`, with slopes by the unknowns of `priors`.
    pub fn new(model: &Model, priors: &[Prior], values: &Values, solved: &Solved) -> Option<Self> {
        let response = model.response(solved, values);
        let slope = |&Prior { unknown, width, .. }: &Prior| {
            let (step, moved) = (STEP * width, values.moved(unknown, STEP * width));
            let slope = match unknown {
                Unknown::Pointing => model.response(solved, &moved).slope_from(&response, step),
                Unknown::Refinement => refinement(model, values, solved)?,
                _ if unknown.needs_solver() => model
                    .response(model.solve(&moved).as_ref().unwrap_or(solved), &moved)
                    .slope_from(&response, step),
                _ => return None,
            };
            Some((unknown, slope))
        };
        let mut slopes: BTreeMap<_, _> = priors.par_iter().filter_map(slope).collect();
        if priors.iter().any(|prior| prior.unknown.is_of_a_slot()) {
            slopes.extend(slope(&Prior::SHRINKAGE));
            slopes.extend(slot_slopes(model, &solved.built, values)?);
        }
        Some(Self {
            origin: values.without(Unknown::Refinement),
            response,
            slopes,
        })
    }

    /// Moves it to `values`, whose board is `solved`, and keeps its slopes.
    pub fn shift(&mut self, model: &Model, values: &Values, solved: &Solved) {
        self.origin = values.without(Unknown::Refinement);
        self.response = model.response(solved, values);
    }

    /// The value of `unknown` at which the solver ran, if that matters.
    pub fn origin(&self, unknown: Unknown) -> Option<f64> {
        (unknown != Unknown::Refinement && self.slopes.contains_key(&unknown))
            .then(|| self.origin.get(unknown))
    }

    pub fn slope(&self, unknown: Unknown) -> Option<&Response> {
        self.slopes.get(&unknown)
    }

    /// The response at `values` along straight lines, to which further slopes may be added.
    pub fn linear(&self, values: &Values) -> Response {
        let mut response = self.response.clone();
        for (&unknown, slope) in &self.slopes {
            response.add(values.get(unknown) - self.origin.get(unknown), slope);
        }
        response
    }

    /// `linear`, with each turn of phase bent onto its circle. Along a straight line a wave would
    /// grow as it turns, and the search would make use of that.
    pub fn bend(&self, mut linear: Response) -> Response {
        let origins = self.response.s.as_flattened();
        for (s, origin) in linear.s.as_flattened_mut().iter_mut().zip(origins) {
            let turn =
                (*s * origin.conj()).im / (origin.norm_sqr() + INCOHERENT_LEVEL * INCOHERENT_LEVEL);
            *s = (*s - Complex64::I * turn * origin) * Complex64::cis(turn);
        }
        linear
    }

    /// The response at `values`.
    pub fn at(&self, values: &Values) -> Response {
        self.bend(self.linear(values))
    }
}

/// What a finer discretisation adds to the matrices of `solved`.
fn refinement(model: &Model, values: &Values, solved: &Solved) -> Option<Response> {
    let finer = Model {
        functions: (model.functions + FINER).min(*FUNCTIONS.end()),
        ..*model
    };
    let matrices = |solved: &Solved| Response {
        s: solved.s.clone(),
        misfits: Vec::new(),
    };
    Some(matrices(&finer.solve(values)?).slope_from(&matrices(solved), 1.0))
}

/// `antenna` from its other end, and each slot's place there.
fn reversed(antenna: &Antenna) -> (Antenna, Vec<usize>) {
    let (first, last) = antenna.slot_span();
    let mut order: Vec<usize> = (0..antenna.slots.len()).collect();
    order.sort_by_key(|&index| (antenna.slots[index].guide, std::cmp::Reverse(index)));
    let mut turned = antenna.clone();
    for (slot, &index) in turned.slots.iter_mut().zip(&order) {
        *slot = antenna.slots[index];
        slot.position = first + last - slot.position;
    }
    turned.phases.iter_mut().for_each(|phase| *phase = -*phase);
    // Reversing each guide's slots is its own inverse.
    (turned, order)
}

/// The slopes by each slot's offset and length, by the solver's adjoint.
///
/// That drives port 1 alone, so S22 is taken as S11 of the reversed board. It has S22 only where
/// the data do: without them, it acts through the launches' reflections alone.
fn slot_slopes(
    model: &Model,
    built: &Antenna,
    values: &Values,
) -> Option<Vec<(Unknown, Response)>> {
    let (data, options) = (model.data, model.options());
    let antenna = solver::subject(built, &[built.centre_frequency], &options).ok()?;
    let probe = |antenna: &Antenna, frequency: f64, angles: &[f64]| {
        let probe = Probe::new(antenna, frequency, &options, angles);
        let solution = probe.solve(antenna.clone())?;
        let slopes = solution.slopes(&(0..angles.len()).collect::<Vec<_>>());
        Some((solution.outputs, slopes))
    };
    let sweep = |antenna: &Antenna, is_needed: bool| -> Option<Vec<Matrix>> {
        let frequencies = if is_needed {
            &data.frequencies[..]
        } else {
            &[]
        };
        let slopes = |&frequency: &f64| Some(probe(antenna, frequency, &[])?.1);
        frequencies.par_iter().map(slopes).collect()
    };
    let (turned, places) = reversed(&antenna);
    let forward = sweep(&antenna, data.traces().next().is_some())?;
    let backward = sweep(&turned, data.traces().any(|trace| trace.entry == 3))?;

    // The probe sees the H-plane, which a steered beam has left.
    let of_group = |group: &Group| match &group.observed {
        Observed::Scan(scan) if !antenna.is_steered() => {
            let zero = values.get(Unknown::Pointing);
            let angles: Vec<f64> = scan.angles.iter().map(|angle| angle - zero).collect();
            let (outputs, slopes) = probe(&antenna, scan.frequency, &angles)?;
            Some(shape_slopes(scan, &outputs[Probe::FIELDS..], &slopes))
        }
        _ => Some(Vec::new()),
    };
    let groups: Vec<Vec<Vec<f64>>> = data.groups.iter().map(of_group).collect::<Option<_>>()?;

    let slope = |column: usize| {
        let (slot, dimension) = (column / 2, column % 2);
        let matrix = |(point, slopes): (usize, &Matrix)| {
            let through = slopes[(Probe::S21, column)];
            let far = backward.get(point).map_or(Complex64::ZERO, |slopes| {
                slopes[(Probe::S11, 2 * places[slot] + dimension)]
            });
            [slopes[(Probe::S11, column)], through, through, far]
        };
        let own = |group: &Vec<Vec<f64>>| group.get(column).cloned().unwrap_or_default();
        (
            [Unknown::SlotOffset(slot), Unknown::SlotLength(slot)][dimension],
            Response {
                s: forward.iter().enumerate().map(matrix).collect(),
                misfits: groups.iter().map(own).collect(),
            },
        )
    };
    Some((0..2 * antenna.slots.len()).map(slope).collect())
}

/// The slopes of the misfit of `scan`, for each column of a probe's `slopes` of its `fields`.
fn shape_slopes(scan: &Scan, fields: &[Complex64], slopes: &Matrix) -> Vec<Vec<f64>> {
    const NANOMETRE: f64 = 1e-9;
    let misfit = |column: usize, step: f64| {
        let moved =
            |(field, row): (&Complex64, usize)| (field + step * slopes[(row, column)]).norm();
        let sizes: Vec<f64> = fields.iter().zip(Probe::FIELDS..).map(moved).collect();
        shape_misfit(scan, &sizes)
    };
    let here = misfit(0, 0.0);
    let slope = |column| {
        let pairs = misfit(column, NANOMETRE).into_iter().zip(&here);
        pairs
            .map(|(there, here)| (there - here) / NANOMETRE)
            .collect()
    };
    (0..slopes.ncols()).map(slope).collect()
}

#[cfg(test)]
mod tests {
    use super::super::data::{Data, Trace};
    use super::*;
    use crate::antenna::thesis_antenna;

    /// The root-mean-square difference of the matrices, or of the other numbers if that is more.
    fn distance(first: &Response, second: &Response) -> f64 {
        let difference = first.clone().slope_from(second, 1.0);
        let entries = difference.s.as_flattened().iter().map(|s| s.norm());
        let parts = [entries.collect(), difference.misfits.concat()];
        let sizes = parts.iter().map(|part| super::super::noise::rms(part));
        sizes.fold(0.0, f64::max)
    }

    #[test]
    fn the_slots_slopes_are_those_of_the_solver_from_both_ports_and_in_the_pattern() {
        let mut drawing = thesis_antenna();
        drawing.slots.truncate(5);
        let group = |observed| Group {
            name: String::new(),
            observed,
            noise: 0.0,
        };
        let angles: Vec<f64> = (-8..=8).map(|step| 5.0 * f64::from(step)).collect();
        let data = Data {
            frequencies: vec![24e9, 26e9],
            groups: vec![
                group(Observed::Trace(Trace {
                    entry: 3,
                    has_phase: true,
                    values: vec![Complex64::ZERO; 2],
                })),
                group(Observed::Scan(Scan {
                    frequency: 25e9,
                    fields: vec![1.0; angles.len()],
                    angles,
                })),
            ],
            bare: false,
            keeps_board: true,
        };
        let model = Model {
            drawing: &drawing,
            data: &data,
            functions: 5,
        };
        let at = |values: &Values| model.response(&model.solve(values).unwrap(), values);
        let here = at(&Values::default());
        for (unknown, slope) in slot_slopes(&model, &drawing, &Values::default()).unwrap() {
            let there = at(&Values::only(unknown, 1e-7));
            let mut expected = here.clone();
            expected.add(1e-7, &slope);
            let error = distance(&expected, &there) / distance(&here, &there);
            assert!(error < 0.02, "{unknown:?}: {error}");
        }
    }
}
