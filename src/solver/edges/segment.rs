//! Straight pieces of a cross-section's boundary, and the Green's function between two of them.
//!
//! A point is y + jz. Currents are Legendre polynomials along each segment. Gauss points integrate
//! the Green's function, and what they miss of its static part is added in closed form.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::LazyLock;

use num_complex::Complex64;

use super::green::Green;
use crate::solver::quadrature::gauss;

/// The highest degree of the currents on a segment.
pub(super) const DEGREE: usize = 4;
/// The polynomials on a segment, and its Gauss points.
pub(super) const ORDERS: usize = DEGREE + 1;
/// Segments are far apart, and Gauss points suffice, beyond this many of the longer one's lengths.
const FAR: f64 = 1.2;

/// By the order on the testing segment, then on the source.
pub(super) type Block<T> = [[T; ORDERS]; ORDERS];

/// P₀(t) to P_DEGREE(t).
pub(super) fn legendre(t: f64) -> [f64; ORDERS] {
    let mut values = [1.0; ORDERS];
    values[1] = t;
    for n in 1..DEGREE {
        values[n + 1] =
            ((2 * n + 1) as f64 * t * values[n] - n as f64 * values[n - 1]) / (n + 1) as f64;
    }
    values
}

/// A place on (−1, 1), with each polynomial there times the quadrature's weight.
pub(super) type Node = (f64, [f64; ORDERS]);

fn node(t: f64, weight: f64) -> Node {
    (t, legendre(t).map(|value| value * weight))
}

/// The Gauss points of a segment.
pub(super) static NODES: LazyLock<[Node; ORDERS]> = LazyLock::new(|| {
    let rule = gauss(-1.0, 1.0, ORDERS);
    std::array::from_fn(|i| node(rule[i].0, rule[i].1))
});

/// Points that crowd toward the ends, where a neighbour's static field is singular.
pub(super) static FINE_NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let rule = gauss(-FRAC_PI_2, FRAC_PI_2, 22).into_iter();
    rule.map(|(angle, weight)| node(angle.sin(), weight * angle.cos()))
        .collect()
});

/// What each Gauss point's own term must be, for the points to integrate ρ²·ln ρ about it exactly.
static OWN_CURVATURE: LazyLock<[f64; ORDERS]> = LazyLock::new(|| {
    NODES.map(|(t, weights)| {
        let primitive = |reach: f64| reach.powi(3) * (reach.ln() / 3.0 - 1.0 / 9.0);
        let others = NODES.iter().filter(|other| other.0 != t);
        let summed: f64 = others
            .map(|(other, weights)| weights[0] * (t - other).powi(2) * (t - other).abs().ln())
            .sum();
        (primitive(1.0 + t) + primitive(1.0 - t) - summed) / weights[0]
    })
});

/// A straight piece of boundary, along y or z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Segment {
    pub middle: Complex64,
    /// Of unit length.
    pub tangent: Complex64,
    pub half_length: f64,
}

/// The x component of the cross product of two vectors in the plane.
pub(super) fn cross(a: Complex64, b: Complex64) -> f64 {
    a.re * b.im - a.im * b.re
}

impl Segment {
    pub fn new(from: Complex64, to: Complex64) -> Self {
        let length = (to - from).norm();
        Self {
            middle: (from + to) / 2.0,
            tangent: (to - from) / length,
            half_length: length / 2.0,
        }
    }

    /// The point at `t`, from −1 to 1.
    pub fn at(&self, t: f64) -> Complex64 {
        self.middle + self.tangent * (t * self.half_length)
    }

    /// Its image with y and z multiplied by these signs.
    pub fn mirrored(&self, [y, z]: [f64; 2]) -> Self {
        let mirror = |point: Complex64| Complex64::new(point.re * y, point.im * z);
        Self {
            middle: mirror(self.middle),
            tangent: mirror(self.tangent),
            ..*self
        }
    }

