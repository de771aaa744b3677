//! `slotforge gain`.

mod range;
mod tables;

use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde_json::json;

pub(super) use range::RangeArgs;

use super::pattern::{EfficiencyArgs, ReadArgs, Summary};
use super::{Common, Outcome};
use crate::input::Diagnostic;
use crate::network::{self, Network};
use crate::pattern::{LevelTable, Pattern, ReadOptions, Reading};
use crate::project::Project;
use crate::solver;
use crate::study::gain::{
    Line, Measurement, Method, POWER_BUDGET_BASIS, Range, parse_line_loss, read_received,
};
use crate::units::{Dimension, format_trimmed};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge gain chamber/*.csv --horn-gain horn-gain.csv --horn-level horn-level.csv --directivity 19.5dBi
  slotforge gain --s21 -35.949dB --frequency 25GHz --distance 3m --horn-gain 20dBi
  slotforge gain pair.s2p --method two-antenna --distance 4m --aperture 150mm --thru thru.s2p --uncertainty 'chamber=0.3dB,rectangular'
  slotforge gain ab.s2p --method three-antenna --pair-ac ac.s2p --pair-bc bc.s2p --distance 4m")]
pub(super) struct Args {
    /// The levels received with the antenna: pattern files, a table against frequency, or the
    /// S21 of any file that `sparams` reads
    #[arg(required_unless_present = "s21", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// One received level in place of the files, such as -42dB; needs --frequency
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with = "files", value_parser = level)]
    s21: Option<f64>,
    /// Choose a swept variable's value in a FILE of S-parameters, as in L=4.1 or block=2
    #[arg(long, value_name = "NAME=VALUE", value_parser = crate::input::assignment::choice, conflicts_with = "s21")]
    select: Vec<(String, f64)>,
    /// Take the trace of FILE whose name holds TEXT as this parameter, as in S21=Trc2
    #[arg(long, value_name = "Sij=TEXT", value_parser = crate::input::assignment::pair, conflicts_with = "s21")]
    trace: Vec<(String, String)>,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    /// For efficiency over the predicted directivity: the antenna's project
    #[arg(long)]
    project: Option<PathBuf>,
    /// For efficiency by the power budget: the antenna's own two-port S-parameters
    #[arg(long, value_name = "FILE", requires_all = ["line_loss", "line_length", "transition_loss"])]
    sparams: Option<PathBuf>,
    /// The loss of the guide without slots, such as 0.153dB/cm
    #[arg(long, value_name = "LOSS", value_parser = parse_line_loss, requires = "sparams")]
    line_loss: Option<f64>,
    /// The guide's length between the transitions
    #[arg(long, value_name = "LENGTH", value_parser = range::length, requires = "sparams")]
    line_length: Option<f64>,
    /// The loss of each of the two transitions, such as 0.3dB
    #[arg(long, value_name = "DB", value_parser = level, requires = "sparams")]
    transition_loss: Option<f64>,
    #[command(flatten)]
    range: range::RangeArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

fn level(text: &str) -> anyhow::Result<f64> {
    let db = Dimension::Level.parse(text)?;
    anyhow::ensure!(db.abs() <= 300.0, "a level must be within ±300 dB");
    Ok(db)
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let options = args.reading.options();
    let received = args.received(&options)?;
    let range = args.range.read(&options.without_columns())?;
    let measured = received
        .patterns
        .iter()
        .map(|pattern| Measurement::new(&range, pattern));
    let (patterns, mut measurements): (Vec<_>, Vec<_>) = measured.collect::<Result<_, _>>()?;
    let network = args.sparams.as_deref().map(Network::read).transpose()?;
    let of_network = network.as_ref().map_or(&[][..], Network::warnings);
    let assumptions = [
        received.assumptions,
        Diagnostic::assumptions(&range.diagnostics()),
    ]
    .concat();
    let summary = Summary::new(
        &patterns,
        args.efficiency.directivity()?.as_ref(),
        assumptions,
    )?;
    args.add_efficiencies(
        &mut measurements,
        &patterns,
        &summary,
        network.as_ref(),
        common,
    )?;

    let stem = args.files.first().and_then(|path| path.file_stem());
    let dir = common.output_dir(&stem.map_or("gain".into(), |stem| stem.to_string_lossy()));
    let title = format!("Realised gain {}", range.method.phrase());
    let mut files = vec![
        (
            "gain/summary.csv".to_owned(),
            tables::summary_csv(&summary, &measurements).into_bytes(),
        ),
        (
            "gain/uncertainty.csv".to_owned(),
            tables::budget_csv(&measurements).into_bytes(),
        ),
    ];
    for pattern in patterns
        .iter()
        .filter(|pattern| pattern.cuts[0].angles.len() > 1)
    {
        let ghz = format_trimmed(pattern.frequency.unwrap_or_default() / 1e9, 9);
        files.push((
            format!("gain/pattern_{ghz}GHz.csv"),
            pattern.to_csv(&[&title]).into_bytes(),
        ));
    }
    common.publish(&dir, &files)?;

    let mut outcome = summary.outcome();
    outcome.json["method"] = range.method.key().into();
    for (index, measurement) in measurements.iter().enumerate() {
        if let (Some(entry), serde_json::Value::Object(more)) = (
            outcome.json["frequencies"][index].as_object_mut(),
            json!(measurement),
        ) {
            entry.extend(more);
        }
    }
    outcome.text = format!("{title}\n\n{}{}", outcome.text, tables::text(&measurements));
    if args.sparams.is_some() {
        outcome.text += &format!("\nEfficiency by the power budget is {POWER_BUDGET_BASIS}.\n");
    }
    outcome.text += &format!("\nWrote {}\n", dir.join("gain").display());
    let warnings = &mut outcome.warnings;
    for warning in [
        &received.warnings,
        &Vec::from_iter(Diagnostic::warnings(&range.diagnostics()).map(|own| own.to_string())),
        of_network,
    ]
    .concat()
    {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    warnings.extend(args.range.unread_sheets());
    warnings.extend(args.distance_warning(&range, &measurements));
    warnings.extend(
        Measurement::excess_warning(measurements.iter().map(|m| m.gain)).map(|own| own.to_string()),
    );
    let mut efficiencies = measurements.iter().flat_map(|m| &m.efficiencies);
    if let Some(wrong) = efficiencies.find(|efficiency| efficiency.value > Some(1.0)) {
        let route = wrong.route.replace('_', " ");
        warnings.push(format!("the efficiency {route} is above 1"));
    }
    outcome.json["warnings"] = json!(outcome.warnings);
    Ok(outcome)
}

impl Args {
    /// The antenna's levels.
    fn received(&self, options: &ReadOptions) -> anyhow::Result<Reading> {
        let Some(db) = self.s21 else {
            let choice = network::ReadOptions {
                select: self.select.clone(),
                traces: self.trace.clone(),
                ..network::ReadOptions::default()
            };
            ensure!(
                self.files.len() == 1 || choice == network::ReadOptions::default(),
                "--select and --trace are for one file of S-parameters"
            );
            return Ok(read_received(&self.files, options, &choice)?);
        };
        let hertz = options
            .frequency
            .context("--s21 needs --frequency, such as 25GHz")?;
        Ok(Reading {
            patterns: LevelTable::new("--s21".to_owned(), vec![(hertz, db)]).to_patterns(),
            ..Reading::default()
        })
    }

    /// Adds each route that the options and the patterns allow.
    fn add_efficiencies(
        &self,
        measurements: &mut [Measurement],
        patterns: &[Pattern],
        summary: &Summary,
        network: Option<&Network>,
        common: &Common,
    ) -> anyhow::Result<()> {
        if patterns.iter().any(|pattern| pattern.directivity.is_some()) {
            for (measurement, pattern) in measurements.iter_mut().zip(patterns) {
                let directivity = pattern
                    .directivity
                    .ok_or_else(|| "the pattern does not cover the sphere".to_owned());
                measurement.add_ratio("over_measured_directivity", directivity);
            }
        }
        // Only a project can say that a one-port file is of a shorted antenna.
        let mut ports = 2;
        if let Some(path) = &self.project {
            let mut project = Project::load(path, &common.set)?;
            project.synthesise()?;
            ports = project.antenna.guide.ports();
            let frequencies: Vec<f64> = measurements.iter().map(|m| m.frequency).collect();
            let prediction = solver::predict(&project.antenna, &frequencies, &project.solver)?;
            for (measurement, pattern) in measurements.iter_mut().zip(&prediction.patterns) {
                let directivity = pattern
                    .directivity
                    .ok_or_else(|| "the prediction gives no directivity".to_owned());
                measurement.add_ratio("over_predicted_directivity", directivity);
            }
        }
        if summary.directivity_source.is_some() {
            for (measurement, entry) in measurements.iter_mut().zip(&summary.frequencies) {
                let directivity = entry
                    .metrics
                    .directivity_dbi
                    .ok_or_else(|| "none is stated".to_owned());
                measurement.add_ratio("over_stated_directivity", directivity);
            }
        }
        if let (Some(network), Some(db_per_metre), Some(length), Some(transition_db)) = (
            network,
            self.line_loss,
            self.line_length,
            self.transition_loss,
        ) {
            let line = Line::stated(db_per_metre, transition_db.abs(), length, ports);
            for measurement in measurements {
                measurement.add(
                    "by_power_budget",
                    line.efficiency(network, measurement.frequency),
                    None,
                );
            }
        }
        Ok(())
    }

    fn distance_warning(&self, range: &Range, measurements: &[Measurement]) -> Option<String> {
        let distance = self.range.distance?;
        match (self.range.aperture, &range.method) {
            (Some(aperture), _) => Range::near_field_warning(
                distance,
                aperture,
                measurements.iter().map(|m| m.frequency),
            )
            .map(|own| own.to_string()),
            (None, Method::Direct | Method::Comparison(_)) => {
                Some("--distance has no effect on this method without --aperture".to_owned())
            }
            (None, _) => {
                Some("the distance was not checked against 2D²/λ: give --aperture".to_owned())
            }
        }
    }
}
