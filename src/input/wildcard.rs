//! The files that a name with `*`, `?` or `**` stands for.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::files;

/// How many folders deep `**` goes, which also ends a circle of links.
const LEVEL_FLOOR: usize = 16;

/// Why a wildcard could not be expanded.
#[derive(Debug, thiserror::Error)]
pub(crate) enum WildcardError {
    #[error("\"{0}\" is malformed: {1}")]
    Malformed(String, &'static str),
    #[error("{} cannot be read: {}", .0.display(), .1)]
    Unreadable(PathBuf, std::io::Error),
}

/// The files that `wildcard` matches from `folder`, in any letter case and without hidden ones,
/// in the order of their names.
pub(crate) fn expand(folder: &Path, wildcard: &str) -> Result<Vec<PathBuf>, WildcardError> {
    let mut found = vec![folder.to_owned()];
    for part in Path::new(wildcard).components() {
        let text = part.as_os_str().to_string_lossy();
        if text == "**" {
            let mut level = found.clone();
            for _ in 0..LEVEL_FLOOR {
                level = matching(&level, "*", wildcard)?;
                found.extend_from_slice(&level);
            }
        } else if text.contains(['*', '?', '[']) {
            found = matching(&found, &text, wildcard)?;
        } else {
            found.iter_mut().for_each(|path| path.push(part));
        }
    }
    let found = found.into_iter().filter(|path| files::is_file(path));
    Ok(BTreeSet::from_iter(found).into_iter().collect())
}

/// What `part` of `wildcard` matches in each of `folders`.
fn matching(
    folders: &[PathBuf],
    part: &str,
    wildcard: &str,
) -> Result<Vec<PathBuf>, WildcardError> {
    let pattern =
        Pattern::new(part).map_err(|e| WildcardError::Malformed(wildcard.to_owned(), e.msg))?;
    let options = MatchOptions {
        require_literal_leading_dot: true,
        case_sensitive: false,
        ..MatchOptions::new()
    };
    let mut found = Vec::new();
    for folder in folders
        .iter()
        .filter(|path| files::is_folder(&path.join(".")))
    {
        let listed = files::source().list(folder);
        let listed = listed.map_err(|error| WildcardError::Unreadable(folder.clone(), error))?;
        found.extend(listed.into_iter().filter(|path| {
            pattern.matches_with(
                &path.file_name().unwrap_or_default().to_string_lossy(),
                options,
            )
        }));
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::input::Memory;

    #[test]
    fn wildcards_match_in_any_case_and_pass_over_hidden_files() {
        let mut memory = Memory::default();
        for name in [
            "p[1]/a.CSV",
            "p[1]/.b.csv",
            "p[1]/in/c.csv",
            "p[1]/in/deep/d.csv",
            "e.csv",
        ] {
            memory.insert(name, "");
        }
        files::read_from(Arc::new(memory));
        let names = |folder: &str, wildcard| {
            let paths = expand(folder.as_ref(), wildcard).unwrap().into_iter();
            String::from_iter(
                paths.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()),
            )
        };
        assert_eq!(names("p[1]", "*.csv"), "a");
        assert_eq!(names("p[1]", "*/?.csv"), "c");
        assert_eq!(names("p[1]", "**/*.csv"), "acd");
        assert_eq!(names("p[1]", "../*.csv"), "e");
        assert_eq!(names("", "*.csv"), "e");
        assert!(expand("".as_ref(), "[a").is_err());
    }
}
