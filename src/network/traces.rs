//! A network from separately named traces, as CITI files and tables hold them.

use std::collections::BTreeMap;
use std::path::Path;

use num_complex::Complex64;

use super::{Known, Network, ReadOptions};
use crate::input::InputError;

/// The ports that a wave leaves and enters, counted from 0.
pub(super) type Entry = (usize, usize);
/// The values of each parameter over frequency.
pub(super) type Traces = BTreeMap<Entry, (Known, Vec<Complex64>)>;

const MAX_PORTS: usize = 99;
/// What may be written hard against a parameter's name, as in `ReS11`.
const PREFIXES: [&str; 7] = ["", "re", "im", "db", "mag", "ang", "phase"];
/// A matrix may be this many times larger than the traces given, or else hold [`SMALL`] values.
const SPARSENESS: usize = 16;
const SMALL: usize = 1_000_000;

/// The parameter that the lower-case `label` names, as `s21`, `s2_1`, `s(2,1)` or `s[2,1]`, and
/// the label without it.
pub(super) fn split_parameter(label: &str) -> Option<(Entry, String)> {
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

/// The parameter of the trace called `label`: the one that `options` give it, or the one it names.
pub(super) fn entry_of(label: &str, options: &ReadOptions) -> Option<Entry> {
    let label = label.to_lowercase();
    let holds = |(_, text): &&(String, String)| label.contains(&text.to_lowercase());
    let name = if options.traces.is_empty() {
        label.clone()
    } else {
        options.traces.iter().find(holds)?.0.to_lowercase()
    };
    Some(split_parameter(&name)?.0)
}

/// Refuses a choice in `options` that names no parameter or picks none of `labels`.
pub(super) fn check_choices(
    path: &Path,
    labels: &[&str],
    options: &ReadOptions,
) -> Result<(), InputError> {
    for (name, text) in &options.traces {
        let entry = split_parameter(&name.to_lowercase()).map(|found| found.0);
        if entry.is_none() || !labels.iter().any(|label| entry_of(label, options) == entry) {
            let problem = format!("--trace {name}={text} picks no S-parameter");
            return Err(needs_choice(path, &problem, labels));
        }
    }
    Ok(())
}

/// An error that lists the first of `labels` and asks for `--trace`.
pub(super) fn needs_choice(path: &Path, problem: &str, labels: &[&str]) -> InputError {
    let shown = labels
        .iter()
        .take(12)
        .map(|label| format!("\"{label:.40}\""));
    let shown = shown.collect::<Vec<_>>().join(", ");
    InputError::new(
        path,
        format!("{problem}; the file has {shown}"),
        "say which trace is which with --trace S11=TEXT, where TEXT is part of its name",
    )
}

/// The network of `traces`, referred to 50 Ω. `frequencies` were read from `lines`.
pub(super) fn assemble(
    path: &Path,
    frequencies: Vec<f64>,
    lines: &[usize],
    traces: &Traces,
) -> Result<Network, InputError> {
    let highest = traces.keys().map(|&(to, from)| to.max(from)).max();
    let (ports, points) = (highest.unwrap_or(0) + 1, frequencies.len());
    if ports > MAX_PORTS || ports * ports * points > SMALL.max(SPARSENESS * traces.len() * points) {
        let problem = format!("names port {ports}, which is too high for the traces that it holds");
        let remedy = "number the ports from 1, as in --trace S21=TEXT";
        return Err(InputError::new(path, problem, remedy));
    }
    let size = ports * ports;
    let mut known = vec![Known::Missing; size];
    let mut s = vec![Complex64::new(f64::NAN, f64::NAN); size * points];
    for (&(to, from), (what, values)) in traces {
        known[to * ports + from] = *what;
        for (point, value) in values.iter().enumerate() {
            if !value.norm_sqr().is_finite() {
                let problem = "this frequency's values give no finite S-parameters";
                return Err(InputError::new(path, problem, "check their unit").at(lines[point]));
            }
            s[point * size + to * ports + from] = *value;
        }
    }
    let mut network = Network::new(ports, frequencies, s, 50.0);
    if known.iter().any(|what| *what != Known::Complex) {
        network.known = known;
    }
    Ok(network)
}
