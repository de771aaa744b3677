//! The files of one antenna, and the dataset that they make.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::content::Content;
use super::side::{Side, missing_cut};
use crate::input::DiagnosticKind;
use crate::pattern::Scale;
use crate::study::{Dataset, Kind, Plane, Scan, Spot, identity};
use crate::units::{format_frequency, format_trimmed};
use crate::workflow::error::Error;

/// The files that make one dataset.
pub(super) struct Group {
    pub paths: Vec<PathBuf>,
    pub contents: Vec<(PathBuf, Content)>,
    pub scans: Vec<Scan>,
}

/// Sorts `files`, each a group of its own, into as few groups as hold nothing twice.
///
/// Files that are named alike go together first. Each such set then joins the group whose names are
/// most like its own, unless several are equally so, since nothing then says whose it is.
pub(super) fn gather(files: impl Iterator<Item = Group>) -> Vec<Group> {
    let mut sets: Vec<Group> = Vec::new();
    for file in files {
        let words = file.words();
        match sets
            .iter_mut()
            .find(|set| set.words() == words && !set.clashes(&file))
        {
            Some(set) => set.absorb(file),
            None => sets.push(file),
        }
    }
    let mut groups: Vec<Group> = Vec::new();
    for set in sets {
        let words = set.words();
        let likeness = |group: &Group| {
            let each = group
                .paths
                .iter()
                .map(|path| words_of(path).intersection(&words).count());
            each.max()
        };
        let best = groups.iter().map(likeness).max();
        let mut open = groups
            .iter_mut()
            .filter(|group| Some(likeness(group)) == best && !group.clashes(&set));
        match (open.next(), open.next()) {
            (Some(group), None) => group.absorb(set),
            _ => groups.push(set),
        }
    }
    groups
}

/// The lower-case words of a file's folders and name that say whose it is.
fn words_of(path: &Path) -> BTreeSet<String> {
    let words = path.iter().flat_map(|part| identity(Path::new(part)));
    words.map(|word| word.to_lowercase()).collect()
}

/// A name for each of several `groups`: its first file's, or its folder's where that tells more.
pub(super) fn names(groups: &[Group]) -> Vec<Option<String>> {
    let of_file = |group: &Group| identity(&group.paths[0]).join(" ");
    let name = |group: &Group| {
        let (own, path) = (of_file(group), &group.paths[0]);
        let is_shared = groups.iter().filter(|other| of_file(other) == own).count() > 1;
        let folder = path.parent().and_then(Path::file_name);
        match folder.filter(|_| {
            groups
                .iter()
                .any(|other| other.paths[0].parent() != path.parent())
        }) {
            Some(folder) if is_shared || own.is_empty() => folder.to_string_lossy().into(),
            _ if is_shared || own.is_empty() => path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            _ => own,
        }
    };
    groups
        .iter()
        .map(|group| (groups.len() > 1).then(|| name(group)))
        .collect()
}

impl Group {
    fn words(&self) -> BTreeSet<String> {
        words_of(&self.paths[0])
    }

    /// Whether the two give the same thing.
    fn clashes(&self, other: &Self) -> bool {
        let has = |content: &Content| self.contents.iter().any(|(_, own)| own.repeats(content));
        let has_scan = |scan: &Scan| self.scans.iter().any(|own| own.repeats(scan));
        other.contents.iter().any(|(_, content)| has(content)) || other.scans.iter().any(has_scan)
    }

    fn absorb(&mut self, other: Self) {
        let fresh: Vec<_> = other
            .paths
            .into_iter()
            .filter(|path| !self.paths.contains(path))
            .collect();
        self.paths.extend(fresh);
        self.contents.extend(other.contents);
        self.scans.extend(other.scans);
    }

