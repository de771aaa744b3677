//! The part of a complex value that a heading names.

use super::{Heading, Quantity, Unit, Words};

/// Which part of a complex value a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Real,
    Imaginary,
    /// In decibels or not, as the unit says.
    Magnitude,
    Phase,
    StandingWaveRatio,
}

impl Part {
    /// The part that `words` name, in a heading of `quantity` in `unit`.
    pub(super) fn of(words: &Words, quantity: Quantity, unit: &Unit) -> Option<Self> {
        let is_turn = words.has(&["ang", "angle"]) && !words.has(&["solid"])
            || matches!(unit, Unit::Degrees(_));
        if matches!(quantity, Quantity::Angle(_) | Quantity::Frequency) {
            None
        } else if words.has(&["swr", "vswr", "standing"]) {
            Some(Self::StandingWaveRatio)
        } else if is_turn
            || words.has(&[
                "phase",
                "phs",
                "arg",
                "cang",
                "returnphase",
                "transmissionphase",
            ])
        {
            Some(Self::Phase)
        } else if words.has(&["re", "real"]) {
            Some(Self::Real)
        } else if words.has(&["im", "imag", "imaginary"]) {
            Some(Self::Imaginary)
        } else if words.has(&["mag", "magnitude", "abs", "amp", "amplitude", "log"]) {
            Some(Self::Magnitude)
        } else {
            None
        }
    }
}

impl Heading {
    /// Whether the values are in decibels, by their unit or as an analyser's `Log Mag`.
    pub fn is_logarithmic(&self) -> bool {
        self.unit.is_decibels() || self.words.has(&["log"])
    }

    /// Whether a phase has the name by which analysers and Touchstone mean degrees.
    pub fn implies_degrees(&self) -> bool {
        self.words.has(&["ang"])
    }

    /// The size in Hz of a frequency's unit, wherever in the heading it stands.
    pub fn frequency_unit(&self) -> Option<f64> {
        let anywhere = || {
            self.words
                .iter()
                .find_map(|word| Unit::named(word)?.hertz())
        };
        self.unit.hertz().or_else(anywhere)
    }
}
