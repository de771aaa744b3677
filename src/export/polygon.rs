//! Contours as polygons, for formats and measurements that cannot take arcs.

use crate::layout::{Edge, Nm, Point};

/// The most by which a polygon strays from the arcs that it stands for.
pub(super) const CHORD_ERROR: Nm = 250;

/// The corners of the closed contour `edges`. All lie on it, and so does the middle of each arc.
pub(super) fn flatten(edges: &[Edge]) -> Vec<Point> {
    let mut corners = Vec::new();
    for &Edge { from, to, arc } in edges {
        corners.push(from);
        let Some(arc) = arc else { continue };
        let (radius, sweep) = (arc.centre.distance(from), arc.sweep(from, to));
        // A chord over the angle θ lies r(1 − cos θ/2) ≤ rθ²/8 inside its arc.
        let widest = (8.0 * CHORD_ERROR as f64 / radius).sqrt();
        let chords = 2 * (sweep / widest / 2.0).ceil() as u32;
        let step = if arc.clockwise { -sweep } else { sweep } / f64::from(chords);
        let (x, y) = (
            (from.x - arc.centre.x) as f64,
            (from.y - arc.centre.y) as f64,
        );
        corners.extend((1..chords).map(|index| {
            let (sin, cos) = (step * f64::from(index)).sin_cos();
            Point::new(
                arc.centre.x + (x * cos - y * sin).round() as Nm,
                arc.centre.y + (x * sin + y * cos).round() as Nm,
            )
        }));
    }
    corners.dedup();
    corners
}

/// The distance from `point` to the boundary of the polygon: positive inside, negative outside.
pub(super) fn depth(corners: &[Point], point: Point) -> f64 {
    let relative = |p: &Point| ((p.x - point.x) as f64, (p.y - point.y) as f64);
    let (mut inside, mut least_square) = (false, f64::INFINITY);
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let ((x, y), (end_x, end_y)) = (relative(from), relative(to));
        let (dx, dy) = (end_x - x, end_y - y);
        inside ^= (y > 0.0) != (end_y > 0.0) && x - y * dx / dy > 0.0;
        let along = (-(x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
        least_square = least_square.min((x + along * dx).powi(2) + (y + along * dy).powi(2));
    }
    least_square.sqrt() * if inside { 1.0 } else { -1.0 }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::layout::Contour;
    use crate::layout::tests::config;

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn a_flattened_circle_keeps_its_radius(radius in 1_000..5_000_000i64) {
            let centre = Point::new(7_000_001, 9_000_003);
            let corners = flatten(Contour::obround(centre, 2 * radius, 2 * radius).edges());
            prop_assert!(corners.iter().all(|c| (c.distance(centre) - radius as f64).abs() < 1.0));
            prop_assert!(depth(&corners, centre) >= (radius - CHORD_ERROR - 1) as f64);
            let outside = Point::new(centre.x - radius - 500, centre.y);
            prop_assert_eq!(depth(&corners, outside), -500.0);
        }
    }
}
