//! Matrices nested under a frequency and a polarisation, as ETS-Lindgren's EMQuest writes them.
//!
//! ```text
//! Total, Frequency (MHz)
//!      , 24000, Theta Angle (deg), -180,        -174
//!      ,      , Phi Angle (deg),   Power (dBm), Power (dBm)
//!      ,      , 0,                 -50.1,       -49.7
//! ```

use std::collections::HashSet;

use super::heading::Heading;
use crate::input::{InputError, Row, Table, parse_number};

/// The two rows that head one matrix.
struct Head<'a> {
    /// The upper row, which names the coordinate that runs across and gives its values.
    across: &'a Row,
    /// The column of that name.
    across_at: usize,
    /// The lower row, which names the coordinate that runs down, and then the levels.
    down: &'a Row,
    /// The column of that name, and of its values below.
    down_at: usize,
}

fn is_number(cell: &str) -> bool {
    parse_number(cell).is_some()
}

fn is_coordinate(cell: &str) -> bool {
    Heading::parse(cell).is_coordinate()
}

fn indent(row: &Row) -> usize {
    row.cells.iter().take_while(|cell| cell.is_empty()).count()
}

impl<'a> Head<'a> {
    /// The head that starts `rows`, if one does.
    fn of(rows: &'a [Row]) -> Option<Self> {
        let [across, down, ..] = rows else {
            return None;
        };
        let down_at = indent(down);
        if down_at == 0 || down.cells[down_at..].iter().any(|cell| is_number(cell)) {
            return None;
        }
        let across_at = across.cells.iter().rposition(|cell| !is_number(cell))?;
        let is_head = across.cells.len() > across_at + 2
            && down.cells.len() > down_at + 1
            && is_coordinate(&across.cells[across_at])
            && is_coordinate(&down.cells[down_at]);
        is_head.then_some(Self {
            across,
            across_at,
            down,
            down_at,
        })
    }

    fn values(&self) -> &'a [String] {
        &self.across.cells[self.across_at + 1..]
    }
}

/// What stands to the left of the matrices.
#[derive(Default)]
struct Margin<'a> {
    /// The polarisation or format.
    section: &'a str,
    /// For each column, the coordinate that heads it and its latest value.
    coordinates: Vec<Option<(&'a str, &'a str)>>,
}

impl<'a> Margin<'a> {
    fn note(&mut self, cells: &'a [String]) {
        self.coordinates
            .resize(self.coordinates.len().max(cells.len()), None);
        for (column, cell) in cells.iter().enumerate().filter(|(_, c)| !c.is_empty()) {
            let coordinate = &mut self.coordinates[column];
            if is_number(cell) {
                coordinate.iter_mut().for_each(|(_, value)| *value = cell);
            } else if column == 0 {
                self.section = cell;
            } else {
                *coordinate = is_coordinate(cell).then_some((cell, ""));
            }
        }
    }

    /// The coordinates in the first `columns`, each with its value.
    fn left_of(&self, columns: usize) -> Vec<(&'a str, &'a str)> {
        let coordinates = self.coordinates.iter().take(columns);
        coordinates.flatten().copied().collect()
    }
}

/// A table of nested matrices as long tables, one below another, or `None` if it has none.
pub(super) fn flatten(table: &Table) -> Result<Option<Table>, InputError> {
    let all = &table.rows[..];
    let heads = (0..all.len()).filter_map(|index| Head::of(&all[index..]));
    let lower_rows: HashSet<&[String]> = heads.map(|head| &head.down.cells[..]).collect();
    if lower_rows.is_empty() {
        return Ok(None);
    }
    let mut margin = Margin::default();
    let (mut flat, mut last_header) = (Vec::new(), Vec::new());
    let mut index = 0;
    while index < all.len() {
        let Some(head) = Head::of(&all[index..]) else {
            if index > 0 && lower_rows.contains(&all[index].cells[..]) {
                let problem = "heads a matrix, but not with a name and then only numbers";
                let error = InputError::new(&table.path, problem, "correct the row");
                return Err(error.at(all[index - 1].line));
            }
            margin.note(&all[index].cells);
            index += 1;
            continue;
        };
        for (column, coordinate) in margin.coordinates.iter().enumerate().take(head.across_at) {
            if coordinate.is_some() && !head.across.cells[column].is_empty() {
                table.number(head.across, column)?;
            }
        }
        margin.note(&head.across.cells[..head.across_at]);
        let (mut header, outer): (Vec<&str>, Vec<&str>) =
            margin.left_of(head.across_at).into_iter().unzip();
        let level = format!("{} {}", margin.section, head.down.cells[head.down_at + 1]);
        header.push(&head.down.cells[head.down_at]);
        header.extend([&head.across.cells[head.across_at], level.trim()]);
        let header = row_of(head.across.line, header);
        if header.cells != last_header {
            last_header.clone_from(&header.cells);
            flat.push(header);
        }
        index += 2;
        let is_body = |index: usize| {
            let is_indented = all
                .get(index)
                .is_some_and(|row| indent(row) >= head.down_at);
            is_indented && Head::of(&all[index..]).is_none()
        };
        while is_body(index) {
            flat.extend(unrolled(table, &head, &outer, &all[index])?);
            index += 1;
        }
    }
    Ok(Some(table.with_rows(flat)))
}

/// A row for each level in one `row` of a matrix, after the values of the `outer` coordinates.
fn unrolled(table: &Table, head: &Head, outer: &[&str], row: &Row) -> Result<Vec<Row>, InputError> {
    let columns = head.down_at..=head.down_at + head.values().len();
    for column in columns.clone() {
        super::decibels::value(table, row, column)?;
    }
    if row.cells.len() > columns.end() + 1 {
        let problem = format!("has more levels than line {} has values", head.across.line);
        return Err(InputError::new(&table.path, problem, "export the file again").at(row.line));
    }
    let levels = head.values().iter().zip(&row.cells[head.down_at + 1..]);
    let unroll = |(value, level): (&String, &String)| {
        let own = [&row.cells[head.down_at], value, level].map(String::as_str);
        row_of(row.line, outer.iter().copied().chain(own))
    };
    Ok(levels.map(unroll).collect())
}

fn row_of<'a>(line: usize, cells: impl IntoIterator<Item = &'a str>) -> Row {
    let cells = cells.into_iter().map(str::to_owned).collect();
    Row { line, cells }
}
