//! Finding the separator of delimited text, and splitting its lines.

use std::collections::HashMap;

use super::{Row, parse_number};

/// Stands for any run of white space.
const BLANKS: char = ' ';
/// The separators, those least likely to occur inside a cell first.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', BLANKS];
/// About how many lines, spread over the file, settle the separator.
const SAMPLE_LINES: usize = 300;
/// The most lines that one quoted cell may span.
const QUOTED_LINES: usize = 5;

/// The separator of `text`, and its rows.
pub(super) fn split(text: &str) -> (char, Vec<Row>) {
    let lines: Vec<&str> = super::lines(text).collect();
    let declared = lines.first().and_then(|line| declared_separator(line));
    let separator = declared.unwrap_or_else(|| sniff(&lines));
    let mut rows = Vec::new();
    let mut index = usize::from(declared.is_some());
    while index < lines.len() {
        let (cells, span) = record(&lines[index..], separator);
        let line = index + 1;
        if !cells.is_empty() {
            rows.push(Row { line, cells });
        }
        index += span;
    }
    if separator == BLANKS {
        regroup_headers(&mut rows, &lines);
    }
    (separator, rows)
}

/// The separator that Excel's `sep=;` line names.
fn declared_separator(line: &str) -> Option<char> {
    let line = line.trim_matches('"').to_lowercase();
    line.strip_prefix("sep=")?.chars().next()
}

/// The separator that yields rows of numbers. Titles and comments yield none, so they have no say.
fn sniff(lines: &[&str]) -> char {
    let filled = lines.iter().filter(|line| !line.trim().is_empty());
    let sample: Vec<&str> = filled
        .step_by(lines.len() / SAMPLE_LINES + 1)
        .copied()
        .collect();
    let winner = |test: fn(&str, char) -> bool| {
        let votes = SEPARATORS.map(|s| sample.iter().filter(|line| test(line, s)).count());
        let most = votes.into_iter().max()?;
        let index = votes.iter().position(|count| 2 * count > most)?;
        Some(SEPARATORS[index])
    };
    winner(is_data)
        .or_else(|| winner(|line, separator| cells(line, separator, false).0.len() > 1))
        .unwrap_or(',')
}

/// Whether `line` looks like a row of data when it is split at `separator`.
fn is_data(line: &str, separator: char) -> bool {
    if line.trim_start().starts_with(['#', '!', '%', '/']) {
        return false;
    }
    let census = |separator| {
        let (cells, _) = cells(line, separator, true);
        let numbers = cells.iter().filter_map(|cell| parse_number(cell)).count();
        (
            cells.iter().filter(|cell| !cell.is_empty()).count(),
            numbers,
        )
    };
    let (filled, numbers) = census(separator);
    // In `1,5 2,5` the commas are decimal marks.
    let blanks_do_better = || matches!(census(BLANKS), (all @ 2.., numbers) if numbers == all);
    filled > 1
        && match separator {
            BLANKS => 2 * numbers > filled,
            _ => numbers == filled || (numbers > 0 && !blanks_do_better()),
        }
}

/// The cells of the record that starts `lines`, and the number of lines that it takes.
fn record(lines: &[&str], separator: char) -> (Vec<String>, usize) {
    if let (cells, true) = cells(lines[0], separator, true) {
        return (cells, 1);
    }
    // A stray quote in a title must not swallow the data below it.
    (2..=QUOTED_LINES.min(lines.len()))
        .take_while(|span| !is_data(lines[span - 1], separator))
        .find_map(
            |span| match cells(&lines[..span].join(" "), separator, true) {
                (cells, true) => Some((cells, span)),
                _ => None,
            },
        )
        .unwrap_or_else(|| (cells(lines[0], separator, false).0, 1))
}

/// The trimmed cells of `line` up to the last that holds something, and whether its quotes close.
///
/// Between blanks, a bracketed unit stays with the word before it: `Phi   [deg.]` is one cell.
fn cells(line: &str, separator: char, quotes: bool) -> (Vec<String>, bool) {
    match plain_cells(line, separator) {
        Some(cells) => (cells, true),
        None => any_cells(line, separator, quotes),
    }
}

/// The fast path, for a line without quotes or brackets.
fn plain_cells(line: &str, separator: char) -> Option<Vec<String>> {
    if memchr::memchr3(b'"', b'(', b'[', line.as_bytes()).is_some() {
        return None;
    }
    let mut cells: Vec<String> = match separator {
        BLANKS => line.split_whitespace().map(clean).collect(),
        _ => line.split(separator).map(clean).collect(),
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Some(cells)
}

fn any_cells(line: &str, separator: char, quotes: bool) -> (Vec<String>, bool) {
    let mut cells = Vec::new();
    let mut cell = String::new();
    let (mut quoted, mut started) = (false, false);
    let mut depth = 0usize;
    let brackets =
        separator == BLANKS && line.matches(['(', '[']).count() == line.matches([')', ']']).count();
    let mut chars = line.chars().peekable();
    while let Some(c) = chars.next() {
        if quoted {
            quoted = c != '"' || chars.next_if_eq(&'"').is_some();
            cell.extend(quoted.then_some(c));
        } else if c == '"' && quotes && (!started || cells.is_empty() && cell == "#") {
            // CST puts the mark of a comment in front of its first quoted heading.
            (quoted, started) = (true, true);
        } else if separator == BLANKS && c.is_whitespace() && depth == 0 {
            while chars.next_if(|c| c.is_whitespace()).is_some() {}
            if matches!(chars.peek(), Some('(' | '[')) && parse_number(&cell).is_none() {
                cell.push(' ');
            } else if std::mem::take(&mut started) {
                cells.push(clean(&cell));
                cell.clear();
            }
        } else if c == separator && depth == 0 {
            cells.push(clean(&cell));
            cell.clear();
            started = false;
        } else {
            match c {
                '(' | '[' if brackets => depth += 1,
                ')' | ']' => depth = depth.saturating_sub(1),
                _ => {}
            }
            started |= !c.is_whitespace();
            cell.push(c);
        }
    }
    cells.push(clean(&cell));
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    (cells, !quoted)
}

/// `cell` without the blanks and invisible marks around it.
pub(super) fn clean(cell: &str) -> String {
    let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    cell.trim_matches(invisible).to_owned()
}

/// Splits a row of words at its wide gaps, where that gives one cell for each column of the data.
fn regroup_headers(rows: &mut [Row], lines: &[&str]) {
    let mut widths = HashMap::new();
    let has_number = |row: &&Row| {
        row.cells
            .iter()
            .take(2)
            .any(|cell| parse_number(cell).is_some())
    };
    for row in rows.iter().filter(has_number) {
        *widths.entry(row.cells.len()).or_insert(0usize) += 1;
    }
    let Some((_, width)) = widths.into_iter().map(|(width, n)| (n, width)).max() else {
        return;
    };
    for row in rows.iter_mut().filter(|row| row.cells.len() > width) {
        let phrases = lines[row.line - 1].split("  ").map(clean);
        let phrases: Vec<String> = phrases.filter(|phrase| !phrase.is_empty()).collect();
        if phrases.len() == width && phrases.iter().all(|p| parse_number(p).is_none()) {
            row.cells = phrases;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(256, 1))]

        #[test]
        fn the_fast_path_agrees_with_the_general_one(line in "[1a#,;|) \t\u{a0}\u{feff}]{0,12}") {
            for separator in SEPARATORS {
                prop_assert_eq!(plain_cells(&line, separator), Some(any_cells(&line, separator, true).0));
            }
        }
    }
}
