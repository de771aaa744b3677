//! Realised gain and efficiency, from the levels on a range.

mod range;
mod tables;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub(crate) use crate::study::gain::parse_line_loss;
pub use crate::study::gain::{Budget, Efficiency, Measurement, Term};
pub use range::{HornGain, Method, RangeOptions};

use super::context::working_copy;
use super::error::{Error, Result};
use super::limits::{LEVEL, RANGE_LENGTH, apart, check_reading, ensure, needs, refusal};
use super::outcome::{as_texts, shown, under};
use super::pattern::{PatternFigures, Patterns, directivity};
use super::{Context, Outcome, Summary};
use crate::export::File;
use crate::input::{Diagnostic, DiagnosticKind};
use crate::network::{self, Network};
use crate::pattern::{LevelTable, Pattern, ReadOptions, Reading};
use crate::project::Project;
use crate::solver;
use crate::study::gain::{Line, POWER_BUDGET_BASIS, read_received};
use crate::units::format_trimmed;

const FOLDER: &str = "gain";

/// The options of [`gain()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// One received level in dB, in place of the files. It needs `reading.frequency`.
    pub s21: Option<f64>,
    /// Which traces of a file of S-parameters are which, as in [`network::ReadOptions`].
    pub traces: Vec<(String, String)>,
    /// For efficiency: one directivity such as `19.5dBi`, or files with a directivity column.
    pub directivity: Vec<PathBuf>,
    /// For efficiency over the predicted directivity: the antenna's project.
    #[serde(skip)]
    pub project: Option<Project>,
    /// For efficiency by the power budget: the antenna's own S-parameters. It needs the next three.
    pub sparams: Option<PathBuf>,
    /// The loss of the guide without slots, with its unit, such as `0.153dB/cm`.
    pub line_loss: Option<String>,
    /// The guide's length between the transitions, in metres.
    pub line_length: Option<f64>,
    /// The loss of each of the two transitions, in dB.
    pub transition_loss: Option<f64>,
    /// The range.
    pub range: RangeOptions,
    /// What the files leave unsaid.
    pub reading: ReadOptions,
}

/// The realised gain at each frequency.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gains {
    /// The figures.
    #[serde(flatten)]
    pub figures: Patterns<Gain>,
    /// The method that found them.
    pub method: &'static str,
    /// The outcome's warnings, which the JSON repeats.
    #[serde(serialize_with = "as_texts")]
    warnings: Vec<Diagnostic>,
    /// The patterns in dBi.
    #[serde(skip)]
    pub patterns: Vec<Pattern>,
    #[serde(skip)]
    text: String,
}

/// The figures at one frequency.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gain {
    /// Those of the pattern, among them the gain.
    #[serde(flatten)]
    pub pattern: PatternFigures,
    /// The gain's uncertainty, and the efficiencies.
    #[serde(flatten)]
    pub measurement: Measurement,
}

/// Turns the levels in `files` into realised gain, by comparison with a horn or by Friis's formula.
///
/// ```
/// use slotforge::workflow::{self, Context, gain::Options};
///
/// let mut options = Options::default();
/// (options.s21, options.reading.frequency) = (Some(-35.949), Some(25e9));
/// (options.range.horn_gain, options.range.distance) = (Some("20dBi".into()), Some(3.0));
/// let gains = workflow::gain(&[], &options, &Context::default())?.result;
/// assert!((gains.figures.frequencies[0].measurement.gain - 14.0).abs() < 0.01);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn gain(files: &[PathBuf], options: &Options, context: &Context) -> Result<Outcome<Gains>> {
    options.check(files)?;
    context.job(|| {
        let received = options.received(files)?;
        let (range, unread) = options.range.read(&options.reading.without_columns())?;
        let measured = received
            .patterns
            .iter()
            .map(|pattern| Measurement::new(&range, pattern));
        let (patterns, mut measurements): (Vec<_>, Vec<_>) = measured.collect::<Result<_, _>>()?;
        let network = options.sparams.as_deref().map(Network::read).transpose()?;
        let of_files = [received.diagnostics, range.diagnostics()].concat();
        let directivity = directivity(&options.directivity)?;
        let figures = Patterns::new(
            &patterns,
            directivity.as_ref(),
            Diagnostic::assumptions(&of_files),
        )?;
        options.add_efficiencies(&mut measurements, (&patterns, &figures), network.as_ref())?;

        let mut warnings = figures.warnings(directivity.as_ref());
        let of_network = network.iter().flat_map(Network::diagnostics).cloned();
        Diagnostic::warnings(&of_files)
            .chain(of_network)
            .for_each(|own| own.add_to(&mut warnings));
        warnings.extend(unread);
        warnings.extend(options.range.distance_warning(&range, &measurements));
        warnings.extend(Measurement::excess_warning(
            measurements.iter().map(|m| m.gain),
        ));
        let mut efficiencies = measurements.iter().flat_map(|m| &m.efficiencies);
        warnings.extend(efficiencies.find(|own| own.value > Some(1.0)).map(|wrong| {
            DiagnosticKind::Data.says(format!(
                "the efficiency {} is above 1",
                wrong.route.replace('_', " ")
            ))
        }));

        let stem = files.first().and_then(|path| path.file_stem());
        let folder = context.folder_for(&stem.map_or(FOLDER.into(), |stem| stem.to_string_lossy()));
        let title = format!("Realised gain {}", range.method.phrase());
        let tables = to_files(&figures, &measurements, &patterns, &title);
        let basis =
            network.map(|_| format!("\nEfficiency by the power budget is {POWER_BUDGET_BASIS}.\n"));
        let text = format!(
            "{title}\n\n{}{}{}\n{} {}\n",
            figures.summary(),
            tables::text(&measurements),
            basis.unwrap_or_default(),
            context.verb(),
            shown(&folder, FOLDER)
        );
        let each = figures.frequencies.into_iter().zip(measurements);
        let figures = Patterns {
            frequencies: each
                .map(|(pattern, measurement)| Gain {
                    pattern,
                    measurement,
                })
                .collect(),
            steering: figures.steering,
            directivity_source: figures.directivity_source,
            assumptions: figures.assumptions,
        };
        let result = Gains {
            figures,
            method: range.method.key(),
            warnings: warnings.clone(),
            patterns,
            text,
        };
        Ok(Outcome::new(result, &folder, under(FOLDER, tables)).with_warnings(warnings))
    })
}

