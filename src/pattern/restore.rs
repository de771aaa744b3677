//! A coarse cut restored between its samples.
//!
//! An aperture's field varies half as fast as its power, so samples too sparse for the power can
//! still hold the field. They lack its phase. But a well-made antenna's field is nearly real, and
//! changes sign at each null, and only the right signs make the amplitudes band-limited. How far
//! the best signs fail to do so measures both the noise and the field's imaginary part.

use std::f64::consts::PI;

use super::filter::{chebyshev, is_even};
use super::trace::Trace;
use crate::units::{db_to_power, power_db};

/// The restored points in each step.
const POINTS: usize = 6;
/// The samples on either side that a restored point draws on.
const REACH: usize = 7;
/// The samples in one window of the filter that judges the signs.
const TAPS: usize = 7;
/// A longer filter lets less of the beam leak through, but also sees only a part of the misfit, so
/// its output counts several times.
const LONG_TAPS: usize = 11;
const LONG_FILTER_FACTOR: f64 = 3.0;
/// The ways to sign all but one of a window's samples.
const STATES: usize = 1 << (TAPS - 1);
/// Beamwidths in units of λ/L that are tried, from a uniform aperture's to a strong taper's.
const BROADENINGS: [f64; 5] = [0.9, 1.05, 1.2, 1.35, 1.5];
/// The samples on either side of the peak that decide between them.
const NEAR_BEAM: usize = 16;
/// Below this level, in dB, it does not matter how a scan is continued.
const NEGLIGIBLE_DB: f64 = -20.0;
/// The power, relative to the peak, below which all windows weigh alike.
const WEIGHT_FLOOR: f64 = 1e-3;

pub(super) struct Restored {
    pub trace: Trace,
    /// For each point, the amplitude nearby that no real field explains, relative to the point's.
    pub misfit: Vec<f64>,
    /// Whether the scan ends so near the beam, and so high, that its mirror image distorts the beam.
    pub is_cramped: bool,
}

