//! MSI Planet files (`.msi`, `.pln`): keywords, then attenuation in two planes.

use super::quantity::{hertz, unstated_frequency};
use super::scan::{Block, Line, ends_without, key, lines, number, opening, surplus};
use crate::input::InputError;
use crate::pattern::{Pattern, Scale};
use crate::pattern_reader::assemble::{Sample, Samples};
use crate::pattern_reader::frequency::frequencies_in;
use crate::pattern_reader::source::Source;

/// A half-wave dipole's gain in dBi.
const DIPOLE_GAIN: f64 = 2.15;

pub(super) fn recognises(text: &str) -> bool {
    opening(text)
        .take_while(|line| !is_point(*line))
        .any(|line| plane(line).is_some())
}

fn is_point(line: Line) -> bool {
    line.only_numbers().is_some_and(|row| row.len() > 1)
}

/// The plane's name and count, on a line such as `HORIZONTAL 360`.
fn plane(line: Line) -> Option<(String, f64)> {
    let [name, count] = line.cells()[..] else {
        return None;
    };
    let name = key(name);
    matches!(&*name, "horizontal" | "vertical").then_some((name, number(count)?))
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Pattern>, InputError> {
    let mut lines = lines(text).peekable();
    let (mut frequency, mut gain, mut planes) = (None, None, Vec::new());
    while let Some(line) = lines.next() {
        if let Some((name, count)) = plane(line) {
            let rows = line.count(&[count], text, source)?;
            let block = Block {
                heading: line,
                rows,
                width: 2,
            };
            let points = block.read(&mut lines, source, |_, line, row| (line, row[0], row[1]))?;
            planes.push((name, points));
            continue;
        }
        if !planes.is_empty() && line.is_row() {
            return Err(surplus(line, source));
        }
        let cells = line.cells();
        match cells
            .split_first()
            .map(|(name, rest)| (key(name), rest.join(" ")))
        {
            Some((name, value)) if value.is_empty() || name.is_empty() => {}
            Some((name, value)) if name == "gain" => gain = Some(gain_dbi(&value, line, source)?),
            Some((name, value)) if name == "frequency" => {
                frequency = stated_frequency(&value, line, source)?;
            }
            _ => {}
        }
    }
    if planes.len() < 2 {
        return Err(ends_without(
            "both a HORIZONTAL and a VERTICAL pattern",
            text,
            source,
        ));
    }
    let frequency = frequency.or_else(|| unstated_frequency(source));
    let scale = if gain.is_some() {
        source.assume("GAIN is taken as realised gain; the format does not say whether it includes the mismatch loss");
        Scale::RealisedGain
    } else {
        source.assume("there is no GAIN line, so the levels are relative");
        Scale::Relative
    };
    let mut samples = Samples::default();
    for (name, points) in planes {
        let is_negated = points.iter().all(|p| p.2 <= 0.0) && points.iter().any(|p| p.2 < 0.0);
        if is_negated {
            source.assume(format!(
                "the {name} values are negative, so they are levels, not attenuation"
            ));
        }
        for (line, angle, value) in points {
            let sample = Sample {
                line,
                angle: 180.0 - (180.0 - angle).rem_euclid(360.0),
                co: gain.unwrap_or(0.0) + if is_negated { value } else { -value },
                cross: None,
            };
            samples.add(frequency, name.clone(), sample);
        }
    }
    samples.into_patterns(source.options.scale.unwrap_or(scale), 3, source)
}

/// The gain in dBi, from a value that is in dBd unless it says otherwise.
fn gain_dbi(value: &str, line: Line, source: &mut Source) -> Result<f64, InputError> {
    let digits = value.trim_end_matches(|c: char| c.is_alphabetic() || " ()[]".contains(c));
    let gain = line.value(if digits.is_empty() { value } else { digits }, source)?;
    match &*key(&value[digits.len()..]) {
        "dbi" | "dbic" => Ok(gain),
        "dbd" => Ok(gain + DIPOLE_GAIN),
        "" | "db" => {
            source.assume("GAIN is in dBd, the format's default (write dBi after it if it is not)");
            Ok(gain + DIPOLE_GAIN)
        }
        _ => Err(source.fault(
            line.number,
            "the gain's unit is unknown",
            "write dBd or dBi",
        )),
    }
}

/// A frequency, in MHz unless it says otherwise; none for a band such as `790-960`.
fn stated_frequency(value: &str, line: Line, source: &Source) -> Result<Option<f64>, InputError> {
    if let Some(bare) = number(value) {
        let unit = source.options.frequency_unit.unwrap_or(1e6);
        return hertz(bare * unit, line, source).map(Some);
    }
    let digits = value.trim_end_matches(char::is_alphabetic);
    Ok(number(digits).and(frequencies_in(value).first().copied()))
}
