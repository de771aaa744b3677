//! Files that are written where none is yet.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::folders::{missing_folders, remove_empty};
use crate::input::DiagnosticKind;
use crate::workflow::error::Result;

/// Refuses to start a project in `folder` if any of `names` is there.
pub(in crate::workflow) fn refuse_existing<'a>(
    folder: &Path,
    names: impl IntoIterator<Item = &'a str>,
) -> Result<()> {
    let mut paths = names.into_iter().map(|name| folder.join(name));
    let Some(path) = paths.find(|path| path.symlink_metadata().is_ok()) else {
        return Ok(());
    };
    let error = DiagnosticKind::Output.says("this file exists, and init never overwrites one");
    Err(error.at_path(&path).remedy("name a new folder").into())
}

/// Writes all of a new project's `files` into `folder`, or none of them.
pub(in crate::workflow) fn create(folder: &Path, files: &[(String, Vec<u8>)]) -> Result<()> {
    refuse_existing(folder, files.iter().map(|(name, _)| name.as_str()))?;
    let (mut new_files, mut new_folders) = (Vec::new(), Vec::new());
    for (name, bytes) in files {
        let path = folder.join(name);
        let folder = path.parent().unwrap_or(&path);
        new_folders.splice(..0, missing_folders(folder));
        let mut write = || -> io::Result<()> {
            fs::create_dir_all(folder)?;
            let mut file = File::create_new(&path)?;
            new_files.push(path.clone());
            file.write_all(bytes)
        };
        if let Err(error) = write() {
            for path in new_files {
                let _ = fs::remove_file(path);
            }
            remove_empty(&new_folders);
            let error = DiagnosticKind::Output.says(format!("cannot be written: {error}"));
            return Err(error
                .at_path(&path)
                .remedy("name a folder that you can write to")
                .into());
        }
    }
    Ok(())
}

/// Writes one file whole or not at all, and over another only if it may `replace` that.
pub(in crate::workflow) fn save(path: &Path, bytes: &[u8], replace: bool) -> Result<()> {
    let write = || {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Opened by hand, because a temporary file is otherwise private to its owner.
        let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
        file.write_all(bytes)?;
        let saved = if replace {
            file.persist(path)
        } else {
            file.persist_noclobber(path)
        };
        saved.map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| {
        let error = match error.kind() {
            ErrorKind::AlreadyExists if path.exists() => DiagnosticKind::Output
                .says("exists already")
                .remedy("choose another name, or add --force to replace it"),
            _ => DiagnosticKind::Output.says(format!("cannot be written: {error}")),
        };
        error.at_path(path).into()
    })
}
