//! The drawing for the next order, from a shop that will make the same errors again.

use super::{DesignError, DesignProblem, Tuning, round_slots};
use crate::antenna::{Antenna, Criterion, Specification};
use crate::solver::Assessment;

/// A new drawing, and the board that it is expected to become.
#[derive(Clone, Debug)]
pub(crate) struct Correction {
    pub drawing: Antenna,
    pub expected: Antenna,
    /// What it was tuned for: see [`goals`].
    pub goals: Specification,
}

/// The project's goals, made as strict as the side lobes, match and beam that the first drawing was
/// predicted to have, so that the margin it was designed with is not spent.
fn goals(problem: &DesignProblem) -> Result<Specification, DesignError> {
    let mut goals = problem.goals.clone();
    if goals.bounds.is_empty() {
        goals.beam_tolerance = 0.5;
    }
    let predicted = Assessment::new(problem.antenna, &goals, problem.options)?;
    for (criterion, floor) in [
        (Criterion::SideLobes, -35.0),
        (Criterion::S11, -20.0),
        (Criterion::Beam, -90.0),
    ] {
        let own = goals.get(criterion);
        // Over a band, only a figure that has a goal is known at its worst.
        let is_known = own.is_some() || goals.band.is_none() || criterion == Criterion::Beam;
        let Some(value) = predicted.value(criterion).filter(|_| is_known) else {
            continue;
        };
        let value = (value.max(floor) * 10.0).ceil() / 10.0;
        let bound = own.map_or(value, |own| {
            if criterion == Criterion::Beam {
                own
            } else {
                own.min(value)
            }
        });
        goals.bounds.retain(|(other, _)| *other != criterion);
        goals.bounds.push((criterion, bound));
    }
    goals.bounds.sort_by_key(|(criterion, _)| *criterion);
    Ok(goals)
}

/// Tunes the slots for the laminate and the guide of `built`, the board that came of the problem's
/// antenna, and then draws each one off by what the shop added to it.
pub(crate) fn correct(
    problem: &DesignProblem,
    built: &Antenna,
    progress: &dyn Fn(f64),
) -> Result<Correction, DesignError> {
    let goals = goals(problem)?;
    let start = built.with_sizes_of(problem.antenna);
    let mut expected = Tuning::new(
        &DesignProblem {
            antenna: &start,
            goals: &goals,
            ..*problem
        },
        false,
    )?
    .run(progress)?;
    round_slots(&mut expected);
    let mut drawing = problem.antenna.clone();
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
