//! Which columns hold the levels, and what those stand for.

use super::curves::grouped;
use super::decibels::Conversion;
use super::heading::{Heading, Role};
use super::sheet::{Sheet, cell};
use crate::input::InputError;
use crate::input::heading::{Component, Quantity, Reference, Unit};
use crate::pattern::Scale;
use crate::pattern::read::{Purpose, Source};
use crate::units::{FLOOR_DB, db_to_power, power_db};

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
    let place = |column: &usize| {
        let heading = &sheet.headings[*column];
        (heading.frequency.map(f64::to_bits), &heading.label)
    };
    let mut groups = grouped(sheet.with_role(Role::Level), place);
    let options = source.options;
    let cross = sheet.chosen(options.cross_column.as_deref(), "--cross-column", source)?;
    if let Some(choice) = options.level_column.as_deref() {
        // A name may pick one column of each frequency and cut.
        let chosen = match sheet.chosen(Some(choice), "--level-column", source) {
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
    narrow(&mut columns, &Heading::says_realised);
    // Beside a level, a loss is an attenuator's setting or a correction.
    narrow(&mut columns, &|h| !h.is_loss);
    let quantities = Vec::from_iter(columns.iter().map(|i| sheet.headings[*i].quantity));
    if quantities.contains(&Quantity::Scattering((1, 0))) {
        narrow(&mut columns, &|h| {
            h.quantity != Quantity::Scattering((0, 1))
        });
    }
    // One gain in several units.
    if quantities
        .iter()
        .all(|q| *q == quantities[0] && q.is_power_ratio())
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
    if source.purpose == Purpose::Sweep(Scale::RealisedGain) {
        check_gain(sheet, columns[0], source)?;
    }
    if scale == Scale::RealisedGain && first.omits_mismatch() {
        source.assume(format!(
            "{} is gain in dBi that leaves out the mismatch; it stands in for realised gain, which is lower",
            sheet.kind_of(columns[0])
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

/// Refuses a `column` that is wanted as an antenna's gain, and is headed as something else.
fn check_gain(sheet: &Sheet, column: usize, source: &mut Source) -> Result<(), InputError> {
    let (heading, name) = (&sheet.headings[column], sheet.names([column]));
    let is_signal = matches!(
        heading.unit,
        Unit::Decibels(Reference::Signal) | Unit::Watts(_) | Unit::Volts(_)
    );
    let is_path = matches!(
        heading.quantity,
        Quantity::Scattering(_) | Quantity::Transmission
    );
    // Siemens per metre mark the factor of a magnetic field.
    let is_magnetic = heading.quantity == Quantity::AntennaFactor && heading.words.has(&["s"]);
    let is_other = is_signal || is_path || heading.is_loss || heading.is_normalised();
    if is_magnetic || is_other && heading.scale() == Scale::Relative {
        let problem = format!("has {name}, where a gain is needed");
        let remedy = "check that two files are not swapped; head a gain \"Gain (dBi)\"";
        return Err(source.fault(sheet.header_line, problem, remedy));
    }
    match heading.quantity {
        Quantity::AntennaFactor => {
            source.assume(format!(
                "{name} is an antenna factor into 50 Ω, and is converted to gain"
            ));
        }
        Quantity::Directivity => {
            source.warn(format!(
                "{name} is taken as the gain, which is lower by the antenna's losses"
            ));
        }
        _ if heading.unit == Unit::Linear => {
            source.assume(format!(
                "{name} is a ratio of powers, and is converted to dBi"
            ));
        }
        _ if heading.scale() == Scale::Relative => source.assume(format!("{name} is gain in dBi")),
        _ => {}
    }
    Ok(())
}
