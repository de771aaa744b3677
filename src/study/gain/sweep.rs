//! A transmission or a reflection against frequency, from any file of S-parameters.

use std::path::Path;

use crate::input::heading::{Heading, Quantity, Reference, Unit};
use crate::input::{
    Diagnostic, DiagnosticKind, Flag, InputError, Table, files, parse_number, remedy,
};
use crate::network::{self, Known, Network};
use crate::pattern::{LevelTable, LevelUnit, ReadOptions, Scale};
use crate::units::power_db;

/// How many rows may come before a table's headings.
const PREAMBLE_ROWS: usize = 1000;

/// What a level stands for, which picks an S-parameter and a table's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// S21.
    Transmission,
    /// S11.
    Reflection,
    /// In dBi.
    Gain,
}

/// Reads one file that holds levels in `role`. S-parameters come back as the table that `wrap`
/// takes, and anything else is left to `as_levels`, with the options that it needs.
///
/// `choice` holds the traces and swept values that the user chose among S-parameters.
pub(super) fn read<T>(
    path: &Path,
    role: Role,
    (options, choice): (&ReadOptions, &network::ReadOptions),
    wrap: impl Fn(LevelTable) -> T,
    as_levels: impl Fn(&ReadOptions) -> Result<T, InputError>,
) -> Result<T, InputError> {
    let read_network = || Network::read_with(path, &network_options(options, choice));
    let levels_of = |network| parameter_levels(network, path, role, options).map(&wrap);
    if is_touchstone(path) || *choice != network::ReadOptions::default() {
        return levels_of(read_network()?);
    }
    let columns = Columns::of(path);
    if files::is_folder(path)
        || says_levels(options)
        || role == Role::Transmission && columns.is_pattern()
    {
        return as_levels(options);
    }
    if columns.is_lone_level(role) {
        let mut options = options.clone();
        options.level_column = Some("2".to_owned());
        let table = LevelTable::read(&[path.to_owned()], Scale::Relative, &options);
        return table.map(&wrap).or_else(|error| match read_network() {
            Err(_) if columns.parameters().next().is_none() => Err(error),
            network => levels_of(network?),
        });
    }
    let network = read_network();
    if network.is_err()
        && role == Role::Reflection
        && columns.is_bare_reflection()
        && is_fraction(path)
    {
        let mut linear = network_options(options, choice);
        linear.decibels = Some(false);
        let mut table = parameter_levels(Network::read_with(path, &linear)?, path, role, options)?;
        let text = "the reflection lies between 0 and 1, so it is not in dB";
        table
            .diagnostics
            .push(DiagnosticKind::Assumption.says(text).in_file(path));
        return Ok(wrap(table));
    }
    let is_decisive = |network: &Network| {
        parameter(network, role).is_some() || network.known(0, 0) == Known::Complex
    };
    if network.as_ref().is_ok_and(is_decisive) || columns.is_ambiguous(role) {
        return levels_of(network?);
    }
    as_levels(options).map_err(|error| match network {
        Err(own) if columns.parameters().next().is_some() && !columns.has_angle() => own,
        _ => error,
    })
}

/// Whether every number in the second column of the table at `path` lies between 0 and 1.
fn is_fraction(path: &Path) -> bool {
    Table::read(path).is_ok_and(|table| {
        let cells = table.rows.iter().filter_map(|row| row.cells.get(1));
        (cells.filter_map(|cell| parse_number(cell))).all(|value| (0.0..=1.0).contains(&value))
    })
}

/// Whether `path` ends in `.ts` or the like of `.s2p`.
fn is_touchstone(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let extension = extension.to_string_lossy().to_lowercase();
    let ports = extension
        .strip_prefix('s')
        .and_then(|rest| rest.strip_suffix('p'));
    extension == "ts" || ports.is_some_and(|ports| ports.parse::<u16>().is_ok())
}

/// Whether the user gave an option that only a table of levels has a use for.
fn says_levels(options: &ReadOptions) -> bool {
    options.level_column.is_some()
        || options.angle_column.is_some()
        || options.cross_column.is_some()
        || options.level_unit == Some(LevelUnit::Power)
        || options.scale.is_some_and(|scale| scale != Scale::Relative)
}

fn network_options(options: &ReadOptions, choice: &network::ReadOptions) -> network::ReadOptions {
    network::ReadOptions {
        frequency_unit: options.frequency_unit,
        decibels: options.level_unit.map(|unit| unit == LevelUnit::Decibels),
        select: [&options.select[..], &choice.select].concat(),
        ..choice.clone()
    }
}

/// The headings of a table's columns; none if the file has no such row.
struct Columns(Vec<Heading>);

impl Columns {
    fn of(path: &Path) -> Self {
        let rows = Table::read(path).map_or(Vec::new(), |table| table.rows);
        let is_text = |cells: &&Vec<String>| {
            cells.len() > 1 && cells.iter().all(|cell| parse_number(cell).is_none())
        };
        let is_swept = |heading: &Heading| {
            matches!(heading.quantity, Quantity::Frequency | Quantity::Angle(_))
        };
        let preamble = rows.iter().take(PREAMBLE_ROWS).map(|row| &row.cells);
        let headings = preamble
            .filter(is_text)
            .map(|cells| Vec::from_iter(cells.iter().map(|cell| Heading::parse(cell))))
            .rfind(|headings| headings.iter().any(is_swept));
        Self(headings.unwrap_or_default())
    }

