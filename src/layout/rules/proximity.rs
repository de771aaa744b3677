//! Which shapes lie near each other, in time that grows with their number and not its square.

use std::ops::RangeInclusive;

use num_complex::Complex64;

use crate::layout::{Contour, Cutout, Hole, Nm, Point};

/// The most by which the chords that stand for an arc stray from it, in nanometres.
const SAGITTA: f64 = 200.0;
/// The side of the smallest cell of the search grid, in nanometres.
const LEAST_CELL: f64 = 1e6;

/// All that is within `radius` of a line segment: a hole, a slot or a straight edge. Its points
/// are x + iy, in nanometres.
#[derive(Clone, Copy, Debug)]
pub(super) struct Capsule {
    from: Complex64,
    to: Complex64,
    radius: f64,
}

/// The shortest way from one capsule to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// In nanometres; negative where they overlap.
    pub length: f64,
    pub middle: Point,
    /// A unit vector, or zero where their segments touch.
    pub direction: Complex64,
}

impl Capsule {
    pub fn hole(hole: &Hole) -> Self {
        let centre = hole.centre.complex();
        Self {
            from: centre,
            to: centre,
            radius: hole.drill as f64 / 2.0,
        }
    }

    pub fn cutout(cutout: &Cutout) -> Self {
        let reach = (cutout.length - cutout.width) as f64 / 2.0;
        Self {
            from: cutout.centre.complex() - reach,
            to: cutout.centre.complex() + reach,
            radius: cutout.width as f64 / 2.0,
        }
    }

    /// The straight edges of `contour`, and chords for its arcs.
    pub fn chords(contour: &Contour) -> Vec<Self> {
        let mut corners = Vec::new();
        for edge in contour.edges() {
            corners.push(edge.from.complex());
            if let Some(arc) = edge.arc {
                let spoke = edge.from.complex() - arc.centre.complex();
                let sweep = arc.sweep(edge.from, edge.to);
                let steps = (sweep * (spoke.norm() / (8.0 * SAGITTA)).sqrt()).ceil();
                let step = if arc.clockwise { -sweep } else { sweep } / steps;
                let turns = (1..steps as u32).map(|index| Complex64::cis(step * f64::from(index)));
                corners.extend(turns.map(|turn| arc.centre.complex() + spoke * turn));
            }
        }
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        let radius = 0.0;
        ends.map(|(&from, &to)| Self { from, to, radius }).collect()
    }

    /// Where its segment begins.
    pub fn start(&self) -> Point {
        Point::nearest(self.from)
    }

    /// The cosine between `direction` and the outward normal of an anticlockwise contour's chord.
    pub fn faces(&self, direction: Complex64) -> f64 {
        let along = self.to - self.from;
        (along * direction.conj()).im / along.norm()
    }

    fn nearest_to(&self, point: Complex64) -> Complex64 {
        let along = self.to - self.from;
        if along.norm_sqr() == 0.0 {
            return self.from;
        }
        self.from + along * ((point - self.from) / along).re.clamp(0.0, 1.0)
    }

    /// The span to `other`. The two segments must not cross, as those of a board do not.
    pub fn span(&self, other: &Self) -> Span {
        let [first, rest @ ..] = [
            (self.from, other.nearest_to(self.from)),
            (self.to, other.nearest_to(self.to)),
            (self.nearest_to(other.from), other.from),
            (self.nearest_to(other.to), other.to),
        ];
        let size = |(here, there): (Complex64, Complex64)| (there - here).norm_sqr();
        let shorter = |best, next| if size(next) < size(best) { next } else { best };
        let (here, there) = rest.into_iter().fold(first, shorter);
        let apart = (there - here).norm();
        let direction = if apart < 1.0 {
            Complex64::ZERO
        } else {
            (there - here) / apart
        };
        let length = apart - self.radius - other.radius;
        Span {
            length,
            middle: Point::nearest(here + direction * (self.radius + length / 2.0)),
            direction,
        }
    }

