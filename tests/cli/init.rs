//! `slotforge init`.

use std::fs;
use std::path::Path;

use crate::support::{refusal, slotforge, snapshot};

#[test]
fn the_starter_and_the_example_data_are_copied() {
    let dir = tempfile::tempdir().unwrap();
    let run = slotforge(dir.path(), &["init", "new/my antenna", "--json"]).success();
    let json: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert!(json["next"].as_str().unwrap().starts_with("slotforge run "));

    let source = Path::new(env!("CARGO_MANIFEST_DIR"));
    let examples = snapshot(&source.join("measurements")).into_iter();
    let mut expected = snapshot(&source.join("templates/starters/k25-1x25"));
    expected.extend(examples.map(|(path, bytes)| (Path::new("measurements").join(path), bytes)));
    expected.retain(|path, _| !path.file_name().unwrap().to_string_lossy().starts_with('.'));
    assert!(snapshot(&dir.path().join("new/my antenna")) == expected);
    assert_eq!(json["files"].as_array().unwrap().len(), expected.len());
}

#[test]
fn no_file_is_overwritten_even_by_force() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("slots.csv"), "mine").unwrap();
    let before = snapshot(dir.path());
    let message = refusal(slotforge(dir.path(), &["init", ".", "--force"]));
    assert!(message.contains("slots.csv: this file exists"), "{message}");
    assert_eq!(snapshot(dir.path()), before);
}

#[test]
fn an_unknown_starter_is_bad_usage_and_the_known_are_listed() {
    let dir = tempfile::tempdir().unwrap();
    let run = slotforge(dir.path(), &["init", "p", "--from", "none"]).code(2);
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("k25-1x25"));
    assert!(!dir.path().join("p").exists());
}
