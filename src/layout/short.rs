//! The row of vias that ends a shorted antenna's guides.

use super::error::require;
use super::geometry::{Corner, nanometres};
use super::{LayoutError, LayoutOptions, Nm, Point, Rule, format_mm};
use crate::antenna::Guide;

/// A shorted end.
#[derive(Clone, Copy)]
pub(super) struct Short {
    /// From the vias' centres to the board's end.
    pub overhang: Nm,
    /// The number of via pitches across one guide.
    pub pitches: i64,
}

impl Short {
    /// The short of `guide`, if it has one.
    ///
    /// Its pitch divides the guide's width. It is the nearest such below the walls' pitch if that
    /// leaves the shop's preferred web, and otherwise the nearest above.
    pub fn new(guide: &Guide, options: &LayoutOptions) -> Result<Option<Self>, LayoutError> {
        let Some(overhang) = guide.overhang() else {
            return Ok(None);
        };
        let room = overhang - guide.via_drill / 2.0;
        require(
            options.via_ring + options.clearance < room,
            || {
                let room = format_mm(nanometres(room));
                format!("the copper behind the short and its clearance need more than {room} mm")
            },
            "reduce fab.via_ring or fab.clearance",
        )?;
        let across = guide.width / guide.via_pitch;
        let (fewer, more) = ((across + 1e-6).floor(), (across - 1e-6).ceil());
        let web = options.shop.limit(Rule::ViaWeb);
        let has_web = guide.width / more - guide.via_drill > web.preferred.max(web.hard);
        Ok(Some(Self {
            overhang: nanometres(overhang),
            pitches: if has_web { more } else { fewer } as i64,
        }))
    }
}

/// The copper's edge, anticlockwise, `pad` behind a row of vias from `low` up to `high`.
pub(super) fn cap(low: Point, high: Point, pad: Nm) -> Vec<Corner> {
    vec![
        (Point::new(low.x, low.y - pad), Some(low)),
        (Point::new(low.x + pad, low.y), None),
        (Point::new(high.x + pad, high.y), Some(high)),
        (Point::new(high.x, high.y + pad), None),
    ]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::antenna::{Bend, thesis_antenna};
    use crate::layout::tests::{config, valid_antennas};
    use crate::layout::{Board, HoleRole, LayoutOptions, Rule};

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn the_row_closes_the_guide_and_keeps_the_web(mut antenna in valid_antennas(), short in 3.1e-3..9e-3) {
            antenna.guide.short = Some(short);
            let (guide, options) = (antenna.guide, LayoutOptions::default());
            let board = Board::new(&antenna, &options).unwrap();
            let x = board.short_of(&board.pieces[0]).unwrap();
            let last = board.slots().map(|(_, slot)| slot.centre.x).max().unwrap();
            prop_assert!(((x - last) as f64 - short * 1e9).abs() < 2.0);

            let row = board.holes.iter().filter(|hole| hole.centre.x == x);
            let mut row: Vec<f64> = row.map(|via| via.centre.y as f64 / 1e9).collect();
            row.sort_by(f64::total_cmp);
            prop_assert!((row[row.len() - 1] - row[0] - guide.width).abs() < 2e-9);
            let web = options.shop.limit(Rule::ViaWeb).preferred;
            let least = guide.via_pitch.min(guide.via_drill + web) - 2e-9;
            for pair in row.windows(2) {
                prop_assert!((least..1.34 * guide.via_pitch).contains(&(pair[1] - pair[0])));
            }
            let screws = board.holes.iter().filter(|hole| hole.role == HoleRole::Mounting);
            prop_assert_eq!((board.ports.len(), screws.count()), (1, 2));
        }
    }

    #[test]
    fn the_bend_must_hold_the_board_as_it_is_laid_out() {
        let mut antenna = thesis_antenna();
        antenna.guide.short = Some(6e-3);
        let board = Board::new(&antenna, &LayoutOptions::default()).unwrap();
        let radius = board.size.x as f64 / 1e9 / std::f64::consts::TAU;
        for (scale, fits) in [(1.00001, true), (0.99999, false)] {
            antenna.bend = Bend::Radius(scale * radius);
            assert_eq!(antenna.check().is_ok(), fits);
        }
    }
}
