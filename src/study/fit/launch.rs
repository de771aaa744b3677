//! What lies between the analyser's reference plane and the board's edge.
//!
//! From the analyser, a launch is a matched lossy line and then a lossless two-port. Any lossless
//! reciprocal two-port is a line followed by [−Γ*, t; t, Γ], with Γ the reflection that the board
//! sees and t = √(1 − |Γ|²). Whatever reflects within a delay T of the edge gives a Γ whose impulse
//! response ends at 2T, so over a band it is a short sum of evenly spaced echoes:
//!
//! Γ(f) = (f/f₀)·Σ cₙ·exp(−j2π(f − f₀)·n·Δ).
//!
//! That holds capacitances, inductances and steps alike, and is linear in the unknowns cₙ. A second
//! such sum is added to the analyser's side alone, for loss among the reflections and for the
//! calibration's directivity.

use std::f64::consts::{LN_10, TAU};
use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::unknown::Tap;
use super::{Unknown, Values};
use crate::antenna::Antenna;
use crate::solver::{Microstrip, TwoPort};
use crate::units::SPEED_OF_LIGHT;

/// The round trip from the board's edge to the furthest reflection of a launch, in seconds.
pub(super) const LONGEST_ECHO: f64 = 150e-12;

/// Where the echoes of one sum lie.
#[derive(Clone, Debug)]
pub(super) struct Taps {
    spacing: f64,
    places: RangeInclusive<i32>,
}

impl Taps {
    /// Those of the reflection that the board sees. They reach inward over the feed too, whose own
    /// reflection is known only roughly.
    ///
    /// The guide's single-mode band is as wide as its cut-off frequency, so this spacing is twice as
    /// fine as any sweep needs.
    pub fn of_reflection(drawing: &Antenna) -> Self {
        let spacing = 0.5 / drawing.cutoff_frequency();
        let feed = drawing.feed.length();
        let inward = 2.0 * feed * drawing.laminate.permittivity.sqrt() / SPEED_OF_LIGHT;
        Self {
            spacing,
            places: -(inward / spacing).ceil() as i32..=(LONGEST_ECHO / spacing).ceil() as i32,
        }
    }

    /// Those of the analyser's side, which may come before the edge's own echo or after it.
    pub fn of_directivity(drawing: &Antenna) -> Self {
        let Self { spacing, places } = Self::of_reflection(drawing);
        let furthest = (-places.start()).max(*places.end());
        Self {
            spacing,
            places: -furthest..=furthest,
        }
    }

    /// All of one port's.
    pub fn at_port(&self, port: usize) -> Vec<Tap> {
        let parts = |place| {
            [false, true].map(|is_imaginary| Tap {
                port,
                place,
                is_imaginary,
            })
        };
        self.places.clone().flat_map(parts).collect()
    }

    fn echoes(self, port: usize, value: impl Fn(Tap) -> f64) -> Echoes {
        let parts = self.at_port(port);
        let amplitude = |pair: &[Tap]| Complex64::new(value(pair[0]), value(pair[1]));
        Echoes {
            amplitudes: parts.chunks(2).map(amplitude).collect(),
            taps: self,
        }
    }
}

/// A sum of echoes, with an amplitude for each tap.
struct Echoes {
    taps: Taps,
    amplitudes: Vec<Complex64>,
}

impl Echoes {
    /// The sum at `detuning` Hz above the centre frequency, by Horner's rule.
    fn at(&self, detuning: f64) -> Complex64 {
        let turn = Complex64::cis(-TAU * detuning * self.taps.spacing);
        let latest_first = self.amplitudes.iter().rev();
        latest_first.fold(Complex64::ZERO, |sum, amplitude| sum * turn + amplitude)
            * turn.powi(*self.taps.places.start())
    }
}

/// One port's connector, with the adapters before it.
pub(crate) struct Launch {
    centre: f64,
    reflection: Echoes,
    directivity: Echoes,
    delay: f64,
    phase: f64,
    /// In dB at the centre frequency, and its further rise.
    loss: f64,
    loss_slope: f64,
    /// The delay of the line that is added to the feed.
    feed_delay: f64,
}

