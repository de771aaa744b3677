//! The sections in which every source is overlaid.

use crate::pattern::Steering;
use crate::report::document::{Block, Style, Table};
use crate::report::wording::{frequency_span, minus};
use crate::report::{Report, charts, pattern_charts};
use crate::study::{Kind, Quantity, Source, Spot};

/// How far either side of the centre frequency, as a share of it, the predicted steering is given.
const STEERING_REACH: f64 = 0.04;

fn trends(report: &Report, quantities: &[Quantity]) -> Block {
    let plots = charts::trends(report.comparison, quantities, false);
    Block::Plots { plots }
}

pub(super) fn network(report: &Report) -> Vec<Block> {
    let comparison = report.comparison;
    let mut plots = charts::trends(comparison, &[Quantity::S11, Quantity::S21], false);
    plots.extend(charts::smith(comparison));
    let lead = "The prediction is at the board’s edges, in 50 Ω. A dataset is on its own reference impedance and planes, so a connector’s delay turns its locus on the Smith chart.";
    let bands = comparison.bands.as_ref().map(|bands| {
        Block::text(match bands.boards {
            0 => "There are no tolerance bands: no board under these tolerances could be solved.".to_owned(),
            boards => format!("Here and below, the grey band holds nine in ten of {boards} boards simulated under the tolerances, point by point."),
        })
    });
    let blocks = [Block::text(lead)].into_iter().chain(bands);
    blocks.chain([Block::Plots { plots }]).collect()
}

pub(super) fn patterns(report: &Report) -> Vec<Block> {
    let mut lead = "Each trace is relative to its own co-polar peak, and so are side lobes and cross-polarisation. Angles count from the normal at the middle of the slot row, positive away from the feed.".to_owned();
    if report.comparison.bands.is_some() {
        lead += " The band is relative to the median board’s peak.";
    }
    let plots = pattern_charts::overlays(report.comparison);
    let figures = [
        Quantity::Beamwidth,
        Quantity::SideLobes,
        Quantity::CrossPolarisation,
    ];
    vec![
        Block::text(lead),
        Block::Plots { plots },
        trends(report, &figures),
    ]
}

pub(super) fn maps(report: &Report) -> Vec<Block> {
    let plots = pattern_charts::maps(report.comparison, report.sweep);
    vec![Block::Plots { plots }]
}

pub(super) fn steering(report: &Report) -> Vec<Block> {
    let comparison = report.comparison;
    let beams = |source: &Source, keep: &dyn Fn(Spot) -> bool| {
        let kept = source.curve(Quantity::Beam).filter(|(spot, _)| keep(*spot));
        Steering::of(kept.filter_map(|(spot, angle)| Some((spot.hertz(), angle?))))
    };
    let centre = comparison.centre.hertz();
    let is_near = |spot: Spot| (spot.hertz() - centre).abs() <= STEERING_REACH * centre + 1.0;
    let row = |source: &Source| {
        let (own, predicted) = if source.kind == Kind::Predicted {
            let own = beams(source, &is_near).or_else(|| beams(source, &|_| true));
            (own?, None)
        } else {
            let is_shared = |spot| source.value(Quantity::Beam, spot).is_some();
            let predicted = beams(&comparison.predicted, &is_shared);
            (beams(source, &|_| true)?, predicted)
        };
        let slope = |steering: Steering| minus(&format!("{:.2}", steering.deg_per_ghz));
        Some([
            source.label(),
            frequency_span((own.start_hz, own.stop_hz)),
            minus(&format!("{:.2}", own.total_deg)),
            slope(own),
            predicted.map(slope).unwrap_or_default(),
        ])
    };
    let columns = [
        ("Source", Style::Words),
        ("Span", Style::Words),
        ("Travel (°)", Style::Number),
        ("Slope (°/GHz)", Style::Number),
        ("Predicted (°/GHz)", Style::Number),
    ];
    let rows = comparison.sources().filter_map(row);
    let mut table = Table::new("Movement of the beam", &columns, rows);
    let mut note = "A slope is that of the least-squares line.".to_owned();
    if table.rows.len() > 1 {
        note += " The last column is the prediction’s at the dataset’s own frequencies.";
    } else {
        table.columns.pop();
        for row in &mut table.rows {
            row.cells.pop();
        }
    }
    table.notes.push(note);
    vec![trends(report, &[Quantity::Beam]), Block::table(table)]
}

pub(super) fn gain(report: &Report) -> Vec<Block> {
    let lead = "Realised gain includes the mismatch and the power lost in any load. Efficiency is realised gain over directivity. Error bars are the expanded uncertainty (k = 2), for a dataset that has an uncertainty budget.";
    let comparison = report.comparison;
    let mut plots = charts::trends(comparison, &[Quantity::Gain], false);
    plots.extend(charts::gain_detail(comparison));
    let others = [
        &[Quantity::Directivity, Quantity::Efficiency][..],
        &Quantity::DERIVED,
    ]
    .concat();
    plots.extend(charts::trends(comparison, &others, false));
    vec![Block::text(lead), Block::Plots { plots }]
}
