//! The quantity that a heading names.

use super::hfss::has_hfss_name;
use super::{Unit, Words};

/// The ports that a wave leaves and enters, counted from 0.
pub(crate) type Entry = (usize, usize);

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
    /// The name of a pattern's cut.
    Cut,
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

    /// The axis of a MilliBox gimbal that has the lower-case `name`.
    pub fn of_gimbal(name: &str) -> Option<Self> {
        match name {
            "h" => Some(Self::Azimuth),
            "v" => Some(Self::Elevation),
            "th" => Some(Self::Theta),
            "ph" => Some(Self::Phi),
            _ => None,
        }
    }

    /// The short name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Theta => "theta",
            Self::Phi => "phi",
            Self::Azimuth => "az",
            Self::Elevation => "el",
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
    "timestamp",
    "toleran",
    "deviation",
    "index",
    "efficiency",
    "beamwidth",
    "temperature",
];
/// What a motor or an encoder counts in place of degrees.
const MOTOR_UNITS: &[&str] = &["steps", "counts", "ticks", "pulses"];
/// Functions that simulators apply to a component, as in `Abs(Theta)`.
const FUNCTIONS: &[&str] = &[
    "abs", "mag", "phase", "arg", "cang", "re", "im", "real", "imag",
];
/// The starts of words for figures that analysers derive from a parameter.
const DERIVED: [&str; 10] = [
    "delay",
    "imped",
    "admit",
    "resist",
    "react",
    "induct",
    "capacit",
    "quality",
    "uncertain",
    "limit",
];

impl Quantity {
    /// Whether this is a gain or a directivity.
    pub fn is_power_ratio(self) -> bool {
        matches!(self, Self::RealisedGain | Self::Gain | Self::Directivity)
    }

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
            || words.has(&["position", "pos", "turntable"]) && unit.metres().is_none()
            || matches!(unit, Unit::Degrees(_));
        // In `Abs(Theta)` and `Theta pol`, the angle's name stands for a component.
        let is_function = words.has(FUNCTIONS)
            || words.has(&["pol", "polarisation", "polarization"]) && unit.degrees().is_none();
        if words.has(&["ref", "reference"]) && words.start_with(&["imp"]) {
            Self::ReferenceImpedance
        } else if let Some(entry) =
            entry.filter(|_| !is_frequency || Unit::named(first).is_some() || is_level_unit)
        {
            of_parameter(entry, words, unit)
        } else if words.has(&["standing"]) {
            Self::Reflection
        } else if words.start_with(OTHER_STARTS)
            || words.has(&[
                "gd", "unc", "ar", "temp", "noise", "snr", "std", "stdev", "error",
            ])
            || words.has(&["time"]) && !words.has(&["gated"])
            || words.start_with(&["ratio"])
                && !words.mention(&["gain", "directivity"])
                && first != "g"
            || first == "mismatch" && !words.mention(&["gain", "correct"])
            || words.has(&["xpd", "xpi", "discrimination"])
            || words.has(&["isolation"]) && words.mention(&["cross", "pol"]) && entry.is_none()
            || is_angle && matches!(unit, Unit::Unknown(text) if MOTOR_UNITS.contains(&&**text))
            || matches!(unit, Unit::Ohms | Unit::Seconds(_))
        {
            Self::Other
        } else if is_frequency && !is_level_unit {
            Self::Frequency
        } else if let Some(level) = Self::level(words, unit) {
            level
        } else if is_level_unit {
            Self::Level
        } else if is_angle && !is_function {
            Self::Angle(axis)
        } else if matches!(&words.0[..], [word] if ["cut", "plane", "label"].contains(&&**word)) {
            Self::Cut
        } else {
            Self::Unknown
        }
    }

    fn level(words: &Words, unit: &Unit) -> Option<Self> {
        let is_factor = words.has(&["af", "afe", "acf", "antennafactor", "antennenfaktor"])
            || words.0.starts_with(&["k".into(), "faktor".into()])
            || words.has(&["factor"]) && words.start_with(&["ant"])
            || words.0 == ["db", "m"];
        Some(if is_factor {
            Self::AntennaFactor
        } else if words.has(&["factor"]) && !words.mention(&["gain"]) {
            Self::Other
        } else if words.start_with(&["return", "reflect"])
            || words.has(&["vswr", "swr", "rl", "actives"])
        {
            Self::Reflection
        } else if words.start_with(&["insertion", "transmission"]) {
            Self::Transmission
        } else if words.mention(&["realised", "realized", "grlz"]) {
            Self::RealisedGain
        } else if words.mention(&["directivity"])
            || has_hfss_name(words, "dir")
            || words.has(&["d"]) && words.has(&["dbi"])
            // A bare "dir" may be a direction.
            || words.has(&["dir"]) && words.0.len() > 1 && unit.degrees().is_none()
        {
            Self::Directivity
        } else if words.mention(&["gain"])
            || words.has(&["gewinn", "ganancia", "guadagno"])
            || words.first() == "g"
                && (unit.is_decibels() || *unit == Unit::Linear || words.has(&["ratio"]))
        {
            Self::Gain
        } else if has_hfss_name(words, "re") && (!words.has(&["rel"]) || words.has(&["x", "y"]))
            || words.start_with(&["field", "volt", "etheta", "ephi"])
            || matches!(unit, Unit::Volts(_))
            || words.start_with(&["amp"]) && *unit == Unit::Linear
        {
            Self::Field
        } else if words.start_with(&["power"]) || matches!(unit, Unit::Watts(_)) {
            Self::Power
        } else if words.start_with(&[
            "level", "amp", "pattern", "signal", "rssi", "atten", "loss", "response",
        ]) {
            Self::Level
        } else {
            return None;
        })
    }
}

/// What a column holds whose heading names the parameter `entry`, beside `words` and in `unit`.
fn of_parameter(entry: Entry, words: &Words, unit: &Unit) -> Quantity {
    let is_derived = words.start_with(&DERIVED)
        || words.has(&["z", "y", "gd", "groupdelay", "unc", "ns"])
        || matches!(unit, Unit::Ohms | Unit::Seconds(_));
    if is_derived {
        Quantity::Other
    } else {
        Quantity::Scattering(entry)
    }
}
