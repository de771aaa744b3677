//! How the datasets differ from the prediction or the simulation, and what the fits make of that.

use crate::report::document::{Block, Style, Table};
use crate::report::wording::{Wording, capitalised, minus};
use crate::report::{Report, overview, tables};
use crate::study::fit::Diagnosis;
use crate::study::{Agreement, Comparison, Kind, Measure, PATTERN_FLOOR, Quantity};
use crate::units::format_frequency;

/// The worst pair of `agreement`, in a sentence.
pub(super) fn disagreement(comparison: &Comparison, agreement: &Agreement) -> String {
    let (wording, worst) = (
        Wording::of_measure(comparison, agreement.measure),
        agreement.worst,
    );
    let show = |value| wording.with_unit(&wording.value(value));
    format!(
        "{} of {} at {}: {}, where {} is {}.",
        wording.name,
        agreement.source.label(),
        format_frequency(worst.spot.hertz()),
        show(worst.value),
        show(worst.expected),
        comparison
            .reference()
            .map_or("", |source| source.kind.word())
    )
}

pub(super) fn blocks(report: &Report) -> Vec<Block> {
    let is_same = |a: &Agreement, b: &Agreement| std::ptr::eq(a.source, b.source);
    let comparison = report.comparison;
    let runs = report.agreements.chunk_by(is_same);
    let tables: Vec<Table> = runs.map(|run| table(comparison, run)).collect();
    let mut lead = match comparison.reference().filter(|_| !tables.is_empty()) {
        None => return Vec::new(),
        Some(source) if source.kind == Kind::Predicted => "Each dataset minus the prediction for the board as drawn, at the frequencies that both have.".to_owned(),
        Some(source) => format!("Each dataset minus “{}”, at the dataset’s frequencies and angles, as far as the simulation covers them.", source.name),
    };
    let has_sweep = report
        .datasets
        .iter()
        .any(|dataset| dataset.network.is_some());
    if comparison.predicted.is_some() && comparison.fits.is_empty() && has_sweep {
        lead += " The command “slotforge fit” finds the errors of the shop, the connectors and the turntable that explain such differences.";
    }
    vec![Block::text(lead), Block::Tables { tables }]
}

fn table(comparison: &Comparison, agreements: &[Agreement]) -> Table {
    let row = |own: &Agreement| {
        let wording = Wording::of_measure(comparison, own.measure);
        [
            wording.label().replace("dBi", "dB"),
            wording.value(own.rms),
            wording.difference(own.worst.difference),
            format_frequency(own.worst.spot.hertz()),
            own.count.to_string(),
        ]
    };
    let columns = [
        ("Figure", Style::Words),
        ("rms", Style::Number),
        ("Worst", Style::Number),
        ("At", Style::Number),
        ("Values", Style::Number),
    ];
    let caption = agreements[0].source.label();
    let mut table = Table::new(caption, &columns, agreements.iter().map(row));
    if agreements
        .iter()
        .any(|own| matches!(own.measure, Measure::Pattern(_)))
    {
        table.notes.push(minus(&format!(
            "Patterns are compared where either is above {PATTERN_FLOOR} dB, with lower levels raised to that."
        )));
    }
    table
}

pub(super) fn figures(report: &Report) -> Vec<Block> {
    let comparison = report.comparison;
    let lead = if comparison.datasets.is_empty() {
        "The project has no dataset, so these are the predicted figures alone. Add a [[dataset]] to compare a measurement or a simulation.".to_owned()
    } else if comparison.predicted.is_none() {
        let simulation = comparison.simulation().map_or(String::new(), |source| {
            format!("“Δ sim.” is a value minus that of “{}”. ", source.name)
        });
        format!("{simulation}The same figures are in summary.csv.")
    } else {
        let simulation = comparison.simulation().map_or(String::new(), |source| {
            format!(", and “Δ sim.” is a value minus that of “{}”", source.name)
        });
        format!(
            "The prediction is solved at each dataset’s own frequencies. “Δ pred.” is a value minus the prediction{simulation}. The same figures are in summary.csv."
        )
    };
    let (tables, absent) = tables::build(comparison);
    let is_centre_alone = |table: &Table| table.rows.iter().all(|row| row.is_marked);
    if comparison.predicted.is_none() && tables.iter().all(is_centre_alone) {
        let all = [&Quantity::ALL[..], &Quantity::DERIVED].concat();
        let lead = Block::text("The same figures are in summary.csv.");
        let blocks = [lead, Block::table(overview::table(comparison, &all))].into_iter();
        return blocks.chain(absent.into_iter().map(Block::note)).collect();
    }
    let blocks = [Block::text(lead), Block::Tables { tables }].into_iter();
    blocks.chain(absent.into_iter().map(Block::note)).collect()
}

pub(super) fn as_built(report: &Report) -> Vec<Block> {
    let mut blocks = Vec::new();
    for fit in &report.comparison.fits {
        let source = &report.comparison.datasets[fit.dataset];
        blocks.push(Block::heading(format!("Diagnosis of {}", source.label())));
        if source.kind == Kind::Synthetic {
            let text = "These data are synthetic, and so is the board that is fitted to them.";
            blocks.push(Block::Notice { text: text.into() });
        }
        let items = fit.sentences().iter().map(|text| minus(text)).collect();
        blocks.push(Block::List { items });
        if let (Ok(diagnosis), Some(_)) = (&fit.diagnosis, &fit.as_built) {
            let tables = [false, true].map(|own| readings(diagnosis, &source.label(), own));
            let tables = tables.into();
            blocks.push(Block::Tables { tables });
        }
    }
    blocks
}

/// The estimates of the board, or those that only serve the fit.
fn readings(diagnosis: &Diagnosis, label: &str, is_nuisance: bool) -> Table {
    let all = diagnosis.readings.iter();
    let rows = all.filter(|own| own.is_nuisance == is_nuisance).map(|own| {
        let basis = if own.is_measured {
            "the data"
        } else {
            "mostly assumed"
        };
        [capitalised(&own.name), minus(&own.show()), basis.to_owned()]
    });
    let columns = [
        ("Parameter", Style::Words),
        ("Value ± 1σ", Style::Number),
        ("Basis", Style::Words),
    ];
    let (subject, note) = match is_nuisance {
        false => (
            "the board",
            "The permittivity and the loss tangent are absolute. Sizes are differences from the drawing.",
        ),
        true => (
            "the feeds and the set-up",
            "In the plots, the as-built S-parameters include these connectors, and the as-built gain does not.",
        ),
    };
    let mut table = Table::new(format!("Fit of {label}: {subject}"), &columns, rows);
    table.notes.push(note.to_owned());
    table
}
