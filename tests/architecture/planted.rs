//! The rules, tried on small crates with faults planted in them.

use std::collections::BTreeSet;

use crate::imports::{Import, imports};
use crate::rules::{cycles, imported_readers, upward_imports};

const ROWS: &[&[&str]] = &[&["high"], &["low", "beside"]];

/// A sound crate, in which the file `changed` ends with `code`.
fn planted(changed: &str, code: &str) -> BTreeSet<Import> {
    imports(|file| {
        let sound = match file {
            "lib.rs" => "mod beside; mod high; mod low; mod stray;",
            "high.rs" => "use crate::low::{self, Shape}; pub struct Job(Shape);",
            "low/mod.rs" => "mod read; mod shape; mod size; pub use {read::read, shape::Shape};",
            "low/read.rs" => "use super::Shape; pub fn read() -> Shape {}",
            "low/shape/mod.rs" => "mod area; pub struct Shape;",
            "low/shape/area.rs" => "use super::{super::size::Size as Extent, Shape};",
            "low/size.rs" => "pub struct Size;",
            "beside.rs" | "stray.rs" => "pub struct Other;",
            _ => return None,
        };
        let planted = if file == changed { code } else { "" };
        Some(format!("{sound}\n{planted}"))
    })
}

#[test]
fn a_cycle_is_found_through_a_re_export_and_a_child() {
    assert_eq!(
        cycles(&planted("low/size.rs", "fn f() { super::read(); }")),
        [
            "low::read -> low::shape (super::Shape)",
            "low::shape::area -> low::size (super::super::size::Size)",
            "low::size -> low::read (super::read)",
        ]
    );
}

#[test]
fn an_import_upward_or_within_a_row_is_found() {
    for (code, breach) in [
        (
            "use crate::high::Job;",
            "low::size -> high (crate::high::Job)",
        ),
        (
            "fn f() { dbg!(crate::beside::Other); }",
            "low::size -> beside (crate::beside::Other)",
        ),
        ("use crate::stray::Other;", "stray is in no row"),
    ] {
        assert_eq!(
            upward_imports(&planted("low/size.rs", code), ROWS),
            [breach]
        );
    }
}

#[test]
fn a_re_export_is_an_import_only_where_it_is_used() {
    let readers = |code| imported_readers(&planted("low/mod.rs", code), "low", &["read"]);
    assert!(readers("").is_empty());
    assert_eq!(
        readers("fn f() { read(); }"),
        ["low -> low::read (read::read)"]
    );

    let upward = |code| upward_imports(&planted("beside.rs", code), ROWS);
    assert!(upward("pub use crate::high::Job;").is_empty());
    assert_eq!(
        upward("pub use crate::high::Job; fn f(job: Job) {}"),
        ["beside -> high (crate::high::Job)"]
    );
}

#[test]
fn comments_literals_and_tests_import_nothing() {
    let code = r##"
        /// See [`crate::high::Job`].
        fn f<'a>(text: &'a str) { ('"', '\'', "\" crate::high::Job", r#"" crate::high::Job"#); }
        /* crate::high::Job */
        #[cfg(test)]
        mod absent;
        #[cfg(test)]
        use crate::high::{Job, Other};
        #[cfg(test)]
        mod tests { fn f() { super::super::read(); } }
        use crate::beside::Other;
    "##;
    let imports = planted("low/size.rs", code);
    assert!(cycles(&imports).is_empty());
    assert_eq!(
        upward_imports(&imports, ROWS),
        ["low::size -> beside (crate::beside::Other)"]
    );
}
