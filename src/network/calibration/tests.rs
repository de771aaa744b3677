//! Synthetic error boxes, which a calibration must see through.

use proptest::prelude::*;

use super::*;
use crate::network::Network;

const GUIDE: Medium = Medium {
    permittivity: 3.0,
    width: Some(5.25e-3),
    copper: None,
};

fn frequencies() -> Vec<f64> {
    (0..41)
        .map(|step| 20e9 + 0.25e9 * f64::from(step))
        .collect()
}

fn gamma(frequency: f64) -> Complex64 {
    Complex64::new(1.5, GUIDE.phase_constant(frequency))
}

fn measured(s: impl Fn(f64) -> [Complex64; 4]) -> Measurement {
    let network = Network::new(
        2,
        frequencies(),
        frequencies().into_iter().flat_map(s).collect(),
        50.0,
    );
    Measurement {
        path: "synthetic".into(),
        network,
    }
}

/// The two-port `first` followed by `second`.
fn join(
    [a11, a12, a21, a22]: [Complex64; 4],
    [b11, b12, b21, b22]: [Complex64; 4],
) -> [Complex64; 4] {
    let echo = (1.0 - a22 * b11).inv();
    [
        a11 + a12 * a21 * b11 * echo,
        a12 * b12 * echo,
        a21 * b21 * echo,
        b22 + b12 * b21 * a22 * echo,
    ]
}

fn wave(size: std::ops::Range<f64>) -> impl Strategy<Value = Complex64> {
    (size, -3.2..3.2).prop_map(|(size, angle)| Complex64::from_polar(size, angle))
}

fn two_port() -> impl Strategy<Value = [Complex64; 4]> {
    [
        wave(0.0..0.35),
        wave(0.65..1.0),
        wave(0.65..1.0),
        wave(0.0..0.35),
    ]
}

proptest! {
    #![proptest_config(crate::seeded(48, 4))]

    #[test]
    fn the_device_and_the_guide_come_back_through_any_boxes(
        (left, right, device) in (two_port(), two_port(), two_port()),
        (forward, reverse) in (wave(0.0..0.3), wave(0.0..0.3)),
        lengths in prop::sample::select(vec![vec![0.0, 2e-3], vec![100e-3, 20e-3], vec![0.0, 2e-3, 76e-3]]),
        permittivity in 2.9..3.1,
        is_open: bool,
        offset in -3e-3..3e-3,
        shift in -5e-3..5e-3,
    ) {
        let zero = Complex64::ZERO;
        let raw = |inner: &dyn Fn(f64) -> [Complex64; 4]| measured(|f| {
            let [s11, s12, s21, s22] = join(join(left, inner(f)), right);
            let (b2, b1) = (s21 / (1.0 - s22 * forward), s12 / (1.0 - s11 * reverse));
            [s11 + s12 * forward * b2, b1, b2, s22 + s21 * reverse * b1]
        });
        let delay = |f: f64, length: f64| (-gamma(f) * length).exp();
        let guide = |f: f64, length: f64| [zero, delay(f, length), delay(f, length), zero];
        let lines = lengths.iter().map(|&length| Line { length, measurement: raw(&|f| guide(f, length)) });
        let switch = [measured(|_| [zero, reverse, forward, zero])];
        let calibration = Calibration::new(lines.collect(), &switch, Medium { permittivity, ..GUIDE }, 0.0).unwrap();
        let end = Complex64::from_polar(if is_open { 0.9 } else { -0.9 }, 0.6);
        let files = vec![raw(&|f| [end, zero, zero, end].map(|s| s * delay(f, 2.0 * offset)))];
        let correction = calibration.with_reflect(&Reflect { files, is_open, offset }).unwrap();
        let corrected = correction.apply(&raw(&|_| device), shift).unwrap();
        let mut one_port = raw(&|_| [device[0], zero, zero, zero]);
        let s11 = (0..frequencies().len()).map(|point| one_port.network.s(point, 0, 0)).collect();
        one_port.network = Network::new(1, frequencies(), s11, 50.0);
        let one_port = correction.apply_to_one_port(&one_port, shift).unwrap();

        let boxes = left[1] * left[2] * right[1] * right[2];
        for (point, (figures, f)) in calibration.figures.iter().zip(frequencies()).enumerate() {
            prop_assert!((figures.beta_rad_per_m.unwrap() - gamma(f).im).abs() < 1e-6);
            prop_assert!((figures.alpha_np_per_m.unwrap() - gamma(f).re).abs() < 1e-6);
            prop_assert!((figures.transition_loss_db + 5.0 * boxes.norm().log10()).abs() < 1e-6);
            prop_assert!((one_port.s(point, 0, 0) * delay(f, 2.0 * shift) - device[0]).norm() < 1e-8);
            for (found, s) in Matrix::of(&corrected, point).0.into_iter().zip(device) {
                prop_assert!((found * delay(f, 2.0 * shift) - s).norm() < 1e-8);
            }
        }
    }
}

#[test]
fn a_half_wave_is_flagged_and_a_poor_estimate_is_doubted() {
    let calibrate = |length: f64, permittivity| {
        let line = |length: f64| Line {
            length,
            measurement: measured(|f| [0.0, 1.0, 1.0, 0.0].map(|s| s * (-gamma(f) * length).exp())),
        };
        Calibration::new(
            vec![line(0.0), line(length)],
            &[],
            Medium {
                permittivity,
                ..GUIDE
            },
            0.0,
        )
        .unwrap()
    };
    let runs = calibrate(std::f64::consts::PI / gamma(25e9).im, 3.0).ill_conditioned();
    assert!(
        matches!(runs[..], [[start, stop]] if start < 25e9 && stop > 25e9),
        "{runs:?}"
    );
    let doubted = |permittivity| {
        calibrate(0.08, permittivity)
            .warnings
            .iter()
            .any(|own| own.message.contains("miscounted"))
    };
    // 3.15 is a third of a turn off. An estimate a whole turn off cannot be told from a right one.
    assert!(doubted(3.15) && !doubted(3.02));
}
