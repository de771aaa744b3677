//! Patterns in tables, long or wide.

mod components;
mod directions;
mod elevation;
mod grid;
mod heading;
mod levels;
mod sheet;

use super::Pattern;
use super::assemble::{Sample, Samples};
use super::field::Parsed;
use super::frequency::likely_unit;
use super::read::{Purpose, Source};
use crate::input::heading::Component;
use crate::input::{InputError, Table};
use heading::{Heading, Role};
use sheet::Sheet;

/// The fewest angles that make a cut.
const LEAST_ANGLES: usize = 3;

pub(super) fn read(table: &Table, source: &mut Source) -> Result<Vec<Parsed>, InputError> {
    let as_cuts = |patterns: Vec<Pattern>| patterns.into_iter().map(Parsed::Pattern).collect();
    let mut sheet = Sheet::split(table, source)?;
    components::share_quantity(&mut sheet);
    let numbered: Vec<(usize, f64)> = (sheet.headings.iter().enumerate().skip(1))
        .filter_map(|(column, heading)| Some((column, heading.number()?)))
        .collect();
    if !numbered.is_empty() && sheet.headings[0].role == Role::Frequency {
        return angles_across(sheet, &numbered, source).map(as_cuts);
    }
    if numbered.is_empty() {
        grid::name_columns(&mut sheet, source)?;
    } else if grid::label_matrix(&mut sheet, &numbered, source) {
        if let Some(column) =
            (1..sheet.headings.len()).find(|i| sheet.headings[*i].number().is_none())
        {
            let problem = format!(
                "column {} is headed {}, not an angle",
                column + 1,
                sheet.names([column])
            );
            return Err(source.fault(
                sheet.header_line,
                problem,
                "correct the header or remove the column",
            ));
        }
    } else {
        let values = numbered
            .iter()
            .map(|(_, value)| (sheet.header_line, *value))
            .collect();
        let frequencies = in_hertz(values, &sheet.headings[0], source)?;
        for ((column, _), frequency) in numbered.iter().zip(frequencies) {
            take_as_level(&mut sheet, *column);
            sheet.headings[*column].frequency = Some(frequency);
        }
    }
    match grid::fields(&sheet, source)? {
        Some(fields) => Ok(fields.into_iter().map(Parsed::Field).collect()),
        None => angles_down(sheet, source).map(as_cuts),
    }
}

/// Makes `column`, headed by a bare number, a level in the unit that the corner cell names.
fn take_as_level(sheet: &mut Sheet, column: usize) {
    let mut level = sheet.headings[0].clone();
    level.text = std::mem::take(&mut sheet.headings[column].text);
    level.role = Role::Level;
    // The corner names the rows' and the columns' angles, not a component.
    level
        .component
        .take_if(|c| matches!(c, Component::Theta | Component::Phi));
    sheet.headings[column] = level;
}

/// A table with a row for each angle.
fn angles_down(mut sheet: Sheet, source: &mut Source) -> Result<Vec<Pattern>, InputError> {
    let swept = sheet.chosen(
        source.options.angle_column.as_deref(),
        "--angle-column",
        source,
    )?;
    settle_coordinates(&mut sheet, swept, source)?;
    let directions = directions::read(&sheet, swept, source)?;
    let series = levels::series(&sheet, directions.several_cuts, source)?;
    let scale = levels::scale(&sheet, &series, source)?;
    let by_row = (sheet.with_role(Role::Frequency).first())
        .map(|column| frequency_column(&sheet, *column, source))
        .transpose()?;
    let by_column = series
        .iter()
        .all(|s| sheet.headings[s.column].frequency.is_some());
    let of_file = if by_row.is_some() || by_column {
        None
    } else {
        sheet.frequency(source)?
    };
    let label_column = sheet.with_role(Role::Label).first().copied();

    let mut samples = Samples::default();
    for (index, (row, block)) in sheet.rows.iter().enumerate() {
        let Some((angle, cut)) = &directions.rows[index] else {
            continue;
        };
        let written = label_column
            .and_then(|i| row.cells.get(i))
            .map_or("", String::as_str);
        for series in &series {
            let heading = &sheet.headings[series.column];
            let frequency = by_row.as_ref().map(|all| all[index]).or(heading.frequency);
            let parts = [written, cut, &heading.label]
                .into_iter()
                .filter(|part| !part.is_empty());
            let sample = Sample {
                line: row.line,
                angle: *angle,
                co: series.co[index],
                cross: series.cross[index],
            };
            samples.add(
                frequency.or(*block).or(of_file),
                parts.collect::<Vec<_>>().join(", "),
                sample,
            );
        }
    }
    // One direction at many frequencies is a sweep; anything else this short is a broken file.
    let one_direction = directions.rows.iter().all(|row| *row == directions.rows[0]);
    let is_sweep = source.purpose != Purpose::Pattern || by_row.is_some() && sheet.rows.len() > 1;
    samples.into_patterns(
        scale,
        if one_direction && is_sweep {
            1
        } else {
            LEAST_ANGLES
        },
        source,
    )
}

