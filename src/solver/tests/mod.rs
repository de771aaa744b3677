//! The solver against the thesis's HFSS results, FDTD runs, and the laws that it must obey.

mod board;
mod cylinder;
mod shorted;
mod sphere;
mod whole_board;

use num_complex::Complex64;
use proptest::prelude::*;

use super::medium::Medium;
use super::*;
use crate::antenna::{Antenna, Bend, thesis_antenna};
use crate::pattern::{Metrics, Pattern};

const BARE: Options = Options {
    bare: true,
    functions: 5,
    keeps_board: false,
};

#[track_caller]
fn assert_near(value: f64, reference: f64, tolerance: f64) {
    assert!(
        (value - reference).abs() <= tolerance,
        "{value} is not within {tolerance} of {reference}"
    );
}

fn rows(csv: &str) -> impl Iterator<Item = Vec<f64>> {
    let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    csv.lines().skip(1).map(cells)
}

fn lossless(mut antenna: Antenna) -> Antenna {
    antenna.laminate.loss_tangent = 0.0;
    antenna.laminate.conductivity = f64::INFINITY;
    antenna
}

/// One of the thesis's 25-slot tables, or else table 4.8, with copper of no thickness.
fn thin(table: Option<&str>) -> Antenna {
    let mut antenna = thesis_antenna();
    antenna.laminate.copper = 0.0;
    for (slot, row) in antenna
        .slots
        .iter_mut()
        .rev()
        .zip(table.into_iter().flat_map(rows))
    {
        (slot.offset, slot.length) = (row[1] * 1e-3, row[2] * 1e-3);
    }
    antenna
}

fn single_slot(offset: f64, length: f64, copper: f64) -> Antenna {
    let mut antenna = lossless(thesis_antenna());
    antenna.slots.truncate(1);
    (antenna.slots[0].offset, antenna.slots[0].length) = (offset, length);
    antenna.laminate.copper = copper;
    antenna.bend = Bend::Flat;
    antenna
}

/// S11 in dB and the pattern's figures at 25 GHz.
fn at_centre(antenna: &Antenna, options: &Options) -> (f64, Metrics) {
    let prediction = predict(antenna, &[25e9], options).unwrap();
    (
        prediction.network.point(0).db(0, 0),
        prediction.patterns[0].metrics(),
    )
}

fn admittance(antenna: &Antenna, frequency: f64) -> Complex64 {
    let s11 = predict(antenna, &[frequency], &BARE)
        .unwrap()
        .network
        .s(0, 0, 0);
    -2.0 * s11 / (1.0 + s11)
}

