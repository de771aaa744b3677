//! Which columns hold the levels.

use std::collections::HashMap;

use super::curves::grouped;
use super::decibels::Conversion;
use super::heading::{Heading, Role};
pub(super) use super::scale::{scale, scale_of};
use super::series::Series;
use super::sheet::{Sheet, cell};
use crate::input::heading::{Component, Part, Quantity, Reference, Unit};
use crate::input::{Flag, InputError, remedy};
use crate::pattern::Scale;
use crate::pattern_reader::source::{Purpose, Source};
use crate::units::{FLOOR_DB, db_to_power, power_db};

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
    let place = |column: &usize| {
        let heading = &sheet.headings[*column];
        (heading.frequency.map(f64::to_bits), &heading.label)
    };
    let mut groups = grouped(without_settings(sheet, source), place);
    let [co, cross] = [&source.options.level_column, &source.options.cross_column]
        .map(|choice| choice.as_deref().filter(|_| !sheet.are_levels_chosen));
    let cross = sheet.chosen(cross, Flag("cross-column"), source)?;
    if let Some(choice) = co {
        // A name may pick one column of each frequency and cut.
        let chosen = match sheet.chosen(Some(choice), Flag("level-column"), source) {
            Ok(column) => Vec::from_iter(column),
            Err(error) => Some(sheet.containing(choice))
                .filter(|all| all.len() > 1 && grouped(all, |i| place(i)).len() == all.len())
                .filter(|all| {
                    cross.is_none() && all.iter().all(|i| sheet.headings[*i].role == Role::Level)
                })
                .ok_or(error)?,
        };
        let with_cross = |co: usize| {
            let group = groups.iter().find(|group| group.contains(&co));
            let is_cross = |i: &usize| *i != co && sheet.headings[*i].is_cross();
            let cross = cross.or_else(|| group?.iter().copied().find(is_cross));
            read(sheet, co, cross, source)
        };
        return chosen.into_iter().map(with_cross).collect();
    }
    if groups.is_empty() && source.purpose == Purpose::Sweep(Scale::RealisedGain) {
        let is_factor = |i: &usize| sheet.headings[*i].quantity == Quantity::AntennaFactor;
        groups = grouped((0..sheet.headings.len()).filter(is_factor), place);
    }
    if groups.is_empty()
        && let Some(series) = of_complex_parts(sheet, source)?
    {
        return Ok(vec![series]);
    }
    if groups.is_empty() {
        groups.push(sheet.with_role(Role::Unknown));
    }
    (groups
        .iter()
        .map(|group| pick(sheet, group, cross, sphere, source)))
    .collect()
}

/// The level columns, less any that is the same at every angle while another is not. Such a column
/// is a setting, such as the power sent or a horn's gain.
fn without_settings(sheet: &Sheet, source: &mut Source) -> Vec<usize> {
    let mut columns = sheet.with_role(Role::Level);
    if columns.len() < 2 || source.options.level_column.is_some() {
        return columns;
    }
    let frequency = sheet.with_role(Role::Frequency).first().copied();
    let varies = |column: usize| {
        let mut first = HashMap::new();
        sheet.rows.iter().any(|(row, block)| {
            let place = (block.map(f64::to_bits), frequency.map(|i| cell(row, i)));
            *first.entry(place).or_insert(cell(row, column)) != cell(row, column)
        })
    };
    let has_angle = !sheet.with_role(Role::Angle).is_empty();
    if !has_angle || !(columns.iter()).any(|i| !sheet.headings[*i].is_cross() && varies(*i)) {
        return columns;
    }
    let is_setting = |column: &mut usize| {
        let heading = &sheet.headings[*column];
        let is_placed = heading.frequency.is_some() || !heading.label.is_empty();
        !is_placed && heading.component.is_none() && !varies(*column)
    };
    let settings: Vec<usize> = columns.extract_if(.., is_setting).collect();
    if !settings.is_empty() {
        source.assume(format!(
            "what does not change with the angle is not the level: {}",
            sheet.names(settings)
        ));
    }
    columns
}

