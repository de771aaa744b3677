//! The report's plots against frequency. A source keeps one pen throughout.

use super::plot::{Axis, Chart, ErrorBar, Pen, Plot, Role, Series, Smith};
use super::wording::{Wording, frequency_span};
use crate::study::tolerance::Band;
use crate::study::{Comparison, Kind, Plane, Quantity, Rank, Source, Spot};

/// The most values that are drawn as markers rather than as a line.
const MOST_MARKERS: usize = 25;
/// Below this, in dB, a band of side lobes rests on boards that have none.
const NO_LOBE: f64 = -100.0;
/// How far either side of the centre frequency, as a share of it, the Smith chart runs: for a row of
/// slots, and for an antenna that may have a wider band.
const SMITH_REACH: [f64; 2] = [0.04, 0.1];

pub(super) fn series(index: usize, source: &Source, role: Role, points: Vec<(f64, f64)>) -> Series {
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
pub(super) fn band(points: impl Iterator<Item = (f64, Band)>, offset: f64) -> Series {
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

pub(super) fn swept_band(comparison: &Comparison, quantity: Quantity) -> Option<&[(Spot, Band)]> {
    let mut sweeps = comparison.bands.as_ref()?.sweeps.iter();
    Some(&sweeps.find(|(own, _)| *own == quantity)?.1)
}

/// What the names of a plane's plots start with.
pub(super) fn prefix(comparison: &Comparison, rank: Rank) -> &'static str {
    match (rank, &comparison.planes[rank as usize]) {
        (Rank::First, _) => "",
        (Rank::Second, Plane::E) => "e-plane-",
        (Rank::Second, _) => "second-plane-",
    }
}

/// Each of `quantities` that some source gives, against frequency. One value makes no plot, unless
/// there is a prediction over the band to set it beside.
pub(super) fn trends(
    comparison: &Comparison,
    quantities: &[Quantity],
    is_deembedded: bool,
) -> Vec<Chart> {
    let is_given = |quantity: &&Quantity| {
        let is_predicted = comparison.predicted.is_some() && quantity.rank() != Some(Rank::Second);
        let least = if is_predicted { 1 } else { 2 };
        comparison.sources().any(|source| {
            let values = source.curve(**quantity).filter(|own| own.1.is_some());
            values.take(least).count() == least
        })
    };
    quantities
        .iter()
        .filter(is_given)
        .map(|&quantity| {
            let mut plot = trend(comparison, quantity);
            let prefix = quantity.rank().map_or("", |rank| prefix(comparison, rank));
            let mut name = format!("{prefix}{}", quantity.in_first_plane().key());
            if is_deembedded {
                plot.title += ", de-embedded";
                name += "-deembedded";
            }
            Chart::rectangular(&name, &plot)
        })
        .collect()
}

/// The gain about the datasets' frequencies, on a scale that shows their error bars.
pub(super) fn gain_detail(comparison: &Comparison) -> Option<Chart> {
    comparison.predicted.as_ref()?;
    let gains = comparison
        .datasets
        .iter()
        .flat_map(|s| s.curve(Quantity::Gain));
    let (low, high) = gains
        .filter_map(|(spot, gain)| gain.map(|_| (spot.gigahertz(), spot.gigahertz())))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    let margin = ((high - low) / 10.0).max(low / 100.0);
    let mut plot = trend(comparison, Quantity::Gain);
    plot.title += ", enlarged";
    plot.x = plot.x.between(low - margin, high + margin);
    Some(Chart::rectangular("gain_dbi-enlarged", &plot))
}

fn trend(comparison: &Comparison, quantity: Quantity) -> Plot {
    let wording = Wording::within(comparison, quantity);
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
            .filter(|_| !(source.has_external_directivity && quantity == Quantity::Directivity))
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
        let points = points
            .iter()
            .filter(|(_, own)| quantity != Quantity::SideLobes || own.low > NO_LOBE);
        band(points.map(|(spot, own)| (spot.gigahertz(), *own)), 0.0)
    });
    let (least, most) = match quantity.counterpart().in_first_plane() {
        Quantity::S11 | Quantity::S21 | Quantity::CrossPolarisation => (5.0, 50.0),
        Quantity::Efficiency | Quantity::RadiationEfficiency => (20.0, f64::INFINITY),
        Quantity::Gain | Quantity::GainWithoutMismatch | Quantity::Directivity => (2.0, 50.0),
        _ => (2.0, f64::INFINITY),
    };
    let title = match quantity {
        Quantity::S11 => "Reflection at the feed",
        Quantity::S21 if comparison.predicted.is_some() => "Transmission to the load",
        Quantity::S21 => "Transmission to port 2",
        Quantity::Efficiency => "Realised gain over directivity",
        _ => &wording.name,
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
    if comparison.predicted.is_none() {
        let values = comparison
            .sources()
            .flat_map(|source| source.curve(quantity));
        let spots = values.filter_map(|(spot, value)| value.map(|_| (spot, spot)));
        let ends = spots.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = gigahertz(ends.unwrap_or(comparison.span()));
        let is_sweep = matches!(quantity, Quantity::S11 | Quantity::S21);
        let margin = if is_sweep { 0.0 } else { (high - low) / 20.0 };
        return (low - margin, high + margin);
    }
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

/// Every complex S11 near the centre frequency. Over the whole band the loci would be a tangle.
pub(super) fn smith(comparison: &Comparison) -> Option<Chart> {
    let centre = comparison.centre.hertz();
    let reach = SMITH_REACH[usize::from(comparison.predicted.is_none())];
    let near = Spot::new(centre * (1.0 - reach))..=Spot::new(centre * (1.0 + reach));
    let leader = comparison.sources().find(|s| !s.reflections.is_empty())?;
    let (low, high) = match leader.reflections.range(near.clone()).count() {
        0..5 => comparison.span(),
        _ if comparison.predicted.is_some() => near.into_inner(),
        _ => {
            let known = comparison
                .sources()
                .flat_map(|s| s.reflections.range(near.clone()));
            let spots = known.map(|(spot, _)| (*spot, *spot));
            spots.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?
        }
    };
    let locus = |(index, source): (usize, &Source)| {
        let samples = source.reflections.range(low..=high);
        let (gigahertz, points): (Vec<f64>, _) = samples
            .map(|(spot, s11)| (spot.gigahertz(), (s11.re, s11.im)))
            .unzip();
        (!gigahertz.is_empty()).then(|| (series(index, source, Role::Curve, points), gigahertz))
    };
    let smith = Smith {
        title: format!("S11 {}", frequency_span((low.hertz(), high.hertz()))),
        marked: comparison.centre.gigahertz(),
        loci: comparison.traces().enumerate().filter_map(locus).collect(),
    };
    (!smith.loci.is_empty()).then(|| Chart::smith("smith", &smith))
}
