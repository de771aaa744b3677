//! Files as text, and text as numbers.

use std::path::Path;

use super::InputError;

/// Reads a text file as UTF-8, with `\n` line ends.
pub(crate) fn read_text(path: &Path) -> Result<String, InputError> {
    let text = std::fs::read_to_string(path)
        .map_err(|e| InputError::new(path, format!("cannot be read: {e}"), "check the path"))?;
    Ok(text.replace("\r\n", "\n"))
}

/// A finite number, with a decimal point or comma and an ASCII or Unicode minus.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let plain = text.trim().replace('−', "-").replace(',', ".");
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}
