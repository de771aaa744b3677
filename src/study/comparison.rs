//! Datasets beside the prediction, frequency for frequency.
//!
//! Nothing is interpolated over frequency: the solver is run wherever a dataset has a figure.

use std::collections::BTreeSet;

use super::tolerance::Bands;
use super::{Dataset, Figure, Fitted, Kind, Quantity, Source, Spot};
use crate::network::calibration::spread;
use crate::solver::{Prediction, SolverError};
use crate::units::format_frequency;

/// The most frequencies, beside the centre, at which patterns are overlaid.
const MOST_OVERLAYS: usize = 9;

/// The prediction and every dataset, as figures.
#[derive(Debug)]
pub(crate) struct Comparison {
    /// The design frequency.
    pub centre: Spot,
    pub predicted: Source,
    pub datasets: Vec<Source>,
    /// What the readers took for granted, the solver's warnings, and figures that cannot be right.
    pub warnings: Vec<String>,
    /// Where the shop's boards should lie, if that was worked out.
    pub bands: Option<Bands>,
    /// The datasets that were fitted.
    pub fits: Vec<Fitted>,
    /// What is tabulated. Sweeps have too many points for all of them to be.
    compared: BTreeSet<(Quantity, Spot)>,
}

/// One source's figure, with its differences from the others.
pub(crate) struct Entry<'a> {
    pub quantity: Quantity,
    pub spot: Spot,
    pub source: &'a Source,
    pub figure: &'a Figure,
    pub minus_predicted: Option<f64>,
    /// From [`Comparison::simulation`]; for measured data only.
    pub minus_simulated: Option<f64>,
}

impl Entry<'_> {
    pub fn value(&self) -> Option<f64> {
        self.figure.as_ref().ok().copied()
    }

    /// Expanded, with k = 2.
    pub fn uncertainty(&self) -> Option<f64> {
        self.source.uncertainty(self.quantity, self.spot)
    }

    pub fn is_from(&self, source: &Source) -> bool {
        std::ptr::eq(self.source, source)
    }
}

impl Comparison {
    /// Compares `datasets` with `sweep`, the prediction over the band.
    ///
    /// `solve` is asked for the frequencies that the sweep lacks. Where it fails, the prediction is
    /// absent with its reason.
    pub fn new(
        datasets: &[Dataset],
        centre: f64,
        sweep: &Prediction,
        solve: impl Fn(&[f64]) -> Result<Prediction, SolverError>,
    ) -> Self {
        let centre = Spot::new(centre);
        let mut sources = reduce(datasets);
        let compared = choose_compared(datasets, &mut sources, centre);
        let mut predicted = Dataset::new("Predicted", Kind::Predicted);
        predicted.note = Some("slotforge’s moment-method solver, on the board above.".to_owned());
        let assumptions = datasets
            .iter()
            .flat_map(|dataset| dataset.doubts().cloned());
        let mut comparison = Self {
            centre,
            predicted: Source::of(&predicted),
            warnings: assumptions.collect(),
            datasets: sources,
            bands: None,
            fits: Vec::new(),
            compared,
        };
        comparison.add_prediction(sweep);
        comparison.solve_missing(sweep, solve);
        comparison.predicted.derive_efficiency();
        comparison.add_other_efficiencies();
        comparison
    }

    /// The same, with nothing but S-parameters tabulated.
    pub(super) fn only_network(mut self) -> Self {
        self.compared
            .retain(|(quantity, _)| matches!(quantity, Quantity::S11 | Quantity::S21));
        self
    }

