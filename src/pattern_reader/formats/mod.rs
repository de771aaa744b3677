//! The formats of chambers and simulators, recognised by content.

mod ffd;
mod ffe;
mod ffs;
mod grasp;
mod msi;
mod mvg;
mod nec;
mod nsi;
mod quantity;
mod scan;
#[cfg(test)]
mod tests;
mod trx;

use super::source::Source;
use crate::input::InputError;
use crate::pattern::field::{Field, Parsed};

type Recogniser = fn(&str) -> bool;
type Reader = fn(&str, &mut Source) -> Result<Vec<Field>, InputError>;

/// Formats that name themselves come before those known only by their shape.
const FIELD_FORMATS: [(Recogniser, Reader); 8] = [
    (trx::recognises, trx::read),
    (ffe::recognises, ffe::read),
    (ffs::recognises, ffs::read),
    (nsi::recognises, nsi::read),
    (nec::recognises, nec::read),
    (mvg::recognises, mvg::read),
    (ffd::recognises, ffd::read),
    (grasp::recognises, grasp::read),
];

/// What `text` holds, or `None` if it is in none of these formats.
pub(super) fn read(text: &str, source: &mut Source) -> Option<Result<Vec<Parsed>, InputError>> {
    if let Some((_, reader)) = FIELD_FORMATS
        .iter()
        .find(|(recognises, _)| recognises(text))
    {
        return Some(read_fields(*reader, text, source));
    }
    msi::recognises(text).then(|| {
        Ok(msi::read(text, source)?
            .into_iter()
            .map(Parsed::Pattern)
            .collect())
    })
}

fn read_fields(reader: Reader, text: &str, source: &mut Source) -> Result<Vec<Parsed>, InputError> {
    let mut fields = reader(text, source)?;
    scan::check_last_number(text, source)?;
    for field in &mut fields {
        field.scale = source.options.scale.unwrap_or(field.scale);
        for sample in &field.samples {
            let power: f64 = sample.components.iter().map(|part| part.norm_sqr()).sum();
            if !power.is_finite() || sample.angles.iter().any(|angle| angle.abs() > 720.0) {
                let problem = "the level is too large to be real, or an angle lies beyond ±720°";
                return Err(source.fault(sample.line, problem, scan::EXPORT_AGAIN));
            }
        }
    }
    Ok(fields.into_iter().map(Parsed::Field).collect())
}
