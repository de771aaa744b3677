//! The sections in which every source is overlaid.

use crate::network::{Known, MATCHED_DB, Network};
use crate::pattern::Steering;
use crate::report::document::{Block, Style, Table};
use crate::report::wording::{Wording, frequency_span, minus};
use crate::report::{Report, charts, overview};
use crate::study::{Kind, Quantity, Rank, Source, Spot};
use crate::units::{format_frequency, format_trimmed};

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
        let table = matches(report);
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

/// Each sweep's best match, and the matched band around it.
fn matches(report: &Report) -> Table {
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
