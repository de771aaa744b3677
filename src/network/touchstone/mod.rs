//! Touchstone files, versions 1.0 to 2.1 of the IBIS Open Forum's specification.

mod body;
mod comments;
mod header;
mod line;
mod port_impedance;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub(super) use header::{Format, Options};
pub(super) use line::{SCPI_NAN, push_numbers, split_comment, unwrap_scpi};
pub(super) use read::{has_option_line, is_so_named, parse, parse_in_pieces, recognises};
