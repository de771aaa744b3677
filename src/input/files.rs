//! The one way in for files.
//!
//! The readers take a path alone, so where that path leads is a setting of the thread. It is the
//! disk, except on the threads of a job that was given other [`Files`].

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// What a path leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A file of so many bytes.
    File(u64),
    /// A folder.
    Folder,
    /// Something that can be read only once, such as a pipe.
    Stream,
}

/// Where a job finds the files that it reads.
pub trait Files: Send + Sync {
    /// What is at `path`.
    fn entry(&self, path: &Path) -> io::Result<Entry>;
    /// The content of the file at `path`.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send>>;
    /// The paths of the files and folders in `folder`, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>>;
    /// The one absolute name of what is at `path`.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;
}

/// The computer's own files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        std::fs::metadata(path).map(|found| match found {
            _ if found.is_dir() => Entry::Folder,
            _ if found.is_file() => Entry::File(found.len()),
            _ => Entry::Stream,
        })
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send>> {
        Ok(Box::new(std::fs::File::open(path)?))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let entries = std::fs::read_dir(Path::new(".").join(folder))?;
        entries
            .map(|entry| Ok(folder.join(entry?.file_name())))
            .collect()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }
}

/// Files that are held in memory. They hide any of the same name in what lies below them.
///
/// The default has nothing below it, so a job that is given it never reads the disk.
#[derive(Clone, Default)]
pub struct Memory {
    files: BTreeMap<PathBuf, Arc<[u8]>>,
    below: Option<Arc<dyn Files>>,
}

/// `path` without its `.`, and with each `..` taken back where it can be.
fn normal(path: &Path) -> PathBuf {
    let mut parts = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if parts.file_name().is_some() => drop(parts.pop()),
            part => parts.push(part),
        }
    }
    parts
}

impl Memory {
    /// No files yet, in front of those of `below`.
    pub fn over(below: impl Files + 'static) -> Self {
        Self {
            files: BTreeMap::new(),
            below: Some(Arc::new(below)),
        }
    }

    /// Puts a file with `content` at `path`.
    pub fn insert(&mut self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        self.files
            .insert(normal(path.as_ref()), content.as_ref().into());
    }

    fn own(&self, path: &Path) -> Option<Entry> {
        let path = normal(path);
        match self.files.get(&path) {
            Some(bytes) => Some(Entry::File(bytes.len() as u64)),
            None => (self.files.keys().any(|own| own.starts_with(&path))).then_some(Entry::Folder),
        }
    }

    fn below(&self) -> io::Result<&dyn Files> {
        self.below.as_deref().ok_or(io::ErrorKind::NotFound.into())
    }
}

impl Files for Memory {
    fn entry(&self, path: &Path) -> io::Result<Entry> {
        self.own(path).map_or_else(|| self.below()?.entry(path), Ok)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send>> {
        match self.files.get(&normal(path)) {
            Some(bytes) => Ok(Box::new(Cursor::new(Arc::clone(bytes)))),
            None => self.below()?.open(path),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let inside = self.files.keys().filter_map(|own| {
            let name = own.strip_prefix(normal(folder)).ok()?.components().next()?;
            matches!(name, Component::Normal(_)).then(|| folder.join(name))
        });
        let mut paths: BTreeSet<PathBuf> = inside.collect();
        match self.below().and_then(|below| below.list(folder)) {
            Ok(more) => paths.extend(more),
            Err(error) if paths.is_empty() => return Err(error),
            Err(_) => {}
        }
        Ok(paths.into_iter().collect())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        let found = self.below().and_then(|below| below.canonical(path));
        found.or_else(|error| match self.own(path) {
            Some(_) => std::path::absolute(Path::new(".").join(normal(path))),
            None => Err(error),
        })
    }
}

thread_local!(static SOURCE: RefCell<Arc<dyn Files>> = RefCell::new(Arc::new(Disk)));

/// Makes this thread read from `files` for the rest of its life.
pub(crate) fn read_from(files: Arc<dyn Files>) {
    SOURCE.set(files);
}

/// Where this thread reads from.
pub(crate) fn source() -> Arc<dyn Files> {
    SOURCE.with_borrow(Arc::clone)
}

pub(crate) fn exists(path: &Path) -> bool {
    source().entry(path).is_ok()
}

pub(crate) fn is_file(path: &Path) -> bool {
    matches!(source().entry(path), Ok(Entry::File(_)))
}

pub(crate) fn is_folder(path: &Path) -> bool {
    matches!(source().entry(path), Ok(Entry::Folder))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_hides_the_disk_only_where_it_has_a_file() {
        let dir = tempfile::tempdir().unwrap();
        let at = |name: &str| dir.path().join(name);
        std::fs::write(at("a"), "disk").unwrap();
        std::fs::write(at("b"), "disk").unwrap();
        let mut memory = Memory::over(Disk);
        memory.insert(at("a"), "memory");
        memory.insert(at("c/d"), "");
        let text = |name| io::read_to_string(memory.open(&at(name)).unwrap()).unwrap();
        assert_eq!([text("c/../a"), text("b")], ["memory", "disk"]);
        assert_eq!(memory.entry(&at("c")).unwrap(), Entry::Folder);
        assert_eq!(memory.list(dir.path()).unwrap(), ["a", "b", "c"].map(at));
        assert!(Memory::default().entry(&at("b")).is_err());
    }
}
