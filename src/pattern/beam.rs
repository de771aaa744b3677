//! The main beam of a cut, and what lies outside it.

use std::ops::RangeInclusive;

use super::trace::Trace;

/// Half power, in dB below the peak.
pub(super) const HALF_POWER_DB: f64 = 10.0 * std::f64::consts::LOG10_2;
/// The least rise out of a dip, in dB, that starts a side lobe.
const LEAST_RISE_DB: f64 = 0.5;
/// The same within [`UPPER_BEAM_DB`] of the peak, where a chamber's reflections ripple the beam.
const LEAST_UPPER_RISE_DB: f64 = 1.5;
pub(super) const UPPER_BEAM_DB: f64 = 10.0;
/// The noise in dB that a clean beam seems to have, from its own shape and a file's rounding.
const CLEAN_DB: f64 = 0.01;
/// The samples that are enough to fit a noisy beam's top.
const FITTED_SAMPLES: usize = 9;

/// The least rise in dB that starts a side lobe, out of a dip `depth` dB below the peak.
pub(super) fn least_rise(depth: f64) -> f64 {
    if depth < UPPER_BEAM_DB {
        LEAST_UPPER_RISE_DB
    } else {
        LEAST_RISE_DB
    }
}

/// The lobe around a trace's highest sample.
#[derive(Clone, Copy)]
pub(super) struct Beam<'a> {
    pub trace: &'a Trace,
    /// The index of the highest sample.
    pub top: usize,
    /// Sample-to-sample noise on the beam, in dB.
    noise: f64,
    /// The direction of the peak in degrees, not wrapped.
    pub angle: f64,
    /// The level of the peak, in dB.
    pub level: f64,
}

impl<'a> Beam<'a> {
    pub fn of(trace: &'a Trace) -> Self {
        let top = trace.highest();
        let mut beam = Self {
            trace,
            top,
            noise: 0.0,
            angle: trace.angles[top],
            level: trace.levels[top],
        };
        if !trace.is_end(top) {
            beam.noise = trace.noise(beam.within(UPPER_BEAM_DB));
            (beam.angle, beam.level) = beam.maximum();
        }
        beam
    }

    /// This beam on `trace`, its own or a smoothed copy, where its samples have a standard
    /// deviation of `noise` dB. Its peak is that of a parabola, if one fits. A beam is a parabola
    /// only near its top, so the fit goes no deeper than it must for enough samples.
    pub fn in_noise(&self, trace: &'a Trace, noise: f64) -> Self {
        let mut beam = Self::of(trace);
        let upper = self.within(HALF_POWER_DB);
        if upper.clone().count() >= FITTED_SAMPLES && self.is_clean(&upper) {
            (beam.angle, beam.level) = (self.angle, self.level);
            return beam;
        }
        let [shallow, middling, deep] = [
            (1.0 + 6.0 * noise).min(HALF_POWER_DB),
            HALF_POWER_DB,
            2.0 * HALF_POWER_DB,
        ]
        .map(|depth| beam.within(depth));
        let is_enough = |cap: &RangeInclusive<usize>| cap.clone().count() >= FITTED_SAMPLES;
        let cap = [shallow, middling]
            .into_iter()
            .find(is_enough)
            .unwrap_or(deep);
        if cap.clone().count() >= 4
            && let Some((vertex, residual)) = trace.fitted_maximum(cap)
            && residual <= 3.0 * noise
        {
            (beam.angle, beam.level) = vertex;
        }
        beam
    }

    /// The most noise in dB that the beam's own samples allow, where they are enough to tell.
    pub fn most_noise(&self) -> f64 {
        if self.noise > 0.0 {
            4.0 * self.noise
        } else {
            f64::INFINITY
        }
    }

    /// Whether the highest sample is an end of the scan, so that the peak may lie beyond it.
    pub fn is_cut_off(&self) -> bool {
        self.trace.is_end(self.top)
    }

    /// Whether the beam has no more than two samples, which cannot show its shape.
    pub fn is_spike(&self) -> bool {
        let (first, last) = self.within(UPPER_BEAM_DB).into_inner();
        last - first < 2
    }

    /// The spacing of the samples at the top, in degrees.
    pub fn step(&self) -> f64 {
        let angles = &self.trace.angles;
        let (first, last) = (
            self.top.saturating_sub(1),
            (self.top + 1).min(angles.len() - 1),
        );
        (angles[last] - angles[first]) / (last - first).max(1) as f64
    }

