//! A set of built-in TOML files, in whose place a project may name a file of its own.

use std::path::{Path, PathBuf};

use include_dir::Dir;

use super::MAX_BYTES;
use super::schema::nearest;
use super::section::Section;
use crate::input::{Entry, InputError, files, read_text};

/// The built-in files of one kind.
pub(crate) struct Library {
    pub(super) files: &'static Dir<'static>,
    /// The key of `[fab]` that names one, which is also the command that prints one.
    pub key: &'static str,
    /// What one of them is called.
    pub noun: &'static str,
    /// The one to start a copy from.
    pub(super) example: &'static str,
}

impl Library {
    /// The built-in names, in order.
    pub fn names(&self) -> Vec<&'static str> {
        let stems = self.files.files();
        stems
            .filter_map(|file| file.path().file_stem()?.to_str())
            .collect()
    }

    /// The text of the built-in file called `name`, in any letter case.
    ///
    /// A size may be written in any usual way: `1.0mm`, `1 mm` and `1,00` are the same.
    pub fn built_in(&self, name: &str) -> Option<&'static str> {
        let plain = |name: &str| {
            let name = name.to_lowercase().replace(' ', "").replace(',', ".");
            let size = name.trim_end_matches("mm").parse::<f64>();
            size.map_or(name, |size| size.to_string())
        };
        let mut names = self.names().into_iter();
        let name = names.find(|own| plain(own) == plain(name))?;
        self.files.get_file(format!("{name}.toml"))?.contents_utf8()
    }

    /// How to get a file to start from.
    pub(super) fn how_to_copy(&self) -> String {
        let Self { key, example, .. } = self;
        format!("`slotforge {key} {example}` prints one to start from")
    }

    /// The path and the text of what `fab` names, if anything.
    pub(super) fn select(&self, fab: &Section) -> Result<Option<(PathBuf, String)>, InputError> {
        let Some(path) = fab.get::<PathBuf>(self.key) else {
            return Ok(None);
        };
        let written = path.strip_prefix(fab.path().with_file_name(""));
        let written = written.unwrap_or(&path).to_string_lossy();
        let text = match self.built_in(&written) {
            Some(text) => text.to_owned(),
            None if files::exists(&path) && !files::is_folder(&path) => self.read(&path)?,
            None => return Err(self.unknown(fab, &written)),
        };
        Ok(Some((path, text)))
    }

    fn read(&self, path: &Path) -> Result<String, InputError> {
        if matches!(files::source().entry(path), Ok(Entry::File(length)) if length > MAX_BYTES) {
            let problem = format!("a {} is limited to 1 MiB", self.noun);
            return Err(InputError::new(path, problem, self.how_to_copy()));
        }
        read_text(path)
    }

    fn unknown(&self, fab: &Section, written: &str) -> InputError {
        let remedy = match nearest(written, self.names()) {
            Some(name) => format!("did you mean \"{name}\"?"),
            None => format!(
                "give one of {}, or a path from the project's folder",
                self.names().join(", ")
            ),
        };
        let problem = format!(
            "\"{written}\" is neither a built-in {} nor a file",
            self.noun
        );
        fab.error(self.key, problem, remedy)
    }
}

/// The `name` that the file at the `root` gives itself, or else the file's own.
pub(super) fn name(root: &Section) -> String {
    let stem = root
        .path()
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    root.get("name")
        .unwrap_or_else(|| stem.replace(char::is_control, " "))
}
