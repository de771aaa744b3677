//! The polarisations that a user can name.

use super::basis::{Frame, Pair, State};
use super::coordinates::Grid;

/// The part of the field that counts as co-polar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarisation {
    /// Ludwig 3, along x at θ = 0.
    X,
    /// Ludwig 3, along y at θ = 0.
    Y,
    /// Right-hand circular.
    Rhcp,
    /// Left-hand circular.
    Lhcp,
    /// The θ component.
    Theta,
    /// The φ component.
    Phi,
    /// The whole power, with no cross-polar part.
    Total,
    /// Ludwig 3, midway between x and y.
    SlantPlus45,
    /// Ludwig 3, midway between x and −y.
    SlantMinus45,
    /// Ludwig 2 for azimuth over elevation, along the azimuth.
    Azimuth,
    /// Ludwig 2 for azimuth over elevation, along the elevation.
    Elevation,
    /// Ludwig 2 for elevation over azimuth, along the azimuth α.
    Alpha,
    /// Ludwig 2 for elevation over azimuth, along the elevation ε.
    Epsilon,
}

impl<'de> serde::Deserialize<'de> for Polarisation {
    fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let word = String::deserialize(source)?;
        Self::named(&word).ok_or_else(|| serde::de::Error::unknown_variant(&word, &Self::NAMES))
    }
}

impl Polarisation {
    /// In the order of [`NAMES`](Self::NAMES).
    const ALL: [Self; 13] = [
        Self::X,
        Self::Y,
        Self::SlantPlus45,
        Self::SlantMinus45,
        Self::Rhcp,
        Self::Lhcp,
        Self::Theta,
        Self::Phi,
        Self::Azimuth,
        Self::Elevation,
        Self::Alpha,
        Self::Epsilon,
        Self::Total,
    ];

    /// The words that [`named`](Self::named) takes.
    pub(crate) const NAMES: [&str; 13] = [
        "x",
        "y",
        "slant+45",
        "slant-45",
        "rhcp",
        "lhcp",
        "theta",
        "phi",
        "azimuth",
        "elevation",
        "alpha",
        "epsilon",
        "total",
    ];

    /// The polarisation called `x`, `y`, `slant+45`, `slant-45`, `rhcp`, `lhcp`, `theta`, `phi`,
    /// `azimuth`, `elevation`, `alpha`, `epsilon` or `total`.
    pub fn named(word: &str) -> Option<Self> {
        let place = Self::NAMES
            .iter()
            .position(|name| name.eq_ignore_ascii_case(word))?;
        Some(Self::ALL[place])
    }

    /// This component and its cross-polar one.
    pub(crate) fn pair(self) -> Option<Pair> {
        let along = |grid| Pair::linear(Frame::Along(grid));
        let slant = |tilt| Pair::with_first(Frame::Ludwig3, State::Linear(tilt));
        Some(match self {
            Self::X => Pair::LUDWIG_3,
            Self::Y => Pair::LUDWIG_3.swapped(),
            Self::SlantPlus45 => slant(45.0),
            Self::SlantMinus45 => slant(-45.0),
            Self::Rhcp => Pair::circular(Frame::Ludwig3),
            Self::Lhcp => Pair::circular(Frame::Ludwig3).swapped(),
            Self::Theta => Pair::SPHERICAL,
            Self::Phi => Pair::SPHERICAL.swapped(),
            Self::Azimuth => along(Grid::AzEl),
            Self::Elevation => along(Grid::AzEl).swapped(),
            Self::Alpha => along(Grid::ElAz),
            Self::Epsilon => along(Grid::ElAz).swapped(),
            Self::Total => return None,
        })
    }
}
