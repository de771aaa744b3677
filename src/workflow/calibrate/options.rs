//! The standards of a calibration, and the guide that they are in.

use std::path::PathBuf;

use serde::Deserialize;

use crate::antenna::Guide;
use crate::network::calibration::Medium;
use crate::project::Project;
use crate::workflow::error::Result;
use crate::workflow::limits::{
    CUTOFF, LINE_LENGTH, LOSS, OFFSET, PERMITTIVITY, SIZE, apart, ensure, needs,
};

/// The conductivity of copper, in S/m.
const COPPER: f64 = 5.8e7;

/// The options of [`calibrate()`](super::calibrate()). Lengths are in metres.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The thru, whose centre is the reference plane.
    pub thru: Option<PathBuf>,
    /// Each line's length between the reference planes, which is its excess over a thru, and its file.
    pub line: Vec<(f64, PathBuf)>,
    /// Each line's length and its insertion loss in dB, in place of files.
    pub loss: Vec<(f64, f64)>,
    /// The reflect: one two-port file, or port 1's and port 2's one-port files.
    pub reflect: Vec<PathBuf>,
    /// What the reflect is near to. It is a short by default.
    pub reflect_kind: Option<ReflectKind>,
    /// How far beyond the thru's centre the reflect lies. Negative is toward the port.
    pub reflect_offset: Option<f64>,
    /// Move both reference planes this far into the devices. Negative is toward the ports.
    pub plane: Option<f64>,
    /// For raw data: a two-port with the forward term as S21 and the reverse as S12, or two one-ports.
    pub switch_terms: Vec<PathBuf>,
    /// A coupon with one slot on the reference plane, for its admittance and resonance.
    pub slot: Option<PathBuf>,
    /// Take the laminate, the guide and the thru's length from this project. The next fields override it.
    #[serde(skip)]
    pub project: Option<Project>,
    /// An estimate: the laminate's for a guide, and otherwise the line's effective one.
    pub permittivity: Option<f64>,
    /// The guide's equivalent width or, with the vias' drill and pitch, that between their centres.
    pub width: Option<f64>,
    /// The vias' drilled diameter.
    pub via_drill: Option<f64>,
    /// The distance between vias along a row.
    pub via_pitch: Option<f64>,
    /// The guide's cut-off in Hz at the estimated permittivity, in place of its width.
    pub cutoff: Option<f64>,
    /// The substrate's thickness, to allow for the copper's inductance and loss.
    pub thickness: Option<f64>,
    /// The thru's length from taper to taper, whose loss is not the transitions'.
    pub thru_length: Option<f64>,
}

/// What a reflect is near to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ReflectKind {
    /// A reflection near −1
    Short,
    /// A reflection near +1
    Open,
}

impl Options {
    pub(super) fn check(&self, devices: &[PathBuf]) -> Result<()> {
        ensure(
            self.line.is_empty() != self.loss.is_empty(),
            "the lines are either --line or --loss",
            "give one of the two",
        )?;
        LINE_LENGTH.check("line", self.line.iter().map(|own| own.0))?;
        LINE_LENGTH.check("loss", self.loss.iter().map(|own| own.0))?;
        LOSS.check("loss", self.loss.iter().map(|own| own.1))?;
        for (limit, option, value) in [
            (OFFSET, "reflect-offset", self.reflect_offset),
            (OFFSET, "plane", self.plane),
            (PERMITTIVITY, "permittivity", self.permittivity),
            (SIZE, "width", self.width),
            (SIZE, "via-drill", self.via_drill),
            (SIZE, "via-pitch", self.via_pitch),
            (CUTOFF, "cutoff", self.cutoff),
            (SIZE, "thickness", self.thickness),
            (LINE_LENGTH, "thru-length", self.thru_length),
        ] {
            limit.check(option, value)?;
        }
        let has_reflect = !self.reflect.is_empty();
        for (option, is_given) in [
            ("thru", self.thru.is_some()),
            ("reflect", has_reflect),
            ("switch-terms", !self.switch_terms.is_empty()),
            ("project", self.project.is_some()),
            ("permittivity", self.permittivity.is_some()),
        ] {
            apart("loss", option, is_given && !self.loss.is_empty())?;
        }
        apart(
            "cutoff",
            "width",
            self.cutoff.is_some() && self.width.is_some(),
        )?;
        ensure(
            devices.is_empty() || has_reflect,
            "a device cannot be corrected without a reflect",
            "give --reflect",
        )?;
        ensure(
            self.plane.is_none() || !devices.is_empty(),
            "--plane has no device to move",
            "name one, or leave it out",
        )?;
        needs(&[
            (
                "reflect-kind",
                self.reflect_kind.is_some(),
                "reflect",
                has_reflect,
            ),
            (
                "reflect-offset",
                self.reflect_offset.is_some(),
                "reflect",
                has_reflect,
            ),
            ("slot", self.slot.is_some(), "reflect", has_reflect),
            (
                "via-drill",
                self.via_drill.is_some(),
                "width",
                self.width.is_some(),
            ),
            (
                "via-drill",
                self.via_drill.is_some(),
                "via-pitch",
                self.via_pitch.is_some(),
            ),
            (
                "via-pitch",
                self.via_pitch.is_some(),
                "via-drill",
                self.via_drill.is_some(),
            ),
            (
                "thru-length",
                self.thru_length.is_some(),
                "thru",
                self.thru.is_some(),
            ),
        ])
    }

    /// The lines' medium and the thru's length.
    pub(super) fn medium(&self) -> Result<(Medium, f64)> {
        let project = self.project.as_ref();
        let air = Medium {
            permittivity: 1.0,
            width: None,
            copper: None,
        };
        let known = project.map_or(air, Project::coupon_medium);
        let permittivity = self.permittivity.unwrap_or(known.permittivity);
        let from_cutoff = self
            .cutoff
            .map(|cutoff| Medium::width_for(cutoff, permittivity));
        let conductivity = known
            .copper
            .map_or(COPPER, |(_, conductivity)| conductivity);
        let medium = Medium {
            permittivity,
            width: self.equivalent_width()?.or(from_cutoff).or(known.width),
            copper: self.thickness.map(|h| (h, conductivity)).or(known.copper),
        };
        let built = project.filter(|_| self.thru.is_some());
        let built = built.map(|project| project.coupons.thru_length(&project.antenna.guide));
        Ok((medium, self.thru_length.or(built).unwrap_or_default()))
    }

    fn equivalent_width(&self) -> Result<Option<f64>> {
        let (Some(width), Some(via_drill), Some(via_pitch)) =
            (self.width, self.via_drill, self.via_pitch)
        else {
            return Ok(self.width);
        };
        ensure(
            via_drill <= via_pitch && 2.0 * via_pitch <= width,
            "these vias make no guide",
            "--via-drill must be at most --via-pitch, and that at most half of --width",
        )?;
        let guide = Guide {
            count: 1,
            width,
            via_drill,
            via_pitch,
            effective_width: None,
            run_in: 0.0,
            short: None,
        };
        Ok(Some(guide.equivalent_width()))
    }
}
