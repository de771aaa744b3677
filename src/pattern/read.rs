//! Pattern files to patterns.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::field::Parsed;
use super::frequency::{frequencies_in, unitless_in_name};
use super::{Pattern, Polarisation, Scale, folder, formats, partner, table};
use crate::input::{Diagnostic, DiagnosticKind, InputError, Remedy, Table, files, read_text};
use crate::numeric::Gate;
use crate::units::format_frequency;

/// More gain or directivity than this, in dBi, is beyond all but the largest dishes.
pub(super) const HIGHEST_DBI: f64 = 75.0;

/// What a file leaves unsaid. Each field is the command-line option of the same name.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The frequency in Hz of a file with no frequency column, in place of its title's or name's.
    pub frequency: Option<f64>,
    /// The size in Hz of the unit of frequencies written without one.
    pub frequency_unit: Option<f64>,
    /// The header, or number from 1, of the swept angle's column.
    pub angle_column: Option<String>,
    /// The same for the co-polar level.
    pub level_column: Option<String>,
    /// The same for the cross-polar level.
    pub cross_column: Option<String>,
    /// The unit of the angles, whatever the header says.
    pub angle_unit: Option<AngleUnit>,
    /// The unit of the levels, whatever the header says.
    pub level_unit: Option<LevelUnit>,
    /// What the levels stand for, whatever the header says.
    pub scale: Option<Scale>,
    /// The angles of a table's first two columns, or of a matrix's rows and columns.
    pub angle_pair: Option<AnglePair>,
    /// The co-polar part of a field of two components, in place of the strongest at the peak.
    pub polarisation: Option<Polarisation>,
    /// Files whose levels are the cross-polar levels of those read (`--cross-file`).
    pub cross_files: Vec<PathBuf>,
    /// The span of time to keep of complex sweeps.
    pub gate: Option<Gate>,
    /// The value wanted of each design variable of a parametric sweep, by name.
    pub select: Vec<(String, f64)>,
    /// The frequencies in Hz that the antenna may be for. They settle a name such as `board_1_28GHz`.
    #[serde(skip)]
    pub(crate) plausible: Option<RangeInclusive<f64>>,
}

impl ReadOptions {
    /// The same units and scale, for other files of the same range whose columns may differ.
    #[must_use]
    pub fn without_columns(&self) -> Self {
        Self {
            angle_column: None,
            level_column: None,
            cross_column: None,
            angle_pair: None,
            polarisation: None,
            cross_files: Vec::new(),
            select: Vec::new(),
            ..self.clone()
        }
    }
}

/// Two angles, in the order in which a table has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AnglePair {
    /// θ, then φ.
    ThetaPhi,
    /// φ, then θ.
    PhiTheta,
    /// Azimuth, then elevation.
    AzEl,
    /// Elevation, then azimuth.
    ElAz,
}

impl AnglePair {
    /// The pair called `theta-phi`, `phi-theta`, `az-el` or `el-az`.
    pub fn named(word: &str) -> Option<Self> {
        let all = [Self::ThetaPhi, Self::PhiTheta, Self::AzEl, Self::ElAz];
        (all.into_iter()).find(|pair| pair.names().join("-").eq_ignore_ascii_case(word))
    }

    pub(super) fn names(self) -> [&'static str; 2] {
        match self {
            Self::ThetaPhi => ["theta", "phi"],
            Self::PhiTheta => ["phi", "theta"],
            Self::AzEl => ["az", "el"],
            Self::ElAz => ["el", "az"],
        }
    }
}

/// The unit of a file's angles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[non_exhaustive]
pub enum AngleUnit {
    /// Degrees.
    #[serde(rename = "deg")]
    Degrees,
    /// Radians.
    #[serde(rename = "rad")]
    Radians,
}

/// The unit of a file's levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LevelUnit {
    /// Decibels, relative to anything.
    #[serde(rename = "db")]
    Decibels,
    /// Proportional to power: 10 log₁₀ gives decibels.
    Power,
    /// Proportional to field or voltage: 20 log₁₀ gives decibels.
    Amplitude,
}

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

/// What the caller is after, which settles what a bare table holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Levels against angle.
    Pattern,
    /// One level for each frequency, on this scale if the file offers several.
    Sweep(Scale),
}

/// One file while it is being read.
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub options: &'a ReadOptions,
    pub purpose: Purpose,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Source<'_> {
    /// Records `diagnostic` about this file, once.
    fn note(&mut self, diagnostic: Diagnostic) {
        diagnostic.in_file(self.path).add_to(self.diagnostics);
    }

    /// Records something taken for granted.
    pub fn assume(&mut self, text: impl AsRef<str>) {
        self.note(DiagnosticKind::Assumption.says(text.as_ref()));
    }

    /// Records an assumption that only follows custom.
    pub fn assume_by_custom(&mut self, text: &str) {
        self.note(DiagnosticKind::Convention.says(text));
    }

    /// The frequencies that the file's name could mean; of several, the only plausible one.
    pub fn named_frequencies(&self) -> Vec<f64> {
        let all = frequencies_in(&self.name());
        let is_plausible = |hz: &f64| self.options.plausible.iter().any(|own| own.contains(hz));
        match Vec::from_iter(all.iter().copied().filter(is_plausible))[..] {
            [one] => vec![one],
            _ => all,
        }
    }

    /// The frequency of a name such as `farfield (f=28)`, for a file that gives no other.
    pub fn unitless_frequency(&mut self) -> Option<f64> {
        let frequency = unitless_in_name(&self.name())?;
        self.assume_by_custom(&format!(
            "the name's f= has no unit, and is taken as {} (--frequency says otherwise)",
            format_frequency(frequency)
        ));
        Some(frequency)
    }

    /// Records a reason to doubt the data.
    pub fn warn(&mut self, text: impl AsRef<str>) {
        self.note(DiagnosticKind::Data.says(text.as_ref()));
    }

    /// The same, with what to do about it.
    pub fn warn_with(&mut self, text: impl Into<String>, remedy: impl Into<String>) {
        self.note(DiagnosticKind::Data.says(text).remedy(remedy));
    }

    /// Records what another reader assumed, in its own words.
    pub fn adopt(&mut self, diagnostics: &[Diagnostic]) {
        self.diagnostics
            .extend(diagnostics.iter().map(|own| Diagnostic {
                kind: DiagnosticKind::Assumption,
                ..own.clone()
            }));
    }

    pub fn fault(
        &self,
        line: usize,
        problem: impl Into<String>,
        remedy: impl Into<Remedy>,
    ) -> InputError {
        InputError::new(self.path, problem, remedy).at(line)
    }

    pub fn name(&self) -> String {
        file_name(self.path)
    }
}

pub(super) fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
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
                    super::polarisation::check_cuts(&pattern.cuts, &mut source);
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
