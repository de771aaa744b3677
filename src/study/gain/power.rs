//! Efficiency from the S-parameters and the loss of the line, with no chamber.
//!
//! After Ö. Bayraktar, PhD thesis, METU, 2014, section 4.2.1.1.

use crate::network::Network;
use crate::network::calibration::LineFigures;
use crate::pattern::LevelTable;
use crate::study::Figure;
use crate::units::{Dimension, db_to_power};

/// The method and its approximation, to be shown beside its results.
pub(crate) const POWER_BUDGET_BASIS: &str = "the power that is not reflected, passed to the load or lost as in a guide \
    without slots; this reads low, because the slots leave less power in the guide to be lost";

/// The antenna as it would be without slots: its loss in dB from the feed to the load or the short.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    loss: LevelTable,
    /// Each has a transition. A line with one ends in a short.
    ports: usize,
}

impl Line {
    /// `length` metres of guide with a transition at each of its `ports`, and one loss for every
    /// frequency.
    pub fn stated(db_per_metre: f64, transition_db: f64, length: f64, ports: usize) -> Self {
        let loss = LevelTable::constant(db_per_metre * length + ports as f64 * transition_db);
        Self { loss, ports }
    }

    /// The same from coupons, where they are well conditioned, if they are anywhere.
    pub fn measured(coupons: &[LineFigures], length: f64, ports: usize) -> Option<Self> {
        let loss = |line: &LineFigures| {
            let db = 100.0 * line.loss_db_per_cm * length + ports as f64 * line.transition_loss_db;
            Some((line.frequency_hz?, db))
        };
        let sound = coupons.iter().filter(|line| !line.ill_conditioned);
        let points: Vec<(f64, f64)> = sound.filter_map(loss).collect();
        (!points.is_empty()).then(|| Self {
            loss: LevelTable::new("the coupons' loss".to_owned(), points),
            ports,
        })
    }

    /// (1 − |S11|²) T − |S21|² at `frequency`, where T is the share of power that the line passes.
    ///
    /// Before a short it is T − |S11|² / T, since what comes back has crossed the line again.
    pub fn efficiency(&self, network: &Network, frequency: f64) -> Figure {
        let point = network.at(frequency).map_err(|error| error.to_string())?;
        let load = match self.ports {
            1 => None,
            _ => Some(
                point
                    .load_power()
                    .filter(|power| *power > 0.0)
                    .ok_or("the S-parameters have no S21")?,
            ),
        };
        if point.known(0, 0) == crate::network::Known::Missing {
            return Err("the S-parameters have no S11".to_owned());
        }
        let passed = db_to_power(-self.loss.at(frequency).map_err(|error| error.problem())?);
        let reflected = point.s(0, 0).norm_sqr();
        let (radiated, excess) = match load {
            Some(load) => ((1.0 - reflected) * passed - load, "reaches the load"),
            None => (passed - reflected / passed, "is reflected"),
        };
        if radiated < 0.0 {
            return Err(format!("more power {excess} than the line's loss allows"));
        }
        Ok(radiated)
    }
}

/// Reads a loss such as `0.153 dB/cm`, in dB/m.
pub(crate) fn parse_line_loss(text: &str) -> Result<f64, &'static str> {
    let loss = text.split_once('/').and_then(|(level, unit)| {
        Some(Dimension::Level.parse(level).ok()? / Dimension::Length.scale(unit)?)
    });
    loss.filter(|loss| (0.0..1e4).contains(loss))
        .ok_or("write a positive loss with its unit, such as 0.153 dB/cm")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coupons_give_the_loss_of_the_whole_line() {
        let coupon = LineFigures {
            frequency_hz: Some(25e9),
            loss_db_per_cm: 0.153,
            transition_loss_db: 0.3,
            ..LineFigures::default()
        };
        let line = Line::measured(&[coupon], 0.15, 2).unwrap();
        assert!((line.loss.at(25e9).unwrap() - 2.895).abs() < 1e-12);
        assert!(line.loss.at(26e9).is_err());
    }

    #[test]
    fn a_shorted_line_radiates_what_does_not_come_back() {
        // 1 dB each way, so that an echo of -2 dB is all that a guide without slots returns.
        let line = Line::stated(7.0, 0.3, 0.1, 1);
        let efficiency = |db: f64| {
            let s11 = db_to_power(db).sqrt().into();
            line.efficiency(&Network::new(1, vec![1e10], vec![s11], 50.0), 1e10)
        };
        assert!(efficiency(-2.0001).unwrap() < 1e-4);
        assert!(efficiency(-1.9).is_err());
        assert!((efficiency(-200.0).unwrap() - db_to_power(-1.0)).abs() < 1e-12);
    }
}
