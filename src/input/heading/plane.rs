//! The principal plane that a heading names.

use super::Words;

const NOUNS: [&str; 3] = ["plane", "cut", "ebene"];
/// Each plane's word, and its label.
const PLANES: [(&str, &str); 9] = [
    ("e", "E-plane"),
    ("h", "H-plane"),
    ("xz", "xz-plane"),
    ("yz", "yz-plane"),
    ("xy", "xy-plane"),
    ("azimuth", "azimuth plane"),
    ("elevation", "elevation plane"),
    ("horizontal", "horizontal plane"),
    ("vertical", "vertical plane"),
];

fn label(word: &str) -> Option<&'static str> {
    let found = PLANES.iter().find(|(own, _)| *own == word);
    found.map(|(_, label)| *label)
}

/// The plane that the word at `index` names, as in `E plane`, `Eplane` or just `Plane E`.
fn at(words: &[String], index: usize) -> Option<&'static str> {
    let is_noun = |index: usize| words.get(index).is_some_and(|w| NOUNS.contains(&&**w));
    if is_noun(index + 1) || words.len() == 2 && is_noun(0) {
        label(&words[index])
    } else {
        label(words[index].strip_suffix("plane")?)
    }
}

/// The label of the plane that `words` name, if they name one alone.
pub(super) fn named(words: &Words) -> Option<&'static str> {
    let mut planes = (0..words.0.len()).filter_map(|index| at(&words.0, index));
    let first = planes.next()?;
    // "E and H plane" names two, and "E-field, H-plane" one.
    let shares_noun = first == "H-plane" && words.has(&["e"]) && !words.has(&["field"]);
    (!shares_noun && planes.all(|other| other == first)).then_some(first)
}

/// `words` without those that name a plane, so that a vertical plane is no polarisation.
pub(super) fn without(words: &Words) -> Words {
    let kept = (0..words.0.len()).filter(|index| at(&words.0, *index).is_none());
    Words(kept.map(|index| words.0[index].clone()).collect())
}
