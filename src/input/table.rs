//! Delimited text as a grid of cells.

use std::path::{Path, PathBuf};

use super::{InputError, parse_number, read_text};

/// One row of a [`Table`] that holds something.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    /// The line or spreadsheet row, counted from 1.
    pub line: usize,
    /// The cells, unquoted and trimmed.
    pub cells: Vec<String>,
}

/// The rows of a table file: titles, comments, headers and data alike, without the empty ones.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// The file that the rows came from.
    pub path: PathBuf,
    /// The rows, in file order.
    pub rows: Vec<Row>,
}

impl Table {
    /// Reads a table file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(path, &read_text(path)?)
    }

    /// Splits decoded text; `path` is for messages only.
    pub fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        let rows = (1..)
            .zip(text.lines())
            .filter(|(_, text)| !text.trim().is_empty())
            .map(|(line, text)| Row {
                line,
                cells: text.split(',').map(|c| c.trim().to_owned()).collect(),
            })
            .collect();
        Ok(Self {
            path: path.to_owned(),
            rows,
        })
    }

    /// The finite number in `column` of `row`, or an error that names the line and the cell.
    pub fn number(&self, row: &Row, column: usize) -> Result<f64, InputError> {
        let cell = row.cells.get(column).map_or("", String::as_str);
        parse_number(cell).ok_or_else(|| {
            let problem = format!("column {} holds \"{cell}\", not a number", column + 1);
            InputError::new(&self.path, problem, "correct the value or remove the row").at(row.line)
        })
    }
}
