//! What a board consists of.

use super::geometry::nanometres;
use super::room::Obstacle;
use super::{Connector, ConnectorPart, Contour, Nm, Point, ShopProfile, Waist};

/// A two-layer printed circuit board: copper, holes, mask openings and outline.
///
/// [`Board::new`] lays one out, and the functions of [`crate::export`] write it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Board {
    /// The upper right corner; the lower left one is the origin.
    pub(crate) size: Point,
    pub(crate) outline: Contour,
    /// The channels routed out round a panel's pieces. With `outline` they are the profile.
    pub(crate) routs: Vec<Contour>,
    /// What the board is cut into, the antenna first. A plain board is one piece.
    pub(crate) pieces: Vec<Piece>,
    /// The slotted side.
    pub(crate) top: Side,
    /// The ground side, seen through the board from the top.
    pub(crate) bottom: Side,
    pub(crate) holes: Vec<Hole>,
    pub(crate) ports: Vec<Port>,
    pub(crate) stackup: Stackup,
    /// Who builds it. Everything above is the finished board, whatever the shop's allowances.
    pub(crate) shop: ShopProfile,
    /// The footprint at each port, and the connector itself if one is named.
    pub(crate) connector: Connector,
    pub(crate) part: Option<ConnectorPart>,
    /// See [`Board::design_hash`].
    pub(crate) hash: String,
    /// Whether [`Board::marked`] has yet to etch the `marks`.
    pub(crate) needs_marks: bool,
    pub(crate) marks: Vec<Mark>,
}

/// A part of the board that is used on its own: the antenna or a coupon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// Short, unique on the board, and of ASCII letters, digits, `.` and `-`.
    pub name: String,
    /// The lower left corner.
    pub low: Point,
    /// The upper right corner.
    pub high: Point,
    /// Where it is narrower than that rectangle.
    pub waist: Option<Waist>,
    /// The y of each guide's centre line, rising. Empty for a piece without a guide.
    pub axes: Vec<Nm>,
    /// Whether its feeds begin with a coplanar launch.
    pub has_launch: bool,
    /// What it measures; none for the antenna.
    pub coupon: Option<Coupon>,
    /// What its marks must keep away from.
    pub fields: Fields,
}

/// What a test piece is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Coupon {
    /// The length of guide between its two reference planes, if it has any.
    pub between_planes: Option<Nm>,
    /// A sentence for the user.
    pub purpose: String,
}

impl Piece {
    /// Its width along the guides.
    pub fn least_width(&self) -> Nm {
        self.high.y - self.low.y - self.waist.map_or(0, |waist| 2 * waist.depth)
    }

    /// Whether `point` is in the piece's rectangle or on its edge.
    pub fn contains(&self, point: Point) -> bool {
        (self.low.x..=self.high.x).contains(&point.x)
            && (self.low.y..=self.high.y).contains(&point.y)
    }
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
    /// The openings that belong to marks. They too are inside the outline and clear of the others.
    pub lettering: Vec<Contour>,
    /// Whether this piece is itself part of a mark.
    pub is_mark: bool,
}

impl Copper {
    pub fn new(outline: Contour, cutouts: Vec<Cutout>) -> Self {
        Self {
            outline,
            cutouts,
            lettering: Vec::new(),
            is_mark: false,
        }
    }

    /// The contour of every opening.
    pub fn openings(&self) -> impl Iterator<Item = Contour> {
        let cutouts = self.cutouts.iter().map(Cutout::contour);
        cutouts.chain(self.lettering.iter().cloned())
    }
}

/// A round-ended opening in copper, along x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cutout {
    pub centre: Point,
    /// From tip to tip.
    pub length: Nm,
    pub width: Nm,
    /// A slot's number, in the user's table or on its coupon; none for the clearance round a hole.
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

impl Hole {
    pub fn via(centre: Point, drill: Nm) -> Self {
        Self {
            centre,
            drill,
            plated: true,
            role: HoleRole::Via,
        }
    }
}

