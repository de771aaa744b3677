//! HFSS far-field data (`.ffd`): the θ and φ ranges, then rE in volts with φ running fastest.

use super::quantity::{components, hertz, spherical, unstated_frequency, volts_to_gain};
use super::scan::{Block, Line, ends_without, lines, opening, surplus};
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::source::Source;

/// Two ranges and then a frequency or a row of four; a table's rows would all be as wide.
pub(super) fn recognises(text: &str) -> bool {
    let mut lines = from_ranges(opening(text));
    let is_range = |line: Line| line.only_numbers().is_some_and(|row| row.len() == 3);
    lines.next().is_some_and(is_range)
        && lines.next().is_some_and(is_range)
        && (lines.next()).is_some_and(|line| {
            line.key().starts_with("freq") || (line.is_row() && line.cells().len() == 4)
        })
}

fn from_ranges<'a>(lines: impl Iterator<Item = Line<'a>>) -> impl Iterator<Item = Line<'a>> {
    lines.skip_while(|line| !line.is_row())
}

/// The angle at `index` of a range given as start, stop and count.
fn angle(range: &[f64], index: usize) -> f64 {
    range[0] + (range[1] - range[0]) * index as f64 / (range[2] - 1.0).max(1.0)
}

/// The number after a keyword.
fn argument(line: Line, source: &Source) -> Result<f64, InputError> {
    line.value(line.cells().get(1).unwrap_or(&""), source)
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = from_ranges(lines(text)).peekable();
    let (Some(first), Some(second)) = (lines.next(), lines.next()) else {
        return Err(ends_without("the ranges of theta and phi", text, source));
    };
    let (theta, phi) = (first.row(3, source)?, second.row(3, source)?);
    first.count(&[theta[2]], text, source)?;
    let rows = second.count(&[theta[2], phi[2]], text, source)?;
    let is_frequency = |line: &Line| line.key().starts_with("frequency");
    let blocks = match lines.next_if(|line| line.key().starts_with("freq") && !is_frequency(line)) {
        Some(line) => Some(line.count(&[argument(line, source)?], text, source)?),
        None => None,
    };
    let (scale, factor) = scale(source);
    let mut fields = Vec::new();
    while let Some(&line) = lines.peek() {
        if blocks == Some(fields.len()) {
            return Err(surplus(line, source));
        }
        let frequency = match lines.next_if(is_frequency) {
            Some(line) => Some(hertz(argument(line, source)?, line, source)?),
            None if fields.is_empty() && blocks.unwrap_or(1) == 1 => unstated_frequency(source),
            None => return Err(surplus(line, source)),
        };
        let block = Block {
            heading: second,
            rows,
            width: 4,
        };
        let columns = phi[2] as usize;
        let samples = block.read(&mut lines, source, |index, line, row| FieldSample {
            line,
            angles: [angle(&theta, index / columns), angle(&phi, index % columns)],
            components: components(row, factor),
        })?;
        fields.push(spherical(frequency, scale, Basis::THETA_PHI, samples));
    }
    if fields.len() < blocks.unwrap_or(1) {
        let what = format!("frequency {} of {}", fields.len() + 1, blocks.unwrap_or(1));
        return Err(ends_without(&what, text, source));
    }
    Ok(fields)
}

/// The scale, and the factor that puts volts on it. The file does not state the source's power.
fn scale(source: &mut Source) -> (Scale, f64) {
    match source.options.scale {
        None => {
            source.assume(
                "the levels are relative, since the file states no power \
                 (--scale gain takes the fields as volts for 1 W incident)",
            );
            (Scale::Relative, 1.0)
        }
        Some(Scale::Relative) => (Scale::Relative, 1.0),
        Some(scale) => {
            source.assume("the fields are peak volts for a power of 1 W");
            (scale, volts_to_gain(1.0))
        }
    }
}
