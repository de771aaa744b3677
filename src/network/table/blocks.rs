//! Cutting a table into blocks, each a row of headings over its data.
//!
//! Keysight's PNA puts a block between `BEGIN` and `END`. FieldFox, Copper Mountain and CST write
//! the headings as a comment, and CST stacks one block for each curve.

use super::labels::{self, comment};
use crate::input::heading::{Quantity, Variable};
use crate::input::{Heading, InputError, Row, Table, parse_number};
use crate::network::ReadOptions;
use crate::network::fault::CUT_SHORT;
use crate::network::traces::named_entry;

/// One row of headings and the rows under it.
pub(super) struct Block<'a> {
    /// The line of the headings, or else of the first data.
    pub line: usize,
    pub headings: Vec<Heading>,
    /// The columns of frequencies. A design variable such as `f0` counts only if there is no other.
    pub frequency_columns: Vec<usize>,
    /// The columns of reference impedances.
    pub reference_columns: Vec<usize>,
    /// Whether the file has no heading for the frequency, so that the first column stands for it.
    pub is_unheaded: bool,
    /// The values at which a sweep's other variables stand in the whole block.
    pub variables: Vec<Variable>,
    /// The data, and whatever else stands among them. That is an error only if the block is read.
    pub rows: Vec<&'a Row>,
    /// What was assumed about columns, by their index.
    pub assumptions: Vec<(usize, String)>,
}

/// The blocks whose headings name a frequency.
pub(super) fn headed(table: &Table) -> Result<Vec<Block<'_>>, InputError> {
    let mut found: Vec<Draft> = Vec::new();
    let (mut begun, mut is_ended) = (None, false);
    let mut rest = &table.rows[..];
    while !rest.is_empty() {
        let (text, tail) = rest.split_at(rest.iter().take_while(|row| !is_data(row)).count());
        let (data, tail) = tail.split_at(tail.iter().take_while(|row| is_data(row)).count());
        rest = tail;
        let mut is_reopened = false;
        for row in text {
            if is_marker(row, "begin") {
                (begun, is_reopened) = (Some(row.line), true);
            } else if is_marker(row, "end") {
                (begun, is_ended) = (None, true);
            }
        }
        let heading = (data.first()).and_then(|first| find_heading(text, first, found.is_empty()));
        if let Some((index, labels)) = heading {
            found.push(Draft::new(text, index, labels));
            is_ended = false;
        } else if let Some(last) = found.last_mut() {
            if is_reopened && is_ended {
                let again = Draft {
                    rows: Vec::new(),
                    ..last.clone()
                };
                found.push(again);
                is_ended = false;
            } else if !is_ended {
                // Below the last data a title may stand, but not among them.
                let width = last.labels.len();
                let is_footer = |row: &Row| data.is_empty() && is_title(row, width);
                last.rows
                    .extend(text.iter().filter(|row| !is_aside(row) && !is_footer(row)));
            }
        }
        if let Some(last) = found.last_mut().filter(|_| !is_ended) {
            last.rows.extend(data);
        }
    }
    if let Some(line) = begun.filter(|_| !found.is_empty()) {
        return Err(InputError::new(&table.path, "this BEGIN has no END", CUT_SHORT).at(line));
    }
    Ok(found.into_iter().map(Draft::finish).collect())
}

/// The one block of a table that names no frequency, such as a digitised curve. Its columns are
/// called `column 2` and so on, unless it has headings and `options` give the frequency's unit.
pub(super) fn unheaded<'a>(
    table: &'a Table,
    options: &ReadOptions,
) -> Result<Block<'a>, InputError> {
    let refusal = |lack: &str| {
        InputError::new(
            &table.path,
            format!("is not Touchstone, CITI or MDIF, and has no {lack}"),
            "export a table of numbers under headings such as \"Frequency (GHz)\" and \"S11 (dB)\"",
        )
    };
    let is_keyed = |row: &Row| is_word(&row.cells[0]) && !row.has_missing_value();
    let is_first = |row: &Row| is_data(row) && row.cells.len() > 1 && !is_keyed(row);
    let start = (table.rows.iter().position(is_first))
        .ok_or_else(|| refusal("rows of two or more numbers"))?;
    let width = table.rows[start].cells.len();
    // A row just above that has a number is damaged data, and no heading.
    let above = table.rows[..start].iter().rev();
    let damaged = above.take_while(|row| is_data(row) && row.cells.len() == width);
    let (text, rows) = table.rows.split_at(start - damaged.count());
    let is_heading = |row: &&Row| !is_aside(row) && row.cells.len() == width;
    let mut labels = match text.iter().rfind(is_heading) {
        Some(row) => row.cells.clone(),
        None => (1..=width)
            .map(|column| format!("column {column}"))
            .collect(),
    };
    let first = Heading::parse(&labels[0]);
    let is_open = options.frequency_unit.is_some()
        || first.name == "column_1"
        || first.unit.hertz().is_some();
    if first.quantity != Quantity::Unknown || !is_open {
        return Err(refusal("frequency column"));
    }
    labels[0] = format!("frequency {}", labels[0]);
    let mut rows: Vec<&Row> = rows.iter().filter(|row| !is_aside(row)).collect();
    while rows
        .pop_if(|row| !is_data(row) && is_title(row, width))
        .is_some()
    {}
    let draft = Draft {
        line: rows[0].line,
        labels,
        preamble: text,
        rows,
    };
    Ok(Block {
        is_unheaded: true,
        ..draft.finish()
    })
}

