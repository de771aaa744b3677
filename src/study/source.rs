//! A dataset or the prediction, reduced to figures by the same code.

use std::collections::{BTreeMap, BTreeSet};

use num_complex::Complex64;

use super::budget::{Budget, efficiency_uncertainty};
use super::{Dataset, Figure, Figures, Kind, Quantity, Rank, Spot};
use crate::network::{Known, Network};
use crate::pattern::{Cut, Metrics, Pattern};
use crate::units::{db_to_power, power_db};

/// A table's gain and a pattern's peak that differ by more dB than this contradict each other.
const OTHER_GAIN: f64 = 1.0;

/// The figures and cuts of one dataset, or of the prediction.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub kind: Kind,
    pub note: Option<String>,
    pub figures: Figures,
    /// How a derived quantity was arrived at.
    pub basis: BTreeMap<Quantity, String>,
    /// Why a figure may be wrong, in a sentence.
    pub doubts: BTreeMap<(Quantity, Spot), String>,
    /// The cuts of each plane, each relative to its peak, from −180° to 180°.
    pub cuts: [BTreeMap<Spot, Cut>; 2],
    /// The quantities that are sampled closely enough to be interpolated over frequency.
    pub(super) swept: BTreeSet<Quantity>,
    /// How far from a frequency, as a share of it, a figure or a cut may stand for it. None beside
    /// a prediction, which is solved wherever it is needed, so that nothing is interpolated.
    pub(super) frequency_tolerance: Option<f64>,
    /// Whether its directivity is another source's.
    pub has_external_directivity: bool,
    /// The complex S11, where its phase is known.
    pub reflections: BTreeMap<Spot, Complex64>,
    /// The uncertainty of the gain, at each frequency that has one.
    pub budgets: BTreeMap<Spot, Budget>,
    /// The directivity in dBi by integration of each pattern that covers the sphere.
    integrated: BTreeMap<Spot, f64>,
}

impl Source {
    pub(super) fn of(dataset: &Dataset) -> Self {
        let mut source = Self {
            name: dataset.name.clone(),
            kind: dataset.kind,
            note: dataset.note.clone(),
            figures: dataset.figures.clone(),
            basis: dataset.basis.clone(),
            doubts: BTreeMap::new(),
            frequency_tolerance: None,
            has_external_directivity: false,
            cuts: Default::default(),
            swept: dataset.swept.clone(),
            reflections: BTreeMap::new(),
            budgets: dataset.budgets.clone(),
            integrated: BTreeMap::new(),
        };
        source.figures.extend(dataset.power_budget.clone());
        if let Some(network) = &dataset.network {
            source.add_network(network);
        }
        for (spot, pattern) in dataset.peak_patterns() {
            let metrics = pattern.metrics();
            let gains = source.value(Quantity::Gain, spot).zip(metrics.gain_dbi);
            if let Some((table, peak)) = gains.filter(|(a, b)| (a - b).abs() > OTHER_GAIN) {
                let doubt = format!(
                    "The gain of {table:.2} dBi is the table's, but the pattern peaks at {peak:.2} dBi."
                );
                source.doubts.insert((Quantity::Gain, spot), doubt);
            }
            source.add_peak(spot, pattern, &metrics);
        }
        for rank in Rank::BOTH {
            for pattern in dataset.patterns_in(rank) {
                source.add_plane(rank, pattern, dataset.has_back_lobe);
            }
        }
        source
    }

    /// The name with the kind, for a legend or a sentence.
    pub fn label(&self) -> String {
        self.kind.label(&self.name)
    }

    pub fn value(&self, quantity: Quantity, spot: Spot) -> Option<f64> {
        self.figures.get(&(quantity, spot))?.as_ref().ok().copied()
    }

    /// The expanded uncertainty (k = 2) of a gain, or of an efficiency that follows from one.
    pub fn uncertainty(&self, quantity: Quantity, spot: Spot) -> Option<f64> {
        let value = self.value(quantity, spot)?;
        let decibels = self.budgets.get(&spot)?.expanded_db?;
        match quantity {
            Quantity::Gain | Quantity::GainWithoutMismatch => Some(decibels),
            Quantity::Efficiency
            | Quantity::EfficiencyOverMeasured
            | Quantity::EfficiencyOverPredicted => Some(efficiency_uncertainty(value, decibels)),
            _ => None,
        }
    }

    /// `quantity` at each frequency where the data gives it or fails to, rising.
    pub fn curve(&self, quantity: Quantity) -> impl Iterator<Item = (Spot, Option<f64>)> {
        let all = (quantity, Spot::new(0.0))..=(quantity, Spot::new(f64::MAX));
        let figures = self.figures.range(all);
        figures.map(|((_, spot), figure)| (*spot, figure.as_ref().ok().copied()))
    }

