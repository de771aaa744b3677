//! Time gating of a complex sweep.
//!
//! A gate smears each frequency into its neighbours, which the band's edges lack. So the sweep is
//! first continued past both edges by linear prediction, and only the continuation is tapered.

use std::f64::consts::PI;

use num_complex::Complex64;
use rustfft::FftPlanner;

/// The fewest points that can be gated.
const FEWEST: usize = 8;
/// The most echoes that the continuation follows.
const ORDER: usize = 48;

/// The weight that a gate gives to the times within it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GateShape {
    /// Flat over the middle half, with cosine flanks: what lies there passes unchanged.
    #[default]
    Flat,
    /// Kaiser's window with β = 6, as in scikit-rf: only what lies at the centre passes unchanged.
    Kaiser,
}

/// A span of time to keep.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[non_exhaustive]
pub struct Gate {
    /// Where it opens, in seconds.
    pub start: f64,
    /// Where it closes, in seconds.
    pub stop: f64,
    /// Its shape between the two.
    #[serde(default)]
    pub shape: GateShape,
}

/// A gate and a sweep that do not suit each other.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GateError {
    /// The sweep is too short or not evenly spaced.
    #[error("gating needs at least {FEWEST} evenly spaced frequencies")]
    Uneven,
    /// The gate is shorter than twice the sweep's resolution, which is given in seconds.
    #[error(
        "the gate is too short for a sweep that resolves {:.3} ns", .0 * 1e9
    )]
    TooShort(f64),
    /// The gate is longer than the time, given in seconds, after which the response repeats.
    #[error(
        "the gate is longer than the {:.3} ns after which this sweep's response repeats", .0 * 1e9
    )]
    TooLong(f64),
}

impl GateError {
    /// What to do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::Uneven => "use a linear sweep",
            Self::TooShort(_) => "make it at least four times that, with its start before its stop",
            Self::TooLong(_) => "shorten it, or sweep more points",
        }
    }
}

/// Kaiser's window with β = 6 at `place`, from −1 to 1.
pub(crate) fn kaiser(place: f64) -> f64 {
    let bessel_i0 = |x2: f64| {
        (1..25)
            .rev()
            .fold(1.0, |sum, k| 1.0 + sum * x2 / f64::from(4 * k * k))
    };
    bessel_i0(36.0 * (1.0 - place * place)) / bessel_i0(36.0)
}

impl Gate {
    /// A flat-topped gate from `start` to `stop`, in seconds.
    pub fn new(start: f64, stop: f64) -> Self {
        Self {
            start,
            stop,
            shape: GateShape::Flat,
        }
    }

    /// The weight at `place`, which runs from −1 at the start to 1 at the stop.
    fn weight(&self, place: f64) -> f64 {
        match self.shape {
            _ if place.abs() > 1.0 => 0.0,
            GateShape::Flat => (PI * (place.abs() - 0.5).max(0.0)).cos().powi(2),
            GateShape::Kaiser => kaiser(place),
        }
    }

    /// The step of `frequencies`, if they can be gated so.
    fn step(&self, frequencies: &[f64]) -> Result<f64, GateError> {
        let [first, .., last] = *frequencies else {
            return Err(GateError::Uneven);
        };
        let step = (last - first) / (frequencies.len() - 1) as f64;
        let in_place = |(i, f): (usize, &f64)| (f - first - step * i as f64).abs() < 0.01 * step;
        if frequencies.len() < FEWEST || !frequencies.iter().enumerate().all(in_place) {
            return Err(GateError::Uneven);
        }
        match self.stop - self.start {
            span if span * step > 1.0 => Err(GateError::TooLong(step.recip())),
            span if span * (last - first) >= 2.0 => Ok(step),
            _ => Err(GateError::TooShort((last - first).recip())),
        }
    }

