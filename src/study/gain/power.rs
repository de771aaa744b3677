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

/// The antenna as it would be without slots: its loss in dB from port to port.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line(LevelTable);

impl Line {
    /// `length` metres of guide between two transitions, with one loss for every frequency.
    pub fn stated(db_per_metre: f64, transition_db: f64, length: f64) -> Self {
        Self(LevelTable::constant(
            db_per_metre * length + 2.0 * transition_db,
        ))
    }

    /// The same from coupons, where they are well conditioned, if they are anywhere.
    pub fn measured(coupons: &[LineFigures], length: f64) -> Option<Self> {
        let loss = |line: &LineFigures| {
            let db = 100.0 * line.loss_db_per_cm * length + 2.0 * line.transition_loss_db;
            Some((line.frequency_hz?, db))
        };
        let sound = coupons.iter().filter(|line| !line.ill_conditioned);
        let points: Vec<(f64, f64)> = sound.filter_map(loss).collect();
        (!points.is_empty()).then(|| Self(LevelTable::new("the coupons' loss".to_owned(), points)))
    }

    /// (1 − |S11|²) T − |S21|² at `frequency`, where T is the share of power that the line passes.
    pub fn efficiency(&self, network: &Network, frequency: f64) -> Figure {
        let point = network.at(frequency).map_err(|error| error.to_string())?;
        let load = point
            .load_power()
            .filter(|power| *power > 0.0)
            .ok_or("the S-parameters have no S21")?;
        if point.known(0, 0) == crate::network::Known::Missing {
            return Err("the S-parameters have no S11".to_owned());
        }
        let passed = db_to_power(-self.0.at(frequency).map_err(|error| error.problem())?);
        let radiated = (1.0 - point.s(0, 0).norm_sqr()) * passed - load;
        if radiated < 0.0 {
            return Err("more power reaches the load than the line's loss allows".to_owned());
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
        let line = Line::measured(&[coupon], 0.15).unwrap();
        assert!((line.0.at(25e9).unwrap() - 2.895).abs() < 1e-12);
        assert!(line.0.at(26e9).is_err());
    }
}
