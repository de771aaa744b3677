//! Runs slotforge commands in a fresh process and measures their time and peak memory.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

/// Set in the child process, which acts as the `slotforge` command.
const CHILD: &str = "SLOTFORGE_BENCH_CHILD";

/// What one command took.
pub struct Cost {
    /// Wall time, with the process's start.
    pub seconds: f64,
    /// Peak resident memory; NaN where the system has no `/proc`.
    pub megabytes: f64,
    /// What it printed.
    #[allow(dead_code, reason = "only some benchmarks read it")]
    pub output: Vec<u8>,
}

/// Runs `benchmark` in an empty folder, or acts as the command if this process is the child.
pub fn main(benchmark: impl FnOnce(&Path)) -> ExitCode {
    if std::env::var_os(CHILD).is_none() {
        benchmark(tempfile::tempdir().expect("a temporary folder").path());
        return ExitCode::SUCCESS;
    }
    let status = slotforge::cli::main();
    let report = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = report.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    eprintln!("{}", peak.unwrap_or("NaN kB").trim());
    status
}

/// Runs `slotforge` with the words of `line` in `dir`, on `threads` threads (0 for all).
pub fn slotforge(dir: &Path, threads: usize, line: &str) -> Cost {
    let start = Instant::now();
    let output = Command::new(std::env::current_exe().expect("the benchmark's path"))
        .args(line.split_whitespace())
        .current_dir(dir)
        .env(CHILD, "1")
        .env("RAYON_NUM_THREADS", threads.to_string())
        .output()
        .expect("the benchmark starts itself");
    let seconds = start.elapsed().as_secs_f64();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "slotforge {line}: {errors}");
    let kilobytes = errors.trim_end().trim_end_matches(" kB").lines().last();
    Cost {
        seconds,
        megabytes: kilobytes.and_then(|k| k.parse().ok()).unwrap_or(f64::NAN) / 1024.0,
        output: output.stdout,
    }
}

/// The fastest of three runs of [`slotforge`], which is also printed.
pub fn measure(dir: &Path, threads: usize, line: &str) -> Cost {
    let runs = (0..3).map(|_| slotforge(dir, threads, line));
    let best = runs
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .expect("three runs");
    println!(
        "{:7.2} s {:6.0} MB  slotforge {line}",
        best.seconds, best.megabytes
    );
    best
}