    /// Gates `values`, one at each of the rising `frequencies`.
    pub(crate) fn apply(
        &self,
        frequencies: &[f64],
        values: &mut [Complex64],
    ) -> Result<(), GateError> {
        let step = self.step(frequencies)?;
        let count = values.len();
        let size = (4 * count).next_power_of_two();
        let mut spectrum = vec![Complex64::ZERO; size];
        spectrum[..count].copy_from_slice(values);
        let reversed: Vec<Complex64> = values.iter().rev().copied().collect();
        let beyond = continuation(values)
            .into_iter()
            .zip(continuation(&reversed));
        for (index, (above, below)) in beyond.enumerate() {
            let taper = (PI / 2.0 * index as f64 / count as f64).cos().powi(2);
            spectrum[count + index] = above * taper;
            spectrum[size - 1 - index] = below * taper;
        }

        let mut planner = FftPlanner::new();
        planner.plan_fft_inverse(size).process(&mut spectrum);
        let (centre, half) = (
            (self.start + self.stop) / 2.0,
            (self.stop - self.start) / 2.0,
        );
        for (index, value) in spectrum.iter_mut().enumerate() {
            let periods = index as f64 / size as f64 - centre * step;
            *value *= self.weight((periods - periods.round()) / (step * half)) / size as f64;
        }
        planner.plan_fft_forward(size).process(&mut spectrum);
        values.copy_from_slice(&spectrum[..count]);
        Ok(())
    }
}

/// As many values again as `values`, predicted past its end from its upper half.
fn continuation(values: &[Complex64]) -> Vec<Complex64> {
    let near = &values[values.len() / 2..];
    let filter = burg(near, ORDER.min(near.len() / 3));
    let mut all = values.to_vec();
    for _ in 0..values.len() {
        let next: Complex64 = filter
            .iter()
            .zip(all.iter().rev())
            .map(|(a, x)| a * x)
            .sum();
        all.push(-next);
    }
    all.split_off(values.len())
}

/// Burg's prediction filter a₁…, for which xₙ + Σ aₖ·xₙ₋ₖ ≈ 0. Its predictions never grow.
fn burg(values: &[Complex64], order: usize) -> Vec<Complex64> {
    let (mut forward, mut backward) = (values.to_vec(), values.to_vec());
    let noise_floor = 1e-12 * values.iter().map(Complex64::norm_sqr).sum::<f64>();
    let mut filter: Vec<Complex64> = Vec::new();
    for _ in 0..order {
        forward.remove(0);
        backward.pop();
        let pairs = || forward.iter().zip(&backward);
        let energy: f64 = pairs().map(|(f, b)| f.norm_sqr() + b.norm_sqr()).sum();
        if energy <= noise_floor {
            break;
        }
        let reflection = -2.0 * pairs().map(|(f, b)| f * b.conj()).sum::<Complex64>() / energy;
        for (f, b) in forward.iter_mut().zip(&mut backward) {
            (*f, *b) = (*f + reflection * *b, *b + reflection.conj() * *f);
        }
        let mirrored = filter.iter().zip(filter.iter().rev());
        let longer = mirrored
            .map(|(a, back)| a + reflection * back.conj())
            .chain([reflection]);
        filter = longer.collect();
    }
    filter
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn sweep() -> Vec<f64> {
        (0..201).map(|i| 20e9 + 50e6 * f64::from(i)).collect()
    }

    fn echo(level: f64, delay: f64) -> impl Fn(&f64) -> Complex64 {
        move |frequency| Complex64::from_polar(level, -2.0 * PI * frequency * delay)
    }

    proptest! {
        #![proptest_config(crate::seeded(32, 4))]

        #[test]
        fn an_echo_in_the_gate_is_kept_out_to_the_band_edges(
            inside in 2.6e-9..3.4e-9,
            outside in 4.5e-9..19e-9,
            level in 0.1..2.0,
        ) {
            let (kept, stray) = (echo(0.3, inside), echo(0.3 * level, outside));
            let frequencies = sweep();
            let mut values: Vec<Complex64> = frequencies.iter().map(|f| kept(f) + stray(f)).collect();
            Gate::new(2e-9, 4e-9).apply(&frequencies, &mut values).unwrap();
            for (value, frequency) in values.iter().zip(&frequencies) {
                prop_assert!((value - kept(frequency)).norm() < 0.003);
            }
        }
    }

    #[test]
    fn gates_that_the_sweep_cannot_carry_are_refused() {
        let mut frequencies = sweep();
        let check = |f: &[f64], stop| Gate::new(0.0, stop).apply(f, &mut [Complex64::ZERO; 201]);
        assert_eq!(check(&frequencies, 1e-9), Ok(()));
        assert!(matches!(
            check(&frequencies, 0.1e-9),
            Err(GateError::TooShort(_))
        ));
        assert!(matches!(
            check(&frequencies, 21e-9),
            Err(GateError::TooLong(_))
        ));
        frequencies[7] += 20e6;
        assert_eq!(check(&frequencies, 1e-9), Err(GateError::Uneven));
    }
}
