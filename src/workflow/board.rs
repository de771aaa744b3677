//! What `fab` and `design` say about the board's width.

use serde::Serialize;

use crate::input::{Diagnostic, DiagnosticKind};
use crate::project::Project;
use crate::synthesis::{BoardChoice, WidthSurvey};
use crate::units::{format_frequency, format_length};

/// The keys of `[fab]` that describe a board across its slots.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BoardKeys {
    /// `fab.board_width`.
    pub board_width_mm: f64,
    /// `fab.top_copper`.
    pub top_copper: &'static str,
}

impl BoardKeys {
    pub(super) fn of(choice: BoardChoice) -> Self {
        Self {
            board_width_mm: (choice.width * 1e9).round() / 1e6,
            top_copper: choice.top_copper.name(),
        }
    }

    fn width(&self) -> String {
        format_length(self.board_width_mm / 1e3)
    }

    /// The keys as `--set` arguments.
    pub(super) fn arguments(&self) -> String {
        let width = self.width().replace(' ', "");
        format!(
            "--set fab.board_width={width} --set fab.top_copper={}",
            self.top_copper
        )
    }
}

/// A board that would give the antenna more gain than its own.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BetterBoard {
    /// The board.
    #[serde(flatten)]
    pub board: BoardKeys,
    /// How much more gain it gives at the centre frequency.
    pub gain_db: f64,
    #[serde(skip)]
    frequency: f64,
}

impl BetterBoard {
    /// The best board of the `survey`, if it gains enough to be worth having.
    pub(super) fn find(project: &Project, survey: Option<&WidthSurvey>) -> Option<Self> {
        let (choice, gain_db) =
            survey?.improvement(&project.antenna, (&project.fab, &project.solver))?;
        Some(Self {
            board: BoardKeys::of(choice),
            gain_db,
            frequency: project.antenna.centre_frequency,
        })
    }

    pub(super) fn advice(&self) -> String {
        format!(
            "\n\nA board {} wide would give {:.1} dB more gain at {}. To try it, add\n  {}\n\
             and to keep it, put those keys under [fab] and run `slotforge tune`.",
            self.board.width(),
            self.gain_db,
            format_frequency(self.frequency),
            self.board.arguments()
        )
    }
}

/// A warning if the project's own board resonates.
pub(super) fn resonance(survey: Option<&WidthSurvey>) -> Option<Diagnostic> {
    let problem = "the flooded top copper resonates in or near the operating band, so the gain will vary from board to board";
    let remedy = "change `fab.board_width` or `fab.top_copper`";
    survey?
        .is_resonant
        .then(|| DiagnosticKind::Design.says(problem).remedy(remedy))
}
