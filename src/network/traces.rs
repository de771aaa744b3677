//! A network from separately named traces, as CITI files, MDIF files and tables hold them.

use std::collections::BTreeMap;
use std::path::Path;

use num_complex::Complex64;

use super::{Known, Network, ReadOptions};
use crate::input::heading::{Entry, Quantity};
use crate::input::{Flag, Heading, InputError, remedy};

/// The values of each parameter over frequency.
pub(super) type Traces = BTreeMap<Entry, (Known, Vec<Complex64>)>;

const MAX_PORTS: usize = 99;
/// A matrix may be this many times larger than the traces given, or else hold [`SMALL`] values.
const SPARSENESS: usize = 16;
const SMALL: usize = 1_000_000;

/// The parameter that `heading` names.
pub(super) fn named_entry(heading: &Heading) -> Option<Entry> {
    match heading.quantity {
        Quantity::Scattering(entry) => Some(entry),
        _ => None,
    }
}

/// The parameter of the trace under `heading`: the one that `options` give it, or the one it names.
pub(super) fn chosen_entry(heading: &Heading, options: &ReadOptions) -> Option<Entry> {
    if options.traces.is_empty() {
        return named_entry(heading);
    }
    let label = heading.text.to_lowercase();
    let holds = |(_, text): &&(String, String)| label.contains(&text.to_lowercase());
    named_entry(&Heading::parse(&options.traces.iter().find(holds)?.0))
}

/// Refuses a choice in `options` that names no parameter or picks none of `headings`.
pub(super) fn check_choices(
    path: &Path,
    headings: &[&Heading],
    options: &ReadOptions,
) -> Result<(), InputError> {
    for (name, text) in &options.traces {
        let entry = named_entry(&Heading::parse(name));
        if entry.is_none() || !headings.iter().any(|h| chosen_entry(h, options) == entry) {
            let problem = format!("--trace {name}={text} picks no S-parameter");
            return Err(needs_choice(path, &problem, headings));
        }
    }
    Ok(())
}

/// An error that lists the first of `headings` and asks for `--trace`.
pub(super) fn needs_choice(path: &Path, problem: &str, headings: &[&Heading]) -> InputError {
    let shown = headings
        .iter()
        .take(12)
        .map(|heading| format!("\"{:.40}\"", heading.text));
    let shown = shown.collect::<Vec<_>>().join(", ");
    InputError::new(
        path,
        format!("{problem}; the file has {shown}"),
        remedy![
            "say which trace is which with ",
            Flag("trace"),
            " S11=TEXT, where TEXT is part of its name"
        ],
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
        let remedy = remedy![
            "number the ports from 1, as in ",
            Flag("trace"),
            " S21=TEXT"
        ];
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
