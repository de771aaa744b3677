//! What an antenna should do: the goals of a design, or the limits that a board must keep to.

use super::Antenna;
use crate::units::{FLOOR_DB, SPEED_OF_LIGHT, format_trimmed};

/// The most frequencies at which a band is judged.
const MOST_FREQUENCIES: f64 = 41.0;

/// A figure that a specification may bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Criterion {
    /// At most, in dB.
    SideLobes,
    /// At most, in dB.
    S11,
    /// Within a tolerance, in degrees. The beam steers, so this holds at the centre only.
    Beam,
    /// At least, in dBi of realised gain.
    Gain,
    /// At most, in degrees.
    Beamwidth,
    /// At most: |S21|².
    LoadPower,
    /// At least: 1 − |S11|² − |S21|².
    AcceptedPower,
}

impl Criterion {
    pub const ALL: [Self; 7] = [
        Self::SideLobes,
        Self::S11,
        Self::Beam,
        Self::Gain,
        Self::Beamwidth,
        Self::LoadPower,
        Self::AcceptedPower,
    ];

    /// Its key in the project file and in JSON.
    pub const fn key(self) -> &'static str {
        match self {
            Self::SideLobes => "side_lobes",
            Self::S11 => "s11",
            Self::Beam => "beam",
            Self::Gain => "gain",
            Self::Beamwidth => "hpbw",
            Self::LoadPower => "load_power",
            Self::AcceptedPower => "accepted_power",
        }
    }

    /// Its name for people.
    pub const fn name(self) -> &'static str {
        match self {
            Self::SideLobes => "side lobes",
            Self::S11 => "S11",
            Self::Beam => "beam",
            Self::Gain => "realised gain",
            Self::Beamwidth => "HPBW",
            Self::LoadPower => "power to the load",
            Self::AcceptedPower => "accepted power",
        }
    }

    /// How many decibels of side lobe one of its own units counts as, where figures are compared.
    pub const fn weight(self) -> f64 {
        match self {
            Self::SideLobes | Self::S11 => 1.0,
            Self::Gain | Self::Beam | Self::Beamwidth => 5.0,
            Self::LoadPower | Self::AcceptedPower => 50.0,
        }
    }

    /// How much a `change` makes the figure worse, by its [`weight`](Self::weight).
    pub fn degradation(self, change: f64) -> f64 {
        self.weight()
            * match self {
                Self::Beam => change.abs(),
                Self::Gain | Self::AcceptedPower => -change,
                _ => change,
            }
    }

    /// `value` with its unit.
    pub fn show(self, value: f64) -> String {
        let (scale, unit) = match self {
            Self::SideLobes if value <= FLOOR_DB => return "none".to_owned(),
            Self::SideLobes | Self::S11 => (1.0, " dB"),
            Self::Gain => (1.0, " dBi"),
            Self::Beam | Self::Beamwidth => (1.0, "°"),
            Self::LoadPower | Self::AcceptedPower => (100.0, "%"),
        };
        format!("{}{unit}", format_trimmed(value * scale, 2))
    }
}

/// Bounds on an antenna's figures, at its centre frequency or over a band.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Specification {
    /// In the order of [`Criterion::ALL`].
    pub bounds: Vec<(Criterion, f64)>,
    /// How far the beam may lie from its direction, in degrees.
    pub beam_tolerance: f64,
    pub band: Option<(f64, f64)>,
}

/// One bound held against its worst value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Verdict {
    pub criterion: Criterion,
    pub bound: f64,
    /// The worst value, or none if the figure cannot be had at `frequency`.
    pub value: Option<f64>,
    pub frequency: f64,
    /// How far the value lies inside the bound, in its own unit.
    pub margin: f64,
}

impl Verdict {
    pub fn is_met(&self) -> bool {
        self.margin >= 0.0
    }
}

impl Specification {
    pub fn get(&self, criterion: Criterion) -> Option<f64> {
        let found = self.bounds.iter().find(|(own, _)| *own == criterion);
        found.map(|(_, bound)| *bound)
    }

    /// The bound on `criterion` in words, such as `≤ -20 dB`.
    pub fn describe(&self, criterion: Criterion, bound: f64) -> String {
        let shown = criterion.show(bound);
        match criterion {
            Criterion::Beam => format!("{shown} ± {}", criterion.show(self.beam_tolerance)),
            Criterion::Gain | Criterion::AcceptedPower => format!("≥ {shown}"),
            _ => format!("≤ {shown}"),
        }
    }

    /// How far `value` lies inside `bound`.
    pub fn margin(&self, criterion: Criterion, bound: f64, value: f64) -> f64 {
        match criterion {
            Criterion::Beam => self.beam_tolerance - (value - bound).abs(),
            Criterion::Gain | Criterion::AcceptedPower => value - bound,
            _ => bound - value,
        }
    }

    /// The centre frequency, and then the band at four points to a ripple of the row's echo.
    pub fn frequencies(&self, antenna: &Antenna) -> Vec<f64> {
        let centre = antenna.centre_frequency;
        let Some((low, high)) = self.band else {
            return vec![centre];
        };
        let (first, last) = antenna.slot_span();
        let group_index =
            antenna.laminate.permittivity * antenna.guide_wavelength() * centre / SPEED_OF_LIGHT;
        let ripples = (high - low) * 2.0 * (last - first) * group_index / SPEED_OF_LIGHT;
        let steps = 2.0
            * (2.0 * ripples)
                .ceil()
                .clamp(2.0, (MOST_FREQUENCIES - 1.0) / 2.0);
        let band =
            (0..=steps as u32).map(|step| (low + (high - low) * f64::from(step) / steps).round());
        let others = band.filter(|frequency| *frequency != centre);
        std::iter::once(centre).chain(others).collect()
    }

    /// Judges the figures that `value` gives at each of `frequencies`, by its index there.
    ///
    /// The first frequency is the centre, where only the beam is judged if it lies outside the band.
    pub fn judge(
        &self,
        frequencies: &[f64],
        value: impl Fn(Criterion, usize) -> Option<f64>,
    ) -> Vec<Verdict> {
        let worst = |&(criterion, bound): &(Criterion, f64)| {
            let points = frequencies.iter().enumerate();
            let points = points
                .filter(|&(index, &frequency)| self.applies(criterion, index == 0, frequency));
            let verdicts = points.map(|(index, &frequency)| {
                let value = value(criterion, index);
                let margin = value.map_or(f64::NEG_INFINITY, |v| self.margin(criterion, bound, v));
                Verdict {
                    criterion,
                    bound,
                    value,
                    frequency,
                    margin,
                }
            });
            verdicts.min_by(|a, b| a.margin.total_cmp(&b.margin))
        };
        self.bounds.iter().filter_map(worst).collect()
    }

    /// Whether a bound on `criterion` holds at `frequency`.
    pub fn applies(&self, criterion: Criterion, is_centre: bool, frequency: f64) -> bool {
        match self.band {
            Some((low, high)) if criterion != Criterion::Beam => (low..=high).contains(&frequency),
            _ => is_centre,
        }
    }
}
