//! MVG (Satimo) text exports: the number of axes, a line of axis and layer names such as
//! `E(Phi). Real part` and `Gain . dB`, and rows with frequencies in Hz and angles in radians.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use num_complex::Complex64;

use super::quantity::{
    amplitude, at_level, components, hertz, spherical, unstated_frequency, unstated_scale,
};
use super::scan::{EXPORT_AGAIN, Line, ends_without, key, lines, opening};
use crate::input::{Flag, InputError, remedy};
use crate::pattern::basis::Pair;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern::{Scale, sphere};
use crate::pattern_reader::AngleUnit;
use crate::pattern_reader::source::Source;
use crate::units::power_db;

/// The names of E_θ and E_φ: in a far field, and as the arch's probes receive them.
const COMPONENTS: [[&str; 2]; 2] = [["etheta", "ephi"], ["polarv", "polarh"]];
/// Two orthogonal probes whose orientation is not stated.
const PROBES: [&str; 2] = ["polar1", "polar2"];

pub(super) fn recognises(text: &str) -> bool {
    opening(text).any(is_heading)
}

fn is_heading(line: Line) -> bool {
    let text = line.text.to_lowercase().replace('\u{a0}', " ");
    let has = |words: [&str; 2]| words.iter().any(|word| text.contains(word));
    has([". real part", " . db"]) && has(["theta", "elevation"]) && has(["phi", "azimuth"])
}

/// Where the quantities are in a row.
pub(super) struct Columns {
    frequency: Option<usize>,
    angles: [usize; 2],
    parts: Option<[usize; 4]>,
    /// Whether `parts` are those of E_θ and E_φ.
    is_spherical: bool,
    level: Option<usize>,
    scale: Scale,
}

impl Columns {
    /// From the `names` of the axes and layers, as keys, which stand on or below `heading`.
    pub fn named(names: &[String], heading: Line, source: &mut Source) -> Result<Self, InputError> {
        let find = |wanted: &[&str]| {
            (wanted.iter()).find_map(|wanted| names.iter().position(|name| name == wanted))
        };
        let parts_of = |[first, second]: [&str; 2]| {
            let real = |name| find(&[&format!("{name}realpart")]);
            let imaginary = |name| find(&[&format!("{name}imaginarypart")]);
            Some([
                real(first)?,
                imaginary(first)?,
                real(second)?,
                imaginary(second)?,
            ])
        };
        let spherical = COMPONENTS.into_iter().find_map(parts_of);
        let parts = spherical.or_else(|| parts_of(PROBES));
        let level = find(&["gaindb", "directivitydb", "etotaldb"]);
        let (Some(theta), Some(phi), true) = (
            find(&["theta", "elevation"]),
            find(&["phi", "azimuth"]),
            parts.is_some() || level.is_some(),
        ) else {
            let remedy = "export Theta and Phi with \"Gain . dB\", or with the real and imaginary \
                          parts of E(Theta) and E(Phi)";
            let problem = format!(
                "the axes and layers do not make a pattern: {:.200}",
                names.join(", ")
            );
            return Err(source.fault(heading.number, problem, remedy));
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
            frequency,
            angles: [theta, phi],
            parts,
            is_spherical: spherical.is_some(),
            level,
            scale,
        })
    }

    fn components(&self, row: &[f64]) -> [Complex64; 2] {
        let field = self
            .parts
            .map(|parts| components(&parts.map(|at| row[at]), 1.0));
        let total = |[a, b]: [Complex64; 2]| [a.norm().hypot(b.norm()).into(), Complex64::ZERO];
        let field = if self.is_spherical {
            field
        } else {
            field.map(total)
        };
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
    let spaced = heading.text.replace(['\t', ';', ','], "  ");
    let names: Vec<String> = (spaced.split("  ").map(key))
        .filter(|name| !name.is_empty())
        .collect();
    let columns = Columns::named(&names, heading, source)?;
    let fields = gather(&columns, lines, source, |line, source| {
        line.row(names.len(), source)
    })?;
    if fields.is_empty() {
        return Err(ends_without("any data", text, source));
    }
    Ok(fields)
}

/// The field at each frequency, from `lines` whose values `row` reads.
pub(super) fn gather<'a>(
    columns: &Columns,
    lines: impl Iterator<Item = Line<'a>>,
    source: &mut Source,
    mut row: impl FnMut(Line, &Source) -> Result<Vec<f64>, InputError>,
) -> Result<Vec<Field>, InputError> {
    let unit = source.options.frequency_unit.unwrap_or(1.0);
    let mut sweeps: BTreeMap<Option<u64>, Vec<FieldSample>> = BTreeMap::new();
    for line in lines {
        let row = row(line, source)?;
        let frequency = match columns.frequency.map(|at| row[at] * unit) {
            Some(low) if low < 1e6 => {
                let problem = format!("{low} Hz is too low for a chamber");
                return Err(source.fault(
                    line.number,
                    problem,
                    remedy!["name the unit with ", Flag("frequency-unit")],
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
    let most = sweeps.values().map(Vec::len).max().unwrap_or(0);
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
        interpolate_at_mast(&mut samples, source);
        let frequency = frequency
            .map(|hz| hz as f64)
            .or_else(|| unstated_frequency(source));
        let has_phase = columns.is_spherical;
        let basis = if has_phase {
            // In far fields that SatEnv has transformed, E(Phi) points against the rising Phi.
            Basis::Either([Pair::SPHERICAL, Pair::SPHERICAL.mirrored()])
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

/// An arch has the mast where its probe at θ = 180° would be. If only that probe is missing, gives
/// each cut the mean power of its two neighbours there, so that the sphere is whole.
fn interpolate_at_mast(samples: &mut Vec<FieldSample>, source: &mut Source) {
    let thetas: BTreeSet<i64> = samples.iter().map(|s| sphere::key(s.angles[0])).collect();
    let mut from_the_top = thetas.iter().rev();
    let (Some(&last), Some(&before)) = (from_the_top.next(), from_the_top.next()) else {
        return;
    };
    let gap = sphere::key(180.0) - last;
    if thetas.first() != Some(&-last) || !(1..=last - before + 1).contains(&gap) {
        return;
    }
    let mut ends: BTreeMap<i64, Vec<FieldSample>> = BTreeMap::new();
    for end in samples
        .iter()
        .filter(|s| sphere::key(s.angles[0]).abs() == last)
    {
        ends.entry(sphere::key(end.angles[1]))
            .or_default()
            .push(*end);
    }
    for pair in ends.values() {
        let level = power_db(pair.iter().map(FieldSample::power).sum::<f64>() / 2.0);
        samples.extend(pair.iter().map(|end| FieldSample {
            line: end.line,
            angles: [180f64.copysign(end.angles[0]), end.angles[1]],
            components: at_level(end.components, level),
        }));
    }
    source.assume("the level behind the mast, at theta = 180°, is the mean of its neighbours");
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
