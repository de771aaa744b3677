//! Putting results on disk: whole or not at all, and never over a file of the user's.

mod folders;
mod manifest;
mod new_files;
pub(super) mod parquet;
mod staging;
mod swap;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Component, Path};

use super::error::{Error, Result};
use crate::input::DiagnosticKind;
use crate::project;
use folders::{missing_folders, remove_empty};
use manifest::Manifest;
pub(super) use new_files::{create, refuse_existing, save};
use staging::Staging;
use swap::Swap;

/// Files that desktops leave in any folder that they show.
const DESKTOP_FILES: &[&str] = &[".DS_Store", "Thumbs.db", "desktop.ini"];

/// How results are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Writing {
    /// Replace results even where that discards files that the user added or edited.
    pub force: bool,
    /// Write each table as Parquet too. That needs the feature `dataframe`.
    pub parquet: bool,
}

/// [`publish`]es `files` as `writing` says.
pub(super) fn write(dir: &Path, files: &[(String, Vec<u8>)], writing: Writing) -> Result<()> {
    if writing.parquet {
        return publish(
            dir,
            &[files, &parquet::twins(files)?].concat(),
            writing.force,
        );
    }
    publish(dir, files, writing.force)
}

fn fault(path: &Path, problem: impl Into<String>, remedy: &str) -> Error {
    DiagnosticKind::Output
        .says(problem)
        .at_path(path)
        .remedy(remedy)
        .into()
}

/// Writes `files`, each a path relative to `dir` with its content.
///
/// Each top-level file or folder among them replaces its namesake as a whole, and the rest of
/// `dir` stays. On an error, `dir` is as it was. Only `force` replaces files that we did not write.
fn publish(dir: &Path, files: &[(String, Vec<u8>)], force: bool) -> Result<()> {
    let dir = if dir.as_os_str().is_empty() {
        Path::new(".")
    } else {
        dir
    };
    let new_folders = missing_folders(dir);
    let result = fs::create_dir_all(dir)
        .map_err(|error| {
            fault(
                dir,
                format!("cannot make the output folder: {error}"),
                "choose another folder with -o",
            )
        })
        .and_then(|()| replace(dir, files, force));
    if result.is_err() {
        remove_empty(&new_folders);
    }
    result
}

fn replace(dir: &Path, files: &[(String, Vec<u8>)], force: bool) -> Result<()> {
    let _lock = lock_folder(dir);
    let folder = dir.canonicalize().unwrap_or_else(|_| dir.to_owned());
    swap::clear(&folder);
    let entries = files.iter().map(|(name, _)| top_level(name));
    let entries: BTreeSet<&str> = entries.collect::<Result<_, _>>()?;
    let before = Manifest::read(dir);
    let written = Manifest::of(files);
    let either = before.clone().with(&written);
    for entry in &entries {
        let path = dir.join(entry);
        let is_file = files.iter().any(|(name, _)| name == entry);
        if is_file && path.is_dir() {
            return Err(fault(
                &path,
                "a folder is in the way of this file",
                "move it, or choose another folder with -o",
            ));
        }
        check_replaceable(dir, entry, &either, force)?;
    }
    let after = before.without(&entries).with(&written);

    let write = || {
        let mut staging = Staging::new(dir)?;
        for (name, bytes) in files {
            staging.write(name, bytes)?;
        }
        // Until the last entry is in place both generations are ours, so that the run after a
        // killed one takes neither for the user's.
        let (during, done) = (either.to_bytes(), after.to_bytes());
        let swap = (entries.len() > 1).then(|| Swap::enter(&folder, &staging, &entries, &after));
        let swap = swap.flatten();
        if let Some(swap) = &swap {
            staging.follow(swap.real_folder());
        }
        let committed = staging.commit(&entries, manifest::FILE_NAME, &during, &done);
        committed.and(swap.map_or(Ok(()), Swap::leave))
    };
    write().map_err(|error| {
        let remedy = "check the free space and permissions, or choose another folder with -o";
        fault(dir, format!("cannot write the results: {error}"), remedy)
    })
}

/// Makes runs into one folder take turns, where the system can lock a folder.
fn lock_folder(dir: &Path) -> Option<File> {
    loop {
        let folder = File::open(dir).ok()?;
        folder.lock().ok()?;
        // What we waited for may have been another run's temporary copy, which is gone now.
        if is_same_folder(&folder.metadata().ok()?, &dir.metadata().ok()?) {
            return Some(folder);
        }
    }
}

#[cfg(unix)]
fn is_same_folder(a: &fs::Metadata, b: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// Folders are never exchanged here.
#[cfg(not(unix))]
fn is_same_folder(_: &fs::Metadata, _: &fs::Metadata) -> bool {
    true
}

/// The first part of `name`, which must stay inside the output folder.
fn top_level(name: &str) -> Result<&str> {
    let mut parts = Path::new(name).components();
    let top = name.split('/').next().unwrap_or(name);
    let is_inside = parts.all(|part| matches!(part, Component::Normal(_)))
        && !["", manifest::FILE_NAME, staging::FOLDER_NAME].contains(&top);
    let problem = || format!("\"{name}\" cannot be the name of an output file");
    is_inside
        .then_some(top)
        .ok_or_else(|| DiagnosticKind::Output.says(problem()).into())
}

/// Fails if replacing `name` would lose something that no run of ours can make again.
fn check_replaceable(dir: &Path, name: &str, ours: &Manifest, force: bool) -> Result<()> {
    let path = dir.join(name);
    let unreadable = |error| {
        fault(
            &path,
            format!("cannot be examined: {error}"),
            "check its permissions",
        )
    };
    let kind = match path.symlink_metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        metadata => metadata.map_err(unreadable)?.file_type(),
    };
    if kind.is_dir() {
        let children = fs::read_dir(&path).map_err(unreadable)?;
        let children = children.map(|child| child.map(|child| child.file_name()));
        let children: BTreeSet<_> = children.collect::<Result<_, _>>().map_err(unreadable)?;
        return children.iter().try_for_each(|child| {
            let name = format!("{name}/{}", child.to_string_lossy());
            check_replaceable(dir, &name, ours, force)
        });
    }
    let is_source = path.ends_with(project::FILE_NAME) || path.ends_with("slots.csv");
    if is_source && path.with_file_name(project::FILE_NAME).exists() {
        let problem = "this belongs to a project, and is never replaced";
        return Err(fault(&path, problem, "choose another folder with -o"));
    }
    if force || DESKTOP_FILES.iter().any(|name| path.ends_with(name)) {
        return Ok(());
    }
    let reason = if !kind.is_file() {
        "this is a link or special file that slotforge did not make"
    } else if !ours.lists(name) {
        "slotforge did not write this file"
    } else if ours.matches(name, &path).map_err(unreadable)? {
        return Ok(());
    } else {
        "this file is not as slotforge wrote it"
    };
    let remedy = "move it, choose another folder with -o, or add --force to discard it";
    Err(fault(
        &path,
        format!("{reason}, and it would be lost"),
        remedy,
    ))
}

#[cfg(test)]
mod tests;
