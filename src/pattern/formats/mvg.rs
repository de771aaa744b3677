//! MVG (Satimo) text exports: the number of axes, a line of axis and layer names such as
//! `E(Phi). Real part` and `Gain . dB`, and rows with frequencies in Hz and angles in radians.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use num_complex::Complex64;

use super::quantity::{
    amplitude, at_level, components, hertz, spherical, unstated_frequency, unstated_scale,
};
use super::scan::{EXPORT_AGAIN, Line, ends_without, key, lines, opening};
use crate::input::InputError;
use crate::pattern::field::{Basis, Field, FieldSample};
use crate::pattern::read::Source;
use crate::pattern::{AngleUnit, Scale};

const PARTS: [&str; 4] = [
    "ethetarealpart",
    "ethetaimaginarypart",
    "ephirealpart",
    "ephiimaginarypart",
];

pub(super) fn recognises(text: &str) -> bool {
    opening(text).any(is_heading)
}

fn is_heading(line: Line) -> bool {
    let text = line.text.to_lowercase().replace('\u{a0}', " ");
    let has = |words: [&str; 2]| words.iter().any(|word| text.contains(word));
    has([". real part", " . db"]) && has(["theta", "elevation"]) && has(["phi", "azimuth"])
}

/// Where the quantities are in a row.
struct Columns {
    width: usize,
    frequency: Option<usize>,
    angles: [usize; 2],
    parts: Option<[usize; 4]>,
    level: Option<usize>,
    scale: Scale,
}

impl Columns {
    fn read(heading: Line, source: &mut Source) -> Result<Self, InputError> {
        let spaced = heading.text.replace(['\t', ';', ','], "  ");
        let names: Vec<_> = spaced
            .split("  ")
            .map(key)
            .filter(|name| !name.is_empty())
            .collect();
        let find = |wanted: &[&str]| {
            (wanted.iter()).find_map(|wanted| names.iter().position(|name| name == wanted))
        };
        let parts = PARTS
            .iter()
            .map(|name| find(&[name]))
            .collect::<Option<Vec<_>>>();
        let parts = parts.and_then(|parts| parts.try_into().ok());
        let level = find(&["gaindb", "directivitydb", "etotaldb"]);
        let (Some(theta), Some(phi), true) = (
            find(&["theta", "elevation"]),
            find(&["phi", "azimuth"]),
            parts.is_some() || level.is_some(),
        ) else {
            let remedy = "export Theta and Phi with \"Gain . dB\", or with the real and imaginary \
                          parts of E(Theta) and E(Phi), separated by tabs";
            return Err(source.fault(heading.number, "the columns do not make a pattern", remedy));
        };
        if names[theta] == "elevation" {
            source.assume("Elevation is theta along the arch, and Azimuth is phi");
        }
        let scale = match level.map(|at| &*names[at]) {
            Some("gaindb") => {
                source.assume("Gain is realised gain, as a chamber measures it unless the mismatch was corrected for");
                Scale::RealisedGain
            }
            Some("directivitydb") => Scale::Directivity,
            _ => unstated_scale(source),
        };
        let frequency = find(&["frequency"]);
        Ok(Self {
            width: names.len(),
            frequency,
            angles: [theta, phi],
            parts,
            level,
            scale,
        })
    }

    fn components(&self, row: &[f64]) -> [Complex64; 2] {
        let field = self
            .parts
            .map(|parts| components(&parts.map(|at| row[at]), 1.0));
        match (field, self.level.map(|at| row[at])) {
            (Some(field), Some(level)) => at_level(field, level),
            (Some(field), None) => field,
            (None, level) => [level.map_or(0.0, amplitude).into(), Complex64::ZERO],
        }
    }
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = lines(text);
    let Some(heading) = lines.find(|line| is_heading(*line)) else {
        return Err(ends_without("the names of its columns", text, source));
    };
    let columns = Columns::read(heading, source)?;
    let unit = source.options.frequency_unit.unwrap_or(1.0);
    let mut sweeps: BTreeMap<Option<u64>, Vec<FieldSample>> = BTreeMap::new();
    for line in lines {
        let row = line.row(columns.width, source)?;
        let frequency = match columns.frequency.map(|at| row[at] * unit) {
            Some(low) if low < 1e6 => {
                let problem = format!("{low} Hz is too low for a chamber");
                return Err(source.fault(
                    line.number,
                    problem,
                    "name the unit with --frequency-unit",
                ));
            }
            Some(value) => Some(hertz(value, line, source)? as u64),
            None => None,
        };
        sweeps.entry(frequency).or_default().push(FieldSample {
            line: line.number,
            angles: columns.angles.map(|at| row[at]),
            components: columns.components(&row),
        });
    }
    let Some(most) = sweeps.values().map(Vec::len).max() else {
        return Err(ends_without("any data", text, source));
    };
    let in_radians = in_radians(sweeps.values().flatten(), source);
    let mut fields = Vec::new();
    for (frequency, mut samples) in sweeps {
        let grid = grid_size(&samples);
        if samples.len() > grid {
            let remedy =
                "export it with a Frequency column, and with no axes but that, Phi and Theta";
            return Err(source.fault(samples[grid].line, "directions are repeated", remedy));
        }
        let points = most.max(grid);
        if samples.len() < points {
            let problem = format!("this frequency has {} of {points} points", samples.len());
            return Err(source.fault(samples[samples.len() - 1].line, problem, EXPORT_AGAIN));
        }
        for sample in samples.iter_mut().filter(|_| in_radians) {
            // Radians come with few decimals; rounding gives back the round angles of the scan.
            sample.angles = sample
                .angles
                .map(|angle| (angle.to_degrees() * 1e3).round() / 1e3);
        }
        let frequency = frequency
            .map(|hz| hz as f64)
            .or_else(|| unstated_frequency(source));
        let has_phase = columns.parts.is_some();
        let basis = if has_phase {
            Basis::ThetaPhi
        } else {
            Basis::Total
        };
        fields.push(Field {
            has_phase,
            ..spherical(frequency, columns.scale, basis, samples)
        });
    }
    Ok(fields)
}

/// How many points the whole grid of the samples' angles has.
fn grid_size(samples: &[FieldSample]) -> usize {
    let distinct = |axis: usize| {
        let mut angles: Vec<f64> = samples.iter().map(|sample| sample.angles[axis]).collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup();
        angles.len()
    };
    distinct(0).saturating_mul(distinct(1))
}

fn in_radians<'a>(samples: impl Iterator<Item = &'a FieldSample>, source: &mut Source) -> bool {
    if let Some(unit) = source.options.angle_unit {
        return unit == AngleUnit::Radians;
    }
    let within_a_turn = samples
        .flat_map(|sample| sample.angles)
        .all(|angle| angle.abs() < TAU + 0.01);
    let unit = if within_a_turn { "radians" } else { "degrees" };
    source.assume(format!(
        "the angles are in {unit} (--angle-unit says otherwise)"
    ));
    within_a_turn
}
