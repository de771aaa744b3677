//! A 50 Ω line, a taper and a coplanar launch for any laminate and guide.

use super::{spread, to_micrometre};
use crate::antenna::{CoplanarLaunch, Feed, Guide, Laminate};
use crate::solver::{Microstrip, PORT_IMPEDANCE, transition};

/// The line is as long as the thesis's, which leaves room for an end-launch connector.
const LINE_LENGTH: f64 = 4e-3;
/// The shortest taper, which with the line keeps the connector's screws clear of the guide.
const SHORTEST_TAPER: f64 = 2e-3;
/// The room that the taper leaves for the copper round the guide's first vias.
const VIA_ROOM: f64 = 0.45e-3;

/// The narrowest gap that the default shop prefers to etch.
const LEAST_GAP: f64 = 0.15e-3;
/// The least gap that the default shop prefers between the strip and the connector's body.
const SIDE_GAP: f64 = 0.1e-3;
/// The launch's flare and its last gap, in substrate heights. Such a gap hardly loads the line.
const FLARE_LENGTH: f64 = 3.0;
const FLARE_GAP: f64 = 1.5;
/// The line behind a launch, which keeps the side grounds from the taper and leaves room for marks.
const LINE_BEHIND_LAUNCH: f64 = 2e-3;

/// The reflection that a wavelength of taper counts as, since a long taper radiates and cracks.
const LENGTH_COST: f64 = 0.05;

/// The dimensions of a feed that the user has settled.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FeedChoices {
    pub line_width: Option<f64>,
    pub line_length: Option<f64>,
    pub taper_width: Option<f64>,
    pub taper_length: Option<f64>,
    pub launch: Option<LaunchChoices>,
}

/// The same for a coplanar launch, with what its connector asks of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LaunchChoices {
    pub width: Option<f64>,
    pub gap: Option<f64>,
    pub length: f64,
    /// The width of the connector's insulator, which the strip and its two gaps should span.
    pub opening: f64,
}

/// Completes `chosen` to the feed with the least reflection over `band`.
pub(crate) fn feed(
    laminate: &Laminate,
    guide: &Guide,
    band: (f64, f64),
    chosen: FeedChoices,
) -> Feed {
    let centre = (band.0 + band.1) / 2.0;
    let line_width = chosen
        .line_width
        .unwrap_or_else(|| line_width(laminate, centre));
    let launch = chosen.launch.map(|own| launch(laminate, centre, own));
    let line_length = launch.map_or(LINE_LENGTH, |_| LINE_BEHIND_LAUNCH);
    let with_taper = |[taper_width, taper_length]: [f64; 2]| Feed {
        line_width,
        line_length: chosen.line_length.unwrap_or(line_length),
        launch,
        taper_width: chosen.taper_width.unwrap_or(to_micrometre(taper_width)),
        taper_length: chosen.taper_length.unwrap_or(to_micrometre(taper_length)),
    };
    if let (Some(width), Some(length)) = (chosen.taper_width, chosen.taper_length) {
        return with_taper([width, length]);
    }
    let frequencies = spread(band, 3);
    let wavelength =
        std::f64::consts::TAU / Microstrip::new(laminate, line_width, centre).propagation.im;
    let reflection = |taper: [f64; 2]| {
        let feed = with_taper(taper);
        let at = |&f: &f64| {
            transition(laminate, &feed, guide.equivalent_width(), f)
                .s11
                .norm()
        };
        frequencies.iter().map(at).fold(0.0, f64::max)
            + LENGTH_COST * feed.taper_length / wavelength
    };
    let widest = guide.width - guide.via_drill - 2.0 * VIA_ROOM;
    let shortest = SHORTEST_TAPER.max(wavelength / 8.0);
    let ranges = [
        (line_width.min(widest) / 2.0, widest.max(line_width / 2.0)),
        (shortest, shortest + wavelength / 2.0),
    ];
    with_taper(grid_search(ranges, reflection))
}

/// The width of a 50 Ω strip.
pub(super) fn line_width(laminate: &Laminate, frequency: f64) -> f64 {
    bisect(sizes(laminate), |width| {
        Microstrip::new(laminate, width, frequency).impedance > PORT_IMPEDANCE
    })
}

