//! The record of the files that we wrote into an output folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use sha2::{Digest, Sha256};

/// The record's name in the folder. It is in the format of `sha256sum`.
pub(super) const FILE_NAME: &str = ".slotforge-manifest";

/// For each file's name, the digests of the contents that are ours.
#[derive(Clone, Debug, Default)]
pub(super) struct Manifest(BTreeMap<String, BTreeSet<String>>);

impl Manifest {
    /// The record in `dir`. What cannot be read is left out, and so counts as the user's.
    pub fn read(dir: &Path) -> Self {
        let text = fs::read_to_string(dir.join(FILE_NAME)).unwrap_or_default();
        let mut manifest = Self::default();
        for (digest, name) in text.lines().filter_map(|line| line.split_once("  ")) {
            manifest.add(name, digest.to_owned());
        }
        manifest
    }

    /// The record of `files`.
    pub fn of(files: &[(String, Vec<u8>)]) -> Self {
        let mut manifest = Self::default();
        for (name, bytes) in files {
            manifest.add(name, hex(&Sha256::digest(bytes)));
        }
        manifest
    }

    /// This record and `other` together.
    pub fn with(mut self, other: &Self) -> Self {
        for (name, digest) in other.pairs() {
            self.add(name, digest.to_owned());
        }
        self
    }

    /// This record without the top-level `entries` and what is in them.
    pub fn without(mut self, entries: &BTreeSet<&str>) -> Self {
        self.0
            .retain(|name, _| !entries.contains(name.split('/').next().unwrap_or(name)));
        self
    }

    /// Whether a file of this name is recorded.
    pub fn lists(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Whether a file in the top-level folder `name` is recorded.
    pub fn has_folder(&self, name: &str) -> bool {
        let mut folders = self.0.keys().filter_map(|file| file.split_once('/'));
        folders.any(|(folder, _)| folder == name)
    }

    /// Whether the file at `path` has a content that is recorded for `name`.
    pub fn matches(&self, name: &str, path: &Path) -> io::Result<bool> {
        let mut reader = BufReader::new(File::open(path)?);
        let mut hasher = Sha256::new();
        while let chunk @ [_, ..] = reader.fill_buf()? {
            hasher.update(chunk);
            let length = chunk.len();
            reader.consume(length);
        }
        let digest = hex(&hasher.finalize());
        Ok(self.0.get(name).is_some_and(|ours| ours.contains(&digest)))
    }

    /// The record as a file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let lines = self
            .pairs()
            .map(|(name, digest)| format!("{digest}  {name}\n"));
        lines.collect::<String>().into_bytes()
    }

    fn add(&mut self, name: &str, digest: String) {
        self.0.entry(name.to_owned()).or_default().insert(digest);
    }

    fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().flat_map(|(name, digests)| {
            digests
                .iter()
                .map(|digest| (name.as_str(), digest.as_str()))
        })
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
