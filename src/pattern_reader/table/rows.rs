//! The rows of a table told apart: data, headers, titles and damage.

use std::collections::BTreeMap;

use super::header;
use super::heading::{Heading, Role};
use super::row_kind::{is_aside, is_block_title, is_number, numbers};
use crate::input::heading::Quantity;
use crate::input::{InputError, Row, Table, is_missing_value};
use crate::pattern_reader::source::Source;

/// The starts of the names of figures that people put below a table.
const SUMMARIES: &[&str] = &[
    "max", "min", "mean", "av", "peak", "total", "sum", "std", "count", "point", "hpbw", "dist",
];

/// The commonest kind of row with two numbers.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The first numeric column.
    pub key: usize,
    pub width: usize,
}

impl Shape {
    fn of(rows: &[Row]) -> Option<Self> {
        let mut shapes = BTreeMap::new();
        for row in rows.iter().filter(|row| !row.is_comment()).take(2000) {
            let mut numeric = (0..row.cells.len()).filter(|i| is_number(&row.cells[*i]));
            if let (Some(first), Some(_)) = (numeric.next(), numeric.next()) {
                *shapes.entry((first, row.cells.len())).or_insert(0) += 1;
            }
        }
        // Of curves side by side, the longest need not be the first.
        let is_widest = |width| shapes.keys().all(|(_, other)| *other <= width);
        let leftmost = |width| shapes.iter().find(|(shape, n)| shape.1 == width && **n > 2);
        let commonest = (shapes.iter()).max_by_key(|((first, _), n)| (**n, usize::MAX - first))?;
        let (key, width) = *(leftmost(commonest.0.1).filter(|_| is_widest(commonest.0.1)))
            .unwrap_or(commonest)
            .0;
        Some(Self { key, width })
    }

    fn key_cell(self, row: &Row) -> &str {
        row.cells.get(self.key).map_or("", String::as_str)
    }

    fn is_data(self, row: &Row) -> bool {
        is_number(self.key_cell(row)) && !row.is_comment()
    }

    /// Whether `row` has numbers wherever the data have them, but for its key.
    fn resembles_data(self, row: &Row) -> bool {
        row.cells.len() == self.width && numbers(row) + self.key + 1 >= self.width
    }

    /// Whether the key of `row` is a number gone wrong, such as `#REF!`, `n/a` or `1O`.
    fn is_damaged(self, row: &Row) -> bool {
        let key = self.key_cell(row);
        let is_garbled =
            !key.is_empty() && !key.starts_with(char::is_alphabetic) && !is_number(key);
        !is_aside(row)
            && (is_missing_value(key)
                || is_garbled
                    && self.resembles_data(row)
                    && !is_block_title(row)
                    && !Heading::parse(key).is_coordinate())
    }

    /// Whether `row`, below data, is plainly a remark or a figure such as `Max, 14.2`.
    fn is_footer(self, row: &Row) -> bool {
        let text = row.cells.concat();
        let first = Heading::parse(&row.cells[0]);
        let is_summary = first.quantity != Quantity::Unknown
            || first.words.start_with(SUMMARIES)
            || row.cells[0].ends_with([':', '=']);
        text.starts_with(char::is_alphabetic)
            && !self.is_damaged(row)
            && (is_summary && self.key == 0 || !self.resembles_data(row))
    }
}

/// Rows of data, with what stands between them and the data before.
pub(super) struct Block<'a> {
    /// The header's line and headings, if the block has its own.
    pub header: Option<(usize, Vec<Heading>)>,
    /// The other rows above the data.
    pub titles: Vec<&'a Row>,
    pub data: &'a [Row],
}

