use proptest::prelude::*;

use super::*;
use crate::antenna::thesis_antenna;
use crate::layout::geometry::nanometres;
use crate::layout::tests::{config, encloses, valid_antennas, with_guides};
use crate::layout::{Coupons, LayoutOptions, Panel, Point, Solved, TopCopper};

#[test]
fn the_hash_follows_the_finished_antenna_alone() {
    let (antenna, mut options) = (thesis_antenna(), LayoutOptions::default());
    let hash = Board::new(&antenna, &options).unwrap().hash;
    assert_eq!(hash.len(), 6);

    (options.shop.hole_allowance, options.shop.etch_compensation) = (0.1e-3, 20e-6);
    let coupons = Coupons {
        panel: Panel::CouponsOnly,
        ..Coupons::for_band(24e9, 26e9)
    };
    let panel = Board::with_coupons(&antenna, &options, &coupons).unwrap();
    assert_eq!(panel.marked("other").hash, hash);

    let mut changed = [(); 3].map(|()| antenna.clone());
    changed[0].slots[7].offset += 1e-6;
    changed[1].guide.via_drill += 1e-6;
    changed[2].laminate.thickness += 1e-6;
    for antenna in changed {
        assert_ne!(Board::new(&antenna, &options).unwrap().hash, hash);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, ..config() })]

    #[test]
    fn marks_fit_break_no_rule_and_keep_out_of_the_guides(
        mut antenna in valid_antennas(),
        margin in prop::option::of(2.2e-3..7e-3),
        (several, flood, panelled, shorted) in any::<(bool, bool, bool, bool)>(),
        name in "[a-z0-9._-]{1,14}",
    ) {
        antenna.guide.run_in += 10e-3;
        antenna.guide.short = shorted.then_some(20e-3);
        let antenna = if several { with_guides(antenna, 2) } else { antenna };
        let mut options = LayoutOptions::default();
        options.board_width = margin.map(|margin| options.least_width(&antenna.guide) + 2.0 * margin);
        options.top_copper = if flood { TopCopper::Flood } else { TopCopper::Guide };
        let panel = if panelled { Panel::WithAntenna } else { Panel::None };
        let coupons = Coupons { panel, lines: vec![20e-3], ..Coupons::for_band(24e9, 26e9) };
        let plain = Board::with_coupons(&antenna, &options, &coupons).unwrap();
        let board = plain.marked(&name);
        prop_assert_eq!(&board.marked("again"), &board);
        let findings = |board: &Board| board.check_rules(&antenna, Solved::default(), &[]);
        prop_assert_eq!(findings(&board), findings(&plain));

        let pieces = board.pieces.len();
        prop_assert_eq!(board.marks.len(), board.ports.len() + 2 * pieces + pieces - 1);
        for mark in &board.marks {
            let piece = board.pieces.iter().find(|piece| piece.name == mark.piece).unwrap();
            let (surface, low, high) = mark.place.unwrap();
            let corners = [low, high, Point::new(low.x, high.y), Point::new(high.x, low.y)];
            for corner in corners {
                let on_top = plain.top.copper.iter().any(|copper| encloses(&copper.outline, corner));
                prop_assert!(piece.contains(corner) && !plain.routs.iter().any(|rout| encloses(rout, corner)));
                prop_assert!(surface == Surface::Ground || on_top == (surface == Surface::TopCopper));
                let walls = nanometres(antenna.guide.width / 2.0);
                let is_over_guide = piece.axes.iter().any(|axis| (axis - corner.y).abs() < walls);
                prop_assert!(!(is_over_guide && on_top), "{mark:?}");
            }
        }
        for port in &board.ports {
            let piece = board.pieces.iter().find(|piece| piece.contains(port.centre)).unwrap();
            let mut marks = board.marks.iter().filter(|mark| mark.piece == piece.name);
            let (_, low, _) = marks.find(|mark| mark.text == port.number.to_string()).unwrap().place.unwrap();
            prop_assert!(3 * (low.x - port.centre.x).abs() < piece.high.x - piece.low.x);
        }
    }
}
