//! The options that describe the range.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::input::{Diagnostic, DiagnosticKind, InputError, Table};
use crate::pattern::{Comparison, ReadOptions};
use crate::study::gain::{self, Measurement, Range, Role, Term, read_levels, read_terms};
use crate::workflow::error::{Error, Result};
use crate::workflow::limits::{RANGE_LENGTH, needs, refusal};

/// The range that the levels were received on.
///
/// Each level is the path of a table or of a file of S-parameters, or a figure with its unit such
/// as `-20dB`. Lengths are in metres.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RangeOptions {
    /// How the gain is found. By default the other options decide.
    pub method: Option<Method>,
    /// The standard gain horn's gain.
    pub horn_gain: Option<PathBuf>,
    /// The levels received with the horn in the antenna's place. They may be pattern files.
    pub horn_level: Vec<PathBuf>,
    /// Whether the horn's table includes its mismatch, as it does by default.
    pub horn_gain_is: Option<HornGain>,
    /// Of three antennas, the transmission between A and C.
    pub pair_ac: Option<PathBuf>,
    /// The transmission between B and C.
    pub pair_bc: Option<PathBuf>,
    /// The distance between the antennas.
    pub distance: Option<f64>,
    /// The largest dimension of the antennas, to check the distance against 2D²/λ.
    pub aperture: Option<f64>,
    /// The level with the two cables joined, for the methods that use the distance.
    pub thru: Option<PathBuf>,
    /// Loss that the horn, the thru or the analyser's calibration did not take out.
    pub cable_loss: Option<PathBuf>,
    /// The antenna's S11.
    pub reflection: Option<PathBuf>,
    /// The S11 of the horn, or of antenna B of three.
    pub horn_reflection: Option<PathBuf>,
    /// The S11 of the cables' ends, for the uncertainty from mismatch.
    pub port_reflection: Option<PathBuf>,
    /// Terms of the uncertainty, each as `NAME=VALUE,DISTRIBUTION[,SENSITIVITY]`.
    pub uncertainty: Vec<String>,
    /// A table of more terms.
    pub uncertainty_table: Option<PathBuf>,
}

/// A way to find the gain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Against a standard gain horn on the same range
    Comparison,
    /// Facing one antenna of known gain, by Friis's formula
    #[value(alias = "friis")]
    #[serde(alias = "friis")]
    KnownAntenna,
    /// Between two antennas that are alike
    TwoAntenna,
    /// Between each pair of three antennas
    ThreeAntenna,
    /// The files are in dBi already
    Direct,
}

/// What a horn's table gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum HornGain {
    /// With its mismatch
    #[value(alias = "realized")]
    #[serde(alias = "realized")]
    Realised,
    /// Of the power that it accepts; needs --horn-reflection
    Accepted,
}

impl RangeOptions {
    pub(in crate::workflow) fn check(&self) -> Result<()> {
        RANGE_LENGTH.check("distance", self.distance)?;
        RANGE_LENGTH.check("aperture", self.aperture)?;
        needs(&[
            (
                "horn-level",
                !self.horn_level.is_empty(),
                "horn-gain",
                self.horn_gain.is_some(),
            ),
            (
                "horn-gain-is",
                self.horn_gain_is.is_some(),
                "horn-gain",
                self.horn_gain.is_some(),
            ),
            (
                "pair-bc",
                self.pair_bc.is_some(),
                "pair-ac",
                self.pair_ac.is_some(),
            ),
            (
                "aperture",
                self.aperture.is_some(),
                "distance",
                self.distance.is_some(),
            ),
        ])
    }

    /// A warning if the distance is too short for the `measurements`, or was not put to use.
    pub(super) fn distance_warning(
        &self,
        range: &Range,
        measurements: &[Measurement],
    ) -> Option<Diagnostic> {
        let distance = self.distance?;
        match (self.aperture, &range.method) {
            (Some(aperture), _) => Range::near_field_warning(
                distance,
                aperture,
                measurements.iter().map(|m| m.frequency),
            ),
            (None, gain::Method::Direct | gain::Method::Comparison(_)) => Some(
                DiagnosticKind::Option
                    .says("--distance has no effect on this method without --aperture"),
            ),
            (None, _) => Some(
                DiagnosticKind::Option
                    .says("the distance was not checked against 2D²/λ")
                    .remedy("give --aperture"),
            ),
        }
    }

