//! A level as users give it: a number, a Touchstone file or a table against frequency.

use std::path::{Path, PathBuf};

use crate::input::InputError;
use crate::network::Network;
use crate::pattern::{LevelTable, ReadOptions, Scale};
use crate::units::{Dimension, FLOOR_DB, power_db};

/// What a level stands for, which picks a Touchstone file's parameter and a table's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// S21.
    Transmission,
    /// S11.
    Reflection,
    /// In dBi.
    Gain,
}

/// Whether `path` ends in `.ts` or the like of `.s2p`.
pub(crate) fn is_touchstone(path: &Path) -> bool {
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let ports = extension
        .strip_prefix('s')
        .and_then(|rest| rest.strip_suffix('p'));
    extension == "ts" || ports.is_some_and(|ports| ports.parse::<u16>().is_ok())
}

/// Reads `given`, which is one number with its unit, one Touchstone file, or tables or patterns.
/// Paths are from `folder`.
pub(crate) fn read_levels(
    given: &[PathBuf],
    folder: &Path,
    role: Role,
    options: &ReadOptions,
) -> Result<LevelTable, InputError> {
    let paths: Vec<PathBuf> = given.iter().map(|path| folder.join(path)).collect();
    if let ([one], [path]) = (given, &paths[..]) {
        if is_number(one) {
            return from_number(one, role);
        }
        if !path.exists() {
            let (problem, remedy) = match role {
                Role::Gain => (
                    "is neither a file nor a gain",
                    "name a file, or write a gain with its unit, such as 20dBi or 17.85dBd",
                ),
                _ => (
                    "is neither a file nor a level",
                    "name a file, or write a level with its unit, such as -20dB",
                ),
            };
            return Err(InputError::new(path, problem, remedy));
        }
        if role != Role::Gain && is_touchstone(path) {
            return from_network(path, role);
        }
    }
    let scale = if role == Role::Gain {
        Scale::RealisedGain
    } else {
        Scale::Relative
    };
    LevelTable::read(&paths, scale, options)
}

/// Whether `given` is decibels with their unit, in place of a file's name.
pub(crate) fn is_number(given: &Path) -> bool {
    Dimension::Gain.parse(&given.to_string_lossy()).is_ok()
}

fn from_number(given: &Path, role: Role) -> Result<LevelTable, InputError> {
    let text = given.to_string_lossy();
    let dimension = match role {
        Role::Gain => Dimension::Gain,
        _ => Dimension::Level,
    };
    let db = dimension.parse(&text).map_err(|_| {
        let remedy = "dBd is for gains alone: give a level or a loss in dB";
        InputError::new(given, "is a gain, where a level is needed", remedy)
    })?;
    if db.abs() > -FLOOR_DB {
        let remedy = "give one within ±300 dB";
        return Err(InputError::new(given, "cannot be a level", remedy));
    }
    let mut table = LevelTable::constant(db);
    if role == Role::Gain {
        table.name = format!("{db} dBi");
    }
    Ok(table)
}

fn from_network(path: &Path, role: Role) -> Result<LevelTable, InputError> {
    let network = Network::read(path)?;
    let port = usize::from(role == Role::Transmission);
    let power = |point| network.s(point, port, 0).norm_sqr();
    let points = 0..network.frequencies().len();
    if port > 0 && (network.ports() < 2 || points.clone().all(|point| power(point) == 0.0)) {
        return Err(InputError::new(
            path,
            "has no S21",
            "save the transmission as a two-port file",
        ));
    }
    if points.clone().any(|point| power(point).is_nan()) {
        let problem = format!("has no S{}1", port + 1);
        return Err(InputError::new(path, problem, "export that trace too"));
    }
    let levels = points.map(|point| (network.frequencies()[point], power_db(power(point))));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut table = LevelTable::new(name.into_owned(), levels.collect());
    table.assumptions = network.warnings().to_vec();
    Ok(table)
}
