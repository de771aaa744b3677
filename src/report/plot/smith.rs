//! The Smith chart, enlarged about its centre where every reflection is small.

use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

use super::canvas::{Canvas, Drawing, FRAME, GRID, Point, WIDTH};
use super::{Series, legend};
use crate::network::calibration::spread;
use crate::units::{format_trimmed, power_db};

const TOP: f64 = 48.0;
const RADIUS: f64 = 140.0;
/// The most points of a locus that are drawn, and that tell their values.
const MOST_POINTS: usize = 2000;
const MOST_HINTS: usize = 81;
/// The reflection at the rim, with the resistances and reactances of the grid.
const VIEWS: [(f64, &[f64], &[f64]); 3] = [
    (0.25, &[0.7, 0.85, 1.0, 1.2, 1.4], &[0.1, 0.2, 0.3, 0.4]),
    (0.5, &[0.5, 0.7, 1.0, 1.5, 2.0], &[0.2, 0.5, 1.0]),
    (1.0, &[0.2, 0.5, 1.0, 2.0, 5.0], &[0.2, 0.5, 1.0, 2.0, 5.0]),
];

/// Reflections against frequency.
pub(crate) struct Smith {
    pub title: String,
    /// The frequency in GHz whose nearest sample is marked.
    pub marked: f64,
    /// Series of real and imaginary parts, each with its frequencies in GHz.
    pub loci: Vec<(Series, Vec<f64>)>,
}

fn reflection(resistance: f64, reactance: f64) -> Complex64 {
    let impedance = Complex64::new(resistance, reactance);
    (impedance - 1.0) / (impedance + 1.0)
}

/// The runs of `points` that lie within `rim`, on the page.
fn runs(points: impl Iterator<Item = Complex64>, rim: f64) -> Vec<Vec<Point>> {
    let points: Vec<Complex64> = points.collect();
    let inside = points.split(|point| point.norm() > rim * 1.02);
    let to_page = |run: &[Complex64]| run.iter().map(|point| to_page(point / rim)).collect();
    inside.filter(|run| !run.is_empty()).map(to_page).collect()
}

fn to_page(point: Complex64) -> Point {
    (
        WIDTH / 2.0 + RADIUS * point.re,
        TOP + RADIUS * (1.0 - point.im),
    )
}

/// The part within `rim` of `curve`, whose parameter runs from 0 to infinity, scaled to a rim of 1.
fn arc(curve: impl Fn(f64) -> Complex64, rim: f64) -> Vec<Complex64> {
    let fine = (0..=2000).map(|step| curve((f64::from(step) / 2000.0 * FRAC_PI_2).tan()));
    let inside: Vec<Complex64> = fine.filter(|point| point.norm() <= rim + 1e-9).collect();
    spread(&inside, 40).map(|point| point / rim).collect()
}

fn draw_grid(canvas: &mut Canvas, (rim, resistances, reactances): (f64, &[f64], &[f64])) {
    let small = r##" font-size="10" fill="#57606a""##;
    let on_page = |arc: &[Complex64]| arc.iter().copied().map(to_page).collect::<Vec<_>>();
    let mut grid = vec![on_page(&[(-1.0).into(), 1.0.into()])];
    let mut labels = Vec::new();
    for sign in [1.0, -1.0] {
        for &resistance in resistances {
            grid.push(on_page(&arc(|x| reflection(resistance, sign * x), rim)));
        }
        for &reactance in reactances {
            let arc = arc(|r| reflection(r, sign * reactance), rim);
            if let Some(end) = arc.first() {
                let (x, y) = to_page(end * (1.0 + (9.0 + 10.0 * end.re.abs()) / RADIUS));
                let sign = if sign > 0.0 { '+' } else { '−' };
                labels.push(((x, y + 3.5), "middle", format!("{sign}j{reactance}")));
            }
            grid.push(on_page(&arc));
        }
    }
    for &resistance in resistances {
        let (x, y) = to_page(reflection(resistance, 0.0) / rim);
        labels.push(((x + 2.0, y - 3.0), "start", resistance.to_string()));
    }
    canvas.rules(&grid, GRID);
    let circle = (0..=120).map(|step| to_page(Complex64::cis(f64::from(step) / 120.0 * TAU)));
    canvas.rules(&[circle.collect()], FRAME);
    for (at, anchor, label) in labels {
        canvas.styled_text(at, anchor, small, &label);
    }
}

pub(super) fn draw(smith: &Smith) -> Drawing {
    let all = || smith.loci.iter().map(|(series, _)| series);
    let points = all().flat_map(|series| &series.points);
    let largest = points.map(|(re, im)| re.hypot(*im)).fold(0.0, f64::max);
    let view = VIEWS.into_iter().find(|view| largest <= view.0);
    let view = view.unwrap_or(VIEWS[2]);
    let rim = view.0;

    let mut canvas = Canvas::default();
    let is_synthetic = all().any(|series| series.synthetic);
    legend::heading(&mut canvas, &smith.title, is_synthetic);
    draw_grid(&mut canvas, view);
    let mut entries = Vec::new();
    for (series, gigahertz) in smith.loci.iter().rev() {
        let values = series.points.iter().map(|&(re, im)| Complex64::new(re, im));
        let samples: Vec<(f64, Complex64)> = gigahertz.iter().copied().zip(values).collect();
        let distance = |sample: &&(f64, Complex64)| (sample.0 - smith.marked).abs();
        let marked = samples
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let markers = runs(marked.map(|sample| sample.1).into_iter(), rim).concat();
        let lines = runs(spread(&samples, MOST_POINTS).map(|sample| sample.1), rim);
        canvas.trace(series, &lines, &markers);
        entries.insert(0, (series, !lines.is_empty()));
        for (frequency, value) in spread(&samples, MOST_HINTS) {
            let (x, y) = to_page(value / rim);
            let corners = [(-5.0, 0.0), (0.0, -5.0), (5.0, 0.0), (0.0, 5.0)];
            let text = format!(
                "{}: {:.2} dB, {:.1}° at {} GHz",
                series.name,
                power_db(value.norm_sqr()),
                value.arg().to_degrees(),
                format_trimmed(*frequency, 3)
            );
            canvas.hint(corners.map(|(dx, dy)| (x + dx, y + dy)).to_vec(), &[text]);
        }
    }
    let bottom = TOP + 2.0 * RADIUS;
    let grid = format!("Impedance over the reference. The rim is |S11| = {rim}.");
    canvas.text((WIDTH / 2.0, bottom + 33.0), "middle", &grid);
    let marked = format_trimmed(smith.marked, 6);
    let marks = format!("Marked: the sample nearest {marked} GHz.");
    canvas.text((WIDTH / 2.0, bottom + 50.0), "middle", &marks);
    let height = legend::entries(&mut canvas, &entries, bottom + 58.0);
    canvas.finish(height, &smith.title)
}
