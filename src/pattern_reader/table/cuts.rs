//! A sheet as cuts, with its angles down the rows or across the columns.

use super::heading::{Heading, Role};
use super::series::Series;
use super::sheet::{Sheet, cell};
use super::{decibels, directions, frequency_column, levels, take_as_level};
use crate::input::InputError;
use crate::input::heading::Quantity;
use crate::pattern::Pattern;
use crate::pattern_reader::assemble::{Sample, Samples};
use crate::pattern_reader::source::{Purpose, Source};

/// The fewest angles that make a cut.
const LEAST_ANGLES: usize = 3;

/// A table with a row for each angle.
pub(super) fn angles_down(sheet: &Sheet, source: &mut Source) -> Result<Vec<Pattern>, InputError> {
    let directions = directions::read(sheet, source)?;
    let series = levels::series(sheet, directions.several_cuts, source)?;
    let scale = levels::scale(sheet, &series, source)?;
    let by_row = (sheet.with_role(Role::Frequency).first())
        .map(|column| frequency_column(sheet, *column, source))
        .transpose()?;
    let by_column = (series.iter()).all(|s| sheet.headings[s.column].frequency.is_some());
    let of_file = if by_row.is_some() || by_column {
        None
    } else {
        sheet.frequency(source)?
    };
    let label_column = sheet.with_role(Role::Label).first().copied();
    let mut written = ("", String::new());

    let mut samples = Samples::default();
    for (index, (row, block)) in sheet.rows.iter().enumerate() {
        let Some((angle, cut)) = &directions.rows[index] else {
            continue;
        };
        if let Some(name) = label_column
            .map(|i| cell(row, i))
            .filter(|n| *n != written.0)
        {
            written = (name, written_label(name));
        }
        for series in &series {
            let heading = &sheet.headings[series.column];
            let frequency = by_row.as_ref().map(|all| all[index]).or(heading.frequency);
            let frequency = frequency.or(*block).or(of_file);
            let mut parts = vec![&written.1, cut, &heading.label];
            parts.retain(|part| !part.is_empty());
            let label = match parts[..] {
                [] => directions.plane.clone(),
                _ => Vec::from_iter(parts.into_iter().map(String::as_str)).join(", "),
            };
            let sample = Sample {
                line: row.line,
                angle: *angle,
                co: co_level(sheet, series, index, frequency, source)?,
                cross: series.cross[index],
            };
            samples.add(frequency, label, sample);
        }
    }
    // One direction at many frequencies is a sweep; anything else this short is a broken file.
    let one_direction = directions.rows.iter().all(|row| *row == directions.rows[0]);
    let is_sweep = source.purpose != Purpose::Pattern || by_row.is_some() && sheet.rows.len() > 1;
    let least = if one_direction && is_sweep {
        1
    } else {
        LEAST_ANGLES
    };
    samples.into_patterns(scale, least, source)
}

/// A name in a column of cuts, spelt as every other label if it is no more than a plane.
fn written_label(name: &str) -> String {
    if ["e", "h"].contains(&&*name.to_lowercase()) {
        return format!("{}-plane", name.to_uppercase());
    }
    let said = Heading::parse(name);
    let most_words = if said.plane().is_some() { 2 } else { 0 };
    if !said.label.is_empty() && said.words.0.len() <= most_words && said.variables.len() <= 1 {
        said.label
    } else {
        name.to_owned()
    }
}

/// The co-polar level of one row, as a gain if the column is an antenna factor.
fn co_level(
    sheet: &Sheet,
    series: &Series,
    row: usize,
    frequency: Option<f64>,
    source: &Source,
) -> Result<f64, InputError> {
    if sheet.headings[series.column].quantity != Quantity::AntennaFactor {
        return Ok(series.co[row]);
    }
    let hertz = frequency.ok_or_else(|| {
        let problem = "gives an antenna factor without its frequency";
        source.fault(sheet.header_line, problem, "add a frequency column")
    })?;
    Ok(decibels::gain_of_factor(series.co[row], hertz))
}

/// A table with a row for each frequency, and the `numbered` columns for the angles.
pub(super) fn angles_across(
    mut sheet: Sheet,
    numbered: &[(usize, f64)],
    source: &mut Source,
) -> Result<Vec<Pattern>, InputError> {
    let (columns, values): (Vec<usize>, Vec<f64>) = numbered.iter().copied().unzip();
    let first = &sheet.headings[columns[0]];
    let angles = directions::in_degrees(values, first, sheet.header_line, source)?;
    let frequencies = frequency_column(&sheet, 0, source)?;
    for column in &columns {
        take_as_level(&mut sheet, *column);
    }
    let series = levels::of_columns(&sheet, &columns, source)?;
    let mut samples = Samples::default();
    for (series, angle) in series.iter().zip(angles) {
        for (((row, _), frequency), co) in sheet.rows.iter().zip(&frequencies).zip(&series.co) {
            let sample = Sample {
                line: row.line,
                angle,
                co: *co,
                cross: None,
            };
            samples.add(Some(*frequency), sheet.title.cut().to_owned(), sample);
        }
    }
    let scale = levels::scale(&sheet, &series, source)?;
    samples.into_patterns(scale, LEAST_ANGLES, source)
}
