//! The formats of chambers and simulators, recognised by content.

use super::field::Parsed;
use super::read::Source;
use crate::input::InputError;

/// What `text` holds, or `None` if it is in none of these formats.
pub(super) fn read(_text: &str, _source: &mut Source) -> Option<Result<Vec<Parsed>, InputError>> {
    None
}
