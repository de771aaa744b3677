//! The sections in which every source is overlaid.

use crate::pattern::Steering;
use crate::report::document::{Block, Style, Table};
use crate::report::wording::{Wording, frequency_span};
use crate::report::{Report, charts, overview};
use crate::study::{Kind, Quantity, Rank, Source, Spot};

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
    if comparison.predicted.is_none() {
        let table = overview::matches(report);
        if table.rows.is_empty() {
            return Vec::new();
        }
        let lead = "Each dataset is on its own reference impedance and planes, so a connector’s delay turns its locus on the Smith chart.";
        return vec![
            Block::text(lead),
            Block::Plots { plots },
            Block::table(table),
        ];
    }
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

pub(super) fn steering(report: &Report) -> Vec<Block> {
    // A row of slots steers in its H-plane alone.
    let planes = if report.model.is_some() { 1 } else { 2 };
    let ranks = Rank::BOTH.into_iter().take(planes);
    ranks.flat_map(|rank| steering_in(report, rank)).collect()
}

fn steering_in(report: &Report, rank: Rank) -> [Block; 2] {
    let comparison = report.comparison;
    let [beam, ..] = Quantity::of_plane(rank);
    let beams = |source: &Source, keep: &dyn Fn(Spot) -> bool| {
        let kept = source.curve(beam).filter(|(spot, _)| keep(*spot));
        Steering::of(kept.filter_map(|(spot, angle)| Some((spot.hertz(), angle?))))
    };
    let centre = comparison.centre.hertz();
    let is_near = |spot: Spot| (spot.hertz() - centre).abs() <= STEERING_REACH * centre + 1.0;
    let row = |source: &Source| {
        let (own, predicted) = if source.kind == Kind::Predicted {
            let own = beams(source, &is_near).or_else(|| beams(source, &|_| true));
            (own?, None)
        } else {
            let is_shared = |spot| source.value(beam, spot).is_some();
            let predicted = comparison.predicted.as_ref();
            let predicted = predicted.and_then(|predicted| beams(predicted, &is_shared));
            (beams(source, &|_| true)?, predicted)
        };
        let slope = |steering: Steering| Wording::of(beam).value(steering.deg_per_ghz);
        Some([
            source.label(),
            frequency_span((own.start_hz, own.stop_hz)),
            Wording::of(beam).value(own.total_deg),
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
    let caption = match comparison.predicted {
        Some(_) => "Movement of the beam".to_owned(),
        None => format!("Movement of the beam, {}", comparison.planes[rank as usize]),
    };
    let mut table = Table::new(caption, &columns, rows);
    let mut note = "A slope is that of the least-squares line.".to_owned();
    if table.rows.len() > 1 && comparison.predicted.is_some() {
        note += " The last column is the prediction’s at the dataset’s own frequencies.";
    } else {
        table.columns.pop();
        for row in &mut table.rows {
            row.cells.pop();
        }
    }
    table.notes.push(note);
    [trends(report, &[beam]), Block::table(table)]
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
    let mut blocks = vec![Block::Plots { plots }];
    if comparison.predicted.is_none() {
        let all = [&[Quantity::Gain][..], &others].concat();
        blocks.push(Block::table(overview::table(comparison, &all)));
    }
    if !blocks.iter().all(Block::is_empty) {
        blocks.insert(0, Block::text(lead));
    }
    blocks
}
