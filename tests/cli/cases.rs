//! Small synthetic inputs in the layouts that users bring, each with its right answer.
//!
//! `tests/data/cases/cases.tsv` gives each one's command, the JSON key and its value. Some may be
//! refused, warned of or left absent instead, with a message that names the cause.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Output};

type Case<'a> = BTreeMap<&'a str, &'a str>;

/// The output of the case's last command, or of the first that fails.
fn run(folder: &Path, case: &Case) -> Output {
    let scratch = tempfile::tempdir().unwrap();
    let (here, file) = (folder.to_str().unwrap(), folder.join(case["file"]));
    let mut last = None;
    for line in case["command"].split(" && ") {
        let words = line.split(' ');
        let words = words.map(|word| {
            word.replace("HERE", here)
                .replace("FILE", file.to_str().unwrap())
        });
        let mut command = Command::new(env!("CARGO_BIN_EXE_slotforge"));
        let output = command
            .current_dir(&scratch)
            .args(words)
            .arg("--json")
            .output();
        if !last.insert(output.unwrap()).status.success() {
            break;
        }
    }
    last.unwrap()
}

/// Whether `message` holds one of the alternatives of `names`, in which a dot is a hyphen or a space.
fn names_the_cause(message: &str, names: &str) -> bool {
    let plain = |text: &str| text.to_lowercase().replace(['.', '-'], " ");
    names
        .split('|')
        .any(|name| plain(message).contains(&plain(name)))
}

fn fault(folder: &Path, case: &Case) -> Option<String> {
    let output = run(folder, case);
    let said = String::from_utf8_lossy(&output.stderr).replace(folder.to_str().unwrap(), "");
    let said = said.replace(case["file"], "FILE");
    let is_allowed = |outcome| case["also right"].contains(outcome);
    let is_apt = names_the_cause(&said, case["message names"]);
    if !output.status.success() {
        let is_refused = output.status.code() == Some(1) && is_allowed("refusal") && is_apt;
        return (!is_refused).then_some(said);
    }
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let value = json.pointer(&format!("/{}", case["key"].replace('.', "/")));
    let value = value.and_then(serde_json::Value::as_f64);
    let is_right = match (value, case["value"].parse::<f64>()) {
        (None, _) => is_allowed("absent"),
        (Some(value), Ok(right)) => (value - right).abs() <= case["tolerance"].parse().unwrap(),
        (Some(_), Err(_)) => false,
    };
    let is_warned = is_allowed("warning") && said.contains("warning") && is_apt;
    (!is_right && !is_warned).then(|| format!("{value:?} with exit 0"))
}

#[test]
fn every_case_is_answered_rightly() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/cases");
    let table = std::fs::read_to_string(folder.join("cases.tsv")).unwrap();
    let mut rows = table.lines().map(|line| line.split('\t'));
    let header: Vec<&str> = rows.next().unwrap().collect();
    let cases: Vec<Case> = rows
        .map(|row| header.iter().copied().zip(row).collect())
        .collect();
    assert_eq!(cases.len(), 53);
    let faults = cases
        .iter()
        .filter_map(|case| Some((case["file"], fault(&folder, case)?)));
    assert_eq!(faults.collect::<BTreeMap<_, _>>(), BTreeMap::new());
}