    /// Keeps the first value offered, or failing any, the first reason.
    pub(super) fn offer(&mut self, quantity: Quantity, spot: Spot, figure: Figure) {
        let known = self.figures.get(&(quantity, spot));
        if known.is_none_or(|known| known.is_err() && figure.is_ok()) {
            self.figures.insert((quantity, spot), figure);
        }
    }

    pub(super) fn add_network(&mut self, network: &Network) {
        if network.known(0, 0) == Known::Complex {
            for (point, hertz) in network.frequencies().iter().enumerate() {
                let entry = self.reflections.entry(Spot::new(*hertz));
                entry.or_insert(network.s(point, 0, 0));
            }
        }
        let received = [Quantity::S11, Quantity::S21]
            .into_iter()
            .zip(0..network.ports())
            .filter(|&(_, port)| network.known(port, 0) != Known::Missing);
        for (quantity, port) in received {
            let count = network.frequencies().len();
            let powers = (0..count).map(|point| network.s(point, port, 0).norm_sqr());
            // An analyser that measured only the reflection writes zeros for the rest.
            if port > 0 && powers.clone().all(|power| power == 0.0) {
                continue;
            }
            self.swept.insert(quantity);
            for (hertz, power) in network.frequencies().iter().zip(powers) {
                self.offer(quantity, Spot::new(*hertz), Ok(power_db(power)));
            }
        }
    }

    /// Takes the figure of `metrics` that `quantity` is, with any doubt about it.
    fn take(&mut self, quantity: Quantity, spot: Spot, value: Option<f64>, metrics: &Metrics) {
        let key = quantity.in_first_plane().key();
        let doubt = metrics.doubts.iter().find(|doubt| doubt.key == key);
        if let Some(doubt) = doubt.filter(|_| self.value(quantity, spot).is_none()) {
            self.doubts.insert((quantity, spot), doubt.to_string());
        }
        let reason = || {
            metrics
                .reason(key)
                .unwrap_or("the pattern does not give it")
        };
        self.offer(quantity, spot, value.ok_or_else(|| reason().to_owned()));
    }

    /// Takes the gain and the directivity of the pattern that holds the peak.
    fn add_peak(&mut self, spot: Spot, pattern: &Pattern, metrics: &Metrics) {
        self.integrated
            .extend(pattern.directivity.map(|dbi| (spot, dbi)));
        let directivity = pattern.directivity.or(metrics.directivity_dbi);
        self.take(Quantity::Gain, spot, metrics.gain_dbi, metrics);
        self.take(Quantity::Directivity, spot, directivity, metrics);
    }

    fn add_shape(&mut self, rank: Rank, spot: Spot, metrics: &Metrics, lobes: &Metrics) {
        let [beam, width, side_lobes, cross] = Quantity::of_plane(rank);
        self.take(beam, spot, metrics.beam_deg, metrics);
        self.take(width, spot, metrics.hpbw_deg, metrics);
        self.take(side_lobes, spot, lobes.sll_db, lobes);
        self.take(cross, spot, metrics.cross_pol_db, metrics);
    }

    fn add_cut(&mut self, rank: Rank, spot: Spot, pattern: &Pattern, metrics: &Metrics) {
        if let Some((cut, peak)) = pattern.main_cut().zip(metrics.peak_db) {
            let entry = self.cuts[rank as usize].entry(spot);
            entry.or_insert_with(|| normalised(cut, peak));
        }
    }

    /// Takes the figures and the cut of one plane. With `has_back_lobe`, a cut that goes round the
    /// back has its side lobes taken from its front half, as the prediction has them.
    pub(super) fn add_plane(&mut self, rank: Rank, pattern: &Pattern, has_back_lobe: bool) {
        let Some((spot, cut)) = pattern.frequency.map(Spot::new).zip(pattern.main_cut()) else {
            return;
        };
        let metrics = pattern.metrics();
        let is_forward = metrics.beam_deg.is_some_and(|beam| beam.abs() < 90.0);
        let front = (has_back_lobe && is_forward).then(|| cut.front());
        let front = front.filter(|front| front.angles.len() < cut.angles.len());
        let [_, _, side_lobes, _] = Quantity::of_plane(rank);
        if front.is_some() && self.kind != Kind::Predicted {
            let basis = "within 90° of the normal, so that the back lobe does not count";
            self.basis.insert(side_lobes, basis.to_owned());
        }
        let front = front.map(|front| front.metrics());
        if front.as_ref().is_some_and(|front| front.sll_db.is_none()) {
            let reason = "there is no side lobe within 90° of the normal";
            self.offer(side_lobes, spot, Err(reason.to_owned()));
        }
        self.add_shape(rank, spot, &metrics, front.as_ref().unwrap_or(&metrics));
        self.add_cut(rank, spot, pattern, &metrics);
    }

