//! Which columns place a row: a positioner's axes, and columns that no header names.

use super::heading::{Heading, Role, fixed_angle_label};
use super::sheet::Sheet;
use crate::input::heading::{Axis, Part};
use crate::input::{Flag, InputError, parse_number, remedy};
use crate::pattern_reader::source::{Purpose, Source};

/// An axis whose readings stay within this many degrees stands still.
const JITTER_DEG: f64 = 0.3;
/// One whose readings span more than this many degrees is surely swept.
const SWEEP_DEG: f64 = 9.0;
/// A positioner that reads back more degrees than this from its command did not follow it.
const LAG_DEG: f64 = 5.0;
/// The fewest rows whose even steps show a column to be the swept one.
const LEAST_STEPPED_ROWS: usize = 5;

/// The numbers of `column`, if it holds nothing else.
fn values(sheet: &Sheet, column: usize) -> Option<Vec<f64>> {
    sheet.cells(column).map(parse_number).collect()
}

/// The same as degrees, which they are unless the heading says otherwise.
fn degrees(sheet: &Sheet, column: usize) -> Option<Vec<f64>> {
    let size = sheet.headings[column].degrees().unwrap_or(1.0);
    Some(values(sheet, column)?.iter().map(|v| v * size).collect())
}

fn span(values: &[f64]) -> f64 {
    let [least, most] = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
    most.zip(least).map_or(0.0, |(most, least)| most - least)
}

/// Takes a plain "angle" after a magnitude for its phase, where the direction has come before.
pub(super) fn mark_phases(sheet: &mut Sheet, swept: Option<usize>) {
    for column in sheet.with_role(Role::Angle).into_iter().skip(1) {
        let headings = &sheet.headings;
        let starts_curve = headings
            .get(column + 1)
            .is_some_and(|h| h.role == Role::Level);
        let follows_magnitude = headings[column - 1].part == Some(Part::Magnitude);
        if follows_magnitude
            && !starts_curve
            && headings[column].axis().is_none()
            && swept != Some(column)
        {
            sheet.headings[column].ignore();
        }
    }
}

/// Of each axis that is logged as commanded and as read back, keeps one column.
///
/// The readings are the true angles of a single cut. A grid, and an axis that stands still, keep
/// the commands, whose equal values show which samples belong together.
pub(super) fn pair_readings(
    sheet: &mut Sheet,
    swept: Option<usize>,
    source: &mut Source,
) -> Result<(), InputError> {
    let all = 0..sheet.headings.len();
    let command_of = |reading: usize| {
        let own = &sheet.headings[reading];
        let Some(name) = own.read_back().filter(|_| own.role != Role::Level) else {
            // Beside `Az cmd`, any other azimuth is its reading.
            let is_angle = |h: &Heading| h.role == Role::Angle && h.axis() == own.axis();
            if !is_angle(own) || own.is_command() {
                return None;
            }
            let alike = Vec::from_iter(all.clone().filter(|i| is_angle(&sheet.headings[*i])));
            let command = alike.iter().find(|i| sheet.headings[**i].is_command())?;
            return (alike.len() == 2).then_some((*command, reading));
        };
        let is_command = |other: &Heading| {
            let same_axis =
                other.role == Role::Angle && own.role == Role::Angle && other.axis() == own.axis();
            other.read_back().is_none()
                && other.role != Role::Level
                && (same_axis || !name.is_empty() && other.commanded() == name)
        };
        Some((sheet.headings.iter().position(is_command)?, reading))
    };
    let pairs: Vec<(usize, usize)> = all.clone().filter_map(command_of).collect();
    for (command, reading) in &pairs {
        let axis = Axis::of_gimbal(&sheet.headings[*command].commanded());
        if axis.is_some() {
            sheet.headings[*command].make_angle(axis);
            sheet.headings[*reading].make_angle(axis);
        }
    }
    let moves =
        |sheet: &Sheet, column| degrees(sheet, column).is_some_and(|all| span(&all) > JITTER_DEG);
    let is_reading = |column: &usize| pairs.iter().any(|(_, reading)| reading == column);
    let commands = sheet
        .with_role(Role::Angle)
        .into_iter()
        .filter(|i| !is_reading(i));
    let moving = commands.filter(|i| moves(sheet, *i)).count();
    for (command, reading) in pairs.iter().copied() {
        let is_swept = sheet.headings[command].role == Role::Angle && moves(sheet, command);
        let kept = match swept {
            Some(column) if column == command || column == reading => column,
            _ if is_swept => {
                sheet.column(reading)?;
                let follows = follows(sheet, command, reading);
                let kept = if follows && moving == 1 {
                    reading
                } else {
                    command
                };
                let [own, other] = [kept, command + reading - kept].map(|i| sheet.names([i]));
                if follows {
                    source.assume(format!(
                        "the angle is {own}, not {other} (--angle-column picks another)"
                    ));
                } else {
                    source.warn_with(
                        format!("{other} does not follow {own}, which is taken as the angle"),
                        "check the positioner",
                    );
                }
                kept
            }
            _ => command,
        };
        sheet.headings[command + reading - kept].ignore();
    }
    Ok(())
}

fn follows(sheet: &Sheet, command: usize, reading: usize) -> bool {
    let Some((commands, readings)) = degrees(sheet, command).zip(degrees(sheet, reading)) else {
        return false;
    };
    let lag = |(a, b): (&f64, &f64)| ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs();
    span(&readings) > 0.0
        && commands
            .iter()
            .zip(&readings)
            .all(|pair| lag(pair) <= LAG_DEG)
}

