//! The board's geometry against the antenna's, and generators that the writers' tests share.

use proptest::prelude::*;

use super::*;
use crate::antenna::{Antenna, Divider, Slot, thesis_antenna};

pub(crate) fn config() -> ProptestConfig {
    crate::seeded(128, 25)
}

/// Antennas that can be built, with no dimension a round number.
pub(crate) fn valid_antennas() -> impl Strategy<Value = Antenna> {
    let slot = (-1e-3..1e-3, 2e-3..5e-3, 0.1e-3..0.6e-3, 5.5e-3..9e-3);
    let guide = (5.5e-3..8e-3, 0.3e-3..0.9e-3, 1.15..1.9, 4e-3..15e-3);
    let feed = (0.3e-3..1.5e-3, 4.5e-3..12e-3, 1.5e-3..3e-3, 1e-3..5e-3);
    (prop::collection::vec(slot, 1..30), guide, feed).prop_map(|(slots, guide, feed)| {
        let mut antenna = thesis_antenna();
        let (to, from) = (&mut antenna.guide, guide);
        (to.width, to.via_drill, to.via_pitch, to.run_in) =
            (from.0, from.1, from.1 * from.2, from.3);
        let to = &mut antenna.feed;
        (
            to.line_width,
            to.line_length,
            to.taper_width,
            to.taper_length,
        ) = feed;
        antenna.slots.clear();
        let mut position = 0.0;
        for ((offset, length, width, spacing), number) in slots.into_iter().zip(1..) {
            antenna.slots.push(Slot {
                number,
                guide: 0,
                position,
                offset,
                length,
                width,
            });
            position += spacing;
        }
        antenna
    })
}

/// `antenna` with its slots in each of `count` guides. The divider is a plain funnel with one post
/// off its axis: a shape to lay out, which is not meant to divide well.
pub(crate) fn with_guides(mut antenna: Antenna, count: usize) -> Antenna {
    let (width, pitch) = (antenna.guide.width, antenna.guide.via_pitch);
    let input = (width / pitch).ceil() as u32;
    let spread = (count - 1) as f64 * width / 2.0;
    let steps = (spread / pitch).ceil() as u32;
    let walls = (0..input + steps).flat_map(|index| {
        let out = spread * f64::from(index.saturating_sub(input)) / f64::from(steps);
        [-1.0, 1.0].map(|side| [f64::from(index) * pitch, side * (width / 2.0 + out)])
    });
    antenna.divider = Some(Divider {
        length: f64::from(input + steps) * pitch,
        vias: walls.chain([[width, width / 8.0]]).collect(),
    });
    antenna.guide.count = count;
    let row = std::mem::take(&mut antenna.slots);
    for guide in 0..count {
        antenna
            .slots
            .extend(row.iter().map(|&slot| Slot { guide, ..slot }));
    }
    antenna
}

/// Whether `point` lies within `contour`, whose arcs are taken as sixteen chords each.
pub(crate) fn encloses(contour: &Contour, point: Point) -> bool {
    let corners = contour.edges().iter().flat_map(|&Edge { from, to, arc }| {
        let Some(arc) = arc else { return vec![from] };
        let (x, y) = (
            (from.x - arc.centre.x) as f64,
            (from.y - arc.centre.y) as f64,
        );
        let along = |step| {
            let (sin, cos) = (arc.sweep(from, to) * f64::from(step) / 16.0).sin_cos();
            let turned = Point::new((x * cos - y * sin) as Nm, (x * sin + y * cos) as Nm);
            arc.centre.shifted(turned)
        };
        (0..16).map(along).collect()
    });
    let corners: Vec<Point> = corners.collect();
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossings = sides.filter(|(a, b)| {
        (a.y > point.y) != (b.y > point.y)
            && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
    });
    crossings.count() % 2 == 1
}

/// The area inside `edges` in nm², positive if they run anticlockwise.
pub(crate) fn area(edges: &[Edge]) -> f64 {
    let share = |&Edge { from, to, arc }: &Edge| {
        let segment = arc.map_or(0.0, |arc| {
            let sweep = arc.sweep(from, to);
            let segment = arc.centre.distance(from).powi(2) * (sweep - sweep.sin());
            if arc.clockwise { -segment } else { segment }
        });
        ((from.x * to.y - to.x * from.y) as f64 + segment) / 2.0
    };
    edges.iter().map(share).sum()
}

