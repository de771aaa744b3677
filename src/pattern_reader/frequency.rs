//! Frequencies written in file names, titles and headers.

use crate::units::Dimension;

/// Every frequency in `text`, in whole Hz: `24.5GHz`, `24p5GHz`, `24500MHz`, `24,5 GHz`.
/// Text that can be read in two ways (`24_5GHz`, `24-26 GHz`, `24,500 MHz`) gives both.
pub(super) fn frequencies_in(text: &str) -> Vec<f64> {
    let text = text.to_lowercase();
    let mut found = Vec::new();
    for (at, _) in text.match_indices("hz") {
        let prefix = usize::from(text[..at].ends_with(['g', 'm', 'k']));
        let Some(unit) = Dimension::Frequency.scale(&text[at - prefix..at + 2]) else {
            continue;
        };
        let before = text[..at - prefix].trim_end_matches([' ', '\u{a0}', '_', '-']);
        let values = readings(before, unit < 1e9).into_iter();
        found.extend(values.map(|value| (value * unit).round()));
    }
    found.retain(|hz| *hz > 0.0 && hz.is_finite());
    found.dedup();
    found
}

/// The frequency in Hz of CST's name `farfield (f=28) [1]`, which leaves out the unit, if it is a
/// likely one in GHz.
pub(super) fn unitless_in_name(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    let (before, after) = name.split_once("f=")?;
    let end = after.find(|c: char| !c.is_ascii_digit() && c != '.');
    let (number, rest) = after.split_at(end.unwrap_or(after.len()));
    let is_whole =
        number.ends_with('.') || !rest.starts_with(|c: char| c.is_alphabetic() || c == ',');
    let gigahertz: f64 = number.trim_end_matches('.').parse().ok()?;
    (is_whole && !before.ends_with(char::is_alphanumeric) && (0.1..=300.0).contains(&gigahertz))
        .then(|| (gigahertz * 1e9).round())
}

/// The ways to read the number that ends `text`; `grouped` if it may have a thousands comma.
fn readings(text: &str, grouped: bool) -> Vec<f64> {
    let scientific = text.rsplit([' ', '=', ':', '_', '\'']).next();
    if let Some(value) = scientific
        .filter(|s| s.contains('e'))
        .and_then(|s| s.parse().ok())
    {
        return vec![value];
    }
    let (rest, last) = split_digits(text);
    let Ok(plain) = last.parse::<f64>() else {
        return Vec::new();
    };
    let mut chars = rest.chars();
    let mark = chars.next_back();
    let (rest, first) = split_digits(chars.as_str());
    let (Ok(whole), Ok(decimal)) = (first.parse::<f64>(), format!("{first}.{last}").parse()) else {
        return vec![plain];
    };
    let stands_alone = !rest.ends_with(char::is_alphabetic);
    match mark {
        Some(',') if grouped && last.len() == 3 => vec![decimal, whole * 1e3 + plain],
        Some('.' | ',' | 'p') => vec![decimal],
        Some('-' | '–') if stands_alone && (0.5 * plain..plain).contains(&whole) => {
            vec![whole, plain]
        }
        Some('_' | '-') if could_be_decimal(rest, first, last, grouped) => {
            // Nobody writes 5 GHz as 05.
            if last.starts_with('0') {
                vec![decimal]
            } else {
                vec![decimal, plain]
            }
        }
        _ => vec![plain],
    }
}

/// Whether the mark between the digits `whole` and `fraction` could stand for a decimal point.
/// `before` is the text before them, and `below_ghz` says that their unit is MHz or less.
fn could_be_decimal(before: &str, whole: &str, fraction: &str, below_ghz: bool) -> bool {
    let stem = before.trim_end_matches(['_', '-', ' ', '=']);
    let word = stem.rsplit(|c: char| !c.is_alphabetic()).next();
    let word = word.unwrap_or_default();
    // As in `phi_90_28GHz`, `run_2_28GHz` and `board1_28GHz`, but not `f24_5GHz`.
    let is_labelled = if before.ends_with(char::is_alphabetic) {
        !["f", "freq", "frequency", "pattern", "gain"].contains(&word) && !word.ends_with("plane")
    } else {
        let counts = ["run", "port", "rev", "no", "sample", "trial"].contains(&word);
        fraction.len() > 1 && (["phi", "theta"].contains(&word) || counts && whole.len() == 1)
    };
    let is_padded = whole.starts_with('0') && (whole.len() > 1 || fraction.len() > 1);
    let date: Vec<&str> = stem.rsplit(['_', '-', ' ']).take(2).collect();
    let ends_date = matches!(date[..], [month, year] if month.len() == 2 && year.len() == 4
        && year.starts_with("20") && month.parse::<u8>().is_ok_and(|month| month <= 12));
    let fits = if below_ghz {
        fraction.len() == 1 || fraction.len() == 2 && (3..=5).contains(&whole.len())
    } else {
        fraction.len() <= 3 && whole.len() <= 3
    };
    fits && !is_labelled && !is_padded && !ends_date
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// The frequencies that a title row gives for the data below it.
pub(super) fn frequencies_in_title(cells: &[String]) -> Vec<f64> {
    let mut text = cells.join(" ").to_lowercase();
    let is_digit = |c: char| c.is_ascii_digit();
    // A comma-separated file splits "24,5 GHz" in two.
    if let [.., whole, fraction] = cells
        && whole.ends_with(is_digit)
        && fraction.starts_with(is_digit)
        && fraction.find(|c| !is_digit(c)).is_some_and(|digits| {
            digits == 1
                || !whole.contains(char::is_alphabetic)
                || whole.to_lowercase().contains("freq")
        })
    {
        text = format!("{},{fraction}", cells[..cells.len() - 1].join(" ")).to_lowercase();
    }
    if ["bandwidth", "ifbw", "rbw", "span"]
        .iter()
        .any(|word| text.contains(word))
    {
        return Vec::new();
    }
    let mut found = frequencies_in(&text);
    // "Frequency (GHz): 24.5" has its unit first.
    if found.is_empty()
        && let Some(at) = text.find("hz").filter(|_| text.contains("freq"))
    {
        let prefix = usize::from(text[..at].ends_with(['g', 'm', 'k']));
        let number = text[at + 2..].trim_matches([' ', ')', ']', ':', '=']);
        found = frequencies_in(&format!("{number} {}", &text[at - prefix..at + 2]));
    }
    found.retain(|hz| *hz >= 1e6);
    found
}

/// The only unit, as a name and a size in Hz, in which `highest` is a likely antenna frequency.
pub(super) fn likely_unit(highest: f64) -> Option<(&'static str, f64)> {
    match highest {
        0.1..=110.0 => Some(("GHz", 1e9)),
        1e3..=110e3 => Some(("MHz", 1e6)),
        1e8.. => Some(("Hz", 1.0)),
        _ => None,
    }
}
