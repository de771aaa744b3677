//! The files that a project reads, found without checking it, so that a faulty one can be watched.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::document::{Node, Origin, Raw};
use super::schema::{Key, Kind};
use super::{FILE_NAME, KEYS, find_file};
use crate::input::{files, read_text, wildcard};

/// What a project file names: files, folders and wildcards, which need not exist.
#[derive(Debug)]
pub(crate) struct Inputs {
    file: PathBuf,
    /// Each name, with the folder that it starts from.
    names: Vec<(PathBuf, String)>,
}

impl Inputs {
    /// Those of the project at `path`. A file that is not TOML names nothing but itself.
    pub fn of(path: &Path, overrides: &[String]) -> Self {
        let mut inputs = Self {
            file: if files::is_folder(path) {
                path.join(FILE_NAME)
            } else {
                path.to_owned()
            },
            names: Vec::new(),
        };
        let document = find_file(path).and_then(|file| {
            let mut document = Node::parse(&file, &read_text(&file)?)?;
            for assignment in overrides {
                document.set(&file, assignment)?;
            }
            Ok(document)
        });
        if let Ok(document) = document {
            inputs.add_table(&document, KEYS);
        }
        inputs
    }

    /// The files that are there now, the project file among them.
    pub fn files(&self) -> BTreeSet<PathBuf> {
        let mut files = BTreeSet::from([self.file.clone()]);
        for (folder, name) in &self.names {
            let path = folder.join(name);
            let (folder, wildcard) = if files::is_folder(&path) {
                (&path, "*")
            } else if files::exists(&path) {
                files.insert(path);
                continue;
            } else {
                (folder, name.as_str())
            };
            let found = wildcard::expand(folder, wildcard);
            files.extend(found.into_iter().flatten());
        }
        files.retain(|path| files::is_file(path));
        files
    }

    fn add_table(&mut self, table: &Node, keys: &[Key]) {
        for key in keys {
            if let Some(node) = table.get(key.name) {
                self.add(node, key);
            }
        }
    }

    fn add(&mut self, node: &Node, key: &Key) {
        match &node.raw {
            Raw::Table(_) => self.add_table(node, key.kind.keys()),
            Raw::List(items) => items.iter().for_each(|item| self.add(item, key)),
            Raw::Text(text) if may_name_a_file(key) => {
                let name = text.trim().replace('\\', "/");
                if matches!(node.origin, Origin::Override(_)) {
                    self.names.push((PathBuf::new(), name.clone()));
                }
                self.names.push((self.file.with_file_name(""), name));
            }
            _ => {}
        }
    }
}

fn may_name_a_file(key: &Key) -> bool {
    match key.kind {
        Kind::Path | Kind::List(Kind::Path) => true,
        Kind::Text => key.may_be_a_file,
        _ => false,
    }
}