    /// The samples from the top outward, toward rising angles if `side` is 1 and falling if −1.
    pub fn outward(&self, side: isize) -> impl Iterator<Item = usize> + use<> {
        let (top, count) = (self.top, self.trace.levels.len());
        let steps = self.trace.period.unwrap_or(count) as isize;
        (1..steps).map_while(move |step| top.checked_add_signed(side * step).filter(|i| *i < count))
    }

    /// The unbroken run of samples no more than `depth` dB below the highest.
    fn within(&self, depth: f64) -> RangeInclusive<usize> {
        let levels = &self.trace.levels;
        let end = |side| {
            let run = (self.outward(side)).take_while(|i| levels[*i] >= levels[self.top] - depth);
            run.last().unwrap_or(self.top)
        };
        end(-1)..=end(1)
    }

    /// Whether the beam shows no noise, and the samples of `cap` rise to the top and fall from it
    /// at every step.
    fn is_clean(&self, cap: &RangeInclusive<usize>) -> bool {
        let levels = &self.trace.levels;
        self.noise < CLEAN_DB
            && levels[*cap.start()..=self.top].is_sorted_by(|a, b| a < b)
            && levels[self.top..=*cap.end()].is_sorted_by(|a, b| a > b)
    }

    /// The peak: fitted where noise or rounding hides it, and interpolated otherwise.
    fn maximum(&self) -> (f64, f64) {
        let Trace { angles, levels, .. } = self.trace;
        let cap = self.within((1.0 + 6.0 * self.noise).min(HALF_POWER_DB));
        let (first, last) = (*cap.start(), *cap.end());
        if !self.is_clean(&cap)
            && last - first >= 4
            && let Some((vertex, residual)) = self.trace.fitted_maximum(cap)
            && residual <= 3.0 * self.noise
        {
            return vertex;
        }
        let (first, last) = self.within(0.0).into_inner();
        if last - first >= 2 {
            return (0.5 * (angles[first] + angles[last]), levels[self.top]);
        }
        self.trace.maximum(self.top)
    }

    /// The dip that parts the beam from the first side lobe on `side`, or failing that the lowest
    /// sample there, and whether a lobe follows.
    pub fn edge(&self, side: isize) -> (usize, bool) {
        let levels = &self.trace.levels;
        let mut dip = self.top;
        for index in self.outward(side) {
            if levels[index] < levels[dip] {
                dip = index;
            }
            let depth = self.level - levels[dip];
            let least = least_rise(depth);
            let rise = levels[index] - levels[dip];
            if depth > HALF_POWER_DB && rise > least.max((8.0 * self.noise).min(4.0)) {
                return (dip, true);
            }
        }
        (dip, false)
    }

    /// The half-power angle on `side`. Where noise makes several, the mean of the outermost two.
    fn half_power_angle(&self, side: isize) -> Option<f64> {
        let half = self.level - HALF_POWER_DB;
        let (edge, _) = self.edge(side);
        let levels = &self.trace.levels;
        let mut falls = (self.outward(side).take(edge.abs_diff(self.top)))
            .map(|below| (below.wrapping_add_signed(-side), below))
            .filter(|(above, below)| levels[*above] > half && levels[*below] <= half)
            .map(|(above, below)| self.trace.crossing(above, below, half));
        let first = falls.next()?;
        Some(0.5 * (first + falls.last().unwrap_or(first)))
    }

    /// The half-power beamwidth in degrees, if the scan reaches half power on both sides.
    pub fn width(&self) -> Option<f64> {
        Some(self.half_power_angle(1)? - self.half_power_angle(-1)?)
    }

    /// A stand-in for the width where there is none: twice the one side that reaches half power, or
    /// else a full turn.
    pub fn width_by_one_side(&self) -> f64 {
        let side = self.half_power_angle(1).or(self.half_power_angle(-1));
        side.map_or(360.0, |angle| 2.0 * (angle - self.angle).abs())
    }

    /// The samples beyond two results of [`edge`](Self::edge), left then right.
    pub fn outside(
        &self,
        [(left, lobe_left), (right, lobe_right)]: [(usize, bool); 2],
    ) -> impl Iterator<Item = usize> + use<> {
        let levels = &self.trace.levels;
        let outside = match self.trace.period {
            Some(period) => [right + 1..left + period, 0..0],
            None => [
                0..if lobe_left { left } else { 0 },
                right + 1..if lobe_right { levels.len() } else { 0 },
            ],
        };
        outside.into_iter().flatten()
    }

    /// The highest sample outside the beam, if there is a lobe there.
    pub fn highest_outside(&self) -> Option<usize> {
        let levels = &self.trace.levels;
        let outside = self.outside([self.edge(-1), self.edge(1)]);
        outside.reduce(|best, next| {
            if levels[next] > levels[best] {
                next
            } else {
                best
            }
        })
    }
}
