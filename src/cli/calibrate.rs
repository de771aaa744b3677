//! `slotforge calibrate`: TRL, line loss and the single slot.

mod args;

use std::path::{Path, PathBuf};

use anyhow::bail;
use serde_json::json;

use super::{Common, Outcome};
use crate::export::File;
use crate::input::InputError;
use crate::network::calibration::{
    Calibration, Column, Line, LineFigures, Measurement, Reflect, Slot, spread,
};
use crate::units::{format_frequency, format_length};
pub(super) use args::Args;
use args::ReflectKind;

const FOLDER: &str = "calibration";
/// The most frequencies in a table on the terminal.
const ROWS: usize = 11;

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let (mut outcome, mut files) = (Outcome::default(), Vec::new());
    let figures = if args.loss.is_empty() {
        calibrate(args, common, &mut outcome, &mut files)?
    } else {
        let (lengths, losses): (Vec<f64>, Vec<f64>) = args.loss.iter().copied().unzip();
        vec![LineFigures::from_losses(&lengths, &losses)?]
    };
    if figures.iter().all(|figures| figures.loss_db_per_cm < -1e-6) {
        let warning = "the longer lines lose less than the shorter ones; check which length goes with which line";
        outcome.warnings.push(warning.to_owned());
    }
    files.push((
        format!("{FOLDER}/lines.csv"),
        LineFigures::to_csv(&figures).into_bytes(),
    ));
    let dir = common.output_dir("coupons");
    common.publish(&dir, &files)?;

    let paths: Vec<String> = files
        .iter()
        .map(|(name, _)| dir.join(name).display().to_string())
        .collect();
    outcome.text = format!(
        "{}{}\nWrote {}",
        line_table(&figures),
        outcome.text,
        paths.join("\n      ")
    );
    outcome.json["frequencies"] = json!(figures);
    outcome.json["files"] = json!(paths);
    outcome.json["warnings"] = json!(outcome.warnings);
    Ok(outcome)
}

/// Reads `path`, and passes on what its reader had to assume.
fn read(path: &Path, outcome: &mut Outcome) -> Result<Measurement, InputError> {
    let measurement = Measurement::read(path)?;
    let warnings = measurement.network.warnings();
    outcome.warnings.extend_from_slice(warnings);
    Ok(measurement)
}

fn read_all(paths: &[PathBuf], outcome: &mut Outcome) -> Result<Vec<Measurement>, InputError> {
    paths.iter().map(|path| read(path, outcome)).collect()
}

fn calibrate(
    args: &Args,
    common: &Common,
    outcome: &mut Outcome,
    files: &mut Vec<File>,
) -> anyhow::Result<Vec<LineFigures>> {
    let (medium, thru_length) = args.medium(common)?;
    let thru = args.thru.iter().map(|path| (0.0, path.clone()));
    let line = |(length, path): (f64, PathBuf)| {
        read(&path, outcome).map(|measurement| Line {
            length,
            measurement,
        })
    };
    let lines: Vec<Line> = thru
        .chain(args.line.clone())
        .map(line)
        .collect::<Result<_, _>>()?;
    let has_phase = lines.iter().all(|line| line.measurement.has_phase());
    if has_phase && args.permittivity.is_none() && args.project.is_none() {
        bail!(
            "the lines' phase needs an estimate\n  help: give --permittivity (with --width for a guide), or --project"
        );
    }
    let calibration = Calibration::new(
        lines,
        &read_all(&args.switch_terms, outcome)?,
        medium,
        thru_length / 2.0,
    )?;
    outcome
        .warnings
        .extend(calibration.warnings.iter().map(|own| own.to_string()));
    outcome.json["ill_conditioned_hz"] = json!(calibration.ill_conditioned());
    if has_phase && medium.width.is_some() && medium.copper.is_none() {
        outcome.text += "Without --thickness the laminate's ε includes the copper's inductance, and is high by skin depth over thickness.\n";
    }
    if args.thru.is_some() && thru_length == 0.0 {
        outcome.text += "Without --thru-length a transition's loss includes half of the thru.\n";
    }
    if !args.reflect.is_empty() {
        correct(args, &calibration, outcome, files)?;
    }
    Ok(calibration.figures)
}

