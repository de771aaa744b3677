//! Finding the slots among a table's cells.

use super::{MAX_SLOTS, Record};
use crate::input::{InputError, Table};

/// The records of a table with the columns `slot, offset_mm, length_mm`.
pub(super) fn records(table: &Table) -> Result<Vec<Record>, InputError> {
    let header = ["slot", "offset_mm", "length_mm"];
    let start = table.rows.iter().position(|row| row.cells == header);
    let rows = start.map(|start| &table.rows[start + 1..]);
    let rows = rows.filter(|rows| (1..=MAX_SLOTS).contains(&rows.len()));
    let remedy = "list 1 to 2000 slots under the header slot,offset_mm,length_mm";
    let rows = rows.ok_or_else(|| InputError::new(&table.path, "no slot table found", remedy))?;
    let records = rows.iter().map(|row| {
        Ok(Record {
            line: row.line,
            number: table.number(row, 0)? as u32,
            guide: None,
            offset: table.number(row, 1)? * 1e-3,
            length: table.number(row, 2)? * 1e-3,
            width: None,
            spacing: None,
            position: None,
        })
    });
    records.collect()
}
