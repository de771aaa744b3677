//! The report's plots against angle.

use super::charts::{band, prefix, series, swept_band};
use super::plot::{Axis, Chart, Plot, Role, Series};
use super::wording::capitalised;
use crate::study::{Comparison, Quantity, Rank, Source, Spot};
use crate::units::{format_frequency, format_trimmed};

/// How far below its peak a pattern is shown, in dB.
const DEPTH: f64 = 50.0;
/// A beam wider than this, in degrees, is shown all the way round, as far as it is known.
const BROAD: f64 = 40.0;

pub(super) fn angle_axis(comparison: &Comparison, rank: Rank, reach: f64, step: f64) -> Axis {
    let axis = Axis::new(match (&comparison.predicted, rank) {
        (Some(_), Rank::First) => "Angle from the normal, away from the feed (°)",
        (Some(_), Rank::Second) => "Angle from the H-plane, toward +y (°)",
        (None, _) => "Angle (°)",
    });
    axis.between(-reach, reach).ticked_every(step)
}

/// The name of a plane, to start a title.
pub(super) fn plane_title(comparison: &Comparison, rank: Rank) -> String {
    capitalised(&comparison.planes[rank as usize].noun())
}

/// In degrees: the front half, unless a cut of `source` at one of `spots` goes round the back and
/// its beam is broad or points there.
pub(super) fn reach(source: &Source, rank: Rank, spots: impl IntoIterator<Item = Spot>) -> f64 {
    let [beam, width, ..] = Quantity::of_plane(rank);
    let needs_back = |spot| {
        let cut = source.cuts[rank as usize].get(&spot);
        let mut samples = cut
            .into_iter()
            .flat_map(|cut| cut.angles.iter().zip(&cut.co));
        let has_back = samples.any(|(angle, level)| angle.abs() > 91.0 && level.is_finite());
        source
            .value(beam, spot)
            .is_some_and(|angle| angle.abs() > 80.0)
            || has_back && source.value(width, spot).is_none_or(|width| width > BROAD)
    };
    if spots.into_iter().any(needs_back) {
        180.0
    } else {
        90.0
    }
}

/// A rectangular and a polar overlay of one plane at each frequency that has one.
pub(super) fn overlays(comparison: &Comparison, rank: Rank) -> Vec<Chart> {
    let mut charts = Vec::new();
    for spot in comparison.overlaid(rank) {
        let mut plot = overlay(comparison, rank, spot);
        if plot.is_empty() {
            continue;
        }
        let prefix = prefix(comparison, rank);
        let name = |kind| format!("{prefix}{kind}-{}GHz", format_trimmed(spot.gigahertz(), 6));
        charts.push(Chart::rectangular(&name("pattern"), &plot));
        let mut points = plot.series.iter().flat_map(|series| &series.points);
        let has_back = points.any(|(angle, level)| angle.abs() > 91.0 && *level > -DEPTH);
        plot.x = angle_axis(comparison, rank, if has_back { 180.0 } else { 90.0 }, 30.0);
        plot.title += ", polar";
        // Scripts know a project's central E-plane by this name.
        let is_central = (rank, spot) == (Rank::Second, comparison.centre);
        let name = match comparison.predicted {
            Some(_) if is_central => "e-plane".to_owned(),
            _ => name("polar"),
        };
        charts.push(Chart::polar(&name, &plot));
    }
    charts
}

fn overlay(comparison: &Comparison, rank: Rank, spot: Spot) -> Plot {
    let (mut all, mut widest) = (Vec::new(), 90.0_f64);
    let count = comparison.sources().count();
    for (index, source) in comparison.traces().enumerate() {
        let Some((own, cut)) = source.cut_near(rank, spot) else {
            continue;
        };
        widest = widest.max(reach(source, rank, [own]));
        let mut name = source.label();
        if own != spot {
            name += &format!(" at {}", format_frequency(own.hertz()));
        }
        let points = |levels: &[f64]| cut.angles.iter().copied().zip(levels.to_vec()).collect();
        // An as-built prediction's cross-polar level is as far below a real one as the drawing's.
        let cross = cut.cross.as_deref().filter(|_| index < count);
        let cross = cross.map(|cross| Series {
            name: format!("{name}, cross-polar"),
            ..series(index, source, Role::Companion, points(cross))
        });
        all.push(Series {
            name,
            ..series(index, source, Role::Curve, points(&cut.co))
        });
        all.extend(cross);
    }
    all.extend(pattern_band(comparison, spot).filter(|_| rank == Rank::First));
    let plane = plane_title(comparison, rank);
    Plot {
        title: format!("{plane} at {}", format_frequency(spot.hertz())),
        x: angle_axis(comparison, rank, widest, widest / 3.0),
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
