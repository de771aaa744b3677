//! The words of a file's name that say whose it is, as against what it holds.

use std::path::Path;

use super::scan::{CROSS, POLARISATION, stem};
use crate::study::plane::{Plane, is_hertz, tokens};

/// Words for what a file holds, beside those for a plane, a polarisation or a frequency.
const CONTENTS: &[&str] = &[
    "e",
    "h",
    "plane",
    "cut",
    "deg",
    "pattern",
    "gain",
    "directivity",
    "efficiency",
    "sparams",
    "vswr",
];

/// `board2` of `E-plane_28GHz_board2.csv`, as it is written.
pub(crate) fn identity(path: &Path) -> Vec<String> {
    let stem = stem(path);
    let words: Vec<&str> = stem
        .split(|c: char| !c.is_alphanumeric() && c != '.')
        .collect();
    let describes = |word: &str| {
        let tokens = tokens(word);
        let is_listed = |token: &String| {
            [CONTENTS, CROSS, POLARISATION]
                .concat()
                .contains(&token.as_str())
        };
        matches!(&tokens[..], [one] if is_listed(one) || one == "phi" || one == "theta")
            || matches!(&tokens[..], [s, ports] if s == "s" && ports.len() == 2)
            || matches!(&tokens[..], [.., unit] if is_hertz(unit) || unit == "deg")
            || Plane::named(word).is_some()
    };
    let is_own = |at: &usize| {
        let lower = |at: Option<usize>| Some(words.get(at?)?.to_lowercase());
        let is_value = words[*at].parse::<f64>().is_ok()
            && (lower(at.checked_sub(1)).is_some_and(|word| word == "phi" || word == "theta")
                || lower(Some(at + 1)).is_some_and(|word| is_hertz(&word)));
        !(words[*at].is_empty() || is_value || describes(words[*at]))
    };
    (0..words.len())
        .filter(is_own)
        .map(|at| words[at].to_owned())
        .collect()
}
