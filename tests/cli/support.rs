//! What the tests of the binary share.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use tempfile::TempDir;

/// Runs the binary in `dir`.
pub fn slotforge(dir: &Path, args: &[&str]) -> Assert {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slotforge"));
    command.current_dir(dir).args(args).assert()
}

/// A temporary folder that is itself the default starter project.
pub fn starter() -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    slotforge(dir.path(), &["init", "."]).success();
    dir
}

/// A temporary folder with a project in `small` that is quick to run: three slots, three frequencies.
pub fn small_project() -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    let project = dir.path().join("small");
    fs::create_dir(&project).unwrap();
    let text = r#"
laminate = { material = "RO3003", thickness = "0.5 mm" }
guide = { width = "6 mm", via_drill = "0.6 mm", via_pitch = "1 mm" }
slots = { table = "slots.csv", first = "feed", width = "0.25 mm", spacing = "6 mm" }
feed = { line_width = "1.25 mm", line_length = "4 mm", taper_width = "2.1 mm", taper_length = "2.1 mm" }
band = { centre = "25 GHz", start = "24 GHz", stop = "26 GHz", points = 3 }
solver = { functions = 2 }
"#;
    fs::write(project.join("project.toml"), text).unwrap();
    let table = "offset_mm,length_mm\n0.3,4.1\n-0.3,4.1\n0.3,4.1\n";
    fs::write(project.join("slots.csv"), table).unwrap();
    dir
}

/// The standard error of a run that must have failed with status 1 and printed no result.
pub fn refusal(run: Assert) -> String {
    String::from_utf8_lossy(&run.code(1).stdout("").get_output().stderr).into_owned()
}

/// Every file under `dir`, hidden ones too, by its path from there.
pub fn snapshot(dir: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(dir).unwrap() {
        let entry = entry.unwrap();
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            let inner = snapshot(&entry.path()).into_iter();
            files.extend(inner.map(|(path, bytes)| (name.join(path), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

fn json_with_status(dir: &Path, line: &str, status: i32) -> serde_json::Value {
    let words: Vec<&str> = line.split(' ').chain(["--json"]).collect();
    serde_json::from_slice(&slotforge(dir, &words).code(status).get_output().stdout).unwrap()
}

/// The JSON that the words of `line` print in `dir`, where they must succeed.
pub fn json(dir: &Path, line: &str) -> serde_json::Value {
    json_with_status(dir, line, 0)
}

/// The same where they must miss a goal or a limit.
pub fn unmet(dir: &Path, line: &str) -> serde_json::Value {
    json_with_status(dir, line, 3)
}

/// A value that must be a number.
#[track_caller]
pub fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap()
}
