//! Datasets beside each other, where there is no antenna to predict.
//!
//! No solver can be run at a measurement's frequencies here. So sweeps are interpolated, and a
//! pattern is held against the simulated one nearest in frequency.

use std::collections::BTreeSet;

use super::neighbours::distance;
use super::{Comparison, add_efficiencies};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::pattern::Pattern;
use crate::study::{Dataset, Kind, Plane, Quantity, Rank, Source, Spot, pair_planes};
use crate::units::format_frequency;

/// How far apart, as a share of one, two patterns' frequencies may be to be compared: always, with
/// no warning, and at most.
const ROUNDING: f64 = 0.001;
const NEAR: f64 = 0.01;
const FARTHEST: f64 = 0.05;
/// The most frequencies of one dataset's bare figures that are all tabulated.
const MOST_ROWS: usize = 25;
/// Beams this many degrees apart, and more than half a beamwidth, suggest that the angles' zeros differ.
const OTHER_ZERO: f64 = 20.0;
/// A lobe above this many dB from the peak is as good a beam.
const EQUAL_LOBE_DB: f64 = -1.0;
/// Scans whose ends are within this many degrees see the same lobes.
const SAME_REACH: f64 = 15.0;

/// How far from the normal a pattern's one cut runs, in degrees.
fn reach(pattern: &Pattern) -> f64 {
    let angles = pattern.cuts[0].angles.iter();
    let from_normal = angles.map(|angle| 180.0 - (angle.rem_euclid(360.0) - 180.0).abs());
    from_normal.fold(0.0, f64::max)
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
        let mut this = Self::of(datasets, Spot::new(0.0), planes);
        // No more tolerance than the closest pair needs, or a whole sweep would meet one cut.
        let measured = this.datasets.iter().filter(|s| s.kind != Kind::Simulated);
        let gaps = measured.flat_map(|source| this.closest_patterns(source));
        let gaps = gaps.map(|(own, other)| distance(own, other).max(distance(other, own)));
        let frequency_tolerance =
            gaps.filter(|gap| *gap <= FARTHEST).fold(0.0, f64::max) + ROUNDING;
        for source in &mut this.datasets {
            source.frequency_tolerance = Some(frequency_tolerance);
        }
        this.centre = centre.map_or_else(|| this.usual_centre(datasets), Spot::new);
        let spots = this.tabulated(datasets);
        for source in &mut this.datasets {
            source.interpolate_at(&spots);
        }
        this.share_directivity(datasets);
        add_efficiencies(&mut this.datasets, datasets);
        for quantity in Quantity::ALL.into_iter().chain(Quantity::DERIVED) {
            (this.compared).extend(spots.iter().map(|spot| (quantity, *spot)));
        }
        for (index, dataset) in datasets.iter_mut().enumerate() {
            this.check_against_simulation(&this.datasets[index], dataset);
            this.warnings
                .extend(Diagnostic::warnings(&dataset.diagnostics));
        }
        let is_known = |source: &Source| {
            Quantity::ALL
                .iter()
                .any(|q| source.value_near(*q, this.centre).is_some())
        };
        if centre.is_some() && !this.datasets.iter().any(is_known) {
            let centre = format_frequency(this.centre.hertz());
            this.warnings
                .push(DiagnosticKind::Data.says(format!("no file has a figure at {centre}")));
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
            let has = |simulation: &Source| {
                Rank::BOTH
                    .iter()
                    .any(|rank| simulation.cut_near(*rank, *spot).is_some())
            };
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
    fn share_directivity(&self, datasets: &mut [Dataset]) {
        let gives = |source: &Source, quantity| source.curve(quantity).any(|own| own.1.is_some());
        let provider = self
            .simulation()
            .filter(|own| gives(own, Quantity::Directivity));
        for (source, dataset) in self.datasets.iter().zip(datasets) {
            let is_in_need = source.kind != Kind::Simulated
                && dataset.directivity_from.is_none()
                && gives(source, Quantity::Gain)
                && !gives(source, Quantity::Directivity);
            if let Some(provider) = provider.filter(|_| is_in_need) {
                dataset.directivity_from = Some(provider.name.clone());
                let provider = &provider.name;
                dataset.assume(format!(
                    "the efficiency is over the directivity of “{provider}”"
                ));
            }
        }
    }

    /// In each plane, the frequencies of the cut of `source` and of the simulation's that are closest.
    fn closest_patterns(&self, source: &Source) -> BTreeSet<(Spot, Spot)> {
        let closest = |rank: Rank| {
            let others = &self.simulation()?.cuts[rank as usize];
            let pairs = source.cuts[rank as usize].keys().flat_map(|&own| {
                let around = [others.range(..own).next_back(), others.range(own..).next()];
                around
                    .into_iter()
                    .flatten()
                    .map(move |(other, _)| (own, *other))
            });
            pairs.min_by(|a, b| distance(a.0, a.1).total_cmp(&distance(b.0, b.1)))
        };
        Rank::BOTH.into_iter().filter_map(closest).collect()
    }

    /// Tells `dataset`, which `source` is of, where it does not quite meet the simulation.
    fn check_against_simulation(&self, source: &Source, dataset: &mut Dataset) {
        let Some(simulation) = self.simulation().filter(|own| own.kind != source.kind) else {
            return;
        };
        let name = &source.name;
        for (own, other) in self
            .closest_patterns(source)
            .into_iter()
            .filter(|(a, b)| a != b)
        {
            let gap = distance(own, other);
            let is_paired = simulation.near([other].into_iter(), own).is_some();
            let [own, other] = [own, other].map(|spot| format_frequency(spot.hertz()));
            let text = format!("the pattern at {own} is held against the simulated one at {other}");
            match is_paired {
                true if gap <= NEAR => dataset.assume(text),
                true => dataset.warn(text),
                false => dataset.warn(format!("the patterns are shown apart from the simulated ones, since even {own} and {other} are more than {}% apart",
                    100.0 * FARTHEST
                )),
            }
        }
        let sweep = |source: &Source| {
            Vec::from_iter(
                source
                    .curve(Quantity::S11)
                    .filter_map(|(spot, db)| db.map(|_| spot)),
            )
        };
        let (own, other) = (sweep(source), sweep(simulation));
        if !own.is_empty()
            && !other.is_empty()
            && (own.last() < other.first() || other.last() < own.first())
        {
            let text = "its S-parameters share no frequency with the simulated ones";
            let warning = DiagnosticKind::Data.says(text).about(name);
            dataset
                .diagnostics
                .push(warning.remedy("check the unit of each"));
        }
        let offset_warning = |rank| self.beam_offset_warning([source, simulation], rank);
        dataset
            .diagnostics
            .extend(Rank::BOTH.into_iter().find_map(offset_warning));
    }

    /// A warning if the two beams lie so that their files' angles may have other zeros or senses.
    fn beam_offset_warning(
        &self,
        [source, simulation]: [&Source; 2],
        rank: Rank,
    ) -> Option<Diagnostic> {
        let [beam, width, ..] = Quantity::of_plane(rank);
        let at_centre = |source: &Source, quantity| source.value_near(quantity, self.centre);
        let (own, other) = (at_centre(source, beam)?, at_centre(simulation, beam)?);
        // Of twin lobes, as a dipole has, either may happen to be the higher.
        let (_, cut) = source.cut_near(rank, self.centre)?;
        if cut
            .level_within_scan(other)
            .is_some_and(|db| db > EQUAL_LOBE_DB)
        {
            return None;
        }
        let apart = beam.difference(own, other).abs();
        let width = at_centre(simulation, width)?;
        let is_mirrored = (own + other).abs() < width / 2.0;
        (apart > width.min(90.0) / 2.0 && (apart > OTHER_ZERO || is_mirrored)).then(|| {
            let plane = self.planes[rank as usize].noun();
let text = format!("the beam in the {plane} is at {own:.1}° and the simulated one at {other:.1}°");
let remedy = "if the files count their angles differently, give --normal-at or --angles-toward, or in a project the keys of those names";
DiagnosticKind::Data.says(text).about(&source.name).remedy(remedy)
        })
    }
}
