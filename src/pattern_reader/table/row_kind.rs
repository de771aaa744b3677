//! What one row of a table looks like, by itself.

use super::title::Title;
use crate::input::{Row, parse_number};
use crate::pattern_reader::frequency::frequencies_in_title;

pub(super) fn is_number(cell: &str) -> bool {
    parse_number(cell).is_some() || cell.parse::<f64>().is_ok()
}

pub(super) fn numbers(row: &Row) -> usize {
    row.cells.iter().filter(|cell| is_number(cell)).count()
}

/// Whether `row` is a comment, a line drawn across the table, or the fence of pasted text.
pub(super) fn is_aside(row: &Row) -> bool {
    row.is_comment() || row.is_rule() || row.cells[0].starts_with("```")
}

/// Whether `row` gives a frequency, a plane or a polarisation for the data below it.
pub(super) fn is_block_title(row: &Row) -> bool {
    !frequencies_in_title(&row.cells).is_empty()
        || numbers(row) < 2 && !Title::of_row(row).is_empty()
}
