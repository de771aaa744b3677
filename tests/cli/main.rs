//! Tests that drive the real binary.

mod fab;
mod gain;
mod pattern;
mod sparams;
