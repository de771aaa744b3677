//! The slot table: from a file's cells to slots in their places.

mod labels;
mod layout;
mod rows;
mod unread;
mod write;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(crate) use write::TableSettings;

use crate::antenna::Slot;
use crate::input::{Diagnostic, DiagnosticKind, InputError, Table};
use crate::units::format_length;

/// The most slots that a table may list.
const MAX_SLOTS: usize = 2000;
/// How far a spacing column may differ from a position column: both may be rounded to 0.01 mm.
const ROUNDING: f64 = 15e-6;

/// An end of the guide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum End {
    Feed,
    Load,
}

/// What the project file adds to the table.
pub(super) struct Placement {
    /// The end that the lowest-numbered slot is nearest.
    pub first: End,
    /// How many guides there are.
    pub guides: usize,
    /// The width of slots that have none in the table, or the error to give if one is needed.
    pub width: Result<f64, InputError>,
    /// Likewise their spacing.
    pub spacing: Result<f64, InputError>,
}

/// One slot as the table gives it, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Record {
    line: usize,
    number: u32,
    /// Counted from 1.
    guide: Option<u32>,
    offset: f64,
    length: f64,
    width: Option<f64>,
    /// To the slot with the next number.
    spacing: Option<f64>,
    position: Option<f64>,
}

/// The slots of a table, ordered by guide and number, with no number repeated or left out.
#[derive(Debug)]
pub(super) struct SlotTable {
    path: PathBuf,
    records: Vec<Record>,
    /// What else it holds, by label.
    ignored: Vec<String>,
    /// A warning of a workbook's other sheets.
    unread: Option<Diagnostic>,
}

