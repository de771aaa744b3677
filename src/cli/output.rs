//! Putting results on disk: whole or not at all, and never over a file of the user's.

mod manifest;
mod staging;
mod stand_in;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, bail, ensure};

use crate::project;
use manifest::Manifest;
use staging::Staging;
use stand_in::StandIn;

/// Files that desktops leave in any folder that they show.
const LITTER: &[&str] = &[".DS_Store", "Thumbs.db", "desktop.ini"];

/// Writes `files`, each a path relative to `dir` with its content.
///
/// Each top-level file or folder among them replaces its namesake as a whole, and the rest of
/// `dir` stays. On an error, `dir` is as it was. Only `force` replaces files that we did not write.
pub(super) fn publish(dir: &Path, files: &[(String, Vec<u8>)], force: bool) -> anyhow::Result<()> {
    let dir = if dir.as_os_str().is_empty() {
        Path::new(".")
    } else {
        dir
    };
    let new_folders = missing_folders(dir);
    let result = fs::create_dir_all(dir)
        .with_context(|| format!("{}: cannot make the output folder", dir.display()))
        .and_then(|()| replace(dir, files, force));
    if result.is_err() {
        remove_empty(&new_folders);
    }
    result
}

/// `dir` and those of its ancestors that do not exist, deepest first.
pub(super) fn missing_folders(dir: &Path) -> Vec<PathBuf> {
    let missing = dir
        .ancestors()
        .take_while(|d| d.symlink_metadata().is_err());
    missing.map(Path::to_owned).collect()
}

/// Tidies up after a failure, which is the error worth reporting.
pub(super) fn remove_empty(folders: &[PathBuf]) {
    for folder in folders {
        let _ = fs::remove_dir(folder);
    }
}

fn replace(dir: &Path, files: &[(String, Vec<u8>)], force: bool) -> anyhow::Result<()> {
    let _turn = take_turn(dir);
    let folder = dir.canonicalize().unwrap_or_else(|_| dir.to_owned());
    stand_in::clear(&folder);
    let entries = files.iter().map(|(name, _)| top_level(name));
    let entries: BTreeSet<&str> = entries.collect::<Result<_, _>>()?;
    let before = Manifest::read(dir);
    let written = Manifest::of(files);
    let either = before.clone().with(&written);
    for entry in &entries {
        let path = dir.join(entry);
        let is_file = files.iter().any(|(name, _)| name == entry);
        ensure!(
            !(is_file && path.is_dir()),
            "{}: a folder is in the way of this file\n  help: move it, or choose another folder \
             with -o",
            path.display()
        );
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
        let stand_in =
            (entries.len() > 1).then(|| StandIn::enter(&folder, &staging, &entries, &after));
        let stand_in = stand_in.flatten();
        if let Some(stand_in) = &stand_in {
            staging.follow(stand_in.real_folder());
        }
        let committed = staging.commit(&entries, manifest::FILE_NAME, &during, &done);
        committed.and(stand_in.map_or(Ok(()), StandIn::leave))
    };
    write().map_err(|error| {
        anyhow::anyhow!(
            "{}: cannot write the results: {error}\n  help: check the free space and permissions, \
             or choose another folder with -o",
            dir.display()
        )
    })
}

/// Makes runs into one folder take turns, where the system can lock a folder.
fn take_turn(dir: &Path) -> Option<File> {
    loop {
        let folder = File::open(dir).ok()?;
        folder.lock().ok()?;
        // What we waited for may have been another run's stand-in, which is gone now.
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
fn top_level(name: &str) -> anyhow::Result<&str> {
    let mut parts = Path::new(name).components();
    let top = name.split('/').next().unwrap_or(name);
    ensure!(
        parts.all(|part| matches!(part, Component::Normal(_)))
            && !["", manifest::FILE_NAME, staging::FOLDER_NAME].contains(&top),
        "\"{name}\" cannot be the name of an output file"
    );
    Ok(top)
}

/// Fails if replacing `name` would lose something that no run of ours can make again.
fn check_replaceable(dir: &Path, name: &str, ours: &Manifest, force: bool) -> anyhow::Result<()> {
    let path = dir.join(name);
    let unreadable = || format!("{}: cannot be examined", path.display());
    let kind = match path.symlink_metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        metadata => metadata.with_context(unreadable)?.file_type(),
    };
    if kind.is_dir() {
        let children = fs::read_dir(&path).with_context(unreadable)?;
        let children = children.map(|child| child.map(|child| child.file_name()));
        let children: BTreeSet<_> = children
            .collect::<Result<_, _>>()
            .with_context(unreadable)?;
        return children.iter().try_for_each(|child| {
            let name = format!("{name}/{}", child.to_string_lossy());
            check_replaceable(dir, &name, ours, force)
        });
    }
    let is_source = path.ends_with(project::FILE_NAME) || path.ends_with("slots.csv");
    if is_source && path.with_file_name(project::FILE_NAME).exists() {
        bail!(
            "{}: this belongs to a project, and is never replaced\n  help: choose another folder \
             with -o",
            path.display()
        );
    }
    if force || LITTER.iter().any(|litter| path.ends_with(litter)) {
        return Ok(());
    }
    let reason = if !kind.is_file() {
        "this is a link or special file that slotforge did not make"
    } else if !ours.lists(name) {
        "slotforge did not write this file"
    } else if ours.matches(name, &path).with_context(unreadable)? {
        return Ok(());
    } else {
        "this file is not as slotforge wrote it"
    };
    bail!(
        "{}: {reason}, and it would be lost\n  help: move it, choose another folder with -o, or \
         add --force to discard it",
        path.display()
    )
}

#[cfg(test)]
mod tests;
