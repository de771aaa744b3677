//! Delimited text and spreadsheets as a grid of cells.

use std::path::{Path, PathBuf};

use super::Diagnostic;
use super::number::{could_group, shows_decimal_mark};
use super::text::{decode, read_bytes};
use super::{InputError, Row, delimited, parse_number, workbook};

/// The largest table file that is read, in MB.
const TABLE_LIMIT_MB: u64 = 128;

/// The rows of a table file: titles, comments, headers and data alike, without the empty ones.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// The file that the rows came from.
    pub path: PathBuf,
    /// The rows, in file order.
    pub rows: Vec<Row>,
    /// A warning that names a workbook's other sheets of numbers.
    pub unread: Option<Diagnostic>,
    /// The mark that this file does not use for decimals, and so may use for thousands.
    doubtful_mark: Option<char>,
}

impl Table {
    /// Reads delimited text or a workbook, told apart by their content.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let bytes = read_bytes(path, TABLE_LIMIT_MB)?;
        if workbook::is_workbook(&bytes) {
            let (rows, unread) = workbook::rows(path, &bytes)?;
            Ok(Self {
                unread,
                ..Self::new(path, rows, None)?
            })
        } else {
            Self::parse(path, &decode(path, bytes)?)
        }
    }

    /// Splits decoded text; `path` is for messages only.
    pub fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        let (separator, rows) = delimited::split(text);
        Self::new(path, rows, Some(separator))
    }

    /// `separator` is `None` for a workbook.
    fn new(path: &Path, rows: Vec<Row>, separator: Option<char>) -> Result<Self, InputError> {
        if rows.is_empty() {
            return Err(InputError::new(
                path,
                "is empty",
                "export or save the table again",
            ));
        }
        let evidence = |mark| {
            let cells = rows.iter().flat_map(|row| &row.cells);
            cells.filter(move |cell| shows_decimal_mark(cell, mark))
        };
        // It matters only whether the points are none, fewer than the commas, or more.
        let commas = evidence(',').count();
        let doubtful_mark = match (evidence('.').take(commas + 1).count(), commas) {
            // Spreadsheets write semicolons where the comma is taken for decimals.
            (0, 0) if separator == Some(';') => None,
            (0, 1..) if separator.is_some() => Some('.'),
            (points, commas) if commas > points => None,
            _ => Some(','),
        };
        let path = path.to_owned();
        Ok(Self {
            path,
            rows,
            unread: None,
            doubtful_mark,
        })
    }

    /// Other `rows` of the same file, whose numbers are written the same way.
    pub fn with_rows(&self, rows: Vec<Row>) -> Self {
        Self {
            path: self.path.clone(),
            rows,
            unread: self.unread.clone(),
            doubtful_mark: self.doubtful_mark,
        }
    }

    /// The finite number in `column` of `row`, or an error that names the line and the cell.
    pub fn number(&self, row: &Row, column: usize) -> Result<f64, InputError> {
        let cell = row.cells.get(column).map_or("", String::as_str);
        let fault = |problem: String, remedy: &str| {
            let problem = format!("column {} {problem}", column + 1);
            InputError::new(&self.path, problem, remedy).at(row.line)
        };
        match (parse_number(cell), self.doubtful_mark) {
            (Some(_), Some(mark)) if could_group(cell, mark) => Err(fault(
                format!("holds \"{cell}\", where \"{mark}\" could mark decimals or thousands"),
                "use one decimal mark throughout, and no thousands separators",
            )),
            (Some(value), _) => Ok(value),
            (None, _) if cell.is_empty() => Err(fault(
                "is empty".to_owned(),
                "fill in the value or remove the row",
            )),
            (None, _) => Err(fault(
                format!("holds \"{cell:.40}\", not a number"),
                "correct the value or remove the row",
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn table(text: &str) -> Table {
        Table::parse(Path::new("f"), text).unwrap()
    }

    fn last_row(text: &str) -> Result<Vec<f64>, InputError> {
        let table = table(text);
        let row = table.rows.last().unwrap();
        (0..row.cells.len()).map(|i| table.number(row, i)).collect()
    }

    #[test]
    fn dialects_read_alike() {
        for text in [
            "a,b,c\n1, -0.5, 3.756,,\n,,\n",
            "Board 1, rev. 2; 25 GHz\na;b;c\n1;-0,5;3,756;\n",
            "sep=;\n1;-0,5;3,756",
            "# 1, 2, 3\n# 4, 5, 6\n1\t−0,5\u{a0}\t3,756\t",
            "  1   -0,5  3,756",
            "1\u{a0}-0.5\u{a0}3.756",
            "1 | -0.5 | 3.756",
            "\"5 inch board\n\"1\",\"-0,5\",\"3,756\"",
        ] {
            assert_eq!(last_row(text).unwrap(), [1.0, -0.5, 3.756], "{text}");
        }
    }

    #[test]
    fn headers_keep_their_words_together() {
        for (text, header) in [
            ("\"a, \"\"b\"\"\",\"c\nd\"\n1,2", ["a, \"b\"", "c d"]),
            (
                "Phi  [deg.] Abs(V )[V ]\n1 2",
                ["Phi [deg.]", "Abs(V )[V ]"],
            ),
            (
                "Slot no   Slot offset\n1 2\n2 3",
                ["Slot no", "Slot offset"],
            ),
            ("data set\tgain\nboard 1\t2", ["data set", "gain"]),
        ] {
            assert_eq!(table(text).rows[0].cells, header);
        }
    }

    #[test]
    fn ambiguous_numbers_are_errors() {
        for text in ["0.5\t2\n1\t1,234", "0,5;2\n1;1.234", "1,2\n1,\"1,234\""] {
            let error = last_row(text).unwrap_err();
            assert!(error.problem.contains("thousands"), "{text}");
            assert_eq!(error.line, Some(2));
        }
    }

    #[test]
    fn an_empty_file_is_an_error() {
        assert!(Table::parse(Path::new("f"), " \n,,\n").is_err());
    }

    proptest! {
        #![proptest_config(crate::seeded(256, 1))]

        #[test]
        fn numbers_survive_any_dialect(
            values in prop::collection::vec(-1e4..1e4f64, 2..6),
            separator in prop::sample::select(vec![",", ";", "\t", "|", "  ", ", "]),
            comma: bool,
        ) {
            let mark = if comma && !separator.contains(',') { "," } else { "." };
            let cells: Vec<_> = values.iter().map(|v| v.to_string().replace('.', mark)).collect();
            let text = format!("A title, with; marks\n{}", cells.join(separator));
            prop_assert_eq!(last_row(&text).unwrap(), values);
        }

        #[test]
        fn no_text_gives_an_empty_row(text in "[0-9a\",;.()\\[ \t\n−µ]{0,60}") {
            if let Ok(table) = Table::parse(Path::new("f"), &text) {
                prop_assert!(table.rows.iter().all(|row| !row.cells.last().unwrap().is_empty()));
            }
        }
    }
}
