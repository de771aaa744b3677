//! `slotforge tune`: refine a slot table against the full solver.

use std::path::PathBuf;

use anyhow::ensure;
use serde_json::json;

use super::{Common, Outcome, goals, progress};
use crate::project::Project;
use crate::solver::Assessment;
use crate::synthesis::Tuning;

/// How many times the voltages are corrected. The thesis stopped at six.
const VOLTAGE_ROUNDS: usize = 10;

/// Refine the slots' offsets and lengths against the full solver, toward [goals]
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge tune demo --bare
  slotforge tune demo --lengths-only --set goals.accepted_power=75% --set goals.band=[24.5GHz,25.5GHz]")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Set the goals without the feeds: one guide between its outer slots
    #[arg(long)]
    bare: bool,
    /// Keep the offsets as they are
    #[arg(long, conflicts_with = "voltages")]
    lengths_only: bool,
    /// Use the thesis's iteration instead: design as [design] says, then correct each slot's voltage
    #[arg(long)]
    voltages: bool,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    project.solver.bare = args.bare;
    ensure!(
        args.voltages || !project.goals.bounds.is_empty(),
        "{}: the project has no goals to tune for\n  help: add [goals] with side_lobes = \"-26 dB\" \
         or the like, or give --set goals.side_lobes=-26dB",
        args.project.display()
    );
    let dir = common.output_dir(&project.stem());
    goals::guard_input(&project, &dir)?;
    let divider = super::divider::provide(&mut project, &dir)?;
    let before = Assessment::new(&project.antenna, &project.goals, &project.solver)?;
    let (brief, bar) = (project.brief(), progress::bar("Tuning"));
    let (files, outcome) = if args.voltages {
        let design = project.recipe()?.design(&brief, VOLTAGE_ROUNDS, &bar)?;
        super::design::prepare(&project, design, Some(&before), &dir)?
    } else {
        let antenna = Tuning::new(&brief, args.lengths_only)?.run(&bar)?;
        antenna.check()?;
        let after = Assessment::new(&antenna, &project.goals, &project.solver)?;
        let mut outcome = goals::judge(
            &antenna,
            &project.goals,
            &[("before", &before), ("after", &after)],
        );
        outcome.text += &goals::wrote(&dir);
        outcome.json["table"] = json!(dir.join(goals::TABLE));
        let table = project.table.to_csv(&antenna).into_bytes();
        (vec![(goals::TABLE.to_owned(), table)], outcome)
    };
    common.publish(&dir, &files)?;
    Ok(outcome.with_divider(divider))
}
