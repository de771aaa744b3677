//! The angles in the names of a folder's files.

use std::collections::HashSet;
use std::path::PathBuf;

use super::NAMING;
use crate::input::heading::{Axis, Quantity};
use crate::input::{Flag, Heading, InputError, remedy};
use crate::pattern_reader::source::{Source, file_name};
use crate::pattern_reader::table::fixed_angle_label;

/// One number of a name.
struct Number {
    value: f64,
    /// How many hyphens or letters for minus stand before it.
    marks: usize,
    /// Whether they can be nothing but a sign, as in `az_-4` and `neg4`.
    is_negative: bool,
    in_degrees: bool,
    /// The word before it.
    word: String,
}

impl Number {
    fn is_labelled(&self) -> bool {
        matches!(Heading::parse(&self.word).quantity, Quantity::Angle(_))
    }
}

/// The numbers that stand at one place in every name.
struct Place<'a>(Vec<&'a Number>);

impl Place<'_> {
    /// The marks that every name has, which are a separator or a label.
    fn shared_marks(&self) -> usize {
        self.0.iter().map(|n| n.marks).min().unwrap_or(0)
    }

    fn values(&self) -> Vec<f64> {
        let shared = self.shared_marks();
        let is_negative = |n: &Number| n.is_negative || n.marks > shared;
        // Adding zero makes one value of 0 and −0.
        let signed = |n: &&Number| 0.0 + if is_negative(n) { -n.value } else { n.value };
        self.0.iter().map(signed).collect()
    }

    fn distinct(&self) -> usize {
        let values = self.values().into_iter().map(f64::to_bits);
        values.collect::<HashSet<_>>().len()
    }

    /// Whether the numbers could be those of the files in turn.
    fn counts(&self) -> bool {
        let mut values = self.values();
        values.sort_by(f64::total_cmp);
        values[0] >= 0.0
            && values.array_windows().all(|[a, b]| b - a == 1.0)
            && values[0].fract() == 0.0
    }

    fn is_angle(&self) -> bool {
        self.0[0].in_degrees || self.0[0].is_labelled()
    }

    fn axis(&self) -> Option<Axis> {
        Axis::named(&self.0[0].word)
    }

    /// Whether a mark that every name has could as well be a minus sign.
    fn could_be_negative(&self) -> bool {
        self.shared_marks() > 0 && self.values().iter().all(|value| *value > 0.0)
    }
}

/// Each file's angle, and the label of its cut where the names hold a second angle.
pub(super) fn angles(
    files: &[PathBuf],
    source: &mut Source,
) -> Result<(Vec<f64>, Vec<String>), InputError> {
    let stem = |path: &PathBuf| {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    };
    let names: Vec<_> = files.iter().map(|path| numbers(&stem(path))).collect();
    if let Some(odd) = names.iter().position(|name| name.len() != names[0].len()) {
        let problem = format!("is not named like {}", file_name(&files[0]));
        return Err(InputError::new(&files[odd], problem, NAMING));
    }
    let places: Vec<Place> = (0..names[0].len())
        .map(|index| Place(names.iter().map(|name| &name[index]).collect()))
        .collect();
    let swept = swept(&places, source)?;
    let is_low = |value: &f64| value.fract() == 0.0 && (0.0..=files.len() as f64).contains(value);
    let is_count = swept.values().iter().all(is_low) || swept.counts() && !swept.is_angle();
    let is_axis = swept.0[0].in_degrees || swept.axis().is_some() && !swept.counts();
    if is_count && !is_axis && source.options.angle_unit.is_none() {
        let remedy = remedy![
            "if the numbers are degrees, give ",
            Flag("angle-unit"),
            format!(" deg; otherwise {NAMING}")
        ];
        let problem = "its files seem to be numbered in turn";
        return Err(InputError::new(source.path, problem, remedy));
    }
    if swept.could_be_negative() {
        source.warn_with(
            "the mark before every angle in the names is taken as a separator",
            "if it is a minus sign, the pattern is mirrored, so name the files as in az_-12deg.s2p",
        );
    }
    let second =
        (places.iter()).find(|place| place.axis().is_some_and(|axis| Some(axis) != swept.axis()));
    let labels = match second.and_then(|place| Some((place.axis()?, place.values()))) {
        Some((axis, values)) => {
            (values.iter().map(|v| fixed_angle_label(axis.name(), *v))).collect()
        }
        None => vec![String::new(); files.len()],
    };
    Ok((swept.values(), labels))
}

