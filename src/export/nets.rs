//! Which copper, holes and ports are joined at DC, and the pads that stand for them in formats
//! that need pads. A pad lies wholly within the board's copper, so it adds none.

use std::collections::BTreeMap;

use super::polygon::{CHORD_ERROR, depth, flatten};
use crate::layout::{Board, Copper, Hole, Nm, Point, Port};

/// The widest ring that a hole's pad is given, where the copper has room for it.
const RING: Nm = 150_000;
/// The most by which a port's pad reaches in from the board's edge.
const LAUNCH_LENGTH: Nm = 1_000_000;

/// An index into [`Nets::names`]; none for what joins no hole and no port.
pub(super) type Net = Option<usize>;

/// The electrical view of a board.
pub(super) struct Nets<'a> {
    /// After the piece that each net is on.
    pub names: Vec<String>,
    /// The top copper, then the bottom copper.
    pub islands: Vec<Island<'a>>,
    /// In the board's order.
    pub holes: Vec<Land<'a>>,
    pub launches: Vec<Launch<'a>>,
}

/// One piece of copper.
pub(super) struct Island<'a> {
    pub copper: &'a Copper,
    pub top: bool,
    pub net: Net,
    outline: Vec<Point>,
}

/// A hole with its pad.
pub(super) struct Land<'a> {
    pub hole: &'a Hole,
    /// The pad's diameter: the drill's own, unless both sides have copper all round it.
    pub diameter: Nm,
    pub net: Net,
}

/// The rectangle at the end of a port's line, on which the connector's pin lies.
pub(super) struct Launch<'a> {
    pub port: &'a Port,
    /// `J1`, `J2` and so on through the whole board.
    pub reference: String,
    pub centre: Point,
    pub size: Point,
    /// The line's net, and that of the ground under it.
    pub nets: [Net; 2],
}

impl<'a> Nets<'a> {
    pub fn new(board: &'a Board) -> Self {
        let mut islands = Vec::new();
        for (side, top) in [(&board.top, true), (&board.bottom, false)] {
            islands.extend(side.copper.iter().map(|copper| Island {
                copper,
                top,
                net: None,
                outline: flatten(copper.outline.edges()),
            }));
        }
        // On each side, the island at a point and how far the point is from its edge.
        let under = |point: Point| {
            [true, false].map(|top| {
                let side = islands.iter().enumerate().filter(|(_, i)| i.top == top);
                side.map(|(index, island)| (index, island.depth(point)))
                    .find(|&(_, depth)| depth > 0)
            })
        };

        // Until the nets are numbered, `net` holds the index of an island.
        let mut group: Vec<usize> = (0..islands.len()).collect();
        let mut holes = Vec::new();
        for hole in &board.holes {
            let (mut diameter, mut net) = (hole.drill, None);
            if hole.plated {
                let sides = under(hole.centre);
                net = sides[0].or(sides[1]).map(|(island, _)| island);
                if let [Some((top, above)), Some((bottom, below))] = sides {
                    let room = 2 * (above.min(below) - CHORD_ERROR);
                    diameter = room.clamp(hole.drill, hole.drill + 2 * RING);
                    let (kept, merged) = (group[top], group[bottom]);
                    group
                        .iter_mut()
                        .filter(|g| **g == merged)
                        .for_each(|g| *g = kept);
                }
            }
            holes.push(Land {
                hole,
                diameter,
                net,
            });
        }
        let mut launches = Vec::new();
        for (port, number) in board.ports.iter().zip(1..) {
            if let Some((centre, size)) = line_end(board, port) {
                launches.push(Launch {
                    port,
                    reference: format!("J{number}"),
                    centre,
                    size,
                    nets: under(centre).map(|side| side.map(|(island, _)| island)),
                });
            }
        }

        let mut numbers = BTreeMap::new();
        let mut names = Vec::new();
        let pins = launches.iter_mut().flat_map(|launch| {
            let centre = launch.centre;
            launch.nets.iter_mut().map(move |net| (net, centre))
        });
        for (net, at) in pins.chain(holes.iter_mut().map(|l| (&mut l.net, l.hole.centre))) {
            *net = net.map(|island| {
                *numbers.entry(group[island]).or_insert_with(|| {
                    names.push(new_name(board, at, &names));
                    names.len() - 1
                })
            });
        }
        for (island, group) in islands.iter_mut().zip(&group) {
            island.net = numbers.get(group).copied();
        }
        Self {
            names,
            islands,
            holes,
            launches,
        }
    }
}

