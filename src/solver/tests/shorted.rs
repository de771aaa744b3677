//! A guide that ends in a short.

use super::*;

#[test]
fn a_lossless_shorted_array_radiates_what_it_accepts() {
    let mut antenna = lossless(thesis_antenna());
    antenna.slots.drain(..19);
    antenna.guide.short = Some(7e-3);
    antenna.bend = Bend::Flat;
    for options in [BARE, Options::default()] {
        let prediction = predict(&antenna, &[24e9, 25e9, 26e9], &options).unwrap();
        assert_eq!(prediction.network.ports(), 1);
        for (point, power) in prediction.power.iter().enumerate() {
            let accepted = 1.0 - prediction.network.s(point, 0, 0).norm_sqr();
            assert_near(power.radiated / accepted, 1.0, 0.005);
        }
    }
}

#[test]
fn a_slot_before_a_short_is_its_two_port_on_a_shorted_line() {
    let mut antenna = single_slot(0.5e-3, 4.2e-3, 35e-6);
    let through = predict(&antenna, &[25e9], &BARE).unwrap().network;
    let s = |to, from| through.s(0, to, from);
    for distance in [4e-3, 5.5e-3, 7e-3] {
        antenna.guide.short = Some(distance + antenna.guide.wall_depth());
        let turns = 2.0 * distance / antenna.guide_wavelength();
        let short = -Complex64::cis(-std::f64::consts::TAU * turns);
        let expected = s(0, 0) + s(0, 1) * s(1, 0) * short / (1.0 - s(1, 1) * short);
        let shorted = predict(&antenna, &[25e9], &BARE).unwrap().network;
        assert_near((shorted.s(0, 0, 0) - expected).norm(), 0.0, 1e-6);
    }
}
