//! The close: what the report was made from, and what it took for granted.

use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::antenna::{Backing, Bend, Cause};
use crate::input::{Diagnostic, files};
use crate::report::document::{Block, Style, Table};
use crate::report::wording::{Wording, capitalised};
use crate::report::{Model, Report};
use crate::solver::{has_edges, is_in_air};
use crate::units::format_length;

/// One file that the report rests on.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Input {
    /// What it is, or whose.
    pub role: String,
    /// From the project's folder.
    pub path: String,
    /// None for what cannot be read a second time, such as a pipe.
    pub sha256: Option<String>,
}

impl Input {
    /// Hashes the file at `place`.
    pub(crate) fn new((role, path, place): (String, String, PathBuf)) -> Self {
        let sha256 = files::is_file(&place)
            .then(|| digest(&place).ok())
            .flatten();
        Self { role, path, sha256 }
    }
}

fn digest(path: &Path) -> io::Result<String> {
    let (mut reader, mut hasher) = (BufReader::new(files::source().open(path)?), Sha256::new());
    while let chunk @ [_, ..] = reader.fill_buf()? {
        hasher.update(chunk);
        let length = chunk.len();
        reader.consume(length);
    }
    let bytes = hasher.finalize();
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

pub(super) fn inputs(report: &Report) -> Vec<Block> {
    let version = env!("CARGO_PKG_VERSION");
    let mut lead = format!("Made by slotforge {version}.");
    if report.inputs.iter().any(|input| input.role == "project") {
        lead += " Paths are from the project’s folder.";
    }
    let sources = report.comparison.sources();
    let credits = sources.filter_map(|s| Some(format!("{}: {}", s.label(), s.note.as_ref()?)));
    let rows = report.inputs.iter().map(|input| {
        let digest = input.sha256.as_deref().unwrap_or("not readable twice");
        [&input.role, &input.path, digest].map(str::to_owned)
    });
    let columns = [
        ("Input", Style::Words),
        ("File", Style::Code),
        ("SHA-256", Style::Code),
    ];
    let overrides = report.overrides.iter().map(|own| [format!("--set {own}")]);
    let argument = [("Argument", Style::Code)];
    vec![
        Block::text(lead),
        Block::List {
            items: credits.collect(),
        },
        Block::table(Table::new("Files", &columns, rows)),
        Block::table(Table::new("Overrides, in order", &argument, overrides)),
    ]
}

pub(super) fn assumptions(report: &Report) -> Vec<Block> {
    let readers = report.datasets.iter().zip(&report.comparison.datasets);
    let readers = readers.flat_map(|(dataset, source)| {
        let bases = source.basis.iter().map(|(quantity, basis)| {
            let name = Wording::within(report.comparison, *quantity).name;
            format!("{name}: {basis}")
        });
        let (assumed, doubted): (Vec<_>, Vec<_>) = dataset
            .diagnostics
            .iter()
            .cloned()
            .partition(Diagnostic::is_assumption);
        let all = assumed.into_iter().chain(doubted).map(|mut own| {
            own.place.take_if(|place| place.name == source.name);
            own.to_string()
        });
        let all = all.chain(bases);
        all.map(|text| format!("{}: {}.", source.label(), text.trim_end_matches('.')))
    });
    let mut groups = vec![("In reading the data", readers.collect())];
    if let Some(model) = &report.model {
        groups.push(("In the model", of_model(model)));
        groups.push(("In the tolerances", tolerances(report, model)));
    }
    let groups = groups.into_iter().filter(|(_, items)| !items.is_empty());
    groups
        .flat_map(|(heading, items)| [Block::heading(heading), Block::List { items }])
        .collect()
}

fn of_model(model: &Model) -> Vec<String> {
    let antenna = model.antenna;
    let (guide, laminate) = (&antenna.guide, &antenna.laminate);
    let surface = match antenna.bend {
        Bend::Flat => "an infinite flat ground",
        Bend::Radius(_) => "an endless conducting cylinder",
    };
    let ground = if is_in_air(antenna) {
        "The slots radiate from the board’s real cross-section, in air. Its two ends are left out. Side lobes are those within 90° of the normal.".to_owned()
    } else if has_edges(antenna) {
        format!(
            "The slots radiate from the board’s real cross-section, which lies on {surface}. Its two ends are left out."
        )
    } else {
        format!(
            "The slots radiate from {surface}. The board’s edges are left out: they can move the gain by 4\u{a0}dB or more, and they fill the back."
        )
    };
    let origin = match (guide.effective_width, antenna.backing) {
        (Some(_), _) => "as the project states",
        (None, Backing::Ideal) => "from the equivalent-width formula",
        (None, _) => "which gives the phase constant that the vias were solved for",
    };
    let copper = match (laminate.conductivity, laminate.roughness) {
        (f64::INFINITY, _) => "The copper conducts perfectly.".to_owned(),
        (conductivity, 0.0) => format!("The copper is smooth, and conducts {conductivity:e} S/m."),
        (conductivity, roughness) => format!(
            "The copper conducts {conductivity:e} S/m, with Hammerstad’s factor for a roughness of {}.",
            format_length(roughness)
        ),
    };
    let mut items = vec![
        format!(
            "The via rows are solid walls {} apart, {origin}. Nothing leaks between the vias.",
            format_length(antenna.equivalent_width())
        ),
        ground,
        "The feeds do not radiate, and there are no connectors, so a real board has more cross-polarisation and more loss.".to_owned(),
        format!(
            "Each slot is the rectangle of equal area, with {} basis functions along it, and no extra loss at its edges.",
            model.options.functions
        ),
        "The laminate is uniform and isotropic, with the same permittivity and loss tangent at every frequency.".to_owned(),
        copper,
    ];
    items.extend(
        guide
            .short
            .is_none()
            .then(|| "The load is matched.".to_owned()),
    );
    if !antenna.phases.is_empty() {
        items.push(
            "The guides are phased by ideal shifters, which the board does not have.".to_owned(),
        );
    }
    let warnings = model.sweep.warnings.iter();
    items.extend(warnings.map(|warning| format!("Outside the model’s range: {warning}")));
    items
}

fn tolerances(report: &Report, model: &Model) -> Vec<String> {
    let comparison = report.comparison;
    if comparison.bands.is_none() && comparison.fits.is_empty() {
        return vec!["None is used: the prediction is for the board exactly as drawn.".to_owned()];
    }
    let scatter = model.scatter;
    let (distribution, reach) = match scatter.is_uniform {
        true => ("uniform", "√3"),
        false => ("normal, cut off at four standard deviations", "3"),
    };
    let sigmas = Cause::ALL.map(|cause| {
        let (name, sigma) = (capitalised(cause.name()), scatter.sigmas[cause]);
        format!("{name}: σ = {}.", cause.show(sigma))
    });
    let general = [
        format!(
            "Errors are independent and {distribution}. They are drawn with the seed {}.",
            scatter.seed
        ),
        format!(
            "A σ that [tolerance] does not set or rule out comes from the shop profile “{}”, or from a usual figure where profiles have none, with ± taken as {reach}σ.",
            model.shop
        ),
    ];
    general.into_iter().chain(sigmas).collect()
}
