//! A pattern on a disc, with 0° at the top and angles rising clockwise.

use super::canvas::{Canvas, Drawing, FRAME, GRID, Point, WIDTH};
use super::cartesian::band_outline;
use super::{Plot, Role, clip, hover, legend};

const TOP: f64 = 54.0;
/// The radii of a half disc and of a whole one.
const RADII: [f64; 2] = [196.0, 140.0];

/// `plot`, whose x axis runs from −90° to 90° or from −180° to 180°.
pub(super) fn draw(plot: &Plot) -> Drawing {
    let (x, y) = (plot.x.fit([].into_iter()), plot.y.fit([].into_iter()));
    let is_whole = x.high > 90.0;
    let radius = RADII[usize::from(is_whole)];
    let to_page = |(along, out): Point| {
        let (sine, cosine) = (x.low + along * (x.high - x.low)).to_radians().sin_cos();
        let reach = out * radius;
        (WIDTH / 2.0 + reach * sine, TOP + radius - reach * cosine)
    };
    let ring = |out: f64| {
        let steps = (0..=90).map(|step| to_page((f64::from(step) / 90.0, out)));
        steps.collect::<Vec<_>>()
    };
    let mut canvas = Canvas::default();
    legend::heading(&mut canvas, &plot.title, plot.is_synthetic());

    let levels = y.ticks();
    let mut grid: Vec<_> = levels.iter().map(|(db, _)| ring(y.fraction(*db))).collect();
    for (angle, label) in x.ticks().into_iter().skip(usize::from(is_whole)) {
        let along = x.fraction(angle);
        grid.push(vec![to_page((along, 0.0)), to_page((along, 1.0))]);
        let gap = 11.0 + 13.0 * angle.to_radians().sin().abs();
        let (across, down) = to_page((along, 1.0 + gap / radius));
        canvas.text((across, down + 4.5), "middle", &format!("{label}°"));
    }
    canvas.rules(&grid, GRID);
    canvas.rules(&[ring(1.0)], FRAME);

    let mut entries = Vec::new();
    for series in plot.drawn().rev() {
        let mut is_visible = true;
        if series.role == Role::Band {
            canvas.shade(band_outline(series, &x, &y).map(to_page).collect());
        } else {
            let to_unit = |point: &Point| (x.fraction(point.0), y.fraction(point.1));
            let points: Vec<Point> = series.points.iter().map(to_unit).collect();
            let runs = clip::visible_runs(&points).into_iter();
            let lines: Vec<Vec<Point>> = runs
                .map(|run| run.into_iter().map(to_page).collect())
                .collect();
            canvas.trace(series, &lines, &[]);
            is_visible = !lines.is_empty();
        }
        entries.insert(0, (series, is_visible));
    }
    // Below the half disc, or down the back of the whole one, where there is least to cover.
    for (level, label) in levels.iter().skip(1) {
        let out = y.fraction(*level) * radius;
        let (at, anchor) = match is_whole {
            true => ((WIDTH / 2.0 + 3.0, TOP + radius + out - 4.0), "start"),
            false => ((WIDTH / 2.0 + out, TOP + radius + 17.0), "middle"),
        };
        canvas.styled_text(at, anchor, r#" font-size="11""#, label);
    }
    for strip in hover::strips(plot, &x) {
        let wedge = [(0.0, 0.0), (strip.from, 1.0), (strip.to, 1.0)];
        canvas.hint(wedge.map(to_page).to_vec(), &strip.lines);
    }
    let bottom = TOP + radius + if is_whole { radius } else { 0.0 };
    let caption = format!("Radius: {}", plot.y.label.replacen("Level", "level", 1));
    canvas.text((WIDTH / 2.0, bottom + 37.0), "middle", &caption);
    let height = legend::entries(&mut canvas, &entries, bottom + 46.0);
    canvas.finish(height, &plot.title)
}
