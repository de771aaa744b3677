//! A package in words.

use std::path::Path;

use super::findings::{refusal, verdict};
use super::result::{Order, Package};
use crate::antenna::Criterion;
use crate::layout::{Board, Finding, Surface, format_mm};
use crate::project::Project;
use crate::study::nominal_check::KeyFigures;
use crate::units::{format_frequency, format_length};
use crate::workflow::board::BetterBoard;
use crate::workflow::outcome::shown;

/// All that there is to say of `package`, whose files are in `folder`.
pub(super) fn summary(
    package: &Package,
    project: &Project,
    (board, findings): (&Board, &[Finding]),
    folder: &Path,
) -> String {
    let chart = board.drill_chart();
    let holes = chart.iter().map(|holes| {
        let plating = if holes[0].plated {
            "plated"
        } else {
            "unplated"
        };
        format!(
            "{} × {} mm {plating}",
            holes.len(),
            format_mm(holes[0].drill)
        )
    });
    let narrow = board
        .narrow_width()
        .map(|width| format!(" ({} mm along the slots)", format_mm(width)));
    let lines = [
        format!(
            "Board    {} × {} mm{}, {} mm {}, {} slot{}",
            format_mm(board.size.x),
            format_mm(board.size.y),
            narrow.unwrap_or_default(),
            format_mm(board.stackup.substrate),
            board.stackup.material,
            package.slots,
            if package.slots == 1 { "" } else { "s" },
        ),
        format!("Holes    {}", holes.collect::<Vec<_>>().join(", ")),
        format!("Design   {}{}", board.design_hash(), place_of_hash(board)),
        format!(
            "Preview  {}",
            shown(folder, &format!("{}.svg", project.stem()))
        ),
        verdict(board, findings),
    ];
    let mut text = lines.join("\n");
    if let Some(mandrel) = &package.mandrel {
        let path = shown(folder, &mandrel.files[0].0);
        text += &format!(
            "\n\nMandrel  {path}, of radius {} mm\n{}",
            mandrel.radius_mm,
            mandrel.assumption()
        );
    }
    text += "\n\n";
    text += &match &package.zip {
        Some(zip) => ordering(&package.order, project, zip),
        None => refusal(findings),
    };
    if package.passed && package.connector.is_none() {
        text += "\n\nThe project names no connector. ";
        text += &match &package.order.suggested_connector {
            Some(name) => format!(
                "One that suits this antenna is\n  --set fab.connector={} --set feed.launch=coplanar",
                name.replace(' ', "")
            ),
            None => "No built-in one suits this antenna, so describe yours in a file:\n  slotforge connector --help".to_owned(),
        };
    }
    text.extend(package.better_board.iter().map(BetterBoard::advice));
    text
}

/// Where to look for the design's hash on the board.
fn place_of_hash(board: &Board) -> &'static str {
    let hash = board
        .marks
        .iter()
        .find(|mark| mark.text == board.design_hash());
    match hash.and_then(|mark| mark.place) {
        Some((Surface::Ground, ..)) => ", etched in the ground",
        Some(_) => ", etched on the slotted side",
        None => "",
    }
}

fn ordering(order: &Order, project: &Project, zip: &str) -> String {
    let mut text = String::new();
    if let Some(figures) = &order.predicted {
        text += &format!(
            "At {}: {}\n",
            format_frequency(project.band.centre),
            describe(figures)
        );
    }
    if order.ready {
        text += &format!("Upload   {zip}\n");
    } else {
        text += &format!("Package  {zip}\nDo not order it yet.\n");
        text.extend(order.objections.iter().map(|own| format!("  {own}\n")));
    }
    text += "\nTell the shop: paste these lines into the order form, since notes in the archive may go unread.";
    text.extend(
        order
            .order_remarks
            .iter()
            .flatten()
            .map(|line| format!("\n  {line}")),
    );
    if let Some(enlarged) = &order.enlarged_holes {
        let ruin = "holes that run into each other or into a slot, or a guide that is cut off";
        text += &format!(
            "\nHave the shop confirm the tool. Many drill plated holes {} larger, which would give\n  {}",
            format_length(enlarged.by_mm / 1e3),
            enlarged
                .predicted
                .as_ref()
                .map_or(ruin.to_owned(), describe)
        );
    }
    text
}

fn describe(figures: &KeyFigures) -> String {
    let shown = [
        (Criterion::Gain, "gain", figures.gain_dbi),
        (Criterion::SideLobes, "side lobes", figures.sll_db),
        (Criterion::S11, "S11", Some(figures.s11_db)),
        (Criterion::Beam, "beam", figures.beam_deg),
    ];
    let shown =
        shown.map(|(criterion, name, value)| Some(format!("{name} {}, ", criterion.show(value?))));
    let shown: String = shown.into_iter().flatten().collect();
    format!("{shown}{:.0}% radiated", 100.0 * figures.radiated)
}
