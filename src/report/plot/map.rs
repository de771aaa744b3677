//! Levels against an angle and frequency or a second angle, as one filled path for each step of level.

use std::fmt::Write;

use super::canvas::{Canvas, Drawing, WIDTH};
use super::cartesian::{BOTTOM, draw_frame, to_page};
use super::{Axis, legend};
use crate::report::text::Font;

/// Each step's lower level in dB, with a colour that darkens steadily, so that it reads in grey.
const STEPS: [(f64, &str); 6] = [
    (-30.0, "#e2eef6"),
    (-25.0, "#b5d5e8"),
    (-20.0, "#7fb4d6"),
    (-15.0, "#488bbf"),
    (-10.0, "#1d5c9b"),
    (-3.0, "#0a2447"),
];

/// One source's patterns.
pub(crate) struct Map {
    pub title: String,
    /// Whose they are.
    pub source: String,
    pub synthetic: bool,
    /// The angle's axis, which has fixed ends.
    pub x: Axis,
    /// The label of the upright axis.
    pub y: &'static str,
    /// What the levels are relative to.
    pub scale: &'static str,
    /// Evenly spaced, in degrees.
    pub angles: Vec<f64>,
    /// Two or more rising places on the upright axis, each with its levels in dB, or NaN, at `angles`.
    pub rows: Vec<(f64, Vec<f64>)>,
}

pub(super) fn draw(map: &Map) -> Drawing {
    // A row reaches halfway to its neighbours, and as far beyond the ends.
    let places: Vec<f64> = map.rows.iter().map(|row| row.0).collect();
    let mut borders: Vec<f64> = places.windows(2).map(|f| (f[0] + f[1]) / 2.0).collect();
    let last = borders.len();
    let high = 2.0 * places[last] - borders[last - 1];
    let low = 2.0 * places[0] - borders[0];
    borders.insert(0, low);
    borders.push(high);
    let upright = Axis::new(map.y).between(low, high);
    let x = map.x.fit([].into_iter());
    let y = upright.fit([low, high].into_iter());
    let half = (map.angles[1] - map.angles[0]) / 2.0;
    let corner =
        |angle: f64, place: f64| to_page((x.fraction(angle).clamp(0.0, 1.0), y.fraction(place)));

    let mut canvas = Canvas::default();
    legend::heading(&mut canvas, &map.title, map.synthetic);
    let mut areas = Vec::new();
    for (floor, colour) in STEPS {
        let mut path = String::new();
        for ((_, levels), edges) in map.rows.iter().zip(borders.windows(2)) {
            let mut start = 0;
            for run in levels.chunk_by(|a, b| (*a >= floor) == (*b >= floor)) {
                let end = start + run.len();
                if run[0] >= floor {
                    let (left, bottom) = corner(map.angles[start] - half, edges[0]);
                    let (right, top) = corner(map.angles[end - 1] + half, edges[1]);
                    write!(
                        path,
                        "M{left:.1} {bottom:.1}H{right:.1}V{top:.1}H{left:.1}z"
                    )
                    .expect("a String takes any text");
                }
                start = end;
            }
        }
        areas.push((path, colour, floor));
    }
    draw_frame(&mut canvas, (&map.x, &x), (&upright, &y), |canvas| {
        for (path, colour, floor) in &areas {
            canvas.area(path, colour, &format!("above {floor} dB"));
        }
    });

    let (left, top, width) = (90.0, BOTTOM + 48.0, 50.0);
    for (index, (floor, colour)) in STEPS.into_iter().enumerate() {
        let at = left + width * index as f64;
        let swatch = format!("M{at} {top}h{width}v10h-{width}z");
        canvas.area(&swatch, colour, &format!("above {floor} dB"));
        canvas.text((at, top + 25.0), "middle", &format!("−{}", -floor));
    }
    let end = left + width * STEPS.len() as f64;
    canvas.text((end - 4.0, top + 25.0), "start", "0 dB");
    canvas.text((WIDTH / 2.0, top + 43.0), "middle", map.scale);
    let source = Font::Regular.shorten(&map.source, 13.0, WIDTH - 24.0);
    canvas.text((WIDTH / 2.0, top + 61.0), "middle", &source);
    canvas.finish(top + 70.0, &map.title)
}
