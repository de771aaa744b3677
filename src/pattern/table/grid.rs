//! Tables against two angles: long, with a column for each cut, or as a matrix.

use std::collections::{BTreeMap, BTreeSet};

use super::components;
use super::directions::in_degrees;
use super::heading::{Heading, Role, fixed_angle_label};
use super::sheet::Sheet;
use super::{frequency_column, take_as_level};
use crate::input::heading::Axis;
use crate::input::{InputError, parse_number};
use crate::pattern::AnglePair;
use crate::pattern::field::{Field, FieldSample, Grid};
use crate::pattern::read::Source;
use crate::pattern::sphere::key;

const PAIRS: [(Grid, [&str; 2]); 2] = [
    (Grid::ThetaPhi, ["theta", "phi"]),
    (Grid::AzEl, ["az", "el"]),
];

/// The name in [`PAIRS`] that `word` stands for.
fn axis(word: &str) -> Option<&'static str> {
    Axis::named(word).map(Axis::name)
}

fn axes(heading: &Heading) -> Vec<&'static str> {
    heading.words.iter().filter_map(axis).collect()
}

/// Labels the `numbered` columns as cuts if the table is a matrix, and says whether it is.
pub(super) fn label_matrix(
    sheet: &mut Sheet,
    numbered: &[(usize, f64)],
    source: &mut Source,
) -> bool {
    let has_zero = numbered.iter().any(|(_, angle)| *angle == 0.0);
    let [rows, columns] = match (source.options.angle_pair, &axes(&sheet.headings[0])[..]) {
        _ if numbered.len() < 2 => return false,
        (Some(pair), _) => pair.names(),
        (None, &[rows, columns]) if rows != columns => [rows, columns],
        (None, ["theta"]) if has_zero => ["theta", "phi"],
        _ => return false,
    };
    source.assume(format!(
        "rows are {rows} and columns {columns} (--angle-pair says otherwise)"
    ));
    for (column, angle) in numbered {
        take_as_level(sheet, *column);
        sheet.headings[*column].label = fixed_angle_label(columns, *angle);
    }
    name_angle(sheet, 0, rows);
    true
}

fn name_angle(sheet: &mut Sheet, column: usize, name: &str) {
    sheet.headings[column].make_angle(Axis::named(name));
}

/// Names the first two columns as angles, if the user says so or they form a grid with no header.
pub(super) fn name_columns(sheet: &mut Sheet, source: &mut Source) -> Result<(), InputError> {
    if sheet.headings.len() < 3 {
        return Ok(());
    }
    let bare = sheet.headings.iter().all(Heading::is_bare);
    let pair = match source.options.angle_pair {
        Some(pair) => pair,
        None if bare && source.options.angle_column.is_none() => {
            let Some(pair) = likely_pair(sheet, source)? else {
                return Ok(());
            };
            let [first, second] = pair.names();
            source.assume(format!(
                "columns 1 and 2 are {first} and {second} (--angle-pair says otherwise)"
            ));
            pair
        }
        None => return Ok(()),
    };
    for (column, name) in pair.names().into_iter().enumerate() {
        name_angle(sheet, column, name);
    }
    if bare && sheet.headings.len() <= 4 && source.options.level_column.is_none() {
        sheet.headings[2].role = Role::Level;
        source.assume("the level is column 3 (--level-column and --cross-column pick others)");
    }
    Ok(())
}

/// What the ranges of the first two columns suggest, if they form a full grid that includes zero.
fn likely_pair(sheet: &Sheet, source: &Source) -> Result<Option<AnglePair>, InputError> {
    let [first, second] = [distinct(&sheet.column(0)?), distinct(&sheet.column(1)?)];
    let range = |keys: &BTreeSet<i64>| {
        Some((*keys.first()?, *keys.last()?)).filter(|r| r.0 <= 0 && r.1 > 0)
    };
    let full = first.len().min(second.len()) > 2 && first.len() * second.len() == sheet.rows.len();
    let Some((a, b)) = range(&first).zip(range(&second)).filter(|_| full) else {
        return Ok(None);
    };
    let polar = |(low, high)| low == 0 && high <= key(180.0);
    let turn = |(low, high): (i64, i64)| high.saturating_sub(low) > key(180.0);
    let frontal = |(low, high)| (key(-90.0)..0).contains(&low) && high <= key(90.0);
    if polar(a) && turn(b) {
        Ok(Some(AnglePair::ThetaPhi))
    } else if turn(a) && polar(b) {
        Ok(Some(AnglePair::PhiTheta))
    } else if a.0 < 0 && frontal(b) {
        Ok(Some(AnglePair::AzEl))
    } else {
        let remedy = "give --angle-pair theta-phi, phi-theta, az-el or el-az";
        Err(source.fault(
            sheet.header_line,
            "does not say which angles its first two columns are",
            remedy,
        ))
    }
}

