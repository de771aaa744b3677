//! A table parted into titles, header and data.

use std::collections::BTreeMap;

use super::heading::{Heading, Role};
use crate::input::{InputError, Row, Table, parse_number};
use crate::pattern::frequency::{frequencies_in, frequencies_in_title};
use crate::pattern::read::Source;
use crate::units::format_frequency;

pub(super) struct Sheet<'a> {
    pub table: &'a Table,
    pub headings: Vec<Heading>,
    /// The line of the header or, without one, of the first data row.
    pub header_line: usize,
    /// The data rows, each with the frequency of the last title between rows above it.
    pub rows: Vec<(&'a Row, Option<f64>)>,
    titles: &'a [Row],
}

fn is_comment(row: &Row) -> bool {
    let first = row.cells.first().map_or("", String::as_str);
    first.starts_with(['#', '!', '%']) || first.starts_with("//")
}

fn is_number(cell: &str) -> bool {
    parse_number(cell).is_some() || cell.parse::<f64>().is_ok()
}

impl<'a> Sheet<'a> {
    pub fn split(table: &'a Table, source: &Source) -> Result<Self, InputError> {
        let all = &table.rows[..];
        let no_data = || {
            let line = all.last().map_or(1, |row| row.line);
            let remedy = "a table needs a column of angles or frequencies and one of levels; check that the file is whole";
            source.fault(line, "ends without a row of at least two numbers", remedy)
        };
        let (key, width) = usual_shape(all).ok_or_else(no_data)?;
        let is_data =
            |row: &Row| !is_comment(row) && row.cells.get(key).is_some_and(|c| is_number(c));
        let start = (0..all.len())
            .find(|i| {
                let next = all[i + 1..].iter().find(|row| !is_comment(row));
                is_data(&all[*i]) && all[*i].cells.len() > 1 && next.is_none_or(is_data)
            })
            .or_else(|| all.iter().position(is_data))
            .ok_or_else(no_data)?;
        // A first row with a damaged angle must not pass for a header of frequencies.
        if let [.., header, first] = &all[..start]
            && header.cells.len() == width
            && !is_comment(first)
            && first.cells.iter().any(|cell| is_number(cell))
            && !header.cells.iter().any(|cell| is_number(cell))
            && Heading::parse(&header.cells[key]).role == Role::Angle
        {
            table.number(first, key)?;
        }
        let end = all.iter().rposition(is_data).unwrap_or(start);
        let (header_start, mut headings) = header(&all[..start], width);
        let header_rows = &all[header_start..start];
        if headings.is_empty() {
            headings = (0..width).map(Heading::numbered).collect();
        }

        let mut rows = Vec::new();
        let mut block = None;
        for (index, row) in all.iter().enumerate().skip(start) {
            if !is_data(row) {
                if header_rows.iter().any(|header| header.cells == row.cells) {
                    continue;
                }
                if let [frequency] = frequencies_in_title(&row.cells)[..] {
                    block = Some(frequency);
                    continue;
                }
                let footer =
                    index > end && row.cells.concat().starts_with(char::is_alphabetic) && key == 0;
                if is_comment(row) || footer {
                    continue;
                }
                table.number(row, key)?;
            }
            if row.cells.len() > headings.len().max(width)
                || !header_rows.is_empty() && row.cells.len() > headings.len()
            {
                let problem = format!(
                    "has {} cells for {} columns",
                    row.cells.len(),
                    headings.len()
                );
                let remedy =
                    "give each column a header, and use another separator than the decimal mark";
                return Err(source.fault(row.line, problem, remedy));
            }
            rows.push((row, block));
        }
        Ok(Self {
            table,
            headings,
            header_line: all[header_start].line,
            rows,
            titles: &all[..header_start],
        })
    }

    /// The numbers of one column.
    pub fn column(&self, index: usize) -> Result<Vec<f64>, InputError> {
        (self
            .rows
            .iter()
            .map(|(row, _)| self.table.number(row, index)))
        .collect()
    }

    /// The columns that have `role`.
    pub fn with_role(&self, role: Role) -> Vec<usize> {
        (0..self.headings.len())
            .filter(|i| self.headings[*i].role == role)
            .collect()
    }

    /// The headers of `columns`, for a message.
    pub fn names(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let names = columns
            .into_iter()
            .take(8)
            .map(|i| format!("\"{:.40}\"", self.headings[i].text));
        names.collect::<Vec<_>>().join(", ")
    }

    /// The column that the user's `option` names, by header or by number.
    pub fn chosen(
        &self,
        choice: Option<&str>,
        option: &str,
        source: &Source,
    ) -> Result<Option<usize>, InputError> {
        let Some(choice) = choice else {
            return Ok(None);
        };
        let all = 0..self.headings.len();
        let wanted = choice.trim().to_lowercase();
        let text = |i: &usize| self.headings[*i].text.to_lowercase();
        let partial: Vec<usize> = all.clone().filter(|i| text(i).contains(&wanted)).collect();
        let found = (all.clone().find(|i| text(i) == wanted))
            .or_else(|| all.clone().find(|i| (i + 1).to_string() == wanted))
            .or_else(|| (partial.len() == 1).then(|| partial[0]));
        found.map(Some).ok_or_else(|| {
            let remedy = format!(
                "give {option} a column's number or one of {}",
                self.names(all)
            );
            source.fault(
                self.header_line,
                format!("has no single column \"{choice}\""),
                &remedy,
            )
        })
    }

