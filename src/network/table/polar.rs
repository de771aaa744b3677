//! Cells that hold a magnitude and a phase, as ADS writes `0.1 / -45`.

use crate::input::{Row, Table, parse_number};
use crate::units::Dimension;

/// The two numbers of such a cell.
fn halves(cell: &str) -> Option<[&str; 2]> {
    let (size, angle) = cell.split_once(" / ")?;
    let halves = [size.trim(), angle.trim()];
    (halves.iter().all(|half| parse_number(half).is_some())).then_some(halves)
}

/// The cells of `row`, joined again where blanks have split `25 GHz` or `0.1 / -45`.
fn joined(row: &Row) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for cell in &row.cells {
        let goes_on = cell == "/" || Dimension::Frequency.scale(&cell.to_lowercase()).is_some();
        match cells.last_mut() {
            Some(last) if goes_on || last.ends_with(" /") => *last += &format!(" {cell}"),
            _ => cells.push(cell.clone()),
        }
    }
    cells
}

/// `table` with two columns for each column of such cells, if it has any under a heading.
pub(super) fn split(table: &Table) -> Option<Table> {
    let is_polar = |row: &Row| {
        row.cells.iter().any(|cell| cell.contains('/'))
            && joined(row).iter().any(|cell| halves(cell).is_some())
    };
    let first = table.rows.iter().position(is_polar)?;
    let model = joined(&table.rows[first]);
    let heading = &table.rows[first.checked_sub(1)?];
    let is_label = |cell: &String| cell.starts_with(char::is_alphabetic);
    if heading.cells.len() != model.len() || !heading.cells.iter().all(is_label) {
        return None;
    }
    let widen = |row: &Row| {
        let mut cells = Vec::new();
        for (column, cell) in joined(row).iter().enumerate() {
            let is_pair = model.get(column).and_then(|cell| halves(cell)).is_some();
            match halves(cell) {
                Some(halves) if is_pair => cells.extend(halves.map(str::to_owned)),
                None if is_pair && is_label(cell) => {
                    cells.extend(["magnitude", "phase"].map(|part| format!("{cell} {part}")));
                }
                // The empty cell is refused with its line.
                None if is_pair => cells.extend([cell.clone(), String::new()]),
                _ => cells.push(cell.clone()),
            }
        }
        Row {
            line: row.line,
            cells,
        }
    };
    let (titles, rows) = table.rows.split_at(first - 1);
    let rows = titles.iter().cloned().chain(rows.iter().map(widen));
    Some(table.with_rows(rows.collect()))
}
