//! The cross-section against finer meshes, its own laws, and figures found by finite differences.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::cone::Cone;
use super::*;
use crate::antenna::thesis_antenna;
use crate::layout::{LayoutOptions, TopCopper};

/// The thesis's guides, lossless, on a board `width` mm wide.
pub(in crate::solver) fn on_board(
    guides: usize,
    width: f64,
    flood: bool,
    backing: Backing,
) -> Antenna {
    let mut antenna = thesis_antenna();
    (antenna.laminate.loss_tangent, antenna.laminate.conductivity) = (0.0, f64::INFINITY);
    (antenna.guide.count, antenna.backing) = (guides, backing);
    let options = LayoutOptions {
        board_width: Some(width * 1e-3),
        top_copper: if flood {
            TopCopper::Flood
        } else {
            TopCopper::Guide
        },
        ..LayoutOptions::default()
    };
    antenna.section = Some(options.section(&antenna).unwrap());
    antenna
}

/// The largest differences in the coupling of slots at `y`, over a short slot's own radiation, and
/// in their field round a cone.
fn differences(first: &Edges, second: &Edges, y: f64) -> [f64; 2] {
    let own = first.k0.powi(3) / (1.5 * TAU);
    let coupling = (0..40).map(|step| {
        let along = f64::from(step) * 3e-3;
        let [a, b] = [first, second].map(|edges| edges.coupling([y; 2], along, 0.0).at(along));
        (a - b).norm() / own
    });
    let field = (0..36).map(|step| {
        let (sine, psi) = (f64::from(step % 9) / 10.0, f64::from(step) * 5.0 - 85.0);
        let [a, b] = [first, second].map(|edges| {
            let mut fields = vec![Complex64::ZERO; 2 * edges.sources.count()];
            edges.fields(sine, Complex64::cis(psi.to_radians()), &mut fields);
            let terms = fields.iter().step_by(2).zip(edges.sources.at(y));
            terms.map(|(field, share)| field * share).sum::<Complex64>()
        });
        (a - b).norm()
    });
    [coupling.fold(0.0, f64::max), field.fold(0.0, f64::max)]
}

#[test]
fn a_finer_mesh_changes_little() {
    for (guides, width, flood, backing) in [
        (1, 8.0, false, Backing::None),
        (1, 20.0, false, Backing::None),
        (1, 12.7, true, Backing::None),
        (1, 20.0, true, Backing::None),
        (1, 20.0, false, Backing::Metal),
        (4, 28.0, false, Backing::None),
    ] {
        let antenna = on_board(guides, width, flood, backing);
        let board = Board::of(&antenna).unwrap();
        let y = antenna.guide.centre_line(0) - 0.5e-3;
        let errors = differences(&board.solve(25e9, 1.0), &board.solve(25e9, 1.7), y);
        println!("{guides} guides on {width} mm: {errors:?}");
        assert!(errors[0] < 0.003 && errors[1] < 0.003);
    }
}

#[test]
fn broadside_gain_is_that_of_finite_differences() {
    // The figures are from a finite-difference solution of the cross-section, to 0.1 dB. Its ground
    // is as wide as the laminate.
    for (width, flood, backing, reference) in [
        (20.0, false, Backing::None, -3.2),
        (20.0, false, Backing::Metal, -1.0),
        (20.1, true, Backing::None, -2.1),
        (12.7, false, Backing::None, 0.5),
        (12.7, true, Backing::None, 2.0),
        (8.0, false, Backing::None, 1.9),
        (10.0, false, Backing::None, 1.7),
    ] {
        let mut antenna = on_board(1, width, flood, backing);
        let section = antenna.section.as_mut().unwrap();
        section.ground = section.width;
        let gain = TransverseGain::new(&antenna, 25e9)
            .unwrap()
            .gain_db(25e9, 0.0);
        assert!((gain - reference).abs() < 0.15, "{width} mm: {gain} dB");
    }
}

#[test]
fn a_sweep_is_interpolated_closely() {
    let frequencies: Vec<f64> = (0..=200).map(|i| 20e9 + f64::from(i) * 50e6).collect();
    for (width, flood) in [(12.7, true), (20.0, false)] {
        let board = Board::of(&on_board(1, width, flood, Backing::None)).unwrap();
        let [stretch] = &Stretch::cover(&board, &frequencies)[..] else {
            panic!("a board without resonances needs one stretch");
        };
        for frequency in [20.3e9, 24.6e9, 28.1e9] {
            let errors = differences(
                &stretch.at(frequency).unwrap(),
                &board.at(frequency),
                0.3e-3,
            );
            println!("{width} mm: {errors:?}");
            assert!(errors[0] < 0.003 && errors[1] < 0.003);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(24, 3))]

    #[test]
    fn each_cone_carries_the_power_that_its_sources_give(
        width in 8.0..30.0,
        flood: bool,
        is_on_metal: bool,
        permittivity in 1.0..10.0,
        thickness in 0.1e-3..1.2e-3,
        angle in 0.0..1.4f64,
        offset in -2e-3..2e-3,
    ) {
        let mut antenna = on_board(1, width, flood, if is_on_metal { Backing::Metal } else { Backing::None });
        (antenna.laminate.permittivity, antenna.laminate.thickness) = (permittivity, thickness);
        let board = Board::of(&antenna).unwrap();
        let mesh = board.mesh(wavenumber(28e9), 1.0);
        let cone = Cone::new(&mesh, board.permittivity, 0.9, Complex64::from_polar(angle.cos(), -1e-6));
        let solutions = [0, 1].map(|parity| cone.solution(parity));
        let shares = mesh.sources.at(offset);
        let mut given = 0.0;
        for (m, n) in mesh.sources.pairs() {
            let (solution, at) = (&solutions[m % 2], (m / 2, n / 2));
            given += (solution.excess[at] + solution.endless[at]).im * shares[m] * shares[n] * if m == n { 1.0 } else { 2.0 };
        }
        let power = |step: i32| {
            let fields = solutions.each_ref().map(|solution| cone.far_field(solution, TAU * f64::from(step) / 64.0));
            let [along, round] = [0, 1].map(|component| {
                shares.iter().enumerate().map(|(m, share)| fields[m % 2][m / 2][component] * share).sum::<Complex64>()
            });
            along.norm_sqr() + (round * angle.sin()).norm_sqr()
        };
        // An endless ground takes cos²θ/2 and has the field cos θ round half of the circle.
        let carried = (0..64).map(power).sum::<f64>() / if is_on_metal { 128.0 } else { 64.0 };
        prop_assert!((carried / given - 1.0).abs() < 3e-3, "{carried} against {given}");
    }
}
