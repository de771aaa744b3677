//! TRL, line loss and the single slot.

mod options;
mod text;

use std::path::{Path, PathBuf};

use serde::Serialize;

pub use crate::network::calibration::{LineFigures, Resonance, Slot, SlotFigures};
pub use options::{Options, ReflectKind};

use super::error::{Error, Result};
use super::limits::ensure;
use super::outcome::{all_shown, as_texts};
use super::{Context, Outcome, Summary};
use crate::export::File;
use crate::input::{Diagnostic, DiagnosticKind, InputError};
use crate::network::Network;
use crate::network::calibration::{Calibration, Line, Measurement, Reflect};

const FOLDER: &str = "calibration";

/// What the standards show, and the corrected devices.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Calibrated {
    /// The first and last frequency of each run of ill conditioned points, if the lines are files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ill_conditioned_hz: Option<Vec<[f64; 2]>>,
    /// How far the reference planes were moved, if there is a reflect.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plane_mm: Option<f64>,
    /// The single slot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slot: Option<Slot>,
    /// The lines' figures.
    pub frequencies: Vec<LineFigures>,
    /// The paths of all the files.
    pub files: Vec<String>,
    /// The outcome's warnings, which the JSON repeats.
    #[serde(serialize_with = "as_texts")]
    warnings: Vec<Diagnostic>,
    /// The corrected devices, in the order in which they were given.
    #[serde(skip)]
    pub devices: Vec<Network>,
    #[serde(skip)]
    notes: String,
    #[serde(skip)]
    verb: &'static str,
}

/// Finds the lines' loss and permittivity and, with a reflect, corrects `devices` by TRL.
///
/// ```
/// use slotforge::workflow::{self, Context, calibrate::Options};
///
/// let mut options = Options::default();
/// options.loss = vec![(0.02, 1.0), (0.10, 2.2)];
/// let lines = workflow::calibrate(&[], &options, &Context::default())?.result.frequencies;
/// assert!((lines[0].loss_db_per_cm - 0.15).abs() < 1e-9);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn calibrate(
    devices: &[PathBuf],
    options: &Options,
    context: &Context,
) -> Result<Outcome<Calibrated>> {
    options.check(devices)?;
    context.job(|| {
        let (mut result, mut files) = (Calibrated::default(), Vec::new());
        result.frequencies = if options.loss.is_empty() {
            let calibration = result.solve(options)?;
            if !options.reflect.is_empty() {
                files = result.correct(devices, options, &calibration)?;
            }
            calibration.figures
        } else {
            let (lengths, losses): (Vec<f64>, Vec<f64>) = options.loss.iter().copied().unzip();
            vec![LineFigures::from_losses(&lengths, &losses)?]
        };
        if result
            .frequencies
            .iter()
            .all(|own| own.loss_db_per_cm < -1e-6)
        {
            let warning =
                DiagnosticKind::Data.says("the longer lines lose less than the shorter ones");
            result
                .warnings
                .push(warning.remedy("check which length goes with which line"));
        }
        files.push((
            format!("{FOLDER}/lines.csv"),
            LineFigures::to_csv(&result.frequencies).into_bytes(),
        ));
        let (folder, warnings) = (context.folder_for("coupons"), result.warnings.clone());
        (result.files, result.verb) = (all_shown(&folder, &files), context.verb());
        Ok(Outcome::new(result, &folder, files).with_warnings(warnings))
    })
}

impl Calibrated {
    /// Reads `path`, and passes on what its reader had to assume.
    fn read(&mut self, path: &Path) -> Result<Measurement, InputError> {
        let measurement = Measurement::read(path)?;
        self.warnings
            .extend_from_slice(measurement.network.diagnostics());
        Ok(measurement)
    }

    fn read_all(&mut self, paths: &[PathBuf]) -> Result<Vec<Measurement>, InputError> {
        paths.iter().map(|path| self.read(path)).collect()
    }

    fn solve(&mut self, options: &Options) -> Result<Calibration> {
        let (medium, thru_length) = options.medium()?;
        let thru = options.thru.iter().map(|path| (0.0, path.clone()));
        let line = |(length, path): (f64, PathBuf)| {
            self.read(&path).map(|measurement| Line {
                length,
                measurement,
            })
        };
        let lines: Vec<Line> = thru
            .chain(options.line.clone())
            .map(line)
            .collect::<Result<_, _>>()?;
        let has_phase = lines.iter().all(|line| line.measurement.has_phase());
        ensure(
            !has_phase || options.permittivity.is_some() || options.project.is_some(),
            "the lines' phase needs an estimate",
            "give --permittivity (with --width for a guide), or --project",
        )?;
        let switch_terms = self.read_all(&options.switch_terms)?;
        let calibration = Calibration::new(lines, &switch_terms, medium, thru_length / 2.0)?;
        self.warnings.extend_from_slice(&calibration.warnings);
        self.ill_conditioned_hz = Some(calibration.ill_conditioned());
        if has_phase && medium.width.is_some() && medium.copper.is_none() {
            self.notes += "Without --thickness the laminate's ε includes the copper's inductance, and is high by skin depth over thickness.\n";
        }
        if options.thru.is_some() && thru_length == 0.0 {
            self.notes += "Without --thru-length a transition's loss includes half of the thru.\n";
        }
        Ok(calibration)
    }

    /// Corrects `devices` and the single slot, and gives their files.
    fn correct(
        &mut self,
        devices: &[PathBuf],
        options: &Options,
        calibration: &Calibration,
    ) -> Result<Vec<File>> {
        let correction = calibration.with_reflect(&Reflect {
            files: self.read_all(&options.reflect)?,
            is_open: options.reflect_kind == Some(ReflectKind::Open),
            offset: options.reflect_offset.unwrap_or_default(),
        })?;
        let shift = options.plane.unwrap_or_default();
        let plane = text::plane(options.thru.is_some(), shift);
        self.notes += &format!("\n{plane}\n");
        self.plane_mm = Some(shift * 1e3);
        let conditioning = calibration
            .conditioning()
            .map(|text| format!("Warning: {text}"));
        let mut comments = vec![
            "Corrected by TRL with slotforge",
            &plane,
            "Referred to the lines' own impedance: the resistance below is nominal",
        ];
        comments.extend(conditioning.as_deref());
        let mut files: Vec<File> = Vec::new();
        for path in devices {
            let device = self.read(path)?;
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let name = format!("{FOLDER}/{stem}.s{}p", device.network.ports());
            if files
                .iter()
                .any(|(other, _)| other.eq_ignore_ascii_case(&name))
            {
                let error = Error::option(
                    format!("two devices would both be written to {name}"),
                    "rename one of them",
                );
                return Err(error.map(|own| own.at_path(path)));
            }
            let network = correction.apply_to_device(&device, shift)?;
            files.push((name, network.to_touchstone(&comments).into_bytes()));
            self.devices.push(network);
        }
        if let Some(path) = &options.slot {
            let slot = Slot::new(
                &correction.apply(&self.read(path)?, 0.0)?,
                &calibration.figures,
            );
            self.warnings.extend(slot.warning());
            files.push((format!("{FOLDER}/slot.csv"), slot.to_csv().into_bytes()));
            self.slot = Some(slot);
        }
        Ok(files)
    }
}

impl Summary for Calibrated {
    fn summary(&self) -> String {
        format!(
            "{}{}{}\n{} {}",
            text::line_table(&self.frequencies),
            self.notes,
            self.slot.as_ref().map(text::slot_table).unwrap_or_default(),
            self.verb,
            self.files.join("\n      ")
        )
    }
}
