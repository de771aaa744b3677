//! Tables on paper. One that is too wide is cut between its groups, with its first column repeated.

use std::ops::Range;

use super::piece::{INK, MEASURE, Piece, RULE, SOFT, TINT, Type};
use crate::report::document::{Cell, Column, Style, Table};
use crate::report::text::Font;

/// The space on each side of a cell's text, and above and below it.
const PADDING: (f64, f64) = (5.0, 1.5);
/// The widest that a word may force its column to be.
const LONGEST_WORD: f64 = 130.0;
/// The most that a column is widened to fill the page.
const MOST_SLACK: f64 = 50.0;
/// The most rows of a table that is kept on one page.
const SHORT: usize = 12;
const HEADING: Type = Type::new(Font::Regular, 9.0, SOFT);
const GROUP: Type = Type::bold(9.0);

fn cell_type(style: Style, cell: &Cell) -> Type {
    match style {
        Style::Code => Type::new(Font::Mono, 8.0, INK),
        _ => Type::new(Font::Regular, 9.5, INK).toned(cell.tone),
    }
}

fn longest_word(style: Type, text: &str) -> f64 {
    let words = text.split_ascii_whitespace().map(|word| style.width(word));
    words.fold(0.0, f64::max).min(LONGEST_WORD)
}

/// The least width of each column, and the width at which nothing in it wraps.
fn extents(table: &Table) -> Vec<(f64, f64)> {
    let extent = |(index, column): (usize, &Column)| {
        let mut least = longest_word(HEADING, &column.heading);
        let mut most = HEADING.width(&column.heading);
        for cell in table.rows.iter().map(|row| &row.cells[index]) {
            let style = cell_type(column.style, cell);
            let whole = style.width(&cell.text);
            most = most.max(whole);
            least = least.max(match column.style {
                Style::Number => whole,
                Style::Words => longest_word(style, &cell.text),
                // Wide enough for a digest to be copied as one line.
                Style::Code if !cell.text.contains(['/', '.']) => whole.min(320.0),
                Style::Code => whole.min(LONGEST_WORD),
            });
        }
        (least + 2.0 * PADDING.0, most + 2.0 * PADDING.0)
    };
    let mut extents: Vec<_> = table.columns.iter().enumerate().map(extent).collect();
    for (heading, span) in groups(table) {
        let each = |width: f64| (width + 2.0 * PADDING.0) / span.len() as f64;
        let (least, most) = (longest_word(GROUP, heading), GROUP.width(heading));
        let (least, most) = (each(least), each(most.min(2.0 * LONGEST_WORD)));
        for extent in &mut extents[span] {
            *extent = (extent.0.max(least), extent.1.max(most));
        }
    }
    extents
}

/// Each group's heading and columns. Without groups, each column is one that has no heading.
fn groups(table: &Table) -> Vec<(&str, Range<usize>)> {
    if table.groups.is_empty() {
        return (0..table.columns.len())
            .map(|at| ("", at..at + 1))
            .collect();
    }
    let mut end = 0;
    let groups = table.groups.iter().map(|group| {
        end += group.span;
        (group.heading.as_str(), end - group.span..end)
    });
    groups.collect()
}

pub(super) fn pieces(table: &Table) -> Vec<Piece> {
    let (extents, groups) = (extents(table), groups(table));
    let least = |span: &Range<usize>| extents[span.clone()].iter().map(|e| e.0).sum::<f64>();
    let mut parts = vec![vec![groups[0].clone()]];
    for group in &groups[1..] {
        let last = parts.len() - 1;
        let used: f64 = parts[last].iter().map(|(_, span)| least(span)).sum();
        if parts[last].len() > 1 && used + least(&group.1) > MEASURE {
            parts.push(vec![groups[0].clone(), group.clone()]);
        } else {
            parts[last].push(group.clone());
        }
    }
    let mut pieces = Vec::new();
    for (index, groups) in parts.iter().enumerate() {
        let tail = if index > 0 { ", continued" } else { "" };
        let caption = format!("{}{tail}", table.caption);
        pieces.extend(Piece::lead(&caption, Type::bold(10.5), 12.0));
        pieces.extend(Part::new(table, groups, &extents).pieces());
    }
    if let (Some(last), false) = (pieces.last_mut(), table.notes.is_empty()) {
        last.is_kept = true;
    }
    let notes = table.notes.iter();
    pieces.extend(notes.flat_map(|note| Piece::paragraph(note, Type::SMALL, 0.0, 3.0)));
    pieces
}