/// The blocks of `table`, which has at least one, and the shape of its data.
///
/// # Errors
/// At a row that is neither data nor plainly a header, a title or a comment.
pub(super) fn blocks<'a>(
    table: &'a Table,
    source: &Source,
) -> Result<(Vec<Block<'a>>, Shape), InputError> {
    let all = &table.rows[usize::from(header::is_numbering(&table.rows))..];
    let no_data = || {
        let line = all.last().map_or(1, |row| row.line);
        let remedy = "a table needs a column of angles or frequencies and one of levels; check that the file is whole";
        source.fault(line, "ends without a row of at least two numbers", remedy)
    };
    let shape = Shape::of(all).ok_or_else(no_data)?;
    let starts_data = |index: &usize| {
        let mut later = all[index + 1..].iter().filter(|row| !row.is_comment());
        let row = &all[*index];
        shape.is_data(row) && row.cells.len() > 1 && later.next().is_none_or(|r| shape.is_data(r))
    };
    let start = ((0..all.len()).find(starts_data))
        .or_else(|| all.iter().position(|row| shape.is_data(row)))
        .ok_or_else(no_data)?;
    let preamble = &all[..start];
    if let Some(row) = damaged_first_row(preamble, shape) {
        return Err(bad_row_error(table, row, shape));
    }
    let is_seen = |row: &Row| preamble.iter().rev().take(20).any(|r| r.cells == row.cells);
    let is_data = |row: &Row| {
        shape.is_data(row)
            || shape.key_cell(row).is_empty()
                && numbers(row) > 0
                && !is_seen(row)
                && !row.is_comment()
                && !is_block_title(row)
    };
    let is_known = |row: &Row| {
        let mut nearest = preamble.iter().rev().take(20);
        nearest.any(|known| known.cells[0] == row.cells[0] && !row.cells[0].is_empty())
            || is_seen(row)
    };

    let mut blocks = Vec::new();
    let (mut above, mut rest) = all.split_at(start);
    while let Some(first) = rest.first() {
        let is_first = blocks.is_empty();
        let width = if is_first {
            shape.width
        } else {
            first.cells.len()
        };
        let found = header::find(above, width).filter(|(rows, headings)| {
            is_first || headings.iter().any(Heading::is_coordinate) || is_known(&above[rows.start])
        });
        let header_rows = found.as_ref().map_or(0..0, |(rows, _)| rows.clone());
        let titles: Vec<&Row> = (above[..header_rows.start].iter())
            .chain(&above[header_rows.end..])
            .collect();
        let is_plain = |row: &Row| {
            let before_header = row.line < above[header_rows.start].line;
            is_aside(row)
                || !shape.is_damaged(row)
                    && (is_block_title(row)
                        || is_known(row)
                        || before_header && shape.is_footer(row))
        };
        if !is_first && let Some(row) = titles.iter().find(|row| !is_plain(row)) {
            return Err(bad_row_error(table, row, shape));
        }
        let (data, later) = rest.split_at(rest.iter().take_while(|row| is_data(row)).count());
        blocks.push(Block {
            header: found.map(|(rows, headings)| (above[rows.start].line, headings)),
            titles,
            data,
        });
        (above, rest) = later.split_at(later.iter().take_while(|row| !is_data(row)).count());
    }
    let is_plain = |row: &Row| {
        is_aside(row)
            || shape.is_footer(row)
            || is_seen(row)
            || row.cells.len() == 1 && row.cells[0].starts_with(['[', '<'])
    };
    match above.iter().find(|row| !is_plain(row)) {
        Some(row) => Err(bad_row_error(table, row, shape)),
        None => Ok((blocks, shape)),
    }
}

/// The error for a `row` that should have been data: its first cell that is no number.
fn bad_row_error(table: &Table, row: &Row, shape: Shape) -> InputError {
    let fault = (shape.key..shape.width).find_map(|column| table.number(row, column).err());
    fault.unwrap_or_else(|| {
        let problem = "is neither a row of the table nor a title";
        InputError::new(&table.path, problem, "correct the row or remove it").at(row.line)
    })
}

/// A row of data that would pass for a header or a title, among the rows `above` the sound data.
fn damaged_first_row(above: &[Row], shape: Shape) -> Option<&Row> {
    let is_whole = |row: &Row| shape.is_data(row) && numbers(row) + shape.key >= shape.width;
    let names_key = |row: &Row| Heading::parse(shape.key_cell(row)).is_coordinate();
    let is_plain_header =
        |row: &Row| row.cells.len() == shape.width && numbers(row) == 0 && names_key(row);
    let rows: Vec<&Row> = above.iter().filter(|row| !is_aside(row)).collect();
    let Some(header) = rows.iter().rposition(|row| is_plain_header(row)) else {
        if let [.., before, last] = rows[..]
            && is_whole(before)
            && !shape.is_data(last)
            && shape.resembles_data(last)
            && !names_key(last)
        {
            return Some(last);
        }
        // The coordinate need not come first, as where a design variable or a time does.
        if let [.., header, last] = rows[..]
            && header.cells.len() == shape.width
            && numbers(header) == 0
            && shape.resembles_data(last)
            && (header.cells.iter().zip(&last.cells))
                .any(|(name, cell)| Heading::parse(name).role == Role::Angle && is_number(cell))
        {
            return Some(last);
        }
        let damaged = rows
            .into_iter()
            .rev()
            .take_while(|row| shape.is_damaged(row));
        return damaged.last();
    };
    let could_be_data = |row: &Row| {
        let says_nothing = |cell: &String| {
            let heading = Heading::parse(cell);
            heading.role == Role::Unknown && !heading.is_unit() && !cell.is_empty()
        };
        numbers(row) > 0 || row.cells.len() > 1 && row.cells.iter().all(says_nothing)
    };
    rows[header + 1..].iter().copied().find(|row| {
        shape.is_damaged(row)
            || could_be_data(row) && !is_whole(row) && !names_key(row) && !is_block_title(row)
    })
}
