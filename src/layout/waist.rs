//! The outline of a board that is narrower along its slots than at its connectors.

use std::f64::consts::SQRT_2;

use super::geometry::MM;
use super::{Contour, Nm, Point};

/// The shortest narrow part that is worth cutting. A panel's tab and channels need this much.
const SHORTEST: Nm = 12 * MM;

/// The narrow part of a board. Its edges slope at 45° from the wide ends, which a router can follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Waist {
    /// How far each long edge stands in.
    pub depth: Nm,
    /// The length of a wide end, before the slope.
    pub wide_length: Nm,
    /// Whether the far end is wide too. A shorted one has no connector.
    pub has_two_ends: bool,
}

impl Waist {
    /// The waist of a board of this `length`, unless that is too short to have one.
    pub(super) fn new(length: Nm, depth: Nm, wide_length: Nm, has_two_ends: bool) -> Option<Self> {
        let waist = Self {
            depth,
            wide_length,
            has_two_ends,
        };
        (length - 2 * waist.start() >= SHORTEST).then_some(waist)
    }

    /// From the board's end to the narrow part.
    pub fn start(&self) -> Nm {
        self.wide_length + self.depth
    }

    /// The two corners of a slope, `inset` inside the board's edge: from its end, and from its side.
    pub(super) fn slope(&self, inset: Nm) -> [Point; 2] {
        let back = (inset as f64 * (SQRT_2 - 1.0)).ceil() as Nm;
        [0, self.depth].map(|depth| Point::new(self.wide_length + depth - back, depth + inset))
    }
}

/// The outline of a board of `size`, drawn in by `inset` at the long edges and `far_inset` at the
/// far end.
pub(super) fn outline(size: Point, waist: Option<Waist>, inset: Nm, far_inset: Nm) -> Contour {
    let slope = || waist.into_iter().flat_map(|waist| waist.slope(inset));
    let mut lower = vec![Point::new(0, inset)];
    lower.extend(slope());
    if waist.is_some_and(|waist| waist.has_two_ends) {
        lower.extend(slope().rev().map(|at| Point::new(size.x - at.x, at.y)));
    }
    lower.push(Point::new(size.x - far_inset, lower[lower.len() - 1].y));
    let upper = lower.iter().rev().map(|at| Point::new(at.x, size.y - at.y));
    let corners = lower.iter().copied().chain(upper).map(|at| (at, None));
    Contour::new(&corners.collect::<Vec<_>>())
}