fn distinct(angles: &[f64]) -> BTreeSet<i64> {
    angles.iter().map(|angle| key(*angle)).collect()
}

/// The table's fields, or `None` if it is a table of separate cuts.
pub(super) fn fields(sheet: &Sheet, source: &mut Source) -> Result<Option<Vec<Field>>, InputError> {
    let column = |name: &str| {
        let is_it = |h: &Heading| h.axis().map(Axis::name) == Some(name);
        sheet.headings.iter().position(is_it)
    };
    let fixed = |heading: &Heading, name: &str| {
        parse_number(
            heading
                .label
                .strip_prefix(name)?
                .strip_prefix(" = ")?
                .strip_suffix('°')?,
        )
    };
    let levels = sheet.with_role(Role::Level);
    let is_wide = |name: &str| {
        !levels.is_empty()
            && levels
                .iter()
                .all(|i| fixed(&sheet.headings[*i], name).is_some())
    };
    let found = PAIRS.into_iter().find(|(_, names)| {
        names.iter().any(|name| column(name).is_some())
            && names
                .iter()
                .all(|name| column(name).is_some() != is_wide(name))
    });
    let by_hand = source.options.angle_column.is_some() || !sheet.with_role(Role::Label).is_empty();
    let Some((grid, names)) = found.filter(|_| !by_hand) else {
        return Ok(None);
    };
    let mut angles = [Vec::new(), Vec::new()];
    for (angles, name) in angles.iter_mut().zip(names) {
        if let Some(i) = column(name) {
            *angles = in_degrees(
                sheet.column(i)?,
                &sheet.headings[i],
                sheet.header_line,
                source,
            )?;
        }
    }
    let varying = angles
        .iter()
        .filter(|angles| distinct(angles).len() != 1)
        .count();
    let named = components::named(sheet, source)?;
    let needs_field =
        named.as_ref().is_some_and(|n| n.has_phase) || source.options.polarisation.is_some();
    if varying < 2 && !needs_field {
        return Ok(None);
    }
    let components = named.map_or_else(|| components::plain(sheet, source), Ok)?;
    let by_row = (sheet.with_role(Role::Frequency).first())
        .map(|column| frequency_column(sheet, *column, source))
        .transpose()?;
    let by_column = components
        .series
        .iter()
        .all(|(i, _)| sheet.headings[*i].frequency.is_some());
    let of_file = if by_row.is_some() || by_column {
        None
    } else {
        sheet.frequency(source)?
    };

    let mut samples: BTreeMap<Option<u64>, Vec<FieldSample>> = BTreeMap::new();
    for (column, values) in &components.series {
        let heading = &sheet.headings[*column];
        let fixed = names.map(|name| fixed(heading, name).unwrap_or(0.0));
        for (index, (row, block)) in sheet.rows.iter().enumerate() {
            let frequency = by_row.as_ref().map(|all| all[index]).or(heading.frequency);
            let hertz = frequency.or(*block).or(of_file).map(|hz| hz.round() as u64);
            samples.entry(hertz).or_default().push(FieldSample {
                line: row.line,
                angles: [0, 1].map(|i| angles[i].get(index).copied().unwrap_or(fixed[i])),
                components: values[index],
            });
        }
    }
    let count = |i: usize| distinct(&angles[i]).len();
    if samples
        .values()
        .any(|samples| samples.len() < count(0) * count(1))
    {
        source.assume("the grid has gaps; check that the file is whole");
    }
    let field = |(hertz, samples): (Option<u64>, _)| Field {
        frequency: hertz.map(|hz| hz as f64),
        scale: components.scale,
        grid,
        basis: components.basis,
        has_phase: components.has_phase,
        samples,
    };
    Ok(Some(samples.into_iter().map(field).collect()))
}