    /// Takes the figures of a predicted H-plane, and if it is to be drawn, its cut.
    pub(super) fn add_predicted(&mut self, pattern: &Pattern, is_drawn: bool) {
        let Some(spot) = pattern.frequency.map(Spot::new) else {
            return;
        };
        let metrics = pattern.metrics();
        self.add_peak(spot, pattern, &metrics);
        self.add_shape(Rank::First, spot, &metrics, &metrics);
        if is_drawn {
            self.add_cut(Rank::First, spot, pattern, &metrics);
        }
    }

    /// Takes the directivity of `provider` at each frequency where this source has a gain.
    pub(super) fn take_directivity_from(&mut self, provider: &Self) {
        let quantity = Quantity::Directivity;
        let spots: Vec<Spot> = self.curve(Quantity::Gain).map(|(spot, _)| spot).collect();
        self.figures.retain(|(own, _), _| *own != quantity);
        for spot in spots {
            let reason = || format!("“{}” gives no directivity at this frequency", provider.name);
            self.offer(
                quantity,
                spot,
                provider.value_near(quantity, spot).ok_or_else(reason),
            );
        }
        self.has_external_directivity = true;
        let basis = format!("taken from the simulation “{}”", provider.name);
        self.basis.insert(quantity, basis);
    }

    /// Adds the efficiency, or the reason for none, wherever there is a gain or might be one.
    pub(super) fn derive_efficiency(&mut self) {
        let gains: Vec<(Spot, Option<f64>)> = self.curve(Quantity::Gain).collect();
        let mut is_derived = false;
        for (spot, gain) in gains {
            let efficiency = match (gain, self.value(Quantity::Directivity, spot)) {
                (Some(gain), Some(directivity)) => Ok(db_to_power(gain - directivity)),
                (None, _) => Err("there is no realised gain".to_owned()),
                (_, None) => Err("there is no directivity to divide the gain by".to_owned()),
            };
            is_derived |= efficiency.is_ok() && self.value(Quantity::Efficiency, spot).is_none();
            self.offer(Quantity::Efficiency, spot, efficiency);
        }
        if is_derived {
            let origin = self.basis.get(&Quantity::Directivity);
            let own = if self.integrated.is_empty() {
                "in the same data"
            } else {
                "integrated from the same patterns"
            };
            let origin = origin.map_or(own, String::as_str);
            let basis = format!("realised gain over the directivity {origin}");
            self.basis.insert(Quantity::Efficiency, basis);
        }
    }

    /// Adds the efficiency over the predicted directivity, and over the measured one where a stated
    /// directivity has taken its place.
    pub(super) fn derive_other_efficiencies(&mut self, predicted: &Self) {
        let is_displaced = self.basis.contains_key(&Quantity::Directivity);
        let gains = self
            .curve(Quantity::Gain)
            .filter_map(|(spot, gain)| Some((spot, gain?)));
        for (spot, gain) in gains.collect::<Vec<_>>() {
            let over = |directivity: &f64| db_to_power(gain - directivity);
            if let Some(efficiency) = self
                .integrated
                .get(&spot)
                .filter(|_| is_displaced)
                .map(over)
            {
                self.offer(Quantity::EfficiencyOverMeasured, spot, Ok(efficiency));
            }
            let efficiency = predicted.integrated.get(&spot).map(over);
            let reason = || "the prediction gives no directivity".to_owned();
            self.offer(
                Quantity::EfficiencyOverPredicted,
                spot,
                efficiency.ok_or_else(reason),
            );
        }
    }
}

impl Cut {
    /// [`Cut::level_at`] of a cut of a [`Source`], but none beside a sector that was not scanned.
    pub(crate) fn level_within_scan(&self, angle: f64) -> Option<f64> {
        let above = self.angles.partition_point(|other| *other < angle);
        let around = self.co.get(above.saturating_sub(1)..=above)?;
        let is_scanned = self.angles[above] == angle || around.iter().all(|db| db.is_finite());
        self.level_at(angle)
            .filter(|db| is_scanned && db.is_finite())
    }
}

/// `cut` relative to `peak`, from −180° to 180°, with a break where a sector was not scanned.
fn normalised(cut: &Cut, peak: f64) -> Cut {
    let wrap = |angle: f64| 180.0 - (180.0 - angle).rem_euclid(360.0);
    let mut samples: Vec<(f64, Option<usize>)> = (cut.angles.iter().enumerate())
        .map(|(index, angle)| (wrap(*angle), Some(index)))
        .collect();
    if let [first, .., before_last, last] = cut.angles[..] {
        let gap = 360.0 - (last - first);
        if gap > 1.5 * (last - before_last) {
            samples.push((wrap(last + gap / 2.0), None));
        }
    }
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let relative = |levels: &[f64]| {
        let level = |index: Option<usize>| index.map_or(f64::NAN, |index| levels[index] - peak);
        samples.iter().map(|(_, index)| level(*index)).collect()
    };
    Cut {
        label: cut.label.clone(),
        angles: samples.iter().map(|(angle, _)| *angle).collect(),
        co: relative(&cut.co),
        cross: cut.cross.as_deref().map(relative),
    }
}
