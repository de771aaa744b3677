//! A slot table held against the project's goals or limits.

mod text;

use serde::Serialize;
use serde::ser::SerializeMap;

use crate::antenna::{Antenna, Criterion, Specification, Verdict};
use crate::solver::Assessment;
use crate::study::tolerance;
use crate::synthesis::{DesignProblem, DesignSettings, held_slots, obstacle, reason};

/// A table's figures. One that has a bound is the worst over the bound's band.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// The side-lobe level.
    pub sll_db: Option<f64>,
    /// The reflection at the feed.
    pub s11_db: Option<f64>,
    /// The beam angle.
    pub beam_deg: Option<f64>,
    /// The realised gain.
    pub gain_dbi: Option<f64>,
    /// The half-power beamwidth.
    pub hpbw_deg: Option<f64>,
    /// The share of the incident power that reaches the load.
    pub load_power: Option<f64>,
    /// The share that is neither reflected nor reaches the load.
    pub accepted_power: Option<f64>,
    /// The yield, after a robust tune.
    #[serde(rename = "yield", skip_serializing_if = "Option::is_none")]
    pub board_yield: Option<Yield>,
}

impl Figures {
    pub(super) fn of(assessment: &Assessment) -> Self {
        let [
            sll_db,
            s11_db,
            beam_deg,
            gain_dbi,
            hpbw_deg,
            load_power,
            accepted_power,
        ] = Criterion::ALL.map(|criterion| assessment.value(criterion));
        Self {
            sll_db,
            s11_db,
            beam_deg,
            gain_dbi,
            hpbw_deg,
            load_power,
            accepted_power,
            board_yield: None,
        }
    }
}

/// The share of simulated boards that keep to the limits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Yield {
    /// The share, from 0 to 1.
    pub value: f64,
    /// Its 95% confidence interval.
    pub interval: (f64, f64),
    /// How many boards were simulated.
    pub boards: usize,
    /// How many of them passed.
    pub passed: usize,
}

impl Yield {
    pub(super) fn of(run: &tolerance::Yield) -> Self {
        Self {
            value: run.share(),
            interval: run.interval(),
            boards: run.boards,
            passed: run.passed,
        }
    }

    pub(super) fn words(&self) -> String {
        let [value, low, high] =
            [self.value, self.interval.0, self.interval.1].map(|own| 100.0 * own);
        format!("{value:.1}% (95% confidence: {low:.1} to {high:.1}%)")
    }
}

/// One goal or limit, and the antenna's worst value against it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bound {
    /// Its key in the project file.
    pub name: &'static str,
    /// What the project asks for.
    pub bound: f64,
    /// What the antenna gives, unless it has no such figure.
    pub value: Option<f64>,
    /// Where it gives that.
    pub frequency_hz: f64,
    /// Whether that will do.
    pub met: bool,
}

impl Bound {
    pub(super) fn of(verdict: &Verdict) -> Self {
        Self {
            name: verdict.criterion.key(),
            bound: verdict.bound,
            value: verdict.value,
            frequency_hz: verdict.frequency,
            met: verdict.is_met(),
        }
    }
}

/// A bound of a new table, with the reason if it is missed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Goal {
    /// The bound and the table's value.
    #[serde(flatten)]
    pub bound: Bound,
    /// Why no antenna of this size can meet it.
    pub impossible: Option<String>,
    /// Why it is missed.
    pub reason: Option<String>,
}

/// A table's figures and its verdicts.
///
/// It serialises `after` as `predicted` where there is no `before`, and the bounds under the name
/// of their table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The figures of the table that this one was made from.
    pub before: Option<Figures>,
    /// Its own figures.
    pub after: Figures,
    /// `goals` or `limits`.
    pub against: &'static str,
    /// Each bound of that table.
    pub bounds: Vec<Goal>,
    pub(super) text: String,
}

impl Serialize for Evaluation {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut object = to.serialize_map(None)?;
        if let Some(before) = &self.before {
            object.serialize_entry("before", before)?;
        }
        let key = if self.before.is_some() {
            "after"
        } else {
            "predicted"
        };
        object.serialize_entry(key, &self.after)?;
        object.serialize_entry(self.against, &self.bounds)?;
        object.end()
    }
}

/// What a table is held against, and its assessments with their headings.
pub(super) struct Columns<'a> {
    pub against: (&'static str, &'a Specification),
    pub before: Option<(&'a str, &'a Assessment)>,
    pub after: (&'a str, &'a Assessment),
}

impl<'a> Columns<'a> {
    /// Under the usual headings.
    pub fn new(
        against: (&'static str, &'a Specification),
        before: Option<&'a Assessment>,
        after: &'a Assessment,
    ) -> Self {
        Self {
            against,
            before: before.map(|own| ("before", own)),
            after: (before.map_or("predicted", |_| "after"), after),
        }
    }

    /// The evaluation of `antenna`, whose table came from a search.
    pub fn evaluate(&self, antenna: &Antenna) -> Evaluation {
        self.with_reasons((antenna, false), &|_| {
            "the search that made this table found none that meets it".to_owned()
        })
    }

    /// That of the new table of `problem`, with a reason for every miss. Where its figures, any
    /// `settings` and its slots show none, that is the limit of the `method` that made it.
    pub fn explain(
        &self,
        problem: &DesignProblem,
        settings: Option<&DesignSettings>,
        method: &str,
    ) -> Evaluation {
        let held = held_slots(problem);
        let otherwise = if held.is_empty() {
            method.to_owned()
        } else {
            format!(
                "these slots have no room to grow or move within the guide and the shop's rules: {}",
                listed(&held)
            )
        };
        self.with_reasons((problem.antenna, problem.options.bare), &|verdict| {
            let known = settings.and_then(|settings| settings.reason(verdict));
            known.unwrap_or_else(|| otherwise.clone())
        })
    }

    fn with_reasons(
        &self,
        (antenna, is_bare): (&Antenna, bool),
        otherwise: &dyn Fn(&Verdict) -> String,
    ) -> Evaluation {
        let ((against, goals), (_, after)) = (self.against, self.after);
        let goal = |verdict: &Verdict| Goal {
            bound: Bound::of(verdict),
            impossible: obstacle(antenna, verdict.criterion, verdict.bound),
            reason: (!verdict.is_met()).then(|| {
                reason((antenna, is_bare), goals, after, verdict)
                    .unwrap_or_else(|| otherwise(verdict))
            }),
        };
        let bounds: Vec<Goal> = after.verdicts.iter().map(goal).collect();
        Evaluation {
            before: self.before.map(|(_, own)| Figures::of(own)),
            after: Figures::of(after),
            against,
            text: self.table(antenna, &bounds),
            bounds,
        }
    }
}

impl Evaluation {
    /// Whether every bound is met.
    pub fn is_met(&self) -> bool {
        self.bounds.iter().all(|goal| goal.bound.met)
    }
}

/// Slots' numbers as a list in a sentence.
pub(super) fn listed(numbers: &[u32]) -> String {
    let numbers: Vec<String> = numbers.iter().map(u32::to_string).collect();
    numbers.join(", ")
}
