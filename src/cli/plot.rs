//! `--plot`, for the commands that read files without a project.

use std::path::Path;

use serde_json::json;

use super::{Common, Outcome};
use crate::export::File;
use crate::project::safe_stem;

/// Writes the plots that `draw` makes of the file at `source`, given its name, and tells `outcome`.
pub(super) fn write(
    source: &Path,
    draw: impl FnOnce(&str) -> Vec<File>,
    common: &Common,
    outcome: &mut Outcome,
) -> anyhow::Result<()> {
    let stem = source.file_stem().unwrap_or_default().to_string_lossy();
    let (dir, files) = (common.output_dir(&safe_stem(&stem)), draw(&stem));
    common.publish(&dir, &files)?;
    let paths: Vec<String> = files
        .iter()
        .map(|(name, _)| dir.join(name).display().to_string())
        .collect();
    outcome.text += &paths
        .iter()
        .map(|path| format!("\nWrote {path}"))
        .collect::<String>();
    outcome.json["plots"] = json!(paths);
    Ok(())
}