    /// `name` is none for a side's only dataset.
    pub fn into_dataset(
        self,
        side: &Side,
        kind: Kind,
        name: Option<String>,
    ) -> Result<Dataset, Error> {
        let says_synthetic = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default();
            name.to_string_lossy().to_lowercase().contains("synthetic")
        };
        let is_synthetic = kind == Kind::Measured && self.paths.iter().any(says_synthetic);
        let (kind_shown, usual_name) = match kind {
            _ if is_synthetic => (Kind::Synthetic, "Synthetic"),
            Kind::Simulated => (kind, "Simulated"),
            _ => (kind, "Measured"),
        };
        let mut dataset = Dataset::new(name.as_deref().unwrap_or(usual_name), kind_shown);
        dataset.files = self
            .paths
            .iter()
            .map(|path| path.to_string_lossy().into())
            .collect();
        if name.is_some() {
            let files = dataset.files.join(", ");
            dataset.assume(format!("one antenna, of {files}"));
        }
        for (path, content) in self.contents {
            add_content(&mut dataset, &path, content);
        }
        for scans in self.scans.chunk_by(|a, b| a.path == b.path) {
            dataset.diagnostics.push(
                DiagnosticKind::Assumption
                    .says(describe(scans))
                    .in_file(&scans[0].path),
            );
        }
        if !self.scans.is_empty() {
            let added = dataset.add_scans(&self.scans, &side.planes);
            added.map_err(|missing| missing_cut(kind, &missing))?;
        }
        dataset.calibrate(&side.range)?;
        if let Some((distance, aperture)) = side.far_field {
            dataset.check_distance(distance, aperture);
        }
        if let Some(directivity) = &side.directivity {
            dataset.add_directivity(directivity);
        }
        Ok(dataset)
    }
}

fn add_content(dataset: &mut Dataset, path: &Path, content: Content) {
    let taken_as = |text: String| DiagnosticKind::Assumption.says(text).in_file(path);
    match content {
        Content::Network(network) => {
            let span = span(network.frequencies());
            let ports = match network.ports() {
                1 => "1 port".to_owned(),
                2 => "2 ports".to_owned(),
                ports => format!("{ports} ports, of which S11 and S21 are shown"),
            };
            dataset
                .diagnostics
                .push(taken_as(format!("S-parameters {span}, {ports}")));
            dataset.add_network(*network);
        }
        Content::Figures(figures, unread) => {
            dataset
                .diagnostics
                .push(taken_as("a table of figures".to_owned()));
            dataset.figures.extend(figures);
            dataset.diagnostics.extend(unread);
        }
        Content::Sweep(sweep) => {
            let frequencies = Vec::from_iter(sweep.points.iter().map(|point| point.0));
            dataset.diagnostics.push(taken_as(format!(
                "{} {}",
                sweep.meaning,
                span(&frequencies)
            )));
            let figure =
                |&(hertz, value): &(f64, f64)| ((sweep.quantity, Spot::new(hertz)), Ok(value));
            dataset.figures.extend(sweep.points.iter().map(figure));
            dataset.swept.insert(sweep.quantity);
            dataset.diagnostics.extend(sweep.warnings);
        }
        Content::Patterns => {}
    }
}

/// `at 28 GHz`, or `from 24 GHz to 26 GHz`, of rising frequencies.
fn span(frequencies: &[f64]) -> String {
    match frequencies {
        [first, .., last] => format!(
            "from {} to {}",
            format_frequency(*first),
            format_frequency(*last)
        ),
        _ => format!(
            "at {}",
            format_frequency(frequencies.first().copied().unwrap_or_default())
        ),
    }
}

/// What the `scans` of one file were taken to be.
fn describe(scans: &[Scan]) -> String {
    let frequencies: Vec<f64> = scans
        .iter()
        .filter_map(|scan| scan.pattern.frequency)
        .collect();
    let first = &scans[0];
    let levels = match first.pattern.scale {
        Scale::Relative => "relative levels",
        Scale::RealisedGain => "realised gain",
        Scale::Directivity => "directivity",
    };
    let shape = match &first.pattern.cuts[..] {
        _ if first.is_one_level() => "in one direction".to_owned(),
        [cut] => {
            let ends = [cut.angles.first(), cut.angles.last()];
            let [start, stop] = ends.map(|end| format_trimmed(end.copied().unwrap_or_default(), 1));
            match first.plane_of(cut) {
                Plane::Unnamed(_) => format!("in one cut, from {start}° to {stop}°,"),
                plane => format!("in the {}, from {start}° to {stop}°,", plane.noun()),
            }
        }
        [a, b] => format!(
            "in the cuts {} and {}",
            first.plane_of(a),
            first.plane_of(b)
        ),
        cuts => format!("in {} cuts", cuts.len()),
    };
    format!("{levels} {shape} {}", span(&frequencies))
}
