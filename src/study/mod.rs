//! Data about an antenna, and what follows from holding it against the prediction or a simulation.

mod agreement;
mod as_built;
mod budget;
mod comparison;
mod coupons;
mod dataset;
mod figure;
mod figure_table;
pub(crate) mod fit;
pub(crate) mod gain;
pub(crate) mod nominal_check;
mod plane;
mod planes;
mod source;
pub(crate) mod tolerance;
mod verdict;

pub(crate) use agreement::{Agreement, Measure};
pub(crate) use as_built::Fitted;
pub(crate) use comparison::{Comparison, Entry};
pub(crate) use coupons::{compare_deembedded, planes};
pub(crate) use dataset::{CouponResults, Dataset, Kind, read_network};
pub(crate) use figure::{Figure, Figures, PATTERN_FLOOR, Quantity, Spot};
pub(crate) use figure_table::{Selection, holds_figures, read_figures};
pub(crate) use plane::{Plane, Rank};
pub(crate) use planes::{Choice, MissingCut, Scan, Scans, Turntable, identity, pair_planes};
pub(crate) use source::Source;
pub(crate) use verdict::{Check, Judged, Judgement, Status};
