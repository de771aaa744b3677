//! The vocabulary in which each table of the project file declares its keys.
//!
//! A table is a `&[Key]` in the file that reads it, and one line of [`super::KEYS`]. The
//! declaration alone gives it type and range checks, defaults, `--set`, and suggestions for
//! misspelt keys.

use crate::units::{Dimension, format_frequency, format_length, format_trimmed};

/// One key of a table.
#[derive(Debug, PartialEq)]
pub(super) struct Key {
    pub name: &'static str,
    pub kind: Kind,
    /// What it is, as a phrase that follows "give".
    pub doc: &'static str,
    /// Its value when absent, as `--set` would spell it.
    pub default: Option<&'static str>,
    /// Whether its text may be a file's name, where it is not a figure.
    pub may_be_a_file: bool,
}

impl Key {
    /// A key without a default.
    pub const fn new(name: &'static str, kind: Kind, doc: &'static str) -> Self {
        Self {
            name,
            kind,
            doc,
            default: None,
            may_be_a_file: false,
        }
    }

    /// The same key, whose text may name a file.
    pub const fn or_file(self) -> Self {
        Self {
            may_be_a_file: true,
            ..self
        }
    }

    /// The same key with a default.
    pub const fn or(self, default: &'static str) -> Self {
        Self {
            default: Some(default),
            ..self
        }
    }
}

/// What a key holds, and the type that [`super::section::Section::get`] gives for it.
///
/// Ranges include both ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// One line of text: `String`.
    Text,
    /// One of these words, in any letter case: `String`, spelt as here.
    Choice(&'static [&'static str]),
    /// A file's name or pattern: `PathBuf`, resolved from the project's folder.
    Path,
    /// A whole number: `usize`.
    Integer(usize, usize),
    /// A number without a unit: `f64`.
    Number(f64, f64),
    /// A share of a whole, as `"10 %"`, `"-10 dB"` or `0.1`: `f64`, between 0 and 1.
    Share,
    /// A number with a unit: `f64`, in the unit that the dimension converts to.
    Quantity(Dimension, f64, f64),
    /// This word, which stands for the given number, or else the other kind: `f64`.
    WordOr(&'static str, f64, &'static Kind),
    /// Any number of values, or a single one without brackets: `Vec<T>`. A list of tables is
    /// TOML's `[[name]]`.
    List(&'static Kind),
    /// A table with these keys: `Section`.
    Table(&'static [Key]),
}

impl Kind {
    /// A length between two limits in millimetres.
    pub const fn millimetres(least: f64, most: f64) -> Self {
        Self::Quantity(Dimension::Length, least / 1e3, most / 1e3)
    }

    /// What may be written, as a phrase that follows "write".
    pub fn describe(&self) -> String {
        match *self {
            Self::Text => "one line of text".to_owned(),
            Self::Choice(words) => format!("\"{}\"", words.join("\" or \"")),
            Self::Path => "a file's path".to_owned(),
            Self::Integer(least, most) => format!("a whole number from {least} to {most}"),
            Self::Number(least, f64::INFINITY) => format!("a number from {least} to inf"),
            Self::Number(least, most) => format!("a number from {least} to {most}"),
            Self::Share => {
                "a share between none and all, such as \"10 %\", \"-10 dB\" or 0.1".to_owned()
            }
            Self::Quantity(dimension, least, most) => {
                let show = |value| match dimension {
                    Dimension::Length => format_length(value),
                    Dimension::Frequency => format_frequency(value),
                    Dimension::Angle => format!("{} deg", format_trimmed(value, 3)),
                    Dimension::Time => format!("{} ns", format_trimmed(value * 1e9, 3)),
                    Dimension::Gain => format!("{} dBi", format_trimmed(value, 3)),
                    Dimension::Level => format!("{} dB", format_trimmed(value, 3)),
                };
                format!(
                    "{} from \"{}\" to \"{}\", with its unit ({})",
                    dimension.noun(),
                    show(least),
                    show(most),
                    dimension.unit_list()
                )
            }
            Self::WordOr(word, _, other) => format!("\"{word}\" or {}", other.describe()),
            Self::List(item) => format!("a list, each item {}", item.describe()),
            Self::Table(keys) => format!("a table with the keys {}", key_list(keys)),
        }
    }

    /// The keys of a table or of a list of tables; otherwise none.
    pub fn keys(&self) -> &'static [Key] {
        match self {
            Self::Table(keys) => keys,
            Self::List(item) => item.keys(),
            _ => &[],
        }
    }
}

/// The names of `keys`, for a message.
pub(super) fn key_list(keys: &[Key]) -> String {
    let names: Vec<&str> = keys.iter().map(|key| key.name).collect();
    names.join(", ")
}

/// The candidate that `word` is most likely a misspelling of, if any is close.
pub(super) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let scored = candidates.into_iter().map(|candidate| {
        let name = candidate.to_lowercase();
        let likeness = strsim::normalized_damerau_levenshtein(&word, &name);
        let is_part = word.len() >= 3 && (name.contains(&word) || word.contains(&name));
        (likeness + if is_part { 0.4 } else { 0.0 }, candidate)
    });
    let close = scored.filter(|(score, _)| *score >= 0.6);
    close
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}
