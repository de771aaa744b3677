//! The `[band]` table.

use super::schema::{Key, Kind};
use super::section::Section;
use crate::input::InputError;
use crate::units::{Dimension, format_frequency};

pub(super) const FREQUENCY: Kind = Kind::Quantity(Dimension::Frequency, 100e6, 1000e9);

pub(super) const KEYS: &[Key] = &[
    Key::new("centre", FREQUENCY, "the design frequency"),
    Key::new("start", FREQUENCY, "the sweep's lowest frequency"),
    Key::new("stop", FREQUENCY, "the sweep's highest frequency"),
    Key::new(
        "operating",
        Kind::List(&FREQUENCY),
        "the two edges of the band that the feed and divider are matched over",
    ),
    Key::new(
        "points",
        Kind::Integer(1, 10_001),
        "the number of frequencies",
    )
    .or("201"),
];

/// The design frequency and the sweep, in Hz.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The design frequency.
    pub centre: f64,
    /// The sweep's lowest frequency.
    pub start: f64,
    /// The sweep's highest frequency.
    pub stop: f64,
    /// How many frequencies the sweep has; 1 only if it stops where it starts.
    pub points: usize,
    /// The edges of the band that the feed and the divider are matched over.
    pub operating: (f64, f64),
}

impl Band {
    /// The sweep's frequencies: evenly spaced and rising, both ends included.
    pub fn frequencies(&self) -> Vec<f64> {
        let steps = self.points.saturating_sub(1).max(1) as f64;
        (0..self.points)
            .map(|step| self.start + (self.stop - self.start) * step as f64 / steps)
            .collect()
    }

    /// The frequencies at which patterns are shown: the centre, and 2% and 4% either side of it.
    pub(crate) fn spot_frequencies(&self) -> Vec<f64> {
        let spot = |percent: f64| (self.centre * (100.0 + percent) / 100.0).round();
        [-4.0, -2.0, 0.0, 2.0, 4.0].map(spot).to_vec()
    }

    /// The operating band, which defaults to 4% either side of the centre.
    pub(super) fn read_operating(table: &Section) -> Result<(f64, f64), InputError> {
        let centre: f64 = table.require("centre")?;
        match table.get::<Vec<f64>>("operating").as_deref() {
            None => Ok(((0.96 * centre).round(), (1.04 * centre).round())),
            Some(&[low, high]) if low <= centre && centre <= high => Ok((low, high)),
            Some(_) => Err(table.error(
                "operating",
                "the operating band is not two frequencies with `band.centre` between them",
                "write it as [\"24 GHz\", \"26 GHz\"]",
            )),
        }
    }

    /// The sweep defaults to 20% either side of the centre, but stays clear of the `cutoff`.
    pub(super) fn read(table: &Section, cutoff: f64) -> Result<Self, InputError> {
        let centre: f64 = table.require("centre")?;
        let above_cutoff = (1.05 * cutoff / 1e6).ceil() * 1e6;
        let default_start = above_cutoff.clamp((0.8 * centre).round(), centre);
        let start = table.get("start").unwrap_or(default_start);
        let stop = table.get("stop").unwrap_or((1.2 * centre).round());
        let points = table.require("points")?;
        if stop < start {
            let blame_start = table.is_overridden("start") || table.get::<f64>("stop").is_none();
            let problem = format!(
                "the band starts at {}, above its stop at {}",
                format_frequency(start),
                format_frequency(stop)
            );
            let key = if blame_start { "start" } else { "stop" };
            return Err(table.error(key, problem, "put `band.start` below `band.stop`"));
        }
        if points == 1 && start < stop {
            let remedy = "give at least 2 points, or the same frequency as start and stop";
            return Err(table.error("points", "one point cannot span the band", remedy));
        }
        Ok(Self {
            centre,
            operating: Self::read_operating(table)?,
            start,
            stop,
            points: if start == stop { 1 } else { points },
        })
    }
}