/// Makes an axis whose readings only jitter, while another sweeps, the label of the cut.
pub(super) fn mark_fixed_axes(sheet: &mut Sheet, swept: Option<usize>) {
    let angles = sheet.with_role(Role::Angle);
    if angles.len() < 2 {
        return;
    }
    let read = |column: &usize| Some((*column, degrees(sheet, *column)?));
    let readings: Vec<_> = angles.iter().filter_map(read).collect();
    if !readings.iter().any(|(_, all)| span(all) > SWEEP_DEG) {
        return;
    }
    for (column, all) in readings {
        if swept != Some(column) && span(&all) > 0.0 && span(&all) <= JITTER_DEG {
            let tenths = (10.0 * all.iter().sum::<f64>() / all.len() as f64).round();
            sheet.title.label =
                fixed_angle_label(sheet.headings[column].angle_name(), tenths / 10.0);
            sheet.headings[column].ignore();
        }
    }
}

/// The step of `column`, if its values rise or fall by about that much from each row to the next.
fn even_step(sheet: &Sheet, column: usize) -> Option<f64> {
    let values = values(sheet, column).filter(|all| all.len() >= LEAST_STEPPED_ROWS)?;
    let step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
    let is_even = |[a, b]: &[f64; 2]| (b - a - step).abs() < 0.25 * step.abs();
    values.array_windows().all(is_even).then_some(step)
}

fn counts_rows(sheet: &Sheet, column: usize) -> bool {
    even_step(sheet, column) == Some(1.0) && matches!(sheet.cells(column).next(), Some("0" | "1"))
}

/// The swept column among headings that name no angle plainly: the only one that suggests an angle
/// and moves, or else the first, unless that counts the rows and the next is evenly stepped.
fn swept_of_headed(sheet: &Sheet) -> Option<usize> {
    let unknown = sheet.with_role(Role::Unknown);
    let is_likely = |column: &&usize| {
        sheet.headings[**column].suggests_angle()
            && values(sheet, **column).is_some_and(|all| span(&all) > SWEEP_DEG)
    };
    if let [only] = Vec::from_iter(unknown.iter().filter(is_likely))[..] {
        return Some(*only);
    }
    let has_level = unknown.len() > 2 || !sheet.with_role(Role::Level).is_empty();
    if has_level && unknown.contains(&1) && counts_rows(sheet, 0) && even_step(sheet, 1).is_some() {
        return Some(1);
    }
    unknown.first().copied().filter(|first| *first == 0)
}

/// The swept column of a table with no header: the first, unless it counts the rows or only the
/// second is evenly stepped.
fn swept_of_bare(sheet: &mut Sheet, source: &mut Source) -> Option<usize> {
    let unknown = sheet.with_role(Role::Unknown);
    let is_stepped = |column: usize| even_step(sheet, column).is_some();
    match unknown[..] {
        [first, second] if !is_stepped(first) && is_stepped(second) => Some(second),
        [first, second, _, ..] if counts_rows(sheet, first) && is_stepped(second) => {
            source.assume(format!("{} counts the rows", sheet.names([first])));
            sheet.headings[first].ignore();
            Some(second)
        }
        _ => unknown.first().copied(),
    }
}

/// Gives the angle's role, or a sweep's frequency's, to a column if no header claims it.
pub(super) fn settle(sheet: &mut Sheet, source: &mut Source) -> Result<(), InputError> {
    if !sheet.with_role(Role::Angle).is_empty() {
        return Ok(());
    }
    let has_frequency = !sheet.with_role(Role::Frequency).is_empty();
    let is_wide = (sheet.headings.iter()).any(|heading| heading.frequency.is_some());
    let unknown = sheet.with_role(Role::Unknown);
    let is_pattern = source.purpose == Purpose::Pattern;
    if has_frequency && (!is_pattern || unknown.is_empty()) {
        if is_pattern {
            source.assume(
                "with no angle column, the levels are of one direction, which is called 0°",
            );
        }
        return Ok(());
    }
    let swept = if sheet.headings.iter().all(Heading::is_bare) {
        swept_of_bare(sheet, source)
    } else {
        swept_of_headed(sheet)
    };
    let is_fit = |column: &usize| !has_frequency || sheet.headings[*column].suggests_angle();
    let Some(swept) = swept.filter(is_fit) else {
        let names = sheet.names(0..sheet.headings.len());
        let (noun, remedy) = if is_pattern {
            (
                "angle",
                remedy![
                    "name it with ",
                    Flag("angle-column"),
                    ", or head it angle_deg"
                ],
            )
        } else {
            ("frequency", "head it as in \"Frequency (GHz)\"".into())
        };
        let problem = format!("does not say which of {names} is the {noun}");
        return Err(source.fault(sheet.header_line, problem, remedy));
    };
    let (role, noun) = if is_pattern || is_wide {
        (Role::Angle, "angle")
    } else {
        (Role::Frequency, "frequency")
    };
    source.assume(format!("the {noun} is {}", sheet.names([swept])));
    sheet.headings[swept].role = role;
    if swept > 0 && sheet.headings[0].role == Role::Unknown && counts_rows(sheet, 0) {
        sheet.headings[0].ignore();
    }
    Ok(())
}
