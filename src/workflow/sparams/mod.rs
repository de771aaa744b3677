//! Summarising, transforming and converting one network.

mod summary;
mod time;

use std::path::{Path, PathBuf};

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

pub use summary::{NetworkFigures, PointFigures};
pub use time::{Echo, Impulse, Span, TimeOptions};

use super::error::{Error, Result};
use super::limits::{FREQUENCY, ensure, needs};
use super::outcome::all_shown;
use super::output::parquet;
use super::{Context, Outcome, Summary};
use crate::export::File;
use crate::input::{Diagnostic, DiagnosticKind};
use crate::network::{Network, OperationError, ReadOptions};
use crate::project::safe_stem;

/// The options of [`sparams()`]. The operations are applied in the order of their fields.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// What a CITI file, an MDIF file or a table leaves open.
    pub reading: ReadOptions,
    /// Resample onto the frequencies of this file.
    pub interpolate: Option<PathBuf>,
    /// Remove this two-port from port 1. Its port 2 faces the device.
    pub deembed_left: Option<PathBuf>,
    /// Remove this two-port from port 2. Its port 1 faces the device.
    pub deembed_right: Option<PathBuf>,
    /// Join these one- or two-ports to port 2, in turn.
    pub cascade: Vec<PathBuf>,
    /// Number the ports in reverse.
    pub flip: bool,
    /// Refer the data to these impedances in Ω: one for all ports, or one each.
    pub renormalise: Vec<Complex64>,
    /// Gating, and the impulse response.
    pub time: TimeOptions,
    /// Give the matrix and the figures at this frequency too, in Hz.
    pub at: Option<f64>,
    /// Plot the magnitudes as SVG.
    pub plot: bool,
    /// Convert the whole sweep for this `.sNp`, `.ts`, `.csv` or `.parquet` file. It is under the
    /// context's folder, if there is one.
    pub export: Option<PathBuf>,
    /// The Touchstone version of an `.sNp` export. It is 1, or 2 if the ports' resistances differ.
    pub touchstone: Option<u8>,
}

/// A network after its operations, with its figures.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summarised {
    /// Its figures.
    #[serde(flatten)]
    pub figures: NetworkFigures,
    /// Its impulse response.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub impulse: Option<Impulse>,
    /// The paths of its plots.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plots: Option<Vec<String>>,
    /// The path of its export.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exported: Option<String>,
    /// The network itself.
    #[serde(skip)]
    pub network: Network,
    #[serde(skip)]
    file: PathBuf,
    #[serde(skip)]
    verb: &'static str,
}

/// Reads a file of S-parameters, applies the operations, and gives its figures.
///
/// ```
/// use slotforge::workflow::{self, Context, sparams::Options};
///
/// let mut options = Options::default();
/// options.at = Some(25e9);
/// let found = workflow::sparams("measurements/synthetic.s2p".as_ref(), &options, &Context::default())?;
/// assert!(found.result.figures.at.unwrap().s21_db < Some(0.0));
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn sparams(file: &Path, options: &Options, context: &Context) -> Result<Outcome<Summarised>> {
    options.time.check()?;
    FREQUENCY.check("frequency-unit", options.reading.frequency_unit)?;
    needs(&[(
        "touchstone",
        options.touchstone.is_some(),
        "export",
        options.export.is_some(),
    )])?;
    ensure(
        matches!(options.touchstone, None | Some(1..=2)),
        "there is no such version of Touchstone",
        "give --touchstone 1 or 2",
    )?;
    context.job(|| {
        let network = Network::read_with(file, &options.reading)?;
        let mut warnings = network.diagnostics().to_vec();
        let mut network = options.transform(network, &mut warnings)?;
        options.time.apply_gate(&mut network)?;
        if network.has_reactive_reference() {
            let problem =
                "some port impedances are far from real, so |S|² is not a share of power there";
            let remedy = "export the data renormalised before relying on the losses and powers";
            warnings.push(
                DiagnosticKind::Data
                    .says(problem)
                    .at_path(file)
                    .remedy(remedy),
            );
        }
        let figures = NetworkFigures::of(&network, options.at)
            .map_err(|error| error.map(|own| own.at_path(file)))?;
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let folder = context.folder_for(&if options.plot {
            safe_stem(&stem)
        } else {
            stem.to_string()
        });
        let (impulse, table) = options
            .time
            .impulse(&network, file, (&folder, context.verb()))?
            .unzip();
        let plots = options.plot.then(|| plots(&stem, &network));
        let path = options
            .export
            .as_ref()
            .map(|name| context.folder.clone().unwrap_or_default().join(name));
        let export = path.map(|path| {
            Ok::<_, Error>((converted(&network, file, &path, options.touchstone)?, path))
        });
        let export = export.transpose()?.map(|(bytes, path)| (path, bytes));
        let result = Summarised {
            figures,
            impulse,
            plots: plots.as_ref().map(|files| all_shown(&folder, files)),
            exported: export.as_ref().map(|(path, _)| path.display().to_string()),
            network,
            file: file.to_owned(),
            verb: context.verb(),
        };
        let files = table
            .into_iter()
            .chain(plots.into_iter().flatten())
            .collect();
        let mut outcome = Outcome::new(result, &folder, files).with_warnings(warnings);
        outcome.manner.export = export;
        Ok(outcome)
    })
}

