//! The divider of a project with several guides: synthesised once, then kept in the output folder.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::error::Result;
use super::output::{self, Writing};
use super::progress::Task;
use crate::antenna::Divider;
use crate::input::{Diagnostic, DiagnosticKind, read_text};
use crate::project::Project;
use crate::synthesis::{DividerFigures, DividerGoal};
use crate::units::{format_frequency, format_length};

pub(super) const FILE: &str = "divider.json";
/// How many dividers a process remembers, for jobs that write nothing.
const REMEMBERED: usize = 16;

/// How well a divider works, at its worst over the operating band.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DividerSummary {
    /// The reflection at its input.
    pub s11_db: f64,
    /// The spread of its outputs' levels.
    pub imbalance_db: f64,
    /// The spread of their phases.
    pub imbalance_deg: f64,
    /// Its insertion loss.
    pub loss_db: f64,
    /// Its length.
    pub length_mm: f64,
    /// Whether it was read from the output folder.
    pub reused: bool,
    #[serde(skip)]
    misses_aims: bool,
    #[serde(skip)]
    title: String,
}

impl DividerSummary {
    pub(super) fn summary(&self) -> String {
        format!(
            "{}: S11 ≤ {:.1} dB, outputs within {:.2} dB and {:.1}°",
            self.title, self.s11_db, self.imbalance_db, self.imbalance_deg
        )
    }

    pub(super) fn warning(&self) -> Option<Diagnostic> {
        let problem = "the divider misses its aims of −20 dB, 0.2 dB and 2°";
        let remedy = "narrow `band.operating`, or choose `guide.width` so that the centre is about 1.5 times the cut-off";
        self.misses_aims
            .then(|| DiagnosticKind::Design.says(problem).remedy(remedy))
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Stored {
    /// Of the inputs and the result together, so that a change to either is noticed.
    sha256: String,
    figures: DividerFigures,
    divider: Divider,
}

impl Stored {
    fn is_for(&self, goal: &DividerGoal) -> bool {
        self.sha256 == digest(goal, &self.divider, &self.figures)
    }
}

fn digest(goal: &DividerGoal, divider: &Divider, figures: &DividerFigures) -> String {
    let all = format!(
        "{} {goal:?} {divider:?} {figures:?}",
        env!("CARGO_PKG_VERSION")
    );
    Sha256::digest(all)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

fn synthesise<'a>(goal: &DividerGoal, start: impl FnOnce() -> Task<'a>) -> Result<Stored> {
    static RECENT: Mutex<Vec<Stored>> = Mutex::new(Vec::new());
    let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = recent().iter().find(|own| own.is_for(goal)) {
        return Ok(known.clone());
    }
    let (divider, figures) = goal.synthesise(&start().by_share())?;
    let fresh = Stored {
        sha256: digest(goal, &divider, &figures),
        figures,
        divider,
    };
    let mut recent = recent();
    recent.insert(0, fresh.clone());
    recent.truncate(REMEMBERED);
    Ok(fresh)
}

/// Gives `project` its divider, if it needs one. A new one is stored in `folder` at once if there
/// is any `writing`, so that it outlasts a job that fails.
pub(super) fn provide<'a>(
    project: &mut Project,
    (folder, writing): (&Path, Option<Writing>),
    start: impl FnOnce() -> Task<'a>,
) -> Result<Option<DividerSummary>> {
    let Some(goal) = project.divider_goal() else {
        return Ok(None);
    };
    let stored = read_text(&folder.join(FILE))
        .ok()
        .and_then(|text| serde_json::from_str::<Stored>(&text).ok())
        .filter(|stored| stored.is_for(&goal));
    let reused = stored.is_some();
    let stored = stored.map_or_else(|| synthesise(&goal, start), Ok)?;
    if let Some(writing) = writing.filter(|_| !reused) {
        let bytes = serde_json::to_vec(&stored).expect("a divider is plain numbers");
        let writing = Writing {
            parquet: false,
            ..writing
        };
        output::write(folder, &[(FILE.to_owned(), bytes)], writing)?;
    }
    let Stored {
        divider, figures, ..
    } = stored;
    let summary = DividerSummary {
        s11_db: figures.s11_db,
        imbalance_db: figures.imbalance_db,
        imbalance_deg: figures.imbalance_deg,
        loss_db: figures.loss_db,
        length_mm: divider.length * 1e3,
        reused,
        misses_aims: figures.shortfall() > 1.0,
        title: format!(
            "Divider  1×{}, {} long; from {} to {}",
            goal.guide.count,
            format_length(divider.length),
            format_frequency(goal.band.0),
            format_frequency(goal.band.1),
        ),
    };
    project.antenna.divider = Some(divider);
    project.antenna.check()?;
    Ok(Some(summary))
}
