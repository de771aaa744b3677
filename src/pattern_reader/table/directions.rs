//! The angle and the cut of each row.

use std::collections::BTreeSet;

use super::heading::{Heading, Role, fixed_angle_label};
use super::sheet::Sheet;
use crate::input::{Flag, InputError, remedy};
use crate::pattern_reader::AngleUnit;
use crate::pattern_reader::source::Source;

/// Where the rows of a table point.
pub(super) struct Directions {
    /// For each row, its angle in degrees and its cut's label; `None` if it repeats another row.
    pub rows: Vec<Option<(f64, String)>>,
    /// Whether a second angle tells several cuts apart.
    pub several_cuts: bool,
    /// The label of a single cut, from the angles that stand still and the title; or empty.
    pub plane: String,
}

/// Angles compare as thousandths of a degree.
fn key(degrees: f64) -> i64 {
    (degrees * 1e3).round() as i64
}

fn distinct(angles: &[f64]) -> BTreeSet<i64> {
    angles.iter().map(|angle| key(*angle)).collect()
}

/// `values`, written under `heading`, in degrees.
pub(super) fn in_degrees(
    mut values: Vec<f64>,
    heading: &Heading,
    line: usize,
    source: &mut Source,
) -> Result<Vec<f64>, InputError> {
    let widest = values.iter().fold(0.0, |widest, v| v.abs().max(widest));
    let could_be_radians = widest < 6.3 && values.iter().any(|v| v.fract() != 0.0);
    let size = match (source.options.angle_unit, heading.degrees()) {
        (Some(AngleUnit::Degrees), _) => 1.0,
        (Some(AngleUnit::Radians), _) => 1f64.to_degrees(),
        (None, Some(size)) => size,
        (None, None) if could_be_radians => {
            let remedy = remedy![
                "give ",
                Flag("angle-unit"),
                " deg or rad, or put the unit in the header"
            ];
            return Err(source.fault(line, "has angles that could be degrees or radians", remedy));
        }
        (None, None) => {
            source.assume("angles are in degrees");
            1.0
        }
    };
    if widest * size > 720.0 {
        let problem = format!(
            "has angles of more than two turns under \"{:.40}\"",
            heading.text
        );
        return Err(source.fault(
            line,
            problem,
            remedy!["check ", Flag("angle-column"), " and ", Flag("angle-unit")],
        ));
    }
    values.iter_mut().for_each(|value| *value *= size);
    Ok(values)
}

/// Reads the angle columns.
pub(super) fn read(sheet: &Sheet, source: &mut Source) -> Result<Directions, InputError> {
    let is_chosen = |heading: &Heading| Some(&heading.text) == sheet.swept.as_ref();
    let swept = sheet
        .headings
        .iter()
        .position(|h| h.role == Role::Angle && is_chosen(h));
    let mut varying = Vec::new();
    let mut fixed = Vec::new();
    for column in sheet.with_role(Role::Angle) {
        let angles = in_degrees(
            sheet.column(column)?,
            &sheet.headings[column],
            sheet.header_line,
            source,
        )?;
        let count = distinct(&angles).len();
        if count > 1 || swept == Some(column) {
            &mut varying
        } else {
            &mut fixed
        }
        .push((column, angles, count));
    }
    let name = |column: usize| sheet.headings[column].angle_name();
    // θ is the swept angle of a sphere; a few conical cuts are swept in φ.
    varying.sort_by_key(|(column, _, count)| {
        (
            swept != Some(*column),
            name(*column) != "theta" || *count < 10,
            usize::MAX - count,
        )
    });
    let alone = |angles: &[f64]| {
        angles
            .iter()
            .map(|angle| Some((*angle, String::new())))
            .collect()
    };
    let rows = match &varying[..] {
        [] => fixed.first().map_or_else(
            || alone(&vec![0.0; sheet.rows.len()]),
            |(_, angles, _)| alone(angles),
        ),
        [(_, angles, _)] => alone(angles),
        [(first, angles, _), (second, others, _)] if name(*first) != name(*second) => {
            source.assume(format!(
                "cuts run along {} (--angle-column picks the other angle)",
                sheet.names([*first])
            ));
            if (name(*first), name(*second)) == ("theta", "phi")
                && angles.iter().all(|a| (0.0..=180.001).contains(a))
            {
                through_the_pole(angles, others)
            } else {
                let label = |other: &f64| fixed_angle_label(name(*second), *other);
                angles
                    .iter()
                    .copied()
                    .zip(others.iter().map(label))
                    .map(Some)
                    .collect()
            }
        }
        _ => {
            let problem = format!(
                "has several angle columns: {}",
                sheet.names(varying.iter().map(|v| v.0))
            );
            let remedy = "keep one angle column, or head two of them theta and phi";
            return Err(source.fault(sheet.header_line, problem, remedy));
        }
    };
    let mut planes = Vec::new();
    if let [(along, ..)] = varying[..] {
        let of_angle = &sheet.headings[along].label;
        let stated = if of_angle.is_empty() {
            &sheet.title.label
        } else {
            of_angle
        };
        // A title's angle yields to a column of it.
        let has_column = |part: &&str| {
            let mut columns = fixed.iter().map(|(column, ..)| *column).chain([along]);
            columns.any(|column| part.starts_with(name(column)))
        };
        let parts = stated
            .split(", ")
            .filter(|part| !part.is_empty() && !has_column(part));
        planes.extend(parts.map(str::to_owned));
        if of_angle.is_empty() && !planes.is_empty() {
            source.assume(format!("the cut is {}", planes.join(", ")));
        }
        let named = fixed
            .iter()
            .filter(|(column, ..)| sheet.headings[*column].axis().is_some());
        planes.extend(named.map(|(column, angles, _)| fixed_angle_label(name(*column), angles[0])));
    }
    Ok(Directions {
        rows,
        plane: planes.join(", "),
        several_cuts: varying.len() > 1,
    })
}

/// Joins the half cuts at φ and φ + 180° into one, with the latter at negative θ.
fn through_the_pole(thetas: &[f64], phis: &[f64]) -> Vec<Option<(f64, String)>> {
    const HALF: i64 = 180_000;
    let written = distinct(phis);
    let turned: BTreeSet<i64> = written.iter().map(|phi| phi.rem_euclid(2 * HALF)).collect();
    let place = |(theta, phi): (&f64, &f64)| {
        let turn = key(*phi).rem_euclid(2 * HALF);
        let label = |key: i64| fixed_angle_label("phi", key as f64 / 1e3);
        if turn != key(*phi) && written.contains(&turn) {
            None
        } else if turn >= HALF && turned.contains(&(turn - HALF)) {
            (key(*theta) != 0).then(|| (-theta, label(turn - HALF)))
        } else {
            Some((*theta, label(turn)))
        }
    };
    thetas.iter().zip(phis).map(place).collect()
}
