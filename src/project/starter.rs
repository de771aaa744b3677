//! The starter projects, embedded in the binary.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

static STARTERS: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates/starters");
static MEASUREMENTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/measurements");

/// The starters' names, in order.
pub(crate) fn names() -> Vec<&'static str> {
    let names = STARTERS.dirs().filter_map(|dir| dir.path().to_str());
    names.collect()
}

/// The files of the starter called `name` and the example data, by their paths in a new project.
pub(crate) fn files(name: &str) -> Option<Vec<(PathBuf, &'static [u8])>> {
    let mut files = Vec::new();
    collect(STARTERS.get_dir(name)?, Path::new(""), &mut files);
    collect(&MEASUREMENTS, Path::new("measurements"), &mut files);
    Some(files)
}

/// Adds the files under `dir`, but for hidden ones and those that a starter has its own copy of.
fn collect(dir: &Dir<'static>, into: &Path, files: &mut Vec<(PathBuf, &'static [u8])>) {
    let place = |path: &Path| {
        let name = path.file_name()?;
        (!name.as_encoded_bytes().starts_with(b".")).then(|| into.join(name))
    };
    for file in dir.files() {
        let path = place(file.path()).filter(|path| files.iter().all(|(taken, _)| taken != path));
        files.extend(path.map(|path| (path, file.contents())));
    }
    for folder in dir.dirs() {
        if let Some(path) = place(folder.path()) {
            collect(folder, &path, files);
        }
    }
}
