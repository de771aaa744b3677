//! The options of a comparison.

use std::path::PathBuf;

use serde::Deserialize;

use super::side::Side;
use crate::network;
use crate::pattern::ReadOptions;
use crate::study::{Choice, Turntable};
use crate::workflow::error::Result;
use crate::workflow::gain::RangeOptions;
use crate::workflow::limits::{ANGLE, check_reading};
use crate::workflow::pattern::End;

/// The options of [`compare()`](super::compare()).
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The analyser's and the chamber's files.
    pub measured: SideOptions,
    /// The simulator's files.
    pub simulated: SideOptions,
    /// The report's title, and the name of its folder.
    pub name: Option<String>,
    /// The frequency of the headline figures, in Hz. The default is the patterns', or else the best match.
    pub at: Option<f64>,
    /// For the measured efficiency: one directivity such as `19.5dBi`, or files with a directivity column.
    pub directivity: Vec<PathBuf>,
    /// What turns the measured levels into gain.
    pub range: RangeOptions,
}

/// The files of one side, and what they leave unsaid.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SideOptions {
    /// S-parameters, patterns, and gain or efficiency against frequency.
    pub files: Vec<PathBuf>,
    /// The files' angle of the antenna's normal in degrees, from which angles are then counted.
    pub normal_at: Option<f64>,
    /// The same for the E-plane, where it differs.
    pub e_normal_at: Option<f64>,
    /// The end that the files' angles rise toward.
    pub angles_toward: End,
    /// The H-plane's label or file. By default it is found by name, or else by shape.
    pub h_plane: Option<String>,
    /// The E-plane's label or file.
    pub e_plane: Option<String>,
    /// Which traces are which S-parameters, as in [`network::ReadOptions`].
    pub traces: Vec<(String, String)>,
    /// What the pattern files leave unsaid.
    pub reading: ReadOptions,
}

impl SideOptions {
    pub(super) fn side(&self) -> Result<Side> {
        ANGLE.check("normal-at", self.normal_at)?;
        ANGLE.check("e-normal-at", self.e_normal_at)?;
        check_reading(&self.reading)?;
        let turntable = |normal_at: Option<f64>| Turntable {
            normal_at: normal_at.unwrap_or_default(),
            is_reversed: self.angles_toward == End::Feed,
        };
        Ok(Side {
            files: self.files.clone(),
            networks: network::ReadOptions {
                select: self.reading.select.clone(),
                traces: self.traces.clone(),
                ..network::ReadOptions::default()
            },
            patterns: self.reading.clone(),
            planes: Choice {
                labels: [self.h_plane.clone(), self.e_plane.clone()],
                turntables: [self.normal_at, self.e_normal_at.or(self.normal_at)].map(turntable),
                is_slot_row: false,
            },
            ..Side::default()
        })
    }
}
