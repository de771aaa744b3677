//! Pattern files to patterns.

use std::path::PathBuf;

use super::source::{Purpose, Source, file_name};
use super::{ReadOptions, folder, formats, partner, table};
use crate::input::{Diagnostic, DiagnosticKind, InputError, Table, files, read_text};
use crate::pattern::field::Parsed;
use crate::pattern::{HIGHEST_DBI, Pattern, Scale};
use crate::units::format_frequency;

/// What was read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// By rising frequency; those without one come first.
    pub patterns: Vec<Pattern>,
    /// What was taken for granted, in words, each naming its file.
    pub assumptions: Vec<String>,
    /// Reasons to doubt the data, in words, each naming its file.
    pub warnings: Vec<String>,
    /// The assumptions and the warnings as data.
    pub diagnostics: Vec<Diagnostic>,
}

impl Reading {
    pub(crate) fn new(patterns: Vec<Pattern>, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            patterns,
            assumptions: Diagnostic::assumptions(&diagnostics),
            warnings: Diagnostic::warnings(&diagnostics)
                .map(|own| own.to_string())
                .collect(),
            diagnostics,
        }
    }
}

/// Reads pattern files, and folders with a Touchstone file for each angle. Files
/// of one frequency become the cuts of one pattern.
///
/// # Errors
/// If a file is damaged, or a column or unit is ambiguous and `options` does not settle it.
pub fn read(paths: &[PathBuf], options: &ReadOptions) -> Result<Reading, InputError> {
    read_for(Purpose::Pattern, paths, options)
}

/// The one place where a file's format is recognised, by its content.
fn read_file(source: &mut Source) -> Result<Vec<Parsed>, InputError> {
    if files::is_folder(source.path) {
        return Ok(folder::patterns(source)?
            .into_iter()
            .map(Parsed::Pattern)
            .collect());
    }
    let text = read_text(source.path).ok();
    let mut parsed = (text.and_then(|text| formats::read(&text, source))).unwrap_or_else(|| {
        let cells = Table::read(source.path)?;
        if let Some(warning) = &cells.unread {
            source.note(warning.clone());
        }
        table::read(&cells, source)
    })?;
    super::gating::fields(&mut parsed, source)?;
    Ok(parsed)
}

/// Warns of levels that no antenna gives.
fn check_levels(pattern: &Pattern, source: &mut Source) {
    let levels = || pattern.cuts.iter().flat_map(|cut| &cut.co);
    let peak = levels().copied().fold(f64::MIN, f64::max);
    if pattern.scale != Scale::Relative && peak > HIGHEST_DBI {
        source.warn_with(
            format!("the levels pass {HIGHEST_DBI} dBi, which hardly any antenna does"),
            "check their unit, or give --level-unit",
        );
    }
    let is_scan = pattern.cuts.iter().any(|cut| cut.co.len() > 2);
    if is_scan && pattern.scale == Scale::Relative && levels().all(|level| *level == peak) {
        source.warn_with(
            "the level is the same at every angle",
            "check that it is the right column",
        );
    }
}

pub(super) fn read_for(
    purpose: Purpose,
    paths: &[PathBuf],
    options: &ReadOptions,
) -> Result<Reading, InputError> {
    let mut diagnostics = Vec::new();
    let mut found = Vec::new();
    let mut partners = Vec::new();
    let cross_files = match purpose {
        Purpose::Pattern => &options.cross_files[..],
        Purpose::Sweep(_) => &[],
    };
    for path in cross_files {
        partners.extend(read_file(&mut Source {
            path,
            options,
            purpose,
            diagnostics: &mut diagnostics,
        })?);
    }
    for (index, path) in paths.iter().enumerate() {
        if paths[..index].contains(path) || cross_files.contains(path) {
            continue;
        }
        let mut source = Source {
            path,
            options,
            purpose,
            diagnostics: &mut diagnostics,
        };
        for mut parsed in read_file(&mut source)? {
            if !cross_files.is_empty() {
                partner::attach(&mut parsed, &mut partners, &mut source)?;
            }
            let pattern = match parsed {
                Parsed::Field(field) => field.into_pattern(&mut source)?,
                Parsed::Pattern(pattern) => {
                    super::co_cross::check_cuts(&pattern.cuts, &mut source);
                    if options.polarisation.is_some() {
                        source.assume("--polarisation does not apply, as there are no components against two angles");
                    }
                    pattern
                }
            };
            if purpose == Purpose::Pattern {
                check_levels(&pattern, &mut source);
            }
            found.push((path, pattern));
        }
    }
    if let Some(path) = cross_files.last().filter(|_| !partners.is_empty()) {
        let problem = "there are more cross-polar scans than co-polar ones";
        return Err(InputError::new(
            path,
            problem,
            "name a co-polar file for each",
        ));
    }
    let hertz = |pattern: &Pattern| pattern.frequency.unwrap_or(0.0);
    found.sort_by(|a, b| hertz(&a.1).total_cmp(&hertz(&b.1)));

    let mut patterns = Vec::new();
    for group in found.chunk_by_mut(|a, b| a.1.frequency == b.1.frequency) {
        if let [(_, alone)] = group {
            patterns.push(alone.clone());
            continue;
        }
        let (first, frequency, scale) = (group[0].0, group[0].1.frequency, group[0].1.scale);
        let mut cuts = Vec::new();
        for (path, pattern) in group {
            for cut in &mut pattern.cuts {
                let label = format!("{} {}", file_name(path), cut.label);
                cut.label = label.trim_end().to_owned();
            }
            let Some(frequency) = frequency.map(format_frequency) else {
                patterns.push(pattern.clone());
                continue;
            };
            if pattern.scale != scale {
                let problem = format!(
                    "is on another scale than {} at {frequency}",
                    first.display()
                );
                return Err(InputError::new(
                    path,
                    problem,
                    "read the two files separately",
                ));
            }
            if *path != first {
                let text = format!("another cut of the antenna in {}", file_name(first));
                diagnostics.push(DiagnosticKind::Assumption.says(text).in_file(path));
            }
            if pattern.directivity.is_some() {
                let text = "only cuts are wanted; read it alone for its directivity";
                diagnostics.push(DiagnosticKind::Assumption.says(text).in_file(path));
            }
            cuts.append(&mut pattern.cuts);
        }
        if !cuts.is_empty() {
            patterns.push(Pattern::new(frequency, scale, cuts));
        }
    }
    diagnostics.dedup();
    Ok(Reading::new(patterns, diagnostics))
}
