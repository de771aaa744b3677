use proptest::prelude::*;

use super::*;
use crate::antenna::thesis_antenna;

/// What is wrong with the thesis's antenna after `change`; empty if nothing.
fn problem(change: impl FnOnce(&mut Antenna)) -> String {
    let mut antenna = thesis_antenna();
    change(&mut antenna);
    antenna
        .check()
        .err()
        .map_or_else(String::new, |e| e.problem)
}

#[test]
fn each_fault_is_named() {
    assert_eq!(problem(|_| {}), "");
    assert_eq!(problem(|a| a.laminate.conductivity = f64::INFINITY), "");
    // Slot 1 is at the load, so the slot at index 20 is number 5.
    type Change = fn(&mut Antenna);
    let cases: &[(Change, &str)] = &[
        (|a| a.slots[20].length = 9e-3, "slot 5 overlaps slot"),
        (|a| a.slots[20].offset = -2.5e-3, "slot 5 cuts a via"),
        (|a| a.slots[20].offset = 5e-3, "slot 5 lies outside"),
        (|a| a.slots[20].length = 0.2e-3, "slot 5 is shorter"),
        (|a| a.slots[20].width = 0.0, "slot 5 is 0 mm wide"),
        (|a| a.slots[20].position = f64::NAN, "slot 5 has a dim"),
        (|a| a.slots[20].guide = 1, "slot 5 is in guide 2 of 1"),
        (|a| a.slots.clear(), "no slots"),
        (|a| a.guide.run_in = 1e-3, "slot 25 is"),
        (|a| a.guide.via_drill = 1e-3, "vias overlap"),
        (|a| a.guide.via_pitch = 5e-3, "make no walls"),
        (|a| a.guide.effective_width = Some(0.05), "makes no sense"),
        (|a| a.guide.effective_width = Some(f64::NAN), "no sense"),
        (|a| a.centre_frequency = 16e9, "below cut-off"),
        (|a| a.feed.taper_width = 7e-3, "wider than the guide"),
        (|a| a.bend = Bend::Radius(0.03), "wraps more than once"),
        (|a| a.bend = Bend::Radius(f64::NAN), "cannot bend"),
        (|a| a.laminate.conductivity = f64::NAN, "is NaN"),
        (|a| a.slots[24].position = 6.0, "over the limit"),
    ];
    for (change, expected) in cases {
        let problem = problem(|antenna| {
            antenna.slots.iter_mut().for_each(|slot| slot.offset = 0.0);
            change(antenna);
        });
        assert!(problem.contains(expected), "{expected}: {problem}");
    }
}

#[test]
fn round_ends_clear_where_rectangles_would_meet() {
    let pair = |stagger: f64| {
        problem(|antenna| {
            antenna.slots.truncate(2);
            for (slot, step) in antenna.slots.iter_mut().zip([0.0, 1.0]) {
                (slot.length, slot.position, slot.offset) = (4e-3, step * 3.95e-3, step * stagger);
            }
        })
    };
    // The ends' centres are 0.2 mm apart lengthwise, so the ends touch at a stagger of 0.15 mm.
    assert_eq!(pair(0.151e-3), "");
    assert!(pair(0.149e-3).contains("overlaps"));
}

proptest! {
    #![proptest_config(crate::seeded(256, 1))]

    #[test]
    fn the_nearest_via_stands_for_them_all(
        shift in -1e-3..1e-3,
        offset in 2.4e-3..2.7e-3,
        length in 0.25e-3..1.2e-3,
    ) {
        let mut antenna = thesis_antenna();
        let slot = &mut antenna.slots[12];
        (slot.position, slot.offset, slot.length) = (slot.position + shift, offset, length);
        let slot = *slot;
        let (start, _) = antenna.guide_span();
        let cuts_any = (0..200).any(|index| {
            let via = start + f64::from(index) * 1e-3;
            let reach = half_straight(&slot);
            let nearest = via.clamp(slot.position - reach, slot.position + reach);
            (via - nearest).hypot(3e-3 - offset) < 0.4e-3 + 0.125e-3
        });
        let is_reported = antenna.check().is_err_and(|e| e.problem.contains("cuts a via"));
        prop_assert_eq!(is_reported, cuts_any);
    }
}
