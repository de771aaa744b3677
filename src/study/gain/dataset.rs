//! A dataset's levels as realised gain, and the directivity for its efficiency.

use super::{Measurement, Method, Range};
use crate::pattern::{Directivity, GainError};
use crate::study::{Dataset, Quantity, Rank, Spot};

impl Dataset {
    /// Turns the levels received on `range` into realised gain, and gives each gain its uncertainty.
    pub fn calibrate(&mut self, range: &Range) -> Result<(), GainError> {
        self.diagnostics.extend(range.diagnostics());
        let mut steps = Vec::new();
        match &range.method {
            Method::Direct => {}
            Method::Comparison(horn) => steps.push(format!(
                "by comparison with the horn of {}",
                horn.horn_gain.name
            )),
            other => steps.push(other.phrase()),
        }
        let cable = range.cable_loss.iter();
        steps.extend(cable.map(|loss| format!("corrected for a cable loss of {}", loss.name)));
        if !steps.is_empty() {
            for rank in Rank::BOTH {
                for pattern in self.patterns_mut(rank) {
                    *pattern = range.apply(pattern)?;
                }
            }
            for pattern in self.levels.iter_mut().chain(&mut self.grids) {
                *pattern = range.apply(pattern)?;
            }
            if self.figures.keys().any(|key| key.0 == Quantity::Gain) {
                steps.push("except where the table of figures gives it".to_owned());
            }
            self.basis.insert(Quantity::Gain, steps.join(", "));
        }
        self.take_levels_as_figures();

        let gains = self.gains();
        let excess = Measurement::excess_warning(gains.iter().map(|(_, gain)| *gain));
        (self.diagnostics).extend(excess.map(|own| own.about(format!("“{}”", self.name))));
        for (spot, gain) in gains {
            self.budgets.insert(spot, range.budget(spot.hertz())?);
            if let Some(dbi) = range.without_mismatch(spot.hertz(), gain)? {
                let key = (Quantity::GainWithoutMismatch, spot);
                self.figures.insert(key, Ok(dbi));
            }
        }
        Ok(())
    }

    fn take_levels_as_figures(&mut self) {
        let mut is_lost = false;
        for level in std::mem::take(&mut self.levels) {
            let (metrics, hertz) = (level.metrics(), level.frequency.unwrap_or_default());
            let (quantity, dbi) = match (metrics.gain_dbi, metrics.directivity_dbi) {
                (Some(dbi), _) => (Quantity::Gain, dbi),
                (None, Some(dbi)) => (Quantity::Directivity, dbi),
                (None, None) => {
                    is_lost = true;
                    continue;
                }
            };
            let key = (quantity, Spot::new(hertz));
            self.figures.entry(key).or_insert(Ok(dbi));
            self.swept.insert(quantity);
        }
        if is_lost {
            self.warn("levels against frequency are left out, since they are not in dBi and no horn calibrates them");
        }
    }

    /// Each realised gain. Those of the figures come last, as they take precedence.
    pub fn gains(&self) -> Vec<(Spot, f64)> {
        let patterns = self.peak_patterns().into_iter();
        let patterns = patterns.filter_map(|(spot, own)| Some((spot, own.metrics().gain_dbi?)));
        let figures = self
            .figures
            .iter()
            .filter(|(key, _)| key.0 == Quantity::Gain);
        let figures = figures.filter_map(|(key, figure)| Some((key.1, *figure.as_ref().ok()?)));
        patterns.chain(figures).collect()
    }

    /// The frequencies that have a pattern or a gain.
    fn radiating_spots(&self) -> Vec<Spot> {
        let gains = self.figures.keys().filter(|key| key.0 == Quantity::Gain);
        let patterns = self.all_patterns().filter_map(|pattern| pattern.frequency);
        gains
            .map(|key| key.1)
            .chain(patterns.map(Spot::new))
            .collect()
    }

    /// Warns if the range's `distance` is inside the far field of `aperture`. Both are in metres.
    pub fn check_distance(&mut self, distance: f64, aperture: f64) {
        let frequencies = self.radiating_spots().into_iter().map(Spot::hertz);
        let warning = Range::near_field_warning(distance, aperture, frequencies);
        (self.diagnostics).extend(warning.map(|own| own.about(format!("“{}”", self.name))));
    }

    /// Adds the user's `directivity` at each frequency that has a pattern or a gain.
    pub fn add_directivity(&mut self, directivity: &Directivity) {
        for spot in self.radiating_spots() {
            let figure = match directivity {
                Directivity::Given(dbi) => Ok(*dbi),
                Directivity::Table(table) => {
                    table.at(spot.hertz()).map_err(|error| error.problem())
                }
            };
            self.figures.insert((Quantity::Directivity, spot), figure);
        }
        self.diagnostics
            .extend_from_slice(directivity.diagnostics());
        (self.basis).insert(Quantity::Directivity, directivity.source());
    }
}
