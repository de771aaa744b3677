//! The goals at one frequency, as residuals that are zero once they are met.

use std::f64::consts::SQRT_2;

use num_complex::Complex64;

use super::term::Term;
use crate::antenna::Criterion;
use crate::solver::Probe;

/// The level, as a ratio of fields, below which a goal is no longer weighed by its own depth.
const LEVEL_FLOOR: f64 = 0.03;

/// What one solution is held to.
#[derive(Clone, Debug)]
pub(super) struct Mask {
    /// The first of the evenly spaced angles and their step, in degrees.
    pub angles: (f64, f64),
    /// Where the beam is expected, and how far from there the side lobes begin at the latest.
    pub beam: f64,
    pub skirt: f64,
    /// The bounds, already drawn in by a margin.
    pub bounds: Vec<(Criterion, f64)>,
    pub beam_tolerance: f64,
    /// The weight of the wish for more gain, and the field against which that is measured.
    pub gain_weight: (f64, f64),
    /// Of all its bounds, against those of other solutions.
    pub weight: f64,
}

fn field_ratio(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// The pattern among a solution's outputs, about the highest sample near the expected beam.
struct Beam<'a> {
    outputs: &'a [Complex64],
    mask: &'a Mask,
    top: usize,
    /// Of the parabola through the three highest samples.
    level: Term,
    angle: Term,
}

impl Mask {
    fn angle(&self, output: usize) -> f64 {
        self.angles.0 + self.angles.1 * (output - Probe::FIELDS) as f64
    }

    fn is_near(&self, output: usize) -> bool {
        (self.angle(output) - self.beam).abs() <= self.skirt
    }

    /// The residuals of a solution with these `outputs`.
    pub fn residuals(&self, outputs: &[Complex64]) -> Option<Vec<Term>> {
        let beam = Beam::new(outputs, self)?;
        let magnitude = |index| Term::magnitude(outputs, index);
        let mut terms =
            vec![Term::from(self.gain_weight.0 * self.gain_weight.1) / beam.level.clone()];
        // Holds an output, over `per`, inside a circle. The second term is the circle's curvature,
        // without which the search overshoots sideways.
        let within = |terms: &mut Vec<Term>, index: usize, per: &Term, radius: f64, weight: f64| {
            let ratio = outputs[index].norm() / per.value;
            if ratio > radius {
                let weight = weight / radius.max(LEVEL_FLOOR);
                terms.push((magnitude(index) / per.clone() - radius) * weight);
                let bending = (1.0 - radius / ratio).sqrt();
                terms.push(Term::quadrature(outputs, index) * (weight * bending / per.value));
            }
        };
        let hinge = |term: Term| (term.value > 0.0).then_some(term);
        for &(criterion, bound) in &self.bounds {
            match criterion {
                Criterion::SideLobes => {
                    let (low, high) = (beam.beam_edge(-1), beam.beam_edge(1));
                    for index in (Probe::FIELDS..low).chain(high + 1..outputs.len()) {
                        within(&mut terms, index, &beam.level, field_ratio(bound), 0.5);
                    }
                }
                Criterion::S11 => {
                    within(&mut terms, Probe::S11, &1.0.into(), field_ratio(bound), 1.0)
                }
                Criterion::LoadPower => {
                    within(&mut terms, Probe::S21, &1.0.into(), bound.sqrt(), 3.0)
                }
                Criterion::AcceptedPower => {
                    let lost = magnitude(Probe::S11).hypot(magnitude(Probe::S21));
                    let allowed = (1.0 - bound).max(0.0).sqrt();
                    terms.extend(hinge((lost - allowed) * (3.0 / allowed.max(LEVEL_FLOOR))));
                }
                Criterion::Gain => {
                    let short = Term::from(field_ratio(bound)) / beam.level.clone() - 1.0;
                    terms.extend(hinge(short * 15.0));
                }
                Criterion::Beamwidth => {
                    let width = beam.half_power(1) - beam.half_power(-1);
                    terms.extend(hinge((width / bound - 1.0) * 15.0));
                }
                Criterion::Beam => {
                    let error = (beam.angle.clone() - bound) * (beam.angle.value - bound).signum();
                    terms.extend(hinge((error - self.beam_tolerance) * (10.0 / self.skirt)));
                }
            }
        }
        for term in &mut terms[1..] {
            *term = std::mem::take(term) * self.weight;
        }
        terms
            .iter()
            .all(|term| term.value.is_finite())
            .then_some(terms)
    }
}

impl<'a> Beam<'a> {
    fn new(outputs: &'a [Complex64], mask: &'a Mask) -> Option<Self> {
        let near = (Probe::FIELDS + 1..outputs.len() - 1).filter(|index| mask.is_near(*index));
        let top = near.max_by(|a, b| outputs[*a].norm_sqr().total_cmp(&outputs[*b].norm_sqr()))?;
        let [before, level, after] =
            [top - 1, top, top + 1].map(|index| Term::magnitude(outputs, index));
        let is_summit = level.value > before.value.max(after.value);
        let slope = (after.clone() - before.clone()) / 2.0;
        let shift = if is_summit {
            slope.clone() / (level.clone() * 2.0 - before - after)
        } else {
            0.0.into()
        };
        Some(Self {
            outputs,
            mask,
            top,
            level: level + slope * shift.clone() / 2.0,
            angle: shift * mask.angles.1 + mask.angle(top),
        })
    }

    /// Each sample with the next, from the top toward rising angles if `side` is 1, else falling.
    fn outward(&self, side: isize) -> impl Iterator<Item = (usize, usize)> {
        let next = move |index: usize| {
            let next = index.wrapping_add_signed(side);
            (Probe::FIELDS..self.outputs.len())
                .contains(&next)
                .then_some((index, next))
        };
        std::iter::successors(next(self.top), move |(_, index)| next(*index))
    }

    /// The main beam's last sample on one side: at its first dip, or at the skirt's edge.
    fn beam_edge(&self, side: isize) -> usize {
        let falls = |(here, next): &(usize, usize)| {
            self.mask.is_near(*next)
                && self.outputs[*next].norm_sqr() <= self.outputs[*here].norm_sqr()
        };
        self.outward(side)
            .take_while(falls)
            .last()
            .map_or(self.top, |(_, next)| next)
    }

    /// The angle on one side at which the beam has fallen to half its power.
    fn half_power(&self, side: isize) -> Term {
        let half = self.level.clone() / SQRT_2;
        let crossing = self
            .outward(side)
            .find(|(_, next)| self.outputs[*next].norm() < half.value);
        let Some((here, next)) = crossing else {
            return (90.0 * side as f64).into();
        };
        let [inner, outer] = [here, next].map(|index| Term::magnitude(self.outputs, index));
        (inner.clone() - half) / (inner - outer) * (side as f64 * self.mask.angles.1)
            + self.mask.angle(here)
    }
}