    /// The prediction, and then the datasets in the project's order.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.predicted].into_iter().chain(&self.datasets)
    }

    /// The sources, and then each as-built prediction.
    pub fn traces(&self) -> impl Iterator<Item = &Source> {
        let as_built = self.fits.iter().filter_map(|fit| fit.as_built.as_ref());
        self.sources().chain(as_built)
    }

    /// Where patterns are overlaid: at the centre, and at a spread of the datasets' frequencies.
    pub fn overlaid(&self) -> BTreeSet<Spot> {
        let cuts = self.datasets.iter().map(|source| source.cuts.keys());
        let all: BTreeSet<Spot> = cuts.flatten().copied().collect();
        let all = Vec::from_iter(all);
        let spots = spread(&all, MOST_OVERLAYS).copied();
        spots.chain([self.centre]).collect()
    }

    /// The first simulated dataset, which measurements are also held against.
    pub fn simulation(&self) -> Option<&Source> {
        self.datasets.iter().find(|s| s.kind == Kind::Simulated)
    }

    /// The lowest and highest frequencies of the band and the compared figures.
    pub fn span(&self) -> (Spot, Spot) {
        let spots = self.predicted.curve(Quantity::S11).map(|(spot, _)| spot);
        self.extent(spots)
    }

    /// The lowest and highest frequencies at which `quantity` is tabulated.
    pub fn compared_span(&self, quantity: Quantity) -> (Spot, Spot) {
        let own = self.compared.iter().filter(|(own, _)| *own == quantity);
        self.extent(own.map(|(_, spot)| *spot))
    }

    fn extent(&self, spots: impl Iterator<Item = Spot>) -> (Spot, Spot) {
        spots.fold((self.centre, self.centre), |(low, high), spot| {
            (low.min(spot), high.max(spot))
        })
    }

    /// Every compared figure, by quantity, then frequency, then source.
    pub fn entries(&self) -> Vec<Entry<'_>> {
        let mut entries = Vec::new();
        for &(quantity, spot) in &self.compared {
            for source in self.sources() {
                let Some(figure) = source.figures.get(&(quantity, spot)) else {
                    continue;
                };
                let minus = |other: &Source| {
                    Some(
                        source.value(quantity, spot)?
                            - other.value(quantity.counterpart(), spot)?,
                    )
                };
                let simulation = self.simulation().filter(|_| source.kind == Kind::Measured);
                entries.push(Entry {
                    quantity,
                    spot,
                    source,
                    figure,
                    minus_predicted: minus(&self.predicted)
                        .filter(|_| source.kind != Kind::Predicted),
                    minus_simulated: simulation.and_then(minus),
                });
            }
        }
        entries
    }

    fn add_other_efficiencies(&mut self) {
        let added = [
            Quantity::EfficiencyOverMeasured,
            Quantity::EfficiencyOverPredicted,
        ];
        for source in &mut self.datasets {
            if source.kind != Kind::Simulated {
                source.derive_other_efficiencies(&self.predicted);
            }
            let keys = source.figures.keys();
            self.compared
                .extend(keys.filter(|key| added.contains(&key.0)));
            self.warnings.extend(impossible_efficiency(source));
        }
    }

    fn add_prediction(&mut self, prediction: &Prediction) {
        self.predicted.add_network(&prediction.network);
        for pattern in &prediction.patterns {
            let spot = pattern.frequency.map(Spot::new);
            let is_drawn = spot.is_some_and(|spot| self.compared.contains(&(Quantity::Beam, spot)));
            self.predicted.add_pattern(pattern, is_drawn);
        }
        for warning in &prediction.warnings {
            if !self.warnings.contains(warning) {
                self.warnings.push(warning.clone());
            }
        }
    }

    /// Solves at the compared frequencies, and at each dataset's samples nearest to those of `sweep`.
    fn solve_missing(
        &mut self,
        sweep: &Prediction,
        solve: impl Fn(&[f64]) -> Result<Prediction, SolverError>,
    ) {
        let mut missing: BTreeSet<Spot> = self.compared.iter().map(|(_, spot)| *spot).collect();
        for source in &self.datasets {
            let samples: Vec<Spot> = source.curve(Quantity::S11).map(|(spot, _)| spot).collect();
            let band = sweep.network.frequencies().iter();
            missing.extend(band.filter_map(|hertz| nearest(&samples, Spot::new(*hertz))));
        }
        missing.retain(|spot| self.predicted.value(Quantity::S11, *spot).is_none());
        if missing.is_empty() {
            return;
        }
        let frequencies: Vec<f64> = missing.iter().map(|spot| spot.hertz()).collect();
        if let Ok(prediction) = solve(&frequencies) {
            return self.add_prediction(&prediction);
        }
        // One frequency outside the solver's range should not cost the others their prediction.
        for spot in missing {
            match solve(&[spot.hertz()]) {
                Ok(prediction) => self.add_prediction(&prediction),
                Err(error) => {
                    let error = error.to_string();
                    let reason = error.lines().next().unwrap_or_default();
                    for quantity in Quantity::ALL {
                        self.predicted.offer(quantity, spot, Err(reason.to_owned()));
                    }
                }
            }
        }
    }
}