fn correct(
    args: &Args,
    calibration: &Calibration,
    outcome: &mut Outcome,
    files: &mut Vec<File>,
) -> anyhow::Result<()> {
    let correction = calibration.with_reflect(&Reflect {
        files: read_all(&args.reflect, outcome)?,
        is_open: args.reflect_kind == Some(ReflectKind::Open),
        offset: args.reflect_offset.unwrap_or_default(),
    })?;
    let shift = args.plane.unwrap_or_default();
    let plane = describe_plane(args.thru.is_some(), shift);
    outcome.text += &format!("\n{plane}\n");
    outcome.json["plane_mm"] = json!(shift * 1e3);
    let conditioning = calibration
        .conditioning()
        .map(|text| format!("Warning: {text}"));
    let mut comments = vec![
        "Corrected by TRL with slotforge",
        &plane,
        "Referred to the lines' own impedance: the resistance below is nominal",
    ];
    comments.extend(conditioning.as_deref());
    for path in &args.devices {
        let device = read(path, outcome)?;
        let name = corrected_name(&device);
        if files
            .iter()
            .any(|(other, _)| other.eq_ignore_ascii_case(&name))
        {
            bail!(
                "{}: two devices would both be written to {name}\n  help: rename one of them",
                path.display()
            );
        }
        let network = correction.apply_to_device(&device, shift)?;
        files.push((name, network.to_touchstone(&comments).into_bytes()));
    }
    if let Some(path) = &args.slot {
        let slot = Slot::new(
            &correction.apply(&read(path, outcome)?, 0.0)?,
            &calibration.figures,
        );
        outcome.text += &slot_table(&slot);
        outcome
            .warnings
            .extend(slot.warning().map(|own| own.to_string()));
        outcome.json["slot"] = json!(slot);
        files.push((format!("{FOLDER}/slot.csv"), slot.to_csv().into_bytes()));
    }
    Ok(())
}

fn corrected_name(device: &Measurement) -> String {
    let stem = device
        .path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    format!("{FOLDER}/{stem}.s{}p", device.network.ports())
}

fn describe_plane(has_thru: bool, shift: f64) -> String {
    let origin = if has_thru {
        "the thru's centre"
    } else {
        "the ends of the lines' stated lengths"
    };
    let distance = format_length(shift.abs());
    match shift {
        0.0 => format!("Reference planes: {origin}"),
        ..0.0 => format!("Reference planes: {distance} nearer each port than {origin}"),
        _ => format!("Reference planes: {distance} further from each port than {origin}"),
    }
}

fn mark(ill_conditioned: bool) -> &'static str {
    if ill_conditioned {
        "  ill conditioned\n"
    } else {
        "\n"
    }
}

fn line_table(figures: &[LineFigures]) -> String {
    let columns = Column::of(figures);
    let row = |cell: &dyn Fn(&Column) -> String| -> String {
        let pad = |c: &Column| format!("{:>1$}", cell(c), c.heading.chars().count().max(7) + 2);
        columns.iter().map(pad).collect()
    };
    let mut text = row(&|column| column.heading.to_owned()) + "\n";
    for figures in spread(figures, ROWS) {
        text += &(row(&|column| column.show(figures)) + mark(figures.ill_conditioned));
    }
    text
}

fn slot_table(slot: &Slot) -> String {
    let mut text = "\nSingle slot, normalised to the guide\n      GHz     Re Y     Im Y    |A-1|      |B|    |D-1|\n".to_owned();
    for f in spread(&slot.frequencies, ROWS) {
        let errors = [f.a - 1.0, f.b, f.d - 1.0].map(|z| format!("{:9.4}", z.norm()));
        let (ghz, y) = (f.frequency_hz / 1e9, f.admittance);
        text += &format!(
            "{ghz:9.3}{:9.4}{:9.4}{}{}",
            y.re,
            y.im,
            errors.concat(),
            mark(f.ill_conditioned)
        );
    }
    text + &match slot.resonance {
        Some(resonance) => format!(
            "Resonance at {}: conductance {:.4}, ABCD within {:.4} of a shunt element's\n",
            format_frequency((resonance.frequency_hz / 1e6).round() * 1e6),
            resonance.conductance,
            resonance.shunt_error
        ),
        None => {
            "No resonance: the susceptance keeps its sign wherever the lines are well conditioned\n"
                .to_owned()
        }
    }
}
