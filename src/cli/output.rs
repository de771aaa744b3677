//! Putting results on disk.

use std::path::Path;

/// Writes `files`, each a path relative to `dir` with its content.
pub(super) fn publish(dir: &Path, files: &[(String, Vec<u8>)]) -> anyhow::Result<()> {
    for (name, bytes) in files {
        let path = dir.join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(dir))?;
        std::fs::write(path, bytes)?;
    }
    Ok(())
}
