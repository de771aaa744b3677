//! A seeded mutation fuzzer for every reader of users' files.
//!
//! It damages the project's fixtures and the samples, and fails on a panic, an abort, a slow case
//! or a large peak of memory. The cases run in a second copy of the test process, so that its
//! memory is theirs alone and the input outlives a crash. `SLOTFORGE_FUZZ_SECONDS` sets the length
//! of a run, and `SLOTFORGE_FUZZ_SEED` chooses another sequence of cases.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::network::{self, Network};
use crate::pattern::{self, Comparison, Directivity};
use crate::project::Project;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const STARTER: &str = "templates/starters/k25-1x25";
const SEEDS: [&str; 6] = [
    "tests/data",
    "templates/starters",
    "templates/shops",
    "templates/connectors",
    "measurements",
    "../shared/samples",
];
/// Set in the second process, to the folder that it works in.
const WORKER: &str = "SLOTFORGE_FUZZ_FOLDER";
const SEED_BYTES: usize = 200_000;
/// Far more than a file of [`SEED_BYTES`] needs, even on a busy machine.
const HANG: Duration = Duration::from_secs(30);
const PEAK_KB: u64 = 500_000;
const TOKENS: [&str; 24] = [
    "",
    "0",
    "-1",
    "1",
    "99",
    "9999",
    "1000000000",
    "18446744073709551615",
    "1e9",
    "1e308",
    "-1e308",
    "1e-320",
    "NaN",
    "inf",
    "\"",
    "[",
    "(",
    "#",
    "!",
    ",",
    "\n",
    "é",
    "−",
    "END",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

/// The files under `folder`, in a fixed order, without prose and scripts.
fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.retain(|path| {
        path.extension()
            .is_none_or(|end| end != "md" && end != "py")
    });
    let inside = |path: PathBuf| {
        if path.is_dir() {
            files(&path)
        } else {
            vec![path]
        }
    };
    paths.into_iter().flat_map(inside).collect()
}

fn mutate(bytes: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    // Half of the damage goes near the top, where the counts and headings are.
    let reach = if random.random() {
        bytes.len().min(1000)
    } else {
        bytes.len()
    };
    let at = random.random_range(0..=reach);
    let around = |inside: fn(&u8) -> bool| {
        let before = bytes[..at].iter().rev().take_while(|b| inside(b)).count();
        at - before..at + bytes[at..].iter().take_while(|b| inside(b)).count()
    };
    let word = around(|byte| byte.is_ascii_alphanumeric() || b".-+".contains(byte));
    let digits = around(u8::is_ascii_digit);
    let line = around(|byte| *byte != b'\n');
    let line = line.start..bytes.len().min(line.end + 1);
    let token = TOKENS.choose(random).unwrap().as_bytes().to_vec();
    let (range, new) = match random.random_range(0..9) {
        0 => (at..bytes.len().min(at + 1), vec![random.random()]),
        1 => (at..at, token),
        2..=4 => (word, token),
        5 => (digits, token),
        6 => (line, Vec::new()),
        7 => (line.clone(), bytes[line].repeat(2)),
        _ => (at..bytes.len(), Vec::new()),
    };
    bytes.splice(range, new);
}

/// Gives `case`, which lies in the project `folder`, to every reader that could be given it.
fn read_every_way(folder: &Path, case: &Path) {
    let name = case.file_name().unwrap().to_string_lossy();
    if name.ends_with(".toml") {
        drop(Project::load(case, &[]).map(|project| project.load_datasets()));
        drop(Project::load(folder, &[format!("fab.shop={name}")]));
        drop(Project::load(folder, &[format!("fab.connector={name}")]));
        return;
    }
    drop(crate::synthesis::read_admittances(case));
    let chosen = network::ReadOptions {
        select: vec![
            ("block".into(), 1.0),
            ("gap".into(), 0.2),
            ("L".into(), 4.1),
            ("Cm".into(), 7e-16),
        ],
        frequency_unit: Some(1e9),
        decibels: Some(true),
        ..Default::default()
    };
    if let Ok(network) = Network::read(case).or_else(|_| Network::read_with(case, &chosen)) {
        assert!(network.frequencies().is_sorted_by(|a, b| a < b));
        network.at(network.best_match().frequency()).unwrap();
    }
    let (paths, options) = ([case.to_owned()], pattern::ReadOptions::default());
    for pattern in pattern::read(&paths, &options)
        .iter()
        .flat_map(|read| &read.patterns)
    {
        pattern.metrics();
    }
    drop(Comparison::read(case, &paths, &options));
    drop(Directivity::read(&paths));
    drop(Project::load(folder, &[format!("slots.table={name}")]));
    fs::copy(case, folder.join("figures.csv")).unwrap();
    drop(
        Project::load(&folder.join("figures.toml"), &[])
            .unwrap()
            .load_datasets(),
    );
}

