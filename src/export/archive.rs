//! The zip that is uploaded to a shop.

use std::io::{Cursor, Write};

use chrono::{Datelike, Timelike};
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::{ExportError, File, Timestamp};

/// A zip of `files`. Without a `date` that zip can hold, they are dated 1 January 1980.
pub(super) fn write(files: &[File], date: Option<Timestamp>) -> Result<Vec<u8>, ExportError> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(date.and_then(zip_date).unwrap_or_default())
        .unix_permissions(0o644);
    let pack = || -> ZipResult<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in files {
            zip.start_file(name.as_str(), options)?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    pack().map_err(|error| ExportError::new("zip", error))
}

fn zip_date(Timestamp(date): Timestamp) -> Option<DateTime> {
    let [month, day, hour, minute, second] = [
        date.month(),
        date.day(),
        date.hour(),
        date.minute(),
        date.second(),
    ]
    .map(|n| n as u8);
    DateTime::from_date_and_time(date.year() as u16, month, day, hour, minute, second).ok()
}
