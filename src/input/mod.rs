//! Text decoding and table sniffing, shared by every reader of users' files.

mod error;
mod table;
mod text;

pub use error::InputError;
pub(crate) use table::{Row, Table};
pub(crate) use text::{parse_number, read_text};