/// Those groups of a table that stand side by side.
struct Part<'a> {
    table: &'a Table,
    groups: &'a [(&'a str, Range<usize>)],
    /// Each column's index in the table, with its left and right edges.
    columns: Vec<(usize, f64, f64)>,
}

impl<'a> Part<'a> {
    fn new(table: &'a Table, groups: &'a [(&str, Range<usize>)], extents: &[(f64, f64)]) -> Self {
        let indices: Vec<usize> = groups.iter().flat_map(|(_, span)| span.clone()).collect();
        let least: f64 = indices.iter().map(|&index| extents[index].0).sum();
        let most: f64 = indices.iter().map(|&index| extents[index].1).sum();
        let share = ((MEASURE - least) / (most - least).max(1e-9)).clamp(0.0, 1.0);
        let spare = ((MEASURE - most) / indices.len() as f64).clamp(0.0, MOST_SLACK);
        let mut right = 0.0;
        let columns = indices.into_iter().map(|index| {
            let ((least, most), left) = (extents[index], right);
            right += least + share * (most - least) + spare;
            (index, left, right)
        });
        Self {
            table,
            groups,
            columns: columns.collect(),
        }
    }

    fn width(&self) -> f64 {
        self.columns.last().map_or(0.0, |(.., right)| *right)
    }

    /// A row whose top is at `y`, of the text and type that `content` gives for each column.
    fn row(&self, piece: &mut Piece, y: f64, content: impl Fn(usize) -> (&'a str, Type)) {
        for &(index, left, right) in &self.columns {
            let (text, style) = content(index);
            let (x, anchor) = match self.table.columns[index].style {
                Style::Number => (right - PADDING.0, "end"),
                _ => (left + PADDING.0, "start"),
            };
            let room = right - left - 2.0 * PADDING.0 + 0.01;
            piece.text((x, y + PADDING.1), room, anchor, style, text);
        }
        piece.height += PADDING.1;
    }

    fn head(&self) -> Piece {
        let mut head = Piece {
            gap: 3.0,
            is_kept: true,
            ..Piece::default()
        };
        let mut columns = &self.columns[..];
        for (heading, span) in self.groups {
            let (left, right) = (columns[0].1, columns[span.len() - 1].2);
            let room = right - left - 2.0 * PADDING.0 + 0.01;
            head.text((right - PADDING.0, 2.0), room, "end", GROUP, heading);
            columns = &columns[span.len()..];
        }
        let top = head.height;
        self.row(&mut head, top, |index| {
            (&self.table.columns[index].heading, HEADING)
        });
        head.rule(0.6, self.width(), INK);
        head.rule(head.height, self.width(), INK);
        self.part_groups(&mut head);
        head
    }

    /// Draws a rule before each group but the first.
    fn part_groups(&self, piece: &mut Piece) {
        let starts_group = |index: usize| self.groups.iter().any(|(_, span)| span.start == index);
        for &(index, left, _) in &self.columns[1..] {
            if !self.table.groups.is_empty() && starts_group(index) {
                piece.backdrop((left, 0.0), (0.6, piece.height), RULE);
            }
        }
    }

    fn pieces(&self) -> Vec<Piece> {
        let (head, rows) = (self.head(), &self.table.rows);
        let mut pieces = vec![head.clone()];
        for (number, row) in (1..).zip(rows) {
            let mut piece = Piece {
                is_kept: number < rows.len() && (rows.len() <= SHORT || number < 3),
                head: Some(Box::new(head.clone())),
                ..Piece::default()
            };
            self.row(&mut piece, 0.0, |index| {
                let cell = &row.cells[index];
                (&cell.text, cell_type(self.table.columns[index].style, cell))
            });
            piece.rule(piece.height, self.width(), RULE);
            self.part_groups(&mut piece);
            if row.is_marked {
                piece.backdrop((0.0, 0.0), (self.width(), piece.height), TINT);
            }
            pieces.push(piece);
        }
        pieces
    }
}
