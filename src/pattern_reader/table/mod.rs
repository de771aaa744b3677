//! Patterns in tables, long or wide.
//!
//! A table is parted into sheets, one for each curve. Their columns get their roles, one variation
//! of a sweep is kept, and the sheets are read as a grid or as cuts.

mod axes;
mod components;
mod curves;
mod cuts;
mod decibels;
mod directions;
mod elevation;
mod grid;
mod header;
mod heading;
mod levels;
mod merge;
mod nested;
mod row_kind;
mod rows;
mod scale;
mod series;
mod sheet;
mod title;
mod variation;

use super::frequency::likely_unit;
use super::source::Source;
use crate::input::heading::Component;
use crate::input::{Flag, InputError, Table, remedy};
use crate::pattern::field::Parsed;
pub(super) use heading::fixed_angle_label;
use heading::{Heading, Role};
use sheet::Sheet;

pub(super) fn read(table: &Table, source: &mut Source) -> Result<Vec<Parsed>, InputError> {
    let flat = nested::flatten(table)?;
    let mut sheets = sheets(flat.as_ref().unwrap_or(table), source)?;
    variation::select(&mut sheets, source)?;

    let (across, down): (Vec<_>, Vec<_>) = sheets.into_iter().partition(has_angles_across);
    let mut sets: Vec<Vec<Sheet>> = across.into_iter().map(|sheet| vec![sheet]).collect();
    match down.len() {
        0 => {}
        1 => sets.push(down),
        _ => sets.extend(curves::sampled_alike(down)),
    }
    let is_only = sets.len() == 1;
    let (mut parsed, mut separate) = (Vec::new(), Vec::new());
    for mut set in sets {
        let joined = (set.len() > 1).then(|| curves::join(&set)).transpose()?;
        let mut sheet = set.swap_remove(0);
        if let Some((table, headings)) = &joined {
            sheet = sheet.with_columns(table, headings.clone());
        }
        let is_cross = !is_only && sheet.is_cross();
        let could_be_grid = is_only || !is_cross && sheet.with_role(Role::Angle).len() > 1;
        if could_be_grid && let Some(fields) = grid::fields(&sheet, source)? {
            parsed.extend(fields.into_iter().map(Parsed::Field));
            continue;
        }
        if is_cross {
            sheet.headings.iter_mut().for_each(|h| h.component = None);
        }
        let line = sheet.rows[0].0.line;
        let patterns = if has_angles_across(&sheet) {
            let numbered = numbered(&sheet);
            cuts::angles_across(sheet, &numbered, source)?
        } else {
            cuts::angles_down(&sheet, source)?
        };
        separate.push(merge::Curves {
            line,
            is_cross,
            patterns,
        });
    }
    parsed.extend(
        merge::patterns(separate, source)?
            .into_iter()
            .map(Parsed::Pattern),
    );
    Ok(parsed)
}

/// A sheet for each curve of `table`, or for each set of curves that share their rows.
fn sheets<'a>(table: &'a Table, source: &mut Source) -> Result<Vec<Sheet<'a>>, InputError> {
    let blocks = Sheet::split(table, source)?;
    let mut stacked: Vec<Sheet> = blocks.into_iter().flat_map(curves::by_name).collect();
    for sheet in &mut stacked {
        name_columns(sheet, source)?;
    }
    if stacked.len() > 1 {
        curves::choose_levels(&mut stacked, source);
    }
    let choice = source.options.level_column.as_deref();
    let mut sheets = Vec::new();
    for sheet in stacked {
        let chosen = sheet
            .chosen(choice, Flag("level-column"), source)
            .ok()
            .flatten();
        let mut beside = curves::side_by_side(sheet);
        if let Some(column) = chosen {
            let holds_it = |sheet: &Sheet| sheet.headings[column].role != Role::Other;
            if beside.iter().any(holds_it) {
                beside.retain(holds_it);
            }
        }
        for sheet in beside {
            match choice.or(source.options.cross_column.as_deref()) {
                Some(_) => sheets.push(sheet),
                None => sheets.extend(curves::by_extent(sheet, source)),
            }
        }
    }
    if sheets.len() > 1 {
        sheets.iter_mut().for_each(Sheet::move_title_to_headings);
    }
    Ok(sheets)
}

/// The columns after the first that are headed by a bare number, each with its value.
fn numbered(sheet: &Sheet) -> Vec<(usize, f64)> {
    (sheet.headings.iter().enumerate().skip(1))
        .filter_map(|(column, heading)| Some((column, heading.number()?)))
        .collect()
}

fn has_angles_across(sheet: &Sheet) -> bool {
    sheet.headings[0].role == Role::Frequency && !numbered(sheet).is_empty()
}

