//! Co- and cross-polar power from a field's two components.

use super::pole;
use super::source::Source;
use crate::input::{Flag, InputError, remedy};
use crate::pattern::basis::{Frame, Pair, State};
use crate::pattern::coordinates::Grid;
use crate::pattern::copolar::Resolved;
use crate::pattern::field::{Basis, Field};
use crate::pattern::{Cut, Polarisation};
use crate::units::{FLOOR_DB, db_to_power, format_trimmed};

/// The first component of `pair`, in words.
pub(super) fn name(pair: Pair) -> String {
    let tilt = match pair.states[0] {
        State::Right => return "RHCP".into(),
        State::Left => return "LHCP".into(),
        State::Linear(tilt) => 90.0 - (90.0 - tilt).rem_euclid(180.0),
    };
    let (frame, [first, second]) = match pair.frame {
        Frame::Ludwig3 => ("Ludwig 3 ", ["x", "y"]),
        Frame::Ludwig3Behind => ("rear-facing Ludwig 3 ", ["x", "y"]),
        Frame::Along(Grid::ThetaPhi) => ("", ["theta", "phi"]),
        Frame::Along(Grid::AzEl) => ("Ludwig 2 ", ["azimuth", "elevation"]),
        Frame::Along(Grid::ElAz) => ("Ludwig 2 ", ["alpha", "epsilon"]),
    };
    match tilt {
        0.0 => format!("{frame}{first}"),
        90.0 => format!("{frame}{second}"),
        _ => format!("{frame}{first} tilted by {}°", format_trimmed(tilt, 1)),
    }
}

/// The co- and cross-polar power of each sample, and whether the latter is known.
pub(super) fn powers(
    field: &Field,
    source: &mut Source,
) -> Result<(Vec<[f64; 2]>, bool), InputError> {
    let total = || {
        (
            field.samples.iter().map(|s| [s.power(), 0.0]).collect(),
            false,
        )
    };
    let wanted = match source.options.polarisation.map(Polarisation::pair) {
        Some(None) => return Ok(total()),
        wanted => wanted.flatten(),
    };
    let (resolved, chosen) = match (pole::resolve(field, source), wanted) {
        (Some(resolved), Some(wanted)) if resolved.gives(wanted) => (resolved, wanted),
        (_, Some(wanted)) => {
            let problem = format!(
                "cannot give the {} polarisation, which needs two named components and their phases",
                name(wanted)
            );
            let remedy = remedy![
                "export that component or the complex field, or leave out ",
                Flag("polarisation")
            ];
            return Err(InputError::new(source.path, problem, remedy));
        }
        (Some(resolved), None) => match choose(resolved, source) {
            Some(chosen) => (resolved, chosen),
            None => return Ok(total()),
        },
        (None, None) => return Ok(as_written(field, source)),
    };
    let powers = field.samples.iter().map(|s| resolved.powers(s, chosen));
    Ok((powers.collect(), true))
}

/// Picks the co-polar component, and says which it is.
fn choose(resolved: Resolved, source: &mut Source) -> Option<Pair> {
    let Some(chosen) = resolved.dominant() else {
        source.assume(format!(
            "levels are total power, since {} and {} without phases give no co- and cross-polar \
             parts of this field (--polarisation picks one of them)",
            name(resolved.pair),
            name(resolved.pair.swapped())
        ));
        return None;
    };
    source.assume(format!(
        "co-polar is {}, the strongest at the peak (--polarisation picks another)",
        name(chosen)
    ));
    if matches!(chosen.frame, Frame::Along(Grid::AzEl | Grid::ElAz)) {
        source.warn(
            "without phases the components stay those of Ludwig 2, so off the principal planes \
             the levels, above all the cross-polar ones, differ from those of Ludwig 3",
        );
    }
    Some(chosen)
}

/// The powers of components that cannot be converted.
fn as_written(field: &Field, source: &mut Source) -> (Vec<[f64; 2]>, bool) {
    let powers = field
        .samples
        .iter()
        .map(|s| s.components.map(|c| c.norm_sqr()));
    let powers: Vec<[f64; 2]> = powers.collect();
    let highest = |part: usize| powers.iter().map(|p| p[part]).fold(0.0, f64::max);
    check_order([highest(0), highest(1)], source);
    if let Basis::One {
        frame: Frame::SPHERICAL,
        state: State::Linear(_),
        ..
    } = field.basis
        && let Some(peak) = field.peak().filter(|peak| field.is_near_pole(peak))
    {
        let phi = |angles| Grid::ThetaPhi.angles_from(field.grid, angles)[1];
        let plane = 90.0 * (phi(peak.angles) / 90.0).round();
        if (field.samples.iter()).any(|s| (phi(s.angles) - plane).to_radians().sin().abs() > 0.01) {
            source.warn_with("holds only one of the θ and φ components, which is co-polar in one plane at most, so the other cuts and the directivity are wrong", "export both, or Ludwig 3");
        }
    }
    let crossed = highest(1) > 0.0;
    (powers, crossed)
}

/// Doubts the labels of cuts whose cross-polar level is about as high as their co-polar one.
pub(super) fn check_cuts(cuts: &[Cut], source: &mut Source) {
    let co = cuts.iter().flat_map(|cut| &cut.co);
    let cross = cuts.iter().flat_map(|cut| cut.cross.iter().flatten());
    let peaks = [
        co.copied().fold(FLOOR_DB, f64::max),
        cross.copied().fold(FLOOR_DB, f64::max),
    ];
    if peaks[1] > FLOOR_DB {
        check_order(peaks.map(db_to_power), source);
    }
}

/// Warns if the highest co- and cross-polar powers are not those of an antenna's own polarisations.
fn check_order([co, cross]: [f64; 2], source: &mut Source) {
    if cross > 0.5 * co {
        source.warn_with("the cross-polar level comes within 3 dB of the co-polar peak", "check that the two are the antenna's own polarisations, in that order and on one reference level");
    }
}
