//! How well and how fast `fit` finds the hidden errors of 20 synthetic boards: `cargo bench --bench fit`.

mod support;
#[path = "../tests/cli/synthetic.rs"]
mod synthetic;

use support::{measure, slotforge};
use synthetic::Sweep;

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init . --from k25-1x25-tuned");
        measure(dir, 0, "tolerance . --quick");
        let dir = &dir.join("demo");
        slotforge(
            dir.parent().expect("a folder within another"),
            0,
            "init demo",
        );
        let (mut worst, mut slowest, mut within, mut count) = ([0.0f64; 5], 0.0f64, 0, 0);
        for (seed, sweep) in (100..120).zip(
            [
                Sweep::Connected,
                Sweep::Bare,
                Sweep::Connected,
                Sweep::Magnitudes,
            ]
            .into_iter()
            .cycle(),
        ) {
            let board = synthetic::board(dir, seed, sweep, &[]);
            let cost = slotforge(dir, 0, &format!("fit . --json {}", board.arguments));
            let found: serde_json::Value =
                serde_json::from_slice(&cost.output).expect("fit prints JSON");
            print!("{:5.1} s {:<10}", cost.seconds, format!("{sweep:?}"));
            for ((key, truth), worst) in board.truth.iter().zip(&mut worst) {
                let [value, sigma] = ["value", "sigma"]
                    .map(|part| found["parameters"][key][part].as_f64().expect("a number"));
                print!("  {key} {:+.1}σ", (value - truth) / sigma);
                *worst = worst.max((value - truth).abs());
                within += usize::from((value - truth).abs() <= 2.0 * sigma);
                count += 1;
            }
            println!();
            slowest = slowest.max(cost.seconds);
        }
        println!("worst errors, in that order: {worst:.5?}");
        println!(
            "{within} of {count} true values lie within two sigmas; the slowest fit took {slowest:.1} s"
        );
    })
}
