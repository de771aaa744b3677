//! Pieces in a frame, each routed free but for tabs on its long edges.

use super::error::require;
use super::gauge::{Target, disc};
use super::geometry::{MAX_LENGTH, MM, nanometres};
use super::{Board, Contour, Hole, LayoutError, LayoutOptions, Nm, Piece, Point, Waist, format_mm};
use crate::antenna::Antenna;

/// The width of a routed channel: one pass of a common cutter.
const CHANNEL: Nm = 2 * MM;
/// From one piece to the next: two channels and a rib of the frame.
const GAP: Nm = 2 * CHANNEL + 3 * MM;
/// The least width of the frame's outer rails.
const RAIL: Nm = 10 * MM;
/// A tab's width at its narrowest.
const TAB: Nm = 3 * MM;
/// The longest stretch of a piece that one tab on each side holds.
const TAB_SPACING: Nm = 50 * MM;
/// The shortest piece that has two tabs on each side.
const TWO_TABS: Nm = 24 * MM;
const FIDUCIAL: Nm = MM;

/// The panel of `boards`, each of which is one piece.
pub(super) fn assemble(
    boards: Vec<Board>,
    antenna: &Antenna,
    options: &LayoutOptions,
) -> Result<Board, LayoutError> {
    let sizes: Vec<Point> = boards.iter().map(|board| board.size).collect();
    require(
        sizes.iter().all(|size| size.x > TAB + CHANNEL),
        || "a coupon is too short for a tab to hold it".to_owned(),
        "lengthen coupons.lines, coupons.thru or feed.line_length",
    )?;
    let target = Target::new(antenna, options);
    let rail = RAIL.max(target.diameter + 4 * MM);
    let (places, used) = pack(&sizes);
    let whole = |length: Nm| (length + 2 * (rail + CHANNEL) + MM - 1) / MM * MM;
    let size = Point::new(whole(used.x), whole(used.y));
    require(
        size.x.max(size.y) <= nanometres(MAX_LENGTH),
        || {
            format!(
                "the panel would be {} × {} mm, over the limit of 5 m",
                format_mm(size.x),
                format_mm(size.y)
            )
        },
        "ask for fewer or shorter coupons.lines",
    )?;

    let mut panel = Board::blank(size, antenna, options);
    panel.pieces.clear();
    for (board, place) in boards.into_iter().zip(places) {
        let top = size.y - rail - CHANNEL - place.y;
        let corner = Point::new(rail + CHANNEL + place.x, top - board.size.y);
        insert(&mut panel, board, corner);
    }
    panel.routs = panel.pieces.iter().flat_map(channels).collect();
    mark(&mut panel, rail, target);
    Ok(panel)
}

/// Puts each size in the first row that has room for it. Gives each upper left corner, with y
/// downward, and the size of the whole, which is as long as the longest piece or about square.
fn pack(sizes: &[Point]) -> (Vec<Point>, Point) {
    let area: f64 = sizes
        .iter()
        .map(|s| (s.x + GAP) as f64 * (s.y + GAP) as f64)
        .sum();
    let limit = sizes
        .iter()
        .map(|size| size.x)
        .fold(area.sqrt() as Nm, Nm::max);
    // The length that each row has used, and its height.
    let mut rows: Vec<Point> = Vec::new();
    let mut places = Vec::new();
    for size in sizes {
        let row = rows
            .iter()
            .position(|row| row.x + size.x <= limit)
            .unwrap_or(rows.len());
        if row == rows.len() {
            rows.push(Point::new(0, 0));
        }
        places.push((rows[row].x, row));
        rows[row] = Point::new(rows[row].x + size.x + GAP, rows[row].y.max(size.y + GAP));
    }
    let depth = |row: usize| rows[..row].iter().map(|row| row.y).sum::<Nm>();
    let length = rows.iter().map(|row| row.x).max().unwrap_or(GAP);
    let places = places.into_iter().map(|(x, row)| Point::new(x, depth(row)));
    (
        places.collect(),
        Point::new(length - GAP, depth(rows.len()) - GAP),
    )
}

/// Moves everything on `board` into `panel`, with its origin at `corner`.
fn insert(panel: &mut Board, board: Board, corner: Point) {
    for (to, from) in [
        (&mut panel.top, board.top),
        (&mut panel.bottom, board.bottom),
    ] {
        for mut copper in from.copper {
            copper.outline.shift(corner);
            for cutout in &mut copper.cutouts {
                cutout.centre = cutout.centre.shifted(corner);
            }
            to.copper.push(copper);
        }
    }
    for mut hole in board.holes {
        hole.centre = hole.centre.shifted(corner);
        panel.holes.push(hole);
    }
    for mut port in board.ports {
        port.centre = port.centre.shifted(corner);
        panel.ports.push(port);
    }
    for mut piece in board.pieces {
        (piece.low, piece.high) = (piece.low.shifted(corner), piece.high.shifted(corner));
        piece.axes.iter_mut().for_each(|axis| *axis += corner.y);
        panel.pieces.push(piece);
    }
}

