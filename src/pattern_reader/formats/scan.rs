//! Numbered lines, and the numbers on them.

use std::iter::Peekable;

use crate::input::{InputError, parse_number};
use crate::pattern_reader::source::Source;

pub(super) const EXPORT_AGAIN: &str = "check that the file is whole, or export it again";
/// How many lines a format's marks are looked for in.
const OPENING_LINES: usize = 120;
/// A larger number would overflow when squared and summed.
const LARGEST: f64 = 1e100;

/// A line that is not blank, trimmed.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, ';' | ',' | '\u{feff}');
    (text.lines().zip(1..))
        .map(move |(text, number)| Line {
            number,
            text: text.trim_matches(is_padding),
        })
        .filter(|line| !line.text.is_empty())
}

/// The lines by which a format is recognised.
pub(super) fn opening(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).take(OPENING_LINES)
}

/// A number, also as Fortran writes it: `1.5D+02`, or `0.15-101` for a three-digit exponent.
pub(super) fn number(cell: &str) -> Option<f64> {
    let fortran = || {
        let (mantissa, exponent) = cell.split_once(['d', 'D']).or_else(|| {
            let parts = cell.split_at_checked(cell.len().checked_sub(4)?)?;
            (parts.0.contains('.') && parts.1.starts_with(['+', '-'])).then_some(parts)
        })?;
        parse_number(&format!("{mantissa}e{exponent}"))
    };
    (parse_number(cell).or_else(fortran)).filter(|value| value.abs() < LARGEST)
}

impl<'a> Line<'a> {
    /// The words. A comma parts them only on a line with no other separator.
    pub fn cells(self) -> Vec<&'a str> {
        let parts = |c: char| c.is_whitespace() || c == ';';
        let commas = !self.text.contains(parts);
        (self.text.split(|c| parts(c) || (commas && c == ',')))
            .map(|cell| cell.trim_matches([',', '"']))
            .filter(|cell| !cell.is_empty())
            .collect()
    }

    /// The letters and digits in lower case, for keywords that are spaced in many ways.
    pub fn key(self) -> String {
        key(self.text)
    }

    /// Whether this is a row of data, whole or damaged, rather than a heading.
    pub fn is_row(self) -> bool {
        let is_value = |cell: &str| number(cell).is_some() || key(cell).ends_with("nan");
        self.cells().first().is_some_and(|cell| is_value(cell))
    }

    /// The numbers of a line that holds nothing else.
    pub fn only_numbers(self) -> Option<Vec<f64>> {
        self.cells().into_iter().map(number).collect()
    }

    pub fn value(self, cell: &str, source: &Source) -> Result<f64, InputError> {
        number(cell).ok_or_else(|| {
            let shown: String = cell.chars().take(40).collect();
            let problem = format!("\"{shown}\" is not a usable number");
            source.fault(self.number, problem, "correct it, or export the file again")
        })
    }

    /// Exactly `width` numbers.
    pub fn row(self, width: usize, source: &Source) -> Result<Vec<f64>, InputError> {
        let cells = self.cells();
        if cells.len() != width {
            let problem = format!("has {} values where {width} are expected", cells.len());
            return Err(source.fault(self.number, problem, EXPORT_AGAIN));
        }
        cells.iter().map(|cell| self.value(cell, source)).collect()
    }

    /// The product of the counts that this line states, if a file of `text`'s size can hold as
    /// many rows.
    pub fn count(self, counts: &[f64], text: &str, source: &Source) -> Result<usize, InputError> {
        let product: f64 = counts.iter().product();
        let problem = match counts.iter().find(|n| **n < 1.0 || n.fract() != 0.0) {
            Some(count) => format!("{count} cannot be a count"),
            None if product > text.len() as f64 / 2.0 => format!(
                "announces {product} points, more than a file of {} bytes can hold",
                text.len()
            ),
            None => return Ok(product as usize),
        };
        Err(source.fault(self.number, problem, EXPORT_AGAIN))
    }
}

pub(super) fn key(text: &str) -> String {
    let kept = text.chars().filter(|c| c.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}

/// The rows that a heading announces.
pub(super) struct Block<'a> {
    pub heading: Line<'a>,
    pub rows: usize,
    pub width: usize,
}

impl<'a> Block<'a> {
    /// Takes the rows from `lines`, and makes an item of each from its index, line and numbers.
    pub fn read<T>(
        &self,
        lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
        source: &Source,
        mut item: impl FnMut(usize, usize, &[f64]) -> T,
    ) -> Result<Vec<T>, InputError> {
        let mut items = Vec::new();
        let mut last = self.heading.number;
        for index in 0..self.rows {
            let Some(line) = lines.next_if(|line| line.is_row()) else {
                let problem = format!(
                    "the data end after {index} of the {} points announced on line {}",
                    self.rows, self.heading.number
                );
                let at = lines.peek().map_or(last, |line| line.number);
                return Err(source.fault(at, problem, EXPORT_AGAIN));
            };
            last = line.number;
            items.push(item(index, last, &line.row(self.width, source)?));
        }
        Ok(items)
    }
}

/// The fault of a row that no heading announced.
pub(super) fn surplus(line: Line, source: &Source) -> InputError {
    let problem = "holds more data than its header announces";
    source.fault(
        line.number,
        problem,
        "correct the header's counts, or export it again",
    )
}

/// The fault of a file that ends without `what`.
pub(super) fn ends_without(what: &str, text: &str, source: &Source) -> InputError {
    let last = lines(text).last().map_or(1, |line| line.number);
    source.fault(last, format!("ends without {what}"), EXPORT_AGAIN)
}

/// Refuses a file cut inside its last number: `1.5e-07` less a digit is still a number.
pub(super) fn check_last_number(text: &str, source: &Source) -> Result<(), InputError> {
    if text.ends_with(char::is_whitespace) {
        return Ok(());
    }
    let mut endings = text.lines().rev().map(|line| {
        let cell = line.trim_end().rsplit([' ', '\t', ';']).next()?;
        let (_, exponent) = cell.rsplit_once(['e', 'E'])?;
        number(cell).map(|_| exponent.len())
    });
    let last = endings.next().flatten();
    let before: Vec<_> = endings.take(4).collect();
    if before.len() == 4 && before.iter().all(|n| *n == before[0] && *n > last) {
        return Err(ends_without("the rest of its last number", text, source));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separators_and_decimal_marks_are_told_apart() {
        for text in [
            "1.5 -2",
            "1,5\t-2,0",
            "1.5,-2",
            "1.5, -2",
            "1,5;-2;",
            "0.15D+01 -0.2+001",
        ] {
            let line = lines(text).next().unwrap();
            assert_eq!(line.only_numbers(), Some(vec![1.5, -2.0]), "{text}");
        }
    }

    #[test]
    fn what_cannot_be_computed_with_is_no_number() {
        for cell in ["NaN", "inf", "1e200", "d", "1.#IND", "é-100"] {
            assert_eq!(number(cell), None, "{cell}");
        }
    }
}