/// Ends the process if memory passes its limit, or no case ends for too long.
fn watch(cases: &Receiver<()>) {
    let mut last = Instant::now();
    loop {
        let event = cases.recv_timeout(Duration::from_millis(20));
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        let peak = peak.and_then(|text| text.trim_end_matches("kB").trim().parse().ok());
        if peak.unwrap_or(0) > PEAK_KB || last.elapsed() > HANG {
            eprintln!("a case took {:?}, at a peak of {peak:?} kB", last.elapsed());
            std::process::exit(1);
        }
        match event {
            Ok(()) => last = Instant::now(),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

fn work(folder: &Path) {
    let seeds: Vec<_> = SEEDS
        .iter()
        .flat_map(|seeds| files(&Path::new(ROOT).join(seeds)))
        .collect();
    let mut random = ChaCha8Rng::seed_from_u64(setting("SLOTFORGE_FUZZ_SEED", 1));
    let end = Instant::now() + Duration::from_secs(setting("SLOTFORGE_FUZZ_SECONDS", 2));
    // With no room in the channel, a case's file stays until the watcher has come back for it.
    let (done, cases) = mpsc::sync_channel(0);
    std::thread::spawn(move || watch(&cases));
    // Small files come up more often, so that large ones do not take all the time.
    let weight = |seed: &PathBuf| {
        1.0 / fs::metadata(seed)
            .unwrap()
            .len()
            .clamp(2000, SEED_BYTES as u64) as f64
    };
    let mut count = 0;
    while Instant::now() < end {
        let seed = seeds.choose_weighted(&mut random, weight).unwrap();
        let mut bytes = fs::read(seed).unwrap();
        if bytes.len() > SEED_BYTES {
            let whole_lines = bytes[..SEED_BYTES].iter().rposition(|byte| *byte == b'\n');
            bytes.truncate(whole_lines.map_or(SEED_BYTES, |at| at + 1));
        }
        for _ in 0..random.random_range(1..=4) {
            mutate(&mut bytes, &mut random);
        }
        let case = folder.join(format!("case-{}", seed.file_name().unwrap().display()));
        fs::write(&case, bytes).unwrap();
        read_every_way(folder, &case);
        // The second is taken only once the watcher has judged the first.
        (0..2).for_each(|_| done.send(()).unwrap());
        fs::remove_file(case).unwrap();
        count += 1;
    }
    println!("fuzzed {count} cases from {} files", seeds.len());
}

/// Makes `folder` the starter project, with a second project file that reads `figures.csv`.
fn furnish(folder: &Path) {
    for (from, to) in [
        (STARTER, folder.to_owned()),
        ("measurements", folder.join("measurements")),
    ] {
        fs::create_dir_all(&to).unwrap();
        for file in files(&Path::new(ROOT).join(from)) {
            fs::copy(&file, to.join(file.file_name().unwrap())).unwrap();
        }
    }
    let project = fs::read_to_string(folder.join("project.toml")).unwrap();
    let (antenna, _) = project.split_once("[[dataset]]").unwrap();
    let dataset = "[[dataset]]\nname = 'a'\nkind = 'synthetic'\nfigures = 'figures.csv'\n\
                   antenna = '1x25'\nsource = 'measured'";
    fs::write(folder.join("figures.toml"), format!("{antenna}{dataset}")).unwrap();
    // These must get as far as the file that they name, or its reader would go untried.
    for key in ["fab.shop", "fab.connector", "slots.table"] {
        fs::write(folder.join("probe.toml"), "?").unwrap();
        let error = Project::load(folder, &[format!("{key}=probe.toml")])
            .err()
            .unwrap();
        assert!(error.path.ends_with("probe.toml"), "{error}");
    }
}

#[test]
fn readers_survive_damaged_files() {
    if let Some(folder) = std::env::var_os(WORKER) {
        return work(folder.as_ref());
    }
    let folder = tempfile::Builder::new()
        .prefix("slotforge-fuzz-")
        .tempdir()
        .unwrap();
    furnish(folder.path());
    let output = Command::new(std::env::current_exe().unwrap())
        .args([
            "--exact",
            "fuzz::readers_survive_damaged_files",
            "--nocapture",
        ])
        .env(WORKER, folder.path())
        .output()
        .unwrap();
    let [printed, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    let summary = printed.lines().find(|line| line.contains("fuzzed"));
    match summary.filter(|_| output.status.success()) {
        Some(summary) => println!("{summary}"),
        None => panic!(
            "{errors}\nThe input is kept as {}",
            folder.keep().join("case-*").display()
        ),
    }
}
