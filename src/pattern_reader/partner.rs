//! Cross-polar levels that come in a file of their own.

use num_complex::Complex64;

use super::source::Source;
use crate::input::{Flag, InputError, remedy};
use crate::pattern::basis::Pair;
use crate::pattern::field::{Basis, Field, Parsed};
use crate::pattern::sphere::key;
use crate::pattern::{Cut, Pattern};
use crate::units::{FLOOR_DB, db_to_power, power_db};

/// Moves the first of `partners` at the frequency of `co` into it, as its cross-polar levels.
pub(super) fn attach(
    co: &mut Parsed,
    partners: &mut Vec<Parsed>,
    source: &mut Source,
) -> Result<(), InputError> {
    let path = source.path;
    let remedy = remedy![
        "give ",
        Flag("cross-file"),
        " one scan for each co-polar scan, of the same frequency, layout and scale"
    ];
    let fault = |problem| InputError::new(path, problem, remedy.clone());
    let index = (partners
        .iter()
        .position(|p| p.frequency() == co.frequency()))
    .ok_or_else(|| fault("has a frequency that no cross-polar file has"))?;
    let cross = partners.remove(index);
    if let (Parsed::Field(co), Parsed::Field(cross)) = (&mut *co, &cross)
        && complete(co, cross)
    {
        source.assume("the cross-polar file is the other component of the same measurement");
        return Ok(());
    }
    let missed = match (co, cross) {
        (Parsed::Field(co), Parsed::Field(cross)) => onto_field(co, &cross),
        (Parsed::Pattern(co), Parsed::Pattern(cross)) => onto_cuts(co, &cross),
        _ => None,
    };
    let missed = missed.ok_or_else(|| {
        fault("does not pair with its cross-polar file, or has two components already")
    })?;
    source.assume(
        "the cross-polar file has the same reference level, and is interpolated to these angles",
    );
    note_missed(missed, source);
    Ok(())
}

/// Says that the cross-polar scan leaves out `missed` directions, if it does.
pub(super) fn note_missed(missed: usize, source: &mut Source) {
    if missed > 0 {
        source.assume(format!(
            "no cross-polar power in the {missed} directions that its partner does not reach"
        ));
    }
}

/// Joins two orthogonal components of one scan into the whole field, if that is what they are.
fn complete(co: &mut Field, cross: &Field) -> bool {
    let (
        Basis::One {
            frame,
            state,
            factor,
        },
        Basis::One {
            frame: other_frame,
            state: other_state,
            factor: other_factor,
        },
    ) = (co.basis, cross.basis)
    else {
        return false;
    };
    let directions = cross.samples.iter().map(|sample| sample.angles);
    let same_scan = co.grid == cross.grid && co.samples.iter().map(|s| s.angles).eq(directions);
    if !same_scan || frame != other_frame || !state.is_orthogonal_to(other_state) {
        return false;
    }
    for (sample, other) in co.samples.iter_mut().zip(&cross.samples) {
        sample.components[1] = other.components[0] * factor / other_factor;
    }
    let states = [state, other_state];
    co.basis = Basis::Pair(Pair { frame, states });
    co.has_phase &= cross.has_phase;
    true
}

/// The number of directions that `cross` does not reach, or `None` if the two do not pair.
fn onto_field(co: &mut Field, cross: &Field) -> Option<usize> {
    let single = |field: &Field| {
        field
            .samples
            .iter()
            .all(|s| s.components[1] == Complex64::ZERO)
    };
    if co.grid != cross.grid || co.scale != cross.scale || !single(co) || !single(cross) {
        return None;
    }
    let mut samples = cross.samples.clone();
    samples.sort_by_key(|s| (key(s.angles[1]), key(s.angles[0])));
    let rows: Vec<_> = samples
        .chunk_by(|a, b| key(a.angles[1]) == key(b.angles[1]))
        .collect();
    let mut missed = 0;
    for sample in &mut co.samples {
        let [first, second] = sample.angles;
        let power = between(
            rows.len(),
            |i| rows[i][0].angles[1],
            second,
            |i| {
                let row = rows[i];
                between(
                    row.len(),
                    |k| row[k].angles[0],
                    first,
                    |k| Some(row[k].power()),
                )
            },
        );
        missed += usize::from(power.is_none());
        sample.components[1] = power.unwrap_or(0.0).sqrt().into();
    }
    (co.basis, co.has_phase) = (Basis::CoCross, false);
    (missed < co.samples.len()).then_some(missed)
}

/// As [`onto_field`].
fn onto_cuts(co: &mut Pattern, cross: &Pattern) -> Option<usize> {
    let mut missed = 0;
    let is_single = co.cuts.len() == 1 && cross.cuts.len() == 1;
    for cut in &mut co.cuts {
        // Of two files of one cut, only one may name its plane.
        let pairs = |other: &&Cut| {
            other.label == cut.label
                || is_single && (other.label.is_empty() || cut.label.is_empty())
        };
        let other = cross.cuts.iter().find(pairs)?;
        if cut.cross.is_some() || co.scale != cross.scale {
            return None;
        }
        missed += onto_cut(cut, other);
    }
    Some(missed)
}

/// Makes the levels of `cross` the cross-polar levels of `co`, and counts the angles that it misses.
pub(super) fn onto_cut(co: &mut Cut, cross: &Cut) -> usize {
    let mut missed = 0;
    let level = |angle: &f64| {
        let at = |turn: f64| {
            let power = |i: usize| Some(db_to_power(cross.co[i]));
            between(cross.co.len(), |i| cross.angles[i], angle + turn, power)
        };
        let power = [0.0, 360.0, -360.0].into_iter().find_map(at);
        missed += usize::from(power.is_none());
        power.map_or(FLOOR_DB, power_db)
    };
    co.cross = Some(co.angles.iter().map(level).collect());
    missed
}

/// The linear interpolation at `wanted` among `count` rising angles. An end holds for one step.
fn between(
    count: usize,
    angle: impl Fn(usize) -> f64,
    wanted: f64,
    value: impl Fn(usize) -> Option<f64>,
) -> Option<f64> {
    let (mut low, mut high) = (0, count.checked_sub(1)?);
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if angle(middle) <= wanted {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    let share = (wanted - angle(low)) / (angle(high) - angle(low)).max(1e-3);
    if !(-1.0..=2.0).contains(&share) {
        return None;
    }
    let share = share.clamp(0.0, 1.0);
    Some((1.0 - share) * value(low)? + share * value(high)?)
}
