//! Tables of several curves: stacked, named in a column, side by side, or of unequal lengths.
//!
//! Each curve becomes a sheet of its own, and those sampled alike are then joined as one wide sheet.

use std::collections::HashMap;
use std::hash::Hash;

use super::decibels;
use super::heading::{Heading, Role};
use super::row_kind::is_number;
use super::sheet::{Sheet, cell};
use super::title::Title;
use crate::input::heading::Component;
use crate::input::{Flag, InputError, Row, Table, is_missing_value};
use crate::pattern_reader::source::Source;

/// `items` in groups of the same `key`, in the order in which each group first occurs.
pub(super) fn grouped<T, K: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut ranks = HashMap::new();
    for item in items {
        let rank = *ranks.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(rank + 1), Vec::new);
        groups[rank].push(item);
    }
    groups
}

/// Whether `column` holds words in every row.
pub(super) fn is_text(sheet: &Sheet, column: usize) -> bool {
    let is_word = |cell: &str| !cell.is_empty() && !is_number(cell) && !is_missing_value(cell);
    sheet.cells(column).all(is_word)
}

/// A sheet for each polarisation, plane or frequency that a column of text names.
pub(super) fn by_name(sheet: Sheet) -> Vec<Sheet> {
    by_name_from(sheet, 0)
}

/// The same, for the columns from `first` on.
fn by_name_from(mut sheet: Sheet, first: usize) -> Vec<Sheet> {
    let texts: Vec<usize> = (first..sheet.headings.len())
        .filter(|i| sheet.headings[*i].role != Role::Label && is_text(&sheet, *i))
        .collect();
    for column in texts {
        let is_polarisation = sheet.headings[column].names_polarisation();
        let curves = grouped(sheet.rows.iter().copied(), |(row, _)| cell(row, column));
        let name_of = |rows: &Vec<(&Row, Option<f64>)>| {
            let name = cell(rows[0].0, column);
            let (title, frequency) = (
                Title::parse(name, is_polarisation),
                Heading::parse(name).frequency,
            );
            (!title.is_empty() || frequency.is_some()).then_some((title, frequency))
        };
        let Some(names) = curves.iter().map(name_of).collect::<Option<Vec<_>>>() else {
            if !sheet.headings[column].is_coordinate() {
                sheet.headings[column].role = Role::Variable;
            }
            continue;
        };
        sheet.headings[column].ignore();
        let part = |(rows, (title, frequency)): (Vec<_>, (Title, Option<f64>))| {
            let rows = rows
                .into_iter()
                .map(|(row, block)| (row, frequency.or(block)));
            let mut part = sheet.with_rows(rows.collect());
            part.title.update(title);
            by_name_from(part, column + 1)
        };
        return curves.into_iter().zip(names).flat_map(part).collect();
    }
    drop_padding(&mut sheet);
    vec![sheet]
}

/// Plotting programs fill a curve up with rows that have nothing but a name or a number.
fn drop_padding(sheet: &mut Sheet) {
    let width = sheet.headings.len();
    let is_padding = |(row, _): &&(&Row, _)| row.cells.len() + 2 <= width;
    let padding = sheet.rows.iter().rev().take_while(is_padding).count();
    let has_two_angles = sheet.with_role(Role::Angle).len() > 1;
    let lacks_angle = |(row, _): &(&Row, _)| {
        let mut filled = sheet.headings.iter().zip(&row.cells);
        !has_two_angles && !filled.any(|(heading, _)| heading.is_coordinate())
    };
    if (2..sheet.rows.len()).contains(&padding) && sheet.rows.last().is_some_and(lacks_angle) {
        sheet.rows.truncate(sheet.rows.len() - padding);
    }
}

/// A sheet for each angle column, if each has as many levels to its right.
pub(super) fn side_by_side(sheet: Sheet) -> Vec<Sheet> {
    let starts = sheet.with_role(Role::Angle);
    let ends = starts.iter().skip(1).copied().chain([sheet.headings.len()]);
    let spans: Vec<_> = starts.iter().zip(ends).map(|(a, b)| *a..b).collect();
    let levels = |span: &std::ops::Range<usize>| {
        let headings = sheet.headings[span.clone()].iter();
        headings.filter(|h| h.role == Role::Level).count()
    };
    let is_curve = |span| levels(span) > 0 && levels(span) == levels(&spans[0]);
    if spans.len() < 2 || !spans.iter().all(is_curve) {
        return vec![sheet];
    }
    let axes_differ =
        (starts.iter()).any(|i| sheet.headings[*i].axis() != sheet.headings[starts[0]].axis());
    let part = |span: &std::ops::Range<usize>| {
        let is_filled = |(row, _): &(&Row, _)| span.clone().any(|i| !cell(row, i).is_empty());
        let mut part = sheet.with_rows(sheet.rows.iter().copied().filter(is_filled).collect());
        let others = (starts[0]..sheet.headings.len()).filter(|i| !span.contains(i));
        others.for_each(|i| part.headings[i].ignore());
        let angle = &mut part.headings[span.start];
        let name = if axes_differ {
            angle.name.clone()
        } else {
            String::new()
        };
        let label = std::mem::take(&mut angle.label);
        part.title.update(Title {
            label,
            name,
            ..Title::default()
        });
        part
    };
    let parts = spans.iter().map(part);
    parts.filter(|part| !part.rows.is_empty()).collect()
}

