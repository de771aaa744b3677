//! Noisy and coarse cuts of synthetic arrays, against the figures of their dense patterns.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::arrays::{Array, Range, Taper, Truth};
use super::assert_near;
use crate::pattern::{Cut, Metrics};

fn metrics((angles, co): (Vec<f64>, Vec<f64>)) -> Metrics {
    let cut = Cut {
        label: String::new(),
        angles,
        co,
        cross: None,
    };
    cut.metrics()
}

fn doubts(metrics: &Metrics, key: &str) -> bool {
    metrics.doubts.iter().any(|doubt| doubt.key == key)
}

/// One cut of one array.
struct Trial {
    truth: Truth,
    /// The step in beamwidths.
    steps: f64,
    found: Metrics,
}

impl Trial {
    fn is_right(&self) -> bool {
        (self.found.sll_db).is_some_and(|level| (level - self.truth.side_lobes).abs() <= 1.0)
    }

    fn is_warned(&self) -> bool {
        doubts(&self.found, "sll_db")
    }

    /// In beamwidths.
    fn width_error(&self) -> f64 {
        (self.found.hpbw_deg.unwrap() / self.truth.width - 1.0).abs()
    }

    /// In beamwidths.
    fn beam_error(&self) -> f64 {
        (self.found.beam_deg.unwrap() - self.truth.beam).abs() / self.truth.width
    }
}

/// Four cuts of each of `arrays` arrays. `range` takes the true beamwidth.
fn trials(
    seed: u64,
    arrays: usize,
    array: fn(&mut ChaCha8Rng) -> Array,
    range: fn(f64, &mut ChaCha8Rng) -> Range,
) -> Vec<Trial> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut trials = Vec::new();
    for _ in 0..arrays {
        let array = array(&mut rng);
        let truth = array.truth();
        for _ in 0..4 {
            let range = range(truth.width, &mut rng);
            trials.push(Trial {
                truth,
                steps: range.step / truth.width,
                found: metrics(array.record(range, truth.peak, &mut rng)),
            });
        }
    }
    trials
}

/// The share of the trials with steps within `steps` that pass `test`, which is also printed.
fn share(
    name: &str,
    trials: &[Trial],
    steps: std::ops::Range<f64>,
    test: impl Fn(&Trial) -> bool,
) -> f64 {
    let among = || trials.iter().filter(|trial| steps.contains(&trial.steps));
    let share = among().filter(|trial| test(trial)).count() as f64 / among().count() as f64;
    println!(
        "{name}, steps of {steps:?} beamwidths: {:.1}%",
        100.0 * share
    );
    share
}

#[test]
fn side_lobes_of_noisy_coarse_cuts_are_right_or_warned_of() {
    let trials = trials(2026, 500, Array::random, Range::random);
    let all = |name, test: fn(&Trial) -> bool| share(name, &trials, 0.0..0.6, test);
    assert!(all("right or warned", |t| t.is_right() || t.is_warned()) >= 0.99);
    assert!(all("right", Trial::is_right) >= 0.87);
    assert!(all("warned", Trial::is_warned) <= 0.46);
    assert!(share("warned", &trials, 0.0..0.25, Trial::is_warned) <= 0.15);
    assert!(all("width within 10%", |t| t.width_error() < 0.1) >= 0.985);
    assert!(all("beam within 7%", |t| t.beam_error() < 0.07) >= 0.985);
}

#[test]
fn clean_close_cuts_are_right_and_carry_no_doubt() {
    let range = |width, rng: &mut ChaCha8Rng| Range::clean(width * rng.random_range(0.05..0.25));
    for trial in trials(1, 60, Array::faultless, range) {
        assert_near(trial.found.sll_db, trial.truth.side_lobes, 0.2);
        assert_eq!(trial.found.doubts, []);
    }
}

