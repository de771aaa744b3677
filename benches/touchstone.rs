//! Reading synthetic Touchstone files of 5 and 50 MB: `cargo bench --bench touchstone`.
//!
//! scikit-rf is timed with the Python that `SLOTFORGE_PYTHON` names, or else that of `target/venv`.

mod support;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// Prints the best of three readings. Python's start and the import are not counted.
const SCIKIT_RF: &str = "import sys, timeit, skrf
print(min(timeit.repeat(lambda: skrf.Network(sys.argv[1]), number=1, repeat=3)))";

/// Writes a two-port of `megabytes`, with the digits that an analyser gives.
fn synthesise(path: &Path, megabytes: usize, format: &str, line_end: &str) {
    let mut text = format!("! Synthetic{line_end}# Hz S {format} R 50{line_end}");
    let mut point = 0.0;
    while text.len() < megabytes * 1_000_000 {
        write!(text, "{}", 1e9 + 1e4 * point).expect("a String takes any text");
        for part in 1..=8 {
            let value = 0.5 * f64::sin(1e-3 * point + f64::from(part));
            write!(text, " {value:.9e}").expect("a String takes any text");
        }
        text.push_str(line_end);
        point += 1.0;
    }
    std::fs::write(path, text).expect("room for the file");
}

fn scikit_rf_seconds(file: &Path) -> Option<f64> {
    let own = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/venv/bin/python");
    let python = std::env::var_os("SLOTFORGE_PYTHON").map_or_else(own, PathBuf::from);
    let output = Command::new(python)
        .args(["-c", SCIKIT_RF])
        .arg(file)
        .output()
        .ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

fn main() -> ExitCode {
    support::main(|dir| {
        let [small, large] = [5, 50].map(|megabytes| {
            synthesise(&dir.join(format!("{megabytes}.s2p")), megabytes, "RI", "\n");
            support::measure(dir, 1, &format!("sparams {megabytes}.s2p"))
        });
        let memory = large.megabytes * 1024.0 * 1024.0 / 50e6;
        println!("peak memory: {memory:.2} times the 50 MB file (target: under 3)");
        let growth = large.seconds / small.seconds;
        println!("ten times the data: {growth:.1} times the time (target: about 10)");
        compare(&dir.join("50.s2p"), large.seconds);
        // As an analyser that runs Windows writes it.
        synthesise(&dir.join("50-db-crlf.s2p"), 50, "DB", "\r\n");
        let cost = support::measure(dir, 1, "sparams 50-db-crlf.s2p");
        compare(&dir.join("50-db-crlf.s2p"), cost.seconds);
    })
}

/// Prints how scikit-rf's reading of `file` compares with a whole command of `own_seconds`.
fn compare(file: &Path, own_seconds: f64) {
    match scikit_rf_seconds(file) {
        Some(seconds) => println!(
            "scikit-rf: {seconds:.2} s, {:.1} times as long (target: at least 5)",
            seconds / own_seconds
        ),
        None => println!("scikit-rf: skipped; set SLOTFORGE_PYTHON to a Python that has it"),
    }
}
