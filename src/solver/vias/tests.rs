//! The via solver against closed forms and its own laws.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::*;
use crate::antenna::{Antenna, thesis_antenna};

fn lossless() -> Antenna {
    let mut antenna = thesis_antenna();
    (antenna.laminate.loss_tangent, antenna.laminate.conductivity) = (0.0, f64::INFINITY);
    antenna
}

/// The walls and ports of 10 pitches of straight guide about x = 0.
fn straight(guide: &Guide) -> (Vec<Point>, [Port; 2]) {
    let x = |i: i32| f64::from(i) * guide.via_pitch;
    let walls = (-5..=5).flat_map(|i| [-0.5, 0.5].map(|side| [x(i), side * guide.width]));
    let port = |side: i32| Port {
        at: [x(5 * side), 0.0],
        outward: side.into(),
    };
    (walls.collect(), [port(-1), port(1)])
}

#[test]
fn the_equivalent_width_formula_holds_for_the_thesis_guide() {
    let Antenna {
        laminate, guide, ..
    } = thesis_antenna();
    let wall = ViaWall::new(&laminate, &guide, 25e9).unwrap();
    assert!((wall.equivalent_width / guide.equivalent_width() - 1.0).abs() < 0.005);
    assert!(wall.leakage.abs() < 0.01);
}

#[test]
fn the_solved_width_is_that_of_the_periodic_wall() {
    let rows = include_str!("../../../tests/data/via-wall.csv")
        .lines()
        .skip(1);
    let rows =
        rows.map(|row| Vec::from_iter(row.split(',').map(|cell| cell.parse::<f64>().unwrap())));
    for row in rows.filter(|row| row[3] == 8.0) {
        let mut antenna = lossless();
        let guide = &mut antenna.guide;
        [guide.width, guide.via_drill, guide.via_pitch] = [0, 1, 2].map(|i| row[i] * 1e-3);
        antenna.centre_frequency =
            row[4] * 1e3 * crate::units::SPEED_OF_LIGHT / (2.0 * PI * 3f64.sqrt());
        let formula = antenna.guide.equivalent_width();
        let [solved, formula] =
            [formula + correction(&antenna).0, formula].map(|width| width * 1e3 / row[5] - 1.0);
        println!("{row:?}: solved {solved:+.6}, formula {formula:+.6}");
        assert!(solved.abs() < 1e-4);
    }
}

#[test]
fn thin_vias_leak_as_a_grid_of_wires() {
    // A grid reflects as a wall set back by s = (p/2π)·ln(p/πd), and passes (2·k_y·s)² of the power.
    let Antenna {
        laminate,
        mut guide,
        ..
    } = thesis_antenna();
    (guide.via_drill, guide.via_pitch) = (0.03e-3, 0.5e-3);
    let setback = guide.via_pitch / (2.0 * PI) * (guide.via_pitch / (PI * guide.via_drill)).ln();
    let width = guide.width + 2.0 * setback;
    let across = PI / width;
    let beta = (Medium::new(&laminate, 25e9).k2.re - across * across).sqrt();
    let leakage = (2.0 * across * setback).powi(2) * across / (beta * width) * 10.0 / 10f64.ln();
    let wall = ViaWall::new(&laminate, &guide, 25e9).unwrap();
    assert!(
        (wall.equivalent_width / width - 1.0).abs() < 0.003,
        "{wall:?} {width}"
    );
    assert!(
        (wall.leakage / leakage - 1.0).abs() < 0.15,
        "{wall:?} {leakage}"
    );
}

#[test]
fn a_centred_post_has_its_classical_reactance() {
    // Marcuvitz, Waveguide Handbook, 5.11: X = (a/2λg)·[ln(4a/πd) − 2 + 2·Σ (1/√(n² − (2a/λ)²) − 1/n)].
    let Antenna {
        laminate,
        mut guide,
        ..
    } = lossless();
    (guide.via_drill, guide.via_pitch) = (0.15e-3, 0.3e-3);
    let plane = Plane::new(&laminate, &guide, 25e9);
    let (mut vias, ports) = straight(&guide);
    vias.push([0.0, 0.0]);
    let s11 = plane.scatter(&vias, &ports)[(0, 0)] * (plane.gamma * 10.0 * guide.via_pitch).exp();
    let reactance = (-(1.0 + s11) / (2.0 * s11)).im;

    let a = ViaWall::new(&laminate, &guide, 25e9)
        .unwrap()
        .equivalent_width;
    let size2 = plane.medium.k2.re * (a / PI).powi(2);
    let odd = (3..2000).step_by(2).map(f64::from);
    let sum: f64 = odd.map(|n| (n * n - size2).sqrt().recip() - 1.0 / n).sum();
    let exact = a * plane.gamma.im / (4.0 * PI)
        * ((4.0 * a / (PI * guide.via_drill)).ln() - 2.0 + 2.0 * sum);
    assert!(
        (reactance / exact - 1.0).abs() < 0.02,
        "{reactance} against {exact}"
    );
}

#[test]
fn hadamards_gradient_agrees_with_differences() {
    let Antenna {
        laminate, guide, ..
    } = thesis_antenna();
    let (walls, ports) = straight(&guide);
    let junction = Plane::new(&laminate, &guide, 25e9).half_junction(&walls, &ports);
    let posts = [[-2e-3, 1.7e-3], [2e-3, 0.0]];
    let base = junction.solve(&posts);
    for (post, axis) in [(0, 0), (0, 1), (1, 0)] {
        let mut moved = posts;
        moved[post][axis] += 1e-8;
        let difference = (junction.solve(&moved).s[(0, 0)] - base.s[(0, 0)]) / 1e-8;
        assert!(
            (base.gradient[post][axis] / difference - 1.0).norm() < 0.05,
            "{post} {axis}"
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded(12, 3))]

    #[test]
    fn any_post_is_lossless_and_reciprocal(x in -1e-3..1e-3, y in -1.9e-3..1.9e-3, frequency in 19e9..29e9) {
        let Antenna { laminate, guide, .. } = lossless();
        let (mut vias, ports) = straight(&guide);
        vias.push([x, y]);
        let s = Plane::new(&laminate, &guide, frequency).scatter(&vias, &ports);
        prop_assert!((s[(0, 1)] - s[(1, 0)]).norm() < 2e-3);
        prop_assert!((s.adjoint() * &s - Matrix::identity(2, 2)).norm_max() < 2e-3);
    }
}
