//! Cutting traces to the frame, and thinning those with more points than the page can show.

use super::canvas::Point;

/// The columns across the frame within which a dense trace keeps only its ends and extremes.
const COLUMNS: f64 = 800.0;

/// Whether `point` lies in the unit square.
pub(super) fn is_inside((x, y): Point) -> bool {
    let range = -1e-9..=1.0 + 1e-9;
    range.contains(&x) && range.contains(&y)
}

/// The runs of the line through `points` that lie in the unit square.
pub(super) fn visible_runs(points: &[Point]) -> Vec<Vec<Point>> {
    let mut runs: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2) {
        let Some((from, to)) = clip_segment(pair[0], pair[1]) else {
            continue;
        };
        match runs.last_mut() {
            Some(run) if run.last() == Some(&from) => run.push(to),
            _ => runs.push(vec![from, to]),
        }
    }
    runs.iter().map(|run| thin(run)).collect()
}

/// The part of a segment in the unit square, by Liang and Barsky's method.
fn clip_segment(from: Point, to: Point) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0f64, 1f64);
    for (start, end) in [(from.0, to.0), (from.1, to.1)] {
        let change = end - start;
        if !change.is_finite() || (change == 0.0 && !is_inside((start, start))) {
            return None;
        }
        if change != 0.0 {
            let (a, b) = (-start / change, (1.0 - start) / change);
            enter = enter.max(a.min(b));
            leave = leave.min(a.max(b));
        }
    }
    let at = |t: f64| (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1));
    (enter <= leave).then(|| (at(enter), if leave < 1.0 { at(leave) } else { to }))
}

fn thin(run: &[Point]) -> Vec<Point> {
    let column = |point: &Point| (point.0 * COLUMNS) as i64;
    let mut kept = Vec::new();
    for points in run.chunk_by(|a, b| column(a) == column(b)) {
        let by_height = |a: &usize, b: &usize| points[*a].1.total_cmp(&points[*b].1);
        let mut indices = vec![0, points.len() - 1];
        indices.extend((0..points.len()).min_by(by_height));
        indices.extend((0..points.len()).max_by(by_height));
        indices.sort_unstable();
        indices.dedup();
        kept.extend(indices.into_iter().map(|index| points[index]));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dip_below_the_frame_splits_the_line_at_the_edge() {
        let runs = visible_runs(&[(0.0, 0.5), (0.5, -0.5), (1.0, 0.5)]);
        assert_eq!(runs, [[(0.0, 0.5), (0.25, 0.0)], [(0.75, 0.0), (1.0, 0.5)]]);
    }

    #[test]
    fn a_gap_is_not_bridged() {
        assert!(visible_runs(&[(0.0, 0.5), (0.5, f64::NAN), (1.0, 0.5)]).is_empty());
    }

    #[test]
    fn thinning_keeps_a_null_of_one_sample() {
        let mut points: Vec<Point> = (0..50_000).map(|i| (f64::from(i) / 5e4, 0.9)).collect();
        points[12_345].1 = 0.1;
        let runs = visible_runs(&points);
        assert!(runs[0].len() < 3300 && runs[0].contains(&points[12_345]));
    }
}
