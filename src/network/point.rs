//! A network at one frequency, sampled or interpolated.

use num_complex::Complex64;

use super::{Known, Network};
use crate::units::format_frequency;

/// Frequencies this close, relative to their size, differ only by a change of unit.
const SAME_FREQUENCY: f64 = 1e-12;

/// The S-matrix of a [`Network`] at one frequency.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    frequency: f64,
    ports: usize,
    /// By row, then column.
    pub(super) s: Vec<Complex64>,
    /// As `s`; empty where every parameter is complex.
    pub(super) known: Vec<Known>,
}

/// A frequency that the data do not cover.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("{} is outside the data, which run from {} to {}",
    format_frequency(*.frequency), format_frequency(*.start), format_frequency(*.stop))]
pub struct OutOfRange {
    frequency: f64,
    start: f64,
    stop: f64,
}

impl Point {
    /// The frequency, in Hz.
    pub fn frequency(&self) -> f64 {
        self.frequency
    }

    /// The number of ports.
    pub fn ports(&self) -> usize {
        self.ports
    }

    /// The wave out of port `to` for a unit wave into port `from`, both counted from 0.
    pub fn s(&self, to: usize, from: usize) -> Complex64 {
        self.s[to * self.ports + from]
    }

    /// The transfer matrix T, by rows, with (b₁, a₁) = T (a₂, b₂), so that a cascade is a product.
    /// `None` unless this is a complete two-port that transmits.
    pub fn t(&self) -> Option<[[Complex64; 2]; 2]> {
        let [s11, s12, s21, s22] = self.transmitting()?;
        Some([[s12 - s11 * s22 / s21, s11 / s21], [-s22 / s21, 1.0 / s21]])
    }

    /// The chain matrix, by rows, with (V₁, I₁) = ABCD (V₂, −I₂), for ports referred to
    /// `references` in Ω. `None` unless this is a complete two-port that transmits.
    pub fn abcd(&self, references: [Complex64; 2]) -> Option<[[Complex64; 2]; 2]> {
        let [s11, s12, s21, s22] = self.transmitting()?;
        let [first, second] = references.map(Complex64::sqrt);
        let term = |one: f64, two: f64| {
            ((1.0 + one * s11) * (1.0 + two * s22) - one * two * s12 * s21) / (2.0 * s21)
        };
        Some([
            [
                term(1.0, -1.0) * first / second,
                term(1.0, 1.0) * first * second,
            ],
            [
                term(-1.0, -1.0) / (first * second),
                term(-1.0, 1.0) * second / first,
            ],
        ])
    }

    fn transmitting(&self) -> Option<[Complex64; 4]> {
        let s = <[Complex64; 4]>::try_from(self.s.as_slice()).ok()?;
        let is_complete = !self.known.contains(&Known::Magnitude) && !s.iter().any(|s| s.is_nan());
        (is_complete && s[2] != Complex64::ZERO).then_some(s)
    }

    /// What the data say about [`Point::s`].
    pub fn known(&self, to: usize, from: usize) -> Known {
        let entry = self.known.get(to * self.ports() + from);
        entry.copied().unwrap_or(Known::Complex)
    }
}

impl Network {
    /// The sample at `index` in [`Network::frequencies`].
    pub fn point(&self, index: usize) -> Point {
        Point {
            frequency: self.frequencies[index],
            ports: self.ports,
            s: self.matrix(index).to_vec(),
            known: self.known.clone(),
        }
    }

    /// The network at `frequency` in Hz, linear in magnitude and phase between samples.
    ///
    /// # Errors
    ///
    /// Outside the sampled range: nothing is extrapolated.
    pub fn at(&self, frequency: f64) -> Result<Point, OutOfRange> {
        let all = &self.frequencies;
        let slack = SAME_FREQUENCY * frequency.abs();
        let above = all.partition_point(|&sample| sample < frequency - slack);
        match all.get(above) {
            Some(sample) if sample - frequency <= slack && slack.is_finite() => {
                Ok(self.point(above))
            }
            Some(sample) if above > 0 => {
                let part = (frequency - all[above - 1]) / (sample - all[above - 1]);
                let pairs = self.matrix(above - 1).iter().zip(self.matrix(above));
                Ok(Point {
                    frequency,
                    ports: self.ports,
                    s: pairs
                        .map(|(&low, &high)| between(low, high, part))
                        .collect(),
                    known: self.known.clone(),
                })
            }
            _ => Err(OutOfRange {
                frequency,
                start: all.first().copied().unwrap_or_default(),
                stop: all.last().copied().unwrap_or_default(),
            }),
        }
    }
}

/// The value `part` of the way from `low` to `high`, along an arc. A long guide's phase turns
/// quickly with frequency, and the chord would show a loss that is not there.
fn between(low: Complex64, high: Complex64, part: f64) -> Complex64 {
    let turn = high * low.conj();
    if turn == Complex64::ZERO {
        return low + part * (high - low);
    }
    let magnitude = low.norm() + part * (high.norm() - low.norm());
    Complex64::from_polar(magnitude, low.arg() + part * turn.arg())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wave(degrees: f64) -> Complex64 {
        Complex64::from_polar(0.5, degrees.to_radians())
    }

    #[test]
    fn a_delay_interpolates_exactly_across_the_phase_seam() {
        let network = Network::new(1, vec![1e9, 2e9], vec![wave(-150.0), wave(130.0)], 50.0);
        assert!((network.at(1.25e9).unwrap().s(0, 0) - wave(-170.0)).norm() < 1e-12);
    }

    #[test]
    fn the_ends_are_inside_and_nothing_beyond() {
        let network = Network::new(1, vec![1e9, 2e9], vec![wave(0.0), wave(9.0)], 50.0);
        assert_eq!(network.at(1e9 - 1e-6), Ok(network.point(0)));
        assert_eq!(network.at(2e9 + 1e-6), Ok(network.point(1)));
        for frequency in [0.999e9, 2.001e9, f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            assert!(network.at(frequency).is_err(), "{frequency}");
        }
    }
}
