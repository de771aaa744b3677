//! Tests that drive the real binary.

mod calibrate;
mod coupons;
mod design;
mod divider;
mod drawing;
mod export;
mod fab;
mod formats;
mod gain;
mod init;
mod output;
mod pattern;
mod pattern_grids;
mod predict;
mod project;
mod report;
mod report_fit;
mod rules;
mod run;
mod shorted;
mod sparams;
mod starters;
mod support;
mod time;
mod tune;
