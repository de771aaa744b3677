//! The unit that a heading names.

use super::hfss::is_simulated;
use super::{READ_BACK, Words};
use crate::units::Dimension;

/// A column's unit. The numbers are its size in the unit that the variant is named for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unit {
    Unstated,
    /// Empty brackets. CST writes them whatever the unit, and HFSS for a plain ratio.
    Empty,
    Hertz(f64),
    Degrees(f64),
    Metres(f64),
    Seconds(f64),
    Watts(f64),
    Volts(f64),
    Ohms,
    Percent,
    Decibels(Reference),
    /// A plain ratio, said to be so: `lin`, `numeric`, or an analyser's `U`.
    Linear,
    /// Text in closing brackets that is no unit known here.
    Unknown(String),
}

/// What decibels are relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reference {
    Unstated,
    /// dBi or dBic.
    Isotropic,
    /// dBd.
    Dipole,
    /// A power or a voltage, as in dBm.
    Signal,
}

impl Unit {
    /// The unit that the lower-case `word` names.
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "db" | "logmag" | "logm" | "mlog" => Self::Decibels(Reference::Unstated),
            "dbi" | "dbic" | "dbil" => Self::Decibels(Reference::Isotropic),
            "dbd" => Self::Decibels(Reference::Dipole),
            "dbm" | "dbw" | "dbv" | "dbmv" | "dbuv" | "dbµv" => Self::Decibels(Reference::Signal),
            "deg" | "degs" | "degree" | "degrees" => Self::Degrees(1.0),
            "rad" | "radian" | "radians" => Self::Degrees(1f64.to_degrees()),
            "mrad" => Self::Degrees(1e-3f64.to_degrees()),
            "mils" | "thou" => return Self::named("mil"),
            "inch" | "inches" => return Self::named("in"),
            "micron" | "microns" => return Self::named("um"),
            "w" => Self::Watts(1.0),
            "mw" => Self::Watts(1e-3),
            "uw" | "µw" => Self::Watts(1e-6),
            "nw" => Self::Watts(1e-9),
            "kv" => Self::Volts(1e3),
            "v" => Self::Volts(1.0),
            "mv" => Self::Volts(1e-3),
            "uv" | "µv" => Self::Volts(1e-6),
            "nv" => Self::Volts(1e-9),
            "sec" => Self::Seconds(1.0),
            "ohm" | "ohms" | "ω" => Self::Ohms,
            "%" | "percent" => Self::Percent,
            "lin" | "linear" | "linmag" | "mlin" | "numeric" | "numerical" | "u" => Self::Linear,
            _ => {
                let scale = |dimension: Dimension| dimension.scale(word);
                return (scale(Dimension::Frequency).map(Self::Hertz))
                    .or_else(|| scale(Dimension::Length).map(Self::Metres))
                    .or_else(|| scale(Dimension::Time).map(Self::Seconds));
            }
        })
    }

    pub fn is_decibels(&self) -> bool {
        matches!(self, Self::Decibels(_))
    }

    /// The size in Hz of a unit of frequency.
    pub fn hertz(&self) -> Option<f64> {
        match self {
            Self::Hertz(size) => Some(*size),
            _ => None,
        }
    }

    /// The size in degrees of a unit of angle.
    pub fn degrees(&self) -> Option<f64> {
        match self {
            Self::Degrees(size) => Some(*size),
            _ => None,
        }
    }

    /// The size in metres of a unit of length.
    pub fn metres(&self) -> Option<f64> {
        match self {
            Self::Metres(size) => Some(*size),
            _ => None,
        }
    }
}

