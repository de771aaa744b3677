//! The rectangular plot.

use super::axis::Scale;
use super::canvas::{Canvas, Drawing, FONT_SIZE, FRAME, GRID, Point, WIDTH};
use super::{Axis, ErrorBar, Plot, Role, Series, clip, hover, legend};
use crate::report::text::Font;

const LEFT: f64 = 64.0;
/// The width between the y axis and its label.
const TICK_ROOM: f64 = 36.0;
const RIGHT: f64 = WIDTH - 18.0;
const TOP: f64 = 34.0;
pub(super) const BOTTOM: f64 = 274.0;
/// More than this would hide the trace, so a dense sweep has a bar on only some points.
const MOST_ERROR_BARS: usize = 40;

/// The place on the page of a point of the unit square.
pub(super) fn to_page((x, y): Point) -> Point {
    (LEFT + x * (RIGHT - LEFT), BOTTOM - y * (BOTTOM - TOP))
}

pub(super) fn draw(plot: &Plot) -> Drawing {
    let series: Vec<&Series> = plot.drawn().collect();
    let points = || series.iter().flat_map(|series| &series.points);
    let x = plot.x.fit(points().map(|point| point.0));
    let bars = series.iter().flat_map(|series| &series.error_bars);
    let ends = bars.flat_map(|bar| [(bar.x, bar.low), (bar.x, bar.high)]);
    let in_view = points()
        .copied()
        .chain(ends)
        .filter(|point| clip::is_inside((x.fraction(point.0), 0.0)));
    let y = plot.y.fit(in_view.map(|point| point.1));

    let mut canvas = Canvas::default();
    legend::heading(&mut canvas, &plot.title, plot.is_synthetic());
    let mut entries = Vec::new();
    draw_frame(&mut canvas, (&plot.x, &x), (&plot.y, &y), |canvas| {
        for series in plot.drawn().rev() {
            entries.insert(0, (series, draw_series(canvas, series, &x, &y)));
        }
    });
    for strip in hover::strips(plot, &x) {
        let (from, to) = (strip.from, strip.to);
        let corners = [(from, 0.0), (to, 0.0), (to, 1.0), (from, 1.0)];
        canvas.hint(corners.map(to_page).to_vec(), &strip.lines);
    }
    let height = legend::entries(&mut canvas, &entries, BOTTOM + 46.0);
    canvas.finish(height, &plot.title)
}

/// Draws the grid, then `content`, and then the frame with its labels.
pub(super) fn draw_frame(
    canvas: &mut Canvas,
    (across, x): (&Axis, &Scale),
    (up, y): (&Axis, &Scale),
    content: impl FnOnce(&mut Canvas),
) {
    let mut grid = Vec::new();
    for (value, label) in x.ticks() {
        let (at, _) = to_page((x.fraction(value), 0.0));
        grid.push(vec![(at, TOP), (at, BOTTOM)]);
        canvas.text((at, BOTTOM + 19.0), "middle", &label);
    }
    let ticks = y.ticks();
    let widths = ticks
        .iter()
        .map(|(_, label)| Font::Regular.width(label, 1.0));
    let size = (TICK_ROOM / widths.fold(0.0, f64::max)).min(FONT_SIZE);
    let style = format!(r#" font-size="{size:.1}""#);
    for (value, label) in ticks {
        let (_, at) = to_page((0.0, y.fraction(value)));
        grid.push(vec![(LEFT, at), (RIGHT, at)]);
        canvas.styled_text((LEFT - 6.0, at + size / 3.0), "end", &style, &label);
    }
    canvas.rules(&grid, GRID);
    content(canvas);
    let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)];
    canvas.rules(&[corners.map(to_page).to_vec()], FRAME);

    let (centre, middle) = to_page((0.5, 0.5));
    canvas.text((centre, BOTTOM + 37.0), "middle", &across.label);
    let upright = r#" transform="rotate(-90)""#;
    canvas.styled_text((-middle, 15.0), "middle", upright, &up.label);
}

/// Along the top of a band and back along its bottom, in the unit square.
pub(super) fn band_outline(series: &Series, x: &Scale, y: &Scale) -> impl Iterator<Item = Point> {
    let edge = |end: fn(&ErrorBar) -> f64| {
        let bars = series.error_bars.iter();
        let points = bars.map(|bar| (x.fraction(bar.x), y.fraction(end(bar)).clamp(0.0, 1.0)));
        clip::visible_runs(&points.collect::<Vec<_>>()).concat()
    };
    let (top, bottom) = (edge(|bar| bar.high), edge(|bar| bar.low));
    top.into_iter().chain(bottom.into_iter().rev())
}

/// Gives whether any of `series` lies in the frame.
fn draw_series(canvas: &mut Canvas, series: &Series, x: &Scale, y: &Scale) -> bool {
    if series.role == Role::Band {
        canvas.shade(band_outline(series, x, y).map(to_page).collect());
        return true;
    }
    let to_unit = |point: &Point| (x.fraction(point.0), y.fraction(point.1));
    let points: Vec<Point> = series.points.iter().map(to_unit).collect();
    let lines: Vec<Vec<Point>> = clip::visible_runs(&points)
        .into_iter()
        .map(|run| run.into_iter().map(to_page).collect())
        .collect();
    let markers: Vec<Point> = points
        .into_iter()
        .filter(|point| legend::has_markers(series) && clip::is_inside(*point))
        .map(to_page)
        .collect();
    draw_error_bars(canvas, series, x, y);
    canvas.trace(series, &lines, &markers);
    !(lines.is_empty() && markers.is_empty())
}

/// Each bar as far as it lies in the frame, with a cap on each end that does.
fn draw_error_bars(canvas: &mut Canvas, series: &Series, x: &Scale, y: &Scale) {
    let step = series.error_bars.len().div_ceil(MOST_ERROR_BARS).max(1);
    let mut lines = Vec::new();
    for bar in series.error_bars.iter().step_by(step) {
        let ends = [bar.low, bar.high].map(|end| (x.fraction(bar.x), y.fraction(end)));
        let stems = clip::visible_runs(&ends).into_iter();
        lines.extend(stems.map(|stem| stem.into_iter().map(to_page).collect()));
        let caps = ends
            .into_iter()
            .filter(|end| clip::is_inside(*end))
            .map(to_page);
        lines.extend(caps.map(|(x, y)| vec![(x - 3.0, y), (x + 3.0, y)]));
    }
    if !lines.is_empty() {
        canvas.rules(&lines, series.pen.colour);
    }
}
