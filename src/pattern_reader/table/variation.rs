//! The variations of a parametric sweep, of which one at a time is a pattern.

use std::collections::{BTreeMap, HashSet};

use super::curves::{grouped, is_text};
use super::heading::{Heading, Role};
use super::sheet::{Sheet, cell};
use crate::input::heading::Unit;
use crate::input::{Flag, InputError, parse_number, remedy};
use crate::pattern_reader::source::Source;

/// How many of a variable's values a message lists.
const LISTED_VALUES: usize = 6;

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}

/// Marks the design variables that HFSS writes before its angles, whatever they are called.
pub(super) fn mark_columns(sheet: &mut Sheet) {
    let is_swept = |h: &Heading| h.role == Role::Frequency || h.axis().is_some();
    let Some(last) = sheet.headings.iter().rposition(is_swept) else {
        return;
    };
    let is_report = sheet.headings.iter().all(|h| h.text.contains('['))
        && sheet.headings[last..].iter().any(|h| h.role == Role::Level);
    if !is_report {
        return;
    }
    let has_axis = sheet.headings.iter().any(|h| h.axis().is_some());
    let is_main = |h: &Heading| {
        let is_alone = h.name.chars().all(char::is_alphabetic);
        h.unit.is_decibels() || is_swept(h) && is_alone || h.role == Role::Angle && !has_axis
    };
    let mains = sheet.headings.iter().filter(|h| is_swept(h) && is_main(h));
    if mains.count() == 0 {
        return;
    }
    for heading in sheet.headings[..last].iter_mut().filter(|h| !is_main(h)) {
        heading.ignore();
        heading.role = Role::Variable;
    }
}

/// Keeps the columns and rows of the variation that the user selects.
///
/// # Errors
/// If several remain, or the selection names a variable or a value that the table has not.
pub(super) fn select(sheets: &mut Vec<Sheet>, source: &mut Source) -> Result<(), InputError> {
    let line = sheets[0].header_line;
    for (name, value) in &source.options.select {
        let mut known = Vec::new();
        for sheet in sheets.iter_mut() {
            keep(
                sheet,
                &name.trim_start_matches('$').to_lowercase(),
                *value,
                &mut known,
            );
        }
        if known.is_empty() {
            source.warn(format!(
                "--select does not apply, as there is no variable {name}"
            ));
        } else if !known.iter().any(|other| is_same(*other, *value)) {
            let problem = format!("has no {name} of {value}, only {}", listed(&known));
            return Err(source.fault(
                line,
                problem,
                remedy!["give ", Flag("select"), " one of these"],
            ));
        }
    }
    sheets.retain(|sheet| !sheet.rows.is_empty());
    if sheets.is_empty() {
        let problem = "has no variation with all the selected values";
        return Err(source.fault(line, problem, remedy!["check each ", Flag("select")]));
    }
    let mut varied = in_headings(sheets);
    for sheet in sheets {
        varied = varied.or_else(|| in_columns(sheet, source));
    }
    let Some((name, values)) = varied else {
        return Ok(());
    };
    let problem = format!(
        "holds several variations, with {name} = {}",
        listed(&values)
    );
    let remedy = remedy![
        "choose one, as with ",
        Flag("select"),
        format!(" {name}={}", values[0])
    ];
    Err(source.fault(line, problem, remedy))
}

fn listed(values: &[f64]) -> String {
    let distinct = grouped(values, |value| value.to_bits());
    let mut texts: Vec<String> = (distinct.iter().take(LISTED_VALUES))
        .map(|same| same[0].to_string())
        .collect();
    texts.extend((distinct.len() > LISTED_VALUES).then(|| "…".to_owned()));
    texts.join(", ")
}

/// The name by which a column is selected: `w` for `$W [mm]`.
fn name_of(heading: &Heading) -> String {
    crate::input::Heading::parse(&heading.text).name
}

