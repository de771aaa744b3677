//! A source's figures and cuts at a frequency that it does not have itself.

use std::collections::BTreeSet;

use super::beyond;
use crate::pattern::Cut;
use crate::study::{Figure, Quantity, Rank, Source, Spot};
use crate::units::power_db;

/// How far `other` is from `spot`, as a share of it.
pub(super) fn distance(spot: Spot, other: Spot) -> f64 {
    (other.hertz() - spot.hertz()).abs() / spot.hertz().max(1.0)
}

impl Source {
    /// The nearest of `spots` that may stand for `wanted`.
    pub(super) fn near(&self, spots: impl Iterator<Item = Spot>, wanted: Spot) -> Option<Spot> {
        let within =
            spots.filter(|spot| distance(wanted, *spot) <= self.frequency_tolerance.unwrap_or(0.0));
        within.min_by(|a, b| distance(wanted, *a).total_cmp(&distance(wanted, *b)))
    }

    /// The figure at `spot`. With a frequency tolerance it may be interpolated in a sweep, or be a
    /// neighbour's.
    pub fn value_near(&self, quantity: Quantity, spot: Spot) -> Option<f64> {
        let known = |((_, spot), figure): (&(Quantity, Spot), &Figure)| {
            Some((*spot, *figure.as_ref().ok()?))
        };
        let [start, at, end] = [Spot::new(0.0), spot, Spot::new(f64::MAX)].map(|s| (quantity, s));
        let below = self.figures.range(start..=at).next_back().and_then(known);
        let above = self.figures.range(at..=end).next().and_then(known);
        let is_swept = self.frequency_tolerance.is_some() && self.swept.contains(&quantity);
        match (below, above) {
            (Some(low), Some(high)) if is_swept && low.0 < high.0 => {
                let part = (spot.hertz() - low.0.hertz()) / (high.0.hertz() - low.0.hertz());
                if matches!(
                    quantity,
                    Quantity::Efficiency | Quantity::RadiationEfficiency
                ) {
                    return Some(low.1 + part * (high.1 - low.1));
                }
                // Decibels go straight in magnitude, as in `Network::at`.
                let [low, high] = [low.1, high.1].map(|db| 10f64.powf(db / 20.0));
                Some(power_db((low + part * (high - low)).powi(2)))
            }
            _ if matches!(quantity, Quantity::S11 | Quantity::S21) => self.value(quantity, spot),
            _ => {
                let spots = below.into_iter().chain(above).map(|own| own.0);
                self.value(quantity, self.near(spots, spot)?)
            }
        }
    }

    /// The cut at `spot`, or within the tolerance of it, with its own frequency.
    pub fn cut_near(&self, rank: Rank, spot: Spot) -> Option<(Spot, &Cut)> {
        let cuts = &self.cuts[rank as usize];
        let around = [cuts.range(..spot).next_back(), cuts.range(spot..).next()];
        let own = self.near(around.into_iter().flatten().map(|own| *own.0), spot)?;
        Some((own, &cuts[&own]))
    }

    /// The frequencies of its cuts, in both planes.
    pub(super) fn pattern_spots(&self) -> BTreeSet<Spot> {
        let planes = self.cuts.iter();
        planes.flat_map(|cuts| cuts.keys().copied()).collect()
    }

    /// Gives each swept quantity a value at each of `spots`, or the reason for none.
    pub(super) fn interpolate_at(&mut self, spots: &BTreeSet<Spot>) {
        for quantity in self.swept.clone() {
            let samples: Vec<Spot> = self.curve(quantity).map(|(spot, _)| spot).collect();
            let missing = spots
                .iter()
                .filter(|spot| self.value(quantity, **spot).is_none());
            let found = missing.map(|spot| (*spot, self.value_near(quantity, *spot)));
            for (spot, value) in found.collect::<Vec<_>>() {
                match (beyond(&samples, spot), value) {
                    (None, Some(value)) => {
                        let basis = "interpolated where the sweep has no sample";
                        self.basis.entry(quantity).or_insert(basis.to_owned());
                        self.offer(quantity, spot, Ok(value));
                    }
                    (Some(reason), _) => self.offer(quantity, spot, Err(reason)),
                    (None, None) => {}
                }
            }
        }
    }
}