    fn quantities(&self) -> impl Iterator<Item = Quantity> {
        self.0.iter().map(|heading| heading.quantity)
    }

    fn parameters(&self) -> impl Iterator<Item = Quantity> {
        self.quantities()
            .filter(|quantity| role_of(*quantity).is_some())
    }

    /// A bare "angle" may be a direction or a phase.
    fn has_angle(&self) -> bool {
        self.quantities()
            .any(|quantity| matches!(quantity, Quantity::Angle(_)))
    }

    /// Whether a column is surely a direction or a gain, which S-parameters have not.
    fn is_pattern(&self) -> bool {
        self.quantities().any(|quantity| {
            matches!(
                quantity,
                Quantity::Angle(Some(_)) | Quantity::Gain | Quantity::RealisedGain
            )
        })
    }

    /// Whether the columns are a frequency and decibels fit for `role`, with nothing to choose.
    fn is_lone_level(&self, role: Role) -> bool {
        let [frequency, level] = &self.0[..] else {
            return false;
        };
        let is_fit = match role_of(level.quantity) {
            Some(named) => named == role && !level.is_loss,
            None => {
                role == Role::Transmission
                    && matches!(level.quantity, Quantity::Level | Quantity::Power)
            }
        };
        let is_level = matches!(
            level.unit,
            Unit::Decibels(Reference::Unstated | Reference::Signal)
        );
        frequency.quantity == Quantity::Frequency && is_fit && is_level
    }

    /// Whether the columns are a frequency and a reflection without a unit.
    fn is_bare_reflection(&self) -> bool {
        matches!(&self.0[..], [_, level] if role_of(level.quantity) == Some(Role::Reflection)
            && level.unit == Unit::Unstated && level.part.is_none() && !level.is_loss)
    }

    /// Whether a reader of mere levels could take another parameter than that of `role`.
    fn is_ambiguous(&self, role: Role) -> bool {
        let is_scan = role == Role::Transmission && self.has_angle();
        !is_scan && self.parameters().any(|named| role_of(named) != Some(role))
    }
}

fn role_of(quantity: Quantity) -> Option<Role> {
    match quantity {
        Quantity::Scattering((to, from)) if to == from => Some(Role::Reflection),
        Quantity::Reflection => Some(Role::Reflection),
        Quantity::Scattering(_) | Quantity::Transmission => Some(Role::Transmission),
        _ => None,
    }
}

/// The parameter that stands for `role` unless it was not measured, as its ports from 0.
fn usual_parameter(role: Role) -> (usize, usize) {
    (usize::from(role == Role::Transmission), 0)
}

/// The usual parameter, or else the only other one of its kind that was measured. S12 is S21 on a
/// range, and an antenna on port 2 has its reflection in S22.
fn parameter(network: &Network, role: Role) -> Option<(usize, usize)> {
    let ports = network.ports();
    let is_measured = |&(to, from): &(usize, usize)| {
        let mut points = 0..network.frequencies().len();
        network.known(to, from) != Known::Missing
            && points.any(|point| network.s(point, to, from).norm_sqr() > 0.0)
    };
    let measured: Vec<(usize, usize)> = (0..ports)
        .flat_map(|from| (0..ports).map(move |to| (to, from)))
        .filter(|&entry| role_of(Quantity::Scattering(entry)) == Some(role))
        .filter(is_measured)
        .collect();
    match measured[..] {
        _ if measured.contains(&usual_parameter(role)) => Some(usual_parameter(role)),
        [only] => Some(only),
        [forward, (from, to)] if forward == (to, from) => Some(forward),
        _ => None,
    }
}

fn parameter_levels(
    mut network: Network,
    path: &Path,
    role: Role,
    options: &ReadOptions,
) -> Result<LevelTable, InputError> {
    let name_of = |(to, from): (usize, usize)| format!("S{}{}", to + 1, from + 1);
    let usual = name_of(usual_parameter(role));
    let Some((to, from)) = parameter(&network, role) else {
        let remedy = match role {
            Role::Transmission => "save the transmission as a two-port file",
            _ => "export that trace too",
        };
        return Err(InputError::new(path, format!("has no {usual}"), remedy));
    };
    let (file, taken) = (path.file_name().unwrap_or_default(), name_of((to, from)));
    let file = file.to_string_lossy();
    if let Some(gate) = options.gate {
        let fault = |problem: String| {
            InputError::new(
                path,
                problem,
                remedy!["correct ", Flag("gate"), ", or leave it out"],
            )
        };
        if network.known(to, from) != Known::Complex {
            return Err(fault(format!(
                "has no phase for {taken}, which a gate needs"
            )));
        }
        (network.gate((to, from), gate)).map_err(|error| fault(error.to_string()))?;
    }
    let level = |(point, &hertz)| (hertz, power_db(network.s(point, to, from).norm_sqr()));
    let levels = network.frequencies().iter().enumerate().map(level);
    let mut table = LevelTable::new(file.to_string(), levels.collect());
    // A convention about units or impedance bears on a level, so it is a warning here.
    let warning = |own: &Diagnostic| own.as_kind(DiagnosticKind::Data);
    table.diagnostics = network.diagnostics().iter().map(warning).collect();
    if taken != usual {
        let warning = format!("there is no {usual}, so {taken} is taken");
        table
            .diagnostics
            .push(DiagnosticKind::Data.says(warning).in_file(path));
    }
    Ok(table)
}
