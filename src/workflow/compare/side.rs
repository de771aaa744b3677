//! One side of a comparison, before its files are read.

use std::path::PathBuf;

use crate::input::{DiagnosticKind, Flag, InputError};
use crate::network;
use crate::pattern::{self, Directivity};
use crate::study::gain::Range;
use crate::study::{Choice, Kind, MissingCut, Rank};
use crate::workflow::error::Error;

/// What the simulated side's options start with on the command line.
pub(crate) const SIMULATED: &str = "simulated-";

/// The files of one side, and what they leave unsaid.
#[derive(Debug, Default)]
pub(super) struct Side {
    pub files: Vec<PathBuf>,
    pub networks: network::ReadOptions,
    pub patterns: pattern::ReadOptions,
    pub planes: Choice,
    /// What turns its levels into gain.
    pub range: Range,
    /// The range's length and the antenna's largest dimension, in metres.
    pub far_field: Option<(f64, f64)>,
    pub directivity: Option<Directivity>,
}

fn prefix(kind: Kind) -> &'static str {
    if kind == Kind::Simulated {
        SIMULATED
    } else {
        ""
    }
}

/// A fault in a file of the side of this `kind`, with that side's options in its remedy.
pub(super) fn fault(kind: Kind, error: InputError) -> Error {
    error
        .respelt(|Flag(name)| Some(format!("--{}{name}", prefix(kind))))
        .into()
}

pub(super) fn missing_cut(kind: Kind, missing: &MissingCut) -> Error {
    let plane = if missing.rank == Rank::First {
        "h"
    } else {
        "e"
    };
    let labels = missing.labels.join("\" or \"");
    let error = DiagnosticKind::Option.says(format!(
        "no {} pattern has the cut that is named",
        kind.word()
    ));
    error
        .remedy(format!(
            "give --{}{plane}-plane a label such as \"{labels}\"",
            prefix(kind)
        ))
        .into()
}