/// Gives the angle's role, or a sweep's frequency's, to a column if no header claims it.
fn settle_coordinates(
    sheet: &mut Sheet,
    swept: Option<usize>,
    source: &mut Source,
) -> Result<(), InputError> {
    if let Some(column) = swept {
        sheet.headings[column].role = Role::Angle;
    }
    if !sheet.with_role(Role::Angle).is_empty() {
        return Ok(());
    }
    let has_frequency = !sheet.with_role(Role::Frequency).is_empty();
    let is_wide = sheet
        .headings
        .iter()
        .any(|heading| heading.frequency.is_some());
    let unknown = sheet.with_role(Role::Unknown);
    let is_pattern = source.purpose == Purpose::Pattern;
    if has_frequency && (!is_pattern || unknown.is_empty()) {
        if is_pattern {
            source.assume("with no angle column, each level is the one at 0°");
        }
        return Ok(());
    }
    if has_frequency || unknown.first() != Some(&0) {
        let problem = format!(
            "does not say which of {} is the angle",
            sheet.names(0..sheet.headings.len())
        );
        return Err(source.fault(
            sheet.header_line,
            problem,
            "name it with --angle-column, or head it angle_deg",
        ));
    }
    let (role, noun) = if is_pattern || is_wide {
        (Role::Angle, "angle")
    } else {
        (Role::Frequency, "frequency")
    };
    source.assume(format!("the {noun} is {}", sheet.names([0])));
    sheet.headings[0].role = role;
    Ok(())
}

/// A table with a row for each frequency, and the `numbered` columns for the angles.
fn angles_across(
    mut sheet: Sheet,
    numbered: &[(usize, f64)],
    source: &mut Source,
) -> Result<Vec<Pattern>, InputError> {
    let values = numbered.iter().map(|(_, angle)| *angle).collect();
    let angles = directions::in_degrees(
        values,
        &sheet.headings[numbered[0].0],
        sheet.header_line,
        source,
    )?;
    let frequencies = frequency_column(&sheet, 0, source)?;
    let columns: Vec<usize> = numbered.iter().map(|(column, _)| *column).collect();
    columns
        .iter()
        .for_each(|column| take_as_level(&mut sheet, *column));
    let series = levels::of_columns(&sheet, &columns, source)?;
    let mut samples = Samples::default();
    for (series, angle) in series.iter().zip(angles) {
        for (((row, _), frequency), co) in sheet.rows.iter().zip(&frequencies).zip(&series.co) {
            samples.add(
                Some(*frequency),
                String::new(),
                Sample {
                    line: row.line,
                    angle,
                    co: *co,
                    cross: None,
                },
            );
        }
    }
    let scale = levels::scale(&sheet, &series, source)?;
    samples.into_patterns(scale, LEAST_ANGLES, source)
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
        let remedy =
            "correct it; columns that are cuts take --angle-pair, or headers such as \"phi = 90\"";
        return Err(source.fault(*line, format!("{value:?} cannot be a frequency"), remedy));
    }
    let unit = unit.ok_or_else(|| {
        let remedy = "give --frequency-unit, or put the unit in the header";
        source.fault(line, format!("the frequency {highest} has no unit"), remedy)
    })?;
    Ok(values
        .iter()
        .map(|(_, value)| (value * unit).round())
        .collect())
}
