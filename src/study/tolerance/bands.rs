//! Percentile bands round an antenna's sweeps and patterns.

use rayon::prelude::*;

use super::Tolerancing;
use crate::antenna::Criterion;
use crate::solver::Performance;
use crate::study::{Quantity, Spot};
use crate::units::power_db;

/// The most frequencies of the sweep that bands are found at.
const MOST_FREQUENCIES: usize = 101;
/// What has a band over frequency.
const SWEPT: [Quantity; 6] = [
    Quantity::S11,
    Quantity::S21,
    Quantity::Gain,
    Quantity::Beam,
    Quantity::Beamwidth,
    Quantity::SideLobes,
];

/// The 5th, 50th and 95th percentiles of one figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Band {
    pub low: f64,
    pub median: f64,
    pub high: f64,
}

impl Band {
    /// Of `values`, if there are any.
    pub fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        let last = values.len().checked_sub(1)?;
        let [low, median, high] = [0.05, 0.5, 0.95].map(|share| {
            let place = share * last as f64;
            let (below, above) = (
                values[place as usize],
                values[(place as usize + 1).min(last)],
            );
            below + place.fract() * (above - below)
        });
        Some(Self { low, median, high })
    }
}

/// Where nine boards in ten lie, point by point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bands {
    /// How many boards they rest on.
    pub boards: usize,
    /// Each quantity's band against rising frequency.
    pub sweeps: Vec<(Quantity, Vec<(Spot, Band)>)>,
    /// The H-plane's realised gain in dBi against rising angle in degrees, at some frequencies.
    pub patterns: Vec<(Spot, Vec<(f64, Band)>)>,
}

fn value(point: &Performance, quantity: Quantity) -> Option<f64> {
    match quantity {
        Quantity::S11 => point.value(Criterion::S11),
        Quantity::S21 => point
            .value(Criterion::LoadPower)
            .filter(|power| *power > 0.0)
            .map(power_db),
        Quantity::Gain => point.value(Criterion::Gain),
        Quantity::Beam => point.value(Criterion::Beam),
        Quantity::Beamwidth => point.value(Criterion::Beamwidth),
        Quantity::SideLobes => point.value(Criterion::SideLobes),
        _ => None,
    }
}

impl Tolerancing<'_> {
    /// How many boards [`Tolerancing::bands`] solves. Each is a whole sweep, which several guides make slow.
    pub fn band_boards(&self) -> u64 {
        if self.antenna.guide.count == 1 || self.options.bare {
            60
        } else {
            20
        }
    }

    /// Bands over the rising `sweep`, thinned if it is long, with patterns at `spots`.
    pub fn bands(&self, sweep: &[f64], spots: &[f64], tick: &(dyn Fn() + Sync)) -> Bands {
        let thinned = sweep
            .iter()
            .step_by(sweep.len().div_ceil(MOST_FREQUENCIES).max(1));
        let mut frequencies: Vec<f64> = thinned.chain(spots).copied().collect();
        frequencies.sort_by(f64::total_cmp);
        frequencies.dedup_by_key(|frequency| Spot::new(*frequency));
        let is_spot = |frequency: f64| {
            spots
                .iter()
                .any(|spot| Spot::new(*spot) == Spot::new(frequency))
        };
        let solve = |index: u64| {
            tick();
            let built = self.scatter.board(self.antenna, index).apply(self.antenna);
            built.check().ok()?;
            let points = Performance::over(&built, &frequencies, self.options).ok()?;
            let figures: Vec<_> = points
                .iter()
                .map(|point| SWEPT.map(|quantity| value(point, quantity)))
                .collect();
            let cuts = points.into_iter().filter(|point| is_spot(point.frequency));
            Some((figures, cuts.map(|point| point.cut).collect::<Vec<_>>()))
        };
        let boards: Vec<_> = (0..self.band_boards())
            .into_par_iter()
            .filter_map(solve)
            .collect();

        let swept = |(column, quantity): (usize, Quantity)| {
            let band = |(point, frequency): (usize, &f64)| {
                let band = Band::of(
                    boards
                        .iter()
                        .filter_map(|(figures, _)| figures[point][column]),
                )?;
                Some((Spot::new(*frequency), band))
            };
            (
                quantity,
                frequencies
                    .iter()
                    .enumerate()
                    .filter_map(band)
                    .collect::<Vec<_>>(),
            )
        };
        let pattern = |(which, frequency): (usize, &f64)| {
            let band = |step: i32| {
                let angle = f64::from(step) / 4.0;
                Some((
                    angle,
                    Band::of(
                        boards
                            .iter()
                            .filter_map(|(_, cuts)| cuts[which].level_at(angle)),
                    )?,
                ))
            };
            (
                Spot::new(*frequency),
                (-360..=360).filter_map(band).collect(),
            )
        };
        Bands {
            boards: boards.len(),
            sweeps: SWEPT
                .into_iter()
                .enumerate()
                .map(swept)
                .filter(|(_, bands)| !bands.is_empty())
                .collect(),
            patterns: frequencies
                .iter()
                .filter(|frequency| is_spot(**frequency))
                .enumerate()
                .map(pattern)
                .collect(),
        }
    }
}
