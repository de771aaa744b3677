//! `slotforge pattern`, and the options and summary that `gain` shares with it.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use serde::Serialize;
use serde_json::json;

use super::{Common, Outcome};
use crate::pattern::{
    self, AnglePair, AngleUnit, Directivity, LevelUnit, Metrics, Pattern, Polarisation,
    ReadOptions, Scale, Steering,
};
use crate::units::{Dimension, format_frequency};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge pattern chamber/*.csv
  slotforge pattern copol.txt --cross-file xpol.txt
  slotforge pattern scan.xlsx --level-column 'S21 (dB)' --frequency 25GHz --json")]
pub(super) struct Args {
    /// Tables (CSV, text, xlsx), chambers' and simulators' exports, or folders with a Touchstone
    /// file for each angle
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The files' angle of the board's normal, from which beam angles are then counted
    #[arg(long, value_name = "ANGLE", value_parser = angle, allow_hyphen_values = true, default_value = "0deg")]
    normal_at: f64,
    /// The end that the files' angles rise toward; beam angles are positive toward the load
    #[arg(long, value_name = "END", value_parser = ["load", "feed"], default_value = "load")]
    angles_toward: String,
    #[command(flatten)]
    efficiency: EfficiencyArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(clap::Args)]
pub(super) struct EfficiencyArgs {
    /// For efficiency: a figure such as 19.5dBi, or files with a directivity column (a table
    /// against frequency, or a simulation's patterns)
    #[arg(long, value_name = "DBI|FILE", num_args = 1..)]
    directivity: Vec<PathBuf>,
}

impl EfficiencyArgs {
    pub fn directivity(&self) -> anyhow::Result<Option<Directivity>> {
        let figure = |text: &str| {
            Dimension::Level
                .parse(text)
                .or_else(|_| Dimension::Level.parse(&format!("{text} dBi")))
                .ok()
        };
        Ok(match &self.directivity[..] {
            [] => None,
            [one] if let Some(dbi) = one.to_str().and_then(figure) => Some(Directivity::Given(dbi)),
            files => Some(Directivity::read(files)?),
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Where a file does not say")]
pub(super) struct ReadArgs {
    /// The frequency of a file with no frequency column, such as 25GHz
    #[arg(long, value_name = "F", value_parser = frequency)]
    frequency: Option<f64>,
    /// The unit of frequencies written without one: Hz, kHz, MHz or GHz
    #[arg(long, value_name = "UNIT", value_parser = frequency_unit)]
    frequency_unit: Option<f64>,
    /// The swept angle's column, by header or by number from 1
    #[arg(long, value_name = "COLUMN")]
    angle_column: Option<String>,
    /// The co-polar level's column
    #[arg(long, value_name = "COLUMN")]
    level_column: Option<String>,
    /// The cross-polar level's column
    #[arg(long, value_name = "COLUMN")]
    cross_column: Option<String>,
    /// The unit of the angles
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    angle_unit: Option<AngleArg>,
    /// The unit of the levels
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    level_unit: Option<LevelArg>,
    /// What the levels stand for; gain is realised gain in dBi
    #[arg(long, ignore_case = true)]
    scale: Option<ScaleArg>,
    /// The angles of a table's first two columns, or of a matrix's rows and columns
    #[arg(long, value_name = "PAIR", ignore_case = true,
        value_parser = PossibleValuesParser::new(["theta-phi", "phi-theta", "az-el", "el-az"]))]
    angle_pair: Option<String>,
    /// The co-polar component (x and y are Ludwig 3) [default: the strongest at the peak]
    #[arg(long, alias = "polarization", value_name = "PART", ignore_case = true,
        value_parser = PossibleValuesParser::new(["x", "y", "rhcp", "lhcp", "theta", "phi", "total"]))]
    polarisation: Option<String>,
    /// Files that hold the cross-polar levels, paired with the others by frequency
    #[arg(long, value_name = "FILE", num_args = 1..)]
    cross_file: Vec<PathBuf>,
    /// Keep only this span of time of complex sweeps, such as 9ns,12ns
    #[arg(long, value_name = "START,STOP", allow_hyphen_values = true, value_parser = super::time::parse_times)]
    gate: Option<crate::network::Gate>,
}

#[derive(Clone, Copy, ValueEnum)]
enum AngleArg {
    Deg,
    Rad,
}

#[derive(Clone, Copy, ValueEnum)]
enum LevelArg {
    Db,
    Power,
    Amplitude,
}

#[derive(Clone, Copy, ValueEnum)]
enum ScaleArg {
    Relative,
    Gain,
    Directivity,
}

fn angle(text: &str) -> anyhow::Result<f64> {
    let degrees = Dimension::Angle.parse(text)?;
    anyhow::ensure!(degrees.abs() <= 360.0, "an angle must be within ±360 deg");
    Ok(degrees)
}

fn frequency(text: &str) -> anyhow::Result<f64> {
    let hz = Dimension::Frequency.parse(text)?;
    anyhow::ensure!(hz >= 1.0, "a frequency must be positive");
    Ok(hz)
}

fn frequency_unit(text: &str) -> Result<f64, &'static str> {
    Dimension::Frequency
        .scale(text)
        .ok_or("use Hz, kHz, MHz or GHz")
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            angle_pair: self.angle_pair.as_deref().and_then(AnglePair::named),
            polarisation: self.polarisation.as_deref().and_then(Polarisation::named),
            gate: self.gate,
            cross_files: self.cross_file.clone(),
            frequency: self.frequency,
            frequency_unit: self.frequency_unit,
            angle_column: self.angle_column.clone(),
            level_column: self.level_column.clone(),
            cross_column: self.cross_column.clone(),
            angle_unit: self.angle_unit.map(|unit| match unit {
                AngleArg::Deg => AngleUnit::Degrees,
                AngleArg::Rad => AngleUnit::Radians,
            }),
            level_unit: self.level_unit.map(|unit| match unit {
                LevelArg::Db => LevelUnit::Decibels,
                LevelArg::Power => LevelUnit::Power,
                LevelArg::Amplitude => LevelUnit::Amplitude,
            }),
            scale: self.scale.map(|scale| match scale {
                ScaleArg::Relative => Scale::Relative,
                ScaleArg::Gain => Scale::RealisedGain,
                ScaleArg::Directivity => Scale::Directivity,
            }),
        }
    }
}

pub(super) fn run(args: &Args, _common: &Common) -> anyhow::Result<Outcome> {
    let mut reading = pattern::read(&args.files, &args.reading.options())?;
    for pattern in &mut reading.patterns {
        pattern.orient(args.normal_at, args.angles_toward == "feed");
    }
    let directivity = args.efficiency.directivity()?;
    Ok(Summary::new(&reading.patterns, directivity.as_ref(), reading.assumptions)?.outcome())
}

/// One frequency of the JSON.
#[derive(Serialize)]
pub(super) struct Entry {
    pub frequency_hz: Option<f64>,
    #[serde(flatten)]
    pub metrics: Metrics,
    absent: serde_json::Map<String, serde_json::Value>,
    cuts: Vec<CutEntry>,
    #[serde(skip)]
    main_cut: String,
}

impl Entry {
    /// What the whole grid adds to the figures of its cuts.
    fn grid_note(&self) -> Option<String> {
        let m = &self.metrics;
        let parts = [
            m.coverage
                .map(|share| format!("covers {:.1}% of the sphere", 100.0 * share)),
            m.scan_directivity_dbi
                .map(|dbi| format!("directivity over the scanned region only {dbi:.2} dBi")),
            m.total_peak_db
                .map(|db| format!("the table's peak is co-polar, the total is {db:.2} dB")),
            m.grid_cross_pol_db
                .map(|db| format!("highest cross-pol {db:.2} dB")),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        let at = self
            .frequency_hz
            .map_or(String::new(), |hz| format!(" at {}", format_frequency(hz)));
        (!parts.is_empty()).then(|| format!("Whole scan{at}: {}.", parts.join("; ")))
    }
}

#[derive(Serialize)]
struct CutEntry {
    label: String,
    #[serde(flatten)]
    metrics: Metrics,
}

/// The figures of a set of patterns.
#[derive(Serialize)]
pub(super) struct Summary {
    pub frequencies: Vec<Entry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steering: Option<Steering>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub directivity_source: Option<String>,
    assumptions: Vec<String>,
}

/// A figure's JSON key, its heading, and its value.
type Column = (&'static str, &'static str, fn(&Metrics) -> Option<f64>);

pub(super) const COLUMNS: [Column; 8] = [
    ("beam_deg", "beam °", |m| m.beam_deg),
    ("peak_db", "peak dB", |m| m.peak_db),
    ("gain_dbi", "realised gain dBi", |m| m.gain_dbi),
    ("directivity_dbi", "directivity dBi", |m| m.directivity_dbi),
    ("efficiency", "efficiency", |m| m.efficiency),
    ("hpbw_deg", "HPBW °", |m| m.hpbw_deg),
    ("sll_db", "side lobes dB", |m| m.sll_db),
    ("cross_pol_db", "cross-pol dB", |m| m.cross_pol_db),
];

/// The most cuts of one frequency that the terminal lists; beyond it, only the chief ones.
const LISTED_CUTS: usize = 8;

impl Summary {
    pub fn new(
        patterns: &[Pattern],
        directivity: Option<&Directivity>,
        mut assumptions: Vec<String>,
    ) -> anyhow::Result<Self> {
        let mut frequencies = Vec::new();
        for pattern in patterns {
            let metrics =
                directivity.map_or_else(|| Ok(pattern.metrics()), |d| d.metrics(pattern))?;
            let cuts = pattern.cuts.iter().map(|cut| CutEntry {
                label: cut.label.clone(),
                metrics: cut.metrics(),
            });
            frequencies.push(Entry {
                frequency_hz: pattern.frequency,
                absent: metrics
                    .absent
                    .iter()
                    .map(|a| (a.key.to_owned(), a.reason.into()))
                    .collect(),
                metrics,
                cuts: cuts.collect(),
                main_cut: pattern
                    .main_cut()
                    .map(|cut| cut.label.clone())
                    .unwrap_or_default(),
            });
        }
        assumptions.extend(directivity.iter().flat_map(|d| d.assumptions()));
        Ok(Self {
            steering: Steering::of_patterns(patterns),
            frequencies,
            directivity_source: directivity.map(Directivity::source),
            assumptions,
        })
    }

    pub fn outcome(&self) -> Outcome {
        let impossible = self
            .frequencies
            .iter()
            .filter(|e| e.metrics.efficiency > Some(1.0))
            .count();
        let warning = format!(
            "the gain exceeds the directivity at {impossible} of {} frequencies: check both",
            self.frequencies.len()
        );
        Outcome {
            text: self.table() + &self.notes(),
            json: json!(self),
            warnings: (impossible > 0).then_some(warning).into_iter().collect(),
            ..Outcome::default()
        }
    }

    fn table(&self) -> String {
        let header = ["frequency", "cut"]
            .into_iter()
            .chain(COLUMNS.map(|column| column.1));
        let mut rows: Vec<Vec<String>> = vec![header.map(str::to_owned).collect()];
        for entry in &self.frequencies {
            let frequency = entry
                .frequency_hz
                .map_or("not stated".into(), format_frequency);
            for cut in &entry.cuts {
                let is_main = cut.label == entry.main_cut;
                let is_principal = matches!(&*cut.label, "phi = 0°" | "phi = 90°");
                if is_main || is_principal || entry.cuts.len() <= LISTED_CUTS {
                    let metrics = if is_main {
                        &entry.metrics
                    } else {
                        &cut.metrics
                    };
                    let figures =
                        COLUMNS.map(|(.., get)| get(metrics).map_or("-".into(), two_decimals));
                    rows.push(
                        [frequency.clone(), cut.label.clone()]
                            .into_iter()
                            .chain(figures)
                            .collect(),
                    );
                }
            }
        }
        let mut lines = vec![String::new(); rows.len()];
        for column in 0..rows[0].len() {
            if rows[1..]
                .iter()
                .all(|row| matches!(&*row[column], "" | "-"))
            {
                continue;
            }
            let width = rows
                .iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0);
            for (line, row) in lines.iter_mut().zip(&rows) {
                *line += &format!("{:>width$}  ", row[column]);
            }
        }
        lines
            .iter()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect()
    }

    fn notes(&self) -> String {
        let mut lines = Vec::new();
        if let Some(s) = self.steering {
            let (start, stop) = (format_frequency(s.start_hz), format_frequency(s.stop_hz));
            lines.push(format!(
                "Steering: {}° from {start} to {stop}, {}° per GHz.",
                two_decimals(s.total_deg),
                two_decimals(s.deg_per_ghz)
            ));
        }
        if self
            .frequencies
            .iter()
            .any(|entry| entry.cuts.len() > LISTED_CUTS)
        {
            lines.push("Only the cut through the peak and any at φ = 0° and 90° are shown; --json lists them all.".into());
        }
        lines.extend(self.frequencies.iter().filter_map(Entry::grid_note));
        if let Some(source) = &self.directivity_source {
            lines.push(format!(
                "Efficiency is realised gain over the directivity {source}."
            ));
        }
        for absence in self
            .frequencies
            .iter()
            .flat_map(|entry| &entry.metrics.absent)
        {
            let heading = COLUMNS
                .iter()
                .find(|c| c.0 == absence.key)
                .map_or(absence.key, |c| c.1);
            let name = heading
                .trim_end_matches(" °")
                .trim_end_matches(" dBi")
                .trim_end_matches(" dB");
            let line = format!("No {name}: {}.", absence.reason);
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        lines.extend(
            self.assumptions
                .iter()
                .map(|text| format!("Assumed for {text}.")),
        );
        format!("\n{}\n", lines.join("\n"))
    }
}

fn two_decimals(value: f64) -> String {
    format!("{value:.2}").replace("-0.00", "0.00")
}
