//! `NAME=VALUE`, by which a user chooses among the traces and the variations of a file.

use crate::units::Dimension;

/// The two sides of `S11=Trc1`.
pub(crate) fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("an = is missing")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// The variable and the value of `L=4.1`, or of `L=4.1mm` in SI units.
pub(crate) fn choice(text: &str) -> Result<(String, f64), &'static str> {
    let (name, value) = pair(text)?;
    let plain = value.parse().ok().filter(|value: &f64| value.is_finite());
    let dimensions = [Dimension::Length, Dimension::Frequency, Dimension::Angle];
    let value = plain.or_else(|| {
        dimensions
            .iter()
            .find_map(|dimension| dimension.parse(&value).ok())
    });
    Ok((name, value.ok_or("the value is not a number")?))
}
