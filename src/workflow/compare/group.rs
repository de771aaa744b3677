//! The files of one antenna, and the dataset that they make.

use std::path::{Path, PathBuf};

use super::content::Content;
use super::{CompareError, Side};
use crate::pattern::Scale;
use crate::study::{Dataset, Kind, Plane, Scan};
use crate::units::{format_frequency, format_trimmed};

/// The files that make one dataset.
#[derive(Default)]
pub(super) struct Group {
    pub paths: Vec<PathBuf>,
    pub contents: Vec<Content>,
    pub scans: Vec<Scan>,
}

/// Adds `path` to the group whose names are most like it, of those that it does not `clash` with.
pub(super) fn join<'a>(
    groups: &'a mut Vec<Group>,
    path: &Path,
    clash: impl Fn(&Group) -> bool,
) -> &'a mut Group {
    let likeness = |group: &Group| {
        group
            .paths
            .iter()
            .map(|own| shared_start(own, path).len())
            .max()
    };
    let open = (0..groups.len()).rev().filter(|at| !clash(&groups[*at]));
    let index = open
        .max_by_key(|at| likeness(&groups[*at]))
        .unwrap_or_else(|| {
            groups.push(Group::default());
            groups.len() - 1
        });
    groups[index].paths.push(path.to_owned());
    &mut groups[index]
}

/// The text that both paths start with.
fn shared_start(a: &Path, b: &Path) -> String {
    let (a, b) = (a.to_string_lossy(), b.to_string_lossy());
    let pairs = a.chars().zip(b.chars());
    pairs.take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
}

impl Group {
    /// What its files' names start with, or else the first file's name.
    fn name(&self) -> String {
        let first = self.paths[0].with_extension("");
        let shared = (self.paths.iter()).fold(first.clone(), |start, path| {
            shared_start(&start, path).into()
        });
        let last_part = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.trim_end_matches(['_', '-', '.', ' ']).to_owned()
        };
        Some(last_part(&shared))
            .filter(|name| !name.is_empty())
            .unwrap_or(last_part(&first))
    }

    pub fn into_dataset(
        self,
        side: &Side,
        kind: Kind,
        is_alone: bool,
    ) -> Result<Dataset, CompareError> {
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
        let name = if is_alone {
            usual_name.to_owned()
        } else {
            self.name()
        };
        let mut dataset = Dataset::new(&name, kind_shown);
        dataset.files = self
            .paths
            .iter()
            .map(|path| path.to_string_lossy().into())
            .collect();
        for (path, content) in self.paths.iter().zip(self.contents) {
            add_content(&mut dataset, path, content);
        }
        for scans in self.scans.chunk_by(|a, b| a.path == b.path) {
            dataset.assumptions.push(describe(scans));
        }
        if !self.scans.is_empty() {
            let added = dataset.add_scans(&self.scans, &side.planes);
            added.map_err(|missing| CompareError::Cut(kind, missing))?;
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
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match content {
        Content::Network(network) => {
            let span = span(network.frequencies());
            let ports = match network.ports() {
                1 => "1 port".to_owned(),
                2 => "2 ports".to_owned(),
                ports => format!("{ports} ports, of which S11 and S21 are shown"),
            };
            (dataset.assumptions).push(format!("{name}: S-parameters {span}, {ports}"));
            dataset.warnings.extend_from_slice(network.warnings());
            dataset.network = Some(*network);
        }
        Content::Figures(figures) => {
            (dataset.assumptions).push(format!("{name}: a table of figures"));
            dataset.figures = figures;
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
    format!("{}: {levels} {shape} {}", first.file(), span(&frequencies))
}
