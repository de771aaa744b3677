//! Rules for integrals of a smooth kernel against products of two Bessel functions.
//!
//! The slot's basis functions, along it and across it, have Bessel functions for their Fourier
//! transforms. Their products oscillate and decay slowly, but they are the same for every slot. So
//! they go into the weights, once, and a kernel is then sampled at a few dozen nodes only.

use std::f64::consts::{FRAC_PI_2, PI};
use std::num::NonZeroUsize;
use std::ops::{Add, Mul};

use gauss_quad::GaussLegendre;
use num_complex::{Complex64, ComplexFloat};

use super::bessel;
use crate::numeric::packed;

/// Beyond this argument, products of Bessel functions are replaced by their mean.
const OSCILLATION_END: f64 = 128.0 * PI;

/// Gauss–Legendre nodes and weights on the straight path from `from` to `to`.
pub(super) fn gauss<T>(from: T, to: T, points: usize) -> Vec<(T, T)>
where
    T: ComplexFloat + Mul<f64, Output = T>,
{
    let rule = GaussLegendre::new(NonZeroUsize::new(points).unwrap_or(NonZeroUsize::MIN));
    let half = (to - from) * 0.5;
    let pairs = rule.as_node_weight_pairs().iter();
    pairs
        .map(|&(node, weight)| (from + half * (node + 1.0), half * weight))
        .collect()
}

/// Nodes, and for each pair of Bessel orders a weight at every node.
pub(super) struct Rule<T> {
    /// Where the kernel is sampled.
    pub nodes: Vec<T>,
    orders: usize,
    /// By pair of orders, then by node.
    weights: Vec<Vec<T>>,
}

impl<T: ComplexFloat> Rule<T> {
    /// A rule without nodes for the orders `0..orders`.
    pub fn new(orders: usize) -> Self {
        Self {
            nodes: Vec::new(),
            orders,
            weights: vec![Vec::new(); packed(orders, 0)],
        }
    }

    /// The integral of `kernel`, given at the nodes, against the product of orders `p` and `q`.
    pub fn integrate<K>(&self, p: usize, q: usize, kernel: &[K]) -> K
    where
        K: Copy + Default + Add<Output = K> + Mul<T, Output = K>,
    {
        let weights = &self.weights[packed(p, q)];
        let ((values, last_values), (weights, last_weights)) =
            (kernel.as_chunks::<4>(), weights.as_chunks::<4>());
        // Four sums at once, since one would wait on each addition.
        let mut sums = [K::default(); 4];
        for (values, weights) in values.iter().zip(weights) {
            sums = std::array::from_fn(|lane| sums[lane] + values[lane] * weights[lane]);
        }
        let last = last_values.iter().zip(last_weights);
        last.fold(
            (sums[0] + sums[1]) + (sums[2] + sums[3]),
            |sum, (&value, &weight)| sum + value * weight,
        )
    }

    fn push(&mut self, node: T, weight: impl Fn(usize, usize) -> T) {
        self.nodes.push(node);
        for p in 0..self.orders {
            (0..=p).for_each(|q| self.weights[packed(p, q)].push(weight(p, q)));
        }
    }
}

impl Rule<Complex64> {
    /// Adds a Gauss panel for ∫ J_p·J_q·kernel on a straight path in the complex plane.
    pub fn add_path(&mut self, from: Complex64, to: Complex64, points: usize) {
        let mut j = vec![Complex64::ZERO; self.orders];
        for (node, weight) in gauss(from, to, points) {
            bessel::scaled_j(node, &mut j);
            let weight = weight * (2.0 * node.im.abs()).exp();
            self.push(node, |p, q| weight * j[p] * j[q]);
        }
    }
}

/// What a rule on the real axis adds up. It serves pairs of orders of equal parity only.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Measure {
    /// ∫ J_p·J_q·kernel dx, for an open region.
    Integral,
    /// π·Σ J_p·J_q·kernel at x = nπ/2, over n ≥ 1 of the orders' parity: the modes between two walls.
    Modes,
}

