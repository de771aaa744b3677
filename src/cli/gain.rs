//! `slotforge gain`.

use std::path::PathBuf;

use super::range::RangeArgs;
use super::reading::{EfficiencyArgs, ReadArgs};
use super::{Common, Printed};
use crate::workflow::gain::parse_line_loss;
use crate::workflow::limits::{LEVEL, RANGE_LENGTH};
use crate::workflow::{self, Error, gain::Options};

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
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with = "files", value_parser = LEVEL.parser())]
    s21: Option<f64>,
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
    #[arg(long, value_name = "LOSS", value_parser = |text: &str| parse_line_loss(text).map(|_| text.to_owned()), requires = "sparams")]
    line_loss: Option<String>,
    /// The guide's length between the transitions
    #[arg(long, value_name = "LENGTH", value_parser = RANGE_LENGTH.parser(), requires = "sparams")]
    line_length: Option<f64>,
    /// The loss of each of the two transitions, such as 0.3dB
    #[arg(long, value_name = "DB", value_parser = LEVEL.parser(), requires = "sparams")]
    transition_loss: Option<f64>,
    #[command(flatten)]
    range: RangeArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let options = Options {
        s21: args.s21,
        traces: args.trace,
        directivity: args.efficiency.directivity,
        project: common.load(args.project)?,
        sparams: args.sparams,
        line_loss: args.line_loss,
        line_length: args.line_length,
        transition_loss: args.transition_loss,
        range: args.range.options(),
        reading: args.reading.options(),
    };
    Ok(workflow::gain(&args.files, &options, &common.context())?.into())
}
