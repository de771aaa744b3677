//! Synthesised dividers, solved again in full at frequencies that they were not tuned at.

use super::*;
use crate::antenna::{Antenna, thesis_antenna};
use crate::solver::vias::distance;

fn thesis(count: usize) -> DividerGoal {
    let Antenna {
        laminate, guide, ..
    } = thesis_antenna();
    DividerGoal {
        laminate,
        guide: Guide { count, ..guide },
        band: (24e9, 26e9),
        web: 0.3e-3,
    }
}

/// Holds the divider to its aims and the shop's spacing, and gives its length.
fn verify(goal: &DividerGoal) -> f64 {
    let (divider, figures) = goal.synthesise(&|_| ()).unwrap();
    for frequency in spread(goal.band, 6) {
        let s = Plane::new(&goal.laminate, &goal.guide, frequency).divider(&divider);
        assert!(s[(0, 0)].norm() <= 0.1, "{figures:?}");
        assert!((&s - s.transpose()).norm_max() < 5e-3);
        for output in 2..=goal.guide.count {
            let ratio = s[(output, 0)] / s[(1, 0)];
            assert!(
                power_db(ratio.norm_sqr()).abs() <= 0.2 && ratio.arg().to_degrees().abs() <= 2.0
            );
        }
    }
    let least = goal.guide.via_pitch.min(goal.guide.via_drill + goal.web) - 1e-9;
    for (index, &via) in divider.vias.iter().enumerate() {
        assert!(
            divider.vias[..index]
                .iter()
                .all(|&other| distance(via, other) >= least)
        );
    }
    divider.length
}

#[test]
fn the_thesis_guide_divides_by_four_in_30_mm() {
    assert!(verify(&thesis(4)) <= 30e-3);
}

#[test]
fn the_thesis_guide_divides_by_two_and_by_eight() {
    verify(&thesis(2));
    verify(&thesis(8));
}

#[test]
fn an_x_band_guide_on_duroid_divides_by_four() {
    let mut goal = thesis(4);
    goal.band = (9.6e9, 10.4e9);
    (goal.laminate.permittivity, goal.laminate.thickness) = (2.2, 0.787e-3);
    (goal.guide.width, goal.guide.via_drill, goal.guide.via_pitch) = (16e-3, 1e-3, 1.8e-3);
    assert!(verify(&goal) <= 75e-3);
}

#[test]
fn synthesis_repeats_exactly() {
    assert_eq!(thesis(2).synthesise(&|_| ()), thesis(2).synthesise(&|_| ()));
}

#[test]
fn a_band_with_two_modes_is_refused() {
    let goal = DividerGoal {
        band: (30e9, 34e9),
        ..thesis(2)
    };
    assert!(matches!(
        goal.synthesise(&|_| ()),
        Err(DividerError::NotSingleMode(..))
    ));
}
