//! Tests on synthetic files.

mod bases;
mod grids;
mod logs;
mod reading;
mod sweeps;
mod tables;
