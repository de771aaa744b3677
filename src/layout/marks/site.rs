//! The choice of a mark's place on one piece.

use super::font::Text;
use crate::layout::geometry::nanometres;
use crate::layout::room::{self, Obstacle};
use crate::layout::{Board, Copper, HoleRole, Nm, Piece, Point, Rule, Surface};

/// The cells that are tried, in tenths of the least one, which is the least that the shop prefers.
const PORT_CELLS: [Nm; 3] = [20, 14, 10];
const TEXT_CELLS: [Nm; 2] = [13, 10];
/// The least cell that can be read without a lens. It makes letters about a millimetre high.
const LEGIBLE: Nm = 150_000;
const MOST_LINES: usize = 4;

/// What a mark keeps away from, besides the feeds and the guides.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Avoid {
    Both,
    Connectors,
    Slots,
}

/// The places to try, the best first. A port's number is wanted where it shows on a mounted board.
const FOR_PORTS: &[(Surface, Avoid)] = &[
    (Surface::Laminate, Avoid::Both),
    (Surface::TopCopper, Avoid::Both),
    (Surface::Laminate, Avoid::Slots),
    (Surface::Ground, Avoid::Connectors),
    (Surface::Ground, Avoid::Slots),
];
const FOR_TEXT: &[(Surface, Avoid)] = &[
    (Surface::Laminate, Avoid::Both),
    (Surface::Ground, Avoid::Both),
    (Surface::Ground, Avoid::Connectors),
    (Surface::Laminate, Avoid::Slots),
    (Surface::Ground, Avoid::Slots),
];

/// A place for a mark.
pub(super) struct Found {
    pub text: Text,
    pub cell: Nm,
    pub surface: Surface,
    /// The copper that it is etched out of, by its index on its side.
    pub host: Option<usize>,
    pub low: Point,
    pub high: Point,
}

/// What is in the way on one piece of an unmarked board.
pub(super) struct Site<'a> {
    board: &'a Board,
    piece: &'a Piece,
    least_cell: Nm,
    /// How far a mark keeps from everything else.
    margin: Nm,
    /// The same from the piece's ends, which the ground runs right up to.
    from_ends: Nm,
    /// The copper's edges, the holes, the feeds and the marks so far.
    edges: Vec<Obstacle>,
    connectors: Vec<Obstacle>,
    /// The slot row's ends, and the longest slot.
    slots: Option<(Nm, Nm, Nm)>,
}

impl<'a> Site<'a> {
    pub fn new(board: &'a Board, piece: &'a Piece) -> Self {
        let preferred = |rule| nanometres(board.shop.limit(rule).preferred);
        // Etch compensation narrows every gap that the shop must image.
        let imaged = nanometres(board.shop.limit(Rule::Gap).hard) + 2 * board.etch_compensation();
        let finished = preferred(Rule::Gap).max(preferred(Rule::CopperWidth));
        let least_cell = LEGIBLE.max(finished).max(imaged);

        let is_here = |copper: &&Copper| {
            let mut edges = copper.outline.edges().iter();
            edges.all(|edge| piece.contains(edge.from))
        };
        let copper = board
            .top
            .copper
            .iter()
            .chain(&board.bottom.copper)
            .filter(is_here);
        let feeds = piece
            .fields
            .feeds
            .iter()
            .map(|feed| feed.shifted(piece.low));
        let mut edges: Vec<Obstacle> = feeds.collect();
        let mut slots = None;
        for copper in copper {
            edges.extend(Obstacle::along(&copper.outline));
            for cutout in &copper.cutouts {
                let (x, half) = (cutout.centre.x, cutout.length / 2);
                if cutout.slot.is_some() && !piece.axes.is_empty() {
                    let (low, high, longest) = slots.unwrap_or((x, x, 0));
                    slots = Some((low.min(x - half), high.max(x + half), longest.max(2 * half)));
                } else {
                    edges.push(Obstacle::around(cutout.centre, half, cutout.width / 2));
                }
            }
        }
        let guides = piece.fields.guides.map(|guides| guides.shifted(piece.low));
        let is_in_guides = |at: Point| {
            matches!(guides, Some(Obstacle::Area(low, high))
                if (low.x..high.x).contains(&at.x) && (low.y..high.y).contains(&at.y))
        };
        let holes = board
            .holes
            .iter()
            .filter(|hole| piece.contains(hole.centre));
        let holes = holes.filter(|hole| hole.role != HoleRole::Via || !is_in_guides(hole.centre));
        edges.extend(
            holes.map(|hole| Obstacle::around(hole.centre, hole.drill / 2, hole.drill / 2)),
        );

        let [length, width] = board.connector_body();
        let ports = board.ports_of(piece);
        Self {
            board,
            piece,
            least_cell,
            margin: least_cell * 4 / 3,
            from_ends: preferred(Rule::CopperToEdge),
            edges,
            connectors: ports
                .map(|port| Obstacle::around(port.centre, length, width / 2))
                .collect(),
            slots,
        }
    }

