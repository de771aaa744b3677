//! The files that a shop builds from: one writer for each format.
