//! The report's section on coupons and de-embedded S-parameters.

use super::document::{Block, Style, Table};
use super::{Report, charts, summary, tables};
use crate::export::File;
use crate::input::csv_row;
use crate::network::calibration::{Column, LineFigures, spread};
use crate::study::{CouponResults, Dataset, Quantity, planes};

/// The most frequencies in a table of the lines.
const ROWS: usize = 11;

fn results<'a>(report: &Report<'a>) -> impl Iterator<Item = (&'a Dataset, &'a CouponResults)> {
    let datasets = report.datasets.iter();
    datasets.filter_map(|dataset| Some((dataset, dataset.coupons.as_ref()?)))
}

pub(super) fn blocks(report: &Report) -> Vec<Block> {
    let mut blocks = Vec::new();
    let model = report.model.as_ref();
    if let Some((model, comparison)) = model.and_then(|own| Some((own, own.deembedded?))) {
        blocks.push(Block::text(format!(
            "The S-parameters are de-embedded by TRL with each dataset’s own coupons, and compared with the prediction at the same planes. \
             {} The reference impedance is the guide’s. Frequencies at which the lines are ill conditioned are left out. \
             The same figures are in deembedded.csv. Everywhere else in this report, S-parameters and gain are those at the connectors.",
            planes(model.antenna).1
        )));
        let plots = charts::trends(comparison, &[Quantity::S11, Quantity::S21], true);
        let (tables, _) = tables::build(comparison);
        blocks.extend([Block::Plots { plots }, Block::Tables { tables }]);
    }
    blocks.extend(results(report).map(lines).map(Block::table));
    blocks
}

fn lines((dataset, coupons): (&Dataset, &CouponResults)) -> Table {
    let columns = Column::of(&coupons.lines);
    let usable: Vec<_> = coupons
        .lines
        .iter()
        .filter(|f| !f.ill_conditioned)
        .collect();
    let rows = spread(&usable, ROWS).map(|figures| columns.iter().map(|c| c.show(figures)));
    let headings: Vec<_> = columns.iter().map(|c| (c.heading, Style::Number)).collect();
    let caption = format!("Lines of {} ({})", dataset.name, dataset.kind.word());
    let mut table = Table::new(caption, &headings, rows);
    let mut note = "A transition runs from the port to the taper’s end. The laminate’s ε takes the guide’s width to be as designed. Every frequency is in lines.csv.".to_owned();
    if coupons.deembedded.is_none() {
        note += " This dataset is not de-embedded: that needs its S-parameters and a reflect.";
    }
    table.notes.push(note);
    table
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
    if let Some(comparison) = report.model.as_ref().and_then(|model| model.deembedded) {
        files.push(("deembedded.csv".to_owned(), summary::to_csv(comparison)?));
    }
    Ok(files)
}
