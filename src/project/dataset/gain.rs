//! The keys of a `[[dataset]]` that give its gain, uncertainty and efficiency.

use std::path::{Path, PathBuf};

use super::Declaration;
use crate::input::{InputError, Table};
use crate::pattern::{self, Directivity, GainError, LevelTable, ReadOptions, Scale};
use crate::study::gain::{
    Line, Method, POWER_BUDGET_BASIS, Range, Role, parse_line_loss, read_levels, read_terms,
};
use crate::study::{Dataset, Quantity, Spot};
use crate::units::{format_length, format_trimmed};

impl Declaration {
    /// Turns received levels into realised gain, and gives each gain its uncertainty.
    /// `guide_length` is the aperture in metres unless the dataset states one.
    pub(super) fn apply_range(
        &self,
        dataset: &mut Dataset,
        guide_length: f64,
    ) -> Result<(), InputError> {
        let range = self.range(dataset)?;
        dataset.assumptions.extend(range.assumptions());
        let fault = |error: GainError| {
            let key = ["horn_gain", "reflection", "cable_loss"]
                .into_iter()
                .find(|key| self.table.has(key));
            self.table
                .error(key.unwrap_or("name"), error.problem(), error.remedy())
        };
        let mut steps = Vec::new();
        if let Method::Comparison(horn) = &range.method {
            steps.push(format!(
                "by comparison with the horn of {}",
                horn.horn_gain.name
            ));
        }
        steps.extend(
            range
                .cable_loss
                .iter()
                .map(|loss| format!("corrected for a cable loss of {}", loss.name)),
        );
        if !steps.is_empty() {
            for pattern in &mut dataset.patterns {
                *pattern = range.apply(pattern).map_err(fault)?;
            }
            if dataset.figures.keys().any(|key| key.0 == Quantity::Gain) {
                steps.push("except where the table of figures gives it".to_owned());
            }
            dataset.basis.insert(Quantity::Gain, steps.join(", "));
        }

        let gains = gains(dataset);
        for &(spot, gain) in &gains {
            dataset
                .budgets
                .insert(spot, range.budget(spot.hertz()).map_err(fault)?);
            if let Some(dbi) = range.without_mismatch(spot.hertz(), gain).map_err(fault)? {
                dataset
                    .figures
                    .insert((Quantity::GainWithoutMismatch, spot), Ok(dbi));
            }
        }
        if let Some(distance) = self.table.get("distance") {
            let aperture = self.table.get("aperture").unwrap_or(guide_length);
            let patterns = dataset
                .patterns
                .iter()
                .filter_map(|pattern| pattern.frequency);
            let frequencies = patterns.chain(gains.iter().map(|(spot, _)| spot.hertz()));
            let warning = Range::near_field_warning(distance, aperture, frequencies);
            dataset
                .assumptions
                .extend(warning.map(|text| format!("“{}”: {text}", self.name)));
        }
        Ok(())
    }

    fn range(&self, dataset: &mut Dataset) -> Result<Range, InputError> {
        let mut terms = match self.file("uncertainty_table", dataset)? {
            Some(path) => read_terms(&Table::read(&path)?)?,
            None => Vec::new(),
        };
        for text in self
            .table
            .get::<Vec<String>>("uncertainty")
            .unwrap_or_default()
        {
            let fault = |problem: String| {
                self.table
                    .error("uncertainty", problem, format!("correct {text:?}"))
            };
            terms.push(text.parse().map_err(fault)?);
        }
        Ok(Range {
            method: self.method(dataset)?,
            cable_loss: self.levels("cable_loss", Role::Transmission, dataset)?,
            thru: None,
            reflection: self.levels("reflection", Role::Reflection, dataset)?,
            other_reflection: self.levels("horn_reflection", Role::Reflection, dataset)?,
            port_reflection: self.levels("port_reflection", Role::Reflection, dataset)?,
            is_horn_gain_accepted: self.table.get::<String>("horn_gain_is").as_deref()
                == Some("accepted"),
            terms,
        })
    }

    fn method(&self, dataset: &mut Dataset) -> Result<Method, InputError> {
        let Some(gain) = self.file("horn_gain", dataset)? else {
            return Ok(Method::Direct);
        };
        let levels = self.files("horn_level", dataset)?;
        // The horn was received by the same instrument, but its file has a layout of its own.
        let options = ReadOptions {
            angle_unit: None,
            ..self.read_options().without_columns()
        };
        Ok(Method::Comparison(pattern::Comparison {
            horn_gain: LevelTable::read(&[gain], Scale::RealisedGain, &ReadOptions::default())?,
            horn_level: read_levels(&levels, Path::new(""), Role::Transmission, &options)?,
        }))
    }

