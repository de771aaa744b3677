//! A sampled level against angle, and its values between the samples.

use std::ops::RangeInclusive;

use super::parabola::Parabola;
use crate::units::{FLOOR_DB, db_to_power, power_db};

/// Angles closer than this, in degrees, are one direction.
pub(crate) const SAME_ANGLE: f64 = 1e-6;
/// The most samples on either side that an interpolation uses.
const REACH: usize = 6;

/// `degrees` as an angle in (−180°, 180°].
pub(crate) fn wrap(degrees: f64) -> f64 {
    if degrees.abs() < 179.0 {
        return degrees;
    }
    let turned = degrees - 360.0 * (degrees / 360.0).round();
    if turned <= -180.0 + SAME_ANGLE {
        180.0
    } else {
        turned
    }
}

/// Levels in dB at strictly rising angles, with no break at the 0°/360° seam.
///
/// A full turn is held three times over, so that a walk from the middle turn needs no wrapping.
pub(super) struct Trace {
    pub angles: Vec<f64>,
    pub levels: Vec<f64>,
    /// The number of samples in one turn, if the scan closes on itself.
    pub period: Option<usize>,
}

impl Trace {
    /// Orders samples given in any order; of two in one direction, the first counts.
    /// `None` if no sample is a number.
    pub fn new(angles: &[f64], levels: &[f64]) -> Option<Self> {
        let mut samples: Vec<(f64, f64)> = (angles.iter().zip(levels))
            .filter(|(angle, level)| angle.is_finite() && **level < f64::INFINITY)
            .map(|(angle, level)| (wrap(*angle), level.max(FLOOR_DB)))
            .collect();
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        samples.dedup_by(|later, first| later.0 - first.0 < SAME_ANGLE);
        let count = samples.len();
        let turn = |index: usize| {
            // Comparing is several times as fast as dividing, and there are three turns at most.
            let turns = usize::from(index >= count) + usize::from(index >= 2 * count);
            let (angle, level) = samples[index - turns * count];
            (angle + 360.0 * turns as f64, level)
        };
        let gap_before = |index: usize| turn(index).0 - turn(index - 1).0;
        let widest = (1..=count).max_by(|a, b| gap_before(*a).total_cmp(&gap_before(*b)))?;
        let step = (1..=count)
            .filter(|index| *index != widest)
            .map(gap_before)
            .fold(0.0, f64::max);
        // A few lost samples do not open a full turn; an unscanned sector does.
        let closed = gap_before(widest) <= (2.5 * step).clamp(10.0, 90.0);
        let indices = if closed {
            0..3 * count
        } else {
            widest % count..widest % count + count
        };
        let (angles, levels) = indices.map(turn).unzip();
        Some(Self {
            angles,
            levels,
            period: closed.then_some(count),
        })
    }

    /// The index of the highest sample, in the middle turn of a closed scan.
    pub fn highest(&self) -> usize {
        let turn = self.period.map_or(0..self.levels.len(), |n| n..2 * n);
        let first = turn.start;
        turn.fold(first, |best, index| {
            if self.levels[index] > self.levels[best] {
                index
            } else {
                best
            }
        })
    }

    /// Whether `index` is an end of the scan.
    pub fn is_end(&self, index: usize) -> bool {
        index == 0 || index + 1 == self.levels.len()
    }

    /// The angle and level of the top of the lobe whose highest sample is `index`.
    pub fn maximum(&self, index: usize) -> (f64, f64) {
        let sample = (self.angles[index], self.levels[index]);
        if self.is_end(index) {
            return sample;
        }
        let top = |reach| {
            let curve = Curve::new(self, index, reach);
            let (mut low, mut high) = (self.angles[index - 1], self.angles[index + 1]);
            for _ in 0..36 {
                let inset = 0.382 * (high - low);
                if curve.power(low + inset) < curve.power(high - inset) {
                    low += inset;
                } else {
                    high -= inset;
                }
            }
            let angle = 0.5 * (low + high);
            (angle, sample.1 + power_db(curve.power(angle)))
        };
        // Where the samples are too sparse for the pattern, a polynomial rings.
        let (coarse, fine) = (top(1), top(self.even_reach(index, REACH)));
        let best = if (fine.1 - coarse.1).abs() < 0.7 {
            fine
        } else {
            coarse
        };
        if (1e-9..3.0).contains(&(best.1 - sample.1)) {
            best
        } else {
            sample
        }
    }

    /// The level of a lobe that peaks within one step of `index`, too narrow for the samples to
    /// show its shape. It counts only where polynomials of two orders agree on it.
    pub fn narrow_lobe(&self, index: usize) -> Option<f64> {
        if self.is_end(index) || self.even_reach(index, REACH) < REACH {
            return None;
        }
        let (low, high) = (self.angles[index - 1], self.angles[index + 1]);
        let top = |reach| {
            let curve = Curve::new(self, index, reach);
            let powers: [f64; 41] =
                std::array::from_fn(|i| curve.power(low + (high - low) * i as f64 / 40.0));
            let summits = powers.windows(3).filter(|p| p[1] > p[0].max(p[2]));
            summits.map(|p| power_db(p[1])).reduce(f64::max)
        };
        let (level, check) = (top(REACH)?, top(REACH - 1)?);
        ((level - check).abs() < 0.5 && level < 10.0).then_some(self.levels[index] + level)
    }

