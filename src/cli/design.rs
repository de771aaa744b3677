//! `slotforge design`: goals to a slot table, by Elliott's procedure.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Common, Outcome, board, goals, progress};
use crate::antenna::{Antenna, Slot};
use crate::export::File;
use crate::input::csv_row;
use crate::project::Project;
use crate::solver::Assessment;
use crate::synthesis::{Brief, Comparison, Design, GAIN_TO_SPARE_DB, REALISED, Realised, Recipe};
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

/// The new table, where the project's own is kept in its place.
const REJECTED: &str = "rejected.csv";

/// Why a goal is missed where nothing else shows.
const METHOD: &str = "Elliott's procedure fits one voltage a slot to the taper, and not the full solver's figures to the goals";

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
    let own = project.antenna.clone();
    let chosen = project.choose_board(&recipe)?;
    let design = recipe.design(&project.brief(), 0, &progress::bar("Searching the phases"))?;
    project.antenna = design.antenna.clone();
    let (mut files, mut outcome, is_kept) = prepare((&project, &recipe), &own, design, None, &dir)?;
    if is_kept {
        if let Some(choice) = chosen {
            outcome.text += &format!(
                "\n{REJECTED} is for another board: {}",
                board::arguments(choice)
            );
            outcome.json["rejected"]["board"] = board::to_json(choice);
        }
    } else if let Some(choice) = chosen {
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
    outcome
        .warnings
        .extend(project.unread_admittances().map(|own| own.to_string()));
    common.publish(&dir, &files)?;
    Ok(outcome.with_divider(divider))
}

/// The table and its residuals as files, how it does, beside the table `before` if there was one, and
/// whether the project's `own` table was kept in its place.
pub(super) fn prepare(
    (project, recipe): (&Project, &Recipe),
    own: &Antenna,
    mut design: Design,
    before: Option<&Assessment>,
    dir: &Path,
) -> anyhow::Result<(Vec<File>, Outcome, bool)> {
    project.table.number(&mut design.antenna);
    design.antenna.check()?;
    let slots = design.antenna.slots.iter().zip(&design.slots);
    let mut rows: Vec<[f64; 9]> = slots.map(|(slot, realised)| row(slot, realised)).collect();
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));

    let brief = |antenna| Brief {
        antenna,
        ..project.brief()
    };
    let designed = Assessment::new(&design.antenna, &project.goals, &project.solver)?;
    let comparison = recipe.compare(&brief(own), &design, &designed);
    let judge = |antenna, assessment, method| {
        let columns = match before {
            Some(before) => vec![("before", before), ("after", assessment)],
            None => vec![("predicted", assessment)],
        };
        goals::explain(&brief(antenna), "goals", &columns, method)
    };
    let table = |name: &str, antenna| (name.to_owned(), project.table.to_csv(antenna).into_bytes());
    let mut outcome = judge(&design.antenna, &designed, (Some(recipe), METHOD));
    let mut files = Vec::new();
    let kept = comparison.as_ref().filter(|comparison| comparison.is_kept);
    if let Some(Comparison {
        own: assessment, ..
    }) = kept
    {
        let method = "it is the project's own table, and the new one is further from the goals";
        let rejected = std::mem::replace(&mut outcome, judge(own, assessment, (None, method)));
        outcome.text = format!(
            "{}\nThat is worse than the project's own table, which is written in its place:\n{}",
            rejected.text, outcome.text
        );
        outcome.json["rejected"] = rejected.json;
        outcome.json["rejected"]["table"] = json!(dir.join(REJECTED));
        outcome.warnings.push(format!(
            "the new table misses a goal and is worse than the project's own, so that is kept: the new one is {}",
            dir.join(REJECTED).display()
        ));
        files.extend([table(goals::TABLE, own), table(REJECTED, &design.antenna)]);
    } else {
        let lost = comparison
            .as_ref()
            .map(|comparison| comparison.own.gain_over(&designed));
        if let Some(lost) =
            lost.filter(|lost| *lost > GAIN_TO_SPARE_DB && own.guide.short.is_none())
        {
            outcome.warnings.push(format!(
                "the new table has {lost:.1} dB less gain than the project's own"
            ));
        }
        files.push(table(goals::TABLE, &design.antenna));
    }
    if outcome.unmet && before.is_none() {
        outcome.text += "`slotforge tune` refines a table against the full solver.\n";
    }
    outcome.text += &goals::wrote(dir);
    outcome.json["table"] = json!(dir.join(goals::TABLE));
    outcome.json["kept"] = json!(kept.is_some());
    files.push(list(&rows, &mut outcome));
    Ok((files, outcome, kept.is_some()))
}

/// Puts the designed slots' `rows` at the head of `outcome`, and gives them as `design.csv`.
fn list(rows: &[[f64; 9]], outcome: &mut Outcome) -> File {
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
    ] in rows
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
        outcome.warnings.push(format!(
            "no offset and length within the shop's rules give these slots their voltage: {}; \
             lower `design.deviation`, leave more power for the load, or run `slotforge tune`",
            goals::listed(&unrealised)
        ));
    }
    outcome.text = format!("{listing}\n{}", outcome.text);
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

    let lines: String = rows
        .iter()
        .map(|row| csv_row(row.map(|value| format_trimmed(value, 5))))
        .collect();
    (
        "design.csv".to_owned(),
        (csv_row(COLUMNS) + &lines).into_bytes(),
    )
}
