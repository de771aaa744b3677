//! Points and closed contours of lines and circular arcs, in nanometres.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// A length or coordinate in nanometres.
pub(crate) type Nm = i64;

pub(super) const MM: Nm = 1_000_000;
/// The largest length of anything, in metres. Gerber's format 4.6 ends at 10 m.
pub(super) const MAX_LENGTH: f64 = 5.0;
/// The smallest length of anything, in metres.
pub(super) const MIN_LENGTH: f64 = 1e-6;

/// A contour's corner, with the centre of the anticlockwise arc that leaves it, if one does.
pub(super) type Corner = (Point, Option<Point>);

/// `metres` to the nearest nanometre.
pub(crate) fn nanometres(metres: f64) -> Nm {
    (metres * 1e9).round() as Nm
}

/// `length` in millimetres.
pub(crate) fn millimetres(length: Nm) -> f64 {
    length as f64 / 1e6
}

/// `length` in millimetres, exactly and without trailing zeros.
pub(crate) fn format_mm(length: Nm) -> String {
    crate::units::format_trimmed(millimetres(length), 6)
}

/// A place on the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point {
    pub x: Nm,
    pub y: Nm,
}

impl Point {
    pub fn new(x: Nm, y: Nm) -> Self {
        Self { x, y }
    }

    /// This point as x + iy.
    pub fn complex(self) -> Complex64 {
        Complex64::new(self.x as f64, self.y as f64)
    }

    /// The point nearest to x + iy.
    pub fn nearest(place: Complex64) -> Self {
        Self::new(place.re.round() as Nm, place.im.round() as Nm)
    }

    /// This point moved by `shift`.
    pub fn shifted(self, shift: Self) -> Self {
        Self::new(self.x + shift.x, self.y + shift.y)
    }

    /// The distance to `other`, in nanometres.
    pub fn distance(self, other: Self) -> f64 {
        ((self.x - other.x) as f64).hypot((self.y - other.y) as f64)
    }
}

/// How an edge curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arc {
    pub centre: Point,
    pub clockwise: bool,
}

impl Arc {
    /// The angle turned from `from` to `to` in this arc's direction, from 0 up to 2π.
    pub fn sweep(self, from: Point, to: Point) -> f64 {
        let angle = |p: Point| ((p.y - self.centre.y) as f64).atan2((p.x - self.centre.x) as f64);
        let turn = angle(to) - angle(from);
        if self.clockwise { -turn } else { turn }.rem_euclid(TAU)
    }
}

/// A straight line, or an arc of less than a full circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub from: Point,
    pub to: Point,
    pub arc: Option<Arc>,
}

impl Edge {
    /// The same edge, travelled the other way.
    pub fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            arc: self.arc.map(|arc| Arc {
                clockwise: !arc.clockwise,
                ..arc
            }),
        }
    }
}

/// A closed, anticlockwise boundary that does not cross itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Contour {
    edges: Vec<Edge>,
}

impl Contour {
    /// The contour through `corners`. A corner with a centre is left along an anticlockwise arc
    /// round that centre. Repeated corners are merged.
    pub fn new(corners: &[(Point, Option<Point>)]) -> Self {
        let next = corners.iter().cycle().skip(1);
        let edges = corners
            .iter()
            .zip(next)
            .map(|(&(from, centre), &(to, _))| Edge {
                from,
                to,
                arc: centre.map(|centre| Arc {
                    centre,
                    clockwise: false,
                }),
            });
        Self {
            edges: edges.filter(|edge| edge.from != edge.to).collect(),
        }
    }

    /// The rectangle from its lower left to its upper right corner.
    pub fn rectangle(low: Point, high: Point) -> Self {
        let corners = [
            low,
            Point::new(high.x, low.y),
            high,
            Point::new(low.x, high.y),
        ];
        Self::new(&corners.map(|corner| (corner, None)))
    }

    /// A round-ended bar along x, `length` from tip to tip; a circle if that equals `width`.
    pub fn obround(centre: Point, length: Nm, width: Nm) -> Self {
        let radius = width / 2;
        let reach = length / 2 - radius;
        let (left, right) = (centre.x - reach, centre.x + reach);
        let (low, high) = (centre.y - radius, centre.y + radius);
        Self::new(&[
            (Point::new(left, low), None),
            (Point::new(right, low), Some(Point::new(right, centre.y))),
            (Point::new(right, high), None),
            (Point::new(left, high), Some(Point::new(left, centre.y))),
        ])
    }

    /// Moves the contour by `shift`.
    pub fn shift(&mut self, shift: Point) {
        for edge in &mut self.edges {
            (edge.from, edge.to) = (edge.from.shifted(shift), edge.to.shifted(shift));
            if let Some(arc) = &mut edge.arc {
                arc.centre = arc.centre.shifted(shift);
            }
        }
    }

    /// The edges in order; each begins where the one before it ends.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }
}