/// Drops what `sheet` holds at other values of `name` than `wanted`, and adds all to `known`.
fn keep(sheet: &mut Sheet, name: &str, wanted: f64, known: &mut Vec<f64>) {
    let mut is_other = |value: Option<f64>| {
        known.extend(value);
        value.is_some_and(|value| !is_same(value, wanted))
    };
    let had_levels = !sheet.with_role(Role::Level).is_empty();
    for heading in &mut sheet.headings {
        if is_other(heading.variable(name).and_then(|variable| variable.value)) {
            heading.ignore();
        }
    }
    if had_levels && sheet.with_role(Role::Level).is_empty() {
        sheet.rows.clear();
    }
    let is_named = |heading: &Heading| heading.role != Role::Level && name_of(heading) == name;
    if let Some(column) = sheet.headings.iter().position(is_named) {
        (sheet.rows).retain(|(row, _)| !is_other(parse_number(cell(row, column))));
    }
}

/// A variable that alone tells level columns apart, with its values.
fn in_headings(sheets: &[Sheet]) -> Option<(String, Vec<f64>)> {
    let levels = sheets.iter().flat_map(|sheet| {
        let levels = sheet.headings.iter().filter(|h| h.role == Role::Level);
        levels.map(|heading| (heading.frequency.or(sheet.rows[0].1), heading))
    });
    let alike = grouped(levels, |(frequency, heading)| {
        let words: Vec<&str> = heading.words.iter().collect();
        let component = heading.component.map(|component| component as u8);
        (
            frequency.map(f64::to_bits),
            &heading.label,
            words,
            component,
        )
    });
    alike.into_iter().find_map(|columns| {
        let mut values: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
        for variable in columns.iter().flat_map(|(_, h)| h.design_variables()) {
            values
                .entry(&variable.name)
                .or_default()
                .extend(variable.value);
        }
        let varies = |values: &[f64]| values.iter().any(|value| *value != values[0]);
        let (name, values) = values.into_iter().find(|(_, values)| varies(values))?;
        Some((name.to_owned(), values))
    })
}

/// A column of numbers that tells apart rows of the same coordinates, with its values. A column of
/// words that does so becomes the cuts' labels.
fn in_columns(sheet: &mut Sheet, source: &mut Source) -> Option<(String, Vec<f64>)> {
    let has_level = !sheet.with_role(Role::Level).is_empty();
    let could_vary = |h: &Heading| {
        h.role == Role::Variable || h.role == Role::Unknown && has_level && h.unit != Unit::Percent
    };
    let mut columns: Vec<usize> = (0..sheet.headings.len()).collect();
    let places: Vec<usize> = columns
        .extract_if(.., |i| {
            sheet.headings[*i].is_coordinate() || sheet.headings[*i].role == Role::Label
        })
        .collect();
    columns.retain(|i| could_vary(&sheet.headings[*i]));
    if columns.is_empty() {
        return None;
    }
    let count = |columns: &[usize]| {
        let rows = sheet.rows.iter().map(|(row, block)| {
            let cells: Vec<&str> = columns.iter().map(|i| cell(row, *i)).collect();
            (block.map(f64::to_bits), cells)
        });
        rows.collect::<HashSet<_>>().len()
    };
    let (rows, distinct) = (sheet.rows.len(), count(&places));
    // A time or a temperature differs between any two rows, and tells no sweeps apart.
    let column = columns.into_iter().find(|column| {
        let values: HashSet<&str> = sheet.cells(*column).collect();
        2 * values.len() <= rows && 2 * count(&[&places[..], &[*column]].concat()) >= 3 * distinct
    })?;
    if is_text(sheet, column) {
        source.assume(format!("{} names the cuts", sheet.names([column])));
        sheet.headings[column].role = Role::Label;
        return None;
    }
    let values: Vec<f64> = sheet.cells(column).filter_map(parse_number).collect();
    (!values.is_empty()).then(|| (name_of(&sheet.headings[column]), values))
}
