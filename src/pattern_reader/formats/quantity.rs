//! Frequencies, scales and field components, as several formats state them.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::scan::Line;
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::coordinates::Grid;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::source::Source;
use crate::units::format_frequency;

/// The impedance of free space, in ohms.
const FREE_SPACE_IMPEDANCE: f64 = 376.730_313_4;

/// A complex field on a θ/φ grid.
pub(super) fn spherical(
    frequency: Option<f64>,
    scale: Scale,
    basis: Basis,
    samples: Vec<FieldSample>,
) -> Field {
    Field {
        frequency,
        scale,
        grid: Grid::ThetaPhi,
        basis,
        has_phase: true,
        samples,
    }
}

/// Two components from their real and imaginary parts, times `factor`.
pub(super) fn components(parts: &[f64], factor: f64) -> [Complex64; 2] {
    [0, 2].map(|at| Complex64::new(parts[at], parts[at + 1]) * factor)
}

pub(super) fn amplitude(decibels: f64) -> f64 {
    10f64.powf(decibels / 20.0)
}

/// The same polarisation at a total level of `decibels`.
pub(super) fn at_level(field: [Complex64; 2], decibels: f64) -> [Complex64; 2] {
    let size = field[0].norm().hypot(field[1].norm());
    field.map(|part| {
        if size > 0.0 {
            part / size * amplitude(decibels)
        } else {
            part
        }
    })
}

/// What turns a peak far field rE in volts into √gain: G = 4π |rE|² / (2 η P).
pub(super) fn volts_to_gain(watts: f64) -> f64 {
    (2.0 * PI / (FREE_SPACE_IMPEDANCE * watts)).sqrt()
}

/// A frequency that `line` states, in whole hertz.
pub(super) fn hertz(value: f64, line: Line, source: &Source) -> Result<f64, InputError> {
    if (1.0..1e15).contains(&value) {
        return Ok(value.round());
    }
    let problem = format!("{value:?} Hz cannot be a frequency");
    Err(source.fault(line.number, problem, "correct it, or export the file again"))
}

/// The frequency of a file that states none: the option's, or else the one in its name.
pub(super) fn unstated_frequency(source: &mut Source) -> Option<f64> {
    if source.options.frequency.is_some() {
        return source.options.frequency;
    }
    let [frequency] = source.named_frequencies()[..] else {
        let unitless = source.unitless_frequency();
        if unitless.is_none() {
            source.assume("states no frequency (--frequency gives it)");
        }
        return unitless;
    };
    source.assume_by_custom(&format!(
        "the frequency is {}, from the file name (--frequency says otherwise)",
        format_frequency(frequency)
    ));
    Some(frequency)
}

/// The scale for gain over accepted power, which is realised gain only for a matched antenna.
pub(super) fn gain_without_mismatch(source: &mut Source) -> Scale {
    source.assume(
        "the levels are gain without the mismatch loss, shown as realised gain: \
         the two agree only for a matched antenna",
    );
    Scale::RealisedGain
}

/// The scale of levels whose reference the file does not state.
pub(super) fn unstated_scale(source: &mut Source) -> Scale {
    source.options.scale.unwrap_or_else(|| {
        source.assume("the levels are relative (--scale says otherwise)");
        Scale::Relative
    })
}