    /// The level that `key` gives as a number or a file.
    fn levels(
        &self,
        key: &str,
        role: Role,
        dataset: &mut Dataset,
    ) -> Result<Option<LevelTable>, InputError> {
        let Some(text) = self.table.get::<String>(key) else {
            return Ok(None);
        };
        let given = PathBuf::from(text.replace('\\', "/"));
        let path = self.folder.join(&given);
        if path.is_file() && !dataset.files.contains(&self.shown(&path)) {
            dataset.files.push(self.shown(&path));
        }
        read_levels(&[given], &self.folder, role, &ReadOptions::default()).map(Some)
    }

    /// Adds the efficiency by the power budget at each frequency of the S-parameters, where the
    /// line's loss is stated or the coupons give it.
    pub fn apply_power_budget(
        &self,
        dataset: &mut Dataset,
        guide_length: f64,
    ) -> Result<(), InputError> {
        let length = self.table.get("line_length").unwrap_or(guide_length);
        let (line, origin) = if let Some(loss) = self.table.get::<String>("line_loss") {
            let fault = |remedy| {
                self.table.error(
                    "line_loss",
                    format!("`line_loss` cannot be {loss:?}"),
                    remedy,
                )
            };
            let transition = self.table.require("transition_loss")?;
            let line = Line::stated(
                parse_line_loss(&loss).map_err(fault)?,
                transition,
                length,
                self.ports,
            );
            (
                Some(line),
                format!(
                    "{loss} and {} dB a transition",
                    format_trimmed(transition, 3)
                ),
            )
        } else {
            let line = dataset
                .coupons
                .as_ref()
                .and_then(|coupons| Line::measured(&coupons.lines, length, self.ports));
            (line, "the losses of the coupons".to_owned())
        };
        let (Some(network), Some(line)) = (&dataset.network, line) else {
            return Ok(());
        };
        let quantity = Quantity::EfficiencyByPowerBudget;
        let figure = |&hertz: &f64| {
            (
                (quantity, Spot::new(hertz)),
                line.efficiency(network, hertz),
            )
        };
        dataset.power_budget = network.frequencies().iter().map(figure).collect();
        let basis = format!(
            "{POWER_BUDGET_BASIS} ({} of guide, with {origin})",
            format_length(length)
        );
        dataset.basis.insert(quantity, basis);
        Ok(())
    }

    /// Adds the user's directivity at each frequency that has a pattern or a gain.
    pub(super) fn apply_directivity(&self, dataset: &mut Dataset) -> Result<(), InputError> {
        let paths = self.files("directivity_table", dataset)?;
        let directivity = match self.table.get("directivity") {
            Some(dbi) => Directivity::Given(dbi),
            None if paths.is_empty() => return Ok(()),
            None => Directivity::read(&paths)?,
        };
        let gains = dataset
            .figures
            .keys()
            .filter(|(quantity, _)| *quantity == Quantity::Gain);
        let patterns = dataset
            .patterns
            .iter()
            .filter_map(|pattern| pattern.frequency);
        let spots: Vec<Spot> = gains
            .map(|(_, spot)| *spot)
            .chain(patterns.map(Spot::new))
            .collect();
        for spot in spots {
            let figure = match &directivity {
                Directivity::Given(dbi) => Ok(*dbi),
                Directivity::Table(table) => {
                    table.at(spot.hertz()).map_err(|error| error.problem())
                }
            };
            dataset
                .figures
                .insert((Quantity::Directivity, spot), figure);
        }
        dataset.assumptions.extend(directivity.assumptions());
        dataset
            .basis
            .insert(Quantity::Directivity, directivity.source());
        Ok(())
    }
}

/// Each realised gain of the dataset. Those of its figures come last, as they take precedence.
fn gains(dataset: &Dataset) -> Vec<(Spot, f64)> {
    let patterns = dataset
        .patterns
        .iter()
        .filter_map(|pattern| Some((Spot::new(pattern.frequency?), pattern.metrics().gain_dbi?)));
    let figures = dataset
        .figures
        .iter()
        .filter(|(key, _)| key.0 == Quantity::Gain);
    patterns
        .chain(figures.filter_map(|(key, figure)| Some((key.1, *figure.as_ref().ok()?))))
        .collect()
}
