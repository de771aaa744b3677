//! A level as users give it: a number, a file of S-parameters or a table against frequency.

use std::path::{Path, PathBuf};

use super::sweep;
use super::sweep::Role;
use crate::input::{DiagnosticKind, InputError, files};
use crate::network;
use crate::pattern::{self, LevelTable, ReadOptions, Reading, Scale};
use crate::units::{Dimension, FLOOR_DB};

/// Reads `given`, which is one number with its unit, one file of S-parameters, or tables or patterns.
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
        if !files::exists(path) {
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
        if role != Role::Gain {
            let as_levels = |options: &_| LevelTable::read(&paths, Scale::Relative, options);
            let options = (options, &network::ReadOptions::default());
            return sweep::read(path, role, options, |table| table, as_levels);
        }
    }
    let scale = if role == Role::Gain {
        Scale::RealisedGain
    } else {
        Scale::Relative
    };
    LevelTable::read(&paths, scale, options)
}

/// Reads the levels received with the antenna: patterns, a table against frequency, or the S21 of
/// one file of S-parameters, among whose traces and swept values `choice` chooses.
pub(crate) fn read_received(
    paths: &[PathBuf],
    options: &ReadOptions,
    choice: &network::ReadOptions,
) -> Result<Reading, InputError> {
    let as_levels = |options: &_| pattern::read(paths, options);
    let [path] = paths else {
        return as_levels(options);
    };
    let wrap = |table: LevelTable| Reading::new(table.to_patterns(), table.diagnostics);
    sweep::read(path, Role::Transmission, (options, choice), wrap, as_levels)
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
        if !LevelTable::PLAUSIBLE_DBI.contains(&db) {
            let text = format!("no standard antenna has a gain of {db} dBi");
            let remedy = "check that this is its gain, and in decibels";
            table
                .diagnostics
                .push(DiagnosticKind::Data.says(text).remedy(remedy));
        }
    }
    Ok(table)
}