impl Restored {
    /// From samples `steps` beamwidths apart, of which `top` is the highest. `None` unless they are
    /// evenly spaced.
    pub fn of(sampled: &Trace, top: usize, steps: f64) -> Option<Self> {
        let count = sampled.period.unwrap_or(sampled.levels.len());
        if count <= REACH || !is_even(&sampled.angles, 0.1) {
            return None;
        }
        // A turn is opened opposite the beam. An open scan is mirrored at its ends.
        let first = sampled.period.map_or(0, |turn| top - turn / 2);
        let peak = sampled.levels[top];
        let amplitude = |padded: usize| {
            let index = match sampled.period {
                Some(turn) => (first + turn + padded - REACH) % turn,
                None => count - 1 - padded.abs_diff(REACH).abs_diff(count - 1),
            };
            db_to_power(0.5 * (sampled.levels[index] - peak))
        };
        let amplitudes: Vec<f64> = (0..count + 2 * REACH).map(amplitude).collect();
        let band = band(&amplitudes, top - first + REACH, steps);
        let (field, _) = signed(&amplitudes, &chebyshev(band));
        let (short, long) = (
            out_of_band_levels::<TAPS>(&field, band),
            out_of_band_levels::<LONG_TAPS>(&field, band),
        );
        let kernels = kernels(band);
        let points = sampled
            .period
            .map_or((count - 1) * POINTS + 1, |turn| turn * POINTS);
        let (mut angles, mut levels, mut misfit) = (Vec::new(), Vec::new(), Vec::new());
        for point in 0..points {
            let (sample, part) = (point / POINTS, point % POINTS);
            let value = dot(&field[sample + 1..], &kernels[part]);
            let [from, to] = [0, part.min(1)].map(|next| sampled.angles[first + sample + next]);
            angles.push(from + (to - from) * part as f64 / POINTS as f64);
            levels.push(peak + power_db(value * value));
            let nearest = ((point + POINTS / 2) / POINTS).min(count - 1);
            let worst = short[nearest].min(LONG_FILTER_FACTOR * long[nearest]);
            misfit.push(worst / value.abs().max(f64::MIN_POSITIVE));
        }
        let period = sampled.period.map(|_| points);
        if period.is_some() {
            let turn = |turns: f64| angles.iter().map(move |angle| angle + 360.0 * turns);
            angles = [-1.0, 0.0, 1.0].into_iter().flat_map(turn).collect();
            (levels, misfit) = (levels.repeat(3), misfit.repeat(3));
        }
        let trace = Trace {
            angles,
            levels,
            period,
        };
        let distorts =
            |end: usize| end.abs_diff(top) < REACH && sampled.levels[end] > peak + NEGLIGIBLE_DB;
        Some(Self {
            trace,
            misfit,
            is_cramped: distorts(0) || distorts(sampled.levels.len() - 1),
        })
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// For each sample of the padded `field`, the largest output of a filter of N taps within two
/// samples of it, scaled so that white noise keeps its size.
fn out_of_band_levels<const N: usize>(field: &[f64], band: f64) -> Vec<f64> {
    let filter: [f64; N] = chebyshev(band);
    let gain = dot(&filter, &filter).sqrt();
    let outputs: Vec<f64> = (field
        .windows(N)
        .map(|window| dot(window, &filter).abs() / gain))
    .collect();
    let around = outputs[REACH - N / 2 - 2..].windows(5);
    around
        .map(|near| near.iter().copied().fold(0.0, f64::max))
        .collect()
}

/// The field's highest frequency in cycles a sample, as the one that best fits around `top`.
fn band(amplitudes: &[f64], top: usize, steps: f64) -> f64 {
    let near =
        &amplitudes[top.saturating_sub(NEAR_BEAM)..amplitudes.len().min(top + NEAR_BEAM + 1)];
    let fits = BROADENINGS.map(|broadening| {
        let band = (0.5 * steps * broadening).min(0.45);
        (band, signed(near, &chebyshev(band)).1)
    });
    let better = |best: (f64, f64), next: (f64, f64)| if next.1 < best.1 { next } else { best };
    fits.into_iter().fold(fits[0], better).0
}

/// `amplitudes` with the signs that leave the least output from `filter`, and that output's energy,
/// by Viterbi's algorithm. Bit k of a choice is set where a window's sample k is negative.
fn signed(amplitudes: &[f64], filter: &[f64; TAPS]) -> (Vec<f64>, f64) {
    let mut energies = [0.0; STATES];
    // For each window and each choice of its later samples, whether its first is best negative.
    let mut decisions: Vec<[bool; STATES]> = Vec::new();
    for window in amplitudes.windows(TAPS) {
        let mut outputs = [dot(window, filter); 2 * STATES];
        for tap in 0..TAPS {
            for choice in 0..1 << tap {
                outputs[choice | 1 << tap] = outputs[choice] - 2.0 * filter[tap] * window[tap];
            }
        }
        // Noise grows with the level, so the beam's windows count for less.
        let weight = (dot(window, window) + WEIGHT_FLOOR).sqrt().recip();
        let before = energies;
        let energy = |choice: usize| before[choice % STATES] + weight * outputs[choice].powi(2);
        decisions.push(std::array::from_fn(|later| {
            let (positive, negative) = (energy(2 * later), energy(2 * later + 1));
            energies[later] = positive.min(negative);
            negative < positive
        }));
    }
    let best = (0..STATES).min_by(|a, b| energies[*a].total_cmp(&energies[*b]));
    let mut state = best.unwrap_or_default();
    let energy = energies[state];
    let mut field = amplitudes.to_vec();
    for (index, value) in field.iter_mut().enumerate().rev() {
        let is_negative = match index.checked_sub(decisions.len()) {
            Some(bit) => state >> bit & 1 == 1,
            None => {
                let is_negative = decisions[index][state];
                state = (2 * state + usize::from(is_negative)) % STATES;
                is_negative
            }
        };
        if is_negative {
            *value = -*value;
        }
    }
    (field, energy)
}

/// The interpolating weights for each point of a step: a sinc under an exponential window, which is
/// tapered as strongly as the room between `band` and its alias allows.
fn kernels(band: f64) -> [[f64; 2 * REACH]; POINTS] {
    let reach = REACH as f64;
    let taper = PI * reach * (1.0 - 2.0 * band).min(0.4);
    std::array::from_fn(|part| {
        std::array::from_fn(|tap| {
            let x = part as f64 / POINTS as f64 + reach - 1.0 - tap as f64;
            let sinc = if x == 0.0 {
                1.0
            } else {
                (PI * x).sin() / (PI * x)
            };
            sinc * (taper * ((1.0 - (x / reach).powi(2)).sqrt() - 1.0)).exp()
        })
    })
}
