//! The report's plots. A source keeps one pen throughout.

use super::plot::{Axis, ErrorBar, Pen, Plot, Role, Series};
use super::wording::Wording;
use crate::study::tolerance::Band;
use crate::study::{Comparison, Kind, Quantity, Source, Spot};
use crate::units::format_frequency;

/// The most values that are drawn as markers rather than as a line.
const MOST_MARKERS: usize = 25;
/// How far below its peak a pattern is shown, in dB.
const PATTERN_DEPTH: f64 = 50.0;

fn series(index: usize, source: &Source, role: Role, points: Vec<(f64, f64)>) -> Series {
    Series {
        name: source.label(),
        role,
        pen: Pen::nth(index),
        synthetic: source.kind == Kind::Synthetic,
        points,
        error_bars: Vec::new(),
    }
}

/// The tolerance band through `points`, lowered by `offset`.
fn band(points: impl Iterator<Item = (f64, Band)>, offset: f64) -> Series {
    let (points, error_bars) = points
        .map(|(x, band)| {
            let (low, high) = (band.low - offset, band.high - offset);
            ((x, band.median - offset), ErrorBar { x, low, high })
        })
        .unzip();
    Series {
        name: "Tolerance band, 5th to 95th percentile".to_owned(),
        role: Role::Band,
        pen: Pen::nth(0),
        synthetic: false,
        points,
        error_bars,
    }
}

fn swept_band(comparison: &Comparison, quantity: Quantity) -> Option<&[(Spot, Band)]> {
    let mut sweeps = comparison.bands.as_ref()?.sweeps.iter();
    Some(&sweeps.find(|(own, _)| *own == quantity)?.1)
}

/// The band of the pattern at `spot`, relative to the median board's peak.
fn pattern_band(comparison: &Comparison, spot: Spot) -> Option<Series> {
    let mut peaks = swept_band(comparison, Quantity::Gain)?.iter();
    let (_, peak) = peaks.find(|(own, _)| *own == spot)?;
    let mut patterns = comparison.bands.as_ref()?.patterns.iter();
    let (_, points) = patterns.find(|(own, _)| *own == spot)?;
    Some(band(points.iter().copied(), peak.median))
}

/// Each of `quantities` that some source gives, against frequency.
pub(super) fn trends(comparison: &Comparison, quantities: &[Quantity]) -> Vec<Plot> {
    let is_given = |quantity: &&Quantity| {
        let mut figures = comparison
            .sources()
            .flat_map(|source| source.curve(**quantity));
        figures.any(|(_, value)| value.is_some())
    };
    quantities
        .iter()
        .filter(is_given)
        .map(|&q| trend(comparison, q))
        .collect()
}

fn trend(comparison: &Comparison, quantity: Quantity) -> Plot {
    let wording = Wording::of(quantity);
    let series = comparison.traces().enumerate().map(|(index, source)| {
        let quantity = match source.kind {
            Kind::Predicted => quantity.counterpart(),
            _ => quantity,
        };
        let bars = source.curve(quantity).filter_map(|(spot, value)| {
            let (value, reach) = (value?, source.uncertainty(quantity, spot)?);
            Some(ErrorBar {
                x: spot.gigahertz(),
                low: (value - reach) * wording.factor,
                high: (value + reach) * wording.factor,
            })
        });
        let mut points: Vec<(f64, f64)> = source
            .curve(quantity)
            .map(|(spot, value)| (spot.gigahertz(), value.unwrap_or(f64::NAN) * wording.factor))
            .collect();
        let role = match points.iter().filter(|point| point.1.is_finite()).count() {
            0 => {
                points.clear();
                Role::Samples
            }
            1..=MOST_MARKERS => Role::Samples,
            _ => Role::Curve,
        };
        Series {
            error_bars: bars.collect(),
            ..series(index, source, role, points)
        }
    });
    let band = swept_band(comparison, quantity).map(|points| {
        band(
            points.iter().map(|(spot, own)| (spot.gigahertz(), *own)),
            0.0,
        )
    });
    let (least, most) = match quantity.counterpart() {
        Quantity::S11 | Quantity::S21 | Quantity::CrossPolarisation => (5.0, 50.0),
        Quantity::Efficiency => (20.0, f64::INFINITY),
        Quantity::Gain | Quantity::GainWithoutMismatch | Quantity::Directivity => (2.0, 30.0),
        _ => (2.0, f64::INFINITY),
    };
    let title = match quantity {
        Quantity::S11 => "Reflection at the feed",
        Quantity::S21 => "Transmission to the load",
        Quantity::Efficiency => "Realised gain over directivity",
        _ => wording.name,
    };
    let (start, stop) = frequency_range(comparison, quantity);
    Plot {
        title: title.to_owned(),
        x: Axis::new("Frequency (GHz)").between(start, stop),
        y: Axis::new(Wording::of(quantity.counterpart()).label()).spanning(least, most),
        series: series.chain(band).collect(),
    }
}

/// In GHz. The beam's finer figures run wild toward the band's ends, which would hide their
/// differences, so they are shown around the frequencies at which they are compared.
fn frequency_range(comparison: &Comparison, quantity: Quantity) -> (f64, f64) {
    let gigahertz = |(low, high): (Spot, Spot)| (low.gigahertz(), high.gigahertz());
    let (low, high) = gigahertz(comparison.compared_span(quantity));
    let over_band = [
        Quantity::S11,
        Quantity::S21,
        Quantity::Beam,
        Quantity::Gain,
        Quantity::EfficiencyByPowerBudget,
    ];
    if over_band.contains(&quantity) || low == high {
        return gigahertz(comparison.span());
    }
    let margin = (high - low) / 4.0;
    (low - margin, high + margin)
}

/// An overlay for the centre frequency and for each at which a dataset has a pattern.
pub(super) fn patterns(comparison: &Comparison) -> Vec<Plot> {
    let spots = comparison.overlaid();
    let plots = spots.into_iter().map(|spot| overlay(comparison, spot));
    plots.filter(|plot| !plot.is_empty()).collect()
}

fn overlay(comparison: &Comparison, spot: Spot) -> Plot {
    let mut all = Vec::new();
    // The front half, unless some beam points behind it.
    let mut reach = 90.0;
    for (index, source) in comparison.traces().enumerate() {
        let Some(cut) = source.cuts.get(&spot) else {
            continue;
        };
        let beam = source.value(Quantity::Beam, spot);
        if beam.is_some_and(|angle| angle.abs() > 80.0) {
            reach = 180.0;
        }
        let points = |levels: &[f64]| cut.angles.iter().copied().zip(levels.to_vec()).collect();
        all.push(series(index, source, Role::Curve, points(&cut.co)));
        all.extend(cut.cross.as_deref().map(|cross| Series {
            name: format!("{}, cross-polar", source.label()),
            ..series(index, source, Role::Companion, points(cross))
        }));
    }
    all.extend(pattern_band(comparison, spot));
    Plot {
        title: format!("H-plane at {}", format_frequency(spot.hertz())),
        x: Axis::new("Angle from the normal, toward the load (°)")
            .between(-reach, reach)
            .ticked_every(reach / 3.0),
        y: Axis::new("Level relative to own peak (dB)").between(-PATTERN_DEPTH, 1.0),
        series: all,
    }
}
