//! Single numbers that describe an antenna at one frequency.

use std::collections::BTreeMap;

use super::Rank;

/// How far below their peaks, in dB, two patterns are compared.
pub(crate) const PATTERN_FLOOR: f64 = -20.0;

/// What a figure measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quantity {
    S11,
    S21,
    /// This and the next three are of the first plane.
    Beam,
    Beamwidth,
    SideLobes,
    CrossPolarisation,
    /// The same four in the second plane.
    SecondBeam,
    SecondBeamwidth,
    SecondSideLobes,
    SecondCrossPolarisation,
    Gain,
    /// The gain of the power that the feed accepts.
    GainWithoutMismatch,
    Directivity,
    /// Realised gain over directivity, from 0 to 1.
    Efficiency,
    /// Over the directivity integrated from the patterns, where a stated one gives `Efficiency`.
    EfficiencyOverMeasured,
    EfficiencyOverPredicted,
    /// From the S-parameters and the line's loss.
    EfficiencyByPowerBudget,
    /// Of the power that the feed accepts, as simulators and some chambers state it.
    RadiationEfficiency,
}

impl Quantity {
    /// What any source may give.
    pub const ALL: [Self; 13] = [
        Self::S11,
        Self::S21,
        Self::Beam,
        Self::Beamwidth,
        Self::SideLobes,
        Self::CrossPolarisation,
        Self::SecondBeam,
        Self::SecondBeamwidth,
        Self::SecondSideLobes,
        Self::SecondCrossPolarisation,
        Self::Gain,
        Self::Directivity,
        Self::Efficiency,
    ];

    /// What only some datasets have the data for.
    pub const DERIVED: [Self; 5] = [
        Self::GainWithoutMismatch,
        Self::EfficiencyOverMeasured,
        Self::EfficiencyOverPredicted,
        Self::EfficiencyByPowerBudget,
        Self::RadiationEfficiency,
    ];

    /// The beam angle, the beamwidth, the side-lobe level and the cross-polarisation of a plane.
    pub fn of_plane(rank: Rank) -> [Self; 4] {
        match rank {
            Rank::First => [
                Self::Beam,
                Self::Beamwidth,
                Self::SideLobes,
                Self::CrossPolarisation,
            ],
            Rank::Second => [
                Self::SecondBeam,
                Self::SecondBeamwidth,
                Self::SecondSideLobes,
                Self::SecondCrossPolarisation,
            ],
        }
    }

    /// The plane that it is taken in, if any.
    pub fn rank(self) -> Option<Rank> {
        (Rank::BOTH.into_iter()).find(|rank| Self::of_plane(*rank).contains(&self))
    }

    /// The same figure of the first plane, or itself.
    pub fn in_first_plane(self) -> Self {
        let place = Self::of_plane(Rank::Second).iter().position(|q| *q == self);
        place.map_or(self, |place| Self::of_plane(Rank::First)[place])
    }

    /// `value` minus `other`; of two directions, the shorter way round.
    pub fn difference(self, value: f64, other: f64) -> f64 {
        match value - other {
            turn if self.in_first_plane() == Self::Beam && turn.abs() > 180.0 => {
                turn - 360.0 * turn.signum()
            }
            plain => plain,
        }
    }

    /// The quantity of a prediction or a simulation that this one is held against.
    pub fn counterpart(self) -> Self {
        match self {
            Self::EfficiencyOverMeasured
            | Self::EfficiencyOverPredicted
            | Self::EfficiencyByPowerBudget => Self::Efficiency,
            other => other,
        }
    }

    /// Its name in CSV and JSON, which ends in its unit.
    pub fn key(self) -> &'static str {
        match self {
            Self::S11 => "s11_db",
            Self::S21 => "s21_db",
            Self::Beam => "beam_deg",
            Self::Beamwidth => "hpbw_deg",
            Self::SideLobes => "sll_db",
            Self::CrossPolarisation => "cross_pol_db",
            Self::SecondBeam => "e_plane_beam_deg",
            Self::SecondBeamwidth => "e_plane_hpbw_deg",
            Self::SecondSideLobes => "e_plane_sll_db",
            Self::SecondCrossPolarisation => "e_plane_cross_pol_db",
            Self::Gain => "gain_dbi",
            Self::Directivity => "directivity_dbi",
            Self::Efficiency => "efficiency",
            Self::GainWithoutMismatch => "gain_without_mismatch_dbi",
            Self::EfficiencyOverMeasured => "efficiency_over_measured_directivity",
            Self::EfficiencyOverPredicted => "efficiency_over_predicted_directivity",
            Self::RadiationEfficiency => "radiation_efficiency",
            Self::EfficiencyByPowerBudget => "efficiency_by_power_budget",
        }
    }
}

/// A frequency to the nearest kilohertz, so that one frequency from two files compares equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot(u64);

impl Spot {
    pub fn new(hertz: f64) -> Self {
        Self((hertz / 1e3).round() as u64)
    }

    pub fn hertz(self) -> f64 {
        self.0 as f64 * 1e3
    }

    pub fn gigahertz(self) -> f64 {
        self.0 as f64 / 1e6
    }
}

/// A value, or the reason why the data cannot give it.
pub(crate) type Figure = Result<f64, String>;

/// Figures in the order of their quantities, and then of their frequencies.
pub(crate) type Figures = BTreeMap<(Quantity, Spot), Figure>;
