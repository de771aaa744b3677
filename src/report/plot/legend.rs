//! The title above a plot and the legend below it, where neither can cover data.

use super::canvas::{Canvas, FONT_SIZE, WIDTH};
use super::{Role, Series};
use crate::report::text::Font;

const MARGIN: f64 = 12.0;
const ROW_HEIGHT: f64 = 18.0;
const SAMPLE_WIDTH: f64 = 30.0;
const NOTICE: &str = "Includes SYNTHETIC data";

/// Draws the title, small enough to leave room for a notice if the plot `is_synthetic`.
pub(super) fn heading(canvas: &mut Canvas, title: &str, is_synthetic: bool) {
    let mut room = WIDTH - 2.0 * MARGIN;
    if is_synthetic {
        let style = r##" font-weight="bold" font-size="11" fill="#a33c00""##;
        canvas.styled_text((WIDTH - MARGIN, 19.0), "end", style, NOTICE);
        room -= Font::Bold.width(NOTICE, 11.0) + MARGIN;
    }
    let title = &Font::Bold.shorten(title, 10.0, room);
    let size = (room / Font::Bold.width(title, 1.0)).min(14.0);
    let bold = format!(r#" font-weight="bold" font-size="{size:.1}""#);
    canvas.styled_text((MARGIN, 19.0), "start", &bold, title);
}

/// Draws the entries in rows from `top` down, and gives the y below the last.
///
/// Each series comes with whether any of it lies in the frame.
pub(super) fn entries(canvas: &mut Canvas, series: &[(&Series, bool)], top: f64) -> f64 {
    let (mut x, mut y) = (MARGIN, top + ROW_HEIGHT / 2.0);
    for &(series, is_visible) in series {
        let remark = if is_visible { "" } else { ": off the scale" };
        let room = WIDTH - 2.0 * MARGIN - SAMPLE_WIDTH - 6.0;
        let name = Font::Regular.shorten(&format!("{}{remark}", series.name), FONT_SIZE, room);
        let width = SAMPLE_WIDTH + 6.0 + Font::Regular.width(&name, FONT_SIZE);
        if x > MARGIN && x + width > WIDTH - MARGIN {
            (x, y) = (MARGIN, y + ROW_HEIGHT);
        }
        let end = x + SAMPLE_WIDTH;
        if series.role == Role::Band {
            let (above, below) = (y - 5.0, y + 5.0);
            canvas.shade(vec![(x, above), (end, above), (end, below), (x, below)]);
        } else {
            let middle = [(x + SAMPLE_WIDTH / 2.0, y)];
            let markers: &[_] = if has_markers(series) { &middle } else { &[] };
            canvas.trace(series, &[vec![(x, y), (end, y)]], markers);
        }
        canvas.text((end + 6.0, y + 4.5), "start", &name);
        x += width + 12.0;
    }
    y + ROW_HEIGHT
}

/// Whether the points are marked. A lone point always is, since it makes no line.
pub(super) fn has_markers(series: &Series) -> bool {
    series.role == Role::Samples || series.points.len() == 1
}
