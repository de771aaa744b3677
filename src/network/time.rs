//! A network against time, and against distance along a dispersive guide.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::Network;
use crate::numeric::{Gate, GateError, kaiser};
use crate::units::{SPEED_OF_LIGHT, power_db};

/// Samples of a response to each cell of resolution, and the most in all.
const OVERSAMPLING: f64 = 8.0;
const MOST_SAMPLES: usize = 8000;

/// A guide that waves travel along, after a fixed delay in the connector and the feed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dispersion {
    /// In Hz; zero for a line without dispersion.
    pub cutoff: f64,
    pub permittivity: f64,
    /// One way, in seconds.
    pub delay: f64,
}

impl Dispersion {
    /// The phase constant, which is zero below cut-off.
    fn beta(&self, frequency: f64) -> f64 {
        let above = (frequency.powi(2) - self.cutoff.powi(2)).max(0.0);
        TAU * (self.permittivity * above).sqrt() / SPEED_OF_LIGHT
    }

    /// The least group delay per metre up to `frequency`.
    fn slowness(&self, frequency: f64) -> f64 {
        TAU * frequency * self.permittivity / (SPEED_OF_LIGHT.powi(2) * self.beta(frequency))
    }
}

/// The band-pass impulse response of one parameter.
pub(crate) struct Impulse {
    /// Seconds, or metres along the guide.
    pub places: Vec<f64>,
    /// A lone echo that is the same at all frequencies peaks at its own level.
    pub levels_db: Vec<f64>,
    /// How far apart two echoes must lie to be told apart, in the unit of `places`.
    pub resolution: f64,
}

impl Impulse {
    /// The indices of the peaks within 30 dB of the highest, highest first.
    pub fn peaks(&self) -> Vec<usize> {
        let level = &self.levels_db;
        let floor = level.iter().copied().fold(f64::MIN, f64::max) - 30.0;
        let is_peak =
            |&i: &usize| level[i] > floor && level[i] > level[i - 1] && level[i] >= level[i + 1];
        let mut peaks: Vec<usize> = (1..level.len().saturating_sub(1)).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| level[b].total_cmp(&level[a]));
        peaks
    }
}

/// How many times a wave of parameter `(to, from)` covers the distance.
fn passes((to, from): (usize, usize)) -> f64 {
    if to == from { 2.0 } else { 1.0 }
}

impl Network {
    /// The response of `parameter` against time, or against distance along `guide`.
    ///
    /// It is Σ w·S·exp(+jΦ·x) over the sweep, with Φ the phase that a unit of x costs. The sum is
    /// direct, so the sweep need not be even. `None` if fewer than three frequencies propagate.
    pub(crate) fn impulse(
        &self,
        parameter: (usize, usize),
        guide: Option<Dispersion>,
    ) -> Option<Impulse> {
        let term = |(point, &frequency): (usize, &f64)| {
            let s = self.s(point, parameter.0, parameter.1);
            let Some(guide) = guide else {
                return Some((TAU * frequency, s));
            };
            // A reflection passes one feed twice, and a transmission two feeds once.
            let s = s * Complex64::cis(TAU * frequency * 2.0 * guide.delay);
            (frequency > guide.cutoff).then(|| (passes(parameter) * guide.beta(frequency), s))
        };
        let terms: Vec<(f64, Complex64)> = self
            .frequencies
            .iter()
            .enumerate()
            .filter_map(term)
            .collect();
        let [(first, _), _, .., (last, _)] = terms[..] else {
            return None;
        };
        let cell = TAU / (last - first);
        let period = cell * (terms.len() - 1) as f64;
        let count = MOST_SAMPLES.min((0.9 * period / cell * OVERSAMPLING) as usize);
        let (step, start) = (cell / OVERSAMPLING, -(4.0 * cell).min(0.1 * period));

        let mut sums = vec![Complex64::ZERO; count];
        let mut total = 0.0;
        for (index, &(phase, s)) in terms.iter().enumerate() {
            let share =
                terms[(index + 1).min(terms.len() - 1)].0 - terms[index.saturating_sub(1)].0;
            let weight = share * kaiser((2.0 * phase - first - last) / (last - first));
            total += weight;
            let (mut wave, turn) = (
                weight * s * Complex64::cis(phase * start),
                Complex64::cis(phase * step),
            );
            for sum in &mut sums {
                *sum += wave;
                wave *= turn;
            }
        }
        Some(Impulse {
            places: (0..count)
                .map(|index| start + step * index as f64)
                .collect(),
            levels_db: sums
                .iter()
                .map(|sum| power_db((sum / total).norm_sqr()))
                .collect(),
            // The window's main lobe is this wide at −6 dB.
            resolution: 2.0 * cell,
        })
    }

