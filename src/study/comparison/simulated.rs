//! Datasets beside each other, where there is no antenna to predict.
//!
//! No solver can be run at a measurement's frequencies here. So sweeps are interpolated, and a
//! pattern is held against the simulated one nearest in frequency.

use std::collections::BTreeSet;

use super::{Comparison, beyond, reduce};
use crate::pattern::Pattern;
use crate::study::{Dataset, Kind, Plane, Quantity, Rank, Source, Spot, pair_planes};
use crate::units::{format_frequency, power_db};

/// How far apart two patterns' frequencies may be to be compared, as a share of one.
const NEAR: f64 = 0.01;
/// The most frequencies of one dataset's bare figures that are all tabulated.
const MOST_ROWS: usize = 25;
/// Beams this many degrees apart, and more than a beamwidth, suggest that the angles' zeros differ.
const OTHER_ZERO: f64 = 20.0;
/// Scans whose ends are within this many degrees see the same lobes.
const SAME_REACH: f64 = 15.0;

impl Source {
    /// The figure at `spot`: interpolated in a sweep, or else from a frequency within [`NEAR`].
    pub(super) fn value_near(&self, quantity: Quantity, spot: Spot) -> Option<f64> {
        let known = |((_, spot), figure): (&(Quantity, Spot), &Result<f64, String>)| {
            Some((*spot, *figure.as_ref().ok()?))
        };
        let [start, at, end] = [Spot::new(0.0), spot, Spot::new(f64::MAX)].map(|s| (quantity, s));
        let below = self.figures.range(start..=at).next_back().and_then(known);
        let above = self.figures.range(at..=end).next().and_then(known);
        match (below, above) {
            (Some(low), Some(high)) if low.0 < high.0 && self.swept.contains(&quantity) => {
                // Straight in magnitude, as `Network::at` is.
                let part = (spot.hertz() - low.0.hertz()) / (high.0.hertz() - low.0.hertz());
                let [low, high] = [low.1, high.1].map(|db| 10f64.powf(db / 20.0));
                Some(power_db((low + part * (high - low)).powi(2)))
            }
            _ => {
                let spots = below.into_iter().chain(above).map(|own| own.0);
                let is_network = matches!(quantity, Quantity::S11 | Quantity::S21);
                let near = near(spots, spot).filter(|near| !is_network || *near == spot);
                self.value(quantity, near?)
            }
        }
    }

    /// The frequency of the cut that is nearest to `spot`, within [`NEAR`].
    pub(super) fn cut_near(&self, rank: Rank, spot: Spot) -> Option<Spot> {
        let cuts = &self.cuts[rank as usize];
        let around = [cuts.range(..spot).next_back(), cuts.range(spot..).next()];
        near(around.into_iter().flatten().map(|own| *own.0), spot)
    }

    fn pattern_spots(&self) -> impl Iterator<Item = Spot> {
        self.cuts.iter().flat_map(|cuts| cuts.keys().copied())
    }