/// A sheet for each set of level columns that are filled in the same rows.
///
/// A curve may start late or end early, and one of a sweep may have angles of its own. Any other
/// empty cell is left to be refused.
pub(super) fn by_extent<'a>(sheet: Sheet<'a>, source: &mut Source) -> Vec<Sheet<'a>> {
    let filled = |column: &usize| Vec::from_iter(sheet.cells(*column).map(|c| !c.is_empty()));
    let is_curve = |column: &usize| {
        let filled = filled(column);
        let stretches = filled.chunk_by(|a, b| a == b).filter(|run| run[0]).count();
        let gaps = filled.iter().filter(|is_filled| !**is_filled).count();
        gaps == 0
            || gaps > 1
                && (stretches == 1
                    || stretches > 1 && !sheet.headings[*column].variables.is_empty())
    };
    let levels = sheet.with_role(Role::Level);
    let sets = grouped(levels.iter().copied(), filled);
    // Rival columns for one curve must stay together, so that one of them is chosen.
    let rivals = grouped(&levels, |column| {
        let heading = &sheet.headings[**column];
        let variation = heading.design_variables().next().map(|_| &heading.text);
        (
            heading.frequency.map(f64::to_bits),
            &heading.label,
            heading.is_cross(),
            variation,
        )
    });
    let are_together = |rivals: &Vec<&usize>| grouped(rivals, |column| filled(column)).len() == 1;
    if sets.len() < 2
        || !rivals.iter().all(are_together)
        || !levels.iter().all(is_curve)
        || !sheet.with_role(Role::Label).is_empty()
    {
        return vec![sheet];
    }
    source.assume("columns with empty cells are curves over fewer angles or frequencies");
    let part = |set: &Vec<usize>| {
        let is_filled = |(row, _): &(&Row, _)| !cell(row, set[0]).is_empty();
        let mut part = sheet.with_rows(sheet.rows.iter().copied().filter(is_filled).collect());
        let others = levels.iter().filter(|i| set.binary_search(i).is_err());
        others.for_each(|i| part.headings[*i].ignore());
        part
    };
    sets.iter().map(part).collect()
}

/// Makes the user's level column the only one of each of `sheets`, if they all have it.
///
/// It cannot wait until they are joined, where its number and its name are no longer its own.
pub(super) fn choose_levels(sheets: &mut [Sheet], source: &Source) {
    let options = source.options;
    let find = |sheet: &Sheet, choice: &Option<String>| {
        sheet.chosen(choice.as_deref(), Flag("level-column"), source)
    };
    let columns = |sheet: &Sheet| {
        let cross = find(sheet, &options.cross_column).ok()?;
        Some((find(sheet, &options.level_column).ok()??, cross))
    };
    let Some(all) = sheets.iter().map(columns).collect::<Option<Vec<_>>>() else {
        return;
    };
    for (sheet, (co, cross)) in sheets.iter_mut().zip(all) {
        sheet.are_levels_chosen = true;
        for (column, heading) in sheet.headings.iter_mut().enumerate() {
            if column == co {
                (heading.role, heading.component) = (Role::Level, None);
            } else if Some(column) == cross {
                (heading.role, heading.component) = (Role::Level, Some(Component::Cross));
            } else if heading.role == Role::Level && (cross.is_some() || !heading.is_cross()) {
                heading.ignore();
            }
        }
    }
}

/// The columns that place a row.
fn places(sheet: &Sheet) -> Vec<usize> {
    let is_place =
        |h: &Heading| h.is_coordinate() || matches!(h.role, Role::Label | Role::Variable);
    (0..sheet.headings.len())
        .filter(|i| is_place(&sheet.headings[*i]))
        .collect()
}

/// `sheets` in sets that have the same coordinates in every row.
pub(super) fn sampled_alike(sheets: Vec<Sheet>) -> Vec<Vec<Sheet>> {
    grouped(sheets, |sheet| {
        let columns = places(sheet);
        let kinds = columns.iter().map(|i| {
            let heading = &sheet.headings[*i];
            let size = heading.degrees().or(heading.hertz()).map(f64::to_bits);
            (heading.role, heading.angle_name(), size)
        });
        let rows = sheet.rows.iter().map(|(row, block)| {
            let cells: Vec<&str> = columns.iter().map(|i| cell(row, *i)).collect();
            (block.map(f64::to_bits), cells)
        });
        (kinds.collect::<Vec<_>>(), rows.collect::<Vec<_>>())
    })
}

/// The values of `sheets`, which are sampled alike, beside the first one's coordinates.
pub(super) fn join(sheets: &[Sheet]) -> Result<(Table, Vec<Heading>), InputError> {
    let first = &sheets[0];
    let mut columns: Vec<(&Sheet, usize)> = places(first).into_iter().map(|i| (first, i)).collect();
    for sheet in sheets {
        for (column, heading) in sheet.headings.iter().enumerate() {
            if heading.role == Role::Level || heading.role == Role::Other && heading.part.is_some()
            {
                // A fault must be placed on its own line, which the joined row does not keep.
                for (row, _) in &sheet.rows {
                    decibels::value(sheet.table, row, column)?;
                }
                columns.push((sheet, column));
            }
        }
    }
    let row = |(index, (row, _)): (usize, &(&Row, _))| Row {
        line: row.line,
        cells: (columns.iter())
            .map(|(sheet, column)| cell(sheet.rows[index].0, *column).to_owned())
            .collect(),
    };
    let table = first
        .table
        .with_rows(first.rows.iter().enumerate().map(row).collect());
    let headings = columns.iter().map(|(sheet, i)| sheet.headings[*i].clone());
    Ok((table, headings.collect()))
}
