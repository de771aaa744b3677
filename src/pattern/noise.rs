//! The noise on a cut, found from the cut itself.
//!
//! A finite aperture's power pattern is band-limited, so what varies faster than its lobes is noise.

use std::f64::consts::LN_10;

use super::filter::{chebyshev, divided_difference, is_even};
use super::trace::Trace;
use crate::units::db_to_power;

/// The samples in one window of the high-pass filter.
const TAPS: usize = 13;
/// The widest stop band, in cycles a sample, that leaves the filter enough to pass.
const WIDEST_STOP_BAND: f64 = 0.33;
/// The most windows that an estimate uses; more would not improve it.
const MOST_WINDOWS: usize = 400;
/// Decibels for a small relative change of power.
const DB_PER_SHARE: f64 = 10.0 / LN_10;
/// Less noise than this, in dB, is a file's rounding.
const ROUNDING_DB: f64 = 0.01;
/// No range measures this far below the peak, in dB.
const DYNAMIC_RANGE_FLOOR_DB: f64 = -120.0;
/// Lobes of more cycles a sample than this leak through the filter. Where they do, no more than
/// [`USUAL_NOISE_DB`] of its output is taken as the range's.
const LEAKING: f64 = 0.25;
const USUAL_NOISE_DB: f64 = 0.25;
/// The pattern that leaks is higher than a window's samples where the beam lies just outside it.
const LEAK_FACTOR: f64 = 3.0;

/// Noise that gives a power P, relative to the peak, the variance
/// `multiplicative` P² + 2 `floor` P.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Noise {
    /// The variance of the range's gain from sample to sample.
    multiplicative: f64,
    /// The power of the receiver's noise.
    floor: f64,
}

/// The filter's squared output at one place, and what a unit of each kind of noise would add to it.
struct Window {
    output: f64,
    per_multiplicative: f64,
    per_floor: f64,
    /// What the pattern itself may add.
    leak: f64,
}

impl Noise {
    /// The noise on `trace`, whose beam is at the sample `top`, whose highest side lobe is at `lobe`,
    /// and whose lobes beside the beam take `cycles` of their width from one sample to the next.
    pub fn of(trace: &Trace, top: usize, lobe: usize, cycles: f64) -> Self {
        // Too few samples cannot tell noise from the pattern.
        if trace.period.unwrap_or(trace.levels.len()) < 2 * TAPS {
            return Self::default();
        }
        let last = trace.levels.len() - TAPS;
        let filter = chebyshev(cycles.min(WIDEST_STOP_BAND));
        let window = |start| Window::new(trace, start, trace.levels[top], &filter);
        let mut at_lobe = [2, 6, 10]
            .into_iter()
            .map(|back| window(lobe.saturating_sub(back).min(last)));
        if at_lobe.all(|window| window.is_some_and(|window| window.is_clean())) {
            return Self::default();
        }
        // Lobes widen away from the aperture's normal, which is the multiple of 90° nearest the beam.
        let normal = 90.0 * (trace.angles[top] / 90.0).round();
        let slant = |index: usize| (trace.angles[index] - normal).to_radians().cos().abs();
        let count = trace.period.unwrap_or(usize::MAX).min(last + 1);
        let windows: Vec<Window> = (0..count)
            .step_by(count.div_ceil(MOST_WINDOWS))
            .filter(|start| cycles * slant(start + TAPS / 2) < 0.5 * slant(top))
            .filter_map(window)
            .collect();
        let mut noise = Self::most_likely(&windows);
        if cycles > LEAKING {
            noise.multiplicative = noise
                .multiplicative
                .min((USUAL_NOISE_DB / DB_PER_SHARE).powi(2));
        }
        noise
    }

    /// By the fixed-point iteration for variance components. An output beyond three standard
    /// deviations counts as three, so that a step or a glitch in the cut is not taken for noise.
    fn most_likely(windows: &[Window]) -> Self {
        if windows.is_empty() {
            return Self::default();
        }
        let mut noise = Self {
            multiplicative: 1e-3,
            floor: 1e-6,
        };
        for _ in 0..25 {
            let (mut found, mut expected) = ([0.0; 2], [0.0; 2]);
            for window in windows {
                let parts = [
                    noise.multiplicative * window.per_multiplicative,
                    noise.floor * window.per_floor,
                ];
                let variance = parts[0] + parts[1] + window.leak;
                for kind in 0..2 {
                    found[kind] += parts[kind] / variance * (window.output / variance).min(9.0);
                    expected[kind] += parts[kind] / variance;
                }
            }
            noise.multiplicative = (noise.multiplicative * found[0] / expected[0]).max(1e-12);
            noise.floor = (noise.floor * found[1] / expected[1]).max(1e-30);
        }
        noise
    }

    /// The standard deviation in dB of a sample `level` dB relative to the peak.
    pub fn at(self, level: f64) -> f64 {
        if self.floor == 0.0 {
            return 0.0;
        }
        DB_PER_SHARE * (self.multiplicative + 2.0 * self.floor / db_to_power(level)).sqrt()
    }
}

impl Window {
    /// `None` where the level does not change or the field ends, as behind a ground plane.
    /// `peak` is in dB, and
    /// `filter` is for even steps.
    fn new(trace: &Trace, start: usize, peak: f64, filter: &[f64; TAPS]) -> Option<Self> {
        let (angles, levels) = (
            &trace.angles[start..][..TAPS],
            &trace.levels[start..][..TAPS],
        );
        let is_clipped = |level: &f64| *level < peak + DYNAMIC_RANGE_FLOOR_DB;
        if levels.iter().all(|level| *level == levels[0]) || levels.iter().any(is_clipped) {
            return None;
        }
        let weights = if is_even(angles, 0.005) {
            *filter
        } else {
            divided_difference(angles)
        };
        let (mut output, mut per_multiplicative, mut per_floor) = (0.0, 0.0, 0.0);
        for (weight, level) in weights.iter().zip(levels) {
            let power = db_to_power(level - peak);
            output += weight * power;
            per_multiplicative += (weight * power).powi(2);
            per_floor += 2.0 * weight * weight * power;
        }
        // The stop band's ripple is the gain at zero frequency.
        let ripple: f64 = weights.iter().sum();
        let highest = levels.iter().copied().fold(f64::MIN, f64::max);
        Some(Self {
            leak: (LEAK_FACTOR * ripple * db_to_power(highest - peak)).powi(2),
            output: output * output,
            per_multiplicative,
            per_floor,
        })
    }

    fn is_clean(&self) -> bool {
        self.output < (ROUNDING_DB / DB_PER_SHARE).powi(2) * self.per_multiplicative
    }
}
