//! The sections on patterns: each plane, the whole pattern, and a plane against frequency.

use crate::report::document::Block;
use crate::report::{Report, charts, maps, overview, pattern_charts};
use crate::study::{Quantity, Rank};

pub(super) fn plane(report: &Report, rank: Rank) -> Vec<Block> {
    let comparison = report.comparison;
    let plots = pattern_charts::overlays(comparison, rank);
    if plots.is_empty() && comparison.predicted.is_none() {
        return Vec::new();
    }
    let mut lead = "Each trace is relative to its own co-polar peak, and so are side lobes and cross-polarisation.".to_owned();
    match (&comparison.predicted, rank) {
        (None, _) => {}
        (Some(_), Rank::First) => {
            lead += " Angles count from the normal at the middle of the slot row, positive away from the feed.";
            if comparison.bands.is_some() {
                lead += " The band is relative to the median board’s peak.";
            }
        }
        (Some(_), Rank::Second) => {
            lead += " The predicted E-plane passes through the beam, across the guide.";
        }
    }
    let [_, trended @ ..] = Quantity::of_plane(rank);
    vec![
        Block::text(lead),
        Block::Plots { plots },
        Block::table(overview::table(comparison, &Quantity::of_plane(rank))),
        Block::Plots {
            plots: charts::trends(comparison, &trended, false),
        },
    ]
}

pub(super) fn whole(report: &Report) -> Vec<Block> {
    let model = report.model.iter();
    let predicted =
        model.filter_map(|model| maps::predicted_sphere(report.comparison, model.sphere));
    let datasets = (1..).zip(report.datasets);
    let grids =
        datasets.filter_map(|(number, own)| maps::grid(report.comparison, number, &own.grids));
    let plots = predicted.chain(grids).collect();
    vec![Block::Plots { plots }]
}

pub(super) fn over_frequency(report: &Report) -> Vec<Block> {
    let sweep = report.model.as_ref().map(|model| model.sweep);
    let plots = maps::over_frequency(report.comparison, sweep);
    vec![Block::Plots { plots }]
}
