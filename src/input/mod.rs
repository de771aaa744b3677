//! Files, text decoding, table sniffing and diagnostics, shared by every reader of users' files.

pub(crate) mod assignment;
mod csv_writer;
mod delimited;
mod diagnostic;
mod error;
pub(crate) mod files;
pub(crate) mod heading;
mod number;
mod pieces;
mod remedy;
mod row;
mod table;
mod text;
pub(crate) mod wildcard;
mod workbook;

pub(crate) use csv_writer::{csv_row, csv_text};
pub use diagnostic::{Diagnostic, DiagnosticKind, Place};
pub use error::InputError;
pub use files::{Disk, Entry, Files, Memory};
pub(crate) use heading::Heading;
pub(crate) use number::parse_number;
pub(crate) use pieces::Pieces;
pub(crate) use remedy::{Flag, Remedy, remedy};
pub(crate) use row::{Row, is_missing_value};
pub(crate) use table::Table;
pub(crate) use text::{lines, read_text};
