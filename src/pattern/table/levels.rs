//! Which columns hold the levels, and their values in decibels.

use std::collections::HashMap;

use super::heading::{Heading, Role};
use super::sheet::Sheet;
use crate::input::InputError;
use crate::input::heading::{Component, Quantity, Unit};
use crate::pattern::read::{Purpose, Source};
use crate::pattern::{LevelUnit, Scale};
use crate::units::{FLOOR_DB, db_to_power, power_db};

/// Above this many dB a value is an instrument's mark for a failed reading, such as 9.91e37.
const CEILING_DB: f64 = 300.0;

/// The levels of one frequency and cut of a wide table, or all those of a long one.
pub(super) struct Series {
    /// The co-polar column.
    pub column: usize,
    /// In dB, one for each row.
    pub co: Vec<f64>,
    pub cross: Vec<Option<f64>>,
}

/// What a column's component means for the choice of the co-polar level.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Co-polar, or not said.
    Plain,
    Cross,
    Total,
    /// θ or φ.
    Spherical,
    /// Left- or right-hand, horizontal or vertical.
    Paired,
}

impl Kind {
    fn of(heading: &Heading) -> Self {
        match heading.component {
            None | Some(Component::Co) => Self::Plain,
            Some(Component::Cross) => Self::Cross,
            Some(Component::Total) => Self::Total,
            Some(Component::Theta | Component::Phi) => Self::Spherical,
            Some(_) => Self::Paired,
        }
    }
}

/// Picks and reads the level columns. `sphere` says that the table has cuts at several angles.
pub(super) fn series(
    sheet: &Sheet,
    sphere: bool,
    source: &mut Source,
) -> Result<Vec<Series>, InputError> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut ranks = HashMap::new();
    for column in sheet.with_role(Role::Level) {
        let heading = &sheet.headings[column];
        let key = (heading.frequency.map(f64::to_bits), &heading.label);
        let rank = *ranks.entry(key).or_insert(groups.len());
        groups.resize(groups.len().max(rank + 1), Vec::new());
        groups[rank].push(column);
    }
    let options = source.options;
    let co = sheet.chosen(options.level_column.as_deref(), "--level-column", source)?;
    let cross = sheet.chosen(options.cross_column.as_deref(), "--cross-column", source)?;
    if let Some(co) = co {
        let group = groups.iter().find(|group| group.contains(&co));
        let is_cross = |i: &usize| *i != co && sheet.headings[*i].is_cross();
        let cross = cross.or_else(|| group?.iter().copied().find(is_cross));
        return Ok(vec![read(sheet, co, cross, source)?]);
    }
    if groups.is_empty() {
        groups.push(sheet.with_role(Role::Unknown));
    }
    (groups
        .iter()
        .map(|group| pick(sheet, group, cross, sphere, source)))
    .collect()
}

/// Reads each of `columns` as a co-polar level.
pub(super) fn of_columns(
    sheet: &Sheet,
    columns: &[usize],
    source: &mut Source,
) -> Result<Vec<Series>, InputError> {
    (columns
        .iter()
        .map(|column| read(sheet, *column, None, source)))
    .collect()
}

fn pick(
    sheet: &Sheet,
    group: &[usize],
    cross: Option<usize>,
    sphere: bool,
    source: &mut Source,
) -> Result<Series, InputError> {
    let wanted = match source.purpose {
        Purpose::Sweep(scale) => scale,
        Purpose::Pattern => Scale::RealisedGain,
    };
    let of = |kind| {
        let is_it = |i: &usize| Some(*i) != cross && Kind::of(&sheet.headings[*i]) == kind;
        let mut columns: Vec<usize> = group.iter().copied().filter(is_it).collect();
        let preferences: [&dyn Fn(&Heading) -> bool; 2] =
            [&|h| h.scale() == wanted, &Heading::says_realised];
        for prefer in preferences {
            if columns.iter().any(|i| prefer(&sheet.headings[*i])) {
                columns.retain(|i| prefer(&sheet.headings[*i]));
            }
        }
        columns
    };
    let crosses = cross.map_or_else(|| of(Kind::Cross), |column| vec![column]);
    let spherical = of(Kind::Spherical);
    let parts = [of(Kind::Paired), spherical.clone()].concat();
    match (
        &of(Kind::Plain)[..],
        &of(Kind::Total)[..],
        &parts[..],
        &crosses[..],
    ) {
        ([co], _, _, [] | [_]) | ([], [co], _, [] | [_]) | ([], [], [co], [] | [_]) => {
            if group.len() > 1 + crosses.len() || sheet.headings[*co].role == Role::Unknown {
                source.assume(format!(
                    "the level is {} (--level-column picks another)",
                    sheet.names([*co])
                ));
            }
            read(sheet, *co, crosses.first().copied(), source)
        }
        ([], [], &[a, b], []) if sphere && spherical.len() == 2 => {
            source.assume(format!(
                "the level is the total power of {}",
                sheet.names([a, b])
            ));
            let sum = |(a, b)| power_db(db_to_power(a) + db_to_power(b));
            let mut series = read(sheet, a, None, source)?;
            let other = read(sheet, b, None, source)?.co;
            series.co = series.co.into_iter().zip(other).map(sum).collect();
            Ok(series)
        }
        ([], [], &[a, b], []) => {
            let peak = |series: &Series| series.co.iter().copied().fold(FLOOR_DB, f64::max);
            let (one, other) = (
                read(sheet, a, Some(b), source)?,
                read(sheet, b, Some(a), source)?,
            );
            let series = if peak(&one) >= peak(&other) {
                one
            } else {
                other
            };
            source.assume(format!(
                "the stronger component, {}, is co-polar",
                sheet.names([series.column])
            ));
            Ok(series)
        }
        _ => {
            let names = sheet.names(if group.len() > 1 {
                group.to_vec()
            } else {
                (0..sheet.headings.len()).collect()
            });
            let problem = format!("does not say which of {names} is the co-polar level");
            let remedy = "name it with --level-column (and --cross-column), or head the columns co_db and cross_db";
            Err(source.fault(sheet.header_line, problem, remedy))
        }
    }
}

