//! Where the search begins. Phases wrap, so magnitudes come first and then a scan of the delays.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rayon::prelude::*;

use super::data::{Group, Observed};
use super::model::{Model, measured};
use super::prior::Prior;
use super::search::Problem;
use super::{Unknown, Values};
use crate::antenna::Cause;

/// The first search's frequencies. A single trace needs more, to outnumber the launches' unknowns.
const COARSE_FREQUENCIES: usize = 34;
const LEAST_NUMBERS: usize = 68;
/// Its starts, in widths of the permittivity's prior, and how many of them go on after each step.
const STARTS: [f64; 7] = [0.0, 0.5, -0.5, 1.0, -1.0, 1.6, -1.6];
const STARTS_KEPT: [usize; 3] = [4, 2, 1];
/// The longest delay of a connector and its adapters that is looked for, in seconds.
const LONGEST_DELAY: f64 = 1e-9;

/// What the first search expects to leave of `group`.
pub(super) fn rough_sigma(group: &Group) -> f64 {
    group.noise.max(match group.observed {
        Observed::Line(_) => 2e-3,
        _ => 0.02,
    })
}

/// The values that best explain the magnitudes, from several permittivities.
pub(super) fn from_magnitudes(model: &Model, priors: &[Prior]) -> Option<Values> {
    let traces = model.data.traces().count().max(1);
    let data = model
        .data
        .coarse(COARSE_FREQUENCIES.max(LEAST_NUMBERS / traces));
    let model = Model {
        data: &data,
        ..*model
    };
    let sigmas: Vec<f64> = data.groups.iter().map(rough_sigma).collect();
    let chosen = |with_guide: bool| -> Vec<Prior> {
        let is_chosen = |prior: &&Prior| match prior.unknown {
            Unknown::Error(Cause::Permittivity | Cause::EtchBias | Cause::Registration)
            | Unknown::Reflection(_)
            | Unknown::Directivity(_)
            | Unknown::ConnectorLoss
            | Unknown::LossImbalance
            | Unknown::Pointing => true,
            Unknown::Error(Cause::Drill) | Unknown::Loss => with_guide,
            _ => false,
        };
        priors.iter().filter(is_chosen).copied().collect()
    };
    let permittivity = Unknown::Error(Cause::Permittivity);
    let width = priors
        .iter()
        .find(|prior| prior.unknown == permittivity)?
        .width;
    let begin = |start: f64| {
        let values = Values::only(permittivity, start * width);
        let mut problem = Problem::new(model, chosen(false), values, &sigmas)?;
        problem.descend(6)?;
        Some(problem)
    };
    let step = |problem: &mut Problem| problem.solve_again().and_then(|_| problem.descend(6));
    let mut rivals: Vec<Problem> = STARTS.into_par_iter().filter_map(begin).collect();
    for survivors in STARTS_KEPT {
        let go_on = |mut problem| step(&mut problem).map(|()| problem);
        rivals = rivals.into_par_iter().filter_map(go_on).collect();
        rivals.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        rivals.truncate(survivors);
    }
    let mut best = Problem::new(model, chosen(true), rivals.pop()?.values, &sigmas)?;
    best.descend(6)?;
    step(&mut best)?;
    Some(best.values)
}

/// The delay, and the phase lag at `centre`, by which `products` at `frequencies` add up best.
fn alignment(products: &[Complex64], frequencies: &[f64], centre: f64) -> [f64; 2] {
    let sum = |delay: f64| -> Complex64 {
        let turned = products.iter().zip(frequencies);
        turned
            .map(|(product, f)| product * Complex64::cis(TAU * (f - centre) * delay))
            .sum()
    };
    // A coarse sweep cannot tell a delay from its aliases, of which the shortest is likeliest.
    let score = |delay: f64| sum(delay).norm() * (1.0 - 0.01 * delay.abs() / LONGEST_DELAY);
    let step = 0.125 / centre;
    let steps = (2.0 * LONGEST_DELAY / step) as i32;
    let tried = (-steps / 4..=steps).map(|index| f64::from(index) * step);
    let best = tried
        .map(|delay| (score(delay), delay))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let delay = best.map_or(0.0, |(_, delay)| delay);
    [delay, -sum(delay).arg()]
}

/// Adds the launches' delays and phases to `problem`, so that its phases line up with the data's.
pub(super) fn align_phases(problem: &mut Problem) {
    let (model, values) = (problem.model, &problem.values);
    let s = measured(&problem.tangent.at(values), &model.launches(values));
    let centre = model.drawing.centre_frequency;
    // There and back, or through both launches.
    let of_entry = |entry: usize| {
        let mut traces = model.data.traces();
        let trace = traces.find(|trace| trace.entry == entry && trace.has_phase)?;
        let pairs = trace.values.iter().zip(&s);
        let products: Vec<_> = pairs.map(|(data, s)| data * s[entry].conj()).collect();
        Some(alignment(&products, &model.data.frequencies, centre))
    };
    let found = [0, 2, 3].map(of_entry);
    let of_ports = |part: usize| match found.map(|both| Some(both?[part])) {
        [Some(near), Some(through), _] => [Some(near / 2.0), Some(through - near / 2.0)],
        [None, Some(through), Some(far)] => [Some(through - far / 2.0), Some(far / 2.0)],
        [None, Some(through), None] => [Some(through / 2.0); 2],
        [near, None, far] => [near, far].map(|both| Some(both? / 2.0)),
    };
    let [delays, phases] = [0, 1].map(of_ports);
    for port in 0..if found.iter().any(Option::is_some) {
        2
    } else {
        0
    } {
        for (unknown, mean, width) in [
            (Unknown::Delay(port), delays[port], 1.0 / centre),
            (Unknown::Phase(port), phases[port], 1.0),
        ] {
            let mean = mean.unwrap_or_default();
            problem.values.set(unknown, mean);
            problem.priors.push(Prior {
                unknown,
                mean,
                width,
            });
        }
    }
}
