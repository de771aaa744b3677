//! The `[report]` table, and the files that a report rests on.

use std::path::{Path, PathBuf};

use super::Project;
use super::connector::CONNECTORS;
use super::library::Library;
use super::schema::{Key, Kind};
use super::section::Section;
use super::shop::SHOPS;
use crate::input::{InputError, files};
use crate::study::Dataset;

const SWITCH: Kind = Kind::Choice(&["true", "false"]);

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("bands", SWITCH, "whether the plots have tolerance bands"),
    Key::new("fit", SWITCH, "whether datasets are fitted").or("true"),
    Key::new("template", Kind::Path, "your own template for report.html"),
];

/// What a project asks of its report.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// Whether to draw tolerance bands, if the project says.
    pub bands: Option<bool>,
    pub fit: bool,
    /// The `--set` arguments, in order.
    pub overrides: Vec<String>,
    /// The shop profile and the connector, unless they are built-in ones.
    shop: Option<PathBuf>,
    connector: Option<PathBuf>,
    table: Section,
}

pub(super) fn read(root: &Section, overrides: &[String]) -> Result<Settings, InputError> {
    let table = root.table("report")?;
    let switch = |key| table.get::<String>(key).map(|word| word == "true");
    let fab = root.table("fab")?;
    let own = |library: &Library| {
        let is_own = |path: &PathBuf| library.built_in(&shown(path, root.path())).is_none();
        fab.get(library.key).filter(is_own)
    };
    Ok(Settings {
        bands: switch("bands"),
        fit: switch("fit") == Some(true),
        overrides: overrides.to_vec(),
        shop: own(&SHOPS),
        connector: own(&CONNECTORS),
        table,
    })
}

/// `path` from the folder of the file `project`.
fn shown(path: &Path, project: &Path) -> String {
    let relative = path.strip_prefix(project.with_file_name(""));
    let relative = relative.unwrap_or(path).to_string_lossy();
    relative.replace('\\', "/")
}

impl Settings {
    /// The user's template, which must exist by now: only a report needs it.
    pub fn template(&self) -> Result<Option<PathBuf>, InputError> {
        match self.table.get::<PathBuf>("template") {
            Some(path) if !files::is_file(&path) => Err(self.table.error(
                "template",
                format!("there is no file {}", path.display()),
                "give its path from the project's folder; `slotforge report --print-template` prints one to start from",
            )),
            path => Ok(path),
        }
    }
}

impl Project {
    /// Each file that a report on `datasets` rests on: what it is, its path from the project's
    /// folder, and where it is.
    pub(crate) fn inputs(&self, datasets: &[Dataset]) -> Vec<(String, String, PathBuf)> {
        self.report.inputs(self.table.path.clone(), datasets)
    }
}

impl Settings {
    pub(super) fn inputs(
        &self,
        slot_table: Option<PathBuf>,
        datasets: &[Dataset],
    ) -> Vec<(String, String, PathBuf)> {
        let project = self.table.path();
        let own = [
            ("project", Some(project.to_owned())),
            ("slot table", slot_table),
            ("shop profile", self.shop.clone()),
            ("connector", self.connector.clone()),
            ("template", self.table.get("template")),
        ];
        let own = own.map(|(role, path)| Some((role.to_owned(), path?)));
        let mut files: Vec<(String, PathBuf)> = own.into_iter().flatten().collect();
        for dataset in datasets {
            let role = format!("{} ({})", dataset.name, dataset.kind.word());
            let paths = dataset.files.iter();
            for path in paths.flat_map(|name| contents(project.with_file_name("").join(name))) {
                let file = (role.clone(), path);
                if !files.contains(&file) {
                    files.push(file);
                }
            }
        }
        let named = |(role, path): (String, PathBuf)| (role, shown(&path, project), path);
        files.into_iter().map(named).collect()
    }
}

/// The files in `path` if it is a folder, as a scan with a file for each angle is; or else itself.
pub(crate) fn contents(path: PathBuf) -> Vec<PathBuf> {
    let Ok(mut inside) = files::source().list(&path) else {
        return vec![path];
    };
    inside.retain(|file| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        !name.starts_with('.') && files::is_file(file)
    });
    inside.sort();
    inside
}
