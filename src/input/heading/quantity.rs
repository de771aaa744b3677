//! The quantity that a heading names.

use super::{Entry, Unit, Words};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Frequency,
    /// A direction, along the axis that the heading names.
    Angle(Option<Axis>),
    /// An S-parameter, by its name.
    Scattering(Entry),
    /// A reflection at a port that is not named, such as a return loss or a VSWR.
    Reflection,
    /// A transmission between ports that are not named, such as an insertion loss.
    Transmission,
    /// The impedance to which S-parameters refer.
    ReferenceImpedance,
    RealisedGain,
    /// Gain that is not said to include the mismatch.
    Gain,
    Directivity,
    AntennaFactor,
    /// A field strength or a voltage.
    Field,
    Power,
    /// A level that could be of a field or of a power.
    Level,
    /// Known, and none of the above: a delay, an impedance, an axial ratio, an index.
    Other,
    Unknown,
}

/// An angle's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Theta,
    Phi,
    Azimuth,
    Elevation,
}

impl Axis {
    /// The axis that the lower-case `word` names.
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "theta" => Some(Self::Theta),
            "phi" => Some(Self::Phi),
            "az" | "azim" | "azimuth" => Some(Self::Azimuth),
            "el" | "elev" | "elevation" => Some(Self::Elevation),
            _ => None,
        }
    }
}

/// The starts of words for figures that are derived from others, or that keep the books.
const OTHER_STARTS: &[&str] = &[
    "delay",
    "impedance",
    "resistance",
    "reactance",
    "uncertain",
    "axial",
    "ratio",
    "time",
    "index",
    "efficiency",
    "beamwidth",
];
/// Functions that simulators apply to a component, as in `Abs(Theta)`.
const FUNCTIONS: &[&str] = &[
    "abs", "mag", "phase", "arg", "cang", "re", "im", "real", "imag",
];

impl Quantity {
    /// The quantity that `words` name, beside the S-parameter `entry` and in `unit`.
    pub(super) fn of(words: &Words, entry: Option<Entry>, unit: &Unit) -> Self {
        let is_level_unit = matches!(unit, Unit::Decibels(_) | Unit::Watts(_) | Unit::Volts(_));
        let first = words.first();
        let is_frequency = first.starts_with("freq")
            || matches!(first, "f" | "stimulus")
            || words.0.len() == 1 && Unit::named(first).is_some_and(|u| u.hertz().is_some());
        let axis = words.iter().find_map(Axis::named);
        let is_angle = axis.is_some()
            || words.has(&["angle", "angles", "ang"])
            || matches!(unit, Unit::Degrees(_));
        if words.has(&["ref", "reference"]) && words.start_with(&["imp"]) {
            Self::ReferenceImpedance
        } else if words.start_with(OTHER_STARTS)
            || words.has(&["gd", "unc"])
            || matches!(unit, Unit::Ohms | Unit::Seconds(_))
        {
            Self::Other
        } else if is_frequency && !is_level_unit {
            Self::Frequency
        } else if let Some(entry) = entry {
            Self::Scattering(entry)
        } else if let Some(level) = Self::level(words, unit) {
            level
        } else if is_level_unit {
            Self::Level
        } else if is_angle && !words.has(FUNCTIONS) {
            Self::Angle(axis)
        } else {
            Self::Unknown
        }
    }

    fn level(words: &Words, unit: &Unit) -> Option<Self> {
        let hfss_field = ["retheta", "rephi", "retotal", "rerhcp", "relhcp", "rel"];
        let hfss_directivity = [
            "dirtotal", "dirtheta", "dirphi", "dirlhcp", "dirrhcp", "dirl",
        ];
        Some(if words.has(&["af"]) || words.has(&["factor"]) {
            Self::AntennaFactor
        } else if words.start_with(&["return", "reflect"]) || words.has(&["vswr", "swr", "rl"]) {
            Self::Reflection
        } else if words.start_with(&["insertion", "transmission"]) {
            Self::Transmission
        } else if words.mention(&["realised", "realized", "grlz"]) {
            Self::RealisedGain
        } else if words.mention(&["directivity"])
            || words.has(&hfss_directivity)
            // A bare "dir" may be a direction.
            || words.has(&["dir"]) && words.0.len() > 1 && unit.degrees().is_none()
        {
            Self::Directivity
        } else if words.mention(&["gain"]) {
            Self::Gain
        } else if words.has(&hfss_field)
            || words.start_with(&["field", "volt", "etheta", "ephi"])
            || matches!(unit, Unit::Volts(_))
        {
            Self::Field
        } else if words.start_with(&["power"]) || matches!(unit, Unit::Watts(_)) {
            Self::Power
        } else if words.start_with(&["level", "amp", "pattern", "signal", "rssi", "atten", "loss"])
        {
            Self::Level
        } else {
            return None;
        })
    }
}
