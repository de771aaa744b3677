//! The component of a field that a heading names.

use super::{Axis, Heading, Quantity, Words};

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
    /// Ludwig 2, for azimuth over elevation.
    Azimuth,
    Elevation,
    /// Ludwig 2, for elevation over azimuth.
    Alpha,
    Epsilon,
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
        } else if words.mention(&["rhcp"]) || words.has(&["right", "rhc", "rcp"]) {
            Some(Self::Right)
        } else if words.mention(&["lhcp"]) || words.has(&["left", "lhc", "lcp"]) {
            Some(Self::Left)
        } else if words.mention(&["horiz", "hpol"])
            || words.has(&["eh"])
            || polar("h")
            || ludwig("x")
        {
            Some(Self::Horizontal)
        } else if words.mention(&["vertical", "vpol"])
            || words.has(&["verti", "ev"])
            || ends("vert")
            || polar("v")
            || ludwig("y")
        {
            Some(Self::Vertical)
        } else if ends("theta") || words.has(&["eth"]) {
            Some(Self::Theta)
        } else if ends("phi") || words.has(&["eph"]) {
            Some(Self::Phi)
        } else {
            Self::of_ludwig_2(words)
        }
    }

    /// In `Abs(Azimu)`, `E_az` or `Eel`. The angle's name alone, as in `Gain azimuth`, is a cut's.
    fn of_ludwig_2(words: &Words) -> Option<Self> {
        let named = |word: &str| match word {
            "az" | "azimu" | "azimuth" => Some(Self::Azimuth),
            "el" | "eleva" | "elevation" => Some(Self::Elevation),
            "alpha" => Some(Self::Alpha),
            "epsil" | "epsilon" => Some(Self::Epsilon),
            _ => None,
        };
        let is_mark = |word: &str| ["e", "abs", "phase", "re", "im"].contains(&word);
        let marked = |[mark, word]: &[String; 2]| named(word).filter(|_| is_mark(mark));
        (words.0.array_windows().find_map(marked))
            .or_else(|| words.iter().find_map(|word| named(word.strip_prefix('e')?)))
    }
}

impl Heading {
    /// The axis of a positioner with elevation over azimuth, which CST heads `Alpha` and `Epsi.`.
    /// Only the two together are angles: either alone may be a design variable.
    pub fn axis_over_azimuth(&self) -> Option<Axis> {
        match (self.quantity, self.words.first()) {
            (Quantity::Angle(None) | Quantity::Unknown, "alpha") => Some(Axis::Azimuth),
            (Quantity::Angle(None) | Quantity::Unknown, "epsi" | "epsil" | "epsilon") => {
                Some(Axis::Elevation)
            }
            _ => None,
        }
    }
}
