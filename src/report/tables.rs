//! The comparison as one table for each quantity, with every cell already worded.

use super::document::{Cell, Group, Row, Style, Table, Tone};
use super::wording::Wording;
use crate::study::{Comparison, Entry, Kind, Quantity, Source, Spot};
use crate::units::{format_frequency, format_trimmed};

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
            Self::MinusPredicted => "Δ\u{a0}pred.",
            Self::MinusSimulated => "Δ\u{a0}sim.",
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
        let table = table(comparison, entries);
        if entries.iter().any(|entry| entry.figure.is_ok()) {
            tables.push(table);
        } else {
            let name = Wording::within(comparison, entries[0].quantity).name;
            absent.push(format!("{name}: absent. {}", table.notes.join(" ")));
        }
    }
    (tables, absent)
}

/// A row for each frequency of `entries`, which are of one quantity and not empty, and a group of
/// columns for each source.
fn table(comparison: &Comparison, entries: &[Entry]) -> Table {
    let quantity = entries[0].quantity;
    let layout: Vec<(&Source, Vec<Column>)> = comparison
        .sources()
        .filter_map(|source| Some((source, columns(source, entries)?)))
        .collect();
    let mut reasons = Vec::new();
    let rows = entries.chunk_by(|a, b| a.spot == b.spot).map(|entries| {
        let mut cells = vec![format_trimmed(entries[0].spot.gigahertz(), 6).into()];
        for (source, columns) in &layout {
            let entry = entries.iter().find(|entry| entry.is_from(source));
            cells.extend(columns.iter().map(|&own| cell(entry, own, &mut reasons)));
        }
        let is_marked = entries[0].spot == comparison.centre;
        Row { cells, is_marked }
    });
    let rows = rows.collect();
    let groups = layout
        .iter()
        .map(|(source, own)| (source.label(), own.len()));
    let groups = [(String::new(), 1)].into_iter().chain(groups);
    let headings = layout
        .iter()
        .flat_map(|(_, own)| own)
        .map(|own| own.heading());
    let headings = ["GHz"].into_iter().chain(headings);
    let reasons = (1..)
        .zip(reasons)
        .map(|(number, reason)| format!("({number}) {reason}"));
    Table {
        caption: Wording::within(comparison, quantity).label(),
        groups: groups
            .map(|(heading, span)| Group { heading, span })
            .collect(),
        columns: headings
            .map(|heading| (heading, Style::Number).into())
            .collect(),
        rows,
        notes: reasons.chain(bases(comparison, quantity)).collect(),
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

/// The mark of the note in which `source` says `text`, which joins `notes` unless it is there.
pub(super) fn footnote(notes: &mut Vec<String>, source: &Source, text: &str) -> String {
    let sentence = format!("{}: {}.", source.label(), text.trim_end_matches('.'));
    let known = notes.iter().position(|known| *known == sentence);
    let number = known.unwrap_or(notes.len()) + 1;
    notes.extend(known.is_none().then_some(sentence));
    format!("({number})")
}

/// The cell of `entry`. The reason for an absent value, or a doubt about one, joins `reasons`.
fn cell(entry: Option<&Entry>, column: Column, reasons: &mut Vec<String>) -> Cell {
    let Some(entry) = entry else {
        return Cell::default();
    };
    let mut footnote = |text: &str| footnote(reasons, entry.source, text);
    let text = match (column, entry.figure) {
        (Column::Value, Ok(_)) => {
            let mark = entry.doubt().map(|doubt| format!(" {}", footnote(doubt)));
            return (column.text(entry).unwrap_or_default() + &mark.unwrap_or_default()).into();
        }
        (Column::Value, Err(reason)) => format!("absent {}", footnote(reason)),
        _ => column.text(entry).unwrap_or_default(),
    };
    let tone = Tone::Soft;
    Cell { text, tone }
}
