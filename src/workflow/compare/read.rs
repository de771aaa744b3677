//! The measured or the simulated files, sorted into datasets.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::content::Content;
use super::group::{Group, gather, names};
use super::side::{self, Side};
use crate::input::{DiagnosticKind, Flag, InputError, remedy};
use crate::pattern;
use crate::study::{Dataset, Kind, Plane, Scan, Scans, Spot};
use crate::units::format_frequency;
use crate::workflow::error::Error;

/// The most datasets on one side, which the plots still have pens and room for.
const MOST_DATASETS: usize = 6;
/// A cut of positive angles that spans fewer degrees than this may be a sweep in GHz.
const LEAST_SPAN: f64 = 45.0;

/// A side whose files are read.
pub(super) struct Read<'a> {
    side: &'a Side,
    kind: Kind,
    /// The files that hold no patterns.
    others: Vec<(&'a PathBuf, Content)>,
    scans: Scans,
}

impl Side {
    pub(super) fn read(&self, kind: Kind) -> Result<Read<'_>, Error> {
        let fault = |error| side::fault(kind, error);
        let (mut others, mut patterns) = (Vec::new(), Vec::new());
        for (index, path) in self.files.iter().enumerate() {
            if self.files[..index].contains(path) {
                continue;
            }
            for content in self.contents(path).map_err(fault)? {
                match content {
                    Content::Patterns => patterns.push(path.clone()),
                    content => others.push((path, content)),
                }
            }
        }
        let swept = others.iter().find_map(|(_, content)| match content {
            Content::Network(network) => {
                Some(*network.frequencies().first()?..=*network.frequencies().last()?)
            }
            _ => None,
        });
        let options = pattern::ReadOptions {
            plausible: swept,
            ..self.patterns.clone()
        };
        let scans = Scans::read(&patterns, &options).map_err(fault)?;
        if let Some(scan) = scans
            .all
            .iter()
            .find(|scan| may_be_a_sweep(scan, &self.patterns))
        {
            let problem = "could be a pattern or a sweep over frequency";
            let remedy = remedy![
                "head its columns, as in \"Angle (deg)\" or \"Frequency (GHz)\" and \"S11 (dB)\"; for a pattern, ",
                Flag("angle-unit"),
                " deg will do"
            ];
            return Err(fault(InputError::new(&scan.path, problem, remedy)));
        }
        Ok(Read {
            side: self,
            kind,
            others,
            scans,
        })
    }
}

/// Whether `scan` has no frequency and angles that look like frequencies, as a curve that was
/// saved without its headings may.
fn may_be_a_sweep(scan: &Scan, options: &pattern::ReadOptions) -> bool {
    let is_narrow = |angles: &[f64]| match angles {
        [first, .., last] => *first > 0.0 && last - first < LEAST_SPAN,
        _ => false,
    };
    let is_stated = options.angle_unit.is_some() || options.angle_column.is_some();
    !is_stated
        && matches!(scan.plane, Plane::Unnamed(_))
        && matches!(&scan.pattern.cuts[..], [cut] if cut.label.is_empty() && is_narrow(&cut.angles))
}

impl Read<'_> {
    /// The frequencies that its patterns name, or that the user gives for them.
    pub fn frequencies(&self) -> BTreeSet<Spot> {
        let patterns = self.scans.all.iter().filter(|scan| !scan.is_one_level());
        let named = patterns.filter_map(|scan| scan.pattern.frequency);
        named
            .chain(self.side.patterns.frequency)
            .map(Spot::new)
            .collect()
    }

    /// Gives a pattern without a frequency the only one of the `other` side, or of its `own`.
    pub fn settle_frequencies(
        &mut self,
        own: &BTreeSet<Spot>,
        other: &BTreeSet<Spot>,
    ) -> Result<(), Error> {
        let known = if own.is_empty() { other } else { own };
        for scan in self
            .scans
            .all
            .iter_mut()
            .filter(|s| s.pattern.frequency.is_none())
        {
            let Some(spot) = known.first().filter(|_| known.len() == 1) else {
                let remedy = remedy![
                    "give ",
                    Flag("frequency"),
                    ", or put it in the file's name, as in E-plane_28GHz.csv"
                ];
                let error = InputError::new(&scan.path, "names no frequency", remedy);
                return Err(side::fault(self.kind, error));
            };
            scan.pattern.frequency = Some(spot.hertz());
            let text = format!(
                "{}, as the other patterns are",
                format_frequency(spot.hertz())
            );
            self.scans
                .diagnostics
                .push(DiagnosticKind::Assumption.says(text).in_file(&scan.path));
        }
        Ok(())
    }

    /// One dataset, or several if files give the same thing twice, as those of two boards do.
    pub fn into_datasets(self) -> Result<Vec<Dataset>, Error> {
        let of_others = self.others.into_iter().map(|(path, content)| Group {
            paths: vec![path.clone()],
            contents: vec![(path.clone(), content)],
            scans: Vec::new(),
        });
        let of_scans = self
            .scans
            .all
            .chunk_by(|a, b| a.path == b.path)
            .map(|scans| Group {
                paths: vec![scans[0].path.clone()],
                contents: Vec::new(),
                scans: scans.to_vec(),
            });
        let groups = gather(of_others.chain(of_scans));
        if let Some(extra) = groups.get(MOST_DATASETS) {
            let problem = format!(
                "would make more than {MOST_DATASETS} {} datasets",
                self.kind.word()
            );
            let remedy = "compare fewer boards at once; for a Touchstone file at each angle, name their folder";
            return Err(side::fault(
                self.kind,
                InputError::new(&extra.paths[0], problem, remedy),
            ));
        }
        let names = names(&groups);
        let datasets = groups
            .into_iter()
            .zip(names)
            .map(|(group, name)| group.into_dataset(self.side, self.kind, name));
        let mut datasets: Vec<Dataset> = datasets.collect::<Result<_, _>>()?;
        let with_scans = datasets.iter().position(Dataset::has_scans);
        if let Some(dataset) = datasets.get_mut(with_scans.unwrap_or(0)) {
            dataset.diagnostics.extend(self.scans.diagnostics);
            dataset.files.extend(
                self.scans
                    .cross_files
                    .iter()
                    .map(|path| path.to_string_lossy().into()),
            );
        }
        Ok(datasets)
    }
}
