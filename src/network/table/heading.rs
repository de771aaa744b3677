//! What a column's heading says, in the words of analysers, simulators and people.

use crate::input::{Row, parse_number};
use crate::network::traces::split_parameter;
use crate::units::Dimension;

/// Which part of a complex value a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Real,
    Imaginary,
    Decibels,
    /// Decibels with the sign turned, as in a return loss.
    Loss,
    Magnitude,
    StandingWaveRatio,
    Degrees,
    Radians,
    /// An angle with no unit.
    Phase,
    /// A level with no unit.
    Unstated,
    /// Something derived, such as a delay or an impedance.
    Other,
}

/// The words for each part; the first row that has a word of the heading wins.
const WORDS: [(Part, &[&str]); 10] = [
    (
        Part::Other,
        &[
            "delay",
            "gd",
            "ohm",
            "ohms",
            "ω",
            "z",
            "y",
            "impedance",
            "resistance",
            "reactance",
            "sec",
            "ns",
            "dbm",
            "unc",
            "uncertainty",
        ],
    ),
    (Part::StandingWaveRatio, &["swr", "vswr"]),
    (Part::Radians, &["rad", "radians"]),
    (Part::Degrees, &["deg", "degree", "degrees", "ang"]),
    (Part::Phase, &["phase", "angle", "arg", "phs"]),
    (Part::Real, &["re", "real"]),
    (Part::Imaginary, &["im", "imag", "imaginary"]),
    (Part::Loss, &["loss"]),
    (Part::Decibels, &["db", "log", "logmag", "logm", "mlog"]),
    (
        Part::Magnitude,
        &[
            "mag",
            "magnitude",
            "lin",
            "linear",
            "linmag",
            "mlin",
            "abs",
            "u",
        ],
    ),
];

/// The runs of letters in `text`, in lower case.
fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace(['°', 'º'], " deg ");
    let words = text.split(|c: char| !c.is_alphabetic());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

impl Part {
    pub fn of(label: &str) -> Self {
        let label = label.to_lowercase();
        let words = words(&split_parameter(&label).map_or(label.clone(), |found| found.1));
        let said =
            |(_, list): &&(Self, &[&str])| words.iter().any(|word| list.contains(&word.as_str()));
        WORDS.iter().find(said).map_or(Self::Unstated, |row| row.0)
    }
}

pub(super) fn is_frequency(label: &str) -> bool {
    let words = words(label);
    words
        .first()
        .is_some_and(|word| word.starts_with("freq") || ["f", "stimulus"].contains(&word.as_str()))
}

/// The size in Hz of the frequency unit that `label` names.
pub(super) fn frequency_unit(label: &str) -> Option<f64> {
    words(label)
        .iter()
        .find_map(|word| Dimension::Frequency.scale(word))
}

/// Whether `row` has a number in one of its first cells and is no comment.
pub(super) fn is_data(row: &Row) -> bool {
    !is_comment(row)
        && row
            .cells
            .iter()
            .take(2)
            .any(|cell| parse_number(cell).is_some())
}

pub(super) fn is_comment(row: &Row) -> bool {
    row.cells[0].starts_with(['!', '#', '%'])
}

/// The cells that follow `key` in a comment such as `! DATA UNIT dB`.
pub(super) fn comment(row: &Row, key: &str) -> Option<Vec<String>> {
    let text = row.cells[0]
        .starts_with('!')
        .then(|| row.cells.join("\t"))?;
    let mut rest = &text[1..];
    for word in key.split(' ') {
        let (start, tail) = rest.trim_start().split_at_checked(word.len())?;
        rest = start.eq_ignore_ascii_case(word).then_some(tail)?;
    }
    let cells = rest.split(['\t', ',', ':']).map(str::trim);
    Some(
        cells
            .filter(|cell| !cell.is_empty())
            .map(str::to_owned)
            .collect(),
    )
}

/// The columns' names, if `row` gives them and one is a frequency.
pub(super) fn labels(row: &Row) -> Option<Vec<String>> {
    let labels = if row.cells[0].starts_with('!') {
        comment(row, "data")?
    } else {
        let marked = matches!(row.cells[0].as_str(), "#" | "%");
        row.cells[usize::from(marked)..].to_vec()
    };
    let named = labels.len() > 1 && !is_data(row);
    (named && labels.iter().any(|label| is_frequency(label))).then_some(labels)
}
