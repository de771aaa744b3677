//! Finding the slots among a table's cells, whether they run down the page or across it.

use super::labels::{self, Field, Label};
use super::rows::{
    MAX_LABELS, cell, header_texts, is_blank, is_geometry, is_header, is_placeholder, whole_number,
};
use super::unread::{Effect, Unread};
use super::{MAX_SLOTS, Record};
use crate::input::{InputError, Row, Table, parse_number};
use crate::units::{Dimension, rescale};

/// The most ignored labels that are named.
const MAX_IGNORED: usize = 40;

/// The table's slots in reading order, at least one, and the labels of what was not read.
pub(super) fn records(table: &Table) -> Result<(Vec<Record>, Vec<String>), InputError> {
    let mut reader = Reader {
        table,
        records: Vec::new(),
        ignored: Vec::new(),
    };
    match table.rows.iter().find(|row| is_header(row)) {
        Some(header) => {
            reader.read_down()?;
            // A title such as "offsets, lengths" looks like a header too.
            if reader.records.is_empty() && reader.read_across().is_err() {
                return Err(reader.error(header, "no slots follow the header", "add them"));
            }
        }
        None => reader.read_across()?,
    }
    Ok((reader.records, reader.ignored))
}

/// A header, and the blocks that it makes.
struct Columns<'a> {
    header: &'a Row,
    width: usize,
    /// The columns that name no field.
    unread: Vec<Unread>,
    /// A fault counts only once slots follow, since the row may be a title.
    blocks: Result<Vec<Vec<Label>>, labels::Fault>,
}

/// One value of one slot.
struct Cell<'a> {
    label: Label,
    row: &'a Row,
    column: usize,
}

impl Cell<'_> {
    fn text(&self) -> &str {
        cell(self.row, self.column)
    }
}

struct Reader<'a> {
    table: &'a Table,
    records: Vec<Record>,
    /// The labels that name no field and have values.
    ignored: Vec<String>,
}

