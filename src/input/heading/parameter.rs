//! The names of S-parameters.

/// The ports that a wave leaves and enters, counted from 0.
pub(crate) type Entry = (usize, usize);

/// What may be written hard against a parameter's name, as in `ReS11`.
const PREFIXES: [&str; 7] = ["", "re", "im", "db", "mag", "ang", "phase"];

/// The parameter that the lower-case `label` names, as `s21`, `s2_1`, `s(2,1)` or `s[2,1]`, and
/// the label without it.
pub(crate) fn split_parameter(label: &str) -> Option<(Entry, String)> {
    fn digits(text: &str) -> (&str, &str) {
        text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
    }
    label.match_indices('s').take(20).find_map(|(at, _)| {
        let before = &label[..at];
        let prefix = before.rsplit(|c: char| !c.is_alphabetic()).next()?;
        let (first, rest) = digits(label[at + 1..].trim_start_matches(['(', '[']));
        let second = rest
            .strip_prefix([',', '_'])
            .map(|rest| digits(rest.trim_start()));
        let (to, from, rest) = match second {
            Some((second, rest)) if !second.is_empty() => (first, second, rest),
            _ if first.len() == 2 => (&first[..1], &first[1..], rest),
            _ => return None,
        };
        let port = |text: &str| text.parse::<usize>().ok()?.checked_sub(1);
        let entry = (port(to)?, port(from)?);
        (PREFIXES.contains(&prefix)).then(|| (entry, format!("{before} {rest}")))
    })
}