impl Measure {
    /// Points in `(from, to]`, each with its weight for even and for odd orders.
    fn samples(self, from: f64, to: f64, points: usize) -> Vec<(f64, [f64; 2])> {
        match self {
            Self::Integral => {
                let nodes = gauss(from, to, points).into_iter();
                nodes.map(|(x, weight)| (x, [weight; 2])).collect()
            }
            Self::Modes => {
                let last = |x: f64| (x / FRAC_PI_2 + 1e-9) as usize;
                let by_parity = |n: usize| {
                    if n.is_multiple_of(2) {
                        [PI, 0.0]
                    } else {
                        [0.0, PI]
                    }
                };
                (last(from) + 1..=last(to))
                    .map(|n| (n as f64 * FRAC_PI_2, by_parity(n)))
                    .collect()
            }
        }
    }
}

impl Rule<f64> {
    /// Adds a panel that samples the kernel wherever `measure` does.
    pub fn add_panel(&mut self, measure: Measure, from: f64, to: f64, points: usize) {
        for (node, weight) in measure.samples(from, to, points) {
            let j = bessel::real_j(node, self.orders - 1);
            self.push(node, |p, q| weight[p % 2] * j[p] * j[q]);
        }
    }

    /// Adds a long panel over which x·kernel is close to a polynomial in ln x.
    pub fn add_tail(&mut self, measure: Measure, from: f64, to: f64, points: usize) {
        let nodes = gauss(from.ln(), to.ln(), points);
        let first = self.nodes.len();
        for (log, _) in &nodes {
            self.push(log.exp(), |_, _| 0.0);
        }
        let orders = self.orders;
        let mut spread = |x: f64, product: &dyn Fn(usize, usize) -> f64| {
            for (index, (log, _)) in nodes.iter().enumerate() {
                let others = nodes.iter().filter(|(other, _)| other != log);
                let lagrange: f64 = others.map(|(o, _)| (x.ln() - o) / (log - o)).product();
                let share = lagrange * log.exp() / x;
                for p in 0..orders {
                    for q in (p % 2..=p).step_by(2) {
                        self.weights[packed(p, q)][first + index] += share * product(p, q);
                    }
                }
            }
        };
        let resolved = to.min(OSCILLATION_END);
        let pieces = ((resolved - from) / (4.0 * PI)).ceil().max(0.0) as usize;
        let edge = |piece: usize| from + (resolved - from) * piece as f64 / pieces as f64;
        for piece in 0..pieces {
            for (x, weight) in measure.samples(edge(piece), edge(piece + 1), 16) {
                let j = bessel::real_j(x, orders - 1);
                spread(x, &|p, q| weight[p % 2] * j[p] * j[q]);
            }
        }
        if to > OSCILLATION_END {
            for (log, weight) in gauss(from.max(OSCILLATION_END).ln(), to.ln(), 16) {
                let x = log.exp();
                spread(x, &|p, q| weight * x * mean_product(p, q, x));
            }
        }
    }
}

/// J_p(x)·J_q(x) for large x, without its oscillating part.
fn mean_product(p: usize, q: usize, x: f64) -> f64 {
    let (p, q) = (p as f64, q as f64);
    ((p - q) * FRAC_PI_2 - (p * p - q * q) / (2.0 * x)).cos() / (PI * x)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(measure: Measure) -> Rule<f64> {
        let mut rule = Rule::new(8);
        rule.add_panel(measure, 0.0, 5.0, 10);
        for (from, to) in [(5.0, 30.0), (30.0, 1e3), (1e3, 1e7)] {
            rule.add_tail(measure, from, to, 8);
        }
        rule
    }

    #[test]
    fn weber_schafheitlin_integrals_come_back() {
        // ∫ J_p·J_q/x dx is 1/2p for p = q, and 0 for other orders of equal parity.
        let rule = rule(Measure::Integral);
        let kernel: Vec<f64> = rule.nodes.iter().map(|x| 1.0 / x).collect();
        for (p, q, exact) in [(1, 1, 0.5), (4, 4, 0.125), (7, 7, 1.0 / 14.0), (5, 3, 0.0)] {
            let value = rule.integrate(p, q, &kernel);
            assert!((value - exact).abs() < 3e-6, "{p}, {q}: {value}");
        }
    }

    #[test]
    fn the_modes_between_walls_obey_parseval() {
        // ∫ (1 − t²) dt = 4/3 over the slot, in either kind of spectrum.
        for measure in [Measure::Integral, Measure::Modes] {
            let rule = rule(measure);
            let kernel: Vec<f64> = rule.nodes.iter().map(|x| PI / (x * x)).collect();
            assert!((rule.integrate(1, 1, &kernel) - 4.0 / 3.0).abs() < 1e-5);
        }
    }
}
