//! How each reader's time grows with its file: `cargo bench --bench readers`.
//!
//! Every reader is given synthetic data of two sizes, ten times apart. Words after `--` choose the
//! readers whose names hold them.

mod networks;
mod patterns;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use slotforge::network::Network;
use slotforge::pattern::{self, Directivity};
use slotforge::project::Project;

/// The most times as long that ten times the data may take.
const TARGET: f64 = 12.0;
/// The two sizes take turns for at least this long, and the best time of each counts.
const TRIAL: Duration = Duration::from_secs(3);
const FEWEST_TURNS: usize = 5;
/// Set in a child process to the path that it reads, with the reader that its argument names.
const CHILD: &str = "SLOTFORGE_BENCH_READ";

struct Reader {
    name: &'static str,
    /// How many rows, or files, the smaller input has.
    size: usize,
    /// Writes an input of a given size into a folder, and gives the path to read.
    write: fn(&Path, usize) -> PathBuf,
    read: fn(&Path),
}

/// A reader of one file called `$file`, whose text `$text` makes.
macro_rules! reader {
    ($name:literal, $size:expr, $file:literal, $text:expr, $read:expr) => {
        Reader {
            name: $name,
            size: $size,
            write: |dir, size| save(dir.join($file), &$text(size)),
            read: $read,
        }
    };
}

const ROWS: usize = 20_000;
const READERS: [Reader; 19] = [
    reader!(
        "Touchstone",
        ROWS,
        "a.s2p",
        networks::touchstone,
        read_network
    ),
    reader!("CITI", ROWS, "a.cti", networks::citi, read_network),
    reader!("MDIF", ROWS, "a.mdf", networks::mdif, read_network),
    reader!(
        "S-parameter table",
        ROWS,
        "a.csv",
        networks::table,
        read_network
    ),
    reader!(
        "pattern table, cut",
        ROWS,
        "a.csv",
        patterns::cut,
        read_pattern
    ),
    reader!(
        "pattern table, cuts by frequency",
        ROWS,
        "a.csv",
        patterns::cuts,
        read_pattern
    ),
    reader!(
        "pattern table, grid",
        ROWS,
        "a.csv",
        patterns::grid,
        read_pattern
    ),
    reader!("CST ffs", ROWS, "a.ffs", patterns::ffs, read_pattern),
    reader!("Feko ffe", ROWS, "a.ffe", patterns::ffe, read_pattern),
    reader!("GRASP cut", ROWS, "a.cut", patterns::grasp, read_pattern),
    reader!("HFSS ffd", ROWS, "a.ffd", patterns::ffd, read_pattern),
    reader!("MSI", ROWS, "a.msi", patterns::msi, read_pattern),
    reader!("MVG text", ROWS, "a.txt", patterns::mvg, read_pattern),
    reader!("NEC", ROWS, "a.out", patterns::nec, read_pattern),
    reader!("NSI2000", ROWS, "a.txt", patterns::nsi, read_pattern),
    reader!("Satimo trx", ROWS, "a.trx", patterns::trx, read_pattern),
    reader!("level table", ROWS, "a.csv", level_table, read_levels),
    Reader {
        name: "folder of Touchstone files",
        size: 180,
        write: write_folder,
        read: read_pattern,
    },
    // A slot table holds at most 2,000 slots.
    Reader {
        name: "slot table, with its project",
        size: 200,
        write: write_project,
        read: read_project,
    },
];

fn main() {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    if let Some(path) = std::env::var_os(CHILD) {
        let reader = READERS.iter().find(|reader| reader.name == words[0]);
        let start = Instant::now();
        (reader.expect("a reader's name").read)(path.as_ref());
        return println!("{}", start.elapsed().as_secs_f64());
    }
    let is_chosen =
        |reader: &&Reader| words.is_empty() || words.iter().any(|word| reader.name.contains(word));
    println!(
        "{:<34}{:>10}{:>12}  ratio (target: at most {TARGET})",
        "reader", "once", "ten times"
    );
    for reader in READERS.iter().filter(is_chosen) {
        let [small, large] = best_times(reader).map(|time| 1e3 * time);
        let verdict = if large > TARGET * small {
            "  too slow"
        } else {
            ""
        };
        println!(
            "{:<34}{small:7.1} ms{large:9.1} ms{:7.1}{verdict}",
            reader.name,
            large / small
        );
    }
}

/// The best time in seconds of reading the small input, and the large one.
fn best_times(reader: &Reader) -> [f64; 2] {
    let dirs = [(); 2].map(|()| tempfile::tempdir().expect("a temporary folder"));
    let small = (reader.write)(dirs[0].path(), reader.size);
    let large = (reader.write)(dirs[1].path(), 10 * reader.size);
    let (start, mut turns, mut best) = (Instant::now(), 0, [f64::MAX; 2]);
    while turns < FEWEST_TURNS || start.elapsed() < TRIAL {
        // Ten small readings last as long as one large, and so are as likely to be interrupted.
        let mean = (0..10).map(|_| seconds(reader, &small)).sum::<f64>() / 10.0;
        best = [best[0].min(mean), best[1].min(seconds(reader, &large))];
        turns += 1;
    }
    best
}

/// The time of one reading in a fresh process. In a process that has read before, a small input
/// finds its memory ready and a large one does not, which a user's command never sees.
fn seconds(reader: &Reader, path: &Path) -> f64 {
    let output = Command::new(std::env::current_exe().expect("the benchmark's path"))
        .arg(reader.name)
        .env(CHILD, path)
        .output()
        .expect("the benchmark starts itself");
    let [printed, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    (printed.trim().parse()).unwrap_or_else(|_| panic!("{}: {errors}", reader.name))
}

fn read_network(path: &Path) {
    Network::read(path).expect("a sound file");
}

fn read_pattern(path: &Path) {
    pattern::read(&[path.to_owned()], &pattern::ReadOptions::default()).expect("a sound file");
}

fn read_levels(path: &Path) {
    Directivity::read(&[path.to_owned()]).expect("a sound file");
}

fn read_project(path: &Path) {
    Project::load(path, &["slots.spacing=2.4mm".to_owned()]).expect("a sound project");
}

fn save(path: PathBuf, text: &str) -> PathBuf {
    std::fs::write(&path, text).expect("room for the file");
    path
}

/// The `line` for each of `items`, each with its line end.
fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    let mut text = String::new();
    for item in items {
        writeln!(text, "{}", line(item)).expect("a String takes any text");
    }
    text
}

fn level_table(rows: usize) -> String {
    let row = |row: usize| {
        format!(
            "{:.6},{:.4}",
            20.0 + 1e-5 * row as f64,
            15.0 + (row as f64).sin()
        )
    };
    "Frequency (GHz),Directivity (dBi)\n".to_owned() + &lines(0..rows, row)
}

fn write_folder(dir: &Path, files: usize) -> PathBuf {
    let text = networks::touchstone(51);
    for index in 0..files {
        let angle = 360.0 * index as f64 / files as f64 - 180.0;
        save(dir.join(format!("az_{angle:.1}deg.s2p")), &text);
    }
    dir.to_owned()
}

fn write_project(dir: &Path, slots: usize) -> PathBuf {
    let row = |slot: usize| {
        format!(
            "{slot},{},2",
            if slot.is_multiple_of(2) { 1.5 } else { -1.5 }
        )
    };
    save(
        dir.join("slots.csv"),
        &("slot,offset_mm,length_mm\n".to_owned() + &lines(1..=slots, row)),
    );
    save(
        dir.join("project.toml"),
        include_str!("../../tests/data/duroid/project.toml"),
    )
}
