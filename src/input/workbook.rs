//! Spreadsheets (xlsx, xlsb, xls and ods) as rows of text.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{Data, Range, Reader, SheetType, SheetVisible};

use super::delimited::clean;
use super::{Diagnostic, DiagnosticKind};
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
/// With them comes a warning, if other visible sheets hold numbers too.
pub(super) fn rows(
    path: &Path,
    bytes: &[u8],
) -> Result<(Vec<Row>, Option<Diagnostic>), InputError> {
    if bytes.starts_with(ZIP_MAGIC) {
        check_unpacked_size(path, bytes, UNPACKED_LIMIT_MB)?;
    }
    let mut book =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|e| damaged(path, e))?;
    let sheets = book.sheets_metadata().to_vec().into_iter();
    let mut sheets = sheets
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
        .map(|sheet| {
            let rows = book
                .worksheet_range(&sheet.name)
                .map(|all| sheet_rows(&all));
            (format!("\"{:.40}\"", clean(&sheet.name)), rows)
        });
    let mut first = None;
    while let Some((name, rows)) = sheets.next() {
        let rows = rows.map_err(|e| damaged(path, e))?;
        if holds_numbers(&rows) {
            // A damaged sheet may hold numbers too.
            let others = sheets.filter(|(_, rows)| rows.as_deref().map_or(true, holds_numbers));
            let others: Vec<String> = others.map(|(name, _)| name).collect();
            let warning = (!others.is_empty()).then(|| {
                let text = format!(
                    "only the sheet {name} is read, and not {}",
                    others.join(", ")
                );
                DiagnosticKind::Input
                    .says(text)
                    .in_file(path)
                    .remedy("save a sheet as a file of its own to read it")
            });
            return Ok((rows, warning));
        }
        first.get_or_insert(rows);
    }
    Ok((first.unwrap_or_default(), None))
}

fn holds_numbers(rows: &[Row]) -> bool {
    let numbers = |row: &Row| row.cells.iter().filter_map(|c| parse_number(c)).count();
    rows.iter().any(|row| numbers(row) > 1)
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
        with_copies(sheet_data, &["a"])
    }

    /// A workbook whose sheets have `names`, and all the same data.
    fn with_copies(sheet_data: &str, names: &[&str]) -> Vec<u8> {
        let entry = |name| format!(r#"<sheet name="{name}" sheetId="1" r:id="r"/>"#);
        let sheets: String = names.iter().map(entry).collect();
        let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        let link = |kind: &str, target: &str| {
            format!(
                r#"<Relationships><Relationship Id="r" Type="{schema}/{kind}" Target="{target}"/></Relationships>"#
            )
        };
        let book = format!(r#"<workbook xmlns:r="{schema}"><sheets>{sheets}</sheets></workbook>"#);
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
            (vec![Row { line: 3, cells }], None)
        );
    }

    #[test]
    fn other_sheets_of_numbers_are_named() {
        let data = r#"<row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>2</v></c></row>"#;
        let (_, warning) = rows(Path::new("f"), &with_copies(data, &["E", "H", "D"])).unwrap();
        assert!(
            warning
                .unwrap()
                .message
                .contains(r#""E" is read, and not "H", "D""#)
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
