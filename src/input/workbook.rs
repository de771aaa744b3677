//! Spreadsheets (xlsx, xlsb, xls and ods) as rows of text.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{Data, Range, Reader, SheetType, SheetVisible};

use super::delimited::clean;
use super::{InputError, Row, parse_number};

/// The most that a workbook may unpack to, in MB.
const UNPACKED_LIMIT_MB: u64 = 256;
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const OLE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// Whether `bytes` start as a workbook does, whatever the file is called.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_MAGIC) || bytes.starts_with(OLE_MAGIC)
}

/// The rows of the first visible sheet that holds a table of numbers, or else of the first one.
pub(super) fn rows(path: &Path, bytes: &[u8]) -> Result<Vec<Row>, InputError> {
    if bytes.starts_with(ZIP_MAGIC) {
        check_unpacked_size(path, bytes, UNPACKED_LIMIT_MB)?;
    }
    let mut book =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|e| damaged(path, e))?;
    let mut first = None;
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.visible != SheetVisible::Visible || sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let range = book.worksheet_range(&sheet.name);
        let rows = sheet_rows(&range.map_err(|e| damaged(path, e))?);
        let numbers = |row: &Row| row.cells.iter().filter_map(|c| parse_number(c)).count();
        if rows.iter().any(|row| numbers(row) > 1) {
            return Ok(rows);
        }
        first.get_or_insert(rows);
    }
    Ok(first.unwrap_or_default())
}

fn damaged(path: &Path, cause: impl Display) -> InputError {
    InputError::new(
        path,
        format!("is not a workbook that can be read: {cause}"),
        "save it again as xlsx or CSV, without a password",
    )
}

/// Unpacks the archive into nothing, because the sizes that it states need not be true.
fn check_unpacked_size(path: &Path, bytes: &[u8], limit_mb: u64) -> Result<(), InputError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|e| damaged(path, e))?;
    let mut room = limit_mb * 1_000_000;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|e| damaged(path, e))?;
        let size = io::copy(&mut entry.take(room + 1), &mut io::sink());
        let size = size.map_err(|e| damaged(path, e))?;
        room = room.checked_sub(size).ok_or_else(|| {
            let problem = format!("unpacks to more than the limit of {limit_mb} MB");
            InputError::new(path, problem, "save the one sheet that is needed as CSV")
        })?;
    }
    Ok(())
}

fn sheet_rows(range: &Range<Data>) -> Vec<Row> {
    let first_line = range.start().map_or(0, |(row, _)| row as usize) + 1;
    let row = |(line, data): (usize, &[Data])| {
        let last = data.iter().rposition(|cell| *cell != Data::Empty)?;
        let mut cells: Vec<String> = data[..=last].iter().map(cell_text).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.is_empty()).then_some(Row { line, cells })
    };
    (first_line..).zip(range.rows()).filter_map(row).collect()
}

fn cell_text(cell: &Data) -> String {
    match cell {
        // Excel turns a typed 3.5 into the third of May, whose serial number is no measurement.
        Data::DateTime(_) => "(a date)".to_owned(),
        other => clean(&other.to_string().replace('\n', " ")),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn xlsx(sheet_data: &str) -> Vec<u8> {
        let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        let link = |kind: &str, target: &str| {
            format!(
                r#"<Relationships><Relationship Id="r" Type="{schema}/{kind}" Target="{target}"/></Relationships>"#
            )
        };
        let book = format!(
            r#"<workbook xmlns:r="{schema}"><sheets><sheet name="a" sheetId="1" r:id="r"/></sheets></workbook>"#
        );
        let sheet = format!("<worksheet><sheetData>{sheet_data}</sheetData></worksheet>");
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, text) in [
            ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
            ("xl/workbook.xml", book),
            (
                "xl/_rels/workbook.xml.rels",
                link("worksheet", "worksheets/a.xml"),
            ),
            ("xl/worksheets/a.xml", sheet),
        ] {
            zip.start_file(name, zip::write::SimpleFileOptions::default())
                .unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    #[test]
    fn cells_keep_their_row_numbers() {
        let bytes = xlsx(r#"<row r="3"><c r="B3"><v>1</v></c><c r="D3"><v>-0.125</v></c></row>"#);
        assert!(is_workbook(&bytes));
        let cells = ["1", "", "-0.125"].map(String::from).to_vec();
        assert_eq!(
            rows(Path::new("f"), &bytes).unwrap(),
            [Row { line: 3, cells }]
        );
    }

    #[test]
    fn cut_and_overlarge_workbooks_are_refused() {
        let (path, bytes) = (Path::new("f"), xlsx(&" ".repeat(1_000_000)));
        assert!(rows(path, &bytes[..bytes.len() / 2]).is_err());
        let error = check_unpacked_size(path, &bytes, 1).unwrap_err();
        assert!(error.problem.contains("1 MB"));
    }
}
