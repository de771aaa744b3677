//! Whether one table is worse than another, held against the same goals.

use crate::antenna::{Criterion, Verdict};
use crate::solver::Assessment;

/// How much gain a table may give up unremarked, in dB.
pub(crate) const ALLOWED_GAIN_LOSS_DB: f64 = 1.0;
/// How much it may give up to meet every goal. Beyond that, low side lobes and a good match are
/// being bought by not radiating.
const GAIN_FOR_GOALS_DB: f64 = 3.0;
/// How many times a miss counts if the starting table met that goal.
const REGRESSION_WEIGHT: f64 = 3.0;

/// How far a goal is missed, in about its own decibels.
fn miss(verdict: &Verdict) -> f64 {
    (-verdict.margin * verdict.criterion.weight()).clamp(0.0, 1e3)
}

/// The sum of a table's misses.
pub(super) fn misses(assessment: &Assessment) -> f64 {
    assessment.verdicts.iter().map(miss).sum()
}

/// What a table answers for, like a miss, for having less gain than `first`.
///
/// One that meets every goal, a gain among them, has all the gain that was asked for.
pub(super) fn lost_gain(assessment: &Assessment, first: &Assessment) -> f64 {
    let is_gain = |verdict: &Verdict| verdict.criterion == Criterion::Gain;
    let spare = match assessment.is_met() {
        true if assessment.verdicts.iter().any(is_gain) => return 0.0,
        true => GAIN_FOR_GOALS_DB,
        false => ALLOWED_GAIN_LOSS_DB,
    };
    Criterion::Gain.weight() * (first.gain_over(assessment) - spare).max(0.0)
}

/// How far a table is from its goals. It also answers for the goals that it broke and the gain that
/// it lost since `first`.
pub(super) fn shortfall(assessment: &Assessment, first: &Assessment) -> f64 {
    let weighted = |(verdict, first): (&Verdict, &Verdict)| {
        miss(verdict)
            * if first.is_met() {
                REGRESSION_WEIGHT
            } else {
                1.0
            }
    };
    let verdicts = assessment.verdicts.iter().zip(&first.verdicts);
    verdicts.map(weighted).sum::<f64>() + lost_gain(assessment, first)
}

/// Whether a table is further from the goals than `first`, which it was to replace.
pub(super) fn is_worse(assessment: &Assessment, first: &Assessment) -> bool {
    shortfall(assessment, first) > misses(first)
}
