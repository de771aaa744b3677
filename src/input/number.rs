//! Numbers as people and spreadsheets write them.

/// Marks that can only group digits: the apostrophe, and no-break and thin spaces.
const GROUP_MARKS: [char; 5] = ['\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// A finite number, with a decimal point or comma, any minus sign, and digits grouped or not.
///
/// A lone comma is a decimal mark. For a table's cell use [`super::Table::number`], which knows
/// from the other cells whether `1,234` may be read so.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let value: f64 = fast_float2::parse(text)
        .ok()
        .or_else(|| fast_float2::parse(plain(text)?).ok())?;
    value.is_finite().then_some(value)
}

/// `text` with an ASCII minus, a decimal point and no grouping.
fn plain(text: &str) -> Option<String> {
    let text = text.replace(['−', '–', '‐', '‑', '－'], "-");
    let last = text.rfind(['.', ',']).map(|at| (&text[..at], &text[at..]));
    let (whole, fraction) = match last {
        Some((whole, rest)) if !whole.contains(&rest[..1]) => (whole, &rest[1..]),
        _ => return ungrouped(&text),
    };
    // `1,` is a number and a separator.
    if !fraction.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    Some(format!("{}.{fraction}", ungrouped(whole)?))
}

/// `whole` without its grouping marks, if they stand where such marks do.
fn ungrouped(whole: &str) -> Option<String> {
    let is_mark = |c: &char| GROUP_MARKS.contains(c) || matches!(c, '.' | ',');
    let Some(mark) = whole.chars().find(is_mark) else {
        return Some(whole.to_owned());
    };
    let mut groups = whole.split(mark);
    (is_first_group(groups.next()?) && groups.all(is_group)).then(|| whole.replace(mark, ""))
}

fn is_group(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_first_group(text: &str) -> bool {
    let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    (1..=3).contains(&digits.len())
        && !digits.starts_with('0')
        && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `mark` in the number `text` could as well group thousands as start the decimals.
pub(super) fn could_group(text: &str, mark: char) -> bool {
    text.split_once(mark)
        .is_some_and(|(first, rest)| is_first_group(first) && is_group(rest))
}

/// Whether `text` is a number that shows `mark` to be the decimal mark.
pub(super) fn shows_decimal_mark(text: &str, mark: char) -> bool {
    text.contains(mark)
        && text.rfind(['.', ',']) == text.find(mark)
        && !could_group(text, mark)
        && parse_number(text).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn local_spellings_read() {
        for text in [
            "-1234.5",
            "−1234,5",
            "-1,234.5",
            "–1.234,5",
            "-1\u{a0}234,5",
            " -1,2345E+3",
        ] {
            assert_eq!(parse_number(text), Some(-1234.5), "{text}");
        }
        assert_eq!(parse_number("25,000,000"), Some(25e6));
    }

    #[test]
    fn other_text_is_no_number() {
        for text in [
            "",
            "-",
            "nan",
            "inf",
            "1e999",
            "1,",
            "1,2,3",
            "1.5,2",
            "1 2",
            "21.12.2026",
        ] {
            assert_eq!(parse_number(text), None, "{text}");
        }
    }
}
