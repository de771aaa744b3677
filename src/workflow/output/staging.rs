//! A hidden folder in which results are written in full before any is renamed into place.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The folder's name in the output folder, with which it must share a file system.
pub(super) const FOLDER_NAME: &str = ".slotforge-staging";

/// The staging folder, which is removed when this is dropped.
pub(super) struct Staging {
    target: PathBuf,
    root: PathBuf,
}

impl Staging {
    /// Makes the folder in `target`, in place of any that a killed run left.
    pub fn new(target: &Path) -> io::Result<Self> {
        let root = target.join(FOLDER_NAME);
        match fs::remove_dir_all(&root) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => fs::create_dir(&root)?,
        }
        Ok(Self {
            target: target.to_owned(),
            root,
        })
    }

    /// Takes note that the output folder, with this one in it, is now at `target`.
    pub fn follow(&mut self, target: &Path) {
        self.target = target.to_owned();
        self.root = target.join(FOLDER_NAME);
    }

    /// Stages one file.
    pub fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.staged(name);
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        fs::write(path, bytes)
    }

    /// Moves the top-level `entries` into place, or none of them.
    ///
    /// The file called `record` holds `during` while they move, and `after` once they have.
    pub fn commit(
        self,
        entries: &BTreeSet<&str>,
        record: &str,
        during: &[u8],
        after: &[u8],
    ) -> io::Result<()> {
        let last_record = self.root.join("record");
        fs::write(&last_record, after)?;
        self.write(record, during)?;
        let mut moved = Vec::new();
        let result = [&record].into_iter().chain(entries).try_for_each(|name| {
            self.swap(name)?;
            moved.push(name);
            Ok(())
        });
        let result = result.and_then(|()| fs::rename(last_record, self.target.join(record)));
        if result.is_err() {
            for name in moved.iter().rev() {
                self.swap(name)?;
            }
        }
        result
    }

    /// Where `name` is staged.
    pub fn staged(&self, name: &str) -> PathBuf {
        self.root.join("files").join(name)
    }

    /// Exchanges the staged and the published `name`, of which one may be absent.
    fn swap(&self, name: &str) -> io::Result<()> {
        let (staged, published) = (self.staged(name), self.target.join(name));
        if published.symlink_metadata().is_err() {
            return fs::rename(staged, published);
        }
        if staged.symlink_metadata().is_err() {
            return fs::rename(published, staged);
        }
        exchange_atomically(&staged, &published).or_else(|_| {
            let aside = self.root.join("aside");
            fs::rename(&published, &aside)?;
            match fs::rename(&staged, &published) {
                Ok(()) => fs::rename(aside, staged),
                Err(error) => fs::rename(aside, published).and(Err(error)),
            }
        })
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // What cannot be removed now is removed by the next run.
        let _ = fs::remove_dir_all(&self.root);
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
pub(super) fn exchange_atomically(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub(super) fn exchange_atomically(_: &Path, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
