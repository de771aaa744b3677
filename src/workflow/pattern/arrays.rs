//! A pattern from a caller's own numbers.

use std::path::PathBuf;
use std::sync::Arc;

use crate::input::{Diagnostic, DiagnosticKind, InputError, Memory};
use crate::pattern::{Pattern, ReadOptions, Scale};
use crate::workflow::Context;
use crate::workflow::error::Result;
use crate::workflow::limits::{FREQUENCY, ensure};

/// The pattern of one cut, with any reasons to doubt it: `angles` in degrees, and the co-polar and
/// cross-polar levels in dB. `frequency` is in Hz.
///
/// The numbers go through the reader of tables. So angles that fall, repeat or run from 0° to 360°
/// give the figures that they would give in a file.
///
/// ```
/// use slotforge::{pattern::Scale, workflow::pattern::from_cut};
///
/// let angles = Vec::from_iter((-30..=30).rev().map(f64::from));
/// let levels = Vec::from_iter(angles.iter().map(|angle| -3.0103 * (angle / 10.0).powi(2)));
/// let (pattern, _) = from_cut(&angles, (&levels, None), None, Scale::Relative)?;
/// assert!((pattern.metrics().hpbw_deg.unwrap() - 20.0).abs() < 0.05);
/// # Ok::<(), slotforge::workflow::Error>(())
/// ```
pub fn from_cut(
    angles: &[f64],
    (co, cross): (&[f64], Option<&[f64]>),
    frequency: Option<f64>,
    scale: Scale,
) -> Result<(Pattern, Vec<Diagnostic>)> {
    FREQUENCY.check("frequency", frequency)?;
    let columns = Vec::from_iter([angles, co].into_iter().chain(cross));
    let is_even = columns.iter().all(|column| column.len() == angles.len());
    ensure(
        is_even,
        "the angles and the levels differ in number",
        "give one level for each angle",
    )?;
    ensure(
        angles.len() > 2,
        "a cut needs at least three angles",
        "give more of them",
    )?;
    let mut table = ["angle_deg", "co_db", "cross_db"][..columns.len()].join(",");
    for index in 0..angles.len() {
        let cells = Vec::from_iter(columns.iter().map(|column| format!("{:?}", column[index])));
        table += &format!("\n{}", cells.join(","));
    }
    let (path, mut files) = (PathBuf::from("the cut"), Memory::default());
    files.insert(&path, table + "\n");
    let context = Context {
        files: Arc::new(files),
        ..Context::default()
    };
    let options = ReadOptions {
        frequency,
        scale: Some(scale),
        ..ReadOptions::default()
    };
    let fault = |error| of_element(error, angles, &columns);
    let mut reading =
        context.enter(|| Ok(crate::pattern::read(&[path], &options).map_err(fault)?))?;
    ensure(
        reading.patterns.len() == 1,
        "the numbers make no cut",
        "give finite angles and levels",
    )?;
    Ok((
        reading.patterns.remove(0),
        Diagnostic::warnings(&reading.diagnostics).collect(),
    ))
}

/// The reader's `error`, which speaks of a file's lines and columns, as one about an element.
fn of_element(error: InputError, angles: &[f64], columns: &[&[f64]]) -> Diagnostic {
    let index = error.line.and_then(|line| line.checked_sub(2));
    let Some(index) = index.filter(|index| *index < angles.len()) else {
        return DiagnosticKind::Input.says(error.problem).about("the cut");
    };
    let (problem, remedy) = if columns.iter().any(|column| column[index].is_nan()) {
        ("a value is not a number".to_owned(), "leave that angle out")
    } else if angles[..index].contains(&angles[index]) {
        (
            format!("{}° has another level already", angles[index]),
            "give each angle once",
        )
    } else {
        (error.problem, "give angles in degrees and levels in dB")
    };
    DiagnosticKind::Input
        .says(problem)
        .about(format!("the cut, at index {index}"))
        .remedy(remedy)
}
