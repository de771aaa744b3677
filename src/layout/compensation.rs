//! What the shop's files must say for the finished board to be the one that was designed.

use super::geometry::nanometres;
use super::{Board, Hole, Nm};

impl Board {
    /// How much the shop adds to a plated hole's size. At zero the files give tool sizes, which
    /// must not be enlarged; otherwise they give finished sizes.
    pub(crate) fn hole_allowance(&self) -> Nm {
        nanometres(self.shop.hole_allowance)
    }

    /// The diameter to order, so that the shop's tool is `hole.drill`.
    pub(crate) fn ordered_diameter(&self, hole: &Hole) -> Nm {
        hole.drill - Nm::from(hole.plated) * self.hole_allowance()
    }

    /// How far each copper edge is already moved outward in the Gerber files, and only there.
    pub(crate) fn etch_compensation(&self) -> Nm {
        nanometres(self.shop.etch_compensation)
    }
}