    fn distance(&self, other: &Self) -> f64 {
        let (apart, [own, other]) = (
            self.middle - other.middle,
            [self, other].map(|segment| segment.tangent * segment.half_length),
        );
        let gap = |apart: f64, a: f64, b: f64| (apart.abs() - a.abs() - b.abs()).max(0.0);
        gap(apart.re, own.re, other.re).hypot(gap(apart.im, own.im, other.im))
    }

    /// For each polynomial on this segment, its static potential at `point` and that one's gradient.
    ///
    /// With Qₙ the Legendre functions of the second kind, ∫ Pₙ(t)/(z − t) dt = 2·Qₙ(z), and
    /// ∫ Pₙ(t)·ln(z − t) dt = 2·(Qₙ₊₁ − Qₙ₋₁)/(2n + 1).
    fn static_field(&self, point: Complex64) -> [(f64, Complex64); ORDERS] {
        let z = (point - self.middle) * self.tangent.conj() / self.half_length;
        let (mut logarithms, mut poles) = ([0.0; ORDERS], [Complex64::ZERO; ORDERS]);
        if z.norm_sqr() > 400.0 {
            // The recurrence loses its digits out here.
            for (t, weights) in NODES.iter() {
                let (logarithm, pole) = ((z - t).norm_sqr().ln() / 2.0, (z - t).inv());
                for n in 0..ORDERS {
                    logarithms[n] += weights[n] * logarithm;
                    poles[n] += weights[n] * pole;
                }
            }
        } else {
            let ends = [z + 1.0, z - 1.0].map(|end| end.norm_sqr().ln() / 2.0);
            let turn = ((z + 1.0) * (z - 1.0).conj()).arg();
            let mut second = [Complex64::new(ends[0] - ends[1], turn) / 2.0; ORDERS + 1];
            second[1] = z * second[0] - 1.0;
            logarithms[0] = 2.0 * second[1].re + ends[0] + ends[1];
            for n in 1..ORDERS {
                let odd = (2 * n + 1) as f64;
                second[n + 1] = (odd * z * second[n] - n as f64 * second[n - 1]) / (n + 1) as f64;
                logarithms[n] = 2.0 * (second[n + 1] - second[n - 1]).re / odd;
            }
            poles = std::array::from_fn(|n| 2.0 * second[n]);
        }
        logarithms[0] += 2.0 * self.half_length.ln();
        std::array::from_fn(|n| {
            (
                -logarithms[n] * self.half_length / TAU,
                -poles[n].conj() * self.tangent / TAU,
            )
        })
    }
}

/// The integrals of G, of ∇G × the source's tangent, and of ∇G × the testing segment's tangent.
pub(super) type Integrals<T> = [Block<T>; 3];

/// A testing segment and a source, with all that does not depend on the medium.
pub(super) struct Pair {
    pub test: Segment,
    pub source: Segment,
    /// The distance between two Gauss points, and its logarithm.
    distances: Block<[f64; 2]>,
    /// The exact static integrals less those of the Gauss points; none for segments far apart.
    correction: Option<Box<Integrals<f64>>>,
}

impl Pair {
    pub fn new(test: Segment, source: Segment) -> Self {
        let distances = NODES.map(|(here, _)| {
            NODES.map(|(there, _)| (test.at(here) - source.at(there)).norm_sqr().sqrt())
        });
        let mut pair = Self {
            test,
            source,
            distances: distances.map(|row| row.map(|distance| [distance, distance.ln()])),
            correction: None,
        };
        if test.distance(&source) < 2.0 * FAR * test.half_length.max(source.half_length) {
            pair.correction = Some(Box::new(pair.static_correction()));
        }
        pair
    }

    /// How far apart the two segments' lines are, if they are parallel: the separation × each tangent.
    fn parallel_offsets(&self) -> Option<[f64; 2]> {
        let apart = self.test.middle - self.source.middle;
        (cross(self.test.tangent, self.source.tangent) == 0.0)
            .then(|| [self.source, self.test].map(|segment| cross(apart, segment.tangent)))
    }

    /// Whether the two lie on one line, so that the gradient's integrals vanish.
    fn is_in_line(&self) -> bool {
        self.parallel_offsets().is_some_and(|[gap, _]| gap == 0.0)
    }

