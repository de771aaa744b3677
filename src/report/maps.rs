//! The report's maps: a plane against frequency, and a whole pattern against its two angles.

use super::charts::prefix;
use super::pattern_charts::{angle_axis, plane_title, reach};
use super::plot::{Axis, Chart, Map};
use crate::input::Heading;
use crate::network::calibration::spread;
use crate::pattern::{Cut, Pattern};
use crate::solver::{Prediction, Sphere};
use crate::study::{Comparison, Kind, Plane, Rank, Source, Spot};
use crate::units::format_frequency;

/// The fewest and the most rows of a map.
const ROWS: (usize, usize) = (3, 101);
/// A map's angles, from one side of the normal to the other.
const STEPS: u32 = 360;

/// A map of the cuts of `source`, each with its place on the upright axis and the level that is
/// its 0 dB. Its angles run `reach` degrees either way.
fn map(source: &Source, cuts: &[(f64, &Cut, f64)], reach: f64) -> Option<Map> {
    let angle = |step| f64::from(step) * (2.0 * reach / f64::from(STEPS)) - reach;
    let angles: Vec<f64> = (0..=STEPS).map(angle).collect();
    let row = |&(place, cut, peak): &(f64, &Cut, f64)| {
        let level = |angle: &f64| {
            let mut turns = [0.0, 360.0, -360.0].into_iter();
            let level = turns.find_map(|turn| cut.level_within_scan(angle + turn));
            level.map_or(f64::NAN, |db| db - peak)
        };
        (place, angles.iter().map(level).collect())
    };
    let rows: Vec<_> = spread(cuts, ROWS.1).map(row).collect();
    (rows.len() >= ROWS.0).then(|| Map {
        title: String::new(),
        source: source.label(),
        synthetic: source.kind == Kind::Synthetic,
        x: Axis::new(""),
        y: "Frequency (GHz)",
        scale: "Level relative to the peak at each frequency",
        angles,
        rows,
    })
}

/// A map of the prediction over the band, and one of each dataset's plane that has enough patterns.
pub(super) fn over_frequency(comparison: &Comparison, sweep: Option<&Prediction>) -> Vec<Chart> {
    let chart = |name: &str, source: &Source, rank, cuts: Vec<(Spot, &Cut)>, reach: f64| {
        let rows = cuts
            .into_iter()
            .map(|(spot, cut)| (spot.gigahertz(), cut, cut.highest()));
        let map = Map {
            title: format!("{}, {}", plane_title(comparison, rank), source.kind.word()),
            x: angle_axis(comparison, rank, reach, reach / 3.0),
            ..map(source, &rows.collect::<Vec<_>>(), reach)?
        };
        Some(Chart::map(
            &format!("{}{name}", prefix(comparison, rank)),
            &map,
        ))
    };
    let mut charts = Vec::new();
    if let Some((source, sweep)) = comparison.predicted.as_ref().zip(sweep) {
        let cuts = sweep.patterns.iter();
        let cuts = cuts.filter_map(|p| Some((Spot::new(p.frequency?), p.main_cut()?)));
        charts.extend(chart(
            "map-predicted",
            source,
            Rank::First,
            cuts.collect(),
            90.0,
        ));
    }
    for rank in Rank::BOTH {
        for (number, source) in (1..).zip(&comparison.datasets) {
            let own = &source.cuts[rank as usize];
            let cuts = own.iter().map(|(spot, cut)| (*spot, cut)).collect();
            let reach = reach(source, rank, own.keys().copied());
            charts.extend(chart(
                &format!("map-dataset-{number}"),
                source,
                rank,
                cuts,
                reach,
            ));
        }
    }
    charts
}

/// The map of `cuts`, each at its value of the second angle, against the axes `labels`.
fn whole(
    source: &Source,
    hertz: f64,
    cuts: &[(f64, &Cut)],
    labels: [&'static str; 2],
) -> Option<Map> {
    let top = cuts
        .iter()
        .map(|(_, cut)| cut.highest())
        .fold(f64::MIN, f64::max);
    let angles = cuts.iter().flat_map(|(_, cut)| &cut.angles);
    let widest = angles.fold(0.0, |widest, angle| angle.abs().max(widest));
    let reach = [30.0, 90.0]
        .into_iter()
        .find(|reach| widest <= *reach)
        .unwrap_or(180.0);
    let rows: Vec<_> = cuts
        .iter()
        .map(|(place, cut)| (*place, *cut, top))
        .collect();
    Some(Map {
        title: format!(
            "Co-polar pattern at {}, {}",
            format_frequency(hertz),
            source.kind.word()
        ),
        x: Axis::new(labels[0])
            .between(-reach, reach)
            .ticked_every(reach / 3.0),
        y: labels[1],
        scale: "Level relative to the peak",
        ..map(source, &rows, reach)?
    })
}

/// The predicted pattern in every direction at the centre frequency.
pub(super) fn predicted_sphere(comparison: &Comparison, sphere: &Sphere) -> Option<Chart> {
    let cones: Vec<_> = sphere
        .cones
        .iter()
        .map(|(elevation, cut)| (*elevation, cut))
        .collect();
    let labels = [
        "Azimuth from the normal, away from the feed (°)",
        "Elevation toward +y (°)",
    ];
    let map = whole(
        comparison.predicted.as_ref()?,
        comparison.centre.hertz(),
        &cones,
        labels,
    )?;
    Some(Chart::map("sphere-predicted", &map))
}

/// The one of the `grids` of dataset `number` that is nearest to the centre frequency.
pub(super) fn grid(comparison: &Comparison, number: usize, grids: &[Pattern]) -> Option<Chart> {
    let hertz = |pattern: &Pattern| pattern.frequency.unwrap_or_default();
    let distance = |pattern: &Pattern| (hertz(pattern) - comparison.centre.hertz()).abs();
    let pattern = grids
        .iter()
        .filter(|pattern| pattern.coverage.is_some())
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let (fixed, labels) = match Plane::named(&pattern.cuts.first()?.label)? {
        Plane::Phi(_) => ("phi", ["The file’s θ (°)", "The file’s φ (°)"]),
        Plane::Theta(_) => ("theta", ["The file’s φ (°)", "The file’s θ (°)"]),
        Plane::Azimuth => ("el", ["The file’s azimuth (°)", "The file’s elevation (°)"]),
        _ => return None,
    };
    let place = |cut: &Cut| Heading::parse(&cut.label).variable(fixed)?.value;
    let mut cuts: Vec<_> = pattern
        .cuts
        .iter()
        .filter_map(|cut| Some((place(cut)?, cut)))
        .collect();
    cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
    cuts.dedup_by_key(|(place, _)| *place);
    let map = whole(
        &comparison.datasets[number - 1],
        hertz(pattern),
        &cuts,
        labels,
    )?;
    Some(Chart::map(&format!("sphere-dataset-{number}"), &map))
}