/// The name in the lower-case `subject`, and its unit. `words` are the subject's.
///
/// Decibels count wherever they stand, as in `dB(Gain) []`. Other units stand in closing brackets,
/// or are the last word.
pub(super) fn split(subject: &str, words: &Words) -> (String, Unit) {
    let (before, bracketed) = split_brackets(subject);
    let mut name: Vec<&str> = (before.split(|c: char| !c.is_alphanumeric()))
        .filter(|word| !word.is_empty())
        .collect();
    let closing = match bracketed {
        Some("") => Some(Unit::Empty),
        Some(text) => Some(in_brackets(text)),
        None => last_word(&mut name),
    };
    let anywhere = || words.iter().filter_map(Unit::named);
    // As in `GaindBd`.
    let endings = words
        .iter()
        .filter_map(|word| Unit::named(&word[word.rfind("db")?..]));
    let decibels = anywhere()
        .chain(endings)
        .filter(Unit::is_decibels)
        .max_by_key(|unit| *unit != Unit::Decibels(Reference::Unstated));
    let said = || {
        let mut inner = subject.split(['(', '[']).skip(1);
        let bracketed = inner.find_map(|text| Unit::named(text.split_once([')', ']'])?.0.trim()));
        let joined = |word: &str| {
            let unit = word
                .strip_prefix("frequency")
                .or(word.strip_prefix("freq"))?;
            Unit::named(unit).filter(|unit| unit.hertz().is_some())
        };
        let is_plain = |word: &&str| word.len() > 1;
        let mut spelt = words.iter().filter(is_plain).filter_map(Unit::named);
        (spelt.find(|unit| {
            matches!(
                unit,
                Unit::Degrees(_) | Unit::Linear | Unit::Watts(_) | Unit::Volts(_)
            )
        }))
        .or_else(|| words.iter().find_map(joined))
        .or(bracketed
            .filter(|unit| matches!(unit, Unit::Watts(_) | Unit::Volts(_) | Unit::Hertz(_))))
    };
    let unit = match closing {
        None | Some(Unit::Empty | Unit::Unknown(_)) => decibels.or_else(said).or(closing),
        // In `Power (mW) at 24 GHz`, the last unit is not the column's.
        Some(Unit::Hertz(_)) if subject.contains(|c: char| c.is_ascii_digit()) => {
            decibels.or_else(said).or(closing)
        }
        _ => decibels.or(closing),
    };
    name.retain(|word| *word != "db");
    (name.join("_"), unit.unwrap_or(Unit::Unstated))
}

/// `text` without the spaces in a bracketed unit, which title case makes of dBi: `(D Bi)`.
pub(super) fn close_gaps(text: &str) -> String {
    let close = |part: &str| {
        let (inside, rest) = part.split_at(part.find([')', ']'])?);
        let unit = inside.replace(' ', "");
        Unit::named(&unit).map(|_| unit + rest)
    };
    let mut parts = text.split_inclusive(['(', '[']);
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        text + close(part).as_deref().unwrap_or(part)
    })
}

/// The unit of a gain or a directivity, whose heading has `words` and seems to be in `unit`.
pub(super) fn of_power_ratio(unit: Unit, words: &Words) -> Unit {
    let says_ratio = words.has(&[
        "ratio",
        "factor",
        "times",
        "unitless",
        "dimensionless",
        "num",
    ]);
    let is_over_dipole = (words.0.iter())
        .skip_while(|word| !matches!(word.as_str(), "re" | "ref" | "over" | "above" | "vs"))
        .any(|word| word == "dipole");
    match unit {
        Unit::Decibels(Reference::Unstated) if is_over_dipole => Unit::Decibels(Reference::Dipole),
        Unit::Decibels(_) => unit,
        _ if words.has(&["log"]) => Unit::Decibels(Reference::Unstated),
        _ if says_ratio => Unit::Linear,
        Unit::Empty if is_simulated(words) => Unit::Linear,
        Unit::Watts(_) => Unit::Linear,
        Unit::Unknown(text) if ["x", "×", "abs", "-"].contains(&&*text) => Unit::Linear,
        // `Gain (V)` is for vertical polarisation.
        Unit::Volts(_) => Unit::Unstated,
        _ => unit,
    }
}

/// Whether the lower-case `subject` is in dB/m, which is also written dB(1/m).
pub(super) fn is_decibels_per_metre(subject: &str) -> bool {
    let closed = subject.replace([' ', '(', ')', '[', ']'], "");
    closed.ends_with("db/m") || closed.ends_with("db1/m")
}

/// The unit in brackets, which may say more, as in `Magnitude / dB` or `V/m`.
fn in_brackets(text: &str) -> Unit {
    let mut words = text.split(|c: char| !c.is_alphabetic() && c != '%');
    let found = words
        .find_map(|word| Unit::named(word).filter(|_| !matches!(word, "in" | "s") || text == word));
    found.unwrap_or_else(|| Unit::Unknown(text.to_owned()))
}

/// Takes a unit off the end of `name`. One letter alone is a symbol, as in `W` and `actual_V`.
fn last_word(name: &mut Vec<&str>) -> Option<Unit> {
    let last = *name.last()?;
    let is_named = name.len() > 1 && !READ_BACK.contains(&name[name.len() - 2]);
    let unit = Unit::named(last).filter(|_| is_named || last.chars().count() > 1)?;
    name.pop();
    name.pop_if(|word| *word == "in");
    Some(unit)
}

/// The text before a closing pair of brackets, and what is in them. `dB(Gain)` has no such pair.
fn split_brackets(text: &str) -> (&str, Option<&str>) {
    let pair = (text.strip_suffix([')', ']'])).and_then(|open| open.rsplit_once(['(', '[']));
    match pair.map(|(name, unit)| (name.trim(), unit.trim().trim_end_matches('.'))) {
        None | Some(("db", _)) => (text, None),
        Some((name, unit)) => (name, Some(unit)),
    }
}
