//! The rows and the frequencies at which the chosen curves are read.

use std::collections::HashSet;
use std::rc::Rc;

use super::Reader;
use super::blocks::Block;
use super::curves::Curve;
use crate::input::heading::Quantity;
use crate::input::{Flag, InputError, Row, parse_number, remedy};
use crate::network::select::{find_value, needs_value};
use crate::network::touchstone::SCPI_NAN;
use crate::units::Dimension;

/// Frequencies with no unit that reach this can only be in Hz.
const SURELY_HERTZ: f64 = 1e8;
/// Frequencies this close, relative to their size, are those of one sweep.
const SAME_FREQUENCY: f64 = 1e-9;

/// A curve, with its row for each frequency.
pub(super) struct Column<'a> {
    pub curve: &'a Curve<'a>,
    pub rows: Rc<[&'a Row]>,
}

pub(super) struct Sweep<'a> {
    /// In Hz, in the order of the file.
    pub frequencies: Vec<f64>,
    pub columns: Vec<Column<'a>>,
}

impl<'a> Reader<'_> {
    /// The sweep that all `curves` share, in a file of `blocks` blocks.
    pub(super) fn sweep(
        &mut self,
        curves: &'a [Curve<'a>],
        blocks: usize,
    ) -> Result<Sweep<'a>, InputError> {
        let mut sweep = Sweep {
            frequencies: Vec::new(),
            columns: Vec::new(),
        };
        let is_together = |a: &Curve, b: &Curve| {
            std::ptr::eq(a.block, b.block) && frequency_column(a) == frequency_column(b)
        };
        for group in curves.chunk_by(is_together) {
            let (block, column) = (group[0].block, frequency_column(&group[0]));
            let rows: Rc<[&Row]> = self.rows(group, column)?.into();
            let frequencies = self.frequencies(block, column, &rows)?;
            let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= SAME_FREQUENCY * a;
            if sweep.columns.is_empty() {
                sweep.frequencies = frequencies;
            } else if frequencies.len() != sweep.frequencies.len()
                || !frequencies.iter().zip(&sweep.frequencies).all(agree)
            {
                let remedy = match blocks {
                    1 => remedy![
                        "choose traces of one sweep with ",
                        Flag("trace"),
                        " S11=TEXT"
                    ],
                    _ => {
                        remedy![
                            "choose traces of one sweep with ",
                            Flag("trace"),
                            " S11=TEXT, or one set with ",
                            Flag("select"),
                            " block=N"
                        ]
                    }
                };
                return Err(self.error(
                    block.line,
                    "the traces have different frequencies",
                    remedy,
                ));
            }
            let column = |curve| Column {
                curve,
                rows: Rc::clone(&rows),
            };
            sweep.columns.extend(group.iter().map(column));
        }
        Ok(sweep)
    }

    /// The rows that hold the `curves` of one block, whose frequencies are in `frequency`.
    fn rows(&self, curves: &[Curve<'a>], frequency: usize) -> Result<Vec<&'a Row>, InputError> {
        let block = curves[0].block;
        let count = block.headings.len();
        let is_overlong =
            |row: &&&Row| row.cells.len() > count && parse_number(cell(row, frequency)).is_some();
        if let Some(row) = block.rows.iter().find(is_overlong) {
            let problem = format!(
                "this row has {} cells under {count} headings",
                row.cells.len()
            );
            return Err(self.error(row.line, problem, "give every column a heading"));
        }
        // Beside a longer sweep, or one with other frequencies, a curve is padded with empty cells.
        let is_padding = |row: &Row| {
            let is_empty = |column| cell(row, column).is_empty();
            let is_variation = !curves[0].heading.variables.is_empty();
            curves.iter().all(|curve| is_empty(curve.column))
                && (is_variation || is_empty(frequency))
                && row
                    .cells
                    .iter()
                    .filter_map(|cell| parse_number(cell))
                    .count()
                    > 1
        };
        let mut rows: Vec<&Row> = block
            .rows
            .iter()
            .copied()
            .filter(|row| !is_padding(row))
            .collect();
        if rows.is_empty() {
            let problem = format!("\"{:.40}\" has no values", curves[0].heading.text);
            return Err(self.error(block.line, problem, "export the table again"));
        }
        for (column, heading) in block.headings.iter().enumerate() {
            if let Some(wanted) = self.options.selected(&heading.name) {
                let values = self.numbers(block, column, &rows, f64::MIN)?;
                let chosen = find_value(values.iter().map(|value| (*value, &heading.unit)), wanted)
                    .ok_or_else(|| {
                        needs_value(
                            &self.table.path,
                            &heading.name,
                            values.clone(),
                            self.options,
                        )
                    })?;
                let pairs = rows.into_iter().zip(values);
                rows = pairs
                    .filter(|(_, value)| *value == chosen)
                    .map(|(row, _)| row)
                    .collect();
            }
        }
        self.require_one_sweep(curves, frequency, &rows)?;
        Ok(rows)
    }

    /// Refuses `rows` in which the frequencies start again for each value of another column, as in
    /// a parametric sweep.
    fn require_one_sweep(
        &self,
        curves: &[Curve],
        frequency: usize,
        rows: &[&Row],
    ) -> Result<(), InputError> {
        let block = curves[0].block;
        let frequencies = with_units(frequency, rows)
            .map_or_else(|| self.numbers(block, frequency, rows, 0.0), Ok)?;
        if frequencies.is_sorted_by(|a, b| a < b) || frequencies.is_sorted_by(|a, b| a > b) {
            return Ok(());
        }
        let distinct = |values: &[f64]| {
            values
                .iter()
                .map(|v| v.to_bits())
                .collect::<HashSet<_>>()
                .len()
        };
        let frequency_count = distinct(&frequencies);
        let mostly_repeats = 4 * frequency_count <= 3 * rows.len();
        let used: HashSet<usize> = curves
            .iter()
            .map(|curve| curve.column)
            .chain([frequency])
            .collect();
        for (column, heading) in block.headings.iter().enumerate() {
            let is_result =
                matches!(heading.quantity, Quantity::Scattering(_)) || used.contains(&column);
            if is_result || !(column < frequency || mostly_repeats) {
                continue;
            }
            let Ok(values) = self.numbers(block, column, rows, f64::MIN) else {
                continue;
            };
            let count = distinct(&values);
            if count > 1 && (2 * count <= rows.len() || frequency_count == 1) {
                return Err(
                    needs_value(&self.table.path, &heading.name, values, self.options)
                        .at(block.line),
                );
            }
        }
        Ok(())
    }

    /// The numbers of `column` in `rows`, each of which must be at least `lowest`.
    pub(super) fn numbers(
        &self,
        block: &Block,
        column: usize,
        rows: &[&Row],
        lowest: f64,
    ) -> Result<Vec<f64>, InputError> {
        let value = |row: &&Row| match self.table.number(row, column)? {
            value if value >= lowest && value != SCPI_NAN => Ok(value),
            value => {
                let heading = &block.headings[column];
                let problem = format!("\"{:.40}\" cannot be {value:?}", heading.text);
                let remedy = match heading.quantity {
                    Quantity::Frequency => "correct the value or remove the row".into(),
                    _ => {
                        remedy![
                            "give the true unit in the heading or with ",
                            Flag("level-unit"),
                            ", or remove the row"
                        ]
                    }
                };
                Err(self.error(row.line, problem, remedy))
            }
        };
        rows.iter().map(value).collect()
    }

    fn frequencies(
        &mut self,
        block: &Block,
        column: usize,
        rows: &[&Row],
    ) -> Result<Vec<f64>, InputError> {
        if let Some(frequencies) = with_units(column, rows) {
            return Ok(frequencies);
        }
        let values = self.numbers(block, column, rows, 0.0)?;
        let heading = &block.headings[column];
        let unit = match (self.options.frequency_unit, heading.frequency_unit()) {
            (Some(given), Some(stated)) if given != stated => {
                self.assume(format!(
                    "--frequency-unit overrides the unit of \"{:.40}\"",
                    heading.text
                ));
                given
            }
            (Some(unit), _) | (_, Some(unit)) => unit,
            _ if values.iter().any(|&value| value >= SURELY_HERTZ) => {
                self.follow_custom("the frequencies have no unit, and are taken as Hz");
                1.0
            }
            _ => {
                return Err(self.error(
                    block.line,
                    "the frequencies have no unit",
                    remedy!["give it with ", Flag("frequency-unit")],
                ));
            }
        };
        Ok(values.iter().map(|value| value * unit).collect())
    }
}

pub(super) fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).map_or("", String::as_str)
}

/// The frequencies in Hz, if each cell of `column` has its own unit, as ADS writes `24.5 GHz`.
fn with_units(column: usize, rows: &[&Row]) -> Option<Vec<f64>> {
    rows.iter()
        .map(|row| Dimension::Frequency.parse(cell(row, column)).ok())
        .collect()
}

/// The frequency column before `curve`, or else the first.
fn frequency_column(curve: &Curve) -> usize {
    let all = &curve.block.frequency_columns;
    let before = all.partition_point(|column| *column < curve.column);
    all.get(before.saturating_sub(1)).copied().unwrap_or(0)
}