impl SlotTable {
    /// Reads a table file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_cells(&Table::read(path)?)
    }

    /// One short slot on the centre line, which stands in until a table has been designed.
    pub fn placeholder(path: PathBuf, length: f64) -> Self {
        let records = vec![Record {
            number: 1,
            length,
            ..Record::default()
        }];
        Self {
            path,
            records,
            ignored: Vec::new(),
            unread: None,
        }
    }

    fn from_cells(cells: &Table) -> Result<Self, InputError> {
        let (mut records, ignored) = layout::records(cells)?;
        records.sort_by_key(|record| (record.guide, record.number));
        let table = Self {
            path: cells.path.clone(),
            records,
            ignored,
            unread: cells.unread.clone(),
        };
        table.check_numbers()?;
        Ok(table)
    }

    /// Warnings that name the columns and the sheets which were not read.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let labels = self.ignored.join(", ").replace(char::is_control, " ");
        let columns = (!labels.is_empty()).then(|| {
            let text = format!("ignored, with no effect on the board: {labels}");
            DiagnosticKind::Input.says(text).in_file(&self.path)
        });
        columns.into_iter().chain(self.unread.clone()).collect()
    }

    /// An error that points at the row of `slot`.
    pub fn error_at(&self, slot: &Slot, problem: String, remedy: String) -> InputError {
        let record = self.records.iter().find(|record| {
            record.number == slot.number
                && record.guide.is_none_or(|g| g as usize == slot.guide + 1)
        });
        InputError {
            line: record.map(|record| record.line),
            ..InputError::new(&self.path, problem, remedy)
        }
    }

    /// The slots of every guide, ordered by guide and rising position, the lowest at zero.
    pub fn place(&self, placement: &Placement) -> Result<Vec<Slot>, InputError> {
        let mut slots = Vec::new();
        for (guide, row) in self.rows(placement.guides)?.into_iter().enumerate() {
            for (record, distance) in row.iter().zip(self.distances(row, placement)?) {
                slots.push(Slot {
                    number: record.number,
                    guide,
                    position: match placement.first {
                        End::Feed => distance,
                        End::Load => -distance,
                    },
                    offset: record.offset,
                    length: record.length,
                    width: record.width.map_or_else(|| placement.width.clone(), Ok)?,
                });
            }
        }
        let positions = slots.iter().map(|slot| slot.position);
        let lowest = positions.fold(f64::INFINITY, f64::min);
        for slot in &mut slots {
            // To the picometre, so that every way of writing one table gives the same bits.
            slot.position = ((slot.position - lowest) * 1e12).round() / 1e12;
        }
        slots.sort_by(|a, b| (a.guide.cmp(&b.guide)).then(a.position.total_cmp(&b.position)));
        Ok(slots)
    }

    fn error(&self, record: &Record, problem: String, remedy: &str) -> InputError {
        InputError::new(&self.path, problem, remedy).at(record.line)
    }

    fn by_guide(&self) -> impl Iterator<Item = &[Record]> {
        self.records.chunk_by(|a, b| a.guide == b.guide)
    }

    /// Each guide's numbers start at 1 (or 0), or go on from the guide before, and leave no gap.
    fn check_numbers(&self) -> Result<(), InputError> {
        let mut previous: Option<&Record> = None;
        for record in &self.records {
            let same_guide = previous.filter(|previous| previous.guide == record.guide);
            if let Some(twin) = same_guide.filter(|twin| twin.number == record.number) {
                let problem = format!(
                    "slot {} is listed twice, here and on line {}",
                    record.number, twin.line
                );
                return Err(self.error(record, problem, "give each slot a number of its own"));
            }
            let goes_on = previous.is_some_and(|previous| previous.number + 1 == record.number);
            let starts = same_guide.is_none() && record.number <= 1;
            if !goes_on && !starts {
                let missing = same_guide.map_or(1, |previous| previous.number + 1);
                let problem = format!("slot {missing} is missing before slot {}", record.number);
                let remedy = "add the missing slot, or number the slots without gaps";
                return Err(self.error(record, problem, remedy));
            }
            previous = Some(record);
        }
        Ok(())
    }

    /// The records of each of `guides` guides. Without a guide column, all take the whole table.
    fn rows(&self, guides: usize) -> Result<Vec<&[Record]>, InputError> {
        let mut rows = BTreeMap::new();
        for row in self.by_guide() {
            let Some(guide) = row[0].guide else {
                return Ok(vec![row; guides]);
            };
            if !(1..=guides).contains(&(guide as usize)) {
                let problem = format!("there is no guide {guide}: `guide.count` is {guides}");
                return Err(self.error(&row[0], problem, "count the guides from 1"));
            }
            rows.insert(guide as usize, row);
        }
        let rows = (1..=guides).map(|guide| {
            rows.get(&guide).copied().ok_or_else(|| {
                let remedy = "list its slots, or remove the guide column to use one table for all";
                InputError::new(&self.path, format!("guide {guide} has no slots"), remedy)
            })
        });
        rows.collect()
    }

    /// A coordinate for each slot of one guide, which rises with the slot's number.
    fn distances(&self, row: &[Record], placement: &Placement) -> Result<Vec<f64>, InputError> {
        if self.records.iter().any(|record| record.position.is_some()) {
            return self.distances_from_positions(row);
        }
        let has_spacings = self.records.iter().any(|record| record.spacing.is_some());
        let mut distances = vec![0.0];
        let mut distance = 0.0;
        for record in &row[..row.len() - 1] {
            distance += match record.spacing {
                Some(spacing) if spacing > 0.0 => spacing,
                None if !has_spacings => placement.spacing.clone()?,
                _ => {
                    let problem = format!("slot {} has no spacing above zero", record.number);
                    let remedy = "give each slot but the last its distance to the next slot";
                    return Err(self.error(record, problem, remedy));
                }
            };
            distances.push(distance);
        }
        Ok(distances)
    }

    /// Positions may be measured from either end: `first` alone says which way the row lies.
    fn distances_from_positions(&self, row: &[Record]) -> Result<Vec<f64>, InputError> {
        let longest = self.by_guide().max_by_key(|row| row.len()).unwrap_or(row);
        let is_falling = longest[0].position > longest[longest.len() - 1].position;
        let mut distances: Vec<f64> = Vec::new();
        for record in row {
            let position = record.position.ok_or_else(|| {
                let problem = format!("slot {} has no position", record.number);
                self.error(record, problem, "give every slot a position")
            })?;
            distances.push(if is_falling { -position } else { position });
        }
        for (pair, records) in distances.windows(2).zip(row.windows(2)) {
            let (step, from, to) = (pair[1] - pair[0], &records[0], &records[1]);
            if step <= 0.0 {
                let problem = format!("slot {} is not beyond slot {}", to.number, from.number);
                let remedy = "correct its position, or number the slots in order along the guide";
                return Err(self.error(to, problem, remedy));
            }
            if let Some(spacing) = from.spacing.filter(|s| (s - step).abs() > ROUNDING) {
                let problem = format!(
                    "slot {} has a spacing of {}, but the positions put the next slot {} away",
                    from.number,
                    format_length(spacing),
                    format_length(step)
                );
                return Err(self.error(from, problem, "correct or remove one of the columns"));
            }
        }
        Ok(distances)
    }
}

#[cfg(test)]
mod tests;
