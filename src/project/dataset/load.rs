//! Reading the files of a `[[dataset]]`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{Declaration, KEYS};
use crate::input::assignment::{choice, pair};
use crate::input::{Flag, InputError, Table, files, wildcard};
use crate::network;
use crate::pattern::{AnglePair, AngleUnit, LevelUnit, Polarisation, ReadOptions, Scale};
use crate::study::{Choice, Dataset, Scans, Selection, Turntable, read_figures, read_network};
use crate::units::Dimension;

/// The keys that name the H-plane's cut and the E-plane's.
const CUT_KEYS: [&str; 2] = ["cut", "e_cut"];

impl Declaration {
    /// Reads every file that the dataset names. `guide_length` is the antenna's in metres, if the
    /// project has one.
    pub fn load(&self, guide_length: Option<f64>) -> Result<Dataset, InputError> {
        let mut dataset = Dataset::new(&self.name, self.kind);
        dataset.note = self.table.get("note");
        dataset.directivity_from = self.table.get("directivity_from");
        if let Some(path) = self.file("sparams", &mut dataset)? {
            let options = network::ReadOptions {
                select: self.assignments("select", choice)?,
                traces: self.assignments("trace", pair)?,
                ..network::ReadOptions::default()
            };
            let network = read_network(&path, &options, &self.read_options());
            dataset.add_network(network.map_err(for_dataset)?);
        }
        if let Some(path) = self.file("figures", &mut dataset)? {
            let selection = Selection {
                antenna: self.table.get("antenna"),
                source: self.table.get("source"),
            };
            let table = Table::read(&path)?;
            dataset.diagnostics.extend(table.unread.clone());
            dataset.figures = read_figures(&table, &selection)?;
        }
        let is_usual = self.kind == crate::study::Kind::Measured && dataset.network.is_some();
        dataset.is_fitted = self
            .table
            .get::<String>("fit")
            .map_or(is_usual, |word| word == "true");
        dataset.misfit = self.table.get("misfit").unwrap_or(dataset.misfit);
        self.load_patterns(&mut dataset, guide_length.is_some())
            .map_err(for_dataset)?;
        self.apply_range(&mut dataset, guide_length)
            .map_err(for_dataset)?;
        self.apply_directivity(&mut dataset)?;
        Ok(dataset)
    }

    fn load_patterns(&self, dataset: &mut Dataset, is_slot_row: bool) -> Result<(), InputError> {
        let paths = self.files("patterns", dataset)?;
        let options = ReadOptions {
            cross_files: self.files("cross_file", dataset)?,
            select: self.assignments("select", choice)?,
            ..self.read_options()
        };
        let scans = Scans::read(&paths, &options)?;
        dataset.diagnostics.extend(scans.diagnostics);
        if scans.all.iter().any(|s| s.pattern.frequency.is_none()) {
            let remedy =
                "put it in the file's name, as in cut_25GHz.csv, or give the dataset a `frequency`";
            let problem = "a pattern file names no frequency";
            return Err(self.table.error("patterns", problem, remedy));
        }
        let first = Turntable {
            normal_at: self.table.require("normal_at")?,
            is_reversed: self.table.require::<String>("angles_toward")? == "feed",
        };
        // A row's E-plane runs across the guide, toward neither end.
        let second = Turntable {
            normal_at: self.table.get("e_normal_at").unwrap_or(first.normal_at),
            is_reversed: first.is_reversed && !is_slot_row,
        };
        let choice = Choice {
            labels: CUT_KEYS.map(|key| self.table.get(key)),
            turntables: [first, second],
            is_slot_row,
        };
        dataset.add_scans(&scans.all, &choice).map_err(|missing| {
            let (key, labels) = (
                CUT_KEYS[missing.rank as usize],
                missing.labels.join("\" or \""),
            );
            let remedy = format!("remove `{key}`, or write a label such as \"{labels}\"");
            self.table
                .error(key, "a pattern has no cut with this label", remedy)
        })
    }

    /// Each `NAME=VALUE` of `key`.
    fn assignments<T>(
        &self,
        key: &str,
        parse: fn(&str) -> Result<T, &'static str>,
    ) -> Result<Vec<T>, InputError> {
        let texts = self.table.get::<Vec<String>>(key).unwrap_or_default();
        let fault = |text: &str, problem| {
            self.table.error(
                key,
                format!("in \"{text}\" {problem}"),
                "write it as NAME=VALUE",
            )
        };
        texts
            .iter()
            .map(|text| parse(text).map_err(|problem| fault(text, problem)))
            .collect()
    }

