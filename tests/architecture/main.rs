//! Holds the sources under `src/` to the architecture in `docs/architecture.md`.
//!
//! It follows the paths that the product's code names, in `use` lines and inline. A method is
//! called without a path, so a call to one that another file adds to a type is not seen.

mod imports;
mod planted;
mod rules;
mod tokens;

use std::collections::BTreeSet;
use std::path::Path;

use imports::Import;

/// From the top down. A module imports only from the rows below its own.
const ROWS: &[&[&str]] = &[
    &["cli"],
    &["workflow"],
    &["project", "report"],
    &["export", "synthesis", "study"],
    &["layout", "solver", "pattern_reader", "dataframe"],
    &["antenna", "network", "pattern"],
    &["input", "numeric"],
    &["units"],
];

/// The submodules of `network` that read files. The readers of `antenna` and `pattern` are
/// `project` and `pattern_reader`, which the rows keep from them.
const NETWORK_READERS: &[&str] = &[
    "citi",
    "fault",
    "mdif",
    "options",
    "read",
    "select",
    "table",
    "touchstone",
    "traces",
];

fn sources() -> BTreeSet<Import> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let imports = imports::imports(|file| std::fs::read_to_string(folder.join(file)).ok());
    assert!(!imports.is_empty());
    imports
}

#[track_caller]
fn assert_none(breaches: &[String]) {
    assert!(breaches.is_empty(), "\n{}\n", breaches.join("\n"));
}

#[test]
fn a_module_imports_only_from_lower_rows() {
    assert_none(&rules::upward_imports(&sources(), ROWS));
}

#[test]
fn types_and_metrics_do_not_import_their_readers() {
    assert_none(&rules::imported_readers(
        &sources(),
        "network",
        NETWORK_READERS,
    ));
}

#[test]
fn sibling_modules_do_not_import_each_other_in_a_cycle() {
    assert_none(&rules::cycles(&sources()));
}

/// The files under `src/`, but for `allowed` and the tests, whose code holds any of `words`.
fn files_with(words: &[&str], allowed: &[&str]) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let pattern = glob::Pattern::escape(folder.to_str().unwrap()) + "/**/*.rs";
    let found = glob::glob(&pattern).unwrap().flatten().filter_map(|path| {
        let name = path
            .strip_prefix(&folder)
            .ok()?
            .to_str()?
            .replace('\\', "/");
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next()?;
        let mut lines = code
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        let is_exempt = name.contains("tests")
            || name == "fuzz.rs"
            || allowed.iter().any(|own| name.starts_with(own));
        (!is_exempt && lines.any(|line| words.iter().any(|word| line.contains(word))))
            .then_some(name)
    });
    found.collect()
}

#[test]
fn only_the_seam_and_the_writer_touch_the_disk() {
    let words = [
        "std::fs",
        ".exists()",
        ".is_file()",
        ".is_dir()",
        ".read_dir()",
        ".metadata()",
        ".canonicalize()",
        "glob::glob",
    ];
    assert_none(&files_with(
        &words,
        &["input/files.rs", "workflow/output/", "cli/watch.rs"],
    ));
}

#[test]
fn the_command_line_computes_nothing_and_results_are_typed() {
    let lower = ["solver", "synthesis", "study", "layout", "export", "report"]
        .map(|name| format!("crate::{name}"));
    let of_cli = files_with(&lower.each_ref().map(String::as_str), &[])
        .into_iter()
        .filter(|name| name.starts_with("cli/"));
    assert_none(&Vec::from_iter(of_cli));
    let untyped = files_with(&["json!"], &[]).into_iter();
    assert_none(&Vec::from_iter(untyped.filter(|name| {
        name.starts_with("cli/") || name.starts_with("workflow/")
    })));
}
