//! `slotforge run --watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;

use crate::support::{slotforge, small_project};

/// A watching process, which ends with the test.
struct Watcher(Child, Receiver<String>);

impl Watcher {
    fn start(dir: &Path, options: &[&str]) -> Self {
        let mut child = Command::new(env!("CARGO_BIN_EXE_slotforge"))
            .args(["run", "small", "--watch", "--json"])
            .args(options)
            .current_dir(dir)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|l| sender.send(l)));
        Self(child, receiver)
    }

    /// The result of the next run. The limit only keeps a failure from hanging.
    fn next(&self) -> Value {
        serde_json::from_str(&self.1.recv_timeout(Duration::from_secs(300)).unwrap()).unwrap()
    }

    #[track_caller]
    fn fails_with(&self, words: &str) {
        let run = self.next();
        assert!(run["error"].as_str().unwrap().contains(words), "{run}");
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Replaces a file in one step, so that a slow test is not seen halfway.
fn save(path: &Path, text: impl AsRef<[u8]>) {
    let draft = path.with_file_name(".draft");
    fs::write(&draft, text).unwrap();
    fs::rename(draft, path).unwrap();
}

#[test]
fn follows_each_kind_of_input_and_outlives_errors() {
    let dir = small_project();
    let input = |name: &str| dir.path().join("small").join(name);
    let project = fs::read_to_string(input("project.toml")).unwrap();
    save(&input("project.toml"), "name = ");
    let watcher = Watcher::start(dir.path(), &[]);
    watcher.fails_with("not valid TOML");
    save(&input("project.toml"), &project);
    assert_eq!(watcher.next()["fab"]["slots"], 3);
    save(&input("slots.csv"), "offset,length\n0.3,4.1\n-0.3,4.1\n");
    assert_eq!(watcher.next()["fab"]["slots"], 2);

    let more = r#"fab.shop = "shop.toml"
dataset = [{ name = "cuts", kind = "synthetic", patterns = ["cut-*.csv"] }]"#;
    save(&input("project.toml"), project + more);
    watcher.fails_with("shop.toml");
    let shop = slotforge(dir.path(), &["shop", "default"]).success();
    save(&input("shop.toml"), &shop.get_output().stdout);
    watcher.fails_with("no file matches");
    let cut = dir.path().join("output/small/prediction/pattern-25GHz.csv");
    save(&input("cut-25GHz.csv"), fs::read(cut).unwrap());
    assert_eq!(
        watcher.next()["report"]["figures"]
            .as_array()
            .map(Vec::is_empty),
        Some(false)
    );
    save(&input("cut-26GHz.csv"), "no pattern");
    watcher.fails_with("cut-26GHz.csv");
}

#[test]
fn its_own_output_starts_no_run_but_a_table_beside_it_does() {
    let dir = small_project();
    let dir = dir.path();
    slotforge(dir, &["predict", "small", "-o", "out"]).success();
    fs::copy(dir.join("small/slots.csv"), dir.join("out/slots.csv")).unwrap();
    let own = "dataset=[{name='own',kind='synthetic',patterns='../out/prediction/pattern-25*'}]";
    let options = [
        "-o",
        "out",
        "--set",
        own,
        "--set",
        "slots.table=out/slots.csv",
    ];
    let watcher = Watcher::start(dir, &options);
    assert_eq!(watcher.next()["fab"]["slots"], 3);
    // Time for a needless run to start, whose result would be the next. A right one passes anyhow.
    std::thread::sleep(Duration::from_millis(1500));
    save(
        &dir.join("out/slots.csv"),
        "offset,length\n0.3,4.1\n-0.3,4.1\n",
    );
    assert_eq!(watcher.next()["fab"]["slots"], 2);
}
