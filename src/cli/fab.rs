//! `slotforge fab`: the files for a PCB shop.

use std::path::{Path, PathBuf};

use anyhow::Context;
use serde_json::json;

use super::{Common, Outcome, output};
use crate::export::{self, File, Timestamp};
use crate::layout::{Board, format_mm, millimetres};
use crate::project::Project;

/// The package's folder within the output folder.
const FOLDER: &str = "fab";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge fab my-antenna
  slotforge fab my-antenna --set fab.board_width=30mm -o wide")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir)?;
    let (files, outcome) = prepare(&project, &dir)?;
    output::publish(&dir, &files)?;
    Ok(outcome.with_divider(divider))
}

/// The package's files, named relative to `dir`, and what to say once they are there.
pub(super) fn prepare(project: &Project, dir: &Path) -> anyhow::Result<(Vec<File>, Outcome)> {
    let board = Board::new(&project.antenna, &project.fab)?;
    let files = export::package(&board, &project.stem(), source_date()?)?;
    let outcome = summary(project, &board, &dir.join(FOLDER), &files);
    let files = files
        .into_iter()
        .map(|(name, bytes)| (format!("{FOLDER}/{name}"), bytes));
    Ok((files.collect(), outcome))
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

fn summary(project: &Project, board: &Board, folder: &Path, files: &[File]) -> Outcome {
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
    let text = [
        format!(
            "Board    {} × {} mm, {} mm {}, {slots} slot{}",
            format_mm(board.size.x),
            format_mm(board.size.y),
            format_mm(board.stackup.substrate),
            board.stackup.material,
            if slots == 1 { "" } else { "s" },
        ),
        format!("Holes    {}", holes.collect::<Vec<_>>().join(", ")),
        format!("Preview  {}", folder.join(format!("{stem}.svg")).display()),
        format!("Upload   {}", zip.display()),
        "Tell the shop that drill sizes are tool sizes, not to be enlarged.".to_owned(),
    ];
    let holes = chart.iter().map(|holes| {
        json!({"count": holes.len(), "drill_mm": millimetres(holes[0].drill), "plated": holes[0].plated})
    });
    let paths = files
        .iter()
        .map(|(name, _)| folder.join(name).display().to_string());
    let no_copper = board.stackup.copper.is_none().then(|| {
        "laminate.copper is 0, so the package gives the shop no copper thickness; \
         set the finished thickness before ordering"
            .to_owned()
    });
    Outcome {
        text: text.join("\n"),
        json: json!({
            "name": project.name,
            "length_mm": millimetres(board.size.x),
            "width_mm": millimetres(board.size.y),
            "slots": slots,
            "holes": holes.collect::<Vec<_>>(),
            "zip": zip.display().to_string(),
            "files": paths.collect::<Vec<_>>(),
        }),
        warnings: no_copper.into_iter().collect(),
        unmet: false,
    }
}