    /// Reads the range's files. `received` are the options for levels from its receiver.
    /// With the range comes a warning, if the table of uncertainties has sheets that were not read.
    pub(in crate::workflow) fn read(
        &self,
        received: &ReadOptions,
    ) -> Result<(Range, Option<Diagnostic>)> {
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
                .ok_or_else(|| refusal("this method needs --distance, such as 2.5m"))
        };
        let pair = |given| {
            level(given, Role::Transmission, received)?
                .ok_or_else(|| refusal("three antennas need --pair-ac and --pair-bc"))
        };
        let method = match chosen {
            Method::Direct => gain::Method::Direct,
            Method::Comparison => gain::Method::Comparison(Comparison {
                horn_gain: level(&self.horn_gain, Role::Gain, &plain)?
                    .filter(|_| !self.horn_level.is_empty())
                    .ok_or_else(|| refusal("a comparison needs --horn-gain and --horn-level"))?,
                horn_level: read_levels(
                    &self.horn_level,
                    Path::new(""),
                    Role::Transmission,
                    received,
                )?,
            }),
            Method::KnownAntenna => gain::Method::KnownAntenna {
                distance: distance()?,
                gain: level(&self.horn_gain, Role::Gain, &plain)?
                    .ok_or_else(|| refusal("this method needs --horn-gain, such as 20dBi"))?,
            },
            Method::TwoAntenna => gain::Method::TwoAntenna {
                distance: distance()?,
            },
            Method::ThreeAntenna => gain::Method::ThreeAntenna {
                distance: distance()?,
                ac: pair(&self.pair_ac)?,
                bc: pair(&self.pair_bc)?,
            },
        };
        let table = self
            .uncertainty_table
            .as_deref()
            .map(Table::read)
            .transpose()?;
        let mut terms = table.as_ref().map_or(Ok(Vec::new()), read_terms)?;
        for text in &self.uncertainty {
            let wrong = |rule| Error::option(format!("--uncertainty cannot be {text:?}"), rule);
            terms.push(text.parse::<Term>().map_err(wrong)?);
        }
        let range = Range {
            method,
            cable_loss: level(&self.cable_loss, Role::Transmission, &plain)?,
            thru: level(&self.thru, Role::Transmission, &ungated)?,
            reflection: level(&self.reflection, Role::Reflection, &plain)?,
            other_reflection: level(&self.horn_reflection, Role::Reflection, &plain)?,
            port_reflection: level(&self.port_reflection, Role::Reflection, &plain)?,
            is_horn_gain_accepted: self.horn_gain_is == Some(HornGain::Accepted),
            terms,
        };
        Ok((range, table.and_then(|table| table.unread)))
    }

    /// The method that was asked for, or else the one that the options allow.
    fn chosen(&self) -> Result<Method> {
        Ok(match self.method {
            Some(method) => method,
            None if self.horn_gain.is_none() => Method::Direct,
            None if !self.horn_level.is_empty() => Method::Comparison,
            None if self.distance.is_some() => Method::KnownAntenna,
            None => {
                return Err(Error::option(
                    "--horn-gain alone gives no gain",
                    "add --horn-level if the horn took the antenna's place, or --distance if it faced the antenna",
                ));
            }
        })
    }

    /// A correction that was asked for is never passed over in silence.
    fn refuse_unused(&self, chosen: Method) -> Result<()> {
        use Method::{Comparison, KnownAntenna, ThreeAntenna, TwoAntenna};
        let options: [(_, _, &[Method], _); 5] = [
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
                return Err(refusal(format!("{flag} is only for --method {names}")));
            }
        }
        Ok(())
    }
}
