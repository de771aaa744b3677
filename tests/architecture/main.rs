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
