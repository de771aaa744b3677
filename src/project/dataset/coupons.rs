//! A dataset's `coupons` table.

use std::path::PathBuf;

use super::Declaration;
use crate::input::{Diagnostic, DiagnosticKind, InputError, files};
use crate::network::Network;
use crate::network::calibration::{
    Calibration, CalibrationError, Line, LineFigures, Measurement, Medium, Reflect,
};
use crate::project::Project;
use crate::project::schema::{Key, Kind};
use crate::project::section::Section;
use crate::study::{CouponResults, Dataset, planes};

#[rustfmt::skip]
const LINE: &[Key] = &[
    Key::new("length", Kind::millimetres(0.0, 5000.0), "the piece's between_planes_mm in coupons.csv"),
    Key::new("file", Kind::Path, "the piece's two-port file"),
];

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("thru", Kind::Path, "the TRL thru's file"),
    Key::new("reflect", Kind::List(&Kind::Path), "the via wall's two-port file, or its two one-port files"),
    Key::new("trl_lines", Kind::List(&Kind::Table(LINE)), "lines, each with its excess over the thru"),
    Key::new("lines", Kind::List(&Kind::Table(LINE)), "plain guides, each with its length from taper to taper"),
    Key::new("switch_terms", Kind::List(&Kind::Path), "the switch terms of raw data"),
];

impl Project {
    /// The guide of the project's coupons.
    pub(crate) fn coupon_medium(&self) -> Medium {
        let laminate = &self.antenna.laminate;
        Medium {
            permittivity: laminate.permittivity,
            width: Some(self.antenna.equivalent_width()),
            copper: Some((laminate.thickness, laminate.conductivity)),
        }
    }
}

impl Declaration {
    /// Adds the results of the coupons, if any are named, to the `dataset` loaded from this table.
    pub fn load_coupons(&self, project: &Project, dataset: &mut Dataset) -> Result<(), InputError> {
        let Some(table) = self.table.get::<Section>("coupons") else {
            return Ok(());
        };
        let fault = |error| match error {
            CalibrationError::Input(error) => error,
            other => self.table.error(
                "coupons",
                other.to_string(),
                "see docs/calibration.md for the coupons' keys",
            ),
        };
        // Every length is counted from taper to taper, so that both kinds of line can be mixed.
        let thru = project.coupons.thru_length(&project.antenna.guide);
        let mut lines = Vec::new();
        if let Some(path) = table.get("thru") {
            let measurement = self.measurement(&table, "thru", path, dataset)?;
            lines.push(Line {
                length: thru,
                measurement,
            });
        }
        for (key, origin) in [("trl_lines", thru), ("lines", 0.0)] {
            for line in table.get::<Vec<Section>>(key).unwrap_or_default() {
                lines.push(Line {
                    length: origin + line.require::<f64>("length")?,
                    measurement: self.measurement(&line, "file", line.require("file")?, dataset)?,
                });
            }
        }
        let switch = self.measurements(&table, "switch_terms", dataset)?;
        let reflect = Reflect {
            files: self.measurements(&table, "reflect", dataset)?,
            is_open: false,
            offset: thru / 2.0,
        };
        let calibration =
            Calibration::new(lines, &switch, project.coupon_medium(), 0.0).map_err(fault)?;
        let named =
            |warning| as_assumption(warning).about(format!("the coupons of “{}”", self.name));
        dataset
            .diagnostics
            .extend(calibration.warnings.iter().map(named));

        let mut deembedded = None;
        if let (Some(network), false) = (dataset.network.clone(), reflect.files.is_empty()) {
            let board = Measurement {
                path: self.table.require("sparams")?,
                network,
            };
            let correction = calibration.with_reflect(&reflect).map_err(fault)?;
            let shift = planes(&project.antenna).0;
            let corrected = match (self.ports, board.network.ports()) {
                (1, 1) => correction.apply_to_one_port(&board, shift)?,
                _ => correction.apply(&board, shift)?,
            };
            deembedded = Some(well_conditioned(&corrected, &calibration.figures));
        }
        dataset.coupons = Some(CouponResults {
            lines: calibration.figures,
            deembedded,
        });
        Ok(())
    }

    fn measurements(
        &self,
        table: &Section,
        key: &str,
        dataset: &mut Dataset,
    ) -> Result<Vec<Measurement>, InputError> {
        let paths: Vec<PathBuf> = table.get(key).unwrap_or_default();
        paths
            .into_iter()
            .map(|path| self.measurement(table, key, path, dataset))
            .collect()
    }

    /// Reads the file of `key`, which joins the dataset's list.
    fn measurement(
        &self,
        table: &Section,
        key: &str,
        path: PathBuf,
        dataset: &mut Dataset,
    ) -> Result<Measurement, InputError> {
        if !files::is_file(&path) {
            let problem = format!("there is no file {}", path.display());
            return Err(table.error(key, problem, "give its path from the project's folder"));
        }
        dataset.files.push(self.shown(&path));
        let measurement = Measurement::read(&path)?;
        let warnings = measurement.network.diagnostics().iter();
        dataset.diagnostics.extend(warnings.map(as_assumption));
        Ok(measurement)
    }
}

/// The report lists a warning about the coupons with its assumptions.
fn as_assumption(warning: &Diagnostic) -> Diagnostic {
    warning.as_kind(DiagnosticKind::Assumption)
}

fn well_conditioned(network: &Network, lines: &[LineFigures]) -> Network {
    let points = || (0..lines.len()).filter(|&point| !lines[point].ill_conditioned);
    let ports = network.ports();
    let s = points()
        .flat_map(|point| (0..ports * ports).map(move |i| network.s(point, i / ports, i % ports)));
    let frequencies = points().map(|point| network.frequencies()[point]);
    Network::new(
        ports,
        frequencies.collect(),
        s.collect(),
        network.reference(0, 0).re,
    )
}
