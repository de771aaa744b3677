//! The options for reading patterns, which `pattern`, `gain` and `compare` share.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;

use crate::pattern::{AnglePair, AngleUnit, LevelUnit, Polarisation, ReadOptions, Scale};
use crate::units::Dimension;
use crate::workflow::limits::FREQUENCY;

#[derive(clap::Args)]
pub(super) struct EfficiencyArgs {
    /// For efficiency: a figure such as 19.5dBi, or files with a directivity column (a table
    /// against frequency, or a simulation's patterns)
    #[arg(long, value_name = "DBI|FILE", num_args = 1..)]
    pub directivity: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Where a file does not say")]
pub(super) struct ReadArgs {
    /// The frequency of a file with no frequency column, such as 25GHz
    #[arg(long, value_name = "F", value_parser = FREQUENCY.parser())]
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
        value_parser = PossibleValuesParser::new(Polarisation::NAMES))]
    polarisation: Option<String>,
    /// Files that hold the cross-polar levels, paired with the others by frequency
    #[arg(long, value_name = "FILE", num_args = 1..)]
    cross_file: Vec<PathBuf>,
    /// Choose one variation of a parametric sweep, as in W=5.6; repeat for each variable
    #[arg(long, value_name = "NAME=VALUE", value_parser = crate::input::assignment::choice)]
    select: Vec<(String, f64)>,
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
            select: self.select.clone(),
            plausible: None,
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
