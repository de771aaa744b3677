use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use proptest::prelude::*;

use super::{assert_near, config};
use crate::pattern::{Cut, Pattern, Scale};

/// The level in dB of 32 elements with a cosine-squared taper on `pedestal` (1 is uniform), spaced
/// for a beam about 5° wide at `beam`. Nothing radiates backward.
fn array(pedestal: f64, beam: f64) -> impl Fn(f64) -> f64 {
    let length = 10.2 + 6.3 * (1.0 - pedestal).powi(3);
    move |angle: f64| {
        let u = angle.to_radians().sin() - beam.to_radians().sin();
        let element = |n: i32| {
            let x = (f64::from(n) + 0.5) / 32.0 - 0.5;
            Complex64::from_polar(
                pedestal + (1.0 - pedestal) * (PI * x).cos().powi(2),
                TAU * length * x * u,
            )
        };
        let forward = f64::from(angle.to_radians().cos() > 0.0);
        20.0 * (forward * (0..32).map(element).sum::<Complex64>().norm()).log10()
    }
}

/// Beamwidth and side-lobe level by brute force, on a 0.002° and a 0.02° grid.
fn exact(level: &impl Fn(f64) -> f64, beam: f64) -> (f64, f64) {
    let peak = level(beam);
    let (mut width, mut lobe) = (0.0, f64::MIN);
    for side in [-1.0, 1.0] {
        let at = |offset: f64| level(beam + side * offset) - peak;
        width += (0..)
            .map(|i| 0.002 * f64::from(i))
            .find(|x| at(*x) < -3.0103)
            .unwrap()
            - 0.001;
        let levels: Vec<f64> = (0..2000).map(|i| at(0.02 * f64::from(i))).collect();
        lobe = levels
            .windows(2)
            .skip_while(|w| w[1] < w[0])
            .fold(lobe, |top, w| top.max(w[1]));
    }
    (width, lobe)
}

fn cut(angles: impl IntoIterator<Item = f64>, level: impl FnMut(f64) -> f64) -> Cut {
    let angles: Vec<f64> = angles.into_iter().collect();
    let co = angles.iter().copied().map(level).collect();
    Cut {
        label: String::new(),
        angles,
        co,
        cross: None,
    }
}

fn degrees(from: i32, to: i32) -> impl DoubleEndedIterator<Item = f64> {
    (from..=to).map(f64::from)
}

#[track_caller]
fn assert_exact(angles: impl IntoIterator<Item = f64>, pedestal: f64, beam: f64) {
    let level = array(pedestal, beam);
    let (width, lobe) = exact(&level, beam);
    assert!((4.5..5.9).contains(&width), "{width}");
    let metrics = cut(angles, &level).metrics();
    assert_near(metrics.beam_deg, beam, 0.05);
    assert_near(metrics.peak_db, level(beam), 0.01);
    assert_near(metrics.hpbw_deg, width, 0.05);
    assert_near(metrics.sll_db, lobe, 0.2);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn one_degree_steps_give_the_exact_figures(pedestal in 0.0..1.0, beam in -15.0..15.0) {
        assert_exact(degrees(-90, 90), pedestal, beam);
    }

    #[test]
    fn any_samples_give_finite_figures(samples in prop::collection::vec((-400..400, -60..0), 0..40)) {
        let mut levels = samples.iter().map(|s| f64::from(s.1 / 4 * 4));
        let m = cut(samples.iter().map(|s| f64::from(s.0)), |_| levels.next().unwrap()).metrics();
        prop_assert!(m.beam_deg.is_none_or(|beam| beam > -180.0 && beam <= 180.0));
        prop_assert!(m.hpbw_deg.is_none_or(|width| width > 0.0 && width <= 360.0));
        prop_assert!(m.sll_db.is_none_or(|lobe| lobe <= 0.0));
        prop_assert!(m.peak_db.is_none_or(|peak| peak < 3.0));
    }
}

#[test]
fn uniform_hamming_and_hann_tapers_with_the_peak_on_or_between_samples() {
    for pedestal in [1.0, 0.08, 0.0] {
        for beam in [0.0, 0.25, 0.5] {
            assert_exact(degrees(-90, 90), pedestal, beam);
        }
    }
    assert_near(
        cut(degrees(-90, 90), array(1.0, 0.3)).metrics().sll_db,
        -13.26,
        0.05,
    );
}

