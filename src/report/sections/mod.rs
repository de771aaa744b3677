//! The report's sections, in the order of a design review.

mod agreement;
mod antenna;
mod edges;
mod provenance;
mod results;
mod verdict;

pub(crate) use provenance::Input;
pub(crate) use verdict::{verdict_sentence, verdict_word};

use super::document::{Block, Document, Section};
use super::{Report, coupons};
use crate::study::Kind;

type Writer = fn(&Report) -> Vec<Block>;

/// Each section's id and title. One that has nothing to say is left out.
const SECTIONS: [(&str, &str, Writer); 16] = [
    ("verdict", "Verdict", verdict::blocks),
    ("board", "Board", antenna::board),
    ("network", "S-parameters", results::network),
    ("coupons", "Coupons", coupons::blocks),
    ("patterns", "Patterns", results::patterns),
    ("map", "Frequency against angle", results::maps),
    ("steering", "Steering", results::steering),
    ("gain", "Gain and efficiency", results::gain),
    ("edges", "Board’s width and E-plane", edges::blocks),
    ("power", "Power budget", antenna::power),
    ("slots", "Slot excitations", antenna::slots),
    ("as-built", "As built", agreement::as_built),
    ("agreement", "Agreement", agreement::blocks),
    ("comparison", "Figures", agreement::figures),
    ("sources", "Inputs", provenance::inputs),
    ("assumptions", "Assumptions", provenance::assumptions),
];

pub(super) fn document(report: &Report) -> Document {
    let sections = SECTIONS.into_iter().filter_map(|(id, title, write)| {
        let mut blocks = write(report);
        blocks.retain(|block| !block.is_empty());
        (!blocks.is_empty()).then_some(Section { id, title, blocks })
    });
    let mut kinds = report.datasets.iter().map(|dataset| dataset.kind);
    Document {
        name: report.name.to_owned(),
        version: env!("CARGO_PKG_VERSION"),
        verdict: verdict_word(report.judgement),
        has_synthetic: kinds.any(|kind| kind == Kind::Synthetic),
        sections: sections.collect(),
    }
}
