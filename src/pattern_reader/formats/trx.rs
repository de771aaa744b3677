//! MVG (Satimo) `.trx` files: `TRXV5`, the numbers of axes, stored layers, derived layers and
//! properties, then the properties, axes and layers, then a row of the stored layers for each
//! point. The last axis runs fastest.

use std::iter::Peekable;

use super::mvg::{Columns, gather};
use super::scan::{EXPORT_AGAIN, Line, ends_without, key, lines, number, opening, surplus};
use crate::input::InputError;
use crate::pattern::field::Field;
use crate::pattern_reader::source::Source;

pub(super) fn recognises(text: &str) -> bool {
    opening(text).any(is_signature)
}

fn is_signature(line: Line) -> bool {
    let version = line.key().strip_prefix("trxv").map(str::parse::<u8>);
    version.is_some_and(|version| version.is_ok())
}

/// Evenly spaced values of a frequency in Hz, or of an angle in radians.
struct Axis {
    name: String,
    count: usize,
    start: f64,
    step: f64,
}

impl Axis {
    /// From the axis's name, and under it a code for its unit, the count, the ends and `LIN`.
    fn read(name: Line, range: Line, text: &str, source: &Source) -> Result<Self, InputError> {
        let cells = range.cells();
        let (&[_, count, start, stop, _], Some("lin")) =
            (&cells[..], cells.last().map(|cell| key(cell)).as_deref())
        else {
            let problem = format!(
                "the axis \"{:.40}\" is not an evenly spaced (LIN) one",
                name.text
            );
            return Err(source.fault(range.number, problem, "export the data as text instead"));
        };
        let count = range.count(&[range.value(count, source)?], text, source)?;
        let (start, stop) = (range.value(start, source)?, range.value(stop, source)?);
        Ok(Self {
            name: name.key(),
            count,
            start,
            step: (stop - start) / (count - 1).max(1) as f64,
        })
    }

    /// Turns an axis of probe numbers into their angles along the arch, if `properties` give them.
    fn place_probes(&mut self, properties: &[Line]) {
        let property = |name: &str| {
            let mut pairs = properties
                .iter()
                .filter_map(|line| line.text.split_once('='));
            number(pairs.find(|(left, _)| key(left).ends_with(name))?.1.trim())
        };
        if self.name == "probe"
            && let Some(first) = property("firstprobeangle")
            && let Some(pitch) = property("anglebetweenprobes")
        {
            self.name = "elevation".into();
            (self.start, self.step) = (first + (self.start - 1.0) * pitch, self.step * pitch);
        }
    }
}

/// The axes, and the names of the stored layers as keys.
fn header<'a>(
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    text: &str,
    source: &Source,
) -> Result<(Vec<Axis>, Vec<String>), InputError> {
    let mut next =
        || (lines.next()).ok_or_else(|| ends_without("the rest of its header", text, source));
    let mut count = || {
        let line = next()?;
        match line.row(1, source)?[0] {
            0.0 => Ok(0),
            count => line.count(&[count], text, source),
        }
    };
    let (axis_count, stored, derived, property_count) = (count()?, count()?, count()?, count()?);
    let properties = (0..property_count)
        .map(|_| next())
        .collect::<Result<Vec<_>, _>>()?;
    let mut axes = Vec::new();
    for _ in 0..axis_count {
        let mut axis = Axis::read(next()?, next()?, text, source)?;
        axis.place_probes(&properties);
        axes.push(axis);
    }
    let mut layers = Vec::new();
    for _ in 0..stored + derived {
        let (name, _unit) = (next()?, next()?);
        layers.push(name.key());
    }
    layers.truncate(stored);
    Ok((axes, layers))
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = lines(text)
        .skip_while(|line| !is_signature(*line))
        .peekable();
    let Some(signature) = lines.next() else {
        return Err(ends_without("its header", text, source));
    };
    let (axes, layers) = header(&mut lines, text, source)?;
    let names: Vec<String> = (axes.iter().map(|axis| &axis.name).chain(&layers))
        .cloned()
        .collect();
    let columns = Columns::named(&names, signature, source)?;
    if layers.iter().any(|name| name.starts_with("polar")) {
        source.assume("these are the probes' own signals, with no transformation to the far field");
    }
    let points = (axes.iter()).fold(1, |points, axis| axis.count.saturating_mul(points));
    let found = lines.clone().count();
    if let Some(line) = lines.clone().nth(points) {
        return Err(surplus(line, source));
    } else if found < points {
        let problem =
            format!("the data end after {found} of the {points} points of the header's axes");
        return Err(source.fault(
            lines.last().unwrap_or(signature).number,
            problem,
            EXPORT_AGAIN,
        ));
    }
    let mut index = 0;
    gather(&columns, lines, source, |line, source| {
        let mut row = vec![0.0; axes.len()];
        let mut rest = index;
        for (value, axis) in row.iter_mut().zip(&axes).rev() {
            *value = axis.start + axis.step * (rest % axis.count) as f64;
            rest /= axis.count;
        }
        index += 1;
        row.extend(line.row(layers.len(), source)?);
        Ok(row)
    })
}
