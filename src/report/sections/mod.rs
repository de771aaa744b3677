//! The report's sections, in the order of a design review.

mod agreement;
mod antenna;
mod edges;
mod opening;
mod patterns;
mod provenance;
mod results;
mod verdict;

pub use provenance::Input;
pub(crate) use verdict::{NO_LIMITS, verdict_sentence, verdict_word};

use super::document::{Block, Document, Section};
use super::pattern_charts::plane_title;
use super::{Model, Report, coupons};
use crate::study::{Kind, Rank};

/// What writes a section.
#[derive(Clone, Copy)]
enum Writer {
    /// That of any report.
    Always(fn(&Report) -> Vec<Block>),
    /// That of a report with an antenna to predict.
    Modelled(fn(&Report, &Model) -> Vec<Block>),
    /// That of a report with none.
    Unmodelled(fn(&Report) -> Vec<Block>),
    /// That of one plane, which is named for it.
    Plane(Rank),
}

/// Each section's id and title. One that has nothing to say is left out.
#[rustfmt::skip]
const SECTIONS: [(&str, &str, Writer); 19] = [
    ("verdict", "Verdict", Writer::Modelled(verdict::blocks)),
    ("summary", "Summary", Writer::Unmodelled(opening::summary)),
    ("board", "Board", Writer::Modelled(antenna::board)),
    ("network", "S-parameters", Writer::Always(results::network)),
    ("coupons", "Coupons", Writer::Always(coupons::blocks)),
    ("patterns", "", Writer::Plane(Rank::First)),
    ("second-plane", "", Writer::Plane(Rank::Second)),
    ("sphere", "Whole pattern", Writer::Always(patterns::whole)),
    ("map", "Frequency against angle", Writer::Always(patterns::over_frequency)),
    ("steering", "Steering", Writer::Always(results::steering)),
    ("gain", "Gain and efficiency", Writer::Always(results::gain)),
    ("edges", "Board’s width", Writer::Modelled(edges::blocks)),
    ("power", "Power budget", Writer::Modelled(antenna::power)),
    ("slots", "Slot excitations", Writer::Modelled(antenna::slots)),
    ("as-built", "As built", Writer::Always(agreement::as_built)),
    ("agreement", "Agreement", Writer::Always(agreement::blocks)),
    ("comparison", "Figures", Writer::Always(agreement::figures)),
    ("sources", "Inputs", Writer::Always(provenance::inputs)),
    ("assumptions", "Assumptions", Writer::Always(provenance::assumptions)),
];

fn section(report: &Report, (id, title, writer): (&'static str, &str, Writer)) -> Option<Section> {
    let mut title = title.to_owned();
    let mut blocks = match (writer, &report.model) {
        (Writer::Always(write), _) | (Writer::Unmodelled(write), None) => write(report),
        (Writer::Modelled(write), Some(model)) => write(report, model),
        (Writer::Plane(rank), _) => {
            title = plane_title(report.comparison, rank);
            patterns::plane(report, rank)
        }
        _ => return None,
    };
    blocks.retain(|block| !block.is_empty());
    (!blocks.is_empty()).then_some(Section { id, title, blocks })
}

pub(super) fn document(report: &Report) -> Document {
    let sections = SECTIONS.into_iter().filter_map(|own| section(report, own));
    let mut kinds = report.datasets.iter().map(|dataset| dataset.kind);
    let model = report.model.as_ref();
    Document {
        name: report.name.to_owned(),
        subject: model.map_or("Antenna report", |_| "Slotted SIW array"),
        version: env!("CARGO_PKG_VERSION"),
        verdict: model.map_or(NO_LIMITS, |model| verdict_word(model.judgement)),
        has_synthetic: kinds.any(|kind| kind == Kind::Synthetic),
        sections: sections.collect(),
    }
}
