//! Where a rectangle fits on a piece.

use super::{Contour, Nm, Point};

/// The step between the heights that are tried, and the most of them.
const STEP: Nm = 50_000;
const MOST_ROWS: Nm = 400;

/// A rectangle, or the straight line between two points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// Its lower left and upper right corners.
    Area(Point, Point),
    Line(Point, Point),
}

impl Obstacle {
    /// The rectangle that reaches `x` and `y` either side of `centre`.
    pub fn around(centre: Point, x: Nm, y: Nm) -> Self {
        Self::Area(
            centre.shifted(Point::new(-x, -y)),
            centre.shifted(Point::new(x, y)),
        )
    }

    /// The edges of `contour`, with the square round its whole circle in an arc's place.
    pub fn along(contour: &Contour) -> impl Iterator<Item = Self> {
        contour.edges().iter().map(|edge| match edge.arc {
            None => Self::Line(edge.from, edge.to),
            Some(arc) => {
                let radius = arc.centre.distance(edge.from).ceil() as Nm;
                Self::around(arc.centre, radius, radius)
            }
        })
    }

    /// The same, moved by `shift`.
    pub fn shifted(self, shift: Point) -> Self {
        match self {
            Self::Area(low, high) => Self::Area(low.shifted(shift), high.shifted(shift)),
            Self::Line(from, to) => Self::Line(from.shifted(shift), to.shifted(shift)),
        }
    }

    /// An area that reaches `more` further on both sides in y.
    pub(super) fn widened(self, more: Nm) -> Self {
        let (Self::Area(a, b) | Self::Line(a, b)) = self;
        Self::Area(
            Point::new(a.x.min(b.x), a.y.min(b.y) - more),
            Point::new(a.x.max(b.x), a.y.max(b.y) + more),
        )
    }

    /// The least and the greatest x that it has between the heights `low` and `high`.
    fn span(self, low: Nm, high: Nm) -> Option<(Nm, Nm)> {
        let (Self::Area(a, b) | Self::Line(a, b)) = self;
        if a.y.max(b.y) <= low || a.y.min(b.y) >= high {
            return None;
        }
        let [one, other] = match self {
            Self::Line(..) if a.y != b.y => [a.y, b.y].map(|y| {
                let along = (y.clamp(low, high) - a.y) as f64 / (b.y - a.y) as f64;
                a.x + (along * (b.x - a.x) as f64) as Nm
            }),
            _ => [a.x, b.x],
        };
        Some((one.min(other), one.max(other)))
    }
}

/// Every lower left corner from which `size` lies between `low` and `high`, clear of `obstacles`
/// and against one of them or an end. The outermost rows are first.
pub(super) fn places(
    size: Point,
    (low, high): (Point, Point),
    obstacles: &[Obstacle],
) -> Vec<Point> {
    let slack = high.y - low.y - size.y;
    let step = STEP.max(slack / MOST_ROWS);
    let insets = (0..)
        .map(|row| row * step)
        .take_while(|inset| 2 * inset <= slack);
    let mut places = Vec::new();
    for y in insets.flat_map(|inset| [low.y + slack - inset, low.y + inset]) {
        let spans = obstacles.iter().filter_map(|own| own.span(y, y + size.y));
        let mut spans: Vec<(Nm, Nm)> = spans.chain([(high.x, high.x)]).collect();
        spans.sort_unstable();
        let mut free = low.x;
        for (from, to) in spans {
            let last = from.min(high.x) - size.x;
            if last >= free {
                places.extend([free, last].map(|x| Point::new(x, y)));
            }
            free = free.max(to);
        }
    }
    places
}

/// Whether `contour` encloses `point`, which must be clear of [`Obstacle::along`] it.
pub(super) fn encloses(contour: &Contour, point: Point) -> bool {
    let crossings = contour.edges().iter().filter(|edge| {
        let line = Obstacle::Line(edge.from, edge.to);
        (edge.from.y > point.y) != (edge.to.y > point.y)
            && line
                .span(point.y, point.y + 1)
                .is_some_and(|(x, _)| x > point.x)
    });
    crossings.count() % 2 == 1
}