/// A block whose headings are not yet complete.
#[derive(Clone)]
struct Draft<'a> {
    line: usize,
    labels: Vec<String>,
    /// The rows between the data before and this block's.
    preamble: &'a [Row],
    rows: Vec<&'a Row>,
}

impl<'a> Draft<'a> {
    /// The block whose `labels` are those of the row at `index` in `preamble`.
    fn new(preamble: &'a [Row], index: usize, mut labels: Vec<String>) -> Self {
        let mut rows = Vec::new();
        for row in preamble[index + 1..].iter().filter(|row| !row.is_rule()) {
            let is_units = labels::add_units(&mut labels, row);
            if !is_units && !is_aside(row) && !is_title(row, labels.len()) {
                rows.push(row);
            }
        }
        Self {
            line: preamble[index].line,
            labels,
            preamble,
            rows,
        }
    }

    fn finish(mut self) -> Block<'a> {
        labels::add_comments(&mut self.labels, self.preamble);
        let assumptions = labels::name_second_columns(&mut self.labels, &self.rows);
        let headings: Vec<Heading> = self
            .labels
            .iter()
            .map(|label| Heading::parse(label))
            .collect();
        let columns = |test: fn(&Heading) -> bool| -> Vec<usize> {
            (0..headings.len())
                .filter(|&column| test(&headings[column]))
                .collect()
        };
        let mut frequency_columns = columns(|heading| heading.quantity == Quantity::Frequency);
        let is_spelt_out = |column: &usize| headings[*column].words.first().len() > 1;
        if frequency_columns.iter().any(is_spelt_out) {
            frequency_columns.retain(is_spelt_out);
        }
        Block {
            line: self.line,
            frequency_columns,
            reference_columns: columns(Heading::is_reference_impedance),
            headings,
            is_unheaded: false,
            variables: labels::variables(self.preamble),
            rows: self.rows,
            assumptions,
        }
    }
}

/// The row of `text` that heads the data starting at `first`, and its labels.
///
/// A comment may speak of frequency without being a heading. So it counts only if it names a
/// parameter, or is in a heading's form, or stands above the file's first data and fits them.
fn find_heading(text: &[Row], first: &Row, is_first: bool) -> Option<(usize, Vec<String>)> {
    let ranked = text.iter().enumerate().filter_map(|(index, row)| {
        let declared = comment(row, "data");
        let is_formal = !row.is_comment()
            || declared.is_some()
            || text.get(index + 1).is_some_and(Row::is_rule);
        let labels = declared.unwrap_or_else(|| labels::of(row));
        let headings: Vec<Heading> = labels.iter().map(|label| Heading::parse(label)).collect();
        let has_frequency = headings.iter().any(|h| h.quantity == Quantity::Frequency);
        let has_parameter = headings.iter().any(|h| named_entry(h).is_some());
        let fits = labels.len() == first.cells.len();
        let counts = is_formal || (has_parameter || fits) && is_first || has_parameter && fits;
        // A row of units such as `GHz, dB` is no second heading.
        let is_named = headings
            .iter()
            .any(|h| h.quantity == Quantity::Frequency && !h.name.is_empty());
        let rank = (has_parameter && fits, is_formal, has_parameter, is_named);
        (labels.len() > 1 && has_frequency && counts).then_some((rank, index, labels))
    });
    ranked.max().map(|(_, index, labels)| (index, labels))
}

/// Whether `cell` starts otherwise than a number does.
fn is_word(cell: &str) -> bool {
    let first = cell.trim_start_matches(['+', '-', '−', '.']).chars().next();
    first.is_some_and(|c| !c.is_ascii_digit())
}

/// Whether `row` holds data, sound or not: a number in one of its first cells, or in half of them.
fn is_data(row: &Row) -> bool {
    let is_number = |cell: &&String| parse_number(cell).is_some();
    !row.is_comment()
        && (row.cells.iter().take(2).any(|cell| is_number(&cell)) && !is_sentence(row)
            || 2 * row.cells.iter().filter(is_number).count() >= row.cells.len()
            || row.has_missing_value() && !is_sentence(row))
}

/// Whether most cells of `row` are words, as where blanks have split `Board 1 after tuning`.
fn is_sentence(row: &Row) -> bool {
    let is_plain = |cell: &&String| cell.chars().all(char::is_alphabetic) && !cell.is_empty();
    let words = Row {
        line: row.line,
        cells: row.cells.iter().filter(is_plain).cloned().collect(),
    };
    let is_led_by_word = parse_number(&row.cells[0]).is_none();
    is_led_by_word && 2 * words.cells.len() > row.cells.len() && !words.has_missing_value()
}

/// Whether `row`, which holds no data, is plainly a title in a table of `width` columns.
fn is_title(row: &Row, width: usize) -> bool {
    let has_letters = row.cells[0].chars().any(char::is_alphabetic);
    has_letters && is_word(&row.cells[0]) && row.cells.len() != width
}

/// Whether `row` is a comment, a rule or a marker, which may stand anywhere.
fn is_aside(row: &Row) -> bool {
    row.is_comment() || row.is_rule() || is_marker(row, "begin") || is_marker(row, "end")
}

fn is_marker(row: &Row, word: &str) -> bool {
    let first = row.cells[0].split(' ').next();
    first.is_some_and(|first| first.eq_ignore_ascii_case(word))
}
