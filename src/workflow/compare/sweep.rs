//! Figures against frequency that neither the network's nor the patterns' reader takes from a table.

use std::path::Path;

use crate::input::heading::Unit;
use crate::input::{Diagnostic, DiagnosticKind, Heading, InputError};
use crate::network::Network;
use crate::pattern::{LevelTable, LevelUnit, ReadOptions, Scale};
use crate::study::Quantity;
use crate::units::{db_to_power, power_db};

/// An efficiency with no unit that reaches this is in per cent.
const SURELY_PERCENT: f64 = 1.5;

/// One quantity against frequency.
pub(super) struct Sweep {
    pub quantity: Quantity,
    /// What it was taken to be, in words.
    pub meaning: String,
    /// Pairs of Hz and the quantity's own unit.
    pub points: Vec<(f64, f64)>,
    pub warnings: Vec<Diagnostic>,
}

/// Whether `heading` is an efficiency's.
pub(super) fn is_efficiency(heading: &Heading) -> bool {
    heading.words.mention(&["efficiency"]) || heading.words.has(&["eff"])
}

impl Sweep {
    fn of_table(table: LevelTable, quantity: Quantity, meaning: String) -> Self {
        let patterns = table.to_patterns().into_iter();
        let points = patterns.filter_map(|own| Some((own.frequency?, own.cuts[0].co[0])));
        Self {
            quantity,
            meaning,
            points: points.collect(),
            warnings: Diagnostic::warnings(&table.diagnostics).collect(),
        }
    }

    /// The S21 of a `network` that has no S11.
    pub fn transmission(network: &Network) -> Self {
        let level =
            |(point, hertz): (usize, &f64)| (*hertz, power_db(network.s(point, 1, 0).norm_sqr()));
        Self {
            quantity: Quantity::S21,
            meaning: "S21".to_owned(),
            points: network
                .frequencies()
                .iter()
                .enumerate()
                .map(level)
                .collect(),
            warnings: network.diagnostics().to_vec(),
        }
    }

    /// The peak directivity of a file whose gain is read too.
    pub fn directivity(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        let options = ReadOptions {
            scale: None,
            select: options.select.clone(),
            ..options.without_columns()
        };
        let table = LevelTable::read(&[path.to_owned()], Scale::Directivity, &options)?;
        Ok(Self::of_table(
            table,
            Quantity::Directivity,
            "directivity".to_owned(),
        ))
    }

    /// The efficiency under `heading`, which is in decibels, in per cent or a plain ratio.
    pub fn efficiency(
        path: &Path,
        heading: &Heading,
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        let read = |unit| {
            let options = ReadOptions {
                level_column: Some(heading.text.trim_matches(['#', '"', ' ']).to_owned()),
                level_unit: Some(unit),
                scale: Some(Scale::Relative),
                frequency_unit: options.frequency_unit,
                select: options.select.clone(),
                ..ReadOptions::default()
            };
            LevelTable::read(&[path.to_owned()], Scale::Relative, &options)
        };
        // A ratio is never negative, so a column that cannot be read as one is in decibels.
        let table = match heading.unit.is_decibels() {
            true => read(LevelUnit::Decibels)?,
            false => read(LevelUnit::Power)
                .or_else(|error| read(LevelUnit::Decibels).map_err(|_| error))?,
        };
        let (quantity, name) = match heading.words.start_with(&["rad"]) {
            true => (Quantity::RadiationEfficiency, "radiation efficiency"),
            false => (Quantity::Efficiency, "total efficiency (with the mismatch)"),
        };
        let mut sweep = Self::of_table(
            table,
            quantity,
            format!("\"{}\" is the {name}", heading.text),
        );
        let highest = sweep
            .points
            .iter()
            .map(|point| db_to_power(point.1))
            .fold(0.0, f64::max);
        let is_percent = heading.unit == Unit::Percent
            || !heading.unit.is_decibels() && highest >= SURELY_PERCENT;
        let size = if is_percent { 0.01 } else { 1.0 };
        for (_, value) in &mut sweep.points {
            *value = size * db_to_power(*value);
        }
        if size * highest > 1.0 + 1e-6 {
            let text = format!("\"{}\" exceeds 100%", heading.text);
            sweep
                .warnings
                .push(DiagnosticKind::Data.says(text).in_file(path));
        }
        Ok(sweep)
    }
}
