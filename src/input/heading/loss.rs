//! Headings of losses, whose sign is the opposite of a level's.

use super::{Quantity, Words};

const SHORT_NAMES: &[&str] = &["atten", "attn", "att", "rl", "il", "isolation"];
/// Parts of the words for a loss, in several languages.
const STEMS: &[&str] = &[
    "attenuati",
    "attenuazi",
    "atténuati",
    "atenua",
    "dämpfung",
    "daempfung",
    "verlust",
    "perte",
    "pérdida",
    "затухан",
    "衰减",
    "损耗",
    "減衰",
    "損失",
];
/// The starts of words by which a level says whether a loss was taken out of it.
const ASIDES: &[&str] = &[
    "correct",
    "compensat",
    "incl",
    "excl",
    "with",
    "after",
    "before",
];

/// Whether a minus sign leads the lower-case `subject`, as in `-s21 (db)` and `-20*log10(|s21|)`,
/// and belongs to no angle or other number.
pub(super) fn is_negated(subject: &str) -> bool {
    subject.strip_prefix('-').is_some_and(|rest| {
        let factor = rest.strip_prefix("20").or(rest.strip_prefix("10"));
        match factor.map(|rest| rest.trim_start_matches([' ', '*', '×', '·'])) {
            Some(function) => function.starts_with("log") || function.starts_with("lg"),
            None => rest.starts_with(|c: char| c.is_alphabetic() || c == '|'),
        }
    })
}

/// Whether `words` name a loss, rather than a level from which one was taken out.
pub(super) fn is_named(words: &Words, quantity: Quantity) -> bool {
    let follows = |first: &str, seconds: &[&str]| {
        (words.0.array_windows()).any(|[a, b]| a == first && seconds.contains(&&**b))
    };
    if quantity.is_power_ratio() {
        return words.first() == "gain" && follows("gain", &["loss", "reduction", "drop"]);
    }
    let is_loss = |word: &str| {
        let word = word.trim_end_matches("db");
        word.ends_with("loss") || word.ends_with("losses")
    };
    let is_named = words.has(SHORT_NAMES)
        || words.first() == "pl"
        || words.iter().any(is_loss)
        || words.mention(STEMS)
        || words.mention(&["returnloss", "insertionloss", "pathloss", "cableloss"])
        || words.first() == "db" && follows("db", &["down", "below"]);
    let is_aside = words.has(&["level", "power", "signal"]) && words.start_with(ASIDES);
    is_named && !is_aside
}
