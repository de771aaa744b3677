//! `slotforge calibrate`: TRL, line loss and the single slot.

use std::path::PathBuf;

use clap::ArgGroup;

use super::{Common, Printed};
use crate::workflow::calibrate::{Options, ReflectKind};
use crate::workflow::limits::{CUTOFF, LINE_LENGTH, LOSS, OFFSET, PERMITTIVITY, SIZE};
use crate::workflow::{self, Error};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("lines").args(["line", "loss"]).required(true))]
#[command(after_help = "Examples:
  slotforge calibrate board1.s2p --thru thru.s2p --line 2mm=line1.s2p --reflect short.s2p --project my-antenna
  slotforge calibrate --line 20mm=a.s2p --line 100mm=b.s2p --permittivity 3 --width 5.25mm --thickness 0.5mm
  slotforge calibrate --loss 20mm=0.91dB --loss 100mm=2.13dB")]
pub(super) struct Args {
    /// Files to correct: two-ports, or one-ports measured on port 1
    #[arg(value_name = "DEVICE", requires = "reflect")]
    devices: Vec<PathBuf>,
    /// The thru, whose centre is the reference plane
    #[arg(long, value_name = "FILE")]
    thru: Option<PathBuf>,
    /// A line and its length between the reference planes, which is its excess over a thru; repeatable
    #[arg(long, value_name = "LENGTH=FILE", value_parser = line)]
    line: Vec<(f64, PathBuf)>,
    /// A line's insertion loss in place of its file; repeatable
    #[arg(long, value_name = "LENGTH=LOSS", value_parser = loss,
        conflicts_with_all = ["thru", "reflect", "switch_terms", "project", "permittivity"])]
    loss: Vec<(f64, f64)>,
    /// The reflect: one two-port file, or twice, with port 1's and port 2's one-port files
    #[arg(long, value_name = "FILE")]
    reflect: Vec<PathBuf>,
    /// What the reflect is near to [default: short]
    #[arg(long, value_name = "KIND", requires = "reflect", ignore_case = true)]
    reflect_kind: Option<ReflectKind>,
    /// How far beyond the thru's centre the reflect lies; negative is toward the port
    #[arg(long, value_name = "LENGTH", value_parser = OFFSET.parser(), allow_hyphen_values = true, requires = "reflect")]
    reflect_offset: Option<f64>,
    /// Move both reference planes this far into the devices; negative is toward the ports
    #[arg(long, value_name = "LENGTH", value_parser = OFFSET.parser(), allow_hyphen_values = true, requires = "devices")]
    plane: Option<f64>,
    /// For raw data: a two-port with the forward term as S21 and the reverse as S12, or twice, with one-ports in that order
    #[arg(long, value_name = "FILE")]
    switch_terms: Vec<PathBuf>,
    /// A coupon with one slot on the reference plane: gives its admittance and resonance
    #[arg(long, value_name = "FILE", requires = "reflect")]
    slot: Option<PathBuf>,
    /// Take the laminate, the guide and the thru's length from this project
    #[arg(long, help_heading = "The guide")]
    project: Option<PathBuf>,
    /// An estimate: the laminate's for a guide, and otherwise the line's effective one
    #[arg(long, value_name = "ER", value_parser = PERMITTIVITY.parser(), help_heading = "The guide")]
    permittivity: Option<f64>,
    /// The guide's equivalent width, or with --via-drill and --via-pitch, that between via centres
    #[arg(long, value_name = "LENGTH", value_parser = SIZE.parser(), help_heading = "The guide")]
    width: Option<f64>,
    /// The vias' drilled diameter
    #[arg(long, value_name = "LENGTH", value_parser = SIZE.parser(), requires_all = ["width", "via_pitch"], help_heading = "The guide")]
    via_drill: Option<f64>,
    /// The distance between vias along a row
    #[arg(long, value_name = "LENGTH", value_parser = SIZE.parser(), requires = "via_drill", help_heading = "The guide")]
    via_pitch: Option<f64>,
    /// The guide's cut-off at the estimated permittivity, in place of its width
    #[arg(long, value_name = "F", value_parser = CUTOFF.parser(), conflicts_with = "width", help_heading = "The guide")]
    cutoff: Option<f64>,
    /// The substrate's thickness, to allow for the copper's inductance and loss
    #[arg(long, value_name = "LENGTH", value_parser = SIZE.parser(), help_heading = "The guide")]
    thickness: Option<f64>,
    /// The thru's length from taper to taper, whose loss is not the transitions'
    #[arg(long, value_name = "LENGTH", value_parser = LINE_LENGTH.parser(), requires = "thru", help_heading = "The guide")]
    thru_length: Option<f64>,
}

fn line(text: &str) -> Result<(f64, PathBuf), String> {
    let (left, file) = text
        .split_once('=')
        .ok_or("write the length and the file, as in 2mm=line.s2p")?;
    Ok((LINE_LENGTH.parse(left)?, file.into()))
}

fn loss(text: &str) -> Result<(f64, f64), String> {
    let (left, level) = text
        .split_once('=')
        .ok_or("write the length and the loss, as in 20mm=0.91dB")?;
    Ok((LINE_LENGTH.parse(left)?, LOSS.parse(level)?))
}

pub(super) fn run(args: Args, common: &Common) -> Result<Printed, Error> {
    let options = Options {
        project: common.load(args.project)?,
        thru: args.thru,
        line: args.line,
        loss: args.loss,
        reflect: args.reflect,
        reflect_kind: args.reflect_kind,
        reflect_offset: args.reflect_offset,
        plane: args.plane,
        switch_terms: args.switch_terms,
        slot: args.slot,
        permittivity: args.permittivity,
        width: args.width,
        via_drill: args.via_drill,
        via_pitch: args.via_pitch,
        cutoff: args.cutoff,
        thickness: args.thickness,
        thru_length: args.thru_length,
    };
    Ok(workflow::calibrate(&args.devices, &options, &common.context())?.into())
}