fn reduce(datasets: &[Dataset]) -> Vec<Source> {
    let mut sources: Vec<Source> = datasets.iter().map(Source::of).collect();
    for (index, dataset) in datasets.iter().enumerate() {
        let is_lender = |source: &&Source| dataset.directivity_from.as_ref() == Some(&source.name);
        if let Some(lender) = sources.iter().find(is_lender).cloned() {
            sources[index].borrow_directivity(&lender);
        }
        sources[index].derive_efficiency();
    }
    sources
}

/// Everything at the centre, every figure not from a sweep, and each sweep's samples nearest those.
fn choose_compared(
    datasets: &[Dataset],
    sources: &mut [Source],
    centre: Spot,
) -> BTreeSet<(Quantity, Spot)> {
    let swept = [
        Quantity::S11,
        Quantity::S21,
        Quantity::EfficiencyByPowerBudget,
    ];
    let mut compared = BTreeSet::from(Quantity::ALL.map(|quantity| (quantity, centre)));
    compared.extend(datasets.iter().flat_map(|dataset| dataset.figures.keys()));
    let derived = sources.iter().flat_map(|source| source.figures.keys());
    compared.extend(derived.filter(|(quantity, _)| !swept.contains(quantity)));
    let spots: BTreeSet<Spot> = compared.iter().map(|(_, spot)| *spot).collect();

    let with_sweep = datasets
        .iter()
        .zip(sources)
        .filter(|(dataset, _)| dataset.network.is_some());
    for (_, source) in with_sweep {
        for quantity in swept {
            let samples: Vec<Spot> = source.curve(quantity).map(|(spot, _)| spot).collect();
            let found = spots.iter().filter_map(|spot| nearest(&samples, *spot));
            compared.extend(found.map(|sample| (quantity, sample)));
            if let (Some(first), Some(last), None) =
                (samples.first(), samples.last(), nearest(&samples, centre))
            {
                let [first, last] = [first, last].map(|spot| format_frequency(spot.hertz()));
                let reason = format!("the sweep runs only from {first} to {last}");
                source.offer(quantity, centre, Err(reason));
            }
        }
    }
    compared
}

/// The one of the rising `samples` nearest to `spot`, unless `spot` lies beyond them.
fn nearest(samples: &[Spot], spot: Spot) -> Option<Spot> {
    match samples.binary_search(&spot) {
        Ok(_) => Some(spot),
        Err(index) => {
            let (below, above) = (*samples.get(index.checked_sub(1)?)?, *samples.get(index)?);
            let is_below_nearer = spot.hertz() - below.hertz() <= above.hertz() - spot.hertz();
            Some(if is_below_nearer { below } else { above })
        }
    }
}

fn impossible_efficiency(source: &Source) -> Option<String> {
    let over_predicted = Quantity::EfficiencyOverPredicted;
    let ((quantity, spot), _) = source.figures.iter().find(|((quantity, _), figure)| {
        quantity.counterpart() == Quantity::Efficiency
            && figure.as_ref().is_ok_and(|value| *value > 1.0)
            // Made-up data need not agree with this antenna.
            && (*quantity, source.kind) != (over_predicted, Kind::Synthetic)
    })?;
    let whose = if *quantity == over_predicted {
        "the predicted"
    } else {
        "its"
    };
    Some(format!(
        "the gain of “{}” exceeds {whose} directivity at {}, so one of the two is wrong",
        source.name,
        format_frequency(spot.hertz())
    ))
}