impl Island<'_> {
    /// The distance from `point` to the nearest edge of this copper, if positive.
    fn depth(&self, point: Point) -> Nm {
        let to_cutouts = self.copper.cutouts.iter().map(|cutout| {
            let reach = (cutout.length - cutout.width) / 2;
            let x = point
                .x
                .clamp(cutout.centre.x - reach, cutout.centre.x + reach);
            point.distance(Point::new(x, cutout.centre.y)) - cutout.width as f64 / 2.0
        });
        to_cutouts.fold(depth(&self.outline, point), f64::min) as Nm
    }
}

/// The centre and size of a rectangle that fills the end of `port`'s line, which runs along x.
fn line_end(board: &Board, port: &Port) -> Option<(Point, Point)> {
    let Point { x, y } = port.centre;
    board.top.copper.iter().find_map(|copper| {
        let edges = copper.outline.edges();
        let index = edges.iter().position(|edge| {
            edge.from.x == x && edge.to.x == x && (edge.from.y < y) != (edge.to.y < y)
        })?;
        let (end, side) = (edges[index], edges[(index + 1) % edges.len()]);
        let inward = (side.to.x - x).clamp(-LAUNCH_LENGTH, LAUNCH_LENGTH) / 2;
        let width = (end.to.y - end.from.y).abs();
        Some((
            Point::new(x + inward, y),
            Point::new(2 * inward.abs(), width),
        ))
    })
}

/// The name of the piece at `point` in capitals, numbered if it is `taken`.
fn new_name(board: &Board, point: Point, taken: &[String]) -> String {
    let piece = board.pieces.iter().find(|piece| piece.contains(point));
    let base = piece.map_or("FRAME".to_owned(), |piece| piece.name.to_ascii_uppercase());
    let (mut name, mut number) = (base.clone(), 1);
    while taken.contains(&name) {
        number += 1;
        name = format!("{base}_{number}");
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::thesis_antenna;
    use crate::layout::LayoutOptions;

    #[test]
    fn only_the_vias_join_the_line_to_the_ground() {
        let mut board = Board::new(&thesis_antenna(), &LayoutOptions::default()).unwrap();
        let pins = |board: &Board| -> Vec<[Net; 2]> {
            Nets::new(board).launches.iter().map(|l| l.nets).collect()
        };
        assert_eq!(pins(&board), [[Some(0), Some(0)]; 2]);
        board.holes.retain(|hole| !hole.plated);
        assert_eq!(pins(&board), [[Some(0), Some(1)]; 2]);
        let nets = Nets::new(&board);
        assert_eq!(nets.names[1], format!("{}_2", nets.names[0]));
        assert!(nets.holes.iter().all(|land| land.net.is_none()));
    }

    #[test]
    fn a_vias_pad_stays_within_the_copper() {
        for (via_ring, pad) in [(0.3e-3, 1_100_000), (0.05e-3, 900_000)] {
            let options = LayoutOptions {
                via_ring,
                ..LayoutOptions::default()
            };
            let board = Board::new(&thesis_antenna(), &options).unwrap();
            for land in Nets::new(&board).holes.iter().filter(|l| l.hole.plated) {
                assert!((pad - 2_000..=pad).contains(&land.diameter));
            }
        }
    }
}
