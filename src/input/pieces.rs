//! A large text file in pieces of whole lines, so that it is never all in memory.

use std::io::{self, Read};
use std::path::Path;

use super::text::{TEXT_LIMIT_MB, to_utf8, unify_line_ends};
use super::{Entry, files};

/// The length of a piece: enough for any header, and small enough to stay in the processor's cache.
const PIECE_BYTES: usize = 1 << 18;

/// The pieces of a file, each decoded as [`super::read_text`] would. A file that needs more than
/// that, such as UTF-16, gives an error with no explanation: read it whole.
pub(crate) struct Pieces {
    file: Box<dyn Read + Send>,
    piece_bytes: usize,
    /// The start of a line that the last piece left over.
    rest: Vec<u8>,
    /// The file's length in bytes.
    pub length: usize,
}

impl Pieces {
    /// The pieces of the file at `path`, if it has several and is within the limit of text files.
    pub fn open(path: &Path) -> Option<Self> {
        Self::with_size(path, PIECE_BYTES)
    }

    /// As [`Pieces::open`], with pieces of about `piece_bytes`.
    pub fn with_size(path: &Path, piece_bytes: usize) -> Option<Self> {
        let source = files::source();
        let Ok(Entry::File(length)) = source.entry(path) else {
            return None;
        };
        if !(piece_bytes as u64..=TEXT_LIMIT_MB * 1_000_000).contains(&length) {
            return None;
        }
        Some(Self {
            file: source.open(path).ok()?,
            piece_bytes,
            rest: Vec::new(),
            length: length as usize,
        })
    }

    fn read(&mut self) -> io::Result<String> {
        let mut bytes = Vec::with_capacity(self.rest.len() + self.piece_bytes);
        bytes.append(&mut self.rest);
        let wanted = self.piece_bytes as u64;
        if self.file.by_ref().take(wanted).read_to_end(&mut bytes)? == self.piece_bytes {
            let end = memchr::memrchr(b'\n', &bytes).ok_or(io::ErrorKind::InvalidData)?;
            self.rest = bytes.split_off(end + 1);
        }
        if memchr::memchr(0, &bytes).is_some() {
            return Err(io::ErrorKind::InvalidData.into());
        }
        unify_line_ends(&mut bytes);
        Ok(to_utf8(bytes))
    }
}

impl Iterator for Pieces {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read()).filter(|piece| !piece.as_ref().is_ok_and(String::is_empty))
    }
}