impl Reader<'_> {
    fn error(&self, row: &Row, problem: impl Into<String>, remedy: &str) -> InputError {
        InputError::new(&self.table.path, problem, remedy).at(row.line)
    }

    /// A slot a row, in one block or several side by side. The header may come again.
    fn read_down(&mut self) -> Result<(), InputError> {
        let rows = &self.table.rows;
        let mut columns: Option<Columns> = None;
        for (at, row) in rows.iter().enumerate() {
            let has_true_header = columns.as_ref().is_some_and(|c| !c.header.is_comment());
            if row.is_comment() && cell(row, 0) != "#" && has_true_header {
                continue;
            }
            if is_header(row) {
                let texts = header_texts(rows, at);
                let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
                columns = Some(Columns {
                    header: row,
                    width: texts.len(),
                    unread: Unread::among(&texts),
                    blocks: labels::blocks(&texts),
                });
            } else if let Some(columns) = columns.as_ref().filter(|_| !row.is_comment()) {
                self.read_row(row, columns)?;
            }
        }
        Ok(())
    }

    fn read_row(&mut self, row: &Row, columns: &Columns) -> Result<(), InputError> {
        let is_value = |text: &str| {
            let digits = text.trim_start_matches(['-', '−', '+', '.']);
            digits.starts_with(|c: char| c.is_ascii_digit())
                || whole_number(text).is_some()
                || text.parse::<f64>().is_ok()
        };
        let blocks = match &columns.blocks {
            Ok(blocks) => blocks,
            Err(_) if !row.cells.iter().any(|text| is_value(text)) => return Ok(()),
            Err(fault) => return Err(self.error(columns.header, &fault.problem, fault.remedy)),
        };
        let mut labels = blocks.iter().flatten();
        let is_numbered = labels.clone().any(|label| label.field == Field::Number);
        // Captions, footnotes and units. Without slot numbers to reveal a loss, rows among the
        // slots are not passed over.
        if !labels.any(|label| is_value(cell(row, label.index))) {
            if blocks.iter().any(|block| is_placeholder(row, block)) {
                let problem = format!("a slot's row holds \"{:.60}\"", row.cells.join(", "));
                return Err(self.error(row, problem, "fill in its numbers, or remove the row"));
            }
            if is_numbered || self.records.is_empty() || row.cells.len() == 1 {
                return Ok(());
            }
        }
        let mut extra = row.cells.iter().skip(columns.width);
        if extra.any(|text| parse_number(text).is_some()) {
            let problem = format!(
                "this row has {} values, but the header has {}",
                row.cells.len(),
                columns.width
            );
            let remedy = "label every column; with decimal commas, separate columns by semicolons";
            return Err(self.error(row, problem, remedy));
        }
        for unread in &columns.unread {
            self.pass_over(unread, row, cell(row, unread.index))?;
        }
        for block in blocks {
            let cells = block.iter().map(|&label| Cell {
                label,
                row,
                column: label.index,
            });
            self.push(&cells.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    /// Notes that the cell `text` of `row` is not read, unless the board would differ by it.
    fn pass_over(&mut self, unread: &Unread, row: &Row, text: &str) -> Result<(), InputError> {
        let Unread { label, effect, .. } = unread;
        if is_blank(text) {
            return Ok(());
        }
        if !effect.has_no_effect(text) {
            let problem = format!(
                "\"{label}\" is \"{text:.40}\", which the board cannot have: a slot lies straight along the guide, with one offset, length and width"
            );
            let remedy =
                format!("remove \"{label}\", or call it \"note\" if it does not shape the board");
            return Err(self.error(row, problem, &remedy));
        }
        let name = match label.as_str() {
            "" => format!("unlabelled column {}", unread.index + 1),
            _ => format!("\"{label}\""),
        };
        if self.ignored.len() < MAX_IGNORED && !self.ignored.contains(&name) {
            self.ignored.push(name);
        }
        Ok(())
    }

    /// A slot a column, with labels down the left, in one band or several stacked.
    fn read_across(&mut self) -> Result<(), InputError> {
        let margin = |row: &Row| row.cells.iter().take_while(|c| c.is_empty()).count();
        let label_column = self.table.rows.iter().map(margin).min().unwrap_or(0);
        let rows = self.table.rows.iter().filter(|row| {
            let mut values = row.cells.iter().skip(label_column + 1);
            let label = cell(row, label_column);
            // A row of words, such as the slots' shapes, and not a caption with a comma in it.
            let is_wordy = row.cells.len() > label_column + 2
                && values.clone().all(|value| !value.contains(' '));
            let is_named = Field::named(label).is_some() || is_wordy && is_geometry(label);
            (!row.is_comment() || cell(row, 0) == "#") && values.any(|c| parse_number(c).is_some())
                || is_named && !row.is_comment() && !is_header(row)
        });
        let rows: Vec<&Row> = rows.take(MAX_LABELS).collect();
        let texts: Vec<&str> = rows.iter().map(|row| cell(row, label_column)).collect();
        let is_field = |text: &&str| Field::named(text).is_some_and(|f| f != Field::Number);
        if !texts.iter().any(is_field) {
            return Err(self.no_header());
        }
        let bands = labels::blocks(&texts)
            .map_err(|fault| self.error(rows[fault.index], fault.problem, fault.remedy))?;
        let first = bands.iter().flatten().next().map_or(0, |label| label.index);
        for mut unread in Unread::among(&texts) {
            let row = rows[unread.index];
            let values = row.cells.get(label_column + 1..).unwrap_or_default();
            // Above the slots, a label with one number is a remark on the whole board.
            let numbers = values.iter().filter_map(|value| parse_number(value));
            if unread.index < first && numbers.count() == 1 {
                unread.effect = Effect::Nothing;
            }
            for value in values {
                self.pass_over(&unread, row, value)?;
            }
        }
        for band in bands {
            let widths = band.iter().map(|label| rows[label.index].cells.len());
            for column in label_column + 1..widths.max().unwrap_or(0) {
                let cells = band.iter().map(|&label| Cell {
                    label,
                    row: rows[label.index],
                    column,
                });
                self.push(&cells.collect::<Vec<_>>())?;
            }
        }
        if self.records.is_empty() {
            return Err(self.no_header());
        }
        Ok(())
    }

    /// Points at the row that comes nearest to being a header.
    fn no_header(&self) -> InputError {
        let remedy = "head the columns slot, offset_mm, length_mm";
        for row in &self.table.rows {
            let has = |field| row.cells.iter().any(|c| Field::named(c) == Some(field));
            match (has(Field::Offset), has(Field::Length)) {
                (true, false) => return self.error(row, "there is no length column", remedy),
                (false, true) => return self.error(row, "there is no offset column", remedy),
                _ => {}
            }
        }
        let problem = "no header names the slots' offsets and lengths";
        InputError::new(&self.table.path, problem, remedy).at(self.table.rows[0].line)
    }

    /// Adds the slot that `cells` describe, unless all are blank.
    fn push(&mut self, cells: &[Cell]) -> Result<(), InputError> {
        if cells.iter().all(|cell| is_blank(cell.text())) {
            return Ok(());
        }
        if self.records.len() == MAX_SLOTS {
            let problem = format!("a table is limited to {MAX_SLOTS} slots");
            return Err(self.error(cells[0].row, problem, "shorten the array"));
        }
        let mut record = Record {
            number: self.records.len() as u32 + 1,
            ..Record::default()
        };
        for cell in cells {
            match cell.label.field {
                Field::Number => record.number = self.count(cell)?,
                Field::Guide => record.guide = Some(self.count(cell)?),
                Field::Offset => (record.offset, record.line) = (self.length(cell)?, cell.row.line),
                Field::Length => record.length = self.length(cell)?,
                Field::Width => record.width = Some(self.length(cell)?),
                Field::Position => record.position = Some(self.length(cell)?),
                // The last slot has no next one.
                Field::Spacing if is_blank(cell.text()) => {}
                Field::Spacing => record.spacing = Some(self.length(cell)?),
            }
        }
        self.records.push(record);
        Ok(())
    }

    fn count(&self, cell: &Cell) -> Result<u32, InputError> {
        whole_number(cell.text()).ok_or_else(|| {
            let problem = format!(
                "column {} holds \"{:.40}\", not a {} number",
                cell.column + 1,
                cell.text(),
                cell.label.field.name()
            );
            self.error(cell.row, problem, "count in whole numbers from 1")
        })
    }

    /// A number in the label's unit, or with a unit of its own.
    fn length(&self, cell: &Cell) -> Result<f64, InputError> {
        match self.table.number(cell.row, cell.column) {
            Ok(value) => Ok(rescale(value, cell.label.scale)),
            Err(error) => Dimension::Length
                .parse(cell.text())
                .map_err(|_| InputError {
                    problem: format!("the {} in {}", cell.label.field.name(), error.problem),
                    ..error
                }),
        }
    }
}
