//! Tables that set several figures of every source side by side.

use super::Report;
use super::document::{Cell, Style, Table, Tone};
use super::tables::footnote;
use super::wording::{Wording, minus};
use crate::network::{Known, MATCHED_DB, Network};
use crate::study::{Comparison, Kind, Quantity, Source};
use crate::units::{format_frequency, format_trimmed};

/// A row for each of `quantities` that a source gives, and a column for each such source. Without
/// a prediction, the one dataset that is held against the simulation has its difference too.
pub(super) fn table(comparison: &Comparison, quantities: &[Quantity]) -> Table {
    let centre = comparison.centre;
    let value = |source: &Source, quantity: Quantity| source.value_near(quantity, centre);
    let gives_any = |source: &&Source| quantities.iter().any(|q| value(source, *q).is_some());
    let sources: Vec<&Source> = comparison.sources().filter(gives_any).collect();
    let pair = match sources[..] {
        [a, b] if a.kind != Kind::Simulated && b.kind == Kind::Simulated => Some((a, b)),
        [b, a] if a.kind != Kind::Simulated && b.kind == Kind::Simulated => Some((a, b)),
        _ => None,
    };
    let pair = pair.filter(|_| comparison.predicted.is_none());
    let is_given = |quantity: &&Quantity| sources.iter().any(|s| value(s, **quantity).is_some());
    let mut notes = Vec::new();
    let row = |&quantity: &Quantity| {
        let wording = Wording::within(comparison, quantity);
        let soft = |text| Cell {
            text,
            tone: Tone::Soft,
        };
        let is_lent =
            |source: &Source| source.has_external_directivity && quantity == Quantity::Directivity;
        let mut cells = vec![Cell::from(wording.label())];
        for source in &sources {
            let mut mark = |text: &String| format!(" {}", footnote(&mut notes, source, text));
            cells.push(match value(source, quantity) {
                Some(value) => {
                    let origin = source.basis.get(&quantity).filter(|_| is_lent(source));
                    let doubt = source
                        .doubts
                        .get(&(quantity, centre))
                        .or(origin)
                        .map(&mut mark);
                    let text = wording.measured(value, source.uncertainty(quantity, centre));
                    (text + &doubt.unwrap_or_default()).into()
                }
                None => {
                    let figure = source.figures.get(&(quantity, centre));
                    let reason = figure.and_then(|figure| figure.as_ref().err()).map(mark);
                    soft(format!("absent{}", reason.unwrap_or_default()))
                }
            });
        }
        cells.extend(pair.map(|(own, other)| {
            let values = value(own, quantity)
                .zip(value(other, quantity))
                .filter(|_| !is_lent(own));
            soft(values.map_or(String::new(), |(a, b)| {
                wording.difference(quantity.difference(a, b))
            }))
        }));
        cells
    };
    let rows: Vec<Vec<Cell>> = quantities.iter().filter(is_given).map(row).collect();
    let labels: Vec<String> = sources.iter().map(|source| source.label()).collect();
    let headings = labels
        .iter()
        .map(String::as_str)
        .chain(pair.map(|_| "Difference"));
    let columns = [("Figure", Style::Words)].into_iter();
    let columns: Vec<_> = columns
        .chain(headings.map(|h| (h, Style::Number)))
        .collect();
    let caption = format!("At {}", format_frequency(centre.hertz()));
    let mut table = Table::new(caption, &columns, rows);
    table.notes = (1..)
        .zip(notes)
        .map(|(number, note)| format!("({number}) {note}"))
        .collect();
    table
}

/// Each sweep's best match, and every figure at the centre frequency, as text for a terminal.
pub(crate) fn overview_text(report: &Report) -> String {
    let comparison = report.comparison;
    let mut figures = table(
        comparison,
        &[&Quantity::ALL[..], &Quantity::DERIVED].concat(),
    );
    for quantity in [
        Quantity::Beamwidth,
        Quantity::SecondBeamwidth,
        Quantity::Gain,
    ] {
        let all = || {
            comparison
                .sources()
                .filter_map(|s| s.figures.get(&(quantity, comparison.centre)))
        };
        if let Some(Err(reason)) = all().next().filter(|_| all().all(Result::is_err)) {
            let name = Wording::within(comparison, quantity).name;
            figures
                .notes
                .push(format!("{name}: absent, since {reason}."));
        }
    }
    let tables = [matches(report), figures];
    let filled = tables.iter().filter(|table| !table.rows.is_empty());
    filled.map(as_text).collect::<Vec<_>>().join("\n")
}

fn as_text(table: &Table) -> String {
    let mut lines = vec![Vec::from_iter(
        table.columns.iter().map(|c| c.heading.as_str()),
    )];
    lines[0][0] = &table.caption;
    let rows = table.rows.iter();
    lines.extend(rows.map(|row| row.cells.iter().map(|cell| cell.text.as_str()).collect()));
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let mut text = String::new();
    for line in &lines {
        for (column, cell) in line.iter().enumerate() {
            let (cell, width) = (cell.replace('−', "-"), width(column).unwrap_or_default());
            text += &match column {
                0 => format!("{cell:width$}"),
                _ => format!("  {cell:>width$}"),
            };
        }
        text = text.trim_end().to_owned() + "\n";
    }
    table
        .notes
        .iter()
        .fold(text, |text, note| text + note + "\n")
}

/// Each sweep's best match, and the matched band around it.
pub(super) fn matches(report: &Report) -> Table {
    let row = |(source, network): (&Source, &Network)| {
        let best = network.best_match();
        let bands = network.matched_bands(MATCHED_DB);
        let is_around = |start: f64, stop: f64| (start..=stop).contains(&best.frequency());
        let band = bands
            .iter()
            .find(|band| is_around(band.start_hz, band.stop_hz));
        let edges = band.map(|band| {
            let [start, stop] = [band.start_hz, band.stop_hz].map(|hz| format_trimmed(hz / 1e9, 4));
            let beyond = |is_open: bool, sign| if is_open { sign } else { "" };
            let (below, above) = (beyond(band.open_below, "<"), beyond(band.open_above, ">"));
            format!("{below}{start} to {above}{stop}")
        });
        let share = band.map(|band| {
            let share = 200.0 * (band.stop_hz - band.start_hz) / (band.stop_hz + band.start_hz);
            let least = if band.open_below || band.open_above {
                ">"
            } else {
                ""
            };
            format!("{least}{share:.1}")
        });
        [
            source.label(),
            format_frequency(best.frequency()),
            Wording::of(Quantity::S11).value(best.db(0, 0)),
            edges.unwrap_or("none".to_owned()),
            share.unwrap_or_default(),
            format_trimmed(network.reference(0, 0).re, 1),
        ]
    };
    let band = minus(&format!("Below {MATCHED_DB} dB (GHz)"));
    let columns = [
        ("Source", Style::Words),
        ("Best match", Style::Number),
        ("S11 (dB)", Style::Number),
        (&band, Style::Number),
        ("Width (%)", Style::Number),
        ("Reference (Ω)", Style::Number),
    ];
    let networks = report
        .datasets
        .iter()
        .map(|dataset| dataset.network.as_ref());
    let rows = (report.comparison.datasets.iter().zip(networks))
        .filter_map(|(source, network)| Some((source, network?)))
        .filter(|(_, network)| network.known(0, 0) != Known::Missing);
    Table::new("Match", &columns, rows.map(row))
}