    fn static_correction(&self) -> Integrals<f64> {
        let mut correction = self.by_points(|[distance, logarithm], _| match distance {
            0.0 => [0.0; 2],
            _ => [logarithm / TAU, 1.0 / (TAU * distance * distance)],
        });
        let sideways = f64::from(!self.is_in_line());
        for (t, weights) in FINE_NODES.iter() {
            let fields = self.source.static_field(self.test.at(*t));
            for (column, (potential, gradient)) in fields.into_iter().enumerate() {
                let [source, test] =
                    [self.source, self.test].map(|segment| cross(gradient, segment.tangent));
                let values = [potential, sideways * source, sideways * test];
                for (block, value) in correction.iter_mut().zip(values) {
                    for (row, weight) in block.iter_mut().zip(weights) {
                        row[column] += weight * self.test.half_length * value;
                    }
                }
            }
        }
        correction
    }

    /// The integrals by Gauss points, from `kernel`'s G and G′/ρ at a distance and a testing point.
    fn by_points<T>(&self, kernel: impl Fn([f64; 2], usize) -> [T; 2]) -> Integrals<T>
    where
        T: Copy + Default + std::ops::AddAssign + std::ops::Mul<f64, Output = T>,
    {
        let nodes = &*NODES;
        let area = self.test.half_length * self.source.half_length;
        let transform = |values: &Block<T>| {
            let (mut half, mut whole) = <(Block<T>, Block<T>)>::default();
            for (sums, row) in half.iter_mut().zip(values) {
                for (value, (_, weights)) in row.iter().zip(nodes) {
                    for (sum, weight) in sums.iter_mut().zip(weights) {
                        *sum += *value * *weight;
                    }
                }
            }
            for (row, (_, weights)) in half.iter().zip(nodes) {
                for (sums, weight) in whole.iter_mut().zip(weights) {
                    for (sum, value) in sums.iter_mut().zip(row) {
                        *sum += *value * (weight * area);
                    }
                }
            }
            whole
        };
        let (mut values, mut slopes) = <(Block<T>, Block<T>)>::default();
        for i in 0..ORDERS {
            for j in 0..ORDERS {
                [values[i][j], slopes[i][j]] = kernel(self.distances[i][j], i);
            }
        }
        let [source, test] = match self.parallel_offsets() {
            Some([0.0, _]) => Default::default(),
            Some(offsets) => {
                let slopes = transform(&slopes);
                offsets.map(|offset| slopes.map(|row| row.map(|slope| slope * offset)))
            }
            None => [self.source, self.test].map(|segment| {
                let apart =
                    |i: usize, j: usize| self.test.at(nodes[i].0) - self.source.at(nodes[j].0);
                transform(&std::array::from_fn(|i| {
                    std::array::from_fn(|j| slopes[i][j] * cross(apart(i, j), segment.tangent))
                }))
            }),
        };
        [transform(&values), source, test]
    }

    /// The integrals in the medium of `green`.
    pub fn integrals(&self, green: &Green) -> Integrals<Complex64> {
        let own = green.curvature() * self.test.half_length.powi(2);
        let mut integrals = self.by_points(|[distance, logarithm], point| {
            let [value, slope] = green.at(distance, logarithm);
            match distance {
                0.0 => [value + own * OWN_CURVATURE[point], slope],
                _ => [value, slope],
            }
        });
        let Some(correction) = &self.correction else {
            return integrals;
        };
        // Across a thin board the points also miss the logarithm in G′/ρ.
        let [source, test] = self.parallel_offsets().unwrap_or_default();
        let slope_logarithm = -2.0 * TAU * green.curvature();
        for (kind, offset) in [0.0, source, test].into_iter().enumerate() {
            let factor = slope_logarithm * offset;
            for i in 0..ORDERS {
                for j in 0..ORDERS {
                    integrals[kind][i][j] += correction[kind][i][j] + factor * correction[0][i][j];
                }
            }
        }
        integrals
    }
}
