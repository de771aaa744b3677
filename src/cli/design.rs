//! `slotforge design`: goals to a slot table, by Elliott's procedure.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Common, Outcome, board, goals, progress};
use crate::antenna::Slot;
use crate::export::File;
use crate::input::csv_row;
use crate::project::Project;
use crate::solver::Assessment;
use crate::synthesis::{Design, REALISED, Realised};
use crate::units::format_trimmed;

/// Make a slot table from [goals] and [design], by Elliott's procedure
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge design demo --set goals.side_lobes=-20dB --set goals.s11=-11dB
  slotforge design demo --set design.layout=compensated --set design.slots=16 -o sixteen")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml; its slot table need not exist
    project: PathBuf,
    /// Judge the table without the feeds: one guide between its outer slots
    #[arg(long)]
    bare: bool,
}

/// The project on the board that was chosen for it, in the output folder.
const PROJECT: &str = "designed.toml";

/// The columns of `design.csv`, and the keys of `slots` in JSON.
const COLUMNS: [&str; 9] = [
    "slot",
    "offset_mm",
    "length_mm",
    "amplitude",
    "phase_deg",
    "from_resonance_deg",
    "conductance",
    "susceptance",
    "residual",
];

fn row(slot: &Slot, realised: &Realised) -> [f64; 9] {
    [
        slot.number.into(),
        slot.offset * 1e3,
        slot.length * 1e3,
        realised.wanted.norm(),
        realised.wanted.arg().to_degrees(),
        realised.deviation,
        realised.admittance.re,
        realised.admittance.im,
        realised.residual,
    ]
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load_for_design(&args.project, &common.set)?;
    project.solver.bare = args.bare;
    let dir = common.output_dir(&project.stem());
    goals::guard_input(&project, &dir)?;
    let recipe = project.recipe()?;
    let divider = super::divider::provide(&mut project, &dir, common.force)?;
    let chosen = project.choose_board(&recipe)?;
    let design = recipe.design(&project.brief(), 0, &progress::bar("Searching the phases"))?;
    project.antenna = design.antenna.clone();
    let (mut files, mut outcome) = prepare(&project, design, None, &dir)?;
    if let Some(choice) = chosen {
        let remark = "Made by `slotforge design`, which chose the board and the slot table.";
        let text = project.redesigned(&dir, goals::TABLE, remark)?;
        files.push((PROJECT.to_owned(), text));
        outcome.text += &format!(
            "\nThe table is for the board with the most gain, so add these too, or put them under [fab]:\n  \
             {}\n{} is the project with both.",
            board::arguments(choice),
            dir.join(PROJECT).display()
        );
        outcome.json["board"] = board::to_json(choice);
        outcome.json["project"] = json!(dir.join(PROJECT));
    } else if !args.bare {
        let survey = project.survey_widths();
        board::advise(&mut outcome, &project, survey.as_ref());
    }
    common.publish(&dir, &files)?;
    Ok(outcome.with_divider(divider))
}

/// The table and its residuals as files, and how it does, beside the table `before` if there was one.
pub(super) fn prepare(
    project: &Project,
    Design { mut antenna, slots }: Design,
    before: Option<&Assessment>,
    dir: &Path,
) -> anyhow::Result<(Vec<File>, Outcome)> {
    project.table.number(&mut antenna);
    antenna.check()?;
    let mut rows: Vec<[f64; 9]> = antenna
        .slots
        .iter()
        .zip(&slots)
        .map(|(slot, realised)| row(slot, realised))
        .collect();
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));

    let after = Assessment::new(&antenna, &project.goals, &project.solver)?;
    let columns = match before {
        Some(before) => vec![("before", before), ("after", &after)],
        None => vec![("predicted", &after)],
    };
    let mut outcome = goals::judge(&antenna, ("goals", &project.goals), &columns);
    let mut listing =
        "slot  offset mm  length mm  amplitude  from resonance  residual\n".to_owned();
    let mut unrealised = Vec::new();
    for &[
        number,
        offset,
        length,
        amplitude,
        _,
        deviation,
        ..,
        residual,
    ] in &rows
    {
        let mark = if residual > REALISED {
            "  not realised"
        } else {
            ""
        };
        listing += &format!(
            "{number:4}{offset:11.4}{length:11.4}{amplitude:11.3}{deviation:15.0}°{:9.1}%{mark}\n",
            100.0 * residual
        );
        unrealised.extend((residual > REALISED).then_some(number as u32));
    }
    if !unrealised.is_empty() {
        let numbers: Vec<String> = unrealised.iter().map(u32::to_string).collect();
        outcome.warnings.push(format!(
            "no offset and length within the shop's rules give these slots their voltage: {}; \
             lower `design.deviation`, leave more power for the load, or run `slotforge tune`",
            numbers.join(", ")
        ));
    }
    let advice = if outcome.unmet && before.is_none() {
        "`slotforge tune` refines a table against the full solver.\n"
    } else {
        ""
    };
    outcome.text = format!("{listing}\n{}{advice}{}", outcome.text, goals::wrote(dir));
    let entry = |row: &[f64; 9]| {
        let mut entry: serde_json::Value = COLUMNS
            .iter()
            .zip(row)
            .map(|(key, value)| (*key, *value))
            .collect();
        entry["slot"] = json!(row[0] as u32);
        entry
    };
    outcome.json["slots"] = rows.iter().map(entry).collect();
    outcome.json["unrealised"] = json!(unrealised);
    outcome.json["table"] = json!(dir.join(goals::TABLE));

    let lines: String = rows
        .iter()
        .map(|row| csv_row(row.map(|value| format_trimmed(value, 5))))
        .collect();
    let files = vec![
        (
            goals::TABLE.to_owned(),
            project.table.to_csv(&antenna).into_bytes(),
        ),
        (
            "design.csv".to_owned(),
            (csv_row(COLUMNS) + &lines).into_bytes(),
        ),
    ];
    Ok((files, outcome))
}
