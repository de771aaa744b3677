//! Arithmetic in a heading, which makes a column something else than the S-parameter it names.

use super::parameter::{PLACE, find_name, split_parameter};
use super::{Heading, Unit};

/// Functions whose result is no form of their argument.
const FUNCTIONS: [&str; 6] = ["sqrt(", "conj(", "exp(", "deriv(", "db10(", "normalize("];
/// Functions whose result, once squared, is no power.
const UNSQUARED: [&str; 9] = [
    "re(", "im(", "real(", "imag(", "db(", "db20(", "phase(", "deg(", "rad(",
];
/// All that a heading says which calls a parameter a ratio of powers.
const OF_POWER: [&str; 10] = [
    "power",
    "reflected",
    "reflection",
    "transmitted",
    "transmission",
    "coefficient",
    "ratio",
    "lin",
    "linear",
    "percent",
];

impl Heading {
    /// Whether this is worked out from an S-parameter and is no form of it, as `S11/S21` is.
    pub fn is_expression(&self) -> bool {
        split_parameter(&self.subject).is_some_and(|(_, rest)| is_expression(&rest))
    }

    /// Whether a parameter is given as a ratio of powers, as in `|S11|^2` and `S11 power`.
    pub fn is_power_of_parameter(&self) -> bool {
        let is_called_so =
            self.words.has(&["power"]) && self.words.iter().all(|word| OF_POWER.contains(&word));
        is_called_so || self.is_squared() || carets(&self.subject).contains("^2")
    }

    /// Whether the values are in thousandths, which analysers write as `mU`.
    pub fn is_in_milliunits(&self) -> bool {
        matches!(&self.unit, Unit::Unknown(text) if text == "mu")
    }
}

fn carets(text: &str) -> String {
    let text = text.replace('²', "^2").replace('³', "^3");
    text.replace("**", "^")
        .replace(".^", "^")
        .replace("^ ", "^")
}

/// Whether `label`, with [`PLACE`] for a parameter's name, does more to it than take a part, a
/// level or the square of the magnitude.
pub(super) fn is_expression(label: &str) -> bool {
    let label = carets(label).replace(['×', '·'], "*");
    let Some((before, after)) = label.split_once(PLACE) else {
        return false;
    };
    let is_closing = |c: char| " )]|}".contains(c);
    let closed = after.trim_start_matches(is_closing);
    let square = (closed.strip_prefix("^2"))
        .filter(|rest| !rest.starts_with(|c: char| c.is_ascii_digit() || c == '.'));
    let tail = square.map_or(closed, |rest| rest.trim_start_matches(is_closing));
    let is_enclosed = after.trim_start().starts_with(is_closing);

    let tight = before.replace([' ', '*'], "");
    let calls = |names: &[&str]| names.iter().any(|name| tight.contains(name));
    let wrong_logarithm = match square {
        Some(_) => ["20log", "20lg"],
        None => ["10log", "10lg"],
    };
    calls(&FUNCTIONS)
        || calls(&wrong_logarithm)
        || square.is_some() && calls(&UNSQUARED)
        || follows_operator(before, square.is_some())
        || starts_with_operator(tail, is_enclosed)
        || joins_another(tail)
}

/// Whether `before` ends with an operand, an operator and the functions that take the parameter.
/// A dash or a slash after a name is punctuation, as in `Board 1 - dB(S11)`.
fn follows_operator(before: &str, is_squared: bool) -> bool {
    let is_call = |c: char| c.is_alphanumeric() || " (_".contains(c);
    let stem = before.trim_end_matches(is_call);
    let calls = before[stem.len()..].trim_start();
    let Some(left) = stem.strip_suffix(['+', '-', '*', '/']) else {
        return false;
    };
    let operand = left.rsplit('(').next().unwrap_or_default().trim();
    if stem.ends_with('*') {
        let is_level = calls.starts_with("log") || calls.starts_with("lg");
        let factor = left.trim_end();
        return !(is_level && (factor.ends_with("20") || factor.ends_with("10")));
    }
    operand.parse::<f64>().is_ok()
        || left.ends_with(')')
        || is_squared && operand.ends_with(|c: char| c.is_ascii_digit())
}

/// Whether `tail` goes on with a power, a product or a number. After a bare name, as in `S11-2`,
/// a dash leads a board's number.
fn starts_with_operator(tail: &str, is_enclosed: bool) -> bool {
    let Some(right) = tail.strip_prefix(['^', '*', '/', '+', '-']) else {
        return false;
    };
    let operand = right.split(['(', ')', '[']).next().unwrap_or_default();
    let is_number = operand.trim().parse::<f64>().is_ok();
    match &tail[..1] {
        "^" | "*" => !right.trim().is_empty(),
        "-" => is_number && is_enclosed,
        _ => is_number,
    }
}

/// Whether an operator in `tail` leads to another parameter.
fn joins_another(tail: &str) -> bool {
    let operators = ["+", "-", "*", "/", " minus ", " over "];
    let tail = format!(" {tail}");
    let mut operands = operators.iter().filter_map(|sign| tail.split_once(sign));
    operands.any(|(_, right)| find_name(right).is_some())
}

#[cfg(test)]
mod tests {
    use super::super::Quantity;
    use super::*;

    #[test]
    fn arithmetic_on_a_parameter_is_not_that_parameter() {
        for text in [
            "1-mag(S11)^2",
            "1 - |S11|²",
            "Accepted 1-|S11|^2",
            "10*log10(1-abs(S(1,1))^2)",
            "S11/S21",
            "dB(S21)-dB(S11)",
            "S21 (dB) - S11 (dB)",
            "mag(S(1,1))^2+mag(S(2,1))^2 []",
            "dB(S(2,1))/2",
            "dB(S21)+3",
            "2*mag(S11)",
            "1/S11",
            "re(S11)^2",
            "|S11|^3",
            "sqrt(mag(S21))",
            "dB10(S(1,1))",
            "10 log |S11|",
        ] {
            let quantity = Heading::parse(text).quantity;
            assert!(!matches!(quantity, Quantity::Scattering(_)), "{text}");
        }
    }

    #[test]
    fn levels_and_punctuation_are_no_arithmetic() {
        for text in [
            "20*log10(abs(S11))",
            "10*log10(|S11|^2)",
            "Board 1 - dB(S11)",
            "Measured (VNA) - S11 (dB)",
            "S11 - 28 GHz",
            "S11-2",
            "S11 / dB",
            "S11 + cable",
            "S-Parameters/S1,1",
        ] {
            let quantity = Heading::parse(text).quantity;
            assert_eq!(quantity, Quantity::Scattering((0, 0)), "{text}");
        }
    }
}
