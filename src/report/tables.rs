//! The comparison as one table for each quantity, with every cell already worded.

use serde::Serialize;

use super::wording::Wording;
use crate::study::{Comparison, Entry, Kind, Quantity, Source, Spot};
use crate::units::{format_frequency, format_trimmed};

/// One quantity: a row for each frequency, and a group of columns for each source.
#[derive(Serialize)]
pub(super) struct Table {
    caption: String,
    groups: Vec<Group>,
    rows: Vec<Row>,
    /// Why values are absent, numbered from 1 by the cells.
    reasons: Vec<String>,
    /// How derived values were arrived at.
    bases: Vec<String>,
}

#[derive(Serialize)]
struct Group {
    name: String,
    kind: &'static str,
    headings: Vec<&'static str>,
}

#[derive(Serialize)]
struct Row {
    frequency: String,
    is_centre: bool,
    /// By group, and then by heading.
    cells: Vec<Vec<Cell>>,
}

#[derive(Default, Serialize)]
struct Cell {
    text: String,
    reason: Option<usize>,
}

#[derive(Clone, Copy)]
enum Column {
    Value,
    MinusPredicted,
    MinusSimulated,
}

impl Column {
    fn heading(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::MinusPredicted => "Δ pred.",
            Self::MinusSimulated => "Δ sim.",
        }
    }

    fn text(self, entry: &Entry) -> Option<String> {
        let wording = Wording::of(entry.quantity);
        match self {
            Self::Value => entry
                .value()
                .map(|value| wording.measured(value, entry.uncertainty())),
            Self::MinusPredicted => entry.minus_predicted.map(|d| wording.difference(d)),
            Self::MinusSimulated => entry.minus_simulated.map(|d| wording.difference(d)),
        }
    }
}

/// A table for each quantity that some source gives, and a sentence for each of the others.
pub(super) fn build(comparison: &Comparison) -> (Vec<Table>, Vec<String>) {
    let entries = comparison.entries();
    let (mut tables, mut absent) = (Vec::new(), Vec::new());
    for entries in entries.chunk_by(|a, b| a.quantity == b.quantity) {
        let table = Table::new(comparison, entries);
        if entries.iter().any(|entry| entry.figure.is_ok()) {
            tables.push(table);
        } else {
            let name = Wording::of(entries[0].quantity).name;
            absent.push(format!("{name} is absent. {}", table.reasons.join(" ")));
        }
    }
    (tables, absent)
}

impl Table {
    /// The table of `entries`, which are of one quantity and not empty.
    fn new(comparison: &Comparison, entries: &[Entry]) -> Self {
        let quantity = entries[0].quantity;
        let layout: Vec<(&Source, Vec<Column>)> = comparison
            .sources()
            .filter_map(|source| Some((source, columns(source, entries)?)))
            .collect();
        let mut reasons = Vec::new();
        let rows = entries.chunk_by(|a, b| a.spot == b.spot).map(|entries| {
            let cells = layout.iter().map(|(source, columns)| {
                let entry = entries.iter().find(|entry| entry.is_from(source));
                let cell = |&column| Cell::new(entry, column, &mut reasons);
                columns.iter().map(cell).collect()
            });
            Row {
                frequency: format_trimmed(entries[0].spot.gigahertz(), 6),
                is_centre: entries[0].spot == comparison.centre,
                cells: cells.collect(),
            }
        });
        let rows = rows.collect();
        let groups = layout.iter().map(|(source, columns)| Group {
            name: source.name.clone(),
            kind: source.kind.word(),
            headings: columns.iter().map(|column| column.heading()).collect(),
        });
        Self {
            caption: Wording::of(quantity).label(),
            groups: groups.collect(),
            rows,
            reasons,
            bases: bases(comparison, quantity),
        }
    }
}

/// The columns that `source` has something for, if it has any entry.
fn columns(source: &Source, entries: &[Entry]) -> Option<Vec<Column>> {
    let own = || entries.iter().filter(|entry| entry.is_from(source));
    own().next()?;
    let differences = [Column::MinusPredicted, Column::MinusSimulated]
        .into_iter()
        .filter(|column| own().any(|entry| column.text(entry).is_some()));
    Some([Column::Value].into_iter().chain(differences).collect())
}

fn bases(comparison: &Comparison, quantity: Quantity) -> Vec<String> {
    let sentence = |source: &Source| {
        let basis = source.basis.get(&quantity)?;
        Some(format!("{}: {basis}.", source.label()))
    };
    let datasets = comparison.sources().filter(|s| s.kind != Kind::Predicted);
    let budgets = comparison
        .datasets
        .iter()
        .filter_map(|source| budget(source, quantity, comparison));
    datasets.filter_map(sentence).chain(budgets).collect()
}

/// What the ± of `source` stands for. Under the gain it is the budget nearest the centre frequency.
fn budget(source: &Source, quantity: Quantity, comparison: &Comparison) -> Option<String> {
    let distance = |spot: &Spot| (spot.hertz() - comparison.centre.hertz()).abs();
    let budgets = source
        .budgets
        .iter()
        .filter(|(spot, _)| source.uncertainty(quantity, **spot).is_some());
    let (spot, budget) = budgets.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
    let label = source.label();
    if quantity != Quantity::Gain {
        return Some(format!(
            "{label}: ± is from the realised gain’s uncertainty alone (k = 2)."
        ));
    }
    let terms = budget
        .terms
        .iter()
        .map(|term| format!("{} {:.3} dB", term.name, term.standard_db));
    Some(format!(
        "{label}: ± is the expanded uncertainty (k = 2). Standard uncertainties at {}: {}. {}",
        format_frequency(spot.hertz()),
        terms.collect::<Vec<_>>().join(", "),
        budget.omissions()
    ))
}

impl Cell {
    /// The cell of `entry`. An absent value's reason joins `reasons`, unless it is there.
    fn new(entry: Option<&Entry>, column: Column, reasons: &mut Vec<String>) -> Self {
        let Some(entry) = entry else {
            return Self::default();
        };
        let mut cell = Self {
            text: column.text(entry).unwrap_or_default(),
            reason: None,
        };
        if let (Column::Value, Err(reason)) = (column, entry.figure) {
            let sentence = format!("{}: {reason}.", entry.source.label());
            let known = reasons.iter().position(|known| *known == sentence);
            cell.reason = Some(known.unwrap_or(reasons.len()) + 1);
            if known.is_none() {
                reasons.push(sentence);
            }
        }
        cell
    }
}