/// What a hole is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HoleRole {
    /// Part of a guide's wall, a divider's post, or a registration target's hole.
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
    /// The radius of the substrate's mid-plane once the antenna is bent; none if it stays flat.
    pub bend_radius: Option<Nm>,
}

impl Board {
    /// Every edge that is routed: the outline, then the channels inside it.
    pub(crate) fn profile(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(&self.outline).chain(&self.routs)
    }

    /// How far a connector's body reaches over the board, and its width. One that is not named is
    /// taken to reach as far behind its screws as they are from the board's end.
    pub(crate) fn connector_body(&self) -> [Nm; 2] {
        let unnamed = 2.0 * self.connector.setback;
        let length = self.part.as_ref().map_or(unnamed, |part| part.length);
        [length, self.connector.width].map(nanometres)
    }

    /// The antenna's piece, unless the board holds only coupons.
    pub(crate) fn antenna(&self) -> Option<&Piece> {
        self.pieces.iter().find(|piece| piece.coupon.is_none())
    }

    /// The antenna's width along its slots, if that is less than at its connectors.
    pub(crate) fn narrow_width(&self) -> Option<Nm> {
        let piece = self.antenna().filter(|piece| piece.waist.is_some())?;
        Some(piece.least_width())
    }

    pub(crate) fn ports_of(&self, piece: &Piece) -> impl Iterator<Item = &Port> {
        self.ports.iter().filter(|port| piece.contains(port.centre))
    }

    /// The x of the row of vias that ends `piece`'s guides, where it has that and no second port.
    pub(crate) fn short_of(&self, piece: &Piece) -> Option<Nm> {
        let ports = self.ports_of(piece);
        let vias = self.holes.iter();
        let vias = vias.filter(|hole| hole.role == HoleRole::Via && piece.contains(hole.centre));
        let last = vias.map(|via| via.centre.x).max();
        last.filter(|_| ports.count() == 1)
    }

    /// The antenna's guide that `slot` is cut in, counted from 0 at the lowest y.
    pub(crate) fn guide_of(&self, slot: &Cutout) -> usize {
        let axes = self.antenna().into_iter().flat_map(|piece| &piece.axes);
        let nearest = axes
            .enumerate()
            .min_by_key(|(_, axis)| (**axis - slot.centre.y).abs());
        nearest.map_or(0, |(guide, _)| guide)
    }

    /// The antenna's slots, each with its number in the user's table. Coupons' are left out.
    pub(crate) fn slots(&self) -> impl Iterator<Item = (u32, &Cutout)> {
        let cutouts = self.top.copper.iter().flat_map(|copper| &copper.cutouts);
        let antenna = self.antenna();
        cutouts
            .filter(move |cutout| antenna.is_some_and(|piece| piece.contains(cutout.centre)))
            .filter_map(|cutout| Some((cutout.slot?, cutout)))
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

/// What a mark is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    /// Copper on the slotted side's bare laminate.
    Laminate,
    /// Openings in the slotted side's copper.
    TopCopper,
    /// Openings in the ground, which read from the back.
    Ground,
}

/// Words on one piece of a board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    /// The piece's name.
    pub piece: String,
    pub text: String,
    /// What it is made of, with its lower left and upper right corners; none if there was no room.
    pub place: Option<(Surface, Point, Point)>,
}

/// Where a piece has fields, measured from its lower left corner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fields {
    /// The feeds, with what fringes from them.
    pub feeds: Vec<Obstacle>,
    /// The rectangle that holds the via walls and the dividers.
    pub guides: Option<Obstacle>,
}

/// Marks the one piece of `board` as a coupon.
pub(super) fn into_coupon(
    mut board: Board,
    name: &str,
    between_planes: Option<Nm>,
    purpose: String,
) -> Board {
    board.pieces[0].name = name.to_owned();
    board.pieces[0].coupon = Some(Coupon {
        between_planes,
        purpose,
    });
    board
}
