//! Single numbers that describe an antenna at one frequency.

use std::collections::BTreeMap;

/// What a figure measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quantity {
    S11,
    S21,
    Beam,
    Beamwidth,
    SideLobes,
    CrossPolarisation,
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
}

impl Quantity {
    /// What any source may give.
    pub const ALL: [Self; 9] = [
        Self::S11,
        Self::S21,
        Self::Beam,
        Self::Beamwidth,
        Self::SideLobes,
        Self::CrossPolarisation,
        Self::Gain,
        Self::Directivity,
        Self::Efficiency,
    ];

    /// What only some datasets have the data for.
    pub const DERIVED: [Self; 4] = [
        Self::GainWithoutMismatch,
        Self::EfficiencyOverMeasured,
        Self::EfficiencyOverPredicted,
        Self::EfficiencyByPowerBudget,
    ];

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
            Self::Gain => "gain_dbi",
            Self::Directivity => "directivity_dbi",
            Self::Efficiency => "efficiency",
            Self::GainWithoutMismatch => "gain_without_mismatch_dbi",
            Self::EfficiencyOverMeasured => "efficiency_over_measured_directivity",
            Self::EfficiencyOverPredicted => "efficiency_over_predicted_directivity",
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
