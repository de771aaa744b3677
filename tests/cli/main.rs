//! Tests that drive the real binary.

mod gain;
mod pattern;
mod sparams;
