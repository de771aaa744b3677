//! Writing CSV that is safe to open in a spreadsheet.

/// One line of CSV, with its line end. Each cell goes through [`csv_text`].
pub(crate) fn csv_row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let cells: Vec<String> = cells.into_iter().map(|c| csv_text(c.as_ref())).collect();
    cells.join(",") + "\n"
}

/// One cell, quoted where it must be. Text that a spreadsheet would run as a formula gets a leading
/// apostrophe; numbers, negative ones too, stay as they are.
pub(crate) fn csv_text(text: &str) -> String {
    let formula = text.trim_start().starts_with(['=', '+', '-', '@'])
        && !text.parse::<f64>().is_ok_and(f64::is_finite);
    let guard = if formula { "'" } else { "" };
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let row = csv_row(["=1+1", "-3.5", "-A1", "a,\"b\"", " @x", ""]);
        assert_eq!(row, "'=1+1,-3.5,'-A1,\"a,\"\"b\"\"\",' @x,\n");
    }
}