    /// The gap to `other` along x or y alone, which no span between them is shorter than.
    fn box_gap(&self, other: &Self) -> f64 {
        let gap = |[a, b, c, d]: [f64; 4]| (a.min(b) - c.max(d)).max(c.min(d) - a.max(b));
        let ends = [self.from, self.to, other.from, other.to];
        gap(ends.map(|end| end.re)).max(gap(ends.map(|end| end.im))) - self.radius - other.radius
    }

    /// The columns and rows of the cells that it reaches when grown by `margin`.
    fn cells(&self, margin: f64, cell: f64) -> [RangeInclusive<Nm>; 2] {
        let index = |place: f64| (place / cell).floor() as Nm;
        let grown = self.radius + margin;
        [(self.from.re, self.to.re), (self.from.im, self.to.im)]
            .map(|(a, b)| index(a.min(b) - grown)..=index(a.max(b) + grown))
    }
}

/// Each pair of `shapes` less than `reach` nanometres apart, once, with the lower index first.
pub(super) fn close_pairs(shapes: &[Capsule], reach: f64) -> Vec<(usize, usize, Span)> {
    let cell = reach.max(LEAST_CELL);
    let boxes: Vec<_> = shapes
        .iter()
        .map(|shape| shape.cells(reach / 2.0, cell))
        .collect();
    let mut entries = Vec::new();
    for (index, [columns, rows]) in boxes.iter().enumerate() {
        for column in columns.clone() {
            entries.extend(rows.clone().map(|row| ([column, row], index)));
        }
    }
    entries.sort_unstable();
    let mut pairs = Vec::new();
    for tenants in entries.chunk_by(|a, b| a.0 == b.0) {
        for (at, &(here, a)) in tenants.iter().enumerate() {
            for &(_, b) in &tenants[at + 1..] {
                // Two shapes may share many cells. Only the lowest of them reports the pair.
                let lowest = [0, 1].map(|axis| *boxes[a][axis].start().max(boxes[b][axis].start()));
                let span = (here == lowest).then(|| shapes[a].span(&shapes[b]));
                pairs.extend(
                    span.filter(|span| span.length < reach)
                        .map(|span| (a, b, span)),
                );
            }
        }
    }
    pairs
}

/// The least gap from any of `first` to any of `second`, and its middle.
pub(super) fn least_gap(first: &[Capsule], second: &[Capsule]) -> Option<(Nm, Point)> {
    let mut least: Option<(Nm, Point)> = None;
    for there in second {
        for here in first {
            if least.is_none_or(|(gap, _)| here.box_gap(there) < (gap + 1) as f64) {
                let span = here.span(there);
                let found = (span.length.round() as Nm, span.middle);
                least = Some(least.map_or(found, |least| least.min(found)));
            }
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::layout::tests::config;

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn both_searches_find_what_trying_every_pair_finds(
            bars in prop::collection::vec((-9e6..9e6, -9e6..9e6, 0.0..6e6, 0.0..1e6), 0..60),
            reach in 0.0..3e6,
        ) {
            let shapes: Vec<Capsule> = bars.into_iter().map(|(x, y, length, radius): (f64, f64, f64, f64)| {
                let from = Complex64::new(x, y);
                Capsule { from, to: from + length, radius }
            }).collect();
            let mut found: Vec<_> = close_pairs(&shapes, reach).iter().map(|p| (p.0, p.1)).collect();
            found.sort_unstable();
            let all = (0..shapes.len()).flat_map(|a| (a + 1..shapes.len()).map(move |b| (a, b)));
            let close = all.filter(|&(a, b)| shapes[a].span(&shapes[b]).length < reach);
            prop_assert_eq!(found, close.collect::<Vec<_>>());

            let (first, second) = shapes.split_at(shapes.len() / 2);
            let spans = first.iter().flat_map(|here| second.iter().map(|there| here.span(there)));
            let least = spans.map(|span| (span.length.round() as Nm, span.middle)).min();
            prop_assert_eq!(least_gap(first, second), least);
        }
    }
}
