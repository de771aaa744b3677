//! `slotforge gain`.

use std::path::PathBuf;

use super::pattern::{COLUMNS, EfficiencyArgs, ReadArgs, Summary};
use super::{Common, Outcome, output};
use crate::input::csv_row;
use crate::pattern::{self, Comparison, Pattern};
use crate::units::format_trimmed;

#[derive(clap::Args)]
#[command(after_help = "Example:
  slotforge gain chamber/*.csv --horn-gain horn-gain.csv --horn-level horn-level.csv --directivity 19.5dBi")]
pub(super) struct Args {
    /// The levels received with the antenna: pattern files, or a table against frequency
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How the gain is found
    #[arg(long, default_value = "comparison")]
    method: Method,
    /// The standard gain horn's table of gain against frequency
    #[arg(long, value_name = "FILE")]
    horn_gain: PathBuf,
    /// The levels received with the horn in the antenna's place: a table or pattern files
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    horn_level: Vec<PathBuf>,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Against a standard gain horn on the same range
    Comparison,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let Method::Comparison = args.method;
    let options = args.reading.options();
    let reading = pattern::read(&args.files, &options)?;
    let comparison = Comparison::read(
        &args.horn_gain,
        &args.horn_level,
        &options.without_columns(),
    )?;
    let patterns = reading
        .patterns
        .iter()
        .map(|pattern| comparison.apply(pattern));
    let patterns: Vec<Pattern> = patterns.collect::<Result<_, _>>()?;
    let assumptions = [reading.assumptions, comparison.assumptions()].concat();
    let summary = Summary::new(
        &patterns,
        args.efficiency.directivity()?.as_ref(),
        assumptions,
    )?;

    let name = args.files[0]
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let dir = common.output_dir(&name);
    let mut files = vec![(
        "gain/summary.csv".to_owned(),
        summary_csv(&summary).into_bytes(),
    )];
    for pattern in patterns
        .iter()
        .filter(|pattern| pattern.cuts[0].angles.len() > 1)
    {
        let ghz = format_trimmed(pattern.frequency.unwrap_or_default() / 1e9, 9);
        let csv = pattern.to_csv(&["Realised gain by comparison with a standard gain horn"]);
        files.push((format!("gain/pattern_{ghz}GHz.csv"), csv.into_bytes()));
    }
    output::publish(&dir, &files)?;

    let mut outcome = summary.outcome();
    outcome.json["method"] = "comparison".into();
    outcome.text += &format!("\nWrote {}\n", dir.join("gain").display());
    Ok(outcome)
}

fn summary_csv(summary: &Summary) -> String {
    let keys = COLUMNS.map(|column| column.0);
    let mut text = csv_row(
        ["frequency_ghz"]
            .iter()
            .chain(&keys)
            .chain(&["directivity_source"]),
    );
    for entry in &summary.frequencies {
        let cell = |value: Option<f64>, decimals| {
            value
                .map(|v| format_trimmed(v, decimals))
                .unwrap_or_default()
        };
        let frequency = cell(entry.frequency_hz.map(|hz| hz / 1e9), 9);
        let figures = COLUMNS.map(|(.., get)| cell(get(&entry.metrics), 4));
        let source = summary.directivity_source.clone().unwrap_or_default();
        text += &csv_row([frequency].into_iter().chain(figures).chain([source]));
    }
    text
}
