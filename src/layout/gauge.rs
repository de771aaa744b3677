//! A piece to put under a microscope, for the shop's etch and its drill-to-copper registration.

use super::board::into_coupon;
use super::geometry::{MM, nanometres};
use super::{Board, Contour, Copper, Cutout, Hole, LayoutOptions, Nm, Point, format_mm};
use crate::antenna::Antenna;

/// The least ring of a registration target, which no ordinary misregistration breaks.
const TARGET_RING: Nm = MM / 2;
/// The openings in each grating.
const OPENINGS: i64 = 3;
/// The length of a grating's straight lines.
const LINE: Nm = 3 * MM;
/// The copper between one feature and the next.
const APART: Nm = 2 * MM;
/// The bare laminate round the features.
const MARGIN: Nm = 6 * MM;

/// A round pad with a via drawn exactly at its centre.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub drill: Nm,
    pub diameter: Nm,
}

impl Target {
    /// It has the walls' own drill, so that it is made in the same pass.
    pub fn new(antenna: &Antenna, options: &LayoutOptions) -> Self {
        let drill = nanometres(antenna.guide.via_drill);
        Self {
            drill,
            diameter: drill + 2 * TARGET_RING.max(nanometres(options.via_ring)),
        }
    }
}

/// A copper disc.
pub(super) fn disc(centre: Point, diameter: Nm) -> Copper {
    Copper::new(Contour::obround(centre, diameter, diameter), Vec::new())
}

/// A grounded patch between two targets. From left to right, it has a copy of `single`'s slot and
/// two gratings of equal lines and spaces: one and two slot widths wide. Each grating is there
/// twice, as openings along x and as notches along y in the patch's upper edge.
pub(super) fn piece(single: &Antenna, options: &LayoutOptions) -> Board {
    let target = Target::new(single, options);
    let (length, width) = (
        nanometres(single.slots[0].length),
        nanometres(single.slots[0].width),
    );
    let left = MARGIN + target.diameter + APART;
    let height = (2 * OPENINGS * 2 * width).max(target.diameter) + 2 * APART;
    let (middle, top) = (MARGIN + height / 2, MARGIN + height + LINE);

    let mut openings = vec![(Point::new(left + APART + length / 2, middle), length, width)];
    let mut notches = Vec::new();
    let mut x = left + length + 2 * APART;
    for space in [width, 2 * width] {
        for index in 0..OPENINGS {
            let y = middle + (2 * index + 1 - OPENINGS) * space;
            openings.push((Point::new(x + (LINE + space) / 2, y), LINE + space, space));
            let (near, far) = (x + 2 * index * space, x + (2 * index + 1) * space);
            notches.extend([
                (near, top),
                (near, top - LINE),
                (far, top - LINE),
                (far, top),
            ]);
        }
        x += (LINE + space).max(2 * OPENINGS * space) + APART;
    }
    let grounding = Point::new(x + target.diameter / 2, middle);
    let right = x + target.diameter + APART;
    let corners = [(left, top), (left, MARGIN), (right, MARGIN), (right, top)];
    let corners = corners.into_iter().chain(notches.into_iter().rev());
    let corners: Vec<_> = corners.map(|(x, y)| (Point::new(x, y), None)).collect();
    let cutouts = openings
        .into_iter()
        .zip(1..)
        .map(|((centre, length, width), number)| Cutout {
            centre,
            length,
            width,
            slot: Some(number),
        });

    let size = Point::new(right + left, top + MARGIN);
    let mut board = Board::blank(size, single, options);
    board
        .top
        .copper
        .push(Copper::new(Contour::new(&corners), cutouts.collect()));
    board.holes.push(Hole::via(grounding, target.drill));
    let inset = MARGIN + target.diameter / 2;
    for centre in [inset, size.x - inset].map(|x| Point::new(x, middle)) {
        board.top.copper.push(disc(centre, target.diameter));
        board.holes.push(Hole::via(centre, target.drill));
    }
    let inset = nanometres(options.clearance).min(MARGIN);
    let far = Point::new(size.x - inset, size.y - inset);
    let ground = Contour::rectangle(Point::new(inset, inset), far);
    board.bottom.copper.push(Copper::new(ground, Vec::new()));
    let [length, narrow, wide, pad] = [length, width, 2 * width, target.diameter].map(format_mm);
    let purpose = format!(
        "Etch: a slot drawn {length} x {narrow} mm, and equal lines and spaces of {narrow} and {wide} mm. \
         Registration: holes drawn at the centres of {pad} mm pads."
    );
    into_coupon(board, "gauge", None, purpose)
}
