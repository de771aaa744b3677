//! The part of a complex value that a heading names.

use super::{Quantity, Unit, Words};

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
        let is_turn = words.has(&["ang", "angle"]) || matches!(unit, Unit::Degrees(_));
        if matches!(quantity, Quantity::Angle(_) | Quantity::Frequency) {
            None
        } else if words.has(&["swr", "vswr"]) {
            Some(Self::StandingWaveRatio)
        } else if is_turn || words.has(&["phase", "phs", "arg", "cang"]) {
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
