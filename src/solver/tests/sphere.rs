//! The far field against the power that leaves the guide.

use super::*;
use crate::antenna::{Backing, Slot};
use crate::synthesis::DividerGoal;

/// The thesis's table on each of `count` guides, with a divider.
fn several(count: usize) -> Antenna {
    let mut antenna = lossless(thesis_antenna());
    antenna.guide.count = count;
    let table = std::mem::take(&mut antenna.slots);
    antenna.slots = (0..count)
        .flat_map(|guide| table.iter().map(move |&slot| Slot { guide, ..slot }))
        .collect();
    let goal = DividerGoal {
        laminate: antenna.laminate.clone(),
        guide: antenna.guide,
        band: (24e9, 26e9),
        web: 0.3e-3,
    };
    antenna.divider = Some(goal.synthesise(&|_| ()).unwrap().0);
    antenna
}

fn assert_conserves(antenna: &Antenna) {
    for bend in [Bend::Flat, Bend::Radius(0.1)] {
        let antenna = Antenna {
            bend,
            ..antenna.clone()
        };
        let prediction = predict(
            &antenna,
            &[23e9, 24e9, 25e9, 26e9, 27e9],
            &Options::default(),
        )
        .unwrap();
        for power in prediction.power {
            let ratio = power.radiated / (1.0 - power.reflected - power.load);
            println!("{} guides, {bend:?}: {ratio:.4}", antenna.guide.count);
            assert_near(ratio, 1.0, 0.005);
        }
    }
}

#[test]
fn one_lossless_guide_radiates_all_that_it_accepts() {
    assert_conserves(&lossless(thesis_antenna()));
}

#[test]
fn four_guides_conserve_power_and_steer_by_their_phases() {
    let antenna = several(4);
    assert_conserves(&antenna);
    let on_board = Antenna {
        slots: antenna.slots.clone(),
        divider: antenna.divider.clone(),
        ..edges::tests::on_board(4, 27.0, false, Backing::None)
    };
    for bend in [Bend::Flat, Bend::Radius(0.1)] {
        board::assert_radiates_all(
            &Antenna {
                bend,
                ..on_board.clone()
            },
            &Options::default(),
        );
    }
    // A lag of 45° a guide toward +y tilts the beam that way by asin(λ/8 over 6 mm). The
    // divider sends the guides' reflections back out of phase, which moves it by some degrees more.
    for mut antenna in [antenna, on_board] {
        antenna.phases = vec![0.0, -45.0, -90.0, -135.0];
        let e_plane = sphere(&antenna, 25e9, &Options::default()).unwrap().e_plane;
        assert_near(e_plane.metrics().beam_deg.unwrap(), 14.5, 4.0);
        let (_, main) = at_centre(&antenna, &Options::default());
        assert_near(
            main.gain_dbi.unwrap(),
            e_plane.metrics().gain_dbi.unwrap(),
            0.05,
        );
    }
}

#[test]
fn a_short_slot_on_a_plane_has_a_directivity_of_three() {
    let (_, figures) = at_centre(&single_slot(1.5e-3, 1.3e-3, 0.0), &BARE);
    assert_near(figures.directivity_dbi.unwrap(), 4.77, 0.05);
}

#[test]
fn a_very_large_cylinder_has_a_planes_cross_polarisation() {
    let cone = |bend| {
        sphere(&Antenna { bend, ..thin(None) }, 25e9, &BARE)
            .unwrap()
            .cones
    };
    let (flat, bent) = (cone(Bend::Flat), cone(Bend::Radius(20.0)));
    for index in [45, 60] {
        let peak = |cut: &crate::pattern::Cut| {
            let forward = cut
                .angles
                .iter()
                .zip(cut.cross.as_ref().unwrap())
                .filter(|(angle, _)| angle.abs() < 60.0);
            forward.map(|(_, level)| *level).fold(f64::MIN, f64::max)
        };
        assert_near(peak(&bent[index].1), peak(&flat[index].1), 0.3);
    }
}

#[test]
fn a_lone_slots_active_admittance_is_its_own() {
    let antenna = single_slot(0.3e-3, 4.1e-3, 35e-6);
    let prediction = predict(&antenna, &[25e9], &BARE).unwrap();
    let slot = prediction.slots[0][0];
    assert!((slot.admittance - admittance(&antenna, 25e9)).norm() < 0.01);
    // A slot of a third of a wavelength has a conductance near 0.55 mS into half of space.
    let conductance = 2.0 * prediction.power[0].radiated / slot.voltage.norm_sqr();
    assert_near(conductance, 0.55e-3, 0.1e-3);
}

#[test]
fn the_budget_adds_up() {
    let power = predict(&thesis_antenna(), &[25e9], &Options::default())
        .unwrap()
        .power[0];
    assert_near(
        power.radiated + power.reflected + power.load + power.dielectric + power.copper,
        1.0,
        1e-12,
    );
    assert!(power.dielectric > 0.05 && power.copper > 0.05);
}