#[test]
fn clean_coarse_cuts_are_restored() {
    let range = |width, rng: &mut ChaCha8Rng| Range::clean(width * rng.random_range(0.25..0.5));
    let trials = trials(2, 100, Array::faultless, range);
    assert!(trials.iter().all(|t| t.is_right() || t.is_warned()));
    assert!(trials.iter().all(|t| t.width_error() < 0.02));
    assert!(share("right", &trials, 0.25..0.5, Trial::is_right) >= 0.96);
    assert!(share("warned", &trials, 0.25..0.4, Trial::is_warned) <= 0.05);
}

#[test]
fn steps_as_wide_as_the_beam_put_its_width_in_doubt() {
    let range = |width, rng: &mut ChaCha8Rng| Range::clean(width * rng.random_range(0.7..1.5));
    let trials = trials(3, 100, Array::faultless, range);
    let is_honest = |t: &Trial| {
        t.found.hpbw_deg.is_none() || t.width_error() < 0.1 || doubts(&t.found, "hpbw_deg")
    };
    assert!(share("right or warned", &trials, 0.7..1.5, is_honest) >= 0.99);
}

#[test]
fn two_degree_steps_invent_no_lobe_at_any_offset() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for taper in [
        Taper::Taylor(25.0),
        Taper::Chebyshev(30.0),
        Taper::Cosine(1),
    ] {
        let array = Array::new(24, 0.55, taper, 2.3);
        let truth = array.truth();
        for _ in 0..20 {
            let found = metrics(array.record(Range::clean(2.0), truth.peak, &mut rng));
            assert_near(found.sll_db, truth.side_lobes, 0.5);
        }
    }
}

#[test]
fn a_full_turn_is_restored_across_its_seam() {
    let array = Array::new(24, 0.55, Taper::Taylor(25.0), 2.3);
    let truth = array.truth();
    for normal in [0.0, 180.0] {
        let angles: Vec<f64> = (0..180).map(|i| 2.0 * f64::from(i)).collect();
        let level = |angle: &f64| 20.0 * array.field(angle - normal).norm().log10();
        let found = metrics((angles.clone(), angles.iter().map(level).collect()));
        assert_near(found.sll_db, truth.side_lobes, 0.3);
        assert_near(found.hpbw_deg, truth.width, 0.03);
        assert_near(
            found.beam_deg.map(|beam| (beam + normal).rem_euclid(360.0)),
            truth.beam,
            0.05,
        );
    }
}

#[test]
fn noise_on_a_wide_beam_is_no_side_lobe() {
    // A cardioid squared, with a back lobe 20 dB down.
    let level = |angle: f64| {
        let front = 0.5 * (1.0 + angle.to_radians().cos());
        20.0 * (1.1 * front.powi(2) - 0.1).abs().log10()
    };
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for step in [0.2, 1.0, 2.0, 5.0] {
        for _ in 0..5 {
            let angles: Vec<f64> = (0..(360.0 / step) as u32)
                .map(|i| step * f64::from(i))
                .collect();
            let noisy = |angle: &f64| level(*angle) + 0.2 * rng.sample::<f64, _>(StandardNormal);
            let found = metrics((angles.clone(), angles.iter().map(noisy).collect()));
            assert_near(found.sll_db, -20.0, 0.6);
            assert_near(found.beam_deg, 0.0, 2.0);
            assert_eq!(found.doubts, []);
        }
    }
}

#[test]
fn the_edge_of_a_ground_plane_is_not_noise() {
    // A flat-topped beam that ends at the horizon, over a simulator's rounding.
    let level = |angle: &f64| match angle.to_radians().sin_cos() {
        (sin, _) if angle.abs() <= 90.0 => 10.0 * (1.001 - sin.powi(6)).log10(),
        (sin, _) => -200.0 + (9.0 * sin).sin(),
    };
    let angles: Vec<f64> = (-35..=36).map(|i| 5.0 * f64::from(i)).collect();
    let found = metrics((angles.clone(), angles.iter().map(level).collect()));
    assert_near(found.peak_db, 0.0, 0.01);
    assert_eq!(found.doubts, []);
}