/// Completes `chosen` to a 50 Ω launch whose side grounds meet the connector's outer conductor, as
/// nearly as a gap that can be etched allows. On a thick laminate the strip is narrower than 50 Ω
/// wants, since otherwise it would touch that conductor.
pub(crate) fn launch(laminate: &Laminate, frequency: f64, chosen: LaunchChoices) -> CoplanarLaunch {
    let impedance = |width, gap| Microstrip::coplanar(laminate, width, gap, frequency).impedance;
    let width_for = |gap| bisect(sizes(laminate), |own| impedance(own, gap) > PORT_IMPEDANCE);
    let gaps = (LEAST_GAP, laminate.thickness.max(LEAST_GAP));
    let gap = chosen.gap.unwrap_or_else(|| match chosen.width {
        Some(width) => bisect(gaps, |gap| impedance(width, gap) < PORT_IMPEDANCE),
        None => bisect(gaps, |gap| width_for(gap) + 2.0 * gap < chosen.opening),
    });
    let widest = to_micrometre(chosen.opening - 2.0 * SIDE_GAP).max(LEAST_GAP);
    let flare_length = (FLARE_LENGTH * laminate.thickness).min(chosen.length / 2.0);
    CoplanarLaunch {
        width: chosen.width.unwrap_or_else(|| width_for(gap).min(widest)),
        gap,
        length: chosen.length,
        flare_length: to_micrometre(flare_length),
        flare_gap: to_micrometre(FLARE_GAP * laminate.thickness).max(gap),
    }
}

/// The range in which a strip's width is sought.
fn sizes(laminate: &Laminate) -> (f64, f64) {
    (0.01 * laminate.thickness, 20.0 * laminate.thickness)
}

/// The size between `low` and `high`, to the micrometre, at which it stops being too small.
fn bisect((mut low, mut high): (f64, f64), is_too_small: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..30 {
        let size = (low + high) / 2.0;
        *(if is_too_small(size) {
            &mut low
        } else {
            &mut high
        }) = size;
    }
    to_micrometre(low)
}

/// The least `cost` within `ranges`, on a grid that closes in on its best point.
fn grid_search(mut ranges: [(f64, f64); 2], cost: impl Fn([f64; 2]) -> f64) -> [f64; 2] {
    let mut best = ranges.map(|range| range.0);
    for _ in 0..4 {
        let [xs, ys] = ranges.map(|range| spread(range, 9));
        let grid = xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y]));
        let scored = grid.map(|point| (cost(point), point));
        best = scored
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(best, |found| found.1);
        for (range, best) in ranges.iter_mut().zip(best) {
            let reach = (range.1 - range.0) / 6.0;
            *range = ((best - reach).max(range.0), (best + reach).min(range.1));
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::{Antenna, thesis_antenna};

    #[test]
    fn a_launch_has_50_ohms_and_spans_the_opening_unless_it_would_touch_the_body() {
        let mut laminate = thesis_antenna().laminate;
        let chosen = LaunchChoices {
            width: None,
            gap: None,
            length: 6e-3,
            opening: 1.6e-3,
        };
        let impedance = |laminate: &Laminate, own: CoplanarLaunch| {
            Microstrip::coplanar(laminate, own.width, own.gap, 25e9).impedance
        };
        let thin = launch(&laminate, 25e9, chosen);
        assert!((thin.width + 2.0 * thin.gap - 1.6e-3).abs() < 5e-6);
        assert!((impedance(&laminate, thin) - 50.0).abs() < 0.05);
        let stated = LaunchChoices {
            width: Some(thin.width),
            ..chosen
        };
        assert!((launch(&laminate, 25e9, stated).gap - thin.gap).abs() < 3e-6);

        laminate.thickness = 1.5e-3;
        let thick = launch(&laminate, 25e9, chosen);
        assert_eq!((thick.width, thick.gap), (1.4e-3, LEAST_GAP));
    }

    #[test]
    fn the_thesis_laminate_gets_about_the_thesis_feed() {
        let Antenna {
            laminate, guide, ..
        } = thesis_antenna();
        let found = feed(&laminate, &guide, (24e9, 26e9), FeedChoices::default());
        assert!((found.line_width / 1.25e-3 - 1.0).abs() < 0.08, "{found:?}");
        assert!((found.taper_width / 2.1e-3 - 1.0).abs() < 0.25, "{found:?}");
        for frequency in spread((24e9, 26e9), 9) {
            assert!(
                transition(&laminate, &found, guide.equivalent_width(), frequency)
                    .s11
                    .norm()
                    < 0.05
            );
        }
    }
}
