//! A project with datasets and no antenna, whose report holds the datasets against each other.

use std::path::{Path, PathBuf};

use super::section::Section;
use super::{KEYS, dataset, default_name, find_file, parse_document, report};
use crate::input::{InputError, read_text};
use crate::study::Dataset;

/// The tables that describe an antenna.
const ANTENNA: [&str; 4] = ["laminate", "guide", "slots", "feed"];
/// The keys that mean something without one.
const OWN: [&str; 5] = ["format", "name", "band", "report", "dataset"];

/// A project with datasets and no antenna.
#[derive(Clone, Debug)]
pub struct DataOnly {
    /// The name of its report.
    pub name: String,
    pub(crate) path: PathBuf,
    /// `band.centre`, in Hz.
    pub(crate) centre: Option<f64>,
    pub(crate) report: report::Settings,
    datasets: Vec<dataset::Declaration>,
}

pub(super) fn is_data_only(root: &Section) -> bool {
    root.has("dataset") && !ANTENNA.iter().any(|table| root.has(table))
}

impl DataOnly {
    /// The error of a job that needs an antenna, for such a project at `path`.
    pub(crate) fn no_antenna(path: &Path) -> InputError {
        let remedy = "`slotforge report` compares its datasets; other commands need [laminate], [guide], [slots] and [feed]";
        InputError::new(path, "this project has datasets and no antenna", remedy)
    }

    /// Reads the project at `path`, unless it has an antenna.
    pub(crate) fn load(path: &Path, overrides: &[String]) -> Result<Option<Self>, InputError> {
        let path = find_file(path)?;
        let (_, root) = parse_document(&path, &read_text(&path)?, overrides)?;
        if !is_data_only(&root) {
            return Ok(None);
        }
        let needs_antenna = |table: &Section, key: &str| {
            let remedy = format!("remove `{key}`, or describe the antenna");
            table.error(key, format!("`{key}` needs an antenna"), remedy)
        };
        let mut keys = KEYS.iter().map(|key| key.name);
        if let Some(key) = keys.find(|key| root.has(key) && !OWN.contains(key)) {
            return Err(needs_antenna(&root, key));
        }
        for table in root.require::<Vec<Section>>("dataset")? {
            if table.has("coupons") {
                return Err(needs_antenna(&table, "coupons"));
            }
        }
        Ok(Some(Self {
            name: root.get("name").unwrap_or_else(|| default_name(&path)),
            centre: root.table("band")?.get("centre"),
            report: report::read(&root, overrides)?,
            datasets: dataset::declare(&root, &path)?,
            path,
        }))
    }

    /// Reads the files of every `[[dataset]]`.
    pub(crate) fn load_datasets(&self) -> Result<Vec<Dataset>, InputError> {
        let load = |declaration: &dataset::Declaration| {
            let mut dataset = declaration.load(None)?;
            declaration.apply_power_budget(&mut dataset, None)?;
            Ok(dataset)
        };
        self.datasets.iter().map(load).collect()
    }

    /// As [`super::Project::inputs`].
    pub(crate) fn inputs(&self, datasets: &[Dataset]) -> Vec<(String, String, PathBuf)> {
        self.report.inputs(None, datasets)
    }
}
