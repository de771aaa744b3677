//! Physical constants, decibels, and quantities written with their unit.

/// The speed of light in vacuum, in m/s.
pub(crate) const SPEED_OF_LIGHT: f64 = 299_792_458.0;
/// The permeability of vacuum, in H/m.
pub(crate) const MU_0: f64 = 1.256_637_061_27e-6;
/// The wave impedance of vacuum, in Ω.
pub(crate) const ETA_0: f64 = MU_0 * SPEED_OF_LIGHT;

/// The free-space wavenumber in rad/m at `frequency` in Hz.
pub(crate) fn wavenumber(frequency: f64) -> f64 {
    std::f64::consts::TAU * frequency / SPEED_OF_LIGHT
}

/// The level that stands for zero power, so that decibels stay finite in JSON and plots.
pub(crate) const FLOOR_DB: f64 = -300.0;

/// The gain of a half-wave dipole in dBi, which is 0 dBd.
pub(crate) const DIPOLE_DBI: f64 = 2.15;

/// A power ratio in decibels, no lower than [`FLOOR_DB`].
pub(crate) fn power_db(ratio: f64) -> f64 {
    (10.0 * ratio.log10()).max(FLOOR_DB)
}

/// The power ratio that `db` decibels stand for.
pub(crate) fn db_to_power(db: f64) -> f64 {
    10f64.powf(db / 10.0)
}

/// A frequency in Hz as people write it: `25 GHz`, `915.5 MHz`.
pub(crate) fn format_frequency(hz: f64) -> String {
    let (unit, scale) = Dimension::Frequency
        .units()
        .iter()
        .find(|(_, scale)| hz.abs() >= *scale)
        .unwrap_or(&("Hz", 1.0));
    format!("{} {unit}", format_trimmed(hz / scale, 6))
}

/// A length in metres as millimetres, to a tenth of a micrometre: `0.25 mm`.
pub(crate) fn format_length(metres: f64) -> String {
    format!("{} mm", format_trimmed(metres * 1e3, 4))
}

/// `value` with at most `decimals` decimals and no trailing zeros.
pub(crate) fn format_trimmed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// `value` in a unit of size `scale`, rounded to 15 digits so that 500 um and 0.5 mm are one `f64`.
pub(crate) fn rescale(value: f64, scale: f64) -> f64 {
    let product = value * scale;
    format!("{product:.14e}").parse().unwrap_or(product)
}

/// What a quantity measures, which settles the units that it may carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dimension {
    /// Converted to metres.
    Length,
    /// Converted to hertz.
    Frequency,
    /// Converted to degrees.
    Angle,
    /// A level in dB or dBi.
    Level,
    /// Converted to seconds.
    Time,
    /// A gain or a directivity in dBi or dBd, converted to dBi. A bare dB is dBi.
    Gain,
}

/// Text that is not a quantity of the expected dimension.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{text}\" is not {}: write a number and one of the units {}", .dimension.noun(), .dimension.unit_list())]
pub struct QuantityError {
    text: String,
    dimension: Dimension,
}

impl Dimension {
    fn units(self) -> &'static [(&'static str, f64)] {
        match self {
            Self::Length => &[
                ("mm", 1e-3),
                ("um", 1e-6),
                ("µm", 1e-6),
                ("mil", 25.4e-6),
                ("in", 25.4e-3),
                ("cm", 1e-2),
                ("m", 1.0),
            ],
            Self::Frequency => &[("GHz", 1e9), ("MHz", 1e6), ("kHz", 1e3), ("Hz", 1.0)],
            Self::Angle => &[
                ("deg", 1.0),
                ("°", 1.0),
                ("rad", 180.0 / std::f64::consts::PI),
            ],
            Self::Time => &[("ns", 1e-9), ("ps", 1e-12), ("s", 1.0)],
            Self::Level => &[("dB", 1.0), ("dBi", 1.0)],
            Self::Gain => &[("dBi", 1.0), ("dBd", 1.0), ("dB", 1.0)],
        }
    }

    /// What a quantity of this dimension is called, with its article.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Length => "a length",
            Self::Frequency => "a frequency",
            Self::Angle => "an angle",
            Self::Level => "a level",
            Self::Time => "a time",
            Self::Gain => "a gain",
        }
    }

    /// The units that it may carry, for a message.
    pub(crate) fn unit_list(self) -> String {
        let names: Vec<&str> = self.units().iter().map(|(name, _)| *name).collect();
        names.join(", ")
    }

    /// The size of the unit called `name`, in any letter case.
    pub(crate) fn scale(self, name: &str) -> Option<f64> {
        let name = name.trim().to_lowercase().replace('μ', "µ");
        self.units()
            .iter()
            .find(|(unit, _)| unit.to_lowercase() == name)
            .map(|(_, scale)| *scale)
    }

    /// Reads a finite number followed by its unit.
    ///
    /// ```
    /// use slotforge::units::Dimension;
    /// assert_eq!(Dimension::Frequency.parse("24.5GHz"), Ok(24.5e9));
    /// assert!(Dimension::Length.parse("6").is_err());
    /// assert_eq!(Dimension::Gain.parse("10 dBd"), Ok(12.15));
    /// ```
    pub fn parse(self, text: &str) -> Result<f64, QuantityError> {
        let plain = text.trim().replace('−', "-");
        let number = plain.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
        let unit = &plain[number.len()..];
        let is_over_dipole = unit.eq_ignore_ascii_case("dBd");
        let origin = if is_over_dipole { DIPOLE_DBI } else { 0.0 };
        let value = number.trim().parse::<f64>().ok();
        value
            .zip(self.scale(unit))
            .map(|(value, scale)| rescale(value + origin, scale))
            .filter(|value| value.is_finite())
            .ok_or_else(|| QuantityError {
                text: text.to_owned(),
                dimension: self,
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_gain_may_be_in_dbd() {
        for text in ["17.85dBd", "17.85 DBD", "20 dBi", "20dB"] {
            assert_eq!(Dimension::Gain.parse(text), Ok(20.0), "{text}");
        }
        assert_eq!(Dimension::Gain.parse("−2.15 dBd"), Ok(0.0));
        assert!(Dimension::Level.parse("3 dBd").is_err());
    }
}
