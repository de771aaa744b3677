//! The report's plots against angle.

use super::charts::{band, series, swept_band};
use super::plot::{Axis, Chart, Map, Plot, Role, Series};
use crate::network::calibration::spread;
use crate::pattern::Cut;
use crate::solver::Prediction;
use crate::study::{Comparison, Kind, Quantity, Source, Spot};
use crate::units::{format_frequency, format_trimmed};

/// How far below its peak a pattern is shown, in dB.
const DEPTH: f64 = 50.0;
/// The fewest and the most frequencies of a map.
const MAP_ROWS: (usize, usize) = (3, 101);
/// A map's angles, from one side of the normal to the other.
const MAP_STEPS: u32 = 360;

fn angle_axis(reach: f64, step: f64) -> Axis {
    let axis = Axis::new("Angle from the normal, away from the feed (°)");
    axis.between(-reach, reach).ticked_every(step)
}

/// In degrees: the front half, unless a beam of `source` at one of `spots` points behind it.
fn reach(source: &Source, spots: impl IntoIterator<Item = Spot>) -> f64 {
    let beam = |spot| source.value(Quantity::Beam, spot);
    let mut beams = spots.into_iter().filter_map(beam);
    if beams.any(|angle| angle.abs() > 80.0) {
        180.0
    } else {
        90.0
    }
}

/// A rectangular and a polar overlay at each frequency that has one.
pub(super) fn overlays(comparison: &Comparison) -> Vec<Chart> {
    let mut charts = Vec::new();
    for spot in comparison.overlaid() {
        let mut plot = overlay(comparison, spot);
        if plot.is_empty() {
            continue;
        }
        let name = format!("{}GHz", format_trimmed(spot.gigahertz(), 6));
        charts.push(Chart::rectangular(&format!("pattern-{name}"), &plot));
        let mut points = plot.series.iter().flat_map(|series| &series.points);
        let has_back = points.any(|(angle, level)| angle.abs() > 91.0 && *level > -DEPTH);
        plot.x = angle_axis(if has_back { 180.0 } else { 90.0 }, 30.0);
        plot.title += ", polar";
        charts.push(Chart::polar(&format!("polar-{name}"), &plot));
    }
    charts
}

fn overlay(comparison: &Comparison, spot: Spot) -> Plot {
    let mut all = Vec::new();
    for (index, source) in comparison.traces().enumerate() {
        let Some(cut) = source.cuts.get(&spot) else {
            continue;
        };
        let points = |levels: &[f64]| cut.angles.iter().copied().zip(levels.to_vec()).collect();
        all.push(series(index, source, Role::Curve, points(&cut.co)));
        // An as-built prediction's cross-polar level is as far below a real one as the drawing's.
        let is_as_built = index > comparison.datasets.len();
        let cross = cut.cross.as_deref().filter(|_| !is_as_built);
        all.extend(cross.map(|cross| Series {
            name: format!("{}, cross-polar", source.label()),
            ..series(index, source, Role::Companion, points(cross))
        }));
    }
    all.extend(pattern_band(comparison, spot));
    let reaches = comparison.traces().map(|source| reach(source, [spot]));
    let reach = reaches.fold(0.0, f64::max);
    Plot {
        title: format!("H-plane at {}", format_frequency(spot.hertz())),
        x: angle_axis(reach, reach / 3.0),
        y: Axis::new("Level relative to own peak (dB)").between(-DEPTH, 2.0),
        series: all,
    }
}

/// The band of the pattern at `spot`, relative to the median board's peak.
fn pattern_band(comparison: &Comparison, spot: Spot) -> Option<Series> {
    let mut peaks = swept_band(comparison, Quantity::Gain)?.iter();
    let (_, peak) = peaks.find(|(own, _)| *own == spot)?;
    let mut patterns = comparison.bands.as_ref()?.patterns.iter();
    let (_, points) = patterns.find(|(own, _)| *own == spot)?;
    Some(band(points.iter().copied(), peak.median))
}

/// A map of the prediction over the band, and one of each dataset that has enough patterns.
pub(super) fn maps(comparison: &Comparison, sweep: &Prediction) -> Vec<Chart> {
    let predicted = sweep.patterns.iter();
    let predicted = predicted.filter_map(|p| Some((Spot::new(p.frequency?), p.main_cut()?)));
    let mut charts = Vec::new();
    let predicted = map(&comparison.predicted, predicted.collect(), 90.0);
    charts.extend(predicted.map(|map| Chart::map("map-predicted", &map)));
    for (number, source) in (1..).zip(&comparison.datasets) {
        let cuts = source.cuts.iter().map(|(spot, cut)| (*spot, cut)).collect();
        let map = map(source, cuts, reach(source, source.cuts.keys().copied()));
        charts.extend(map.map(|map| Chart::map(&format!("map-dataset-{number}"), &map)));
    }
    charts
}

fn map(source: &Source, cuts: Vec<(Spot, &Cut)>, reach: f64) -> Option<Map> {
    let angle = |step| f64::from(step) * (2.0 * reach / f64::from(MAP_STEPS)) - reach;
    let angles: Vec<f64> = (0..=MAP_STEPS).map(angle).collect();
    let row = |(spot, cut): &(Spot, &Cut)| {
        let peak = cut.co.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let level = |angle: &f64| {
            // Beside a sector that was not scanned there is nothing to interpolate.
            let above = cut.angles.partition_point(|other| other < angle);
            let around = cut.co.get(above.saturating_sub(1)..=above)?;
            let is_scanned = cut.angles[above] == *angle || around.iter().all(|db| db.is_finite());
            cut.level_at(*angle).filter(|_| is_scanned)
        };
        let levels = angles.iter().map(level);
        let levels = levels.map(|db| db.map_or(f64::NAN, |db| db - peak));
        (spot.gigahertz(), levels.collect())
    };
    let rows: Vec<_> = spread(&cuts, MAP_ROWS.1).map(row).collect();
    (rows.len() >= MAP_ROWS.0).then(|| Map {
        title: format!("H-plane, {}", source.kind.word()),
        source: source.label(),
        synthetic: source.kind == Kind::Synthetic,
        x: angle_axis(reach, reach / 3.0),
        angles,
        rows,
    })
}
