//! The samples of a grid as meridians about the grid's own axis, and the levels between them.

use super::sphere::{DEGREE, Node, WIDEST_POLAR_STEP, WIDEST_RING_STEP};
use super::vector::Vector;

/// The samples on either side that an interpolation uses.
const REACH: usize = 3;
/// A sample with this share of a lobe's highest power is outside the lobe.
const OUTSIDE: f64 = 0.1;

/// The samples at one angle around the axis. Angles are in degrees.
struct Meridian {
    around: f64,
    /// Each sample's angle from the axis, rising and continued a little over the poles, and its index.
    samples: Vec<(f64, usize)>,
}

pub(crate) struct Mesh {
    meridians: Vec<Meridian>,
}

impl Mesh {
    /// From the result of [`meridians`](super::sphere::meridians).
    pub fn new(lines: &[&[Node]]) -> Self {
        let half = 180 * DEGREE;
        let degrees = |key: i64| key as f64 / DEGREE as f64;
        let meridian = |line: &&[Node]| {
            let opposite = lines
                .binary_search_by_key(&((line[0].around + half) % (2 * half)), |l| l[0].around);
            let opposite = opposite.map_or(&[][..], |found| lines[found]);
            let beyond = || opposite.iter().filter(|node| node.polar % half != 0);
            let before = beyond().take(REACH).map(|node| (-node.polar, node.index));
            let after = beyond()
                .rev()
                .take(REACH)
                .map(|node| (2 * half - node.polar, node.index));
            let mut samples: Vec<_> = line.iter().map(|node| (node.polar, node.index)).collect();
            samples.extend(before.chain(after));
            samples.sort_unstable();
            Meridian {
                around: degrees(line[0].around),
                samples: samples
                    .into_iter()
                    .map(|(polar, index)| (degrees(polar), index))
                    .collect(),
            }
        };
        Self {
            meridians: lines.iter().map(meridian).collect(),
        }
    }

    /// The meridian `offset` places from the one at `place`, round the axis, and its angle.
    fn beside(&self, place: usize, offset: isize) -> (f64, &Meridian) {
        let (place, count) = (place as isize + offset, self.meridians.len() as isize);
        let meridian = &self.meridians[place.rem_euclid(count) as usize];
        (
            meridian.around + 360.0 * place.div_euclid(count) as f64,
            meridian,
        )
    }

    /// The smaller of the steps along and across the meridians at `direction`, in degrees.
    pub fn step(&self, direction: Vector) -> f64 {
        let (polar, around) = direction.angles();
        let place = self.meridians.partition_point(|m| m.around <= around);
        let ((before, meridian), (after, _)) = (self.beside(place, -1), self.beside(place, 0));
        let mut pairs = meridian.samples.array_windows();
        let along = pairs
            .find(|[_, next]| next.0 >= polar)
            .map(|[a, b]| b.0 - a.0);
        along.unwrap_or(WIDEST_POLAR_STEP).min(after - before)
    }

    /// `value`, which takes a sample's index, interpolated to `direction`; `None` outside the scan.
    pub fn at(&self, direction: Vector, value: &dyn Fn(usize) -> f64) -> Option<f64> {
        let (polar, around) = direction.angles();
        let place = self.meridians.partition_point(|m| m.around <= around);
        interpolate(around, WIDEST_RING_STEP, |offset| {
            let (angle, Meridian { samples, .. }) = self.beside(place, offset);
            let above = samples.partition_point(|sample| sample.0 <= polar);
            let level = interpolate(polar, WIDEST_POLAR_STEP, |offset| {
                let (angle, index) = samples.get(above.checked_add_signed(offset)?)?;
                Some((*angle, value(*index)))
            });
            Some((angle, level?))
        })
    }

