//! NEC-2 and NEC-4 output: the tables under `RADIATION PATTERNS`.
//!
//! The total gain gives the level and the two field columns the polarisation, so it does not matter
//! whether the partial gains are vertical and horizontal or major and minor.

use num_complex::Complex64;

use super::quantity::{at_level, gain_without_mismatch, hertz, spherical, unstated_frequency};
use super::scan::{EXPORT_AGAIN, Line, ends_without, lines, number, opening};
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::source::Source;
use crate::units::power_db;

/// NEC prints its gains in these steps.
const GAIN_STEP_DB: f64 = 0.01;

pub(super) fn recognises(text: &str) -> bool {
    opening(text).map(Line::key).any(|key| {
        key.contains("numericalelectromagneticscode")
            || (key.starts_with("angles") && key.contains("gainspolarization"))
    })
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut rest = lines(text).peekable();
    let (mut frequency, mut fields) = (None, Vec::new());
    while let Some(line) = rest.next() {
        let key = line.key();
        // Under a new banner the last frequency no longer holds.
        if key == "frequency" {
            frequency = None;
        }
        if key.starts_with("frequency")
            && key.ends_with("mhz")
            && let Some((_, rest)) = line.text.split_once([':', '='])
            && let Some(value) = rest.split_whitespace().next().and_then(number)
        {
            frequency = Some(hertz(value * 1e6, line, source)?);
        }
        if line.is_row() && line.cells().len() == 12 && line.cells().into_iter().any(is_sense) {
            let problem = "is a row of a pattern, but a line above it is neither a row nor the table's heading";
            return Err(source.fault(line.number, problem, EXPORT_AGAIN));
        }
        if !(key.starts_with("angles") && key.contains("polarization")) {
            continue;
        }
        let scale = if key.contains("directivegains") {
            Scale::Directivity
        } else if key.contains("powergains") {
            gain_without_mismatch(source)
        } else {
            let remedy = "excite the structure with a voltage source";
            return Err(source.fault(line.number, "the table holds no gains", remedy));
        };
        for name in ["theta", "degrees"] {
            rest.next_if(|line| line.key().starts_with(name));
        }
        let mut rows = Vec::new();
        while let Some(row) = rest.next_if(|line| line.is_row()) {
            rows.push(sample(row, source)?);
        }
        let samples = at_their_gains(&rows);
        // NEC always goes on to echo the next card.
        if rest.peek().is_none() {
            return Err(ends_without(
                "the lines that follow a whole pattern table",
                text,
                source,
            ));
        }
        if !samples.is_empty() {
            let frequency = frequency.or_else(|| unstated_frequency(source));
            fields.push(spherical(frequency, scale, Basis::THETA_PHI, samples));
        }
    }
    if fields.is_empty() {
        let remedy = "add an RP card and run NEC again";
        return Err(InputError::new(
            source.path,
            "is NEC output with no radiation pattern",
            remedy,
        ));
    }
    let is_end = |line: Line| line.key().contains("runtime") || line.cells().contains(&"EN");
    let last_row = fields
        .iter()
        .flat_map(|field| &field.samples)
        .map(|s| s.line)
        .max();
    if !lines(text).any(|line| Some(line.number) > last_row && is_end(line)) {
        source.warn_with(
            "ends without NEC's EN card or its run time",
            "check that the file is whole",
        );
    }
    Ok(fields)
}

fn is_sense(cell: &str) -> bool {
    ["linear", "right", "left"]
        .iter()
        .any(|sense| cell.eq_ignore_ascii_case(sense))
}

/// Puts each field at its total gain in dB. The fields have more digits than the gains, so they
/// give the levels relative to the peak wherever the two agree to the gains' rounding.
fn at_their_gains(rows: &[(FieldSample, f64)]) -> Vec<FieldSample> {
    let peak = rows
        .iter()
        .max_by(|a, b| a.0.power().total_cmp(&b.0.power()));
    let offset = peak.map_or(0.0, |(sample, gain)| gain - power_db(sample.power()));
    let scaled = |(sample, gain): &(FieldSample, f64)| {
        let exact = power_db(sample.power()) + offset;
        let level = if (exact - gain).abs() <= GAIN_STEP_DB {
            exact
        } else {
            *gain
        };
        FieldSample {
            components: at_level(sample.components, level),
            ..*sample
        }
    };
    rows.iter().map(scaled).collect()
}

/// The field in volts and the total gain in dB, from a row of θ, φ, three gains, axial ratio,
/// tilt, a sense (blank in a null), and Eθ and Eφ in polar form.
fn sample(line: Line, source: &Source) -> Result<(FieldSample, f64), InputError> {
    let mut cells = line.cells();
    cells.retain(|cell| !is_sense(cell));
    if cells.len() != 11 {
        let problem = format!("has {} numbers where 11 are expected", cells.len());
        return Err(source.fault(line.number, problem, EXPORT_AGAIN));
    }
    let value = |at: usize| line.value(cells[at], source);
    let polar = |at| {
        Ok(Complex64::from_polar(
            value(at)?,
            value(at + 1)?.to_radians(),
        ))
    };
    let sample = FieldSample {
        line: line.number,
        angles: [value(0)?, value(1)?],
        components: [polar(7)?, polar(9)?],
    };
    Ok((sample, value(4)?))
}
