//! Telling a slot table's headers, units and placeholders from its slots.

use super::MAX_SLOTS;
use super::labels::{self, Field, Label};
use super::unread::Effect;
use crate::input::heading::Unit;
use crate::input::{Row, parse_number};
use crate::units::Dimension;

/// The most labels that a table may have: room for every slot to be a block of its own.
pub(super) const MAX_LABELS: usize = 4 * MAX_SLOTS;

pub(super) fn is_header(row: &Row) -> bool {
    let has = |field| row.cells.iter().any(|c| Field::named(c) == Some(field));
    row.cells.len() <= MAX_LABELS && has(Field::Offset) && has(Field::Length)
}

pub(super) fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).map_or("", String::as_str)
}

/// Empty, or a dash or the like that stands for nothing.
pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(|c| "-–—−".contains(c)) || text.eq_ignore_ascii_case("n/a")
}

/// `7`, `7.0`, `S7` or `Slot 7`.
pub(super) fn whole_number(text: &str) -> Option<u32> {
    let text = text.to_lowercase();
    let prefixes = ["slot", "element", "s"];
    let bare = prefixes.iter().find_map(|prefix| text.strip_prefix(prefix));
    let value = parse_number(bare.unwrap_or(&text).trim())?;
    (value.fract() == 0.0 && (0.0..1e6).contains(&value)).then_some(value as u32)
}

/// The header at `rows[at]`, completed from a row of headings above it and a row of units below.
pub(super) fn header_texts(rows: &[Row], at: usize) -> Vec<String> {
    let is_words = |row: &&Row| row.cells.iter().all(|c| parse_number(c).is_none());
    let above = rows[..at].last().filter(is_words);
    let above = above.filter(|row| row.cells.len() > 1);
    let below = rows.get(at + 1).filter(is_words);
    let below = below.filter(|row| !is_header(row) && !row.is_comment());
    let below = below.filter(|row| {
        let is_repeated = row.cells.len() > 1 && row.cells.iter().all(|text| *text == row.cells[0]);
        has_unit(row) || !is_repeated && !row.has_missing_value()
    });
    let width = rows[at].cells.len();
    let width = above.map_or(width, |row| row.cells.len().clamp(width, MAX_LABELS));
    let texts = (0..width).map(|column| {
        let own = cell(&rows[at], column);
        let heading = above.map_or("", |row| cell(row, column));
        let text = if own.is_empty() && is_geometry(heading) {
            heading
        } else {
            own
        };
        let under = below.map_or("", |row| cell(row, column));
        let is_unit = !is_blank(under) && !under.contains(' ') && column > 0
            || Dimension::Length
                .scale(under.trim_matches(BRACKETS))
                .is_some();
        if is_unit && !text.is_empty() && labels::heading(text).unit == Unit::Unstated {
            format!("{text} ({})", under.trim_matches(BRACKETS))
        } else {
            text.to_owned()
        }
    });
    let mut texts: Vec<String> = texts.collect();
    while texts.pop_if(|text| text.is_empty()).is_some() {}
    texts
}

/// Whether `label` names a field, or something else that shapes a slot.
pub(super) fn is_geometry(label: &str) -> bool {
    Field::named(label).is_some() || Effect::of(label) != Effect::Nothing
}

/// Whether `row`, which has no numbers, stands for a slot all the same: it holds a spreadsheet's
/// error, or one word such as `TBD` for both the offset and the length.
pub(super) fn is_placeholder(row: &Row, block: &[Label]) -> bool {
    let text = |field| {
        let label = block.iter().find(|label| label.field == field);
        label.map_or("", |label| cell(row, label.index))
    };
    let offset = text(Field::Offset);
    let is_word = offset.contains(|c: char| c.is_alphabetic() || "?#".contains(c));
    !has_unit(row) && (row.has_missing_value() || is_word && offset == text(Field::Length))
}

fn has_unit(row: &Row) -> bool {
    let is_length = |text: &String| labels::heading(text).unit.metres().is_some();
    row.cells.iter().take(MAX_LABELS).any(is_length)
}

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];
