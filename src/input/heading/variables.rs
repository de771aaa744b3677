//! The variables of a sweep, which simulators write into a heading as `name=value`.

use super::Unit;
use crate::input::parse_number;

/// One `name=value` of a heading, such as `Phi='90deg'`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    /// In lower case.
    pub name: String,
    /// The number as it is written, in `unit`; none if the value is text.
    pub value: Option<f64>,
    pub unit: Unit,
}

/// The lower-case `text` without its variables, and the variables.
///
/// HFSS writes `dB(Gain) [] - Freq='25GHz' Phi='0deg'`, and CST `Gain,Phi=90.0 [dB]` or
/// `S1,1 (w=5.6) [Magnitude]`.
pub(super) fn split(text: &str) -> (String, Vec<Variable>) {
    let mut subject = String::new();
    let mut variables = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('=') {
        let before = before.trim_end();
        let kept = before.trim_end_matches(|c: char| c.is_alphanumeric() || "_$".contains(c));
        let (value, after) = split_value(after.trim_start());
        variables.push(Variable::new(&before[kept.len()..], value));
        subject.push_str(kept.trim_end_matches([' ', ',', ';', '-']));
        rest = after;
    }
    subject.push_str(rest);
    if let Some((variable, without)) = unmarked_angle(&subject) {
        variables.push(variable);
        subject = without;
    }
    if !variables.is_empty() {
        subject = subject.replace("()", " ").replace("{}", " ");
    }
    (subject.trim().to_owned(), variables)
}

/// The fixed angle in `Gain phi 90`, `Phi_0` or `phi90deg`, and `subject` without it.
fn unmarked_angle(subject: &str) -> Option<(Variable, String)> {
    ["phi", "theta"].into_iter().find_map(|name| {
        let (before, after) = subject.rsplit_once(name)?;
        let after = after.trim_start_matches([' ', '_', ':']);
        let end = after.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c));
        let (number, after) = after.split_at(end.unwrap_or(after.len()));
        let next = after.trim_start_matches([' ', '_']);
        let word = next.split(|c: char| !c.is_alphabetic()).next()?;
        // The number may be the start of a frequency, as in `Gain phi 24p5GHz`.
        let fraction = after.strip_prefix(['p', ',']).unwrap_or_default();
        let (unit, after) = match Unit::named(word) {
            Some(Unit::Hertz(_)) => return None,
            _ if fraction.starts_with(|c: char| c.is_ascii_digit()) => return None,
            Some(unit @ Unit::Degrees(_)) => (unit, &next[word.len()..]),
            _ => (Unit::Unstated, after),
        };
        let variable = Variable {
            name: name.to_owned(),
            value: Some(parse_number(number)?),
            unit,
        };
        Some((variable, format!("{before} {after}")))
    })
}

/// The value that starts `text`, with its unit, and what follows it.
fn split_value(text: &str) -> (&str, &str) {
    if let Some(quoted) = text.strip_prefix('\'') {
        return quoted.split_once('\'').unwrap_or((quoted, ""));
    }
    let word_end = |text: &str| text.find([' ', ',', ';', ')', ']', '}', '[', '(']);
    let mut end = word_end(text).unwrap_or(text.len());
    // A comma between digits is a decimal mark.
    if let Some(fraction) = text[end..].strip_prefix(',')
        && text[..end].parse::<i64>().is_ok()
        && fraction.starts_with(|c: char| c.is_ascii_digit())
    {
        end += 1 + word_end(fraction).unwrap_or(fraction.len());
    }
    let next = text[end..].trim_start_matches(' ');
    let word = &next[..word_end(next).unwrap_or(next.len())];
    let is_unit = matches!(
        Unit::named(word),
        Some(Unit::Hertz(_) | Unit::Degrees(_) | Unit::Metres(_))
    );
    if is_unit && parse_number(&text[..end]).is_some() {
        text.split_at(text.len() - next.len() + word.len())
    } else {
        text.split_at(end)
    }
}

impl Variable {
    /// Whether this is the frequency of the results, and not a design variable such as `f0`.
    pub fn is_frequency(&self) -> bool {
        matches!(&*self.name, "f" | "freq" | "frequency")
    }

    fn new(name: &str, value: &str) -> Self {
        let value = value.trim();
        let number = value.trim_end_matches(char::is_alphabetic);
        let unit = match &value[number.len()..] {
            "" => Unit::Unstated,
            word => Unit::named(word).unwrap_or_else(|| Unit::Unknown(word.to_owned())),
        };
        Self {
            name: name.trim_start_matches('$').to_owned(),
            value: parse_number(number),
            unit,
        }
    }
}