    /// The frequency of data that do not carry their own: the user's, the title's or the file name's.
    pub fn frequency(&self, source: &mut Source) -> Result<Option<f64>, InputError> {
        if source.options.frequency.is_some() {
            return Ok(source.options.frequency);
        }
        let in_titles = |only_labelled: bool| {
            let labelled =
                |row: &&Row| !only_labelled || row.cells.concat().to_lowercase().contains("freq");
            let rows = self.titles.iter().filter(labelled);
            let mut found: Vec<f64> = rows
                .flat_map(|row| frequencies_in_title(&row.cells))
                .collect();
            found.dedup();
            found
        };
        let (labelled, named) = (in_titles(true), frequencies_in(&source.name()));
        let titled = if labelled.is_empty() {
            in_titles(false)
        } else {
            labelled.clone()
        };
        let (frequency, place) = match (&labelled[..], &named[..], &titled[..]) {
            ([frequency], ..) => (*frequency, "title"),
            (_, [frequency], _) => (*frequency, "file name"),
            (.., [frequency]) => (*frequency, "title"),
            (_, [], []) => return Ok(None),
            _ => {
                let all: Vec<String> = named
                    .iter()
                    .chain(&titled)
                    .take(6)
                    .map(|hz| format_frequency(*hz))
                    .collect();
                let problem = format!("its name or title could mean {}", all.join(" or "));
                let remedy = "give --frequency, or put one frequency in the name, as in 24p5GHz";
                return Err(InputError::new(source.path, problem, remedy));
            }
        };
        let other = named.iter().chain(&titled).find(|hz| **hz != frequency);
        let doubt =
            other.map(|hz| format!(", although it also mentions {}", format_frequency(*hz)));
        source.assume(format!(
            "{}, from the {place}{}",
            format_frequency(frequency),
            doubt.unwrap_or_default()
        ));
        Ok(Some(frequency))
    }
}

/// The first numeric column and the width of the commonest kind of row with two numbers.
fn usual_shape(rows: &[Row]) -> Option<(usize, usize)> {
    let mut shapes = BTreeMap::new();
    for row in rows.iter().filter(|row| !is_comment(row)).take(2000) {
        let mut numeric = (0..row.cells.len()).filter(|i| is_number(&row.cells[*i]));
        if let (Some(first), Some(_)) = (numeric.next(), numeric.next()) {
            *shapes.entry((first, row.cells.len())).or_insert(0) += 1;
        }
    }
    let commonest = shapes
        .into_iter()
        .max_by_key(|((first, _), count)| (*count, usize::MAX - first));
    commonest.map(|(shape, _)| shape)
}

/// Where the header starts among the rows `above` the data, and its headings, if there is one.
fn header(above: &[Row], width: usize) -> (usize, Vec<Heading>) {
    let parse = |row: &Row| -> Vec<Heading> {
        let cells = row
            .cells
            .iter()
            .map(|c| c.trim_start_matches(['#', '!', '%', '/', ' ']));
        let lone_mark = is_comment(row) && row.cells.len() > width && row.cells[0].len() <= 2;
        cells
            .skip(usize::from(lone_mark))
            .map(Heading::parse)
            .collect()
    };
    let is_header = |row: &Row| {
        let headings = parse(row);
        let has = |role| headings.iter().any(|heading| heading.role == role);
        let states_frequency = headings.len() <= 3
            && !has(Role::Angle)
            && !frequencies_in_title(&row.cells).is_empty()
            && headings.iter().filter(|h| h.frequency.is_some()).count() < 2;
        let has_coordinate = has(Role::Angle) || has(Role::Frequency);
        headings.len() >= 2
            && !states_frequency
            && if is_comment(row) {
                has_coordinate && headings.len() == width
            } else {
                has_coordinate || headings.len() >= width
            }
    };
    // Comments, rules and a block's title may stand between the header and the data.
    let between =
        |row: &Row| is_comment(row) || row.cells.concat().chars().all(|c| "-=_".contains(c));
    let nearest = above.iter().rposition(|row| !between(row)).unwrap_or(0);
    let Some(last) = (nearest..above.len())
        .rfind(|i| is_header(&above[*i]) && (is_comment(&above[*i]) || !between(&above[*i])))
    else {
        return (above.len(), Vec::new());
    };
    let lower = parse(&above[last]);
    let upper = last
        .checked_sub(1)
        .map(|i| parse(&above[i]))
        .unwrap_or_default();
    let is_units =
        upper.len() == lower.len() && lower.iter().all(|h| h.is_unit() || h.text.is_empty());
    let is_spanning = upper.iter().filter(|h| h.frequency.is_some()).count() > 1
        && !is_comment(&above[last - 1])
        && lower
            .iter()
            .all(|h| h.frequency.is_none() && h.role != Role::Frequency);
    if !is_units && !is_spanning {
        return (last, lower);
    }
    let mut over = "";
    let joined = lower.iter().enumerate().map(|(i, heading)| {
        if let Some(text) = upper
            .get(i)
            .map(|h| &h.text)
            .filter(|text| !text.is_empty())
        {
            over = text;
        }
        Heading::parse(format!("{over} {}", heading.text).trim())
    });
    (last - 1, joined.collect())
}
