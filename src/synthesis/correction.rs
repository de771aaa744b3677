//! The drawing for the next order, from a shop that will make the same errors again.

use super::{Brief, DesignError, Tuning, round_slots};
use crate::antenna::{Antenna, Criterion, Specification};
use crate::solver::Assessment;

/// A new drawing, and the board that it is expected to become.
#[derive(Clone, Debug)]
pub(crate) struct Correction {
    pub drawing: Antenna,
    pub expected: Antenna,
    /// The project's goals, or without any, what the first drawing was predicted to do.
    pub goals: Specification,
}

/// The side lobes, match and beam that `brief`'s antenna is predicted to have, as goals.
fn as_predicted(brief: &Brief) -> Result<Specification, DesignError> {
    let predicted = Assessment::new(brief.antenna, brief.goals, brief.options)?;
    let bound = |(criterion, floor): (Criterion, f64)| {
        Some((
            criterion,
            (predicted.value(criterion)?.max(floor) * 10.0).round() / 10.0,
        ))
    };
    let floors = [
        (Criterion::SideLobes, -35.0),
        (Criterion::S11, -20.0),
        (Criterion::Beam, -90.0),
    ];
    Ok(Specification {
        bounds: floors.into_iter().filter_map(bound).collect(),
        beam_tolerance: 0.5,
        band: None,
    })
}

/// Tunes the slots for the laminate and the guide of `built`, the board that came of `brief`'s
/// antenna, and then draws each one off by what the shop added to it.
pub(crate) fn correct(
    brief: &Brief,
    built: &Antenna,
    progress: &dyn Fn(f64),
) -> Result<Correction, DesignError> {
    let goals = if brief.goals.bounds.is_empty() {
        as_predicted(brief)?
    } else {
        brief.goals.clone()
    };
    let start = built.with_sizes_of(brief.antenna);
    let mut expected = Tuning::new(
        &Brief {
            antenna: &start,
            goals: &goals,
            ..*brief
        },
        false,
    )?
    .run(progress)?;
    round_slots(&mut expected);
    let mut drawing = brief.antenna.clone();
    (drawing.laminate.permittivity, drawing.laminate.loss_tangent) =
        (built.laminate.permittivity, built.laminate.loss_tangent);
    for (slot, (built, wanted)) in drawing
        .slots
        .iter_mut()
        .zip(built.slots.iter().zip(&expected.slots))
    {
        slot.offset += wanted.offset - built.offset;
        slot.length += wanted.length - built.length;
    }
    round_slots(&mut drawing);
    drawing.check()?;
    Ok(Correction {
        drawing,
        expected,
        goals,
    })
}