/// The magnitude of the table's one real and one imaginary part, if it has just those.
fn of_complex_parts(sheet: &Sheet, source: &mut Source) -> Result<Option<Series>, InputError> {
    let with_part = |part| {
        let holds = |h: &Heading| {
            h.part == Some(part) && !h.is_reflection() && h.quantity != Quantity::Other
        };
        Vec::from_iter((0..sheet.headings.len()).filter(|i| holds(&sheet.headings[*i])))
    };
    let (&[re], &[im]) = (&with_part(Part::Real)[..], &with_part(Part::Imaginary)[..]) else {
        return Ok(None);
    };
    source.assume(format!(
        "the level is the magnitude of {}",
        sheet.names([re, im])
    ));
    let parts = sheet.column(re)?.into_iter().zip(sheet.column(im)?);
    let level = |(re, im): (f64, f64)| (20.0 * re.hypot(im).log10()).clamp(FLOOR_DB, -FLOOR_DB);
    Ok(Some(Series {
        column: re,
        co: parts.map(level).collect(),
        cross: vec![None; sheet.rows.len()],
    }))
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

/// Those of `columns` that suit `purpose` best.
fn preferred(sheet: &Sheet, mut columns: Vec<usize>, purpose: Purpose) -> Vec<usize> {
    let wanted = match purpose {
        Purpose::Sweep(scale) => scale,
        Purpose::Pattern => Scale::RealisedGain,
    };
    let narrow = |columns: &mut Vec<usize>, prefer: &dyn Fn(&Heading) -> bool| {
        if columns.iter().any(|i| prefer(&sheet.headings[*i])) {
            columns.retain(|i| prefer(&sheet.headings[*i]));
        }
    };
    narrow(&mut columns, &|h| h.scale() == wanted);
    if purpose == Purpose::Pattern {
        narrow(&mut columns, &|h| !h.is_of_reference());
    }
    narrow(&mut columns, &Heading::says_realised);
    narrow(&mut columns, &|h| !h.is_of_transmitter() || h.is_loss);
    // Beside a level, a loss is an attenuator's setting or a correction.
    narrow(&mut columns, &|h| !h.is_loss);
    let quantities = Vec::from_iter(columns.iter().map(|i| sheet.headings[*i].quantity));
    if quantities.contains(&Quantity::Scattering((1, 0))) {
        narrow(&mut columns, &|h| {
            h.quantity != Quantity::Scattering((0, 1))
        });
    }
    // One gain or power in several units.
    if quantities
        .iter()
        .all(|q| *q == quantities[0] && (q.is_power_ratio() || *q == Quantity::Power))
    {
        narrow(&mut columns, &|h| h.unit.is_decibels());
        narrow(&mut columns, &|h| {
            h.unit != Unit::Decibels(Reference::Dipole)
        });
    }
    columns
}

fn pick(
    sheet: &Sheet,
    group: &[usize],
    cross: Option<usize>,
    sphere: bool,
    source: &mut Source,
) -> Result<Series, InputError> {
    let purpose = source.purpose;
    let of = |kind| {
        let is_it = |i: &usize| Some(*i) != cross && Kind::of(&sheet.headings[*i]) == kind;
        preferred(
            sheet,
            group.iter().copied().filter(is_it).collect(),
            purpose,
        )
    };
    // A file of cross-polar levels may well say that it is one.
    if let [only] = group
        && source
            .options
            .cross_files
            .iter()
            .any(|path| path == source.path)
    {
        return read(sheet, *only, None, source);
    }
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
                    sheet.kind_of(*co)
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
                sheet.kind_of(series.column)
            ));
            Ok(series)
        }
        _ => {
            let names = sheet.names(if group.len() > 1 {
                group.to_vec()
            } else {
                (0..sheet.headings.len()).collect()
            });
            if purpose == Purpose::Sweep(Scale::RealisedGain) {
                let problem = format!("does not say which of {names} is the gain");
                let remedy = "keep one column of gain, and head it as in \"Gain (dBi)\"";
                return Err(source.fault(sheet.header_line, problem, remedy));
            }
            let problem = format!("does not say which of {names} is the co-polar level");
            let remedy = remedy![
                "name it with ",
                Flag("level-column"),
                " (and ",
                Flag("cross-column"),
                "), or head the columns co_db and cross_db"
            ];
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
    let rows = || sheet.rows.iter().map(|(row, _)| *row);
    let conversion = Conversion::of(sheet, co, None, source)?;
    let levels = rows().map(|row| conversion.level(sheet, row, source));
    let mut series = Series {
        column: co,
        co: levels.collect::<Result<_, _>>()?,
        cross: vec![None; sheet.rows.len()],
    };
    if let Some(column) = cross {
        let conversion = Conversion::of(sheet, column, Some(conversion.unit), source)?;
        // A table of labelled cuts may have cross-polar levels for only some of them.
        let is_optional = !sheet.with_role(Role::Label).is_empty();
        for (row, level) in rows().zip(&mut series.cross) {
            if !is_optional || !cell(row, column).is_empty() {
                *level = Some(conversion.level(sheet, row, source)?);
            }
        }
    }
    Ok(series)
}