/// The one number that differs from name to name or, of several, the one that is called an angle.
fn swept<'a>(places: &'a [Place<'a>], source: &mut Source) -> Result<&'a Place<'a>, InputError> {
    let mut varying: Vec<&Place> = places.iter().filter(|place| place.distinct() > 1).collect();
    let chosen = source
        .options
        .angle_column
        .as_deref()
        .map(str::to_lowercase);
    let tests: [&dyn Fn(&Place) -> bool; 4] = [
        &|place| chosen.as_ref() == Some(&place.0[0].word),
        &|place| place.0[0].in_degrees || place.axis().is_some(),
        &|place| place.is_angle(),
        &|place| !place.counts() || place.0[0].in_degrees || place.axis().is_some(),
    ];
    for test in tests {
        if varying.iter().any(|place| test(place)) {
            varying.retain(|place| test(place));
        }
    }
    match varying[..] {
        [place] => Ok(place),
        [a, b] if a.axis().zip(b.axis()).is_some_and(|(a, b)| a != b) => {
            let place = if a.distinct() >= b.distinct() { a } else { b };
            source.assume(format!(
                "cuts run along {} (--angle-column picks the other angle)",
                place.0[0].word
            ));
            Ok(place)
        }
        _ => {
            let problem = "its files' names do not show one angle";
            Err(InputError::new(source.path, problem, NAMING))
        }
    }
}

/// The numbers of a name, such as `-12.5`, `m12p5` and `neg12,5deg`.
fn numbers(name: &str) -> Vec<Number> {
    let digits = |text: &str| {
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len())
    };
    let mut found = Vec::new();
    let mut rest = name;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (before, text) = rest.split_at(start);
        let mut end = digits(text);
        if let Some(places @ 1..) = text[end..].strip_prefix(['.', ',', 'p']).map(digits) {
            end += 1 + places;
        }
        rest = &text[end..];
        let unit = rest.trim_start_matches([' ', '_']);
        let in_degrees = unit.starts_with("deg") || unit.starts_with('°');

        let stem = before.trim_end_matches(['-', '−']);
        let hyphens = before[stem.len()..].chars().count();
        let mut words = stem
            .rsplit(|c: char| !c.is_alphabetic())
            .filter(|w| !w.is_empty());
        let last = words.next().unwrap_or_default();
        let is_spelt = matches!(last, "neg" | "minus");
        let is_letter = matches!(last, "m" | "n") && before.ends_with(last);
        let is_sign = is_spelt || is_letter || matches!(last, "p" | "plus");
        let word = if is_sign {
            words.next().unwrap_or_default()
        } else {
            last
        };
        // A hyphen needs no other separator before it, unless it is a sign.
        let stands_apart =
            stem.ends_with(['_', ' ', '=', '(']) || stem.is_empty() && found.is_empty();
        let follows_label = in_degrees || Axis::named(word).is_some();
        found.push(Number {
            value: (text[..end].replace([',', 'p'], ".").parse()).unwrap_or(f64::INFINITY),
            marks: hyphens + 2 * usize::from(is_letter),
            is_negative: hyphens > 1
                || hyphens == 1 && stands_apart
                || is_spelt
                || is_letter && follows_label,
            in_degrees,
            word: word.to_owned(),
        });
    }
    found
}
