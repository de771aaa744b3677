//! How well and how fast `fit` finds the hidden errors of 24 synthetic boards: `cargo bench --bench fit`.

mod support;
#[path = "../tests/cli/synthetic/mod.rs"]
mod synthetic;

use std::path::Path;

use support::{measure, slotforge};
use synthetic::{Setup, Sweep};

/// How boards are measured, and how many of them.
const CASES: [((Setup, Sweep), usize); 6] = [
    ((Setup::EndLaunch, Sweep::Complex), 6),
    ((Setup::Unlike, Sweep::Complex), 6),
    ((Setup::Unlike, Sweep::Reflection), 4),
    ((Setup::Unlike, Sweep::Magnitudes), 4),
    ((Setup::Bare, Sweep::Complex), 2),
    ((Setup::Ideal, Sweep::Complex), 2),
];

/// Fits one board. It gives each estimate's error and sigma, and the time.
fn fit(dir: &Path, seed: u64, case: (Setup, Sweep)) -> ([(f64, f64); 5], f64) {
    let board = synthetic::board(dir, seed, case, &[]);
    let cost = slotforge(dir, 0, &format!("fit . --json {}", board.arguments));
    let found: serde_json::Value = serde_json::from_slice(&cost.output).expect("fit prints JSON");
    print!("{:5.1} s", cost.seconds);
    let errors = board.truth.map(|(key, truth)| {
        let [value, sigma] = ["value", "sigma"]
            .map(|part| found["parameters"][key][part].as_f64().expect("a number"));
        print!("  {key} {:+.1}σ", (value - truth) / sigma);
        (value - truth, sigma)
    });
    println!();
    (errors, cost.seconds)
}

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init . --from k25-1x25-tuned");
        measure(dir, 0, "tolerance . --quick");
        slotforge(dir, 0, "init demo");
        let (mut seeds, mut scores, mut slowest) = (100.., Vec::new(), 0.0f64);
        for (case, boards) in CASES {
            let mut worst = [0.0f64; 5];
            for seed in seeds.by_ref().take(boards) {
                let (errors, seconds) = fit(&dir.join("demo"), seed, case);
                for ((error, sigma), worst) in errors.into_iter().zip(&mut worst) {
                    *worst = worst.max(error.abs());
                    scores.push((error / sigma).abs());
                }
                slowest = slowest.max(seconds);
            }
            println!("{case:?}: worst errors, in that order: {worst:.5?}");
        }
        let within = [1.0, 2.0, 3.0].map(|most| scores.iter().filter(|z| **z <= most).count());
        println!(
            "Of {} true values, {within:?} lie within one, two and three sigmas. The slowest fit took {slowest:.1} s.",
            scores.len()
        );
    })
}