#[test]
fn the_order_and_the_seam_do_not_matter() {
    assert_exact(degrees(0, 359), 0.3, -0.4);
    assert_exact(degrees(0, 360).rev(), 0.3, -0.4);
    assert_exact(degrees(0, 60).chain(degrees(300, 359)), 0.3, 0.7);
    assert_exact(degrees(0, 359).map(|i| i * 77.0 % 360.0), 0.3, 2.2);
    assert_exact(
        degrees(-60, 60).map(|i| i + 0.15 * (i * 2.4).sin()),
        0.3,
        2.2,
    );
    assert_exact(
        degrees(-40, 40)
            .map(|i| i / 2.0)
            .chain(degrees(11, 169).map(|i| 2.0 * i)),
        0.3,
        2.2,
    );
    let level = array(1.0, 0.3);
    assert_near(
        cut(degrees(-180, 180), |a| level(a - 180.0))
            .metrics()
            .beam_deg,
        -179.7,
        0.05,
    );
}

#[test]
fn a_partial_scan_gives_only_what_it_shows() {
    let scan = |from, to| cut(degrees(from, to), array(1.0, 0.3)).metrics();
    assert_near(scan(-1, 20).beam_deg, 0.3, 0.05);
    assert!(
        scan(-1, 20)
            .reason("hpbw_deg")
            .unwrap()
            .contains("half power")
    );
    assert_eq!(scan(-4, 4).sll_db, None);
    assert!(scan(-4, 4).hpbw_deg.is_some());
    assert!(
        scan(2, 20)
            .reason("beam_deg")
            .unwrap()
            .contains("end of the scan")
    );
    let isotropic = cut(degrees(0, 359), |_| 0.0).metrics();
    assert_eq!(
        (isotropic.beam_deg, isotropic.hpbw_deg, isotropic.sll_db),
        (None, None, None)
    );
}

#[test]
fn noise_and_rounding_are_not_side_lobes() {
    let level = array(0.4, 1.3);
    let (width, lobe) = exact(&level, 1.3);
    let fine = || degrees(-600, 600).map(|i| i / 10.0);
    for seed in 1..20 {
        let noise =
            |angle: f64| 0.3 * ((angle * 129.898 + f64::from(seed)).sin() * 43758.5453).fract();
        let noisy = cut(fine(), |a| level(a) + noise(a)).metrics();
        assert_near(noisy.beam_deg, 1.3, 0.15);
        assert_near(noisy.hpbw_deg, width, 0.25);
        assert_near(noisy.sll_db, lobe, 0.6);
    }
    let rounded = cut(fine(), |a| (level(a) * 2.0).round() / 2.0).metrics();
    assert_near(rounded.beam_deg, 1.3, 0.1);
    assert_near(rounded.sll_db, lobe, 0.6);
}

#[test]
fn the_cut_through_the_peak_describes_the_pattern() {
    let weak = cut(degrees(-90, 90), |a| -20.0 - a.abs());
    let mut strong = cut(degrees(-90, 90), |a| 17.0 - 0.5 * (a - 2.0).powi(2));
    strong.cross = Some(vec![-10.0; 181]);
    let pattern = Pattern::new(None, Scale::RealisedGain, vec![weak, strong]);
    let metrics = pattern.metrics();
    assert_near(metrics.cross_pol_db, -27.0, 1e-6);
    assert!(serde_json::json!(metrics).get("efficiency").is_none());
    assert_near(metrics.with_directivity(20.0).efficiency, 0.5012, 1e-4);
}

#[test]
fn noise_that_leaves_a_beam_rising_and_falling_does_not_move_it() {
    use rand::SeedableRng;
    use rand_distr::{Distribution, Normal};

    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    // Beams that are ten steps wide, a fifth of a step off the normal.
    for (step, noise, within, least) in [(5.0, 0.2, 1.0, 160), (1.0, 0.05, 0.1, 190)] {
        let noise = Normal::new(0.0, noise).unwrap();
        let angles = Vec::from_iter((-18..=18).map(|index| step * f64::from(index)));
        let is_near = |_: &i32| {
            let level =
                |angle: &f64| noise.sample(&mut random) - 0.12 * (angle / step - 0.2).powi(2);
            let cut = Cut {
                label: String::new(),
                co: angles.iter().map(level).collect(),
                angles: angles.clone(),
                cross: None,
            };
            (cut.metrics().beam_deg.unwrap() - 0.2 * step).abs() < within
        };
        let near = (0..200).filter(is_near).count();
        assert!(near >= least, "{step}°: {near}");
    }
}
