//! The side-lobe level of a trace, and the range in which its samples leave it.

use std::f64::consts::PI;

use super::beam::{Beam, HALF_POWER_DB, UPPER_BEAM_DB, least_rise};
use super::trace::Trace;
use crate::units::{db_to_power, power_db};

/// Only samples within this many dB of the highest can belong to the highest lobe.
const CANDIDATE_DB: f64 = 4.0;
/// Below this depth in dB, a flank that stops falling is a shoulder and not the beam's top.
const FLANK_DB: f64 = 5.0;
/// A flank that falls by less than this many dB times the cube of the distance, in lobe widths, may
/// turn between the two samples. The cube is the shape of a dip that is just filled.
const HIDDEN_TURN_DB: f64 = 40.0;
/// The distance in lobe widths over which a flank's fall is judged: in noise, and where only a
/// file's rounding can hide it.
const NOISY_BASELINE: f64 = 0.15;
const CLEAN_BASELINE: f64 = 0.03;
/// The share of the margin by which noise may have steepened that fall.
const STEEPENED: f64 = 0.7;
/// A rise of this many dB is a lobe in any noise.
const PLAIN_RISE_DB: f64 = 3.0;
/// The shares of the way up to its ceiling, and down to its highest sample, by which the top of a
/// lobe may differ from the interpolated one.
const UPWARD_SHARE: f64 = 0.8;
const DOWNWARD_SHARE: f64 = 0.6;

/// Levels in dB relative to the peak.
#[derive(Clone, Copy, Debug)]
pub(super) struct SideLobes {
    pub level: f64,
    /// The lowest and the highest that it may be, by the noise and the gaps between samples.
    pub range: [f64; 2],
    /// The level if each shoulder that may hide a dip is a lobe.
    pub with_shoulders: f64,
}

/// The search for side lobes around `beam`.
pub(super) struct Search<'a> {
    pub beam: &'a Beam<'a>,
    /// How far the level of a sample may be out, in dB.
    pub margin: &'a dyn Fn(usize) -> f64,
    /// The width of the narrowest lobes from null to null, in degrees.
    pub lobe_width: f64,
    /// Whether the samples are clean and close enough to show a lobe that none of them tops.
    pub is_exact: bool,
}

impl Search<'_> {
    /// `None` if the trace shows no lobe outside the beam.
    pub fn side_lobes(&self) -> Option<SideLobes> {
        let (trace, peak) = (self.beam.trace, self.beam.level);
        let edges = [-1, 1].map(|side| self.edge(side, false));
        let lobes = self.tops(edges);
        let &(best, top) = lobes.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let peak_margin = (self.margin)(self.beam.top);
        let margin = |index| (self.margin)(index).hypot(peak_margin);
        let most = |&(index, top): &(usize, f64)| {
            top + (UPWARD_SHARE * (self.ceiling(index) - top).max(0.0)).hypot(margin(index))
        };
        let least = top - (DOWNWARD_SHARE * (top - trace.levels[best])).hypot(margin(best));
        let level = self.narrow_lobes(edges).fold(top, f64::max);
        let most = lobes.iter().map(most).fold(level, f64::max);

        let shoulders = [-1, 1].map(|side| self.edge(side, true));
        let inner = self
            .beam
            .outside(shoulders)
            .map(|index| trace.levels[index]);
        Some(SideLobes {
            level: (level - peak).min(0.0),
            range: [least + level - top - peak, most - peak],
            with_shoulders: inner.fold(level, f64::max) - peak,
        })
    }

    /// As [`Beam::edge`], with a rise that stands out of the margins. With `at_shoulder`, the beam
    /// ends already where the samples cannot rule out a dip.
    fn edge(&self, side: isize, at_shoulder: bool) -> (usize, bool) {
        let Trace { angles, levels, .. } = self.beam.trace;
        let top = self.beam.top;
        let baseline = if self.is_exact {
            CLEAN_BASELINE
        } else {
            NOISY_BASELINE
        };
        let lag = ((baseline * self.lobe_width / self.beam.step()) as usize).max(1);
        let mut dip = top;
        for index in self.beam.outward(side) {
            if levels[index] < levels[dip] {
                dip = index;
            }
            let depth = self.beam.level - levels[dip];
            if depth <= HALF_POWER_DB {
                continue;
            }
            let inner = index.wrapping_add_signed(-side * lag.min(index.abs_diff(top)) as isize);
            let (rise, fall) = (levels[index] - levels[dip], levels[inner] - levels[index]);
            let margin = || {
                (self.margin)(index)
                    .hypot((self.margin)(dip))
                    .min(PLAIN_RISE_DB)
            };
            // A bump of noise on a falling flank stays below the level a baseline before it.
            let has_turned = self.is_exact || fall < 0.0 || rise > PLAIN_RISE_DB;
            if has_turned && rise > least_rise(depth) && rise > margin() {
                return (dip, true);
            }
            if at_shoulder && self.beam.level - levels[inner] > FLANK_DB {
                let span = (angles[index] - angles[inner]).abs() / self.lobe_width;
                if fall < HIDDEN_TURN_DB * span.powi(3) + STEEPENED * margin() {
                    return (inner, true);
                }
            }
        }
        (dip, false)
    }

    /// The highest sample and the interpolated top of each lobe beyond `edges` that may be the
    /// highest.
    fn tops(&self, edges: [(usize, bool); 2]) -> Vec<(usize, f64)> {
        let trace = self.beam.trace;
        let levels = &trace.levels;
        let outside = || self.beam.outside(edges);
        let highest = outside().map(|i| levels[i]).fold(f64::MIN, f64::max);
        let rival = if self.is_exact {
            HALF_POWER_DB
        } else {
            CANDIDATE_DB
        };
        let is_summit = |i: &usize| {
            levels[*i] > highest - rival
                && (trace.is_end(*i) || levels[*i] > levels[i - 1] && levels[*i] >= levels[i + 1])
        };
        (outside().filter(is_summit).map(|i| (i, trace.maximum(i).1))).collect()
    }

    /// A strong taper's first lobe can be two steps wide, and hide beside the first dip.
    fn narrow_lobes(&self, edges: [(usize, bool); 2]) -> impl Iterator<Item = f64> {
        let trace = self.beam.trace;
        (edges.into_iter().filter(|_| self.is_exact))
            .flat_map(|(dip, _)| dip.saturating_sub(3)..trace.levels.len().min(dip + 4))
            .filter(|i| trace.levels[*i] < self.beam.level - 2.0 * UPPER_BEAM_DB)
            .filter_map(|i| trace.narrow_lobe(i))
    }

    /// The highest that the lobe whose highest sample is `index` can be.
    ///
    /// A band-limited field falls from its top no faster than a cosine of the lobes' width. With the
    /// phase φ of that cosine between two samples of amplitudes 1 and r, the top is then at most
    /// √(1 + ((r − cos φ) / sin φ)²). That grows without bound as a step nears a lobe's width,
    /// where a null between the two samples is the likelier, so φ stops at 2.
    fn ceiling(&self, index: usize) -> f64 {
        let trace = self.beam.trace;
        let Trace { angles, levels, .. } = trace;
        if trace.is_end(index) {
            return levels[index];
        }
        let excess = |other: usize| {
            let phase = (PI * (angles[other] - angles[index]).abs() / self.lobe_width).min(2.0);
            let ratio = db_to_power(0.5 * (levels[other] - levels[index]));
            power_db(1.0 + ((ratio - phase.cos()).max(0.0) / phase.sin()).powi(2))
        };
        levels[index] + excess(index - 1).max(excess(index + 1))
    }
}
