//! Tests that drive the real binary.

mod fab;
mod gain;
mod init;
mod output;
mod pattern;
mod predict;
mod project;
mod sparams;
mod support;