    /// Takes the best place for `words`, in the largest letters and the fewest lines that fit there.
    /// They number the port at the x of `port`, if that is given.
    pub fn take(&mut self, words: &str, port: Option<Nm>) -> Option<Found> {
        let (choices, cells) = match port {
            Some(_) => (FOR_PORTS, &PORT_CELLS[..]),
            None => (FOR_TEXT, &TEXT_CELLS[..]),
        };
        let letters = words.chars().count();
        let found = choices.iter().find_map(|&(surface, avoid)| {
            let obstacles = self.obstacles(surface, avoid);
            // What must reach beside the slots is as small as it can be.
            let cells = match avoid {
                Avoid::Connectors => &cells[cells.len() - 1..],
                _ => cells,
            };
            (1..=MOST_LINES.min(letters.div_ceil(3))).find_map(|lines| {
                cells.iter().find_map(|tenths| {
                    let text = Text::new(words, letters.div_ceil(lines));
                    let cell = self.least_cell * tenths / 10;
                    self.place(text, cell, surface, &obstacles, port)
                })
            })
        })?;
        self.edges.push(Obstacle::Area(found.low, found.high));
        Some(found)
    }

    fn obstacles(&self, surface: Surface, avoid: Avoid) -> Vec<Obstacle> {
        let Piece { low, high, .. } = *self.piece;
        let mut obstacles = self.edges.clone();
        if surface != Surface::Laminate {
            obstacles.extend(self.piece.fields.guides.map(|guides| guides.shifted(low)));
        }
        if (surface, avoid) == (Surface::Laminate, Avoid::Both) {
            // Coupons' feeds must be alike, so letters that differ keep further from the open lines.
            let further = 3 * self.board.stackup.substrate;
            let feeds = self.piece.fields.feeds.iter();
            obstacles.extend(feeds.map(|feed| feed.shifted(low).widened(further)));
        }
        if avoid != Avoid::Slots {
            obstacles.extend(&self.connectors);
        }
        if let Some((first, last, longest)) = self.slots.filter(|_| avoid != Avoid::Connectors) {
            // The slots' near field is on their own side.
            let reach = if surface == Surface::Ground {
                0
            } else {
                longest
            };
            obstacles.push(Obstacle::Area(
                Point::new(first - reach, low.y),
                Point::new(last + reach, high.y),
            ));
        }
        obstacles
    }

    /// The place for `text` on `surface` that is nearest to its `port`, or else to either end.
    fn place(
        &self,
        text: Text,
        cell: Nm,
        surface: Surface,
        obstacles: &[Obstacle],
        port: Option<Nm>,
    ) -> Option<Found> {
        let (Piece { low, high, .. }, margin) = (self.piece, self.margin);
        let size = Point::new(
            text.size.x * cell + 2 * margin,
            text.size.y * cell + 2 * margin,
        );
        let from_end = |at: &Point| match port {
            Some(x) => (at.x + size.x / 2 - x).abs(),
            None => (at.x - low.x).min(high.x - at.x - size.x),
        };
        let inset = (self.from_ends - margin).max(0);
        let bounds = (
            Point::new(low.x + inset, low.y),
            Point::new(high.x - inset, high.y),
        );
        let mut places = room::places(size, bounds, obstacles);
        places.retain(|at| 2 * from_end(at) < high.x - low.x);
        places.sort_by_key(from_end);
        let (corner, host) = places.into_iter().find_map(|corner| {
            let middle = corner.shifted(Point::new(size.x / 2, size.y / 2));
            let [top, ground] = [&self.board.top, &self.board.bottom].map(|side| {
                let mut copper = side.copper.iter();
                copper.position(|copper| room::encloses(&copper.outline, middle))
            });
            // The ground follows the outline, so what is over it is on the piece.
            ground?;
            match surface {
                Surface::Laminate => top.is_none().then_some((corner, None)),
                Surface::TopCopper => top.map(|_| (corner, top)),
                Surface::Ground => Some((corner, ground)),
            }
        })?;
        Some(Found {
            text,
            cell,
            surface,
            host,
            low: corner.shifted(Point::new(margin, margin)),
            high: corner.shifted(Point::new(size.x - margin, size.y - margin)),
        })
    }
}
