//! The board that an antenna is built as.
//!
//! A [`Board`] is seen from the slotted side, in integer nanometres from its lower left corner, so
//! every file written from it holds the same numbers.

mod board;
mod build;
mod compensation;
mod connector;
mod coupons;
mod error;
mod flare;
mod gauge;
mod geometry;
mod launch;
mod marks;
mod options;
mod panel;
mod plan;
mod room;
mod rules;
mod screws;
mod section;
mod shop;
mod short;
#[cfg(test)]
pub(crate) mod tests;
mod trl;
mod waist;

pub use board::Board;
pub(crate) use board::{Copper, Cutout, Hole, HoleRole, Mark, Piece, Port, Side, Surface};
pub use connector::{Connector, ConnectorHoles, ConnectorPart};
pub use coupons::{Coupons, Panel};
pub use error::LayoutError;
pub(crate) use geometry::{Contour, Edge, Nm, Point, format_mm, millimetres};
pub(crate) use launch::least_length as least_launch_length;
pub use options::{LayoutOptions, TopCopper};
pub(crate) use rules::{Finding, Severity, Solved};
pub use shop::{Limit, Rule, ShopProfile, ShopTolerances};
pub(crate) use waist::Waist;
