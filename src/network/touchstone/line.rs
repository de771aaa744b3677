//! The parts of one line: its comment, its words and its numbers.

use crate::input::{is_missing_value, parse_number};
use crate::network::fault::{Fault, fault};

/// What SCPI instruments write for a value that they do not have.
pub(in crate::network) const SCPI_NAN: f64 = 9.91e37;

/// Whether `c` separates values. The comma is left out, because it may be a decimal mark.
fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, ';' | '|' | '"' | '\u{feff}')
}

/// The trimmed content of `line`, and its comment.
pub(in crate::network) fn split_comment(line: &str) -> (&str, Option<&str>) {
    let (content, comment) = line
        .split_once('!')
        .map_or((line, None), |(a, b)| (a, Some(b)));
    (content.trim_matches(|c| is_gap(c) || c == ','), comment)
}

/// Refuses a `line` that starts with a spreadsheet's error, such as `#REF!`, which would otherwise
/// pass for a surplus option line.
pub(super) fn refuse_spreadsheet_error(line: &str) -> Result<(), Fault> {
    match words(line).next() {
        Some(word) if word.starts_with('#') && is_missing_value(word) => fault(
            format!("\"{word}\" is not a finite number"),
            "correct the value, or remove this frequency",
        ),
        _ => Ok(()),
    }
}

/// `line` without the `#` and length that an instrument puts before a block sent over SCPI, and
/// without the `BEGIN` that capture scripts put before that.
pub(in crate::network) fn unwrap_scpi(line: &str) -> &str {
    let block = || {
        let rest = line.trim_start().strip_prefix('#')?;
        let digits = rest.chars().next()?.to_digit(10)? as usize;
        let (length, rest) = rest.split_at_checked(1 + digits)?;
        length
            .bytes()
            .all(|byte| byte.is_ascii_digit())
            .then_some(rest)
    };
    if line.trim() == "BEGIN" {
        ""
    } else {
        block().unwrap_or(line)
    }
}

/// The words of an option or keyword line.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(is_gap).flat_map(|word| {
        let decimal = parse_number(word).is_some() && !word.contains('.');
        word.split(move |c| c == ',' && !decimal)
    });
    parts.filter(|word| !word.is_empty())
}

/// Appends the numbers of `text` to `values`. Minus infinity passes, as the level of zero in dB.
pub(in crate::network) fn push_numbers(text: &str, values: &mut Vec<f64>) -> Result<(), Fault> {
    let start = values.len();
    if push_plain(text.as_bytes(), values).is_none() {
        values.truncate(start);
        push_loose(text, values)?;
    }
    Ok(())
}

/// The fast path, for numbers as the specification has them.
pub(super) fn push_plain(mut rest: &[u8], values: &mut Vec<f64>) -> Option<()> {
    while !rest.is_empty() {
        let (value, length) = fast_float2::parse_partial::<f64, _>(rest).ok()?;
        let next = rest[length..].trim_ascii_start();
        let separated = next.is_empty() || next.len() < rest.len() - length;
        if !(separated && value.is_finite() && value != SCPI_NAN) {
            return None;
        }
        values.push(value);
        rest = next;
    }
    Some(())
}

/// The path for files that went through a spreadsheet or a program with a local number format.
pub(super) fn push_loose(text: &str, values: &mut Vec<f64>) -> Result<(), Fault> {
    let fields = || {
        let fields = text.split(is_gap).map(|field| field.trim_matches(','));
        fields.filter(|field| !field.is_empty())
    };
    let decimal_commas = !text.contains('.')
        && fields().nth(1).is_some()
        && fields().all(|field| field.matches(',').count() < 2);
    for word in fields().flat_map(|field| field.split(move |c| c == ',' && !decimal_commas)) {
        match parse_number(word) {
            Some(value) if value != SCPI_NAN => values.push(value),
            _ if word.eq_ignore_ascii_case("-inf") => values.push(f64::NEG_INFINITY),
            Some(_) => {
                let problem = format!("{word} is an instrument's mark for a missing value");
                return fault(problem, "measure again, or remove this frequency");
            }
            None => {
                let problem = format!("\"{word:.40}\" is not a finite number");
                let remedy = "correct the value, remove this frequency, or start a comment with !";
                return fault(problem, remedy);
            }
        }
    }
    Ok(())
}

/// Whether `text` stops in the middle of its last number. That can be told only where the lines
/// before it all end in numbers of one fixed format.
pub(super) fn ends_mid_number(text: &str) -> bool {
    const LINES_COMPARED: usize = 8;
    let decimals = |line: &str| {
        let word = line.trim_end().rsplit(is_gap).next()?;
        let fraction = word.rsplit_once(['.', ',']).map_or("", |(_, rest)| rest);
        (!line.contains('!') && parse_number(word).is_some()).then_some(fraction.len())
    };
    let lengths: Vec<usize> = text
        .lines()
        .rev()
        .take(1 + LINES_COMPARED)
        .map_while(decimals)
        .collect();
    match lengths.as_slice() {
        [last, usual, others @ ..] if lengths.len() > LINES_COMPARED => {
            !text.ends_with(is_gap) && last < usual && others.iter().all(|length| length == usual)
        }
        _ => false,
    }
}

/// The name of a keyword in lower case, and its argument.
pub(super) fn keyword(content: &str) -> Option<(String, &str)> {
    let (name, argument) = content.strip_prefix('[')?.split_once(']')?;
    let words: Vec<&str> = name
        .split([' ', '\t', '_'])
        .filter(|w| !w.is_empty())
        .collect();
    Some((words.join(" ").to_lowercase(), argument))
}
