//! Text decoding and table sniffing, shared by every reader of users' files.

pub(crate) mod assignment;
mod csv_writer;
mod delimited;
mod error;
pub(crate) mod heading;
mod number;
mod pieces;
mod row;
mod table;
mod text;
mod workbook;

pub(crate) use csv_writer::{csv_row, csv_text};
pub use error::InputError;
pub(crate) use heading::Heading;
pub(crate) use number::parse_number;
pub(crate) use pieces::Pieces;
pub(crate) use row::{Row, is_missing_value};
pub(crate) use table::Table;
pub(crate) use text::{lines, read_text};
