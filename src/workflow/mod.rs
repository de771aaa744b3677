//! Whole jobs, apart from any front end: options in, and a typed result out.

pub(crate) mod compare;
mod rows;

pub(crate) use rows::{AgreementRow, FigureRow};
