//! A slot table that its project reads back.

use std::path::PathBuf;

use super::End;
use crate::antenna::{Antenna, Slot};
use crate::input::{Diagnostic, InputError, csv_row};
use crate::units::format_trimmed;

/// What a project file says of its slot table, and so what the table may leave out.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TableSettings {
    pub path: Option<PathBuf>,
    /// They name the table's columns and sheets that were not read.
    pub warnings: Vec<Diagnostic>,
    /// Why there is no table, where one slot takes the place of a table that is yet to be designed.
    pub missing: Option<InputError>,
    pub(in crate::project) first: End,
    pub(in crate::project) width: Option<f64>,
    pub(in crate::project) spacing: Option<f64>,
}

impl TableSettings {
    /// Numbers each guide's slots from 1, at the end that the project counts from.
    pub fn number(&self, antenna: &mut Antenna) {
        for row in antenna.slots.chunk_by_mut(|a, b| a.guide == b.guide) {
            let count = row.len() as u32;
            for (place, slot) in (1..).zip(row) {
                slot.number = if self.first == End::Feed {
                    place
                } else {
                    count + 1 - place
                };
            }
        }
    }

    /// The table of `antenna`.
    pub fn to_csv(&self, antenna: &Antenna) -> String {
        let shared = antenna.shared_row();
        let mut slots = shared.unwrap_or(&antenna.slots).to_vec();
        let last = antenna.slot_span().1;
        let is_spaced = |row: &[Slot]| {
            let place = |index: usize| self.spacing.map(|spacing| spacing * index as f64);
            let start = if self.first == End::Feed {
                0.0
            } else {
                last - place(row.len() - 1).unwrap_or(0.0)
            };
            (0..row.len()).all(|index| {
                place(index).is_some_and(|x| (row[index].position - start - x).abs() < 0.1e-6)
            })
        };
        let has_positions = !slots.chunk_by(|a, b| a.guide == b.guide).all(is_spaced);
        let has_widths = slots.iter().any(|slot| Some(slot.width) != self.width);
        slots.sort_by_key(|slot| (slot.guide, slot.number));

        let wanted = [
            true,
            true,
            true,
            has_positions,
            has_widths,
            shared.is_none(),
        ];
        let line = |cells: [String; 6]| {
            csv_row(
                cells
                    .iter()
                    .zip(wanted)
                    .filter(|cell| cell.1)
                    .map(|cell| cell.0),
            )
        };
        let millimetres = |length: f64| format_trimmed(length * 1e3, 6);
        let row = |slot: &Slot| {
            line([
                slot.number.to_string(),
                millimetres(slot.offset),
                millimetres(slot.length),
                millimetres(if self.first == End::Feed {
                    slot.position
                } else {
                    last - slot.position
                }),
                millimetres(slot.width),
                (slot.guide + 1).to_string(),
            ])
        };
        let heading = line(
            [
                "slot",
                "offset_mm",
                "length_mm",
                "position_mm",
                "width_mm",
                "guide",
            ]
            .map(String::from),
        );
        heading + &slots.iter().map(row).collect::<String>()
    }
}
