//! The integral of power over the part of the sphere that was sampled.

use std::f64::consts::PI;

use super::field::Grid;

/// The widest steps, in degrees, that still cover what lies between two samples.
const WIDEST_POLAR_STEP: f64 = 30.0;
const WIDEST_RING_STEP: f64 = 45.0;
/// The most that alternate samples may disagree about the power, as a share of it.
const MOST_IMBALANCE: f64 = 0.3;
/// One degree as a [`key`].
pub(super) const DEGREE: i64 = 1000;

/// Angles compare as thousandths of a degree.
pub(super) fn key(degrees: f64) -> i64 {
    (degrees * DEGREE as f64).round() as i64
}

fn radians(key: i64) -> f64 {
    (key as f64 / DEGREE as f64).to_radians()
}

/// ∫ U dΩ over the samples.
#[derive(Default)]
pub(super) struct Integral {
    pub power: f64,
    /// The share of the sphere that it spans.
    pub coverage: f64,
    /// The highest U on the border of that region.
    pub edge: f64,
    /// The power of the even samples less that of the odd, along the meridians and across them.
    imbalance: [f64; 2],
}

/// A sample as its angle around the grid's axis, its angle from the axis, and its power.
type Node = (i64, i64, f64);

impl Integral {
    /// By the trapezoid rule in both angles. A direction given twice counts once.
    pub fn of(grid: Grid, samples: impl Iterator<Item = ([f64; 2], f64)>) -> Self {
        let (half, turn) = (180 * DEGREE, 360 * DEGREE);
        let mut nodes: Vec<Node> = Vec::new();
        for ([first, second], power) in samples {
            let (polar, around) = match grid {
                Grid::ThetaPhi => (first, second),
                Grid::AzEl => (90.0 - second, first),
                Grid::ElAz => (90.0 - first, second),
            };
            let (polar, around) = (key(polar).rem_euclid(turn), key(around).rem_euclid(turn));
            let opposite = (around + half) % turn;
            if polar <= half {
                nodes.push((around, polar, power));
            }
            if polar >= half || polar == 0 {
                nodes.push((opposite, (turn - polar) % turn, power));
            }
        }
        nodes.sort_by_key(|node| (node.0, node.1));
        nodes.dedup_by_key(|node| (node.0, node.1));
        let meridians: Vec<&[Node]> = (nodes.chunk_by(|a, b| a.0 == b.0))
            .filter(|nodes| nodes.iter().any(|node| node.1 % half != 0))
            .collect();
        let count = meridians.len();
        let gaps: Vec<i64> = (0..count)
            .map(|i| (meridians[(i + 1) % count][0].0 - meridians[i][0].0 - 1).rem_euclid(turn) + 1)
            .collect();
        let widest = widest_step(gaps.clone(), WIDEST_RING_STEP);

        let mut whole = Self::default();
        for (index, meridian) in meridians.iter().enumerate() {
            let sides = [gaps[(index + count - 1) % count], gaps[index]];
            let width = 0.5 * radians(sides.iter().filter(|gap| **gap <= widest).sum());
            let line = Self::along(meridian);
            whole.power += width * line.power;
            whole.coverage += width * line.coverage;
            whole.imbalance[0] += width * line.imbalance[0];
            whole.imbalance[1] += alternate(index) * width * line.power;
            whole.edge = whole.edge.max(line.edge);
            if sides.iter().any(|gap| *gap > widest) {
                whole.edge = meridian
                    .iter()
                    .fold(whole.edge, |edge, node| edge.max(node.2));
            }
        }
        whole
    }

    /// ∫ U sin θ dθ along one meridian. From a sample at θ₀ beside a pole, with the step h, the cap
    /// and the Euler–Maclaurin end term add U (θ₀²/2 + h²/12).
    fn along(nodes: &[Node]) -> Self {
        let steps = nodes.array_windows().map(|[a, b]| b.1 - a.1);
        let widest = widest_step(steps.collect(), WIDEST_POLAR_STEP);
        let mut line = Self::default();
        for (index, &(_, polar, power)) in nodes.iter().enumerate() {
            let step = |other: Option<usize>| {
                Some((nodes.get(other?)?.1 - polar).abs()).filter(|step| *step <= widest)
            };
            let (before, after) = (step(index.checked_sub(1)), step(Some(index + 1)));
            let theta = radians(polar);
            let mut weight = 0.0;
            for (side, other, to_pole) in [
                (before, after, polar),
                (after, before, 180 * DEGREE - polar),
            ] {
                match (side, other) {
                    (Some(step), _) => weight += 0.5 * radians(step) * theta.sin(),
                    (None, Some(step)) if 2 * to_pole <= step + 1 => {
                        weight += radians(to_pole).powi(2) / 2.0 + radians(step).powi(2) / 12.0;
                        line.coverage += (1.0 - radians(to_pole).cos()) / (4.0 * PI);
                    }
                    _ => line.edge = line.edge.max(power),
                }
            }
            if let Some(step) = after {
                line.coverage += (theta.cos() - radians(polar + step).cos()) / (4.0 * PI);
            }
            line.power += weight * power;
            line.imbalance[0] += alternate(index) * weight * power;
        }
        line
    }

    /// Whether the steps are fine enough for the beam.
    pub fn is_resolved(&self) -> bool {
        (self.imbalance.iter()).all(|part| part.abs() < MOST_IMBALANCE * self.power)
    }
}

fn alternate(index: usize) -> f64 {
    if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// The widest of `steps` that is not a hole: 2.5 times the second widest, and `limit` at most.
fn widest_step(mut steps: Vec<i64>, limit: f64) -> i64 {
    steps.sort_unstable();
    let usual = steps.iter().rev().nth(1).copied().unwrap_or(0);
    (5 * usual / 2).min(key(limit))
}
