//! Whole jobs, apart from any front end.
//!
//! Each job is one function. It takes a project or some files, its options and a [`Context`], and
//! gives an [`Outcome`]: a typed result that serialises to the command line's JSON, the warnings,
//! and the files that the job made. The context says where the job reads, who is told of its
//! progress, and whether it writes. By default it writes nothing.
//!
//! ```
//! use slotforge::workflow::{self, Context};
//!
//! let context = Context::default();
//! let project = context.load("templates/starters/k25-1x25-tuned", &[])?;
//! let order = workflow::fab(&project, &Default::default(), &context)?;
//! assert!(order.result.passed);
//! assert!(order.file("fab/k25-1x25-tuned.zip").is_some());
//! println!("{order}");
//! # Ok::<(), workflow::Error>(())
//! ```

mod board;
pub mod calibrate;
pub mod characterise;
pub mod compare;
mod context;
pub mod design;
mod divider;
mod error;
pub mod export;
pub mod fab;
pub mod fit;
pub mod gain;
pub mod goals;
pub mod init;
pub(crate) mod limits;
mod outcome;
mod output;
pub mod pattern;
pub mod predict;
mod progress;
pub mod report;
mod rows;
pub mod run;
pub mod sparams;
pub mod templates;
#[cfg(test)]
mod tests;
pub mod tolerance;
pub mod tune;

pub use board::{BetterBoard, BoardKeys};
pub use calibrate::calibrate;
pub use characterise::characterise;
pub use compare::compare;
pub use context::{AnyProject, Context};
pub use design::design;
pub use divider::DividerSummary;
pub use error::Error;
pub use export::export;
pub use fab::fab;
pub use fit::fit;
pub use gain::gain;
pub use init::init;
pub use outcome::{Outcome, Summary};
pub use output::Writing;
pub use pattern::pattern;
pub use predict::predict;
pub use progress::{Cancel, Progress};
pub use report::report;
pub use rows::{AgreementRow, FigureRow};
pub use run::run;
pub use sparams::sparams;
pub use tolerance::tolerance;
pub use tune::tune;