/// Whether `point` lies within `cutout`, and not merely on its edge.
pub(crate) fn inside(cutout: &Cutout, point: Point) -> bool {
    let reach = (cutout.length - cutout.width) / 2;
    let x = point
        .x
        .clamp(cutout.centre.x - reach, cutout.centre.x + reach);
    point.distance(Point::new(x, cutout.centre.y)) < (cutout.width / 2 - 1) as f64
}

fn refusal(change: impl FnOnce(&mut Antenna, &mut LayoutOptions)) -> String {
    let (mut antenna, mut options) = (thesis_antenna(), LayoutOptions::default());
    change(&mut antenna, &mut options);
    Board::new(&antenna, &options).unwrap_err().to_string()
}

#[test]
fn the_thesis_board_has_slot_1_at_the_load() {
    let board = Board::new(&thesis_antenna(), &LayoutOptions::default()).unwrap();
    // 24 spacings of 6.3695 mm and two run-ins of 12 mm need 177 pitches; a feed is 6.1 mm.
    assert_eq!(board.size, Point::new(189_200_000, 20_000_000));
    let (_, first) = board.slots().find(|(number, _)| *number == 1).unwrap();
    assert_eq!(
        first.centre,
        Point::new(94_600_000 + 12 * 6_369_500, 9_750_000)
    );
    assert_eq!((first.length, first.width), (4_175_000, 250_000));
    let chart = board.drill_chart();
    let tools: Vec<_> = chart
        .iter()
        .map(|g| (g.len(), g[0].drill, g[0].plated))
        .collect();
    assert_eq!(tools, [(356, 800_000, true), (4, 2_060_000, false)]);
}

#[test]
fn plated_screw_holes_get_lands_and_no_clearance() {
    let mut options = LayoutOptions::default();
    options.connector.holes = ConnectorHoles::Plated;
    let board = Board::new(&thesis_antenna(), &options).unwrap();
    assert!(board.bottom.copper[0].cutouts.is_empty());
    assert_eq!(board.top.copper.len(), 5);
    let expected = 2.79 * 3.17 + std::f64::consts::FRAC_PI_2 * 1.585 * 1.585;
    for land in &board.top.copper[1..] {
        assert!((area(land.outline.edges()) / 1e12 - expected).abs() < 1e-9);
    }
}

#[test]
fn what_does_not_fit_is_refused_with_the_key_to_change() {
    assert!(refusal(|a, _| a.feed.line_length = 1e-3).contains("feed.line_length"));
    assert!(refusal(|a, _| a.feed.taper_width = 4.8e-3).contains("feed.taper_width"));
    assert!(refusal(|a, _| a.guide.run_in = 10.0).contains("over the limit"));
    assert!(refusal(|_, o| o.board_width = Some(7.9e-3)).contains("at least 8 mm"));
    assert!(refusal(|_, o| o.via_ring = f64::NAN).contains("fab.via_ring"));
    assert!(refusal(|_, o| o.connector.spacing = 4e-3).contains("fab.connector_spacing"));
    assert!(refusal(|_, o| o.connector.setback = 1e-3).contains("fab.connector_setback"));
    assert!(refusal(|_, o| o.connector.width = 10e-3).contains("fab.connector_width"));
    assert!(refusal(|a, _| a.slots[3].offset = 2.6e-3).contains("slot 22"));
}

