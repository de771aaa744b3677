//! The range of each quantity that an option takes, for every front end.

use std::ops::RangeInclusive;

use super::error::{Error, Result};
use crate::input::DiagnosticKind;
use crate::pattern::ReadOptions;
use crate::units::Dimension::{self, Angle, Frequency, Length, Level};

/// The values that an option may have, in SI units, degrees or dB.
#[derive(Clone)]
pub(crate) struct Limit {
    /// None for a plain number.
    dimension: Option<Dimension>,
    range: RangeInclusive<f64>,
    /// What to say of any other value.
    rule: &'static str,
}

const fn limit(dimension: Dimension, range: RangeInclusive<f64>, rule: &'static str) -> Limit {
    let dimension = Some(dimension);
    Limit {
        dimension,
        range,
        rule,
    }
}

pub(crate) const ANGLE: Limit = limit(Angle, -360.0..=360.0, "an angle must be within ±360 deg");
pub(crate) const FREQUENCY: Limit =
    limit(Frequency, 1.0..=f64::MAX, "a frequency must be positive");
pub(crate) const LEVEL: Limit = limit(Level, -300.0..=300.0, "a level must be within ±300 dB");
pub(crate) const RANGE_LENGTH: Limit =
    limit(Length, 1e-6..=1e9, "a length must be from 1 um to 1e9 m");
pub(crate) const OFFSET: Limit = limit(Length, -10.0..=10.0, "write a length within 10 m");
pub(crate) const LINE_LENGTH: Limit = limit(Length, 0.0..=10.0, "write a length from 0 to 10 m");
pub(crate) const SIZE: Limit = limit(Length, 1e-6..=10.0, "write a length from 1 µm to 10 m");
pub(crate) const CUTOFF: Limit = limit(
    Frequency,
    1e6..=1e13,
    "write a frequency from 1 MHz to 10000 GHz",
);
pub(crate) const LOSS: Limit = limit(
    Level,
    0.0..=300.0,
    "write the loss as a positive level, such as 0.91dB",
);
/// The frequencies that a guide is chosen for. Above them, even the finest drilled vias are too coarse.
pub(crate) const DESIGN_FREQUENCY: Limit = limit(
    Frequency,
    2e9..=110e9,
    "a guide is chosen from 2 to 110 GHz: beyond that, edit a starter",
);
pub(crate) const PERMITTIVITY: Limit = Limit {
    dimension: None,
    range: 1.0..=200.0,
    rule: "write a number from 1 to 200",
};

impl Limit {
    /// The value that `text` gives with its unit.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        let value = match self.dimension {
            Some(dimension) => dimension.parse(text).map_err(|error| error.to_string())?,
            None => text.parse().unwrap_or(f64::NAN),
        };
        let within = self.range.contains(&value).then_some(value);
        within.ok_or_else(|| self.rule.to_owned())
    }

    /// [`Limit::parse`] as a function of the text alone.
    pub fn parser(self) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync {
        move |text| self.parse(text)
    }

    /// Refuses any of the `values` of `option` that is out of range.
    pub fn check(&self, option: &str, values: impl IntoIterator<Item = f64>) -> Result<()> {
        match values.into_iter().find(|value| !self.range.contains(value)) {
            Some(value) => Err(Error::option(
                format!("--{option} cannot be {value}"),
                self.rule,
            )),
            None => Ok(()),
        }
    }
}

/// Refuses the first of `rules` that is broken: an option that is given, and another that it needs.
pub(super) fn needs(rules: &[(&str, bool, &str, bool)]) -> Result<()> {
    match rules
        .iter()
        .find(|(_, is_given, _, is_met)| *is_given && !is_met)
    {
        Some((option, _, other, _)) => Err(Error::option(
            format!("--{option} needs --{other}"),
            "give both, or neither",
        )),
        None => Ok(()),
    }
}

/// Refuses two options that are given together, if `both` are.
pub(super) fn apart(first: &str, second: &str, both: bool) -> Result<()> {
    let problem = format!("--{first} cannot be used with --{second}");
    ensure(!both, problem, "leave one of them out")
}

/// Refuses the options, unless the `condition` holds.
pub(super) fn ensure(condition: bool, problem: impl Into<String>, remedy: &str) -> Result<()> {
    if condition {
        Ok(())
    } else {
        Err(Error::option(problem, remedy))
    }
}

/// A fault in the options whose message says what to give.
pub(super) fn refusal(message: impl Into<String>) -> Error {
    DiagnosticKind::Option.says(message).into()
}

pub(super) fn check_reading(options: &ReadOptions) -> Result<()> {
    FREQUENCY.check("frequency", options.frequency)?;
    FREQUENCY.check("frequency-unit", options.frequency_unit)
}
