//! The `[solver]` table.

use super::schema::{Key, Kind};
use super::section::Section;
use crate::solver::{FUNCTIONS, Options};

pub(super) const KEYS: &[Key] = &[Key::new(
    "functions",
    Kind::Integer(*FUNCTIONS.start(), *FUNCTIONS.end()),
    "the number of basis functions along each slot",
)];

/// The solver's options, which are the defaults without the table.
pub(super) fn read(root: &Section) -> Options {
    let mut options = Options::default();
    let table = root.get::<Section>("solver");
    if let Some(functions) = table.and_then(|table| table.get("functions")) {
        options.functions = functions;
    }
    options
}
