//! Changing several entries of a folder in what looks like one step.
//!
//! A hidden sibling is filled with hard links to everything that the folder is to hold, and is
//! exchanged with it. The real folder is then changed out of sight, and exchanged back. So the
//! folder's path shows the old results or the new at every moment, and the folder itself lives on,
//! with its access rights and any shell that is in it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::manifest::{self, Manifest};
use super::staging::{self, Staging, exchange_atomically};
use crate::project;

/// The new results, standing at the output folder's path.
pub(super) struct Swap {
    folder: PathBuf,
    aside: PathBuf,
    _turn: File,
}

impl Swap {
    /// Shows the staged `entries` at `folder`, a canonical path, beside the rest of what it holds.
    ///
    /// Gives `None`, with nothing changed, where the folder cannot or should not be exchanged.
    pub fn enter(
        folder: &Path,
        staging: &Staging,
        entries: &BTreeSet<&str>,
        record: &Manifest,
    ) -> Option<Self> {
        let aside = sibling(folder)?;
        let kept = kept_entries(folder, entries, record)?;
        fs::create_dir(&aside).ok()?;
        let enter = || {
            let turn = File::open(&aside)?;
            turn.lock()?;
            fs::set_permissions(&aside, folder.metadata()?.permissions())?;
            // First, so that `clear` can tell our files from the user's.
            fs::write(aside.join(manifest::FILE_NAME), record.to_bytes())?;
            for name in entries {
                link(&staging.staged(name), &aside.join(name))?;
            }
            for name in &kept {
                link(&folder.join(name), &aside.join(name))?;
            }
            exchange_atomically(folder, &aside).map(|()| turn)
        };
        let Ok(turn) = enter() else {
            let _ = fs::remove_dir_all(&aside);
            return None;
        };
        Some(Self {
            folder: folder.to_owned(),
            aside,
            _turn: turn,
        })
    }

    /// Where the real folder is meanwhile.
    pub fn real_folder(&self) -> &Path {
        &self.aside
    }

    /// Puts the real folder back.
    pub fn leave(self) -> io::Result<()> {
        exchange_atomically(&self.folder, &self.aside)?;
        clear(&self.folder);
        Ok(())
    }
}

/// Removes the sibling of `folder`, which a killed run may have left, but for the user's files.
pub(super) fn clear(folder: &Path) {
    let is_folder = |path: &PathBuf| path.symlink_metadata().is_ok_and(|m| m.is_dir());
    if let Some(aside) = sibling(folder).filter(is_folder)
        && rescue(&aside, folder, Path::new(""), &Manifest::read(&aside)).is_ok()
    {
        // What cannot be removed now is removed by the next run.
        let _ = fs::remove_dir_all(aside);
    }
}

fn sibling(folder: &Path) -> Option<PathBuf> {
    let mut name = OsString::from(".");
    name.push(folder.file_name()?);
    name.push(".slotforge-swap");
    Some(folder.with_file_name(name))
}

fn is_bookkeeping(name: &Path) -> bool {
    name == Path::new(manifest::FILE_NAME) || name == Path::new(staging::FOLDER_NAME)
}

/// The entries that stay, unless the folder is a place of work rather than one of results.
fn kept_entries(folder: &Path, new: &BTreeSet<&str>, ours: &Manifest) -> Option<Vec<OsString>> {
    let working = std::env::current_dir().and_then(fs::canonicalize);
    if working.is_ok_and(|working| working.starts_with(folder)) {
        return None;
    }
    let mut kept = Vec::new();
    for entry in fs::read_dir(folder).ok()? {
        let entry = entry.ok()?;
        let name = entry.file_name();
        let text = name.to_string_lossy();
        if new.contains(&*text) || is_bookkeeping(name.as_ref()) {
            continue;
        }
        let is_foreign_folder = entry.file_type().ok()?.is_dir() && !ours.has_folder(&text);
        if is_foreign_folder || text == project::FILE_NAME {
            return None;
        }
        kept.push(name);
    }
    Some(kept)
}

/// Makes `to` a hard link to the file `from`, or a folder of links to what the folder holds.
fn link(from: &Path, to: &Path) -> io::Result<()> {
    let metadata = from.symlink_metadata()?;
    if !metadata.is_dir() {
        return fs::hard_link(from, to);
    }
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        link(&from.join(&name), &to.join(&name))?;
    }
    fs::set_permissions(to, metadata.permissions())
}

/// Moves to `folder` the files under `aside/inner` that the user saved there alone.
fn rescue(aside: &Path, folder: &Path, inner: &Path, ours: &Manifest) -> io::Result<()> {
    let changed = |path: &Path| path.symlink_metadata().and_then(|m| m.modified()).ok();
    for entry in fs::read_dir(aside.join(inner))? {
        let entry = entry?;
        let name = inner.join(entry.file_name());
        let (from, to) = (entry.path(), folder.join(&name));
        if is_bookkeeping(&name) || ours.lists(&name.to_string_lossy()) {
            continue;
        }
        if entry.file_type()?.is_dir() {
            rescue(aside, folder, &name, ours)?;
        } else if changed(&from) > changed(&to) {
            fs::create_dir_all(folder.join(inner))?;
            fs::rename(from, to)?;
        }
    }
    Ok(())
}
