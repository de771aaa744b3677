//! How quantities are named and their values written for people.

use crate::study::{Comparison, Measure, Plane, Quantity, Rank};
use crate::units::format_frequency;

/// `text` with its first letter in upper case.
pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// `text` of our own, with a true minus before each negative number.
pub(super) fn minus(text: &str) -> String {
    let words = text.split(' ').map(|word| match word.strip_prefix('-') {
        Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => format!("−{rest}"),
        _ => word.to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// `from 24 GHz to 26 GHz`, or `at 25 GHz`.
pub(super) fn frequency_span((low, high): (f64, f64)) -> String {
    match [low, high].map(format_frequency) {
        [low, high] if low == high => format!("at {low}"),
        [low, high] => format!("from {low} to {high}"),
    }
}

/// How one quantity is shown.
pub(super) struct Wording {
    pub name: String,
    pub unit: &'static str,
    /// What a value is multiplied by to be in `unit`.
    pub factor: f64,
    decimals: usize,
}

impl Wording {
    pub fn of(quantity: Quantity) -> Self {
        let (name, unit, factor, decimals) = match quantity {
            Quantity::S11 => ("S11", "dB", 1.0, 1),
            Quantity::S21 => ("S21", "dB", 1.0, 1),
            Quantity::Beam | Quantity::SecondBeam => ("Beam angle", "°", 1.0, 2),
            Quantity::Beamwidth | Quantity::SecondBeamwidth => ("3 dB beamwidth", "°", 1.0, 2),
            Quantity::SideLobes | Quantity::SecondSideLobes => ("Side-lobe level", "dB", 1.0, 1),
            Quantity::CrossPolarisation | Quantity::SecondCrossPolarisation => {
                ("Cross-polarisation", "dB", 1.0, 1)
            }
            Quantity::Gain => ("Realised gain", "dBi", 1.0, 2),
            Quantity::Directivity => ("Directivity", "dBi", 1.0, 2),
            Quantity::Efficiency => ("Efficiency", "%", 100.0, 1),
            Quantity::GainWithoutMismatch => ("Gain without mismatch", "dBi", 1.0, 2),
            Quantity::EfficiencyOverMeasured => {
                ("Efficiency over measured directivity", "%", 100.0, 1)
            }
            Quantity::EfficiencyOverPredicted => {
                ("Efficiency over predicted directivity", "%", 100.0, 1)
            }
            Quantity::RadiationEfficiency => ("Radiation efficiency", "%", 100.0, 1),
            Quantity::EfficiencyByPowerBudget => ("Efficiency by the power budget", "%", 100.0, 1),
        };
        Self {
            name: name.to_owned(),
            unit,
            factor,
            decimals,
        }
    }

    /// As [`Wording::of`], with the plane in the name where `comparison` leaves a doubt of it.
    pub fn within(comparison: &Comparison, quantity: Quantity) -> Self {
        Self::of(quantity).in_plane(comparison, quantity.rank())
    }

    fn in_plane(mut self, comparison: &Comparison, rank: Option<Rank>) -> Self {
        // A slot row's figures are its H-plane's unless they say otherwise.
        let rank = rank.filter(|rank| *rank == Rank::Second || comparison.predicted.is_none());
        match rank.map(|rank| &comparison.planes[rank as usize]) {
            Some(Plane::Unnamed(name)) if name.is_empty() => {}
            Some(plane) => self.name += &format!(", {plane}"),
            None => {}
        }
        self
    }

    pub fn of_measure(comparison: &Comparison, measure: Measure) -> Self {
        let (name, unit, decimals) = match measure {
            Measure::Figure(quantity) => return Self::within(comparison, quantity),
            Measure::Magnitude(Quantity::S11) => ("Linear |S11|", "", 3),
            Measure::Magnitude(_) => ("Linear |S21|", "", 3),
            Measure::Pattern(_) => ("Pattern", "dB", 1),
        };
        Self {
            name: name.to_owned(),
            unit,
            factor: 1.0,
            decimals,
        }
        .in_plane(comparison, measure.rank())
    }

    /// The name with its unit, for an axis or a table's caption.
    pub fn label(&self) -> String {
        match self.unit {
            "" => self.name.clone(),
            unit => format!("{} ({unit})", self.name),
        }
    }

    /// `number` followed by the unit.
    pub fn with_unit(&self, number: &str) -> String {
        match self.unit {
            "" | "°" | "%" => format!("{number}{}", self.unit),
            unit => format!("{number} {unit}"),
        }
    }

    pub fn value(&self, value: f64) -> String {
        self.difference(value).replace('+', "")
    }

    /// The value, with ± its uncertainty if it has one.
    pub fn measured(&self, value: f64, uncertainty: Option<f64>) -> String {
        let tail = uncertainty.map(|u| format!(" ± {}", self.value(u)));
        self.value(value) + &tail.unwrap_or_default()
    }

    /// The value with its sign, unless it rounds to zero.
    pub fn difference(&self, value: f64) -> String {
        let digits = format!("{:.*}", self.decimals, (value * self.factor).abs());
        let sign = match digits.trim_matches(['0', '.']) {
            "" => "",
            _ if value < 0.0 => "−",
            _ => "+",
        };
        format!("{sign}{digits}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_in_the_unit_shown_and_zero_has_no_sign() {
        assert_eq!(Wording::of(Quantity::Efficiency).value(0.625), "62.5");
        let level = Wording::of(Quantity::S11);
        let written = [-0.04, -1.26, 10.0].map(|value| level.difference(value));
        assert_eq!(written, ["0.0", "−1.3", "+10.0"]);
    }
}
