//! The report's section on coupons and de-embedded S-parameters.

use serde::Serialize;

use super::plot::Plot;
use super::{Report, charts, summary, tables};
use crate::export::File;
use crate::input::csv_row;
use crate::network::calibration::{Column, LineFigures, spread};
use crate::study::{CouponResults, Dataset, Quantity, planes};

/// The most frequencies in a table of the lines.
const ROWS: usize = 11;

/// What the template sees.
#[derive(Serialize)]
pub(super) struct Section<'a> {
    planes: &'static str,
    plots: Vec<String>,
    tables: Vec<tables::Table>,
    lines: Vec<Lines<'a>>,
}

/// One dataset's lines.
#[derive(Serialize)]
struct Lines<'a> {
    name: &'a str,
    kind: &'static str,
    is_deembedded: bool,
    headings: Vec<&'static str>,
    rows: Vec<Vec<String>>,
}

fn results<'a>(report: &Report<'a>) -> impl Iterator<Item = (&'a Dataset, &'a CouponResults)> {
    let datasets = report.datasets.iter();
    datasets.filter_map(|dataset| Some((dataset, dataset.coupons.as_ref()?)))
}

impl<'a> Section<'a> {
    pub fn new(report: &Report<'a>) -> Self {
        let plots = report
            .deembedded
            .map(|c| charts::trends(c, &[Quantity::S11, Quantity::S21]));
        let tables = report.deembedded.map(|c| tables::build(c).0);
        Self {
            planes: planes(report.antenna).1,
            plots: plots.iter().flatten().map(Plot::to_svg).collect(),
            tables: tables.unwrap_or_default(),
            lines: results(report).map(Lines::new).collect(),
        }
    }
}

impl<'a> Lines<'a> {
    fn new((dataset, coupons): (&'a Dataset, &CouponResults)) -> Self {
        let columns = Column::of(&coupons.lines);
        let usable: Vec<_> = coupons
            .lines
            .iter()
            .filter(|f| !f.ill_conditioned)
            .collect();
        let row = |figures: &&LineFigures| columns.iter().map(|c| c.show(figures)).collect();
        Self {
            name: &dataset.name,
            kind: dataset.kind.word(),
            is_deembedded: coupons.deembedded.is_some(),
            headings: columns.iter().map(|column| column.heading).collect(),
            rows: spread(&usable, ROWS).map(row).collect(),
        }
    }
}

/// `lines.csv` and `deembedded.csv`, where the datasets give them.
pub(super) fn files(report: &Report) -> Result<Vec<File>, csv::Error> {
    let mut files = Vec::new();
    let all: Vec<LineFigures> = results(report).flat_map(|(_, c)| c.lines.clone()).collect();
    if !all.is_empty() {
        let labels = results(report).flat_map(|(dataset, coupons)| {
            std::iter::repeat_n(
                [dataset.name.as_str(), dataset.kind.word()],
                coupons.lines.len(),
            )
        });
        let table = LineFigures::to_csv(&all);
        let rows = [["dataset", "kind"]]
            .into_iter()
            .chain(labels)
            .zip(table.lines());
        let text: String = rows
            .map(|(label, row)| format!("{},{row}\n", csv_row(label).trim_end()))
            .collect();
        files.push(("lines.csv".to_owned(), text.into_bytes()));
    }
    if let Some(comparison) = report.deembedded {
        files.push(("deembedded.csv".to_owned(), summary::to_csv(comparison)?));
    }
    Ok(files)
}