    /// Keeps only what arrives within `gate`, in `parameter`.
    pub(crate) fn gate(&mut self, parameter: (usize, usize), gate: Gate) -> Result<(), GateError> {
        self.gate_about(parameter, gate, &|_| 0.0)
    }

    /// The same for a gate whose ends are metres along `guide`.
    ///
    /// The dispersion up to the gate's centre is taken out first, so that an echo there is sharp.
    pub(crate) fn gate_along(
        &mut self,
        parameter: (usize, usize),
        gate: Gate,
        guide: Dispersion,
    ) -> Result<(), GateError> {
        let middle = (self.frequencies[0] + self.frequencies[self.frequencies.len() - 1]) / 2.0;
        let half = passes(parameter) * (gate.stop - gate.start) / 2.0 * guide.slowness(middle);
        let centre = passes(parameter) * (gate.start + gate.stop) / 2.0;
        let phase =
            |frequency: f64| guide.beta(frequency) * centre + 4.0 * PI * frequency * guide.delay;
        let in_time = Gate {
            start: -half,
            stop: half,
            ..gate
        };
        self.gate_about(parameter, in_time, &phase)
    }

    fn gate_about(
        &mut self,
        (to, from): (usize, usize),
        gate: Gate,
        phase: &dyn Fn(f64) -> f64,
    ) -> Result<(), GateError> {
        let turns: Vec<Complex64> = self
            .frequencies
            .iter()
            .map(|&f| Complex64::cis(phase(f)))
            .collect();
        let advanced = |(point, turn): (usize, &Complex64)| self.s(point, to, from) * turn;
        let mut values: Vec<Complex64> = turns.iter().enumerate().map(advanced).collect();
        gate.apply(&self.frequencies, &mut values)?;
        let entries = self
            .s
            .iter_mut()
            .skip(to * self.ports + from)
            .step_by(self.ports.pow(2));
        for (entry, (value, turn)) in entries.zip(values.iter().zip(&turns)) {
            *entry = value / turn;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GUIDE: Dispersion = Dispersion {
        cutoff: 16.2e9,
        permittivity: 3.0,
        delay: 40e-12,
    };

    fn echo(level: f64, distance: f64, frequency: f64) -> Complex64 {
        Complex64::from_polar(
            level,
            -2.0 * (GUIDE.beta(frequency) * distance + TAU * frequency * GUIDE.delay),
        )
    }

    /// Synthetic echoes of −20 dB at 30 mm and −14 dB at 150 mm.
    fn two_echoes() -> Network {
        let frequencies: Vec<f64> = (0..401).map(|i| 20e9 + 25e6 * f64::from(i)).collect();
        let s = frequencies
            .iter()
            .map(|&f| echo(0.1, 0.03, f) + echo(0.2, 0.15, f))
            .collect();
        Network::new(1, frequencies, s, 50.0)
    }

    #[test]
    fn echoes_stand_at_their_distances_and_levels_despite_dispersion() {
        let impulse = two_echoes().impulse((0, 0), Some(GUIDE)).unwrap();
        let peaks = impulse.peaks();
        assert_eq!(peaks.len(), 2);
        for (peak, (distance, level)) in peaks.into_iter().zip([(0.15, -13.98), (0.03, -20.0)]) {
            assert!((impulse.places[peak] - distance).abs() < 0.5e-3);
            assert!((impulse.levels_db[peak] - level).abs() < 0.05);
        }
    }

    #[test]
    fn a_gate_along_the_guide_leaves_one_echo() {
        let mut network = two_echoes();
        network
            .gate_along((0, 0), Gate::new(0.11, 0.19), GUIDE)
            .unwrap();
        for (point, &frequency) in network.frequencies.iter().enumerate() {
            assert!((network.s(point, 0, 0) - echo(0.2, 0.15, frequency)).norm() < 0.002);
        }
    }
}
