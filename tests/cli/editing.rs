//! `slotforge completions` and `slotforge schema`.

use std::path::Path;

use crate::support::{json, slotforge};

#[test]
fn each_shell_completes_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let result = json(Path::new("."), &format!("completions {shell}"));
        let script = result["script"].as_str().unwrap();
        assert!(script.contains("tolerance") && script.contains("coupons-only"));
    }
    slotforge(Path::new("."), &["completions", "cmd"]).code(2);
}

#[test]
fn the_schema_has_the_declared_choices_ranges_and_defaults() {
    let schema = json(Path::new("."), "schema");
    let key = |table: &str, key: &str| &schema["properties"][table]["properties"][key];
    assert_eq!(
        key("guide", "end")["enum"],
        serde_json::json!(["load", "short"])
    );
    assert_eq!(key("band", "points")["default"], 201);
    assert_eq!(key("band", "points")["maximum"], 10001);
    assert_eq!(key("report", "fit")["default"], true);
    assert_eq!(schema["properties"]["guide"]["additionalProperties"], false);
}