    /// The angle at which the trace passes `level`, between the neighbours `above` and `below`.
    pub fn crossing(&self, above: usize, below: usize, level: f64) -> f64 {
        let (mut inner, mut outer) = (self.angles[above], self.angles[below]);
        let centre = if self.is_end(above) { below } else { above };
        if self.is_end(centre) {
            let fall = self.levels[above] - self.levels[below];
            return inner + (outer - inner) * (self.levels[above] - level) / fall;
        }
        let curve = Curve::new(self, centre, self.even_reach(centre, REACH));
        let target = db_to_power(level - self.levels[centre]);
        for _ in 0..30 {
            let middle = 0.5 * (inner + outer);
            if curve.power(middle) > target {
                inner = middle;
            } else {
                outer = middle;
            }
        }
        0.5 * (inner + outer)
    }

    /// The standard deviation in dB of the sample-to-sample noise over `span`, from the median
    /// fourth difference, to which a smooth beam adds next to nothing.
    pub fn noise(&self, span: RangeInclusive<usize>) -> f64 {
        let mut differences: Vec<f64> = self.levels[span]
            .windows(5)
            .map(|v| (v[0] - 4.0 * v[1] + 6.0 * v[2] - 4.0 * v[3] + v[4]).abs())
            .collect();
        if differences.len() < 3 {
            return 0.0;
        }
        differences.sort_by(f64::total_cmp);
        differences[differences.len() / 2] / (0.6745 * 70f64.sqrt())
    }

    /// The vertex of the least-squares parabola through `span`, and the rms residual in dB.
    /// `None` unless it is a maximum within the span.
    pub fn fitted_maximum(&self, span: RangeInclusive<usize>) -> Option<((f64, f64), f64)> {
        let (angles, levels) = (&self.angles[span.clone()], &self.levels[span]);
        let fit = Parabola::fit(angles, levels);
        let vertex = fit.maximum()?;
        let squares = angles
            .iter()
            .zip(levels)
            .map(|(x, y)| (y - fit.at(*x)).powi(2));
        let residual = (squares.sum::<f64>() / angles.len() as f64).sqrt();
        let inside = (*angles.first()?..=*angles.last()?).contains(&vertex);
        inside.then_some(((vertex, fit.at(vertex)), residual))
    }

    /// The trace with less noise: each amplitude is that of the least-squares parabola through the
    /// samples within `reach` even steps of it.
    pub fn smoothed(&self, reach: usize) -> Self {
        let amplitudes: Vec<f64> = (self.levels.iter())
            .map(|db| db_to_power(0.5 * db))
            .collect();
        let level = |index: usize| {
            if self.is_end(index) {
                return self.levels[index];
            }
            let reach = self.even_reach(index, reach);
            let span = index - reach..=index + reach;
            let fit = Parabola::fit(&self.angles[span.clone()], &amplitudes[span]);
            // In a null the parabola can pass through zero.
            2.0 * power_db(fit.at(self.angles[index]).max(0.5 * amplitudes[index]))
        };
        Self {
            angles: self.angles.clone(),
            levels: (0..self.levels.len()).map(level).collect(),
            period: self.period,
        }
    }

    /// How many samples on both sides of the inner sample `index` are about evenly spaced, up
    /// to `most`.
    fn even_reach(&self, index: usize, most: usize) -> usize {
        let step = 0.5 * (self.angles[index + 1] - self.angles[index - 1]);
        let even = |i: usize| (0.6..1.6).contains(&((self.angles[i + 1] - self.angles[i]) / step));
        let room = most.min(index).min(self.angles.len() - 1 - index);
        (1..=room)
            .take_while(|reach| even(index - reach) && even(index + reach - 1))
            .last()
            .unwrap_or(1)
    }
}

/// The polynomial through a sample and its neighbours, relative to that sample.
///
/// A finite aperture's power pattern is band-limited and, unlike its decibels, smooth through the
/// nulls, so a high order converges on it. With three samples, the amplitude is the better parabola.
struct Curve<'a> {
    nodes: &'a [f64],
    /// Newton's divided differences.
    coefficients: [f64; 2 * REACH + 1],
    of_amplitude: bool,
}

impl<'a> Curve<'a> {
    fn new(trace: &'a Trace, centre: usize, reach: usize) -> Self {
        let span = centre - reach..=centre + reach;
        let nodes = &trace.angles[span.clone()];
        let of_amplitude = reach == 1;
        let exponent = if of_amplitude { 0.5 } else { 1.0 };
        let mut coefficients = [0.0; 2 * REACH + 1];
        for (value, level) in coefficients.iter_mut().zip(&trace.levels[span]) {
            *value = db_to_power(exponent * (level - trace.levels[centre]));
        }
        for order in 1..nodes.len() {
            for i in (order..nodes.len()).rev() {
                coefficients[i] =
                    (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
            }
        }
        Self {
            nodes,
            coefficients,
            of_amplitude,
        }
    }

    fn power(&self, angle: f64) -> f64 {
        let value = (self.nodes.iter().zip(&self.coefficients).rev())
            .fold(0.0, |sum, (node, coefficient)| {
                sum * (angle - node) + coefficient
            });
        if self.of_amplitude {
            value * value.abs()
        } else {
            value
        }
    }
}
