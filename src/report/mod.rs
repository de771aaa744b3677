//! The comparison as pages for people and tables for scripts.

pub(crate) mod characterisation;
mod charts;
mod coupons;
mod document;
mod html;
mod maps;
mod overview;
mod pattern_charts;
mod pdf;
mod plot;
pub(crate) mod prediction;
pub(crate) mod preview;
mod sections;
mod summary;
mod tables;
mod text;
pub(crate) mod tolerance;
mod wording;

pub(crate) use html::Template;
pub(crate) use overview::overview_text;
pub use sections::Input;
pub(crate) use sections::{NO_LIMITS, verdict_sentence, verdict_word};

use crate::antenna::{Antenna, Scatter};
use crate::export::{ExportError, File};
use crate::input::{Diagnostic, InputError};
use crate::solver::{Options, Prediction, Sphere};
use crate::study::{Agreement, Comparison, Dataset, Judgement};
use crate::synthesis::WidthSurvey;

/// All that a report shows.
pub(crate) struct Report<'a> {
    /// The project's name, or what stands for it.
    pub name: &'a str,
    pub datasets: &'a [Dataset],
    pub comparison: &'a Comparison,
    pub agreements: &'a [Agreement<'a>],
    pub inputs: &'a [Input],
    /// The `--set` arguments.
    pub overrides: &'a [String],
    /// None where no antenna is described.
    pub model: Option<Model<'a>>,
}

/// What a report shows of a project's antenna.
pub(crate) struct Model<'a> {
    pub antenna: &'a Antenna,
    pub options: &'a Options,
    /// The board's drawing, as an `<svg>` element of our own making.
    pub drawing: &'a str,
    /// The design's hash, as the board is marked with it.
    pub hash: &'a str,
    /// The prediction over the band, and at the centre frequency alone.
    pub sweep: &'a Prediction,
    pub at_centre: &'a Prediction,
    /// The whole predicted pattern there.
    pub sphere: &'a Sphere,
    /// How the gain depends on the board, unless the ground is endless.
    pub widths: Option<&'a WidthSurvey>,
    /// The S-parameters at the planes that coupons calibrate, where a dataset has those.
    pub deembedded: Option<&'a Comparison>,
    pub judgement: &'a Judgement<'a>,
    /// The tolerances, and the name of the shop profile that they start from.
    pub scatter: &'a Scatter,
    pub shop: &'a str,
}

/// A report that could not be put together.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReportError {
    #[error(transparent)]
    Template(#[from] InputError),
    #[error(transparent)]
    Pdf(#[from] ExportError),
    #[error("summary.csv could not be written")]
    Summary(#[from] csv::Error),
}

impl Report<'_> {
    /// The names of the page and of the PDF among [`Report::files`].
    pub const PAGE: &'static str = "report.html";
    pub const PDF: &'static str = "report.pdf";

    /// The report's files, each a name with its content, and a warning if no font has some of the
    /// PDF's characters.
    pub fn files(
        &self,
        template: &Template,
    ) -> Result<(Vec<File>, Option<Diagnostic>), ReportError> {
        let document = sections::document(self);
        let plots = || Vec::from_iter(document.charts().flat_map(plot::Chart::files));
        let (pdf, (page, plots)) = rayon::join(
            || pdf::render(&document),
            || (template.render(&document), plots()),
        );
        let pdf = pdf?;
        let warning = pdf.warning(Self::PDF);
        let mut files = vec![
            (Self::PAGE.to_owned(), page?.into_bytes()),
            (Self::PDF.to_owned(), pdf.bytes),
            ("summary.csv".to_owned(), summary::to_csv(self.comparison)?),
        ];
        files.extend(coupons::files(self)?);
        files.extend(plots);
        Ok((files, warning))
    }
}