/// Settles the role of every column whose heading leaves it open.
fn name_columns(sheet: &mut Sheet, source: &mut Source) -> Result<(), InputError> {
    scale::take_from_titles(sheet, source);
    components::share_quantity(sheet);
    heading::read_pairs(&mut sheet.headings);
    if has_angles_across(sheet) {
        warn_of_unnumbered(sheet, None, source);
        return Ok(());
    }
    variation::mark_columns(sheet);
    let option = source.options.angle_column.as_deref();
    let swept = sheet.chosen(option, Flag("angle-column"), source)?;
    axes::mark_phases(sheet, swept);
    axes::pair_readings(sheet, swept, source)?;
    let numbered = numbered(sheet);
    if numbered.is_empty() {
        if !curves::is_text(sheet, 0) {
            grid::name_columns(sheet, source)?;
        }
    } else if grid::label_matrix(sheet, &numbered, source) {
        check_matrix(sheet, source)?;
    } else {
        name_frequencies(sheet, &numbered, source)?;
        numbered.iter().for_each(|(i, _)| take_as_level(sheet, *i));
        warn_of_unnumbered(sheet, swept, source);
    }
    let unitless: Vec<(usize, f64)> = (sheet.headings.iter().enumerate())
        .filter(|(_, heading)| heading.frequency.is_none())
        .filter_map(|(column, heading)| {
            let variable = heading.variables.iter().find(|v| v.is_frequency())?;
            Some((column, variable.value?))
        })
        .collect();
    name_frequencies(sheet, &unitless, source)?;
    if let Some(column) = swept {
        sheet.headings[column].role = Role::Angle;
        sheet.swept = Some(sheet.headings[column].text.clone());
    }
    axes::mark_fixed_axes(sheet, swept);
    axes::settle(sheet, source)
}

/// Among columns that are headed by numbers, one whose header means nothing has lost its own.
fn warn_of_unnumbered(sheet: &Sheet, swept: Option<usize>, source: &mut Source) {
    let is_lost = |column: &usize| {
        let heading = &sheet.headings[*column];
        let means_nothing = heading.role == Role::Unknown && heading.number().is_none();
        means_nothing && swept != Some(*column) && sheet.cells(*column).any(row_kind::is_number)
    };
    let last = sheet.headings.iter().rposition(Heading::is_coordinate);
    if let Some(column) = (last.unwrap_or(0) + 1..sheet.headings.len()).find(is_lost) {
        source.warn(format!(
            "column {} is headed {}, not by a number, and is not read",
            column + 1,
            sheet.names([column])
        ));
    }
}

fn check_matrix(sheet: &Sheet, source: &Source) -> Result<(), InputError> {
    let mut columns = 1..sheet.headings.len();
    let Some(column) = columns.find(|i| sheet.headings[*i].number().is_none()) else {
        return Ok(());
    };
    let name = sheet.names([column]);
    let problem = format!("column {} is headed {name}, not an angle", column + 1);
    let remedy = "correct the header or remove the column";
    Err(source.fault(sheet.header_line, problem, remedy))
}

/// Gives each of the `numbered` columns its number as its frequency, in the likely unit.
fn name_frequencies(
    sheet: &mut Sheet,
    numbered: &[(usize, f64)],
    source: &mut Source,
) -> Result<(), InputError> {
    if numbered.is_empty() {
        return Ok(());
    }
    let values = numbered
        .iter()
        .map(|(_, value)| (sheet.header_line, *value));
    let frequencies = in_hertz(values.collect(), &sheet.headings[0], source)?;
    for ((column, _), frequency) in numbered.iter().zip(frequencies) {
        let heading = &mut sheet.headings[*column];
        heading.frequency = Some(frequency);
        if heading.role == Role::Unknown {
            heading.role = Role::Level;
        }
    }
    Ok(())
}

/// Makes `column`, headed by a bare number, a level in the unit that the corner cell names.
fn take_as_level(sheet: &mut Sheet, column: usize) {
    let mut level = sheet.headings[0].clone();
    level.text = std::mem::take(&mut sheet.headings[column].text);
    (level.role, level.frequency) = (Role::Level, sheet.headings[column].frequency);
    // The corner names the rows' and the columns' angles, not a component.
    level
        .component
        .take_if(|c| matches!(c, Component::Theta | Component::Phi));
    sheet.headings[column] = level;
}

fn frequency_column(
    sheet: &Sheet,
    column: usize,
    source: &mut Source,
) -> Result<Vec<f64>, InputError> {
    let lines = sheet.rows.iter().map(|(row, _)| row.line);
    in_hertz(
        lines.zip(sheet.column(column)?).collect(),
        &sheet.headings[column],
        source,
    )
}

/// `values`, each with its line, in Hz. `heading` may name their unit.
fn in_hertz(
    values: Vec<(usize, f64)>,
    heading: &Heading,
    source: &mut Source,
) -> Result<Vec<f64>, InputError> {
    let (line, highest) = values
        .iter()
        .fold((1, 0.0), |best, v| if v.1 > best.1 { *v } else { best });
    let named = heading.hertz().or(source.options.frequency_unit);
    let unit = named.or_else(|| {
        let (name, size) = likely_unit(highest)?;
        source.assume(format!(
            "frequencies are in {name} (--frequency-unit says otherwise)"
        ));
        Some(size)
    });
    let is_impossible = |value: f64| {
        value <= 0.0 || unit.is_some_and(|unit| !(1.0..1e15).contains(&(value * unit)))
    };
    if let Some((line, value)) = values.iter().find(|(_, value)| is_impossible(*value)) {
        let remedy = remedy![
            "correct it; columns that are cuts take ",
            Flag("angle-pair"),
            ", or headers such as \"phi = 90\""
        ];
        return Err(source.fault(*line, format!("{value:?} cannot be a frequency"), remedy));
    }
    let unit = unit.ok_or_else(|| {
        let remedy = remedy![
            "give ",
            Flag("frequency-unit"),
            ", or put the unit in the header"
        ];
        source.fault(line, format!("the frequency {highest} has no unit"), remedy)
    })?;
    Ok(values
        .iter()
        .map(|(_, value)| (value * unit).round())
        .collect())
}