fn read(
    sheet: &Sheet,
    co: usize,
    cross: Option<usize>,
    source: &mut Source,
) -> Result<Series, InputError> {
    let unit = unit(sheet, co, source)?;
    let rows = 0..sheet.rows.len();
    // A table of labelled cuts may have cross-polar levels for only some of them.
    let optional = !sheet.with_role(Role::Label).is_empty();
    let cross_level = |row: usize| {
        let filled = |i: &usize| {
            sheet.rows[row]
                .0
                .cells
                .get(*i)
                .is_some_and(|c| !c.is_empty())
        };
        let column = cross.filter(|i| !optional || filled(i));
        let own_unit = |i: usize| source.options.level_unit.or(sheet.headings[i].level_unit());
        column
            .map(|i| decibels(sheet, row, i, own_unit(i).unwrap_or(unit), source))
            .transpose()
    };
    Ok(Series {
        column: co,
        co: rows
            .clone()
            .map(|row| decibels(sheet, row, co, unit, source))
            .collect::<Result<_, _>>()?,
        cross: rows.map(cross_level).collect::<Result<_, _>>()?,
    })
}

fn unit(sheet: &Sheet, column: usize, source: &mut Source) -> Result<LevelUnit, InputError> {
    let heading = &sheet.headings[column];
    if let Some(unit) = source.options.level_unit.or(heading.level_unit()) {
        return Ok(unit);
    }
    // Linear levels are never negative, and antennas' data sheets are in decibels.
    let is_negative = |cell: &String| cell.starts_with(['-', '−', '–']);
    let alike = |i: &usize| {
        *i == column
            || sheet.headings[*i].role == Role::Level && sheet.headings[*i].level_unit().is_none()
    };
    let columns = (0..sheet.headings.len()).filter(alike);
    let mut cells =
        columns.flat_map(|i| sheet.rows.iter().flat_map(move |(row, _)| row.cells.get(i)));
    let is_sweep = source.purpose != Purpose::Pattern;
    if heading.unit != Unit::Linear && (is_sweep || cells.any(is_negative)) {
        source.assume("levels are in dB");
        return Ok(LevelUnit::Decibels);
    }
    let problem = format!(
        "does not say whether {} is in dB, a power or an amplitude",
        sheet.names([column])
    );
    let remedy = "give --level-unit db, power or amplitude, or put the unit in the header";
    Err(source.fault(sheet.header_line, problem, remedy))
}

fn decibels(
    sheet: &Sheet,
    row: usize,
    column: usize,
    unit: LevelUnit,
    source: &Source,
) -> Result<f64, InputError> {
    let row = sheet.rows[row].0;
    let cell = row.cells.get(column).map_or("", String::as_str);
    let value = match sheet.table.number(row, column) {
        Err(_)
            if matches!(
                &*cell.to_lowercase().replace('−', "-"),
                "-inf" | "-infinity" | "-∞"
            ) =>
        {
            f64::NEG_INFINITY
        }
        other => other?,
    };
    let level = match unit {
        LevelUnit::Decibels => value + sheet.headings[column].offset_db(),
        LevelUnit::Power => 10.0 * value.log10(),
        LevelUnit::Amplitude => 20.0 * value.log10(),
    };
    if level <= CEILING_DB {
        return Ok(level.max(FLOOR_DB));
    }
    let problem = format!(
        "column {} holds \"{cell:.40}\", which cannot be a level in its unit",
        column + 1
    );
    Err(source.fault(
        row.line,
        problem,
        "correct the value, or give the right --level-unit",
    ))
}

/// What the levels of `series` stand for.
pub(super) fn scale(
    sheet: &Sheet,
    series: &[Series],
    source: &mut Source,
) -> Result<Scale, InputError> {
    let columns: Vec<usize> = series.iter().map(|series| series.column).collect();
    scale_of(sheet, &columns, source)
}

/// What the levels in `columns` stand for.
pub(super) fn scale_of(
    sheet: &Sheet,
    columns: &[usize],
    source: &mut Source,
) -> Result<Scale, InputError> {
    if let Some(scale) = source.options.scale {
        return Ok(scale);
    }
    let first = &sheet.headings[columns[0]];
    let scale = first.scale();
    if let Some(other) = columns
        .iter()
        .find(|i| sheet.headings[**i].scale() != scale)
    {
        let problem = format!(
            "{} are on different scales",
            sheet.names([columns[0], *other])
        );
        return Err(source.fault(
            sheet.header_line,
            problem,
            "pick one with --level-column, or give --scale",
        ));
    }
    if scale == Scale::RealisedGain && first.omits_mismatch() {
        source.assume(format!(
            "{} is gain in dBi that leaves out the mismatch; it stands in for realised gain, which is lower",
            sheet.names([columns[0]])
        ));
    } else if source.purpose == Purpose::Pattern && !first.says_realised() {
        if scale == Scale::RealisedGain {
            source.assume("levels in dBi are realised gain (--scale says otherwise)");
        } else if scale == Scale::Relative && first.quantity == Quantity::Gain {
            source.assume(
                "gain that is not in dBi is a relative level (--scale gain says otherwise)",
            );
        }
    }
    Ok(scale)
}
