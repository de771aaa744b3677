//! Pattern files, read one by one so that each pattern keeps the name of its file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::input::{Diagnostic, DiagnosticKind, InputError, files};
use crate::pattern::{self, Cut, Pattern, ReadOptions, Scale};
use crate::study::Spot;
use crate::study::plane::{Plane, tokens, without_frequencies};

/// The words of a file's name that call it cross-polar, and all that speak of polarisation.
pub(super) const CROSS: &[&str] = &[
    "cross",
    "crosspol",
    "crosspolar",
    "xpol",
    "xpolar",
    "cx",
    "xp",
];
pub(super) const POLARISATION: &[&str] = &["co", "copol", "copolar", "x", "pol", "polar"];

/// What one file holds at one frequency.
#[derive(Clone, Debug)]
pub(crate) struct Scan {
    /// The file, or nothing if the cuts' labels name theirs.
    pub path: PathBuf,
    /// The plane of a cut whose label names none.
    pub plane: Plane,
    pub pattern: Pattern,
}

/// The scans of several files.
#[derive(Debug, Default)]
pub(crate) struct Scans {
    pub all: Vec<Scan>,
    /// The files that gave cross-polar levels to others.
    pub cross_files: Vec<PathBuf>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Scans {
    /// Reads `paths`. A file that is named as the cross-polar twin of another gives that one's
    /// cross-polar levels.
    pub fn read(paths: &[PathBuf], options: &ReadOptions) -> Result<Self, InputError> {
        let stated = &options.cross_files;
        let mut scans = Self {
            cross_files: stated.clone(),
            ..Self::default()
        };
        let has_twin = |cross: &PathBuf| {
            paths
                .iter()
                .any(|co| !is_cross(co) && are_co_and_cross(co, cross))
        };
        if !stated.iter().all(has_twin) {
            // Their names do not pair them, so their frequencies must.
            let alone = if let [one] = paths {
                one
            } else {
                Path::new("")
            };
            scans.add(
                alone,
                Plane::named(&stem(alone)),
                pattern::read(paths, options)?,
            );
            return Ok(scans);
        }
        let named = paths.iter().filter(|path| {
            is_cross(path) && has_twin(path)
                || paths
                    .iter()
                    .any(|co| says(path, "x") && says(co, "co") && are_co_and_cross(co, path))
        });
        let crosses: Vec<&PathBuf> = stated.iter().chain(named).collect();
        for path in paths.iter().filter(|path| !crosses.contains(path)) {
            let twin = crosses.iter().find(|cross| are_co_and_cross(path, cross));
            let name = file_name(path);
            if let Some(twin) = twin.filter(|twin| !stated.contains(twin)) {
                scans.cross_files.push((*twin).clone());
                let text = format!("the cross-polar levels of {name}, by its name");
                scans
                    .diagnostics
                    .push(DiagnosticKind::Assumption.says(text).in_file(twin));
            } else if is_cross(path) {
                let text = "its name says cross-polar, but no other file is named as its co-polar twin, so it is read as co-polar";
                scans
                    .diagnostics
                    .push(DiagnosticKind::Data.says(text).in_file(path));
            }
            let options = ReadOptions {
                cross_files: Vec::from_iter(twin.map(|twin| (*twin).clone())),
                ..options.clone()
            };
            let reading = pattern::read(std::slice::from_ref(path), &options)?;
            scans.add(path, plane_of(path, paths), reading);
        }
        Ok(scans)
    }

    fn add(&mut self, path: &Path, plane: Option<Plane>, reading: pattern::Reading) {
        let name = without_frequencies(tokens(&stem(path))).join(" ");
        let plane = plane.unwrap_or(Plane::Unnamed(name));
        self.all
            .extend(reading.patterns.into_iter().map(|pattern| Scan {
                path: path.to_owned(),
                plane: plane.clone(),
                pattern,
            }));
        self.diagnostics.extend(reading.diagnostics);
    }
}

impl Scan {
    /// The name of its file.
    pub fn file(&self) -> String {
        file_name(&self.path)
    }

    /// The plane of one of its cuts. A file's name speaks only for a lone cut, and there its E or H
    /// says more than an angle does.
    pub fn plane_of(&self, cut: &Cut) -> Plane {
        let is_alone = self.pattern.cuts.len() == 1;
        let is = |other: Option<&Cut>| other.is_some_and(|other| std::ptr::eq(other, cut));
        match Plane::named(&cut.label) {
            Some(plane) if plane.is_of_a_field() => plane,
            _ if is_alone && self.plane.is_of_a_field() => self.plane.clone(),
            Some(plane) => plane,
            None if is_alone => self.plane.clone(),
            None if is(self.pattern.cut_across()) => Plane::AcrossPeak,
            None if self.pattern.coverage.is_some() && is(self.pattern.main_cut()) => {
                Plane::ThroughPeak
            }
            None => Plane::Unnamed(cut.label.clone()),
        }
    }

    /// Whether `other` gives the same thing at the same frequency, and so is of another antenna.
    pub fn repeats(&self, other: &Self) -> bool {
        let kind = |scan: &Self| {
            let pattern = &scan.pattern;
            let spot = pattern.frequency.map(Spot::new);
            (
                spot,
                pattern.scale == Scale::Directivity,
                scan.is_one_level(),
            )
        };
        let planes = |scan: &Self| {
            BTreeSet::from_iter(scan.pattern.cuts.iter().map(|cut| scan.plane_of(cut)))
        };
        kind(self) == kind(other)
            && (self.is_one_level() || !planes(self).is_disjoint(&planes(other)))
    }

    /// Whether it is one level in one direction, as a row of a table against frequency is.
    pub fn is_one_level(&self) -> bool {
        self.pattern.cuts.iter().all(|cut| cut.angles.len() == 1)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// The name without its extension. A folder's `.5GHz` is none.
pub(super) fn stem(path: &Path) -> String {
    match files::is_folder(path) {
        true => file_name(path),
        false => path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
    }
}

/// The plane that the name of `path` gives. A lone `E` or `H` counts if both occur among `all`,
/// since an `H` beside a `V` is a polarisation. Failing that, the name of its folder may say.
fn plane_of(path: &Path, all: &[PathBuf]) -> Option<Plane> {
    let letter = |path: &Path| tokens(&stem(path)).iter().find_map(|t| Plane::of_letter(t));
    let has_other = |own: &Plane| all.iter().any(|other| letter(other) == own.across());
    let of_folder = || Plane::named(&file_name(path.parent()?)).filter(Plane::is_of_a_field);
    (Plane::named(&stem(path)))
        .or_else(|| letter(path).filter(has_other))
        .or_else(of_folder)
}

fn says(path: &Path, word: &str) -> bool {
    tokens(&stem(path)).iter().any(|token| token == word)
}

fn is_cross(path: &Path) -> bool {
    let tokens = tokens(&stem(path));
    tokens.iter().any(|token| CROSS.contains(&token.as_str()))
        || (tokens.array_windows()).any(|[x, pol]| x == "x" && pol.starts_with("pol"))
}

/// Whether two files of one folder have the same name, but for its words on polarisation.
fn are_co_and_cross(co: &Path, cross: &Path) -> bool {
    let rest = |path: &Path| {
        let mut tokens = tokens(&stem(path));
        tokens.retain(|token| ![CROSS, POLARISATION].concat().contains(&token.as_str()));
        tokens
    };
    co != cross && co.parent() == cross.parent() && rest(co) == rest(cross)
}
