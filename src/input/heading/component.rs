//! The component of a field that a heading names.

use super::{Quantity, Words};

/// One polarisation of a field, or all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Component {
    Total,
    Co,
    Cross,
    Theta,
    Phi,
    Horizontal,
    Vertical,
    Right,
    Left,
}

impl Component {
    /// The component that `words` name, in a heading of `quantity`.
    pub(super) fn of(words: &Words, quantity: Quantity) -> Option<Self> {
        let ends = |end: &str| words.iter().any(|word| word.ends_with(end));
        let polar = |letter: &str| words.has(&[letter]) && words.has(&["pol"]);
        // HFSS's `GainL3X` is the words `gainl` and `x`.
        let ludwig = |letter: &str| {
            (words.0.array_windows()).any(|[a, b]| a.ends_with('l') && a != "pol" && b == letter)
        };
        if matches!(quantity, Quantity::Angle(_) | Quantity::Frequency) {
            None
        } else if words.mention(&["cross", "xpol"]) || words.has(&["cx", "xp"]) || polar("x") {
            Some(Self::Cross)
        } else if words.has(&["co"]) || words.mention(&["copol"]) {
            Some(Self::Co)
        } else if words.mention(&["total"]) {
            Some(Self::Total)
        } else if words.mention(&["rhcp"]) || words.has(&["right"]) {
            Some(Self::Right)
        } else if words.mention(&["lhcp"]) || words.has(&["left"]) {
            Some(Self::Left)
        } else if words.mention(&["horiz", "hpol"]) || polar("h") || ludwig("x") {
            Some(Self::Horizontal)
        } else if words.mention(&["vert", "vpol"]) || polar("v") || ludwig("y") {
            Some(Self::Vertical)
        } else if ends("theta") {
            Some(Self::Theta)
        } else if ends("phi") {
            Some(Self::Phi)
        } else {
            None
        }
    }
}
