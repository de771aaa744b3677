//! `slotforge sparams`: summarise or convert one file of network data.

mod options;

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail};
use serde_json::{Value, json};

use super::{Common, Outcome};
use crate::network::{Band, Known, MATCHED_DB, Network, Point, parameter_name};
use crate::units::{Dimension, format_frequency, format_trimmed};

/// Summarise, transform or convert S-parameters
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge sparams board1.s2p --at 25GHz
  slotforge sparams board1.s2p --export board1.csv
  slotforge sparams raw.s2p --deembed-left in.s2p --deembed-right out.s2p --export antenna.s2p")]
pub(super) struct Args {
    /// A Touchstone, CITI or MDIF file, or a table from an analyser or a simulator
    file: PathBuf,
    /// Also give the matrix and the figures at this frequency, such as 25GHz
    #[arg(long, value_name = "F", value_parser = |text: &str| Dimension::Frequency.parse(text))]
    at: Option<f64>,
    /// Write the whole sweep to this .sNp, .ts, .csv or .parquet file (under -o DIR, if that is given)
    #[arg(long, value_name = "OUT")]
    export: Option<PathBuf>,
    /// Let --export replace a file that exists
    #[arg(long, requires = "export")]
    force: bool,
    /// The Touchstone version of an .sNp export [default: 1, or 2 if the ports' resistances differ]
    #[arg(long, value_name = "N", requires = "export", value_parser = clap::value_parser!(u8).range(1..=2))]
    touchstone: Option<u8>,
    /// Plot the magnitudes as SVG, into the output folder
    #[arg(long)]
    plot: bool,
    #[command(flatten)]
    time: super::time::Args,
    #[command(flatten)]
    reading: options::Reading,
    #[command(flatten)]
    operations: options::Operations,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let network = Network::read_with(&args.file, &args.reading.options())?;
    let mut warnings = network.warnings().to_vec();
    let mut network = args.operations.apply(network, &mut warnings)?;
    args.time.gate(&mut network, common)?;
    let mut outcome = summary(&args.file, &network, warnings);
    if let Some(frequency) = args.at {
        let point = network.at(frequency);
        add_point(
            &mut outcome,
            &point.with_context(|| args.file.display().to_string())?,
        );
    }
    args.time
        .impulse(&network, &args.file, common, &mut outcome)?;
    if args.plot {
        let draw = |name: &str| crate::report::preview::network(name, &network);
        super::plot::write(&args.file, draw, common, &mut outcome)?;
    }
    if let Some(name) = &args.export {
        let path = common.output.clone().unwrap_or_default().join(name);
        let is_parquet = path
            .extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("parquet"));
        let bytes = if is_parquet {
            super::parquet::of_network(&network)?
        } else {
            converted(&network, args, &path)?.into_bytes()
        };
        save(&path, &bytes, args.force)?;
        outcome.text += &format!("\nWrote {}\n", path.display());
        outcome.json["exported"] = json!(path.to_string_lossy());
    }
    Ok(outcome)
}

fn line(label: &str, value: impl std::fmt::Display) -> String {
    format!("  {label:<19}{value}\n")
}

fn summary(file: &Path, network: &Network, mut warnings: Vec<String>) -> Outcome {
    let frequencies = network.frequencies();
    let (start, stop) = (frequencies[0], frequencies[frequencies.len() - 1]);
    let best = network.best_match();
    let bands = network.matched_bands(MATCHED_DB);
    let resistances = network.resistances();

    let mut text = format!("{}\n", file.display());
    text += &line("ports", network.ports());
    text += &line("points", frequencies.len());
    text += &line(
        "sweep",
        format!("{} to {}", format_frequency(start), format_frequency(stop)),
    );
    text += &line("reference", describe_references(resistances.as_deref()));
    if let Some(gaps) = network.gaps() {
        text += &line("incomplete", gaps);
    }
    let has_s11 = network.known(0, 0) != Known::Missing;
    if has_s11 {
        let at = format_frequency(best.frequency());
        text += &line("best match", format!("S11 {:.2} dB at {at}", best.db(0, 0)));
    }
    let label = format!("S11 ≤ {MATCHED_DB} dB");
    if has_s11 && bands.is_empty() {
        text += &line(&label, "nowhere");
    }
    for (index, band) in bands.iter().enumerate() {
        text += &line(if index == 0 { &label } else { "" }, describe_band(band));
    }

    if network.has_reactive_reference() {
        warnings.push(format!(
            "{}: some port impedances are far from real, so |S|² is not a share of power there; \
             export the data renormalised before relying on the losses and powers",
            file.display()
        ));
    }
    let mut json = json!({
        "ports": network.ports(),
        "points": frequencies.len(),
        "start_hz": start,
        "stop_hz": stop,
        "reference_ohm": resistances,
        "magnitude_only": network.parameters(Known::Magnitude),
        "missing": network.parameters(Known::Missing),
    });
    if has_s11 {
        json["best_match"] = figures(&best);
        json["bands"] = json!(bands);
    }
    Outcome {
        text,
        json,
        warnings,
        ..Outcome::default()
    }
}

