//! Files as text, whatever their encoding and line ends.

use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Entry, InputError, files};

/// The largest text file that is read, in MB.
pub(super) const TEXT_LIMIT_MB: u64 = 512;
/// How many bytes the guesses at an encoding look at.
const SAMPLE_BYTES: usize = 1 << 16;

/// Reads a text file as UTF-8, with `\n` line ends and no byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String, InputError> {
    decode(path, read_bytes(path, TEXT_LIMIT_MB)?)
}

/// Reads a whole file, unless it is larger than `limit_mb`.
pub(super) fn read_bytes(path: &Path, limit_mb: u64) -> Result<Vec<u8>, InputError> {
    let unreadable = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => {
            InputError::new(path, "no such file", "check the name and the folder")
        }
        _ => InputError::new(
            path,
            format!("cannot be read: {error}"),
            "check its permissions, and close any program that holds it open",
        ),
    };
    let too_large = || {
        let problem = format!("is larger than the limit of {limit_mb} MB");
        InputError::new(path, problem, "export fewer points, or split the file")
    };
    let limit = limit_mb * 1_000_000;
    let source = files::source();
    let length = match source.entry(path).map_err(unreadable)? {
        Entry::Folder => return Err(InputError::new(path, "is a folder", "name a file in it")),
        Entry::File(length) if length > limit => return Err(too_large()),
        Entry::File(length) => length,
        Entry::Stream => 0,
    };
    // A pipe states no length, so the limit also applies while reading.
    let mut bytes = Vec::with_capacity(length as usize + 1);
    source
        .open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// Decodes the content of the file at `path`. UTF-8 stays in the buffer that it came in.
pub(super) fn decode(path: &Path, mut bytes: Vec<u8>) -> Result<String, InputError> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(&bytes))
        && encoding != UTF_8
    {
        let (text, damaged) = encoding.decode_without_bom_handling(&bytes);
        if damaged {
            let problem = "is not text, or is UTF-16 text that was damaged or cut short";
            return Err(InputError::new(
                path,
                problem,
                "save it again as UTF-8 text",
            ));
        }
        bytes = text.into_owned().into_bytes();
    }
    // DOS-era instruments end a file with Ctrl-Z.
    bytes.pop_if(|last| *last == 0x1a);
    unify_line_ends(&mut bytes);
    if let Some(at) = memchr::memchr(0, &bytes) {
        let line = 1 + memchr::memchr_iter(b'\n', &bytes[..at]).count();
        let problem = "holds NUL bytes: it is a binary or damaged file, not text";
        return Err(InputError::new(path, problem, "export it again as text").at(line));
    }
    Ok(to_utf8(bytes))
}

/// The lines of decoded `text`, as [`str::lines`] gives them but several times as fast.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let end = memchr::memchr(b'\n', text.as_bytes()).map_or(text.len(), |at| at + 1);
        let line;
        (line, text) = text.split_at(end);
        (end > 0).then(|| line.trim_end_matches(['\n', '\r']))
    })
}

/// `bytes` as they are if they are UTF-8, and else decoded from their legacy code page.
pub(super) fn to_utf8(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        let bytes = error.as_bytes();
        let encoding = code_page(&bytes[error.utf8_error().valid_up_to()..], bytes);
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    })
}

/// UTF-16 without a mark shows as a zero in every other byte, since numbers are ASCII.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(SAMPLE_BYTES);
    let mostly_ascii = |low: usize| {
        let ascii = units().filter(|unit| unit[low] != 0 && unit[1 - low] == 0);
        2 * ascii.count() > units().count()
    };
    [UTF_16LE, UTF_16BE]
        .into_iter()
        .enumerate()
        .find_map(|(low, encoding)| mostly_ascii(low).then_some(encoding))
}

/// The legacy code page of `bytes`, whose `tail` starts at the first byte that is not UTF-8.
fn code_page(tail: &[u8], bytes: &[u8]) -> &'static Encoding {
    let start = (bytes.len() - tail.len()).saturating_sub(256);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE_BYTES)];
    // A few signs among numbers mislead a detector of languages, and `µm` must stay `µm`.
    let is_sign = |byte: &u8| byte.is_ascii() || b"\x96\xa0\xb0\xb1\xb2\xb5\xba\xd7".contains(byte);
    if sample.iter().all(is_sign) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, start + sample.len() == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Turns CRLF and CR into LF, in place.
pub(super) fn unify_line_ends(bytes: &mut Vec<u8>) {
    let (mut read, mut written) = (0, 0);
    while let Some(length) = memchr::memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        (read, written) = (read + length + 1, written + length);
        if bytes.get(read) != Some(&b'\n') {
            bytes[written] = b'\n';
            written += 1;
        }
    }
    bytes.drain(written..read);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: impl Into<Vec<u8>>) -> Result<String, InputError> {
        decode(Path::new("f"), bytes.into())
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "width (µm),angle (°)\n250,3\n";
        let marked = format!("\u{feff}{text}");
        for source in [text, &marked] {
            assert_eq!(decoded(source).unwrap(), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = source.encode_utf16().flat_map(order).collect();
                assert_eq!(decoded(bytes).unwrap(), text);
            }
        }
        assert_eq!(decoded(WINDOWS_1252.encode(text).0).unwrap(), text);
    }

    #[test]
    fn a_code_page_is_told_from_its_words() {
        let text = "Измерение диаграммы направленности антенны\n1;2\n";
        let bytes = encoding_rs::WINDOWS_1251.encode(text).0;
        assert_eq!(decoded(bytes).unwrap(), text);
    }

    #[test]
    fn line_ends_are_unified() {
        assert_eq!(decoded("a\r\nb\rc\n\r\nd\x1a").unwrap(), "a\nb\nc\n\nd");
    }

    #[test]
    fn binary_is_refused_at_its_line() {
        assert_eq!(decoded("1 2 3\n4 5\0\0\0").unwrap_err().line, Some(2));
    }

    #[test]
    fn folders_missing_and_huge_files_are_explained() {
        let dir = tempfile::tempdir().unwrap();
        let problem = |path: &Path| read_text(path).unwrap_err().problem;
        let path = dir.path().join("a");
        assert_eq!(problem(dir.path()), "is a folder");
        assert_eq!(problem(&path), "no such file");
        std::fs::File::create(&path)
            .unwrap()
            .set_len(1_000_001)
            .unwrap();
        assert!(read_bytes(&path, 1).unwrap_err().problem.contains("1 MB"));
    }
}
