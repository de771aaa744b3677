//! The options that describe the range.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};

use crate::input::{InputError, Table};
use crate::pattern::{Comparison, ReadOptions};
use crate::study::gain::{Method, Range, Role, Term, read_levels, read_terms};
use crate::units::Dimension;

#[derive(clap::Args)]
#[command(
    next_help_heading = "The range (a LEVEL is a number such as -20dB, a file of S-parameters or a table)"
)]
pub(in crate::cli) struct RangeArgs {
    /// How the gain is found [default: comparison with --horn-level, known-antenna with
    /// --horn-gain and --distance, otherwise direct]
    #[arg(long)]
    method: Option<MethodArg>,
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
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    pub distance: Option<f64>,
    /// The largest dimension of the antennas, to check the distance against 2D²/λ
    #[arg(long, value_name = "LENGTH", value_parser = length, requires = "distance")]
    pub aperture: Option<f64>,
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
    #[arg(long, value_name = "TERM")]
    uncertainty: Vec<Term>,
    /// A table of terms, with the columns term, value_db, distribution and sensitivity
    #[arg(long, value_name = "FILE")]
    uncertainty_table: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MethodArg {
    /// Against a standard gain horn on the same range
    Comparison,
    /// Facing one antenna of known gain, by Friis's formula
    #[value(alias = "friis")]
    KnownAntenna,
    /// Between two antennas that are alike
    TwoAntenna,
    /// Between each pair of three antennas
    ThreeAntenna,
    /// The files are in dBi already
    Direct,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum HornGain {
    /// With its mismatch
    #[value(alias = "realized")]
    Realised,
    /// Of the power that it accepts; needs --horn-reflection
    Accepted,
}

/// A positive length with its unit, in metres.
pub(super) fn length(text: &str) -> anyhow::Result<f64> {
    let metres = Dimension::Length.parse(text)?;
    ensure!(
        (1e-6..=1e9).contains(&metres),
        "a length must be from 1 um to 1e9 m"
    );
    Ok(metres)
}

impl RangeArgs {
    /// Reads the range's files. `received` are the options for levels from its receiver.
    pub fn read(&self, received: &ReadOptions) -> anyhow::Result<Range> {
        let plain = ReadOptions::default();
        // A thru arrives long before the wave across the range.
        let ungated = ReadOptions {
            gate: None,
            ..received.clone()
        };
        let level = |given: &Option<PathBuf>, role, options| -> Result<_, InputError> {
            let read = |one: &PathBuf| {
                read_levels(std::slice::from_ref(one), Path::new(""), role, options)
            };
            given.as_ref().map(read).transpose()
        };
        let chosen = self.chosen()?;
        self.refuse_unused(chosen)?;
        let distance = || {
            self.distance
                .context("this method needs --distance, such as 2.5m")
        };
        let pair = |given| {
            level(given, Role::Transmission, received)?
                .context("three antennas need --pair-ac and --pair-bc")
        };
        let method = match chosen {
            MethodArg::Direct => Method::Direct,
            MethodArg::Comparison => Method::Comparison(Comparison {
                horn_gain: level(&self.horn_gain, Role::Gain, &plain)?
                    .filter(|_| !self.horn_level.is_empty())
                    .context("a comparison needs --horn-gain and --horn-level")?,
                horn_level: read_levels(
                    &self.horn_level,
                    Path::new(""),
                    Role::Transmission,
                    received,
                )?,
            }),
            MethodArg::KnownAntenna => Method::KnownAntenna {
                distance: distance()?,
                gain: level(&self.horn_gain, Role::Gain, &plain)?
                    .context("this method needs --horn-gain, such as 20dBi")?,
            },
            MethodArg::TwoAntenna => Method::TwoAntenna {
                distance: distance()?,
            },
            MethodArg::ThreeAntenna => Method::ThreeAntenna {
                distance: distance()?,
                ac: pair(&self.pair_ac)?,
                bc: pair(&self.pair_bc)?,
            },
        };
        let mut terms = match &self.uncertainty_table {
            Some(path) => read_terms(&Table::read(path)?)?,
            None => Vec::new(),
        };
        terms.extend(self.uncertainty.iter().cloned());
        Ok(Range {
            method,
            cable_loss: level(&self.cable_loss, Role::Transmission, &plain)?,
            thru: level(&self.thru, Role::Transmission, &ungated)?,
            reflection: level(&self.reflection, Role::Reflection, &plain)?,
            other_reflection: level(&self.horn_reflection, Role::Reflection, &plain)?,
            port_reflection: level(&self.port_reflection, Role::Reflection, &plain)?,
            is_horn_gain_accepted: self.horn_gain_is == Some(HornGain::Accepted),
            terms,
        })
    }

    /// A warning if the table of uncertainties is a workbook with other sheets of numbers.
    pub fn unread_sheets(&self) -> Option<String> {
        Table::read(self.uncertainty_table.as_ref()?)
            .ok()?
            .unread
            .map(|own| own.to_string())
    }

    /// The method that was asked for, or else the one that the options allow.
    fn chosen(&self) -> anyhow::Result<MethodArg> {
        Ok(match self.method {
            Some(method) => method,
            None if self.horn_gain.is_none() => MethodArg::Direct,
            None if !self.horn_level.is_empty() => MethodArg::Comparison,
            None if self.distance.is_some() => MethodArg::KnownAntenna,
            None => bail!(
                "--horn-gain alone gives no gain\n  help: add --horn-level if the horn took the antenna's place, or --distance if it faced the antenna"
            ),
        })
    }

    /// A correction that was asked for is never passed over in silence.
    fn refuse_unused(&self, chosen: MethodArg) -> anyhow::Result<()> {
        use MethodArg::{Comparison, KnownAntenna, ThreeAntenna, TwoAntenna};
        let options: [(_, _, &[MethodArg], _); 5] = [
            (
                "--horn-gain",
                self.horn_gain.is_some(),
                &[Comparison, KnownAntenna],
                "comparison or known-antenna",
            ),
            (
                "--horn-level",
                !self.horn_level.is_empty(),
                &[Comparison],
                "comparison",
            ),
            (
                "--pair-ac",
                self.pair_ac.is_some(),
                &[ThreeAntenna],
                "three-antenna",
            ),
            (
                "--thru",
                self.thru.is_some(),
                &[KnownAntenna, TwoAntenna, ThreeAntenna],
                "known-antenna, two-antenna or three-antenna",
            ),
            (
                "--horn-reflection",
                self.horn_reflection.is_some(),
                &[Comparison, KnownAntenna, ThreeAntenna],
                "comparison, known-antenna or three-antenna",
            ),
        ];
        for (flag, is_given, methods, names) in options {
            if is_given && !methods.contains(&chosen) {
                bail!("{flag} is only for --method {names}");
            }
        }
        Ok(())
    }
}