impl Launch {
    /// The launches of both ports of `drawing`'s board, as `values` have them.
    pub fn pair(values: &Values, drawing: &Antenna) -> [Self; 2] {
        let centre = drawing.centre_frequency;
        let feed = Microstrip::new(&drawing.laminate, drawing.feed.line_width, centre);
        [(0, 1.0), (1, -1.0)].map(|(port, sign)| Self {
            centre,
            reflection: Taps::of_reflection(drawing)
                .echoes(port, |tap| values.get(Unknown::Reflection(tap))),
            directivity: Taps::of_directivity(drawing)
                .echoes(port, |tap| values.get(Unknown::Directivity(tap))),
            delay: values.get(Unknown::Delay(port)),
            phase: values.get(Unknown::Phase(port)),
            loss: values.get(Unknown::ConnectorLoss) + sign * values.get(Unknown::LossImbalance),
            loss_slope: values.get(Unknown::LossSlope),
            feed_delay: values.get(Unknown::FeedLength) * feed.propagation.im / (TAU * centre),
        })
    }

    /// The reflection Γ that the board sees.
    pub(super) fn reflection(&self, frequency: f64) -> Complex64 {
        frequency / self.centre * self.reflection.at(frequency - self.centre)
    }

    /// The two-port from the analyser to the board.
    pub fn at(&self, frequency: f64) -> TwoPort {
        let (relative, detuning) = (frequency / self.centre, frequency - self.centre);
        let decibels = self.loss * relative.sqrt() + self.loss_slope * (relative - 1.0);
        let lag = self.phase + TAU * detuning * self.delay;
        let line = Complex64::new(-decibels * LN_10 / 20.0, -lag).exp();
        let feed = Complex64::cis(-TAU * frequency * self.feed_delay);
        let reflection = self.reflection(frequency);
        TwoPort {
            s11: (self.directivity.at(detuning) - reflection.conj()) * line * line,
            s21: (1.0 - reflection.norm_sqr()).max(0.0).sqrt() * line * feed,
            s22: reflection * feed * feed,
        }
    }
}

/// The board's matrix `s`, by rows, as it is seen through the launches `near` and `far`.
pub(crate) fn connect([near, far]: [TwoPort; 2], s: [Complex64; 4]) -> [Complex64; 4] {
    let board = TwoPort {
        s11: s[0],
        s21: s[2],
        s22: s[3],
    };
    let whole = near.then(board).then(TwoPort {
        s11: far.s22,
        s22: far.s11,
        ..far
    });
    [whole.s11, whole.s21, whole.s21, whole.s22]
}

#[cfg(test)]
mod tests {
    use faer::linalg::solvers::SolveLstsq;
    use faer::{Col, Mat};

    use super::*;
    use crate::antenna::thesis_antenna;

    #[test]
    fn the_taps_hold_any_reflection_within_reach_and_the_launch_stays_lossless() {
        let drawing = thesis_antenna();
        let taps = Taps::of_reflection(&drawing).at_port(0);
        let frequency = |row: usize| 20e9 + 0.25e9 * (row / 2) as f64;
        let part = |z: Complex64, row: usize| [z.re, z.im][row % 2];
        let basis = Mat::from_fn(82, taps.len(), |row, column| {
            let values = Values::only(Unknown::Reflection(taps[column]), 1.0);
            let [launch, _] = Launch::pair(&values, &drawing);
            part(launch.reflection(frequency(row)), row)
        });
        for (distance, power) in [(0.0, 1), (5e-12, 0), (25e-12, 1), (43e-12, 2), (60e-12, 0)] {
            let wanted = |f: f64| {
                Complex64::from_polar(
                    0.126 * (f / 25e9).powi(power),
                    1.0 - TAU * f * 2.0 * distance,
                )
            };
            let samples = Col::from_fn(82, |row| part(wanted(frequency(row)), row));
            let amplitudes = basis.qr().solve_lstsq(&samples);
            let mut values = Values::only(Unknown::Delay(0), 80e-12);
            for (tap, amplitude) in taps.iter().zip(amplitudes.iter()) {
                values.set(Unknown::Reflection(*tap), *amplitude);
            }
            let [launch, _] = Launch::pair(&values, &drawing);
            for f in [20e9, 23.1e9, 27.7e9, 30e9] {
                let TwoPort { s11, s21, s22 } = launch.at(f);
                assert!((s22 - wanted(f)).norm() < 1e-4, "{distance} at {f}");
                assert!((s11.norm_sqr() + s21.norm_sqr() - 1.0).abs() < 1e-12);
                assert!((s11 * s21.conj() + s21 * s22.conj()).norm() < 1e-12);
            }
        }
    }
}
