//! One row of a table, and how a comment or a title is told from damaged data.

use super::parse_number;

/// One row of a [`super::Table`] that holds something.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    /// The line or spreadsheet row, counted from 1.
    pub line: usize,
    /// The cells, unquoted and trimmed, up to the last that is not empty.
    pub cells: Vec<String>,
}

/// What programs and people write in place of a value that they do not have. The errors of
/// spreadsheets that end in `!` or `?` are known by their shape, in any language.
const MISSING: [&str; 22] = [
    "#n/a",
    "#na",
    "#nv",
    "#n/d",
    "#n/b",
    "#н/д",
    "#saknas",
    "n/a",
    "n.a.",
    "na",
    "nan",
    "-nan",
    "inf",
    "-inf",
    "+inf",
    "infinity",
    "-infinity",
    "null",
    "none",
    "err",
    "error",
    "overload",
];

/// Whether `cell` stands in for a value, as `#REF!`, `n/a` and `NaN` do.
pub(crate) fn is_missing_value(cell: &str) -> bool {
    let is_error_name = |name: &str| {
        let allowed = |c: char| c.is_alphabetic() || "/0¡¿_".contains(c);
        (2..=10).contains(&name.chars().count()) && name.chars().all(allowed)
    };
    let excel = (cell.strip_prefix('#')).and_then(|rest| rest.strip_suffix(['!', '?']));
    let libre_office = cell.strip_prefix("Err:").and_then(parse_number);
    excel.is_some_and(is_error_name)
        || libre_office.is_some()
        || cell.len() <= 10 && MISSING.contains(&cell.to_lowercase().as_str())
}

impl Row {
    /// Whether the row starts with a comment's mark. A spreadsheet's error, such as `#REF!`, is
    /// damaged data and no comment. Nor is `####`, of a column too narrow, in front of numbers.
    pub fn is_comment(&self) -> bool {
        let Some((first, rest)) = self.cells.split_first() else {
            return false;
        };
        let is_hashes = |cell: &str| cell.len() > 2 && cell.bytes().all(|byte| byte == b'#');
        let is_overflow = || {
            is_hashes(first)
                && !rest.is_empty()
                && (rest.iter()).all(|cell| is_hashes(cell) || parse_number(cell).is_some())
        };
        (first.starts_with(['#', '!', '%']) || first.starts_with("//"))
            && !is_missing_value(first)
            && !is_overflow()
    }

    /// Whether a cell stands in for a value, as `#REF!`, `n/a` and `NaN` do. Such a row is damaged
    /// data wherever it stands, and never a title or a heading.
    pub fn has_missing_value(&self) -> bool {
        self.cells.iter().any(|cell| is_missing_value(cell))
    }

    /// Whether the row is only a line drawn under headings, as in `-----` or `=== ===`.
    pub fn is_rule(&self) -> bool {
        let mut marks = self.cells.iter().flat_map(|cell| cell.chars()).peekable();
        marks.next_if_eq(&'#');
        self.cells.iter().any(|cell| cell.len() > 2) && marks.all(|c| "-=_*+: ".contains(c))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(text: &str) -> Row {
        let cells = text.split(',').map(str::to_owned).collect();
        Row { line: 1, cells }
    }

    #[test]
    fn errors_of_spreadsheets_are_no_comments() {
        for text in [
            "#REF!,#REF!",
            "#N/A",
            "#DIV/0!,2",
            "#WERT!,1",
            "#¡VALOR!",
            "#NAME?",
        ] {
            assert!(
                !row(text).is_comment() && row(text).has_missing_value(),
                "{text}"
            );
        }
        assert!(!row("#####,4.1").is_comment());
        for text in [
            "# 1,2",
            "#,offset",
            "# Check this!",
            "####",
            "! a",
            "% a",
            "// a",
        ] {
            assert!(
                row(text).is_comment() && !row(text).has_missing_value(),
                "{text}"
            );
        }
    }

    #[test]
    fn gaps_and_rules_are_told_from_titles() {
        assert!(
            ["n/a,1", "1,NaN", "Err:502"]
                .iter()
                .all(|t| row(t).has_missing_value())
        );
        assert!(row("-----,=====").is_rule());
        assert!(!row("-,-").is_rule() && !row("--- a").is_rule());
    }
}