    pub(super) fn read_options(&self) -> ReadOptions {
        let word = |key| self.table.get::<String>(key);
        ReadOptions {
            select: Vec::new(),
            plausible: self.centre.map(|centre| centre / 2.0..=centre * 2.0),
            frequency: self.table.get("frequency"),
            frequency_unit: word("frequency_unit")
                .and_then(|unit| Dimension::Frequency.scale(&unit)),
            angle_pair: word("angle_pair").and_then(|word| AnglePair::named(&word)),
            polarisation: word("polarisation").and_then(|word| Polarisation::named(&word)),
            cross_files: Vec::new(),
            gate: self
                .table
                .get("gate")
                .map(|ends: Vec<f64>| crate::network::Gate::new(ends[0], ends[1])),
            angle_column: word("angle_column"),
            level_column: word("level_column"),
            cross_column: word("cross_column"),
            angle_unit: word("angle_unit").map(|unit| match unit.as_str() {
                "rad" => AngleUnit::Radians,
                _ => AngleUnit::Degrees,
            }),
            level_unit: word("level_unit").map(|unit| match unit.as_str() {
                "power" => LevelUnit::Power,
                "amplitude" => LevelUnit::Amplitude,
                _ => LevelUnit::Decibels,
            }),
            scale: word("scale").map(|scale| match scale.as_str() {
                "gain" => Scale::RealisedGain,
                "directivity" => Scale::Directivity,
                _ => Scale::Relative,
            }),
        }
    }

    /// The files that the wildcards of `key` match, which join the dataset's list.
    pub(super) fn files(
        &self,
        key: &str,
        dataset: &mut Dataset,
    ) -> Result<Vec<PathBuf>, InputError> {
        let mut paths = BTreeSet::new();
        for wildcard in self.table.get::<Vec<PathBuf>>(key).unwrap_or_default() {
            paths.extend(self.matches(key, &wildcard)?);
        }
        if paths.is_empty() && self.table.has(key) {
            let remedy = "name at least one file, or remove the key";
            return Err(self.table.error(key, format!("`{key}` is empty"), remedy));
        }
        dataset
            .files
            .extend(paths.iter().map(|path| self.shown(path)));
        Ok(paths.into_iter().collect())
    }

    /// The file that `key` names, which joins the dataset's list.
    pub(super) fn file(
        &self,
        key: &str,
        dataset: &mut Dataset,
    ) -> Result<Option<PathBuf>, InputError> {
        let Some(path) = self.table.get::<PathBuf>(key) else {
            return Ok(None);
        };
        if !files::is_file(&path) {
            let problem = format!("there is no file {}", path.display());
            return Err(self
                .table
                .error(key, problem, "give its path from the project's folder"));
        }
        dataset.files.push(self.shown(&path));
        Ok(Some(path))
    }

    /// `path` from the project's folder, so that the report is the same wherever that lies.
    pub(super) fn shown(&self, path: &Path) -> String {
        let relative = path.strip_prefix(&self.folder).unwrap_or(path);
        relative.to_string_lossy().replace('\\', "/")
    }

    /// The files that `wildcard` matches, in the order of their names.
    fn matches(&self, key: &str, wildcard: &Path) -> Result<Vec<PathBuf>, InputError> {
        if files::exists(wildcard) {
            return Ok(vec![wildcard.to_owned()]);
        }
        let written = self.shown(wildcard);
        let fault = |problem: String| {
            let remedy = "give paths from the project's folder, such as \"chamber/*.csv\"";
            self.table.error(key, problem, remedy)
        };
        let paths =
            wildcard::expand(&self.folder, &written).map_err(|error| fault(error.to_string()))?;
        if paths.is_empty() {
            return Err(fault(format!("no file matches \"{written}\"")));
        }
        Ok(paths)
    }
}

/// `error`, with each option of its remedy as the dataset's key, where there is such a key.
fn for_dataset(error: InputError) -> InputError {
    error.respelt(|Flag(option)| {
        let name = option.replace('-', "_");
        (KEYS.iter().any(|key| key.name == name)).then(|| format!("the dataset's `{name}`"))
    })
}
