//! Which of the rows above a table's data are its header.

use std::ops::Range;

use super::heading::{Heading, Role};
use super::row_kind::{is_aside, is_block_title, numbers};
use crate::input::{Row, parse_number};
use crate::pattern_reader::frequency::frequencies_in_title;

/// The rows of the header among those `above` data of `width` columns, and its headings.
pub(super) fn find(above: &[Row], width: usize) -> Option<(Range<usize>, Vec<Heading>)> {
    let parse = |row: &Row| headings_of(row, width);
    // Comments, rules and a block's title may stand between the header and the data.
    let stands_between = |row: &Row| is_aside(row) || row.cells.len() == 1 || is_block_title(row);
    let nearest = above.iter().rposition(|row| !stands_between(row));
    let last = (nearest.unwrap_or(0)..above.len()).rfind(|i| is_header(&above[*i], width))?;
    let lower = parse(&above[last]);
    let upper = last.checked_sub(1).map_or(Vec::new(), |i| parse(&above[i]));
    let is_unit = |h: &Heading| h.is_unit() || h.text.chars().all(|c| "-[]() ".contains(c));
    let is_units = upper.len() >= lower.len()
        && upper.len() <= width.max(lower.len())
        && lower.iter().all(is_unit);
    let spans = |is_said: fn(&Heading) -> bool| {
        upper.iter().filter(|h| is_said(h)).count() > 1 && !lower.iter().any(is_said)
    };
    let is_spanning = (spans(|h| h.frequency.is_some())
        && lower.iter().all(|h| h.role != Role::Frequency)
        || spans(|h| !h.label.is_empty()))
        && !above[last - 1].is_comment();
    if !is_units && !is_spanning {
        return Some((last..last + 1, lower));
    }
    let mut over = "";
    let joined = (0..upper.len().max(lower.len())).map(|i| {
        if let Some(heading) = upper.get(i).filter(|heading| !heading.text.is_empty()) {
            over = &heading.text;
        }
        let below = lower.get(i).map_or("", |heading| &heading.text);
        match lower
            .get(i)
            .filter(|own| is_spanning && own.role == Role::Angle)
        {
            Some(angle) => angle.clone(),
            None => Heading::parse(format!("{over} {below}").trim()),
        }
    });
    Some((last - 1..last + 1, joined.collect()))
}

/// Whether the first of `rows` only numbers a few columns from 0, as pandas does unnamed ones.
pub(super) fn is_numbering(rows: &[Row]) -> bool {
    let [first, second, third, ..] = rows else {
        return false;
    };
    let counts = |cells: &[String]| cells == ["0", "1"] || cells == ["0", "1", "2"];
    let start = |row: &Row| parse_number(row.cells.first()?);
    match (&first.cells[..], start(second).zip(start(third))) {
        ([index, names @ ..], Some((0.0, 1.0))) if index.is_empty() => counts(names),
        // As data, its 0 would be out of order.
        (names @ [_, _], Some((low, high))) => counts(names) && low < 0.0 && low < high,
        _ => false,
    }
}

/// The cells of `row` as headings, without a comment's mark.
fn headings_of(row: &Row, width: usize) -> Vec<Heading> {
    let cells = (row.cells.iter()).map(|c| c.trim_start_matches(['#', '!', '%', '/', ' ']));
    let lone_mark = row.is_comment() && row.cells.len() > width && row.cells[0].len() <= 2;
    cells
        .skip(usize::from(lone_mark))
        .map(|cell| Heading::parse(cell.trim_matches('"')))
        .collect()
}

fn is_header(row: &Row, width: usize) -> bool {
    let headings = headings_of(row, width);
    if headings.len() < 2 || is_setting(row, &headings, width) {
        return false;
    }
    let has_coordinate = headings.iter().any(Heading::is_coordinate);
    if row.is_comment() {
        has_coordinate && headings.len() == width
    } else {
        !is_aside(row) && (has_coordinate || headings.len() >= width)
    }
}

/// Whether `row` is a name and its value, as `Frequency, 24 GHz` and `Phi, 0` are.
fn is_setting(row: &Row, headings: &[Heading], width: usize) -> bool {
    let states_frequency = headings.iter().all(|heading| heading.role != Role::Angle)
        && !frequencies_in_title(&row.cells).is_empty()
        && headings.iter().filter(|h| h.frequency.is_some()).count() < 2;
    // Over two columns, `Theta, 25` heads the levels at 25 GHz.
    let states_angle = numbers(row) == 1
        && headings[0].axis().is_some()
        && (headings[1].number()).is_some_and(|angle| angle <= 0.0 || width > 2 || angle == 90.0);
    headings.len() <= 3 && (states_frequency || states_angle)
}