fn describe_references(resistances: Option<&[f64]>) -> String {
    let Some(all) = resistances else {
        return "each port's own impedance (not renormalised)".to_owned();
    };
    let shown = if all.iter().all(|&ohms| ohms == all[0]) {
        &all[..1]
    } else {
        all
    };
    let list: Vec<String> = shown.iter().map(|&ohms| format_trimmed(ohms, 3)).collect();
    format!("{} Ω", list.join(", "))
}

fn describe_band(band: &Band) -> String {
    let [start, stop, width] =
        [band.start_hz, band.stop_hz, band.stop_hz - band.start_hz].map(format_frequency);
    if band.open_below || band.open_above {
        format!("{start} to {stop} (reaches the end of the sweep)")
    } else {
        format!("{start} to {stop} ({width} wide)")
    }
}

/// The figures of `point`, without those that do not exist.
fn figures(point: &Point) -> Value {
    let all = [
        ("frequency_hz", Some(point.frequency())),
        ("s11_db", Some(point.db(0, 0))),
        ("s21_db", (point.ports() > 1).then(|| point.db(1, 0))),
        ("return_loss_db", Some(point.return_loss_db())),
        ("insertion_loss_db", point.insertion_loss_db()),
        ("vswr", point.vswr()),
        ("load_power", point.load_power()),
        ("accepted_power", Some(point.accepted_power())),
    ];
    all.into_iter()
        .filter_map(|(key, value)| Some((key, value.filter(|value| !value.is_nan())?)))
        .collect()
}

fn add_point(Outcome { text, json, .. }: &mut Outcome, point: &Point) {
    let ports = 0..point.ports();
    let percent = |share: f64| format!("{:.2} %", 100.0 * share);
    *text += &format!("\nAt {}\n", format_frequency(point.frequency()));
    if point.known(0, 0) != Known::Missing {
        *text += &line("return loss", format!("{:.2} dB", point.return_loss_db()));
        let vswr = point.vswr().map(|vswr| format!("{vswr:.3}"));
        *text += &line("VSWR", vswr.as_deref().unwrap_or("none, because |S11| ≥ 1"));
    }
    if let (Some(loss), Some(load)) = (point.insertion_loss_db(), point.load_power()) {
        *text += &line("insertion loss", format!("{loss:.2} dB"));
        *text += &line("power to the load", percent(load));
    }
    if !point.accepted_power().is_nan() {
        *text += &line("accepted power", percent(point.accepted_power()));
    }
    for (to, from) in ports
        .clone()
        .flat_map(|to| ports.clone().map(move |from| (to, from)))
    {
        let (db, degrees) = (point.db(to, from), point.s(to, from).arg().to_degrees());
        let label = parameter_name(point.ports(), to, from);
        match point.known(to, from) {
            Known::Complex => *text += &line(&label, format!("{db:7.2} dB {degrees:7.1}°")),
            Known::Magnitude => *text += &line(&label, format!("{db:7.2} dB")),
            Known::Missing => {}
        }
    }

    for (key, value) in figures(point).as_object().into_iter().flatten() {
        json[key] = value.clone();
    }
    let row = |to| {
        ports
            .clone()
            .map(|from| json!((point.known(to, from) == Known::Complex).then(|| point.s(to, from))))
            .collect::<Value>()
    };
    json["s"] = ports.clone().map(row).collect();
}

/// `network` in the format that the extension of `path` names.
fn converted(network: &Network, args: &Args, path: &Path) -> anyhow::Result<String> {
    let source = args.file.file_name().unwrap_or_default().to_string_lossy();
    let note = format!("Converted by slotforge from {source}");
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let ports = network.ports();
    if let Some(gaps) = network.gaps().filter(|_| extension != "csv") {
        bail!(
            "{}: Touchstone needs every magnitude and phase, but the data have {gaps}\n  \
             help: end the name in .csv",
            path.display()
        );
    }
    if args.touchstone == Some(1) && (extension == "ts" || network.needs_touchstone_2()) {
        bail!(
            "{}: Touchstone 1 has one resistance for all ports, and a name that ends in .s{ports}p\n  \
             help: use that name with --renormalise 50, or leave out --touchstone",
            path.display()
        );
    }
    let numbered = extension == format!("s{ports}p");
    Ok(match extension.as_str() {
        "csv" => network.to_csv(),
        "ts" => network.to_touchstone_2(&[&note]),
        _ if numbered && args.touchstone == Some(2) => network.to_touchstone_2(&[&note]),
        _ if numbered => network.to_touchstone(&[&note]),
        _ => bail!(
            "{}: {ports}-port data cannot be written under this name\n  \
             help: end it in .s{ports}p, .ts or .csv",
            path.display()
        ),
    })
}

/// Writes `text` whole or not at all.
fn save(path: &Path, bytes: &[u8], replace: bool) -> anyhow::Result<()> {
    let write = || {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        // Opened by hand, because a temporary file is otherwise private to its owner.
        let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
        file.write_all(bytes)?;
        let saved = if replace {
            file.persist(path)
        } else {
            file.persist_noclobber(path)
        };
        saved.map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists if path.exists() => anyhow!(
            "{}: exists already\n  help: choose another name, or add --force to replace it",
            path.display()
        ),
        _ => anyhow!("{}: cannot be written: {error}", path.display()),
    })
}
