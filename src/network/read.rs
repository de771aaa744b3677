//! Recognising a file's format, and what its readers share.

use std::path::Path;

use super::{Network, citi, table, touchstone};
use crate::input::{InputError, Table, read_text};
use crate::units::format_frequency;

pub(super) const CUT_SHORT: &str = "the file may be cut short or damaged: export it again";

/// What a CITI file or a table leaves open. Touchstone needs none of it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The value wanted of each swept variable, by name. `block` counts a file's sets of data from 1.
    pub select: Vec<(String, f64)>,
    /// Parameters, such as `S21`, each with text that the names of its columns or array hold.
    /// If there are any, no other trace is read.
    pub traces: Vec<(String, String)>,
    /// The size in Hz of the frequency unit, where a table names none.
    pub frequency_unit: Option<f64>,
    /// Whether levels are in dB or are linear magnitudes, where a table does not say.
    pub decibels: Option<bool>,
}

impl ReadOptions {
    pub(super) fn selected(&self, name: &str) -> Option<f64> {
        let mut all = self.select.iter();
        Some(all.find(|(key, _)| key.eq_ignore_ascii_case(name))?.1)
    }

    /// The index of the wanted one of `count` blocks.
    pub(super) fn block(&self, path: &Path, count: usize) -> Result<usize, InputError> {
        let wanted = self.selected("block").or((count == 1).then_some(1.0));
        let found = (0..count).find(|index| Some((index + 1) as f64) == wanted);
        found.ok_or_else(|| {
            let remedy = format!("choose one with --select block=N, from 1 to {count}");
            InputError::new(path, format!("holds {count} sets of data"), remedy)
        })
    }
}

impl Network {
    /// Reads Touchstone, CITI, or a table of S-parameters, told apart by their content.
    /// See [`Network::warnings`] for what was assumed, and [`Network::known`] for what is absent.
    ///
    /// # Errors
    ///
    /// If the file is unreadable, empty, cut short, malformed or ambiguous, or holds a value that is
    /// not finite. A network that is returned has at least one frequency.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// As [`Network::read`], with `options` to settle what the file leaves open.
    ///
    /// # Errors
    ///
    /// As [`Network::read`].
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, InputError> {
        let path = path.as_ref();
        let text = match read_text(path) {
            Ok(text) => text,
            // A workbook is no text.
            Err(error) => {
                let cells = Table::read(path).map_err(|_| error)?;
                return table::parse(&cells, options)?.ok_or_else(|| {
                    let remedy = "head the columns as in \"Frequency (GHz)\" and \"S11 (dB)\"";
                    InputError::new(path, "has no frequency column", remedy)
                });
            }
        };
        if citi::recognises(&text) {
            return citi::parse(path, &text, options);
        }
        if !touchstone::recognises(&text) && table::may_be(&text) {
            // Read afresh, so that the size limit of tables applies.
            if let Some(network) = table::parse(&Table::read(path)?, options)? {
                return Ok(network);
            }
        }
        touchstone::parse(path, &text)
    }

    pub(super) fn warn(&mut self, path: &Path, text: &str) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let text = text.replace(char::is_control, " ");
        self.warnings.push(format!("{name}: {text}"));
    }

    /// Puts the points, which were read from `lines`, in rising order.
    pub(super) fn sorted(mut self, path: &Path, lines: &[usize]) -> Result<Self, InputError> {
        let all = &self.frequencies;
        if let Some(bad) = all.iter().position(|f| !(f.is_finite() && *f >= 0.0)) {
            let problem = "the frequency is negative or infinite";
            return Err(InputError::new(path, problem, "correct or remove it").at(lines[bad]));
        }
        let Some(step) = all.windows(2).position(|pair| pair[1] <= pair[0]) else {
            return Ok(self);
        };
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.sort_by(|&a, &b| all[a].total_cmp(&all[b]));
        if let Some(pair) = order.windows(2).find(|pair| all[pair[0]] == all[pair[1]]) {
            let problem = format!("{} is given twice", format_frequency(all[pair[0]]));
            let remedy = "keep one sweep in each file, without repeats";
            return Err(InputError::new(path, problem, remedy).at(lines[pair[1]]));
        }
        self.frequencies = reordered(all, &order);
        self.s = reordered(&self.s, &order);
        if self.reference.len() > self.ports {
            self.reference = reordered(&self.reference, &order);
        }
        let line = lines[step + 1];
        let text = format!("the frequencies are out of order at line {line}, and were sorted");
        self.warn(path, &text);
        Ok(self)
    }
}

/// `values`, which hold an equal share for each point, with the points in `order`.
fn reordered<T: Copy>(values: &[T], order: &[usize]) -> Vec<T> {
    let size = values.len() / order.len();
    let shares = order
        .iter()
        .flat_map(|point| &values[point * size..][..size]);
    shares.copied().collect()
}