#[test]
fn several_guides_need_a_divider_that_fits() {
    assert!(refusal(|a, _| a.guide.count = 4).contains("4 guides need a power divider"));
    let with_divider = |change: fn(&mut Divider)| {
        refusal(|antenna, _| {
            *antenna = with_guides(thesis_antenna(), 4);
            change(antenna.divider.as_mut().unwrap());
        })
    };
    assert!(with_divider(|d| d.vias.push([f64::NAN, 0.0])).contains("outside its own length"));
    assert!(with_divider(|d| d.vias.push([0.0, 5e-3])).contains("widens at the taper"));
    assert!(with_divider(|d| d.length = 0.3).contains("wraps more than once"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, ..config() })]

    #[test]
    fn guides_share_walls_between_mirrored_dividers(antenna in valid_antennas(), levels in 1..4) {
        let count = 1usize << levels;
        let mut antenna = with_guides(antenna, count);
        antenna.bend = crate::antenna::Bend::Flat;
        let board = Board::new(&antenna, &LayoutOptions::default()).unwrap();
        let (guide, divider) = (antenna.guide, antenna.divider.as_ref().unwrap());
        let near = |nm: Nm, metres: f64| (nm as f64 - metres * 1e9).abs() <= 8.0;
        let (start, end) = antenna.guide_span();
        let taper = antenna.feed.line_length + antenna.feed.taper_length;
        for ((_, cut), slot) in board.slots().zip(&antenna.slots) {
            let axis = (slot.guide as f64 - (count - 1) as f64 / 2.0) * guide.width;
            prop_assert!(near(cut.centre.y - board.size.y / 2, axis + slot.offset));
            prop_assert!(near(cut.centre.x, taper + divider.length + slot.position - start));
            prop_assert_eq!(board.guide_of(cut), slot.guide);
        }
        let vias: std::collections::BTreeSet<Point> =
            board.drill_chart()[0].iter().map(|via| via.centre).collect();
        let wall = ((end - start) / guide.via_pitch).round() as usize + 1;
        prop_assert_eq!(vias.len(), (count + 1) * wall + 2 * divider.vias.len());
        for &[x, y] in &divider.vias {
            let via = vias.iter().find(|v| near(v.x, taper + x) && near(v.y - board.size.y / 2, y));
            let mirrored = via.map(|via| Point::new(board.size.x - via.x, via.y));
            prop_assert!(mirrored.is_some_and(|via| vias.contains(&via)));
        }
        let ring = 0.99e9 * (guide.via_drill / 2.0 + 0.3e-3);
        for (via, step) in vias.iter().flat_map(|via| (0..8).map(move |step| (via, step))) {
            let (sin, cos) = (f64::from(step) * std::f64::consts::FRAC_PI_4).sin_cos();
            let rim = via.shifted(Point::new((ring * cos) as Nm, (ring * sin) as Nm));
            prop_assert!(encloses(&board.top.copper[0].outline, rim));
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn slots_and_vias_lie_where_the_antenna_has_them(antenna in valid_antennas()) {
        let board = Board::new(&antenna, &LayoutOptions::default()).unwrap();
        let near = |nm: Nm, metres: f64| (nm as f64 - metres * 1e9).abs() <= 2.0;
        let middle = Point::new(board.size.x / 2, board.size.y / 2);
        let row = antenna.slots.last().unwrap().position;
        prop_assert_eq!(board.slots().count(), antenna.slots.len());
        for ((number, cut), slot) in board.slots().zip(&antenna.slots) {
            prop_assert_eq!(number, slot.number);
            prop_assert!(near(cut.centre.x - middle.x, slot.position - row / 2.0));
            prop_assert!(near(cut.centre.y - middle.y, slot.offset));
            prop_assert!(near(cut.length, slot.length) && near(cut.width, slot.width));
        }
        let guide = antenna.guide;
        let vias = &board.drill_chart()[0];
        for (wall, side) in vias.chunks(vias.len() / 2).zip([-0.5, 0.5]) {
            let half = (wall.len() - 1) as f64 * guide.via_pitch / 2.0;
            prop_assert!(half > row / 2.0 + guide.run_in - 1e-9);
            for (via, index) in wall.iter().zip(0..) {
                prop_assert!(near(via.centre.x - middle.x, f64::from(index) * guide.via_pitch - half));
                prop_assert!(near(via.centre.y - middle.y, side * guide.width));
            }
        }
    }

    #[test]
    fn the_top_copper_is_the_guide_two_feeds_and_four_half_pads(antenna in valid_antennas()) {
        let options = LayoutOptions::default();
        let board = Board::new(&antenna, &options).unwrap();
        let (Antenna { guide, feed, .. }, (start, end)) = (&antenna, antenna.guide_span());
        let pad = guide.via_drill / 2.0 + options.via_ring;
        let expected = (end - start) * (guide.width + 2.0 * pad)
            + 2.0 * feed.line_length * feed.line_width
            + feed.taper_length * (feed.line_width + feed.taper_width)
            + std::f64::consts::TAU * pad * pad;
        let drawn = area(board.top.copper[0].outline.edges()) / 1e18;
        prop_assert!((drawn / expected - 1.0).abs() < 1e-6);
    }
}
