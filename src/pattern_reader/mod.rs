//! Pattern files to patterns.
//!
//! It lies above [`crate::network`] and [`crate::pattern`], because a scan may be a folder with a
//! Touchstone file for each angle. Its public items are reached through `pattern`.

mod assemble;
mod co_cross;
mod folder;
mod formats;
mod frequency;
mod gating;
mod levels;
mod options;
mod partner;
mod pole;
mod read;
mod slice;
mod source;
mod table;
#[cfg(test)]
mod tests;

pub use options::{AnglePair, AngleUnit, LevelUnit, ReadOptions};
pub use read::{Reading, read};
