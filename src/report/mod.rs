//! The comparison as a page for people and a table for scripts.

pub(crate) mod characterisation;
mod charts;
mod coupons;
mod html;
mod plot;
pub(crate) mod prediction;
pub(crate) mod preview;
mod summary;
mod tables;
pub(crate) mod tolerance;
mod wording;

use crate::antenna::Antenna;
use crate::study::{Comparison, Dataset};

/// All that a report shows.
pub(crate) struct Report<'a> {
    /// The project's name.
    pub name: &'a str,
    pub antenna: &'a Antenna,
    /// The board's drawing, as an SVG document of our own making.
    pub drawing: &'a str,
    pub comparison: &'a Comparison,
    pub datasets: &'a [Dataset],
    /// The S-parameters at the planes that coupons calibrate, where a dataset has those.
    pub deembedded: Option<&'a Comparison>,
}

/// A report that could not be put together.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReportError {
    #[error("the report's template failed")]
    Template(#[from] minijinja::Error),
    #[error("summary.csv could not be written")]
    Summary(#[from] csv::Error),
}

impl Report<'_> {
    /// The name of the page among [`Report::files`].
    pub const PAGE: &'static str = "report.html";

    /// The report's files, each a name with its content.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>, ReportError> {
        let mut files = vec![
            (Self::PAGE.to_owned(), html::render(self)?.into_bytes()),
            ("summary.csv".to_owned(), summary::to_csv(self.comparison)?),
        ];
        files.extend(coupons::files(self)?);
        Ok(files)
    }
}