/// Where `susceptance` falls through zero.
fn resonance(mut low: f64, mut high: f64, susceptance: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..20 {
        let middle = (low + high) / 2.0;
        *(if susceptance(middle) > 0.0 {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    low
}

#[test]
fn the_resonant_length_is_that_of_hfss() {
    let susceptance = |length| admittance(&single_slot(0.5e-3, length, 0.0), 25e9).im;
    assert_near(resonance(4e-3, 4.6e-3, susceptance) / 4.3423e-3, 1.0, 0.01);
}

#[test]
fn the_guides_loss_is_that_of_hfss() {
    let antenna = thesis_antenna();
    let gamma =
        Medium::new(&antenna.laminate, 25e9).propagation(antenna.guide.equivalent_width(), 1);
    assert_near(gamma.re * 20.0 / 10f64.ln() / 100.0, 0.114, 0.005);
}

#[test]
fn the_three_uniform_designs_behave_as_in_hfss() {
    let (_, first) = at_centre(
        &thin(Some(include_str!("../../../tests/data/table-4.6.csv"))),
        &BARE,
    );
    assert_near(first.beam_deg.unwrap(), -2.0, 0.1);
    let (s11, second) = at_centre(
        &thin(Some(include_str!("../../../tests/data/table-4.7.csv"))),
        &BARE,
    );
    assert_near(s11, -11.5, 0.4);
    assert_near(second.beam_deg.unwrap(), 2.0, 0.1);
    let (s11, third) = at_centre(&thin(None), &BARE);
    assert_near(s11, -13.5, 0.4);
    assert_near(third.beam_deg.unwrap(), 2.0, 0.1);
    assert_near(third.sll_db.unwrap(), -20.9, 1.4);
}

#[test]
fn the_built_antenna_steers_as_in_hfss() {
    let frequencies = [24e9, 24.5e9, 25e9, 25.5e9, 26e9];
    let prediction = predict(&thesis_antenna(), &frequencies, &BARE).unwrap();
    let figures: Vec<Metrics> = prediction.patterns.iter().map(Pattern::metrics).collect();
    for (figures, hfss) in figures.iter().zip([5.0, 5.0, 5.0, 5.02, 4.91]) {
        assert_near(figures.hpbw_deg.unwrap(), hfss, 0.3);
    }
    assert_near(
        figures[4].beam_deg.unwrap() - figures[0].beam_deg.unwrap(),
        10.0,
        1.5,
    );
}

#[test]
fn a_thin_slot_scatters_as_in_fdtd() {
    let mut antenna = single_slot(0.5e-3, 4.3423e-3, 0.0);
    antenna.guide.effective_width = Some(5.25e-3);
    // The 0.03 GHz by which the FDTD mesh moves the resonance is 0.025 in S at its steepest.
    for row in rows(include_str!(
        "../../../tests/data/fdtd-offset0.5-length4.3423-thin.csv"
    )) {
        let network = predict(&antenna, &[row[0]], &BARE).unwrap().network;
        assert!((network.s(0, 0, 0) - Complex64::new(row[1], row[2])).norm() < 0.025);
        assert!((network.s(0, 1, 0) - Complex64::new(row[3], row[4])).norm() < 0.025);
    }
}

#[test]
fn single_slots_resonate_as_in_fdtd() {
    for (offset, length, copper, frequency, conductance) in [
        (0.5e-3, 4.3423e-3, 0.0, 25.27e9, 1.494),
        (0.2e-3, 4e-3, 35e-6, 25.50e9, 0.251),
    ] {
        let mut antenna = single_slot(offset, length, copper);
        antenna.guide.effective_width = Some(5.25e-3);
        let found = resonance(24e9, 26.5e9, |f| admittance(&antenna, f).im);
        assert_near(found / frequency, 1.0, 0.003);
        assert_near(admittance(&antenna, found).re / conductance, 1.0, 0.02);
    }
}

#[test]
fn rough_copper_loses_at_most_twice_as_much() {
    let mut laminate = thesis_antenna().laminate;
    laminate.loss_tangent = 0.0;
    let mut loss = |roughness| {
        laminate.roughness = roughness;
        Medium::new(&laminate, 25e9).propagation(5.34e-3, 1).re
    };
    // The skin depth is 0.418 µm, at which Hammerstad's factor is 1 + (2/π)·atan 1.4.
    assert_near(loss(0.418e-6) / loss(0.0), 1.605, 0.002);
    assert_near(loss(20e-6) / loss(0.0), 2.0, 0.002);
}

#[test]
fn a_very_large_cylinder_radiates_as_a_plane() {
    let figures = |bend| at_centre(&Antenna { bend, ..thin(None) }, &BARE).1;
    let (flat, bent) = (figures(Bend::Flat), figures(Bend::Radius(20.0)));
    assert_near(bent.gain_dbi.unwrap(), flat.gain_dbi.unwrap(), 0.1);
    assert_near(bent.beam_deg.unwrap(), flat.beam_deg.unwrap(), 0.1);
}

#[test]
fn a_finer_basis_changes_little() {
    let figures = |functions| at_centre(&thesis_antenna(), &Options { functions, ..BARE });
    let ((s11, coarse), (fine_s11, fine)) = (figures(5), figures(15));
    assert_near(s11, fine_s11, 0.2);
    assert_near(coarse.gain_dbi.unwrap(), fine.gain_dbi.unwrap(), 0.15);
    assert_near(coarse.sll_db.unwrap(), fine.sll_db.unwrap(), 0.6);
}

#[test]
fn a_sweep_agrees_with_its_points_solved_alone() {
    // From below the guide's cut-off to above its second mode's.
    let frequencies: Vec<f64> = (150..=350).map(|step| f64::from(step) * 1e8).collect();
    let sweep = predict(&thesis_antenna(), &frequencies, &BARE)
        .unwrap()
        .network;
    for (point, &frequency) in frequencies.iter().enumerate().step_by(5) {
        let alone = predict(&thesis_antenna(), &[frequency], &BARE)
            .unwrap()
            .network;
        for to in 0..2 {
            assert_near(
                (sweep.s(point, to, 0) - alone.s(0, to, 0)).norm(),
                0.0,
                1e-4,
            );
        }
    }
}

#[test]
fn slots_on_the_centre_line_pass_all_the_power() {
    let mut antenna = lossless(thesis_antenna());
    antenna.slots.iter_mut().for_each(|slot| slot.offset = 0.0);
    for options in [BARE, Options::default()] {
        let network = predict(&antenna, &[19e9, 25e9, 30e9], &options)
            .unwrap()
            .network;
        (0..3).for_each(|point| assert_near(network.point(point).accepted_power(), 0.0, 1e-5));
    }
}

#[test]
fn the_thesis_feed_is_matched_as_measured() {
    // Two feeds 20 mm apart measured better than 10 dB from 20 to 30 GHz.
    let antenna = single_slot(0.0, 1e-3, 35e-6);
    let frequencies: Vec<f64> = (40..=60).map(|step| f64::from(step) * 0.5e9).collect();
    let network = predict(&antenna, &frequencies, &Options::default())
        .unwrap()
        .network;
    assert!((0..21).all(|point| network.point(point).db(0, 0) < -10.0));
}

#[test]
fn requests_out_of_range_are_errors() {
    let mut antenna = thesis_antenna();
    let solve = |antenna: &Antenna, at: &[f64]| predict(antenna, at, &BARE).unwrap_err();
    assert_eq!(solve(&antenna, &[]), SolverError::Frequencies);
    assert_eq!(solve(&antenna, &[f64::NAN]), SolverError::Frequencies);
    assert_eq!(solve(&antenna, &[900e9]), SolverError::OutOfRange(900e9));
    antenna.slots[0].length = 9.5e-3;
    assert_eq!(solve(&antenna, &[25e9]), SolverError::SlotsAbreast(25, 24));
}

proptest! {
    #![proptest_config(crate::seeded(48, 2))]

    #[test]
    fn any_lossless_array_is_passive_and_reciprocal(
        sizes in prop::collection::vec((-1.5e-3..1.5e-3, 2e-3..5.5e-3, 0.1e-3..0.5e-3), 1..7),
        copper in 0.0..70e-6,
        frequency in 18e9..31e9,
        bare: bool,
    ) {
        let mut antenna = lossless(thesis_antenna());
        antenna.laminate.copper = copper;
        antenna.slots.truncate(sizes.len());
        for (slot, size) in antenna.slots.iter_mut().zip(sizes) {
            (slot.offset, slot.length, slot.width) = size;
        }
        let network = predict(&antenna, &[frequency], &Options { bare, ..BARE }).unwrap().network;
        let s = |to, from| network.s(0, to, from);
        prop_assert!((s(0, 1) - s(1, 0)).norm() < 1e-9);
        // 1 − SᴴS has no negative eigenvalue, to the accuracy of the quadrature.
        let kept = |from| 1.0 + 1e-4 - s(0, from).norm_sqr() - s(1, from).norm_sqr();
        let mixed = s(0, 0).conj() * s(0, 1) + s(1, 0).conj() * s(1, 1);
        prop_assert!(kept(0) > 0.0 && kept(0) * kept(1) > mixed.norm_sqr());
    }
}