/// SVG plots of the magnitudes of `network`, one for each driven port, under this `title`.
pub fn plots(title: &str, network: &Network) -> Vec<File> {
    crate::report::preview::network(title, network)
}

impl Options {
    /// The transformed network. What was assumed of the other files joins `warnings`.
    fn transform(&self, mut network: Network, warnings: &mut Vec<Diagnostic>) -> Result<Network> {
        type Operation = fn(&Network, &Network) -> Result<Network, OperationError>;
        let steps: [(&str, &[PathBuf], Operation); 4] = [
            ("interpolate", self.interpolate.as_slice(), |own, other| {
                own.interpolate(other.frequencies())
            }),
            (
                "deembed-left",
                self.deembed_left.as_slice(),
                |own, other| own.deembed(Some(other), None),
            ),
            (
                "deembed-right",
                self.deembed_right.as_slice(),
                |own, other| own.deembed(None, Some(other)),
            ),
            ("cascade", &self.cascade, Network::cascade),
        ];
        let failed =
            |step: String| |error: OperationError| Error::from(error).map(|own| own.about(step));
        for (option, paths, operation) in steps {
            for path in paths {
                let other = Network::read(path)?;
                warnings.extend_from_slice(other.diagnostics());
                network = operation(&network, &other)
                    .map_err(failed(format!("--{option} {}", path.display())))?;
            }
        }
        if self.flip {
            network = network.flip();
        }
        if !self.renormalise.is_empty() {
            network = network
                .renormalise(&self.renormalise)
                .map_err(failed("--renormalise".to_owned()))?;
        }
        Ok(network)
    }
}

/// `network` from the file `source`, in the format that the extension of `path` names.
fn converted(
    network: &Network,
    source: &Path,
    path: &Path,
    version: Option<u8>,
) -> Result<Vec<u8>> {
    let source = source.file_name().unwrap_or_default().to_string_lossy();
    let note = format!("Converted by slotforge from {source}");
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    if extension == "parquet" {
        return parquet::of_network(network);
    }
    let ports = network.ports();
    let refuse = |problem: String, remedy: &str| {
        Err(Error::option(problem, remedy).map(|own| own.at_path(path)))
    };
    if let Some(gaps) = network.gaps().filter(|_| extension != "csv") {
        return refuse(
            format!("Touchstone needs every magnitude and phase, but the data have {gaps}"),
            "end the name in .csv",
        );
    }
    if version == Some(1) && (extension == "ts" || network.needs_touchstone_2()) {
        return refuse(
            format!(
                "Touchstone 1 has one resistance for all ports, and a name that ends in .s{ports}p"
            ),
            "use that name with --renormalise 50, or leave out --touchstone",
        );
    }
    let numbered = extension == format!("s{ports}p");
    let text = match extension.as_str() {
        "csv" => network.to_csv(),
        "ts" => network.to_touchstone_2(&[&note]),
        _ if numbered && version == Some(2) => network.to_touchstone_2(&[&note]),
        _ if numbered => network.to_touchstone(&[&note]),
        _ => {
            let problem = format!("{ports}-port data cannot be written under this name");
            return refuse(problem, &format!("end it in .s{ports}p, .ts or .csv"));
        }
    };
    Ok(text.into_bytes())
}

impl Summary for Summarised {
    fn summary(&self) -> String {
        let mut text = format!("{}\n{}", self.file.display(), self.figures.summary());
        text.extend(self.impulse.iter().map(|own| own.text.as_str()));
        let written = self.plots.iter().flatten().chain(&self.exported);
        text.extend(written.map(|path| format!("\n{} {path}", self.verb)));
        text
    }
}
