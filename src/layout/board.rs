//! What a board consists of.

use super::{Contour, Nm, Point};

/// A two-layer printed circuit board: copper, holes, mask openings and outline.
///
/// [`Board::new`] lays one out, and the functions of [`crate::export`] write it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Board {
    /// The upper right corner; the lower left one is the origin.
    pub(crate) size: Point,
    pub(crate) outline: Contour,
    /// The slotted side.
    pub(crate) top: Side,
    /// The ground side, seen through the board from the top.
    pub(crate) bottom: Side,
    pub(crate) holes: Vec<Hole>,
    pub(crate) ports: Vec<Port>,
    pub(crate) stackup: Stackup,
}

/// One face of the board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    /// Pieces of copper that do not overlap.
    pub copper: Vec<Copper>,
    /// Where there is no solder mask.
    pub mask_openings: Vec<Contour>,
}

/// One connected piece of copper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Copper {
    pub outline: Contour,
    /// Each lies wholly inside the outline and clear of the others.
    pub cutouts: Vec<Cutout>,
}

/// A round-ended opening in copper, along x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cutout {
    pub centre: Point,
    /// From tip to tip.
    pub length: Nm,
    pub width: Nm,
    /// A radiating slot's number in the user's table; none for the clearance round a hole.
    pub slot: Option<u32>,
}

impl Cutout {
    pub fn contour(&self) -> Contour {
        Contour::obround(self.centre, self.length, self.width)
    }
}

/// A hole through the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hole {
    pub centre: Point,
    /// The tool's diameter, before any plating.
    pub drill: Nm,
    pub plated: bool,
    pub role: HoleRole,
}

/// What a hole is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HoleRole {
    /// Part of a guide's wall.
    Via,
    /// For a connector's screw.
    Mounting,
}

/// Where a microstrip line meets the board's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    /// The port's number in the S-parameters.
    pub number: u32,
    /// What is connected to it.
    pub purpose: &'static str,
    /// The middle of the line's end.
    pub centre: Point,
}

/// The laminate to build on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stackup {
    pub material: String,
    pub permittivity: f64,
    pub loss_tangent: f64,
    pub substrate: Nm,
    /// The finished thickness on each side; none where the antenna is modelled with thin walls.
    pub copper: Option<Nm>,
}

impl Board {
    /// The radiating slots, each with its number in the user's table.
    pub(crate) fn slots(&self) -> impl Iterator<Item = (u32, &Cutout)> {
        let cutouts = self.top.copper.iter().flat_map(|copper| &copper.cutouts);
        cutouts.filter_map(|cutout| Some((cutout.slot?, cutout)))
    }

    /// The holes by tool: plated ones first, then by rising diameter. No group is empty.
    pub(crate) fn drill_chart(&self) -> Vec<Vec<Hole>> {
        let tool = |hole: &Hole| (!hole.plated, hole.drill, hole.role);
        let mut holes = self.holes.clone();
        holes.sort_by_key(tool);
        let groups = holes.chunk_by(|a, b| tool(a) == tool(b));
        groups.map(<[Hole]>::to_vec).collect()
    }
}
