//! The divider of a project with several guides: synthesised once, then kept in the output folder.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::json;
use sha2::{Digest, Sha256};

use super::{Outcome, output, progress};
use crate::antenna::Divider;
use crate::input::read_text;
use crate::project::Project;
use crate::synthesis::{DividerFigures, DividerGoal};
use crate::units::{format_frequency, format_length};

pub(super) const FILE: &str = "divider.json";

#[derive(Serialize, Deserialize)]
struct Kept {
    /// Of the inputs and the result together, so that a change to either is noticed.
    sha256: String,
    figures: DividerFigures,
    divider: Divider,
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

/// Gives `project` its divider, if it needs one, and says how well that works.
pub(super) fn provide(project: &mut Project, dir: &Path, force: bool) -> anyhow::Result<Outcome> {
    let Some(goal) = project.divider_goal() else {
        return Ok(Outcome::default());
    };
    let kept = read_text(&dir.join(FILE))
        .ok()
        .and_then(|text| serde_json::from_str::<Kept>(&text).ok())
        .filter(|kept| kept.sha256 == digest(&goal, &kept.divider, &kept.figures));
    let reused = kept.is_some();
    let Kept {
        divider, figures, ..
    } = match kept {
        Some(kept) => kept,
        None => {
            let (divider, figures) = goal.synthesise(&progress::bar("Synthesising the divider"))?;
            let fresh = Kept {
                sha256: digest(&goal, &divider, &figures),
                figures,
                divider,
            };
            output::publish(
                dir,
                &[(FILE.to_owned(), serde_json::to_vec(&fresh)?)],
                force,
            )?;
            fresh
        }
    };
    let text = format!(
        "Divider  1×{}, {} long; from {} to {}: S11 ≤ {:.1} dB, outputs within {:.2} dB and {:.1}°",
        goal.guide.count,
        format_length(divider.length),
        format_frequency(goal.band.0),
        format_frequency(goal.band.1),
        figures.s11_db,
        figures.imbalance_db,
        figures.imbalance_deg,
    );
    let mut json = json!(figures);
    json["length_mm"] = json!(divider.length * 1e3);
    json["reused"] = json!(reused);
    project.antenna.divider = Some(divider);
    project.antenna.check()?;
    let missed = "the divider misses its aims of −20 dB, 0.2 dB and 2°: narrow `band.operating`, or \
                  choose `guide.width` so that the centre is about 1.5 times the cut-off";
    Ok(Outcome {
        text,
        json,
        warnings: (figures.shortfall() > 1.0)
            .then(|| missed.to_owned())
            .into_iter()
            .collect(),
        unmet: false,
    })
}

impl Outcome {
    /// This outcome, headed by what [`provide`] had to say.
    pub(super) fn with_divider(mut self, divider: Outcome) -> Self {
        if !divider.text.is_empty() {
            self.text = format!("{}\n{}", divider.text, self.text);
            self.json["divider"] = divider.json;
            self.warnings.splice(0..0, divider.warnings);
        }
        self
    }
}
