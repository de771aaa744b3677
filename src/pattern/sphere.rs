//! The integral of power over the part of the sphere that was sampled.

use std::f64::consts::PI;

use super::coordinates::Grid;

/// The widest steps, in degrees, that still cover what lies between two samples.
pub(crate) const WIDEST_POLAR_STEP: f64 = 30.0;
pub(crate) const WIDEST_RING_STEP: f64 = 45.0;
/// The most that alternate samples may disagree about the power, as a share of it.
const MOST_IMBALANCE: f64 = 0.3;
/// One degree as a [`key`].
pub(crate) const DEGREE: i64 = 1000;

/// Angles compare as thousandths of a degree.
pub(crate) fn key(degrees: f64) -> i64 {
    (degrees * DEGREE as f64).round() as i64
}

fn radians(key: i64) -> f64 {
    (key as f64 / DEGREE as f64).to_radians()
}

/// ∫ U dΩ over the samples.
#[derive(Default)]
pub(crate) struct Integral {
    pub power: f64,
    /// The share of the sphere that it spans.
    pub coverage: f64,
    /// The highest U on the border of that region.
    pub edge: f64,
    /// The power of the even samples less that of the odd, along the meridians and across them.
    imbalance: [f64; 2],
}

/// A sample, by the [`key`]s of its angle around the grid's axis and from it.
pub(crate) struct Node {
    pub around: i64,
    pub polar: i64,
    /// Its place among the field's samples.
    pub index: usize,
}

/// A sample's angles in degrees from the grid's axis, where its poles are, and around it.
pub(crate) fn polar_angles(grid: Grid, [first, second]: [f64; 2]) -> (f64, f64) {
    match grid {
        Grid::ThetaPhi => (first, second),
        Grid::AzEl => (90.0 - second, first),
        Grid::ElAz => (90.0 - first, second),
    }
}

/// The samples at `angles`, in order along each meridian. A direction given twice counts once.
pub(crate) fn nodes(grid: Grid, angles: impl Iterator<Item = [f64; 2]>) -> Vec<Node> {
    let (half, turn) = (180 * DEGREE, 360 * DEGREE);
    let mut nodes = Vec::new();
    for (index, angles) in angles.enumerate() {
        let (polar, around) = polar_angles(grid, angles);
        let (polar, around) = (key(polar).rem_euclid(turn), key(around).rem_euclid(turn));
        if polar <= half {
            nodes.push(Node {
                around,
                polar,
                index,
            });
        }
        if polar >= half || polar == 0 {
            let (around, polar) = ((around + half) % turn, (turn - polar) % turn);
            nodes.push(Node {
                around,
                polar,
                index,
            });
        }
    }
    nodes.sort_by_key(|node| (node.around, node.polar));
    nodes.dedup_by_key(|node| (node.around, node.polar));
    nodes
}

/// The meridians of `nodes` that have more than their poles.
pub(crate) fn meridians(nodes: &[Node]) -> Vec<&[Node]> {
    (nodes.chunk_by(|a, b| a.around == b.around))
        .filter(|nodes| nodes.iter().any(|node| node.polar % (180 * DEGREE) != 0))
        .collect()
}

impl Integral {
    /// By the trapezoid rule in both angles. `power` takes a sample's index.
    pub fn of(meridians: &[&[Node]], power: &impl Fn(usize) -> f64) -> Self {
        let turn = 360 * DEGREE;
        let count = meridians.len();
        let gaps: Vec<i64> = (0..count)
            .map(|i| {
                (meridians[(i + 1) % count][0].around - meridians[i][0].around - 1).rem_euclid(turn)
                    + 1
            })
            .collect();
        let widest = widest_step(gaps.clone(), WIDEST_RING_STEP);

        let mut whole = Self::default();
        for (index, meridian) in meridians.iter().enumerate() {
            let sides = [gaps[(index + count - 1) % count], gaps[index]];
            let width = 0.5 * radians(sides.iter().filter(|gap| **gap <= widest).sum());
            let line = Self::along(meridian, power);
            whole.power += width * line.power;
            whole.coverage += width * line.coverage;
            whole.imbalance[0] += width * line.imbalance[0];
            whole.imbalance[1] += alternate(index) * width * line.power;
            whole.edge = whole.edge.max(line.edge);
            if sides.iter().any(|gap| *gap > widest) {
                whole.edge = meridian
                    .iter()
                    .fold(whole.edge, |edge, node| edge.max(power(node.index)));
            }
        }
        whole
    }

    /// ∫ U sin θ dθ along one meridian. From a sample at θ₀ beside a pole, with the step h, the cap
    /// and the Euler–Maclaurin end term add U (θ₀²/2 + h²/12).
    fn along(nodes: &[Node], power: &impl Fn(usize) -> f64) -> Self {
        let steps = nodes.array_windows().map(|[a, b]| b.polar - a.polar);
        let widest = widest_step(steps.collect(), WIDEST_POLAR_STEP);
        let mut line = Self::default();
        for (index, node) in nodes.iter().enumerate() {
            let (polar, power) = (node.polar, power(node.index));
            let step = |other: Option<usize>| {
                Some((nodes.get(other?)?.polar - polar).abs()).filter(|step| *step <= widest)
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