    /// Whether the lobes that are too narrow for the steps include the highest, and their share of
    /// the power in all strong lobes. Such a lobe has no more than two samples along or across the
    /// meridians. `power` takes a sample's index.
    pub fn spikes(&self, power: &dyn Fn(usize) -> f64) -> (bool, f64) {
        let all = self.meridians.iter().flat_map(|meridian| &meridian.samples);
        let highest = all.map(|(_, index)| power(*index)).fold(0.0, f64::max);
        let (mut has_peak, mut spiked, mut total) = (false, 0.0, f64::MIN_POSITIVE);
        for (place, Meridian { samples, .. }) in self.meridians.iter().enumerate() {
            for (row, &(polar, index)) in samples.iter().enumerate() {
                let own = power(index);
                if own < OUTSIDE * highest || !(0.0..=180.0).contains(&polar) {
                    continue;
                }
                let along = |offset| Some(power(samples.get(row.checked_add_signed(offset)?)?.1));
                let across = |offset| {
                    let samples = &self.beside(place, offset).1.samples;
                    let found = samples.binary_search_by(|sample| sample.0.total_cmp(&polar));
                    Some(power(samples[found.ok()?].1))
                };
                let weighted = own * polar.to_radians().sin();
                total += weighted;
                if is_spike(own, along) || is_spike(own, across) {
                    spiked += weighted;
                    has_peak |= own == highest;
                }
            }
        }
        (has_peak, spiked / total)
    }
}

/// Whether a sample of this `power` is alone in its lobe, or one of two. `beside` gives the power a
/// number of steps away.
fn is_spike(power: f64, beside: impl Fn(isize) -> Option<f64>) -> bool {
    let is_outside = |offset| beside(offset).is_some_and(|other| other < OUTSIDE * power);
    match (is_outside(-1), is_outside(1)) {
        (true, true) => true,
        (true, false) => is_outside(2),
        (false, true) => is_outside(-2),
        (false, false) => false,
    }
}

/// Lagrange's polynomial at `x`. `point` gives the points above `x` from 0 upward, and those at or
/// below it from −1 downward. They end at a gap wider than `widest`, and `x` must not be in one.
fn interpolate(x: f64, widest: f64, point: impl Fn(isize) -> Option<(f64, f64)>) -> Option<f64> {
    let is_on = |point: &(f64, f64)| (point.0 - x).abs() < 1e-6;
    let (below, above) = (point(-1), point(0));
    if let Some((_, value)) = below.filter(is_on).or(above.filter(is_on)) {
        return Some(value);
    }
    let mut points = vec![below?, above?];
    let step = points[1].0 - points[0].0;
    for reach in 1..REACH as isize {
        let [.., low, high] = points[..] else { break };
        let is_even = |gap: f64| (0.4 * step..2.5 * step).contains(&gap);
        match (point(-1 - reach), point(reach)) {
            (Some(a), Some(b)) if is_even(low.0 - a.0) && is_even(b.0 - high.0) => {
                points.extend([a, b])
            }
            _ => break,
        }
    }
    let term = |&(own, value): &(f64, f64)| {
        let others = points.iter().filter(|other| other.0 != own);
        others.fold(value, |term, other| term * (x - other.0) / (own - other.0))
    };
    (step <= widest).then(|| points.iter().map(term).sum())
}

/// A field on a grid.
pub(crate) struct Surface<'a> {
    pub mesh: &'a Mesh,
    /// Each sample's co-polar and cross-polar power, and its direction.
    pub powers: &'a [[f64; 2]],
    pub direction: &'a dyn Fn(usize) -> Vector,
    /// The direction from which beam angles count.
    pub boresight: Vector,
    /// Whether a part of the beam is too narrow for the steps.
    pub is_spiky: bool,
}

impl Surface<'_> {
    /// The co-polar amplitude, which is smoother over a lobe than the power.
    pub fn amplitude(&self, direction: Vector) -> Option<f64> {
        self.mesh
            .at(direction, &|index| self.powers[index][0].sqrt())
    }
}
