//! Datasets beside the prediction.
//!
//! Nothing is interpolated over frequency: the solver is run wherever a dataset has a figure.

use std::collections::BTreeSet;

use super::{Comparison, add_efficiencies, beyond, nearest};
use crate::pattern::Pattern;
use crate::solver::{Prediction, SolverError};
use crate::study::{Dataset, Kind, Plane, Quantity, Rank, Source, Spot};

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
        let planes = [Plane::H, Plane::E];
        let mut this = Self::of(datasets, Spot::new(centre), planes);
        add_efficiencies(&mut this.datasets, datasets);
        this.compared = choose_compared(datasets, &mut this.datasets, this.centre);
        this.warnings
            .extend(datasets.iter().flat_map(Dataset::warnings));
        let mut predicted = Source::of(&Dataset {
            note: Some("slotforge’s moment-method solver, on the board above.".to_owned()),
            ..Dataset::new("Predicted", Kind::Predicted)
        });
        this.add_prediction(&mut predicted, sweep);
        this.solve_missing(&mut predicted, sweep, solve);
        predicted.derive_efficiency();
        this.add_other_efficiencies(&predicted);
        this.add_doubts();
        this.predicted = Some(predicted);
        this
    }

    /// Adds a predicted E-plane. Its side lobes are those of the front half, as the H-plane's are.
    pub fn add_e_plane(&mut self, pattern: &Pattern) {
        if let Some(predicted) = &mut self.predicted {
            predicted.add_plane(Rank::Second, pattern, true);
        }
    }

    fn add_other_efficiencies(&mut self, predicted: &Source) {
        let added = [
            Quantity::EfficiencyOverMeasured,
            Quantity::EfficiencyOverPredicted,
        ];
        for source in &mut self.datasets {
            if source.kind != Kind::Simulated {
                source.derive_other_efficiencies(predicted);
            }
            let keys = source.figures.keys();
            self.compared
                .extend(keys.filter(|key| added.contains(&key.0)));
        }
    }

    fn add_prediction(&mut self, predicted: &mut Source, prediction: &Prediction) {
        predicted.add_network(&prediction.network);
        for pattern in &prediction.patterns {
            let spot = pattern.frequency.map(Spot::new);
            let is_drawn = spot.is_some_and(|spot| self.compared.contains(&(Quantity::Beam, spot)));
            predicted.add_predicted(pattern, is_drawn);
        }
        for warning in &prediction.diagnostics {
            warning.clone().add_to(&mut self.warnings);
        }
    }

    /// Solves at the compared frequencies, and at each dataset's samples nearest to those of `sweep`.
    fn solve_missing(
        &mut self,
        predicted: &mut Source,
        sweep: &Prediction,
        solve: impl Fn(&[f64]) -> Result<Prediction, SolverError>,
    ) {
        let mut missing: BTreeSet<Spot> = self.compared.iter().map(|(_, spot)| *spot).collect();
        for source in &self.datasets {
            let samples: Vec<Spot> = source.curve(Quantity::S11).map(|(spot, _)| spot).collect();
            let band = sweep.network.frequencies().iter();
            missing.extend(band.filter_map(|hertz| nearest(&samples, Spot::new(*hertz))));
        }
        missing.retain(|spot| predicted.value(Quantity::S11, *spot).is_none());
        if missing.is_empty() {
            return;
        }
        let frequencies: Vec<f64> = missing.iter().map(|spot| spot.hertz()).collect();
        if let Ok(prediction) = solve(&frequencies) {
            return self.add_prediction(predicted, &prediction);
        }
        // One frequency outside the solver's range should not cost the others their prediction.
        for spot in missing {
            match solve(&[spot.hertz()]) {
                Ok(prediction) => self.add_prediction(predicted, &prediction),
                Err(error) => {
                    let error = error.to_string();
                    let reason = error.lines().next().unwrap_or_default();
                    for quantity in Quantity::ALL {
                        predicted.offer(quantity, spot, Err(reason.to_owned()));
                    }
                }
            }
        }
    }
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
            if let Some(reason) = beyond(&samples, centre) {
                source.offer(quantity, centre, Err(reason));
            }
        }
    }
    compared
}
