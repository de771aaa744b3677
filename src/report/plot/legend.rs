//! The title above a plot and the legend below it, where neither can cover data.

use super::canvas::{Canvas, FONT_SIZE, WIDTH};
use super::{Role, Series};

const MARGIN: f64 = 12.0;
const ROW_HEIGHT: f64 = 18.0;
const SAMPLE_WIDTH: f64 = 30.0;
/// A generous mean, since the reader's font is unknown.
const CHARACTER_WIDTH: f64 = 0.54 * FONT_SIZE;
const LONGEST_NAME: usize = 58;

/// Draws the title, and beside it a notice if any series is synthetic.
pub(super) fn heading(canvas: &mut Canvas, title: &str, series: &[&Series]) {
    let bold = r#" font-weight="bold" font-size="14""#;
    canvas.styled_text((MARGIN, 19.0), "start", bold, title);
    if series.iter().any(|series| series.synthetic) {
        let style = r##" font-weight="bold" font-size="11" fill="#a33c00""##;
        let at = (WIDTH - MARGIN, 19.0);
        canvas.styled_text(at, "end", style, "Includes SYNTHETIC data");
    }
}

/// Draws the entries in rows from `top` down, and gives the y below the last.
pub(super) fn entries(canvas: &mut Canvas, series: &[&Series], top: f64) -> f64 {
    let (mut x, mut y) = (MARGIN, top + ROW_HEIGHT / 2.0);
    for series in series {
        let name = shorten(&series.name);
        let width = SAMPLE_WIDTH + 6.0 + name.chars().count() as f64 * CHARACTER_WIDTH;
        if x > MARGIN && x + width > WIDTH - MARGIN {
            (x, y) = (MARGIN, y + ROW_HEIGHT);
        }
        let middle = [(x + SAMPLE_WIDTH / 2.0, y)];
        let markers: &[_] = if has_markers(series) { &middle } else { &[] };
        let end = x + SAMPLE_WIDTH;
        if series.role == Role::Band {
            canvas.shade(vec![
                (x, y - 5.0),
                (end, y - 5.0),
                (end, y + 5.0),
                (x, y + 5.0),
            ]);
        } else {
            canvas.trace(series, &[vec![(x, y), (end, y)]], markers);
        }
        canvas.text((x + SAMPLE_WIDTH + 6.0, y + 4.5), "start", &name);
        x += width + 12.0;
    }
    y + ROW_HEIGHT
}

/// Whether the points are marked. A lone point always is, since it makes no line.
pub(super) fn has_markers(series: &Series) -> bool {
    series.role == Role::Samples || series.points.len() == 1
}

/// Drops the middle of a name that is wider than the plot: its end says what kind of data it is.
fn shorten(name: &str) -> String {
    let length = name.chars().count();
    if length <= LONGEST_NAME {
        return name.to_owned();
    }
    let half = LONGEST_NAME / 2;
    let (head, tail) = (
        name.chars().take(half - 1),
        name.chars().skip(length - half),
    );
    head.chain(['…']).chain(tail).collect()
}
