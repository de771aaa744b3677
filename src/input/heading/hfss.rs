//! The names that HFSS gives to gains and directivities.

use super::Words;

/// What HFSS writes after a quantity's name, as in `GainTotal` and `DirL3X`.
const HFSS_COMPONENTS: &[&str] = &[
    "total",
    "theta",
    "phi",
    "lhcp",
    "rhcp",
    "l",
    "x",
    "y",
    "z",
    "copolar",
    "crosspolar",
];

/// Whether `words` hold HFSS's name for a component of the quantity `stem`.
pub(super) fn has_hfss_name(words: &Words, stem: &str) -> bool {
    let mut endings = words.iter().filter_map(|word| word.strip_prefix(stem));
    endings.any(|ending| HFSS_COMPONENTS.contains(&ending))
}

/// `text` with HFSS's name in one word where a spreadsheet or a person has parted it, as in
/// `dB(Gain Total)` and `Gain Total []`.
pub(super) fn close_hfss_name(text: String) -> String {
    let name = match text.strip_prefix("db(") {
        Some(rest) => rest.split_once(')'),
        None => text.split_once(" []"),
    };
    let closed = name.and_then(|(name, _)| {
        let (stem, component) = name.trim().rsplit_once(' ')?;
        let is_hfss = matches!(stem, "gain" | "realized gain" | "dir")
            && HFSS_COMPONENTS.contains(&component);
        is_hfss.then(|| text.replacen(name, &name.replace(' ', ""), 1))
    });
    closed.unwrap_or(text)
}

/// Whether `words` name a gain or a directivity as HFSS and CST's far-field lists do.
pub(super) fn is_simulated(words: &Words) -> bool {
    let stems = ["gain", "realizedgain", "dir"];
    stems.iter().any(|stem| has_hfss_name(words, stem))
        || words.has(&["peakgain", "peakrealizedgain", "peakdirectivity"])
        || words.first() == "abs"
}