/// The channels round `piece`: a C round each end, so that its ports' edges are routed clean, and a
/// straight one between each two tabs.
fn channels(piece: &Piece) -> Vec<Contour> {
    let Piece {
        low, high, waist, ..
    } = *piece;
    // Tabs hold the narrow part, if there is one.
    let (depth, margin) = waist.map_or((0, 0), |waist| (waist.depth, waist.start() + CHANNEL));
    let (length, radius) = (high.x - low.x - 2 * margin, CHANNEL / 2);
    let least = if length < TWO_TABS { 1 } else { 2 };
    let tabs = ((length + TAB_SPACING - 1) / TAB_SPACING).max(least);
    let tab = |index: i64| low.x + margin + length * (2 * index + 1) / (2 * tabs);

    let (at, arm) = (Point::new, tab(0) - TAB / 2 - radius);
    let (bottom, top) = (low.y + depth, high.y - depth);
    let end = |wide: Option<Waist>| {
        let (under, over) = wide.map_or((bottom, top), |_| (low.y, high.y));
        // The corners of one sloping edge from the wide end inward, `gap` outside the piece.
        let slope = |gap: Nm, side: Nm| {
            let edge = if side > 0 { high.y } else { low.y };
            let corners = wide.into_iter().flat_map(move |waist| waist.slope(-gap));
            corners.map(move |corner| (at(low.x + corner.x, edge - side * corner.y), None))
        };
        let mut corners = vec![(at(arm, top + CHANNEL), None)];
        corners.extend(slope(CHANNEL, 1).rev());
        corners.extend([
            (at(low.x, over + CHANNEL), Some(at(low.x, over))),
            (at(low.x - CHANNEL, over), None),
            (at(low.x - CHANNEL, under), Some(at(low.x, under))),
            (at(low.x, under - CHANNEL), None),
        ]);
        corners.extend(slope(CHANNEL, -1));
        corners.push((at(arm, bottom - CHANNEL), Some(at(arm, bottom - radius))));
        corners.push((at(arm, bottom), None));
        corners.extend(slope(0, -1).rev());
        corners.extend([(at(low.x, under), None), (at(low.x, over), None)]);
        corners.extend(slope(0, 1));
        corners.push((at(arm, top), Some(at(arm, top + radius))));
        corners
    };
    let turn = |p: Point| at(low.x + high.x - p.x, low.y + high.y - p.y);
    let right = end(waist.filter(|waist| waist.has_two_ends)).into_iter();
    let right: Vec<_> = right
        .map(|(corner, centre)| (turn(corner), centre.map(turn)))
        .collect();
    let straight = (1..tabs).flat_map(|index| {
        let (from, to) = (tab(index - 1), tab(index));
        [bottom - radius, top + radius]
            .map(|y| Contour::obround(at((from + to) / 2, y), to - from - TAB, CHANNEL))
    });
    [Contour::new(&end(waist)), Contour::new(&right)]
        .into_iter()
        .chain(straight)
        .collect()
}

/// Adds a registration target at each corner of the frame, and a fiducial beside three of them, so
/// that the panel cannot be taken the wrong way round. Both sides have them.
fn mark(panel: &mut Board, rail: Nm, target: Target) {
    let Point {
        x: length,
        y: width,
    } = panel.size;
    let (near, beside) = (rail / 2, 3 * rail / 2);
    let targets = [near, width - near].map(|y| [near, length - near].map(|x| Point::new(x, y)));
    let targets = targets.as_flattened();
    let fiducials = [
        (beside, near),
        (length - beside, near),
        (beside, width - near),
    ];
    for side in [&mut panel.top, &mut panel.bottom] {
        side.copper
            .extend(targets.iter().map(|&centre| disc(centre, target.diameter)));
        side.copper
            .extend(fiducials.map(|(x, y)| disc(Point::new(x, y), FIDUCIAL)));
    }
    panel.holes.extend(
        targets
            .iter()
            .map(|&centre| Hole::via(centre, target.drill)),
    );
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::layout::tests::{area, config, encloses, valid_antennas, with_guides};
    use crate::layout::{Coupons, Panel};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 16, ..config() })]

        #[test]
        fn pieces_keep_apart_and_their_ports_are_routed_free(antenna in valid_antennas(), several: bool) {
            let antenna = if several { with_guides(antenna, 4) } else { antenna };
            let options = LayoutOptions::default();
            let coupons = Coupons { panel: Panel::WithAntenna, ..Coupons::for_band(22e9, 28e9) };
            let panel = Board::with_coupons(&antenna, &options, &coupons).unwrap();
            for (index, a) in panel.pieces.iter().enumerate() {
                prop_assert!(a.low.x.min(a.low.y) >= RAIL + CHANNEL);
                prop_assert!((panel.size.x - a.high.x).min(panel.size.y - a.high.y) >= RAIL + CHANNEL);
                for b in &panel.pieces[..index] {
                    let gaps = [a.low.x - b.high.x, b.low.x - a.high.x, a.low.y - b.high.y, b.low.y - a.high.y];
                    prop_assert!(gaps.iter().any(|&gap| gap >= GAP) && a.name != b.name);
                }
            }
            prop_assert!(panel.routs.iter().all(|rout| area(rout.edges()) > 0.0));
            let routed = |point| panel.routs.iter().filter(|rout| encloses(rout, point)).count();
            for port in &panel.ports {
                let outward = if port.number == 1 { -1000 } else { 1000 };
                prop_assert_eq!(routed(port.centre.shifted(Point::new(outward, 0))), 1);
                prop_assert_eq!(routed(port.centre.shifted(Point::new(-outward, 0))), 0);
            }

            let alone = Board::new(&antenna, &options).unwrap();
            let corner = panel.antenna().unwrap().low;
            let slots = alone.slots().map(|(_, slot)| slot.centre.shifted(corner));
            prop_assert!(slots.eq(panel.slots().map(|(_, slot)| slot.centre)));
        }
    }
}
