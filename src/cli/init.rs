//! `slotforge init`: write a starter project.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;

use super::{Common, Printed};
use crate::units::Dimension;
use crate::workflow::init::{Options, SLOTS, USUAL_LAMINATE, USUAL_SLOTS, USUAL_STARTER, material};
use crate::workflow::limits::DESIGN_FREQUENCY;
use crate::workflow::{self, Error, templates};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge init my-antenna
  slotforge init radar --frequency 24.125GHz --laminate RO4350B --slots 20")]
pub(super) struct Args {
    /// The folder for the project; made if need be, and none of its files is ever overwritten
    dir: PathBuf,
    /// The starter to copy
    #[arg(long, value_name = "STARTER", default_value = USUAL_STARTER)]
    #[arg(value_parser = PossibleValuesParser::new(templates::starters()))]
    from: String,
    /// Design a new antenna for this frequency, from 2 to 110 GHz, instead of copying a starter
    #[arg(long, value_name = "F", conflicts_with = "from", value_parser = DESIGN_FREQUENCY.parser())]
    frequency: Option<f64>,
    /// Its laminate: RO3003, RO4003C, RO4350B or RT/duroid 5880
    #[arg(long, requires = "frequency", default_value = USUAL_LAMINATE, value_parser = |name: &str| material(name).map(|_| name.to_owned()))]
    laminate: String,
    /// Its number of slots
    #[arg(long, requires = "frequency", default_value_t = USUAL_SLOTS, value_parser = clap::value_parser!(u8).range(SLOTS))]
    slots: u8,
    /// Its substrate's thickness [default: a stock one that suits]
    #[arg(long, requires = "frequency", value_parser = |text: &str| Dimension::Length.parse(text))]
    thickness: Option<f64>,
    /// The radius that it is bent to [default: flat]
    #[arg(long, requires = "frequency", value_parser = |text: &str| Dimension::Length.parse(text))]
    radius: Option<f64>,
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    common.refuse_set(
        "init copies a starter as it is",
        "edit its project.toml, or give --set to the commands that read it",
    )?;
    let is_designed = args.frequency.is_some();
    let options = Options {
        from: (!is_designed).then_some(args.from),
        frequency: args.frequency,
        laminate: is_designed.then_some(args.laminate),
        slots: is_designed.then_some(args.slots),
        thickness: args.thickness,
        radius: args.radius,
    };
    Ok(workflow::init(&args.dir, &options, &common.context())?.into())
}
