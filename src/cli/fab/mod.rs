//! `slotforge fab`: the rule check, and the files for a PCB shop.

mod findings;
mod order;

use std::path::{Path, PathBuf};

use anyhow::Context;
use serde_json::json;

use self::findings::{is_refused, verdict};
use super::{Common, Outcome};
use crate::export::{self, File, Mandrel, MandrelError, Timestamp};
use crate::layout::{Board, Finding, Mark, Panel, Surface, format_mm, millimetres};
use crate::project::Project;
use crate::solver;
use crate::study::trial::Trial;
use crate::synthesis::WidthSurvey;

/// The package's folder within the output folder.
const FOLDER: &str = "fab";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge fab my-antenna
  slotforge fab my-antenna --coupons
  slotforge fab my-antenna --set fab.shop=pcbway --set fab.waive=via_web
  slotforge fab my-antenna --set fab.board_width=30mm -o wide")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Put the antenna on a panel with test coupons
    #[arg(long)]
    coupons: bool,
    /// Write a panel of the test coupons without the antenna
    #[arg(long, conflicts_with = "coupons")]
    coupons_only: bool,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    if args.coupons {
        project.coupons.panel = Panel::WithAntenna;
    } else if args.coupons_only {
        project.coupons.panel = Panel::CouponsOnly;
    }
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir, common.force)?;
    let (files, outcome) = prepare(&project, project.survey_widths().as_ref(), &dir)?;
    let published = common.publish(&dir, &files);
    if outcome.unmet {
        published.context("the board breaks a rule, and any earlier package is still in place")?;
    } else {
        published?;
    }
    Ok(outcome.with_divider(divider))
}

/// The package's files, named relative to `dir`, and what to say once they are there.
///
/// A board that breaks a rule gets only its findings and its preview. They replace the whole
/// folder, so that no earlier package can be taken for this board's.
pub(super) fn prepare(
    project: &Project,
    widths: Option<&WidthSurvey>,
    dir: &Path,
) -> anyhow::Result<(Vec<File>, Outcome)> {
    let board = Board::with_coupons(&project.antenna, &project.fab, &project.coupons)?;
    let (stem, date) = (project.stem(), source_date()?);
    let leakage = solver::vias::leakage(&project.antenna, project.band.operating.0);
    // Coupons are not meant to radiate.
    let trial = board
        .antenna()
        .map(|_| Trial::new(&project.antenna, &project.limits, &project.solver));
    let solved = Trial::for_rules(trial.iter().flatten().next(), leakage);
    let findings = board.check_rules(&project.antenna, solved, &project.fab.waived);
    let board = board.marked(&stem);
    let (mut files, unprinted) = if is_refused(&findings) {
        let preview = export::svg_preview(&board).into_bytes();
        (vec![(format!("{stem}.svg"), preview)], None)
    } else {
        export::package_with_warning(&board, &stem, date)?
    };
    let mandrel = if is_refused(&findings) {
        Ok(None)
    } else {
        export::mandrel(&board, &project.antenna, &stem)
    };
    files.extend(mandrel.iter().flatten().flat_map(|own| own.files.clone()));
    let part = board.part.iter();
    let part: String = part
        .map(|part| format!("The connector's source: {}\n", part.source))
        .collect();
    let record = format!(
        "{}\n\nThe profile's source: {}\n{part}",
        verdict(&board, &findings),
        board.shop.source
    );
    files.push((format!("{stem}-rules.txt"), record.into_bytes()));
    let mut outcome = summary(project, &board, &findings, &dir.join(FOLDER), &files);
    announce_mandrel(&mut outcome, mandrel, &dir.join(FOLDER));
    let zip = (!is_refused(&findings)).then(|| dir.join(FOLDER).join(format!("{stem}.zip")));
    order::advise(
        &mut outcome,
        project,
        &board,
        (trial.as_ref(), &findings),
        zip.as_deref(),
    );
    outcome
        .warnings
        .extend(unprinted.map(|own| own.to_string()));
    outcome.warnings.extend(project.caution.clone());
    outcome
        .warnings
        .extend(project.outgrown.iter().map(|own| own.to_string()));
    outcome
        .warnings
        .extend(project.table.warnings.iter().map(|own| own.to_string()));
    super::board::advise(
        &mut outcome,
        project,
        widths.filter(|_| board.antenna().is_some()),
    );
    let files = files
        .into_iter()
        .map(|(name, bytes)| (format!("{FOLDER}/{name}"), bytes));
    Ok((files.collect(), outcome))
}

