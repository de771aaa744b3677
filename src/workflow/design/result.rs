//! A new slot table, as `design` and `tune` give it.

use std::path::Path;

use serde::Serialize;

use crate::antenna::{Antenna, Slot};
use crate::input::csv_row;
use crate::synthesis::{REALISED, Realised};
use crate::units::format_trimmed;
use crate::workflow::board::{BetterBoard, BoardKeys};
use crate::workflow::goals::Evaluation;
use crate::workflow::outcome::{Summary, shell_word, shown};

/// The name of a new table in the output folder.
pub(in crate::workflow) const TABLE: &str = "slots.csv";
/// The new table, where the project's own is kept in its place.
pub(super) const REJECTED: &str = "rejected.csv";

/// A new slot table, and how it does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NewTable {
    /// Its figures, against the goals or the limits.
    #[serde(flatten)]
    pub evaluation: Evaluation,
    /// The table that Elliott's procedure gave, if it is worse than the project's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rejected: Option<Rejected>,
    /// The table's path.
    pub table: String,
    /// Whether it is the project's own table, because no better one was found.
    pub kept: bool,
    /// What Elliott's procedure asked of each slot, if it was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slots: Option<Vec<DesignedSlot>>,
    /// The numbers of those slots that no offset and length could give their voltage.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unrealised: Option<Vec<u32>>,
    /// The board that the table is for, if `design` chose it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub board: Option<BoardKeys>,
    /// The path of the project with that board and this table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub project: Option<String>,
    /// Where the project states its board and others were tried: any that gives more gain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub better_board: Option<Option<BetterBoard>>,
    /// The antenna with this table.
    #[serde(skip)]
    pub antenna: Antenna,
    /// Sentences on what the job could not do.
    #[serde(skip)]
    pub(in crate::workflow) notes: String,
    #[serde(skip)]
    pub(in crate::workflow) verb: &'static str,
}

/// A designed table that is worse than the project's own.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Rejected {
    /// Its figures.
    #[serde(flatten)]
    pub evaluation: Evaluation,
    /// Its path.
    pub table: String,
    /// The board that it is for, if `design` chose that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub board: Option<BoardKeys>,
}

/// One slot of Elliott's procedure: a row of `design.csv`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DesignedSlot {
    /// Its number.
    pub slot: u32,
    /// Its offset from the guide's centre line.
    pub offset_mm: f64,
    /// Its length.
    pub length_mm: f64,
    /// The voltage that the taper asks of it.
    pub amplitude: f64,
    /// That voltage's phase.
    pub phase_deg: f64,
    /// How far the slot is from resonance.
    pub from_resonance_deg: f64,
    /// The real part of its active admittance, normalised to the guide.
    pub conductance: f64,
    /// The imaginary part.
    pub susceptance: f64,
    /// The share by which it misses its voltage.
    pub residual: f64,
}

impl DesignedSlot {
    pub(super) fn new(slot: &Slot, realised: &Realised) -> Self {
        Self {
            slot: slot.number,
            offset_mm: slot.offset * 1e3,
            length_mm: slot.length * 1e3,
            amplitude: realised.wanted.norm(),
            phase_deg: realised.wanted.arg().to_degrees(),
            from_resonance_deg: realised.deviation,
            conductance: realised.admittance.re,
            susceptance: realised.admittance.im,
            residual: realised.residual,
        }
    }

    pub(super) fn is_unrealised(&self) -> bool {
        self.residual > REALISED
    }

    pub(super) fn to_csv(slots: &[Self]) -> String {
        let heading = "slot,offset_mm,length_mm,amplitude,phase_deg,from_resonance_deg,conductance,susceptance,residual";
        let row = |own: &Self| {
            let Self {
                slot,
                offset_mm,
                length_mm,
                amplitude,
                phase_deg,
                ..
            } = *own;
            let first = [slot.into(), offset_mm, length_mm, amplitude, phase_deg];
            let rest = [
                own.from_resonance_deg,
                own.conductance,
                own.susceptance,
                own.residual,
            ];
            csv_row(
                first
                    .iter()
                    .chain(&rest)
                    .map(|value| format_trimmed(*value, 5)),
            )
        };
        csv_row(heading.split(',')) + &slots.iter().map(row).collect::<String>()
    }

    fn line(&self) -> String {
        format!(
            "{:4}{:11.4}{:11.4}{:11.3}{:15.0}°{:9.1}%{}\n",
            self.slot,
            self.offset_mm,
            self.length_mm,
            self.amplitude,
            self.from_resonance_deg,
            100.0 * self.residual,
            if self.is_unrealised() {
                "  not realised"
            } else {
                ""
            }
        )
    }
}

impl NewTable {
    /// The table of `antenna`, for `folder`.
    pub(in crate::workflow) fn new(
        antenna: Antenna,
        evaluation: Evaluation,
        folder: &Path,
    ) -> Self {
        Self {
            evaluation,
            rejected: None,
            table: shown(folder, TABLE),
            kept: false,
            slots: None,
            unrealised: None,
            board: None,
            project: None,
            better_board: None,
            antenna,
            notes: String::new(),
            verb: "",
        }
    }
}

impl Summary for NewTable {
    fn summary(&self) -> String {
        let mut text = String::new();
        if let Some(slots) = &self.slots {
            text += "slot  offset mm  length mm  amplitude  from resonance  residual\n";
            text.extend(slots.iter().map(DesignedSlot::line));
            text += "\n";
        }
        if let Some(rejected) = &self.rejected {
            text += &rejected.evaluation.text;
            text +=
                "\nThat is worse than the project's own table, which is written in its place:\n";
        }
        text += &format!(
            "{}{}{} {}\nTo use it, copy it over the project's table, or add --set slots.table={}",
            self.evaluation.text,
            self.notes,
            self.verb,
            self.table,
            shell_word(self.table.as_ref())
        );
        if let Some(board) = self.rejected.as_ref().and_then(|own| own.board.as_ref()) {
            text += &format!("\n{REJECTED} is for another board: {}", board.arguments());
        }
        if let Some((board, project)) = self.board.as_ref().zip(self.project.as_ref()) {
            text += &format!(
                "\nThe table is for the board with the most gain, so add these too, or put them under [fab]:\n  \
                 {}\n{project} is the project with both.",
                board.arguments()
            );
        }
        text.extend(self.better_board.iter().flatten().map(BetterBoard::advice));
        text
    }
}
