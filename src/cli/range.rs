//! The options that describe the range, which `gain` and `compare` share.

use std::path::PathBuf;

use crate::workflow::gain::{HornGain, Method, RangeOptions, Term};
use crate::workflow::limits::RANGE_LENGTH;

#[derive(clap::Args)]
#[command(
    next_help_heading = "The range (a LEVEL is a number such as -20dB, a file of S-parameters or a table)"
)]
pub(super) struct RangeArgs {
    /// How the gain is found [default: comparison with --horn-level, known-antenna with
    /// --horn-gain and --distance, otherwise direct]
    #[arg(long)]
    method: Option<Method>,
    /// The standard gain horn's table of gain against frequency, or a figure such as 20dBi or 17.85dBd
    #[arg(long, value_name = "FILE")]
    horn_gain: Option<PathBuf>,
    /// The levels received with the horn in the antenna's place: a LEVEL or pattern files
    #[arg(long, value_name = "FILE", num_args = 1.., requires = "horn_gain")]
    horn_level: Vec<PathBuf>,
    /// Whether the horn's table includes its mismatch [default: realised]
    #[arg(long, value_name = "KIND", requires = "horn_gain")]
    horn_gain_is: Option<HornGain>,
    /// Of three antennas, the transmission between A and C
    #[arg(
        long,
        value_name = "LEVEL",
        allow_hyphen_values = true,
        requires = "pair_bc"
    )]
    pair_ac: Option<PathBuf>,
    /// The transmission between B and C
    #[arg(
        long,
        value_name = "LEVEL",
        allow_hyphen_values = true,
        requires = "pair_ac"
    )]
    pair_bc: Option<PathBuf>,
    /// The distance between the antennas, such as 2.5m
    #[arg(long, value_name = "LENGTH", value_parser = RANGE_LENGTH.parser())]
    distance: Option<f64>,
    /// The largest dimension of the antennas, to check the distance against 2D²/λ
    #[arg(long, value_name = "LENGTH", value_parser = RANGE_LENGTH.parser(), requires = "distance")]
    aperture: Option<f64>,
    /// The level with the two cables joined, for the methods that use the distance
    #[arg(long, value_name = "LEVEL", allow_hyphen_values = true)]
    thru: Option<PathBuf>,
    /// Loss that the horn, the thru or the analyser's calibration did not take out
    #[arg(long, value_name = "LEVEL", allow_hyphen_values = true)]
    cable_loss: Option<PathBuf>,
    /// The antenna's S11
    #[arg(long, value_name = "LEVEL", allow_hyphen_values = true)]
    reflection: Option<PathBuf>,
    /// The S11 of the horn, or of antenna B of three
    #[arg(
        long,
        visible_alias = "reflection-b",
        value_name = "LEVEL",
        allow_hyphen_values = true
    )]
    horn_reflection: Option<PathBuf>,
    /// The S11 of the cables' ends, for the uncertainty from mismatch
    #[arg(long, value_name = "LEVEL", allow_hyphen_values = true)]
    port_reflection: Option<PathBuf>,
    /// A term of the uncertainty: NAME=VALUE,DISTRIBUTION[,SENSITIVITY]. The distribution is
    /// normal, k2, rectangular, triangular or u-shaped. Repeatable
    #[arg(long, value_name = "TERM", value_parser = |text: &str| text.parse::<Term>().map(|_| text.to_owned()))]
    uncertainty: Vec<String>,
    /// A table of terms, with the columns term, value_db, distribution and sensitivity
    #[arg(long, value_name = "FILE")]
    uncertainty_table: Option<PathBuf>,
}

impl RangeArgs {
    pub fn options(self) -> RangeOptions {
        RangeOptions {
            method: self.method,
            horn_gain: self.horn_gain,
            horn_level: self.horn_level,
            horn_gain_is: self.horn_gain_is,
            pair_ac: self.pair_ac,
            pair_bc: self.pair_bc,
            distance: self.distance,
            aperture: self.aperture,
            thru: self.thru,
            cable_loss: self.cable_loss,
            reflection: self.reflection,
            horn_reflection: self.horn_reflection,
            port_reflection: self.port_reflection,
            uncertainty: self.uncertainty,
            uncertainty_table: self.uncertainty_table,
        }
    }
}
