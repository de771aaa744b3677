//! Column headers, matched loosely.

/// The words that are units when they end a header without brackets.
const UNITS: &[&str] = &[
    "mm", "um", "µm", "cm", "m", "mil", "mils", "in", "inch", "inches", "hz", "khz", "mhz", "ghz",
    "deg", "degree", "degrees", "rad", "db", "dbi", "dbic", "dbm",
];

/// A column header, without its letter case and punctuation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    /// Lower-case words joined by `_`: `slot_offset` for `Slot Offset (mm)`, empty for `#`.
    pub name: String,
    /// The lower-case unit, spelt as [`crate::units::Dimension`] knows it. Any text in closing
    /// brackets counts, so that a unit which the reader does not know is not passed over.
    pub unit: Option<String>,
}

impl Header {
    /// Reads `Slot Offset (mm)`, `Length [mil]`, `freq_ghz`, `Angle / °` and the like.
    pub fn parse(cell: &str) -> Self {
        let text = cell.trim().to_lowercase().replace('μ', "µ");
        let text = text.replace(['°', 'º'], " deg ");
        let (name, bracketed) = split_brackets(text.trim_end());
        let mut words: Vec<&str> = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let unit = bracketed.or_else(|| {
            let unit = words.pop_if(|word| UNITS.contains(word))?;
            words.pop_if(|word| *word == "in");
            Some(unit)
        });
        let unit = unit.filter(|unit| !unit.is_empty()).map(|unit| match unit {
            "mils" | "thou" => "mil",
            "inch" | "inches" => "in",
            "degree" | "degrees" => "deg",
            "µm" | "micron" | "microns" => "um",
            other => other,
        });
        Self {
            name: words.join("_"),
            unit: unit.map(str::to_owned),
        }
    }
}

/// The text before a closing pair of brackets, and the unit in them. `dB(Gain)` is the reverse.
fn split_brackets(text: &str) -> (&str, Option<&str>) {
    let pair = text
        .strip_suffix([')', ']'])
        .and_then(|open| open.rsplit_once(['(', '[']));
    match pair.map(|(name, unit)| (name.trim(), unit.trim().trim_end_matches('.'))) {
        Some((name, "")) if name.starts_with("db(") => (&name[3..], Some("db")),
        Some(("db", name)) => (name, Some("db")),
        Some((name, unit)) => (name, Some(unit)),
        None => (text, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_units_are_found() {
        for (cell, name, unit) in [
            ("Slot Offset (mm)", "slot_offset", Some("mm")),
            ("Length [mils]", "length", Some("mil")),
            ("freq_GHz", "freq", Some("ghz")),
            ("Width in μm", "width", Some("um")),
            ("Angle (°)", "angle", Some("deg")),
            ("Theta [deg.]", "theta", Some("deg")),
            ("dB(GainTotal) []", "gaintotal", Some("db")),
            ("Length (furlong)", "length", Some("furlong")),
            ("Element #", "element", None),
        ] {
            let header = Header::parse(cell);
            assert_eq!((&*header.name, header.unit.as_deref()), (name, unit));
        }
    }
}