/// Adds to `outcome` where in `folder` the mandrel is, or why a bent board has none.
fn announce_mandrel(
    outcome: &mut Outcome,
    mandrel: Result<Option<Mandrel>, MandrelError>,
    folder: &Path,
) {
    outcome.json["mandrel"] = json!(mandrel.as_ref().ok());
    match mandrel {
        Ok(Some(mandrel)) => {
            let path = folder.join(&mandrel.files[0].0);
            outcome.text += &format!(
                "\n\nMandrel  {}, of radius {} mm\n{}",
                path.display(),
                mandrel.radius_mm,
                mandrel.assumption()
            );
        }
        Ok(None) => {}
        Err(error) => outcome.warnings.push(error.to_string()),
    }
}

/// The date that `SOURCE_DATE_EPOCH` sets. The clock is never read, so that runs agree.
fn source_date() -> anyhow::Result<Option<Timestamp>> {
    let Some(text) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let text = text.to_string_lossy();
    let date = text.trim().parse().ok().and_then(Timestamp::from_unix);
    date.map(Some).with_context(|| {
        format!("SOURCE_DATE_EPOCH is {text:?}\n  help: give whole seconds since 1970, or unset it")
    })
}

/// Where to look for the design's hash on the board.
fn marks(board: &Board) -> &'static str {
    let mut marks = board.marks.iter();
    let hash = marks.find(|mark| mark.text == board.design_hash());
    match hash.and_then(|mark| mark.place) {
        Some((Surface::Ground, ..)) => ", etched in the ground",
        Some(_) => ", etched on the slotted side",
        None => "",
    }
}

fn mark_json(mark: &Mark) -> serde_json::Value {
    let side = |surface| {
        if surface == Surface::Ground {
            "bottom"
        } else {
            "top"
        }
    };
    json!({
        "piece": mark.piece,
        "text": mark.text,
        "side": mark.place.map(|(surface, ..)| side(surface)),
        "box_mm": mark.place.map(|(_, low, high)| [low.x, low.y, high.x, high.y].map(millimetres)),
    })
}

fn summary(
    project: &Project,
    board: &Board,
    findings: &[Finding],
    folder: &Path,
    files: &[File],
) -> Outcome {
    let stem = project.stem();
    let slots = board.slots().count();
    let chart = board.drill_chart();
    let zip = folder.join(format!("{stem}.zip"));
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
    let narrow = board.narrow_width().map_or(String::new(), |width| {
        format!(" ({} mm along the slots)", format_mm(width))
    });
    let text = [
        format!(
            "Board    {} × {} mm{narrow}, {} mm {}, {slots} slot{}",
            format_mm(board.size.x),
            format_mm(board.size.y),
            format_mm(board.stackup.substrate),
            board.stackup.material,
            if slots == 1 { "" } else { "s" },
        ),
        format!("Holes    {}", holes.collect::<Vec<_>>().join(", ")),
        format!("Design   {}{}", board.design_hash(), marks(board)),
        format!("Preview  {}", folder.join(format!("{stem}.svg")).display()),
        verdict(board, findings),
    ];
    let mut text = text.join("\n");
    if is_refused(findings) {
        text += &format!("\n\n{}", findings::refusal(findings));
    }
    let holes = chart.iter().map(|holes| {
        json!({"count": holes.len(), "drill_mm": millimetres(holes[0].drill), "plated": holes[0].plated,
            "ordered_mm": millimetres(board.ordered_diameter(&holes[0]))})
    });
    let paths = files
        .iter()
        .map(|(name, _)| folder.join(name).display().to_string());
    let no_copper = board.stackup.copper.is_none().then(|| {
        "laminate.copper is 0, so the package gives the shop no copper thickness; \
         set the finished thickness before ordering"
            .to_owned()
    });
    let unmet = is_refused(findings);
    let refusal = unmet.then(|| "the board breaks a rule, so no package was written".to_owned());
    Outcome {
        text,
        json: json!({
            "name": project.name,
            "length_mm": millimetres(board.size.x),
            "width_mm": millimetres(board.size.y),
            "board_width_mm": board.antenna().map(|piece| millimetres(piece.least_width())),
            "top_copper": project.fab.top_copper.name(),
            "slots": slots,
            "holes": holes.collect::<Vec<_>>(),
            "design_hash": board.design_hash(),
            "marks": board.marks.iter().map(mark_json).collect::<Vec<_>>(),
            "launch": project.antenna.feed.launch.map_or("microstrip", |_| "coplanar"),
            "connector": board.part.as_ref().map(|part| &part.name),
            "shop": board.shop.name,
            "passed": !unmet,
            "findings": findings.iter().map(findings::to_json).collect::<Vec<_>>(),
            "zip": (!unmet).then(|| zip.display().to_string()),
            "files": paths.collect::<Vec<_>>(),
        }),
        warnings: no_copper.into_iter().chain(refusal).collect(),
        unmet,
    }
}