    /// Gives each swept quantity a value at each of `spots`, or the reason for none.
    fn interpolate_at(&mut self, spots: &BTreeSet<Spot>) {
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

/// How far from the normal a pattern's one cut runs, in degrees.
fn reach(pattern: &Pattern) -> f64 {
    let angles = pattern.cuts[0].angles.iter();
    let from_normal = angles.map(|angle| 180.0 - (angle.rem_euclid(360.0) - 180.0).abs());
    from_normal.fold(0.0, f64::max)
}

fn near(spots: impl Iterator<Item = Spot>, wanted: Spot) -> Option<Spot> {
    let distance = |spot: &Spot| (spot.hertz() - wanted.hertz()).abs();
    let within = spots.filter(|spot| distance(spot) <= NEAR * wanted.hertz());
    within.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

impl Comparison {
    /// Holds `datasets` against the first simulated one. They are told what was assumed of them.
    ///
    /// The headline figures are at `centre` in Hz, or else at a frequency that the data suggest.
    pub fn of_datasets(datasets: &mut [Dataset], centre: Option<f64>) -> Self {
        let planes = pair_planes(datasets);
        let planes = planes.map(|plane| plane.unwrap_or(Plane::Unnamed(String::new())));
        let has_unequal_reach = Rank::BOTH.into_iter().any(|rank| {
            let reaches = datasets
                .iter()
                .flat_map(|own| own.patterns_in(rank))
                .map(reach);
            let (least, most) =
                reaches.fold((f64::MAX, 0.0), |ends, r| (r.min(ends.0), r.max(ends.1)));
            most - least > SAME_REACH
        });
        // A back lobe must not count in one dataset when another was not scanned that far.
        for dataset in datasets.iter_mut() {
            dataset.has_back_lobe = has_unequal_reach;
        }
        let mut this = Self::of(reduce(datasets, Source::value_near), Spot::new(0.0), planes);
        this.centre = centre.map_or_else(|| this.usual_centre(datasets), Spot::new);
        let spots = this.tabulated(datasets);
        for source in &mut this.datasets {
            source.interpolate_at(&spots);
        }
        this.lend_directivity();
        for quantity in Quantity::ALL.into_iter().chain(Quantity::DERIVED) {
            (this.compared).extend(spots.iter().map(|spot| (quantity, *spot)));
        }
        for (index, dataset) in datasets.iter_mut().enumerate() {
            let notes = this.check_against_simulation(&this.datasets[index], dataset);
            dataset.warnings.extend(notes);
            this.warnings.extend_from_slice(&dataset.warnings);
        }
        this.add_doubts();
        this
    }

    /// The middle one of the patterns' frequencies that were both measured and simulated, or else
    /// of any patterns'. Without patterns it is the first sweep's best match.
    fn usual_centre(&self, datasets: &[Dataset]) -> Spot {
        let middle = |spots: BTreeSet<Spot>| spots.iter().nth(spots.len() / 2).copied();
        let measured = || self.datasets.iter().filter(|s| s.kind != Kind::Simulated);
        let is_simulated = |spot: &Spot| {
            let has = |simulation: &Source| near(simulation.pattern_spots(), *spot).is_some();
            self.simulation().is_some_and(has)
        };
        let of_measured = || measured().flat_map(Source::pattern_spots);
        let best_match = || {
            let network = datasets
                .iter()
                .find_map(|dataset| dataset.network.as_ref())?;
            Some(Spot::new(network.best_match().frequency()))
        };
        let figures = datasets.iter().flat_map(|dataset| dataset.figures.keys());
        (middle(of_measured().filter(is_simulated).collect()))
            .or_else(|| middle(of_measured().collect()))
            .or_else(|| {
                middle(
                    self.datasets
                        .iter()
                        .flat_map(Source::pattern_spots)
                        .collect(),
                )
            })
            .or_else(best_match)
            .or_else(|| middle(figures.map(|key| key.1).collect()))
            .unwrap_or(self.centre)
    }

    /// The centre, the patterns' frequencies, and those of bare figures unless they are a sweep.
    fn tabulated(&self, datasets: &[Dataset]) -> BTreeSet<Spot> {
        let patterns = self.datasets.iter().flat_map(Source::pattern_spots);
        let mut spots: BTreeSet<Spot> = patterns.chain([self.centre]).collect();
        for dataset in datasets {
            let own: BTreeSet<Spot> = dataset.figures.keys().map(|key| key.1).collect();
            if own.len() <= MOST_ROWS || dataset.swept.is_empty() {
                spots.extend(own);
            }
        }
        spots
    }

    /// Cuts give no directivity, so a measured gain's efficiency is over the simulated one.
    fn lend_directivity(&mut self) {
        let gives = |source: &Source, quantity| source.curve(quantity).any(|own| own.1.is_some());
        let lender = self
            .simulation()
            .filter(|own| gives(own, Quantity::Directivity));
        let lender = lender.cloned();
        for source in &mut self.datasets {
            let is_in_need = source.kind != Kind::Simulated
                && gives(source, Quantity::Gain)
                && !gives(source, Quantity::Directivity);
            if let Some(lender) = lender.as_ref().filter(|_| is_in_need) {
                source.borrow_directivity(lender, Source::value_near);
            }
            source.derive_efficiency();
        }
    }

    /// Warnings about how the patterns of `source` meet the simulation's. Frequencies that are only
    /// near each other join the assumptions of its `dataset`.
    fn check_against_simulation(&self, source: &Source, dataset: &mut Dataset) -> Vec<String> {
        let is_other = |simulation: &&Source| source.kind != simulation.kind;
        let Some(simulation) = self.simulation().filter(is_other) else {
            return Vec::new();
        };
        let name = &source.name;
        let own: BTreeSet<Spot> = source.pattern_spots().collect();
        let others: BTreeSet<Spot> = simulation.pattern_spots().collect();
        let pairs = own
            .iter()
            .filter_map(|spot| Some((*spot, near(others.iter().copied(), *spot)?)));
        let pairs: Vec<(Spot, Spot)> = pairs.collect();
        let show = |spot: Spot| format_frequency(spot.hertz());
        if let Some(&(own, other)) = pairs.iter().find(|(own, other)| own != other) {
            dataset.assumptions.push(format!(
                "{name}: patterns are held against the nearest simulated ones within {}%, as {} is against {}",
                100.0 * NEAR,
                show(own),
                show(other)
            ));
        }
        let mut warnings = Vec::new();
        if let (Some(own), Some(other), []) = (own.first(), others.first(), &pairs[..]) {
            warnings.push(format!(
                "{name}: no pattern is within {}% of a simulated one's frequency, as {} is not of {}, so they are shown apart",
                100.0 * NEAR,
                show(*own),
                show(*other)
            ));
        }
        warnings.extend(Rank::BOTH.into_iter().find_map(|rank| {
            let [beam, width, ..] = Quantity::of_plane(rank);
            let at_centre = |source: &Source, quantity| source.value_near(quantity, self.centre);
            let (own, other) = (at_centre(source, beam)?, at_centre(simulation, beam)?);
            let apart = 180.0 - ((own - other).abs() - 180.0).abs();
            let width = at_centre(simulation, width)?;
            let is_mirrored = (own + other).abs() < width / 2.0;
            (apart > width && (apart > OTHER_ZERO || is_mirrored)).then(|| {
                format!(
                    "{name}: the beam in the {} is at {own:.1}° and the simulated one at {other:.1}°; if the files count their angles differently, give --normal-at or --angles-toward, or in a project the keys of those names",
                    self.planes[rank as usize].noun()
                )
            })
        }));
        warnings
    }
}
