//! The tuner's derivatives against finite differences of the whole solver.

use proptest::prelude::*;

use super::*;
use crate::antenna::{Bend, Divider, Slot, thesis_antenna};
use crate::layout::ShopProfile;
use crate::solver::Options;

/// Goals that nine slots miss, so that every kind of residual is present.
fn goals() -> Specification {
    let bounds = [-30.0, -40.0, 0.0, 13.0, 8.0, 0.001, 0.999];
    Specification {
        bounds: Criterion::ALL.into_iter().zip(bounds).collect(),
        beam_tolerance: 0.0,
        band: None,
    }
}

/// Holds the slope of the cost, which is continuous, to central differences in every variable.
fn assert_gradient(antenna: &Antenna, bare: bool) {
    let (options, shop) = (
        Options {
            bare,
            ..Options::default()
        },
        ShopProfile::default(),
    );
    let problem = DesignProblem {
        antenna,
        goals: &goals(),
        options: &options,
        shop: &shop,
    };
    let tuning = Tuning::new(&problem, false).unwrap();
    let points = Performance::over(antenna, &[25e9], &options).unwrap();
    let cases = tuning.cases(antenna, &Deviation::default(), &points, 1.0, 0.0);
    let variables = tuning.variables(antenna);
    let (residuals, jacobian) = tuning.evaluate(&cases, &variables).unwrap();
    let jacobian = jacobian();
    let cost = |index: usize, step: f64| {
        let mut moved = variables.clone();
        moved[index] += step;
        tuning
            .evaluate(&cases, &moved)
            .unwrap()
            .0
            .iter()
            .map(|r| r * r)
            .sum::<f64>()
    };
    let adjoint = |index: usize| {
        2.0 * jacobian
            .col(index)
            .iter()
            .zip(&residuals)
            .map(|(j, r)| j * r)
            .sum::<f64>()
    };
    let steepest = (0..variables.len())
        .map(|index| adjoint(index).abs())
        .fold(0.0, f64::max);
    assert!(steepest > 0.0);
    for index in 0..variables.len() {
        let difference = (cost(index, 1e-5) - cost(index, -1e-5)) / 2e-5;
        assert!(
            (adjoint(index) - difference).abs() < 1e-3 * steepest,
            "{index}: {} against {difference}",
            adjoint(index)
        );
    }
}

fn short_row() -> Antenna {
    let mut antenna = thesis_antenna();
    antenna.slots.truncate(9);
    antenna
}

#[test]
fn gradients_hold_for_guides_that_share_a_table_behind_a_poor_divider() {
    let mut antenna = short_row();
    antenna.guide.count = 2;
    let second: Vec<Slot> = antenna
        .slots
        .iter()
        .map(|&slot| Slot { guide: 1, ..slot })
        .collect();
    antenna.slots.extend(second);
    let walls = (0..8).flat_map(|via| {
        [-1.0, 1.0].map(|side| {
            [
                1e-3 * f64::from(via),
                side * (3e-3 + 0.375e-3 * f64::from(via)),
            ]
        })
    });
    antenna.divider = Some(Divider {
        length: 8e-3,
        vias: walls.collect(),
    });
    assert_gradient(&antenna, false);
}

#[test]
fn the_probes_fields_are_the_predicted_gain() {
    for bend in [Bend::Flat, Bend::Radius(0.1)] {
        let (antenna, options) = (
            Antenna {
                bend,
                ..thesis_antenna()
            },
            Options::default(),
        );
        let predicted = &Performance::over(&antenna, &[25e9], &options).unwrap()[0];
        let probe = Probe::new(&antenna, 25e9, &options, &predicted.cut.angles);
        let outputs = probe.solve(antenna).unwrap().outputs;
        assert!((outputs[Probe::S11] - predicted.s[0]).norm() < 1e-12);
        for (field, db) in outputs[Probe::FIELDS..].iter().zip(&predicted.cut.co) {
            assert!((field.norm() - 10f64.powf(db / 20.0)).abs() < 1e-3);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(8, 6))]

    #[test]
    fn gradients_agree_with_finite_differences(
        changes in prop::collection::vec((-0.1e-3..0.1e-3, -0.1e-3..0.1e-3), 9),
        (bare, flat, shorted) in any::<(bool, bool, bool)>(),
    ) {
        let mut antenna = short_row();
        for (slot, (offset, length)) in antenna.slots.iter_mut().zip(changes) {
            (slot.offset, slot.length) = (slot.offset + offset, slot.length + length);
        }
        antenna.bend = if flat { Bend::Flat } else { antenna.bend };
        antenna.guide.short = shorted.then_some(7e-3);
        assert_gradient(&antenna, bare);
    }
}
