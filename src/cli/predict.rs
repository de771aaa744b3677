//! `slotforge predict`: S-parameters and patterns from the solver.

use std::fmt::Write;
use std::path::PathBuf;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::{Common, Outcome};
use crate::export::File;
use crate::input::csv_row;
use crate::pattern::Steering;
use crate::project::Project;
use crate::report::prediction::{slots_csv, sphere_csv};
use crate::solver::{self, PowerBudget, Prediction};
use crate::units::{Dimension, format_frequency, format_trimmed};

/// Predict the S-parameters and the pattern, and write prediction/
#[derive(clap::Args)]
#[command(after_help = "Example:\n  slotforge predict demo --at 24GHz,25GHz,26GHz --bare")]
pub(super) struct Args {
    /// The project file, or its folder
    project: PathBuf,
    /// Solve at these frequencies instead of over the project's band
    #[arg(long, value_name = "F", value_delimiter = ',', value_parser = |text: &str| Dimension::Frequency.parse(text))]
    at: Vec<f64>,
    /// Leave out the feeds: one guide, referred to the centres of its first and last slots
    #[arg(long)]
    bare: bool,
}

/// The columns of `figures.csv` and of the printed table: JSON key and heading.
const COLUMNS: [(&str, &str); 8] = [
    ("s11_db", "S11 dB"),
    ("s21_db", "S21 dB"),
    ("beam_deg", "beam °"),
    ("gain_dbi", "realised gain dBi"),
    ("directivity_dbi", "directivity dBi"),
    ("efficiency", "efficiency"),
    ("hpbw_deg", "HPBW °"),
    ("sll_db", "side lobes dB"),
];

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    project.solver.bare = args.bare;
    let (swept, shown) = match args.at.as_slice() {
        [] => (project.band.frequencies(), project.band.spot_frequencies()),
        at => (at.to_vec(), at.to_vec()),
    };
    let dir = common.output_dir(&project.stem());
    let divider = if args.bare {
        Outcome::default()
    } else {
        super::divider::provide(&mut project, &dir, common.force)?
    };
    let prediction = super::progress::spin("Solving the sweep", || {
        solver::predict(&project.antenna, &swept, &project.solver)
    })?;
    let (files, mut outcome) = prepare(&project, &prediction, &shown)?;
    common.publish(&dir, &files)?;
    write!(outcome.text, "Wrote {}", dir.join("prediction").display())?;
    Ok(outcome.with_divider(divider))
}