fn to_files(
    figures: &Patterns,
    measurements: &[Measurement],
    patterns: &[Pattern],
    title: &str,
) -> Vec<File> {
    let mut files = vec![
        (
            "summary.csv".to_owned(),
            tables::summary_csv(figures, measurements),
        ),
        (
            "uncertainty.csv".to_owned(),
            tables::budget_csv(measurements),
        ),
    ];
    for pattern in patterns.iter().filter(|own| own.cuts[0].angles.len() > 1) {
        let ghz = format_trimmed(pattern.frequency.unwrap_or_default() / 1e9, 9);
        files.push((format!("pattern_{ghz}GHz.csv"), pattern.to_csv(&[title])));
    }
    files
        .into_iter()
        .map(|(name, text)| (name, text.into_bytes()))
        .collect()
}

impl Options {
    fn check(&self, files: &[PathBuf]) -> Result<()> {
        ensure(
            files.is_empty() == self.s21.is_some(),
            "the levels are either files or --s21",
            "give one of the two",
        )?;
        apart(
            "s21",
            "trace",
            self.s21.is_some() && !self.traces.is_empty(),
        )?;
        apart(
            "s21",
            "select",
            self.s21.is_some() && !self.reading.select.is_empty(),
        )?;
        LEVEL.check("s21", self.s21)?;
        LEVEL.check("transition-loss", self.transition_loss)?;
        RANGE_LENGTH.check("line-length", self.line_length)?;
        let has_sparams = self.sparams.is_some();
        for (option, is_given) in [
            ("line-loss", self.line_loss.is_some()),
            ("line-length", self.line_length.is_some()),
            ("transition-loss", self.transition_loss.is_some()),
        ] {
            needs(&[
                ("sparams", has_sparams, option, is_given),
                (option, is_given, "sparams", has_sparams),
            ])?;
        }
        check_reading(&self.reading)?;
        self.range.check()
    }

    /// The antenna's levels.
    fn received(&self, files: &[PathBuf]) -> Result<Reading> {
        let Some(db) = self.s21 else {
            let choice = network::ReadOptions {
                select: self.reading.select.clone(),
                traces: self.traces.clone(),
                ..network::ReadOptions::default()
            };
            if files.len() > 1 && choice != network::ReadOptions::default() {
                return Err(refusal(
                    "--select and --trace are for one file of S-parameters",
                ));
            }
            return Ok(read_received(files, &self.reading, &choice)?);
        };
        let hertz = self
            .reading
            .frequency
            .ok_or_else(|| refusal("--s21 needs --frequency, such as 25GHz"))?;
        let table = LevelTable::new("--s21".to_owned(), vec![(hertz, db)]);
        Ok(Reading::new(table.to_patterns(), Vec::new()))
    }

    /// Adds each route that the options and the patterns allow.
    fn add_efficiencies(
        &self,
        measurements: &mut [Measurement],
        (patterns, figures): (&[Pattern], &Patterns),
        network: Option<&Network>,
    ) -> Result<()> {
        let frequencies = Vec::from_iter(measurements.iter().map(|m| m.frequency));
        let mut add = |route, directivities: Vec<Option<f64>>, otherwise: &str| {
            for (measurement, directivity) in measurements.iter_mut().zip(directivities) {
                measurement.add_ratio(route, directivity.ok_or_else(|| otherwise.to_owned()));
            }
        };
        let of = |patterns: &[Pattern]| Vec::from_iter(patterns.iter().map(|own| own.directivity));
        if patterns.iter().any(|pattern| pattern.directivity.is_some()) {
            add(
                "over_measured_directivity",
                of(patterns),
                "the pattern does not cover the sphere",
            );
        }
        if let Some(project) = &self.project {
            let mut project = working_copy(project, false)?;
            project.synthesise()?;
            let prediction = solver::predict(&project.antenna, &frequencies, &project.solver)?;
            add(
                "over_predicted_directivity",
                of(&prediction.patterns),
                "the prediction gives no directivity",
            );
        }
        if figures.directivity_source.is_some() {
            let stated = figures
                .frequencies
                .iter()
                .map(|own| own.metrics.directivity_dbi);
            add(
                "over_stated_directivity",
                stated.collect(),
                "none is stated",
            );
        }
        if let (Some(network), Some(loss), Some(length), Some(transition_db)) = (
            network,
            &self.line_loss,
            self.line_length,
            self.transition_loss,
        ) {
            let db_per_metre = parse_line_loss(loss)
                .map_err(|rule| Error::option(format!("--line-loss cannot be {loss}"), rule))?;
            // Only a project can say that a one-port file is of a shorted antenna.
            let ports = self
                .project
                .as_ref()
                .map_or(2, |own| own.antenna.guide.ports());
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
}

impl Summary for Gains {
    fn summary(&self) -> String {
        self.text.clone()
    }
}
