//! Figures of merit of an antenna that is fed at port 1 and loaded at port 2.

use num_complex::Complex64;

use super::waves::Waves;
use super::{Known, Network, Point};
use crate::units::{db_to_power, power_db};

/// The level of S11, in dB, at or below which an antenna counts as matched.
pub const MATCHED_DB: f64 = -10.0;

/// The ratio X/R of a reference impedance that can put a power out by some 2 % of the incident one.
const REACTIVE_RATIO: f64 = 0.01;

/// A run of frequencies over which S11 stays at or below a level.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Band {
    /// The lower edge, in Hz.
    pub start_hz: f64,
    /// The upper edge, in Hz.
    pub stop_hz: f64,
    /// Whether the sweep starts inside the band, so that the true lower edge is unknown.
    pub open_below: bool,
    /// Whether the sweep stops inside the band, so that the true upper edge is unknown.
    pub open_above: bool,
}

impl Point {
    /// The level of [`Point::s`] in dB; NaN if the parameter is [`Known::Missing`].
    pub fn db(&self, to: usize, from: usize) -> f64 {
        if self.known(to, from) == Known::Missing {
            return f64::NAN;
        }
        power_db(self.s(to, from).norm_sqr())
    }

    /// −20 log |S11|: positive for a passive device.
    pub fn return_loss_db(&self) -> f64 {
        0.0 - self.db(0, 0)
    }

    /// −20 log |S21|, if the data hold S21.
    pub fn insertion_loss_db(&self) -> Option<f64> {
        self.has_s21().then(|| 0.0 - self.db(1, 0))
    }

    /// (1 + |S11|) / (1 − |S11|), if |S11| < 1.
    pub fn vswr(&self) -> Option<f64> {
        let reflection = self.s(0, 0).norm();
        let is_known = self.known(0, 0) != Known::Missing;
        (is_known && reflection < 1.0).then(|| (1.0 + reflection) / (1.0 - reflection))
    }

    /// |S21|², the share of the incident power that reaches the load, if the data hold S21.
    pub fn load_power(&self) -> Option<f64> {
        self.has_s21().then(|| self.s(1, 0).norm_sqr())
    }

    fn has_s21(&self) -> bool {
        self.ports() > 1 && self.known(1, 0) != Known::Missing
    }

    /// The share of the incident power that leaves by no port, and so is radiated or dissipated:
    /// 1 − |S11|² − |S21|² for two ports. Negative for an active device, and NaN if a term is
    /// [`Known::Missing`].
    pub fn accepted_power(&self) -> f64 {
        let leaving = |to| match self.known(to, 0) {
            Known::Missing => f64::NAN,
            _ => self.s(to, 0).norm_sqr(),
        };
        1.0 - (0..self.ports()).map(leaving).sum::<f64>()
    }
}

impl Network {
    /// Whether some reference impedance is so far from real that |S|² is no measure of power.
    pub(crate) fn has_reactive_reference(&self) -> bool {
        let is_reactive = |z: &Complex64| z.im.abs() >= REACTIVE_RATIO * z.re;
        self.waves != Waves::Power && self.reference.iter().any(is_reactive)
    }

    /// The sample with the smallest |S11|; the first, if several are equal.
    pub fn best_match(&self) -> Point {
        let reflections = (0..self.frequencies.len()).map(|index| self.s(index, 0, 0).norm_sqr());
        let best = reflections.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        self.point(best.map_or(0, |(index, _)| index))
    }

    /// The bands in which S11 is at or below `level_db`, such as [`MATCHED_DB`]. An edge lies where
    /// [`Network::at`] gives that level.
    pub fn matched_bands(&self, level_db: f64) -> Vec<Band> {
        if self.known(0, 0) == Known::Missing {
            return Vec::new();
        }
        let limit = db_to_power(level_db).sqrt();
        let excess = |index: usize| self.s(index, 0, 0).norm() - limit;
        let edge_below = |index: usize| {
            let (low, high) = (self.frequencies[index - 1], self.frequencies[index]);
            low + (high - low) * excess(index - 1) / (excess(index - 1) - excess(index))
        };
        let mut bands: Vec<Band> = Vec::new();
        for (index, &frequency) in self.frequencies.iter().enumerate() {
            let open = bands.last_mut().filter(|band| band.open_above);
            match (open, excess(index) <= 0.0) {
                (Some(band), true) => band.stop_hz = frequency,
                (Some(band), false) => (band.stop_hz, band.open_above) = (edge_below(index), false),
                (None, true) => bands.push(Band {
                    start_hz: if index == 0 {
                        frequency
                    } else {
                        edge_below(index)
                    },
                    stop_hz: frequency,
                    open_below: index == 0,
                    open_above: true,
                }),
                (None, false) => {}
            }
        }
        bands
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn network(ports: usize, s: &[f64]) -> Network {
        let frequencies = (1..=s.len() / (ports * ports)).map(|n| n as f64).collect();
        Network::new(ports, frequencies, s.iter().map(Into::into).collect(), 50.0)
    }

    #[test]
    fn figures_follow_their_definitions() {
        let point = network(2, &[-0.1, 0.9, 0.5, 0.7]).point(0);
        for (value, expected) in [
            (point.return_loss_db(), 20.0),
            (point.insertion_loss_db().unwrap(), 6.020_599_913),
            (point.vswr().unwrap(), 11.0 / 9.0),
            (point.load_power().unwrap(), 0.25),
            (point.accepted_power(), 0.74),
        ] {
            assert!((value - expected).abs() < 1e-9, "{value} {expected}");
        }
    }

    #[test]
    fn what_the_data_cannot_give_is_absent() {
        let short = network(1, &[-1.0]).point(0);
        assert_eq!(
            [short.vswr(), short.load_power(), short.insertion_loss_db()],
            [None; 3]
        );
    }

    #[test]
    fn band_edges_are_interpolated_or_open() {
        let network = network(1, &[0.1, 0.5, 0.05, 0.2, 0.9, 0.3]);
        let bands = network.matched_bands(MATCHED_DB);
        let open: Vec<_> = bands.iter().map(|b| (b.open_below, b.open_above)).collect();
        assert_eq!(open, [(true, false), (false, false), (false, true)]);
        assert_eq!((bands[0].start_hz, bands[2].stop_hz), (1.0, 6.0));
        for edge in [
            bands[0].stop_hz,
            bands[1].start_hz,
            bands[1].stop_hz,
            bands[2].start_hz,
        ] {
            assert!((network.at(edge).unwrap().db(0, 0) - MATCHED_DB).abs() < 1e-9);
        }
        assert_eq!(network.best_match().frequency(), 3.0);
    }
}
