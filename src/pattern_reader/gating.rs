//! Time gating of chamber sweeps, which takes out the room's echoes.

use num_complex::Complex64;

use super::source::{Purpose, Source};
use crate::input::InputError;
use crate::pattern::field::{Field, Parsed};
use crate::units::format_trimmed;

/// Gates the `waves` received in one direction, if the options ask for it.
pub(super) fn sweep(
    frequencies: &[f64],
    waves: &mut [Complex64],
    source: &mut Source,
) -> Result<(), InputError> {
    let Some(gate) = source.options.gate else {
        return Ok(());
    };
    gate.apply(frequencies, waves)
        .map_err(|error| InputError::new(source.path, error.to_string(), error.remedy()))?;
    let [start, stop] = [gate.start, gate.stop].map(|time| format_trimmed(time * 1e9, 4));
    source.assume(format!("gated from {start} to {stop} ns"));
    Ok(())
}

/// Gates a file's fields, which must be complex, at the same directions and at rising frequencies.
pub(super) fn fields(parsed: &mut [Parsed], source: &mut Source) -> Result<(), InputError> {
    if source.options.gate.is_none() {
        return Ok(());
    }
    let count = parsed.len();
    let mut fields: Vec<&mut Field> = (parsed.iter_mut())
        .filter_map(|one| match one {
            Parsed::Field(field) if field.has_phase => Some(field),
            _ => None,
        })
        .collect();
    let frequencies: Vec<f64> = fields.iter().filter_map(|field| field.frequency).collect();
    let directions = |field: &Field| {
        field
            .samples
            .iter()
            .map(|sample| sample.angles)
            .collect::<Vec<_>>()
    };
    let alike = fields
        .windows(2)
        .all(|pair| directions(pair[0]) == directions(pair[1]));
    if frequencies.len() < count || !alike {
        if source.purpose != Purpose::Pattern {
            source.assume("holds no complex sweep, and is not gated");
            return Ok(());
        }
        return Err(InputError::new(
            source.path,
            "holds no complex sweep over frequency at each direction, so it cannot be gated",
            "leave out the gate, or give a folder with a Touchstone file for each angle",
        ));
    }
    let samples = fields.first().map_or(0, |field| field.samples.len());
    for (sample, component) in (0..samples).flat_map(|sample| [(sample, 0), (sample, 1)]) {
        let mut waves: Vec<Complex64> = fields
            .iter()
            .map(|field| field.samples[sample].components[component])
            .collect();
        sweep(&frequencies, &mut waves, source)?;
        for (field, wave) in fields.iter_mut().zip(waves) {
            field.samples[sample].components[component] = wave;
        }
    }
    Ok(())
}
