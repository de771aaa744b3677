//! The files that a shop builds from: one writer for each format.

mod svg;

pub use svg::svg_preview;

/// A user's `text` without line breaks or other control characters.
fn one_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}