/// The files of `prediction/` and the summary, with patterns at the points nearest to `shown`.
pub(super) fn prepare(
    project: &Project,
    prediction: &Prediction,
    shown: &[f64],
) -> anyhow::Result<(Vec<File>, Outcome)> {
    let frequencies = prediction.network.frequencies();
    let nearest = |wanted: &f64| {
        let distance = |point: &usize| (frequencies[*point] - wanted).abs();
        (0..frequencies.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let mut shown: Vec<usize> = shown.iter().filter_map(nearest).collect();
    shown.sort_unstable();
    shown.dedup();

    let origin = format!("Predicted by slotforge for {}: not measured.", project.name);
    let planes = if project.solver.bare {
        "Waves of the guide's own mode at the centres of the outer slots; the 50 ohms are nominal."
    } else {
        "Referred to the board's edges, without connectors."
    };
    let entries: Vec<Value> = (0..frequencies.len())
        .into_par_iter()
        .map(|point| entry(prediction, point))
        .collect();
    let ports = prediction.network.ports();
    let touchstone = prediction.network.to_touchstone(&[&origin, planes]);
    let mut files = vec![
        (format!("{}.s{ports}p", project.stem()), touchstone),
        ("tables/figures.csv".to_owned(), figures_csv(&entries)),
        ("tables/slots.csv".to_owned(), slots_csv(prediction, &shown)),
    ];
    if let Some(divider) = &prediction.divider {
        let ports = "The divider alone, in waves of the guide's mode: its input, then its outputs by rising y.";
        let name = format!("divider.s{}p", divider.ports());
        files.push((name, divider.to_touchstone(&[&origin, ports])));
    }
    for &point in &shown {
        let name = format!(
            "pattern-{}GHz.csv",
            format_trimmed(frequencies[point] / 1e9, 9)
        );
        files.push((name, prediction.patterns[point].to_csv(&[&origin])));
    }

    let central = nearest(&project.band.centre).unwrap_or_default();
    let sphere = solver::sphere(&project.antenna, frequencies[central], &project.solver)?;
    let gigahertz = format_trimmed(frequencies[central] / 1e9, 9);
    files.push((
        format!("sphere/e-plane-{gigahertz}GHz.csv"),
        sphere.e_plane.to_csv(&[&origin]),
    ));
    files.push((
        format!("sphere/sphere-{gigahertz}GHz.csv"),
        sphere_csv(&sphere),
    ));
    let mut e_plane = json!(sphere.e_plane.metrics());
    e_plane["frequency_hz"] = json!(frequencies[central]);

    let rows: Vec<&Value> = shown.iter().map(|&point| &entries[point]).collect();
    let wall = prediction.via_wall;
    let solved = solver::subject(&project.antenna, frequencies, &project.solver)?;
    let outcome = Outcome {
        text: table(&rows)
            + &budget(frequencies[central], &prediction.power[central], ports)
            + &prediction.front_to_back[central].map_or(String::new(), |ratio| {
                format!("The front-to-back ratio there is {ratio:.1} dB.\n")
            }),
        json: json!({
            "frequencies": entries,
            "e_plane": e_plane,
            "via_wall": {
                "equivalent_width_mm": wall.map(|wall| wall.equivalent_width * 1e3),
                "used_width_mm": solved.equivalent_width() * 1e3,
                "formula_width_mm": project.antenna.guide.via_wall_width() * 1e3,
                "leakage_db_per_cm": wall.map(|wall| wall.leakage / 100.0),
            },
        }),
        warnings: prediction
            .diagnostics
            .iter()
            .chain(&project.outgrown)
            .chain(&project.table.warnings)
            .map(|own| own.to_string())
            .collect(),
        ..Outcome::default()
    };
    let place = |(name, text): (String, String)| (format!("prediction/{name}"), text.into_bytes());
    Ok((files.into_iter().map(place).collect(), outcome))
}

fn entry(prediction: &Prediction, index: usize) -> Value {
    let point = prediction.network.point(index);
    let mut entry = json!({
        "frequency_hz": point.frequency(),
        "s11": point.s(0, 0),
        "s11_db": point.db(0, 0),
    });
    if point.ports() > 1 {
        entry["s21"] = json!(point.s(1, 0));
        entry["s21_db"] = json!(point.db(1, 0));
    }
    if let Some(ratio) = prediction.front_to_back[index] {
        entry["front_to_back_db"] = json!(ratio);
    }
    entry["power"] = json!(prediction.power[index]);
    if let (Some(entry), Value::Object(metrics)) = (
        entry.as_object_mut(),
        json!(prediction.patterns[index].metrics()),
    ) {
        entry.extend(metrics);
    }
    entry
}

fn figures_csv(entries: &[Value]) -> String {
    let keys = COLUMNS.map(|(key, _)| key);
    let shares = ["radiated", "reflected", "load", "dielectric", "copper"];
    let keys = [
        &["frequency_hz"][..],
        &keys,
        &["cross_pol_db"],
        &shares,
        &["front_to_back_db"],
    ]
    .concat();
    let row = |entry: &Value| {
        let figure = |key: &&str| entry[key].as_f64().or(entry["power"][key].as_f64());
        csv_row(
            keys.iter()
                .map(|key| figure(key).map_or(String::new(), |v| format_trimmed(v, 4))),
        )
    };
    csv_row(&keys) + &entries.iter().map(row).collect::<String>()
}

fn budget(frequency: f64, power: &PowerBudget, ports: usize) -> String {
    let mut shares = vec![
        (power.radiated, "radiated"),
        (power.reflected, "reflected"),
        (power.dielectric, "dielectric"),
        (power.copper, "copper"),
    ];
    if ports > 1 {
        shares.insert(2, (power.load, "to the load"));
    }
    let shares: Vec<String> = shares
        .iter()
        .map(|(share, name)| format!("{:.1}% {name}", 100.0 * share))
        .collect();
    format!(
        "Power at {}: {}.\n",
        format_frequency(frequency),
        shares.join(", ")
    )
}

fn table(entries: &[&Value]) -> String {
    let line = |first: String, cell: &dyn Fn(&str, &str) -> String| {
        let cells = COLUMNS.map(|(key, heading)| {
            format!("{:>1$}", cell(key, heading), heading.chars().count() + 2)
        });
        format!("{first:<11}{}\n", cells.concat())
    };
    let mut text = line("predicted".to_owned(), &|_, heading| heading.to_owned());
    let mut beams = Vec::new();
    for entry in entries {
        let frequency = entry["frequency_hz"].as_f64().unwrap_or_default();
        text += &line(format_frequency(frequency), &|key, _| {
            entry[key]
                .as_f64()
                .map_or("-".to_owned(), |value| format!("{value:.2}"))
        });
        beams.extend(entry["beam_deg"].as_f64().map(|beam| (frequency, beam)));
    }
    if let Some(steering) = Steering::of(beams) {
        text += &format!(
            "The beam steers {:.2}° from {} to {}.\n",
            steering.total_deg,
            format_frequency(steering.start_hz),
            format_frequency(steering.stop_hz)
        );
    }
    text
}
