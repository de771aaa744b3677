//! The figures and plots of patterns.

mod arrays;
mod figures;
mod text;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use arrays::from_cut;
pub use figures::{CutFigures, Doubt, PatternFigures, Patterns};
pub(super) use text::COLUMNS;

use super::error::Result;
use super::limits::{ANGLE, check_reading, ensure};
use super::outcome::all_shown;
use super::{Context, Outcome, Summary};
use crate::export::File;
use crate::input::Diagnostic;
use crate::pattern::{Directivity, Pattern, ReadOptions};
use crate::project::safe_stem;
use crate::units::Dimension;

/// An end of the guide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum End {
    /// Where our own angles rise toward
    #[default]
    Load,
    /// The other end
    Feed,
}

/// The options of [`pattern()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The files' angle of the board's normal in degrees, from which beam angles are then counted.
    pub normal_at: f64,
    /// The end that the files' angles rise toward.
    pub angles_toward: End,
    /// Plot each frequency's cuts as SVG.
    pub plot: bool,
    /// For efficiency: one figure such as `19.5dBi`, or files with a directivity column.
    pub directivity: Vec<PathBuf>,
    /// What the files leave unsaid.
    pub reading: ReadOptions,
}

/// The patterns of some files, with their figures.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Measured {
    /// Their figures.
    #[serde(flatten)]
    pub figures: Patterns,
    /// The paths of their plots.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plots: Option<Vec<String>>,
    /// The patterns themselves, by rising frequency.
    #[serde(skip)]
    pub patterns: Vec<Pattern>,
    #[serde(skip)]
    verb: &'static str,
}

/// Reads pattern files, and gives their beam angle, beamwidth, side lobes and steering.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let files = ["24.0", "26.0"].map(|ghz| format!("measurements/synthetic-cut-{ghz}GHz.csv").into());
/// let found = workflow::pattern(&files, &Default::default(), &Context::default())?;
/// assert!(found.result.figures.steering.unwrap().total_deg > 0.0);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn pattern(
    files: &[PathBuf],
    options: &Options,
    context: &Context,
) -> Result<Outcome<Measured>> {
    ensure(
        !files.is_empty(),
        "there are no files to read",
        "name at least one",
    )?;
    ANGLE.check("normal-at", [options.normal_at])?;
    check_reading(&options.reading)?;
    context.job(|| {
        let mut reading = crate::pattern::read(files, &options.reading)?;
        for pattern in &mut reading.patterns {
            pattern.orient(options.normal_at, options.angles_toward == End::Feed);
        }
        let directivity = directivity(&options.directivity)?;
        let figures = Patterns::new(&reading.patterns, directivity.as_ref(), reading.assumptions)?;
        let mut warnings = figures.warnings(directivity.as_ref());
        warnings.extend(Diagnostic::warnings(&reading.diagnostics));
        let stem = files[0].file_stem().unwrap_or_default().to_string_lossy();
        // Of several files, the first one's name would mislead, but for what it says of its origin.
        let title = match files {
            [_] => &stem,
            _ if stem.to_lowercase().contains("synthetic") => "Synthetic pattern",
            _ => "Pattern",
        };
        let (folder, drawn) = (
            context.folder_for(&safe_stem(&stem)),
            options.plot.then(|| plots(title, &reading.patterns)),
        );
        let result = Measured {
            figures,
            plots: drawn.as_ref().map(|files| all_shown(&folder, files)),
            patterns: reading.patterns,
            verb: context.verb(),
        };
        Ok(Outcome::new(result, &folder, drawn.unwrap_or_default()).with_warnings(warnings))
    })
}

/// SVG plots of the cuts of `patterns`, one for each frequency, under this `title`.
pub fn plots(title: &str, patterns: &[Pattern]) -> Vec<File> {
    crate::report::preview::patterns(title, patterns)
}

/// The directivity that is `given` as one figure in dBi, or as files.
pub(super) fn directivity(given: &[PathBuf]) -> Result<Option<Directivity>> {
    let figure = |text: &str| {
        Dimension::Gain
            .parse(text)
            .or_else(|_| Dimension::Gain.parse(&format!("{text} dBi")))
            .ok()
    };
    Ok(match given {
        [] => None,
        [one] if let Some(dbi) = one.to_str().and_then(figure) => Some(Directivity::Given(dbi)),
        files => Some(Directivity::read(files)?),
    })
}

impl Summary for Measured {
    fn summary(&self) -> String {
        let written = self
            .plots
            .iter()
            .flatten()
            .map(|path| format!("\n{} {path}", self.verb));
        self.figures.summary() + &written.collect::<String>()
    }
}
