//! The folders that a failed write must not leave behind.

use std::fs;
use std::path::{Path, PathBuf};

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
