//! Tables of frequency and S-parameters: plain ones, and the CSV exports of analysers.
//!
//! Keysight's PNA puts its headings and rows between `BEGIN` and `END`. FieldFox gives headings and
//! units in `! DATA` comments. Rohde & Schwarz writes `re:Trc1_S11`. Anritsu numbers its traces,
//! gives each a frequency column, and names them in a `!PARAMETER` comment.

mod heading;

use std::collections::{BTreeMap, BTreeSet};

use num_complex::Complex64;

use super::known::parameter_name;
use super::read::CUT_SHORT;
use super::touchstone::{Format, SCPI_NAN};
use super::traces::{Entry, Traces, assemble, check_choices, entry_of, needs_choice};
use super::{Known, Network, ReadOptions};
use crate::input::{InputError, Row, Table};
use heading::{Part, comment, frequency_unit, is_comment, is_data, is_frequency};

/// How many lines may come before the headings.
const PREAMBLE_LINES: usize = 1000;
/// Frequencies with no unit that reach this can only be in Hz.
const SURELY_HERTZ: f64 = 1e8;

/// Whether `text` could have a frequency heading: a cheap test before it is split into cells.
pub(super) fn may_be(text: &str) -> bool {
    let mut lines = text.lines().take(PREAMBLE_LINES);
    lines.any(|line| line.split([',', ';', '\t', ' ', '|']).any(is_frequency))
}

/// One heading and the rows under it.
struct Block<'a> {
    table: &'a Table,
    options: &'a ReadOptions,
    line: usize,
    labels: Vec<String>,
    /// The rows between the block before and this one's data.
    preamble: &'a [Row],
    rows: Vec<&'a Row>,
    assumptions: BTreeSet<String>,
}

fn is_marker(row: &Row, word: &str) -> bool {
    row.cells[0]
        .split(' ')
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case(word))
}

/// The network in `table`, or `None` if no frequency heading stands above numbers.
pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Option<Network>, InputError> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut heading, mut start, mut reading, mut begun) = (None, 0, false, None);
    for (index, row) in table.rows.iter().enumerate() {
        if is_marker(row, "begin") {
            begun = Some(row.line);
        } else if is_marker(row, "end") {
            (reading, begun) = (false, None);
        } else if let Some(labels) = heading::labels(row) {
            heading = Some((row.line, labels));
        } else if let Some((line, labels)) = heading.take_if(|_| is_data(row)) {
            let (preamble, rows) = (&table.rows[start..index], vec![row]);
            let assumptions = BTreeSet::new();
            blocks.push(Block {
                table,
                options,
                line,
                labels,
                preamble,
                rows,
                assumptions,
            });
            (reading, start) = (true, index);
        } else if let Some(block) = blocks.last_mut()
            && reading
            && heading.is_none()
            && !is_comment(row)
        {
            block.rows.push(row);
            start = index;
        }
    }
    if blocks.is_empty() {
        return Ok(None);
    }
    if let Some(line) = begun {
        return Err(InputError::new(&table.path, "this BEGIN has no END", CUT_SHORT).at(line));
    }
    let chosen = options.block(&table.path, blocks.len())?;
    blocks.swap_remove(chosen).network().map(Some)
}

impl Block<'_> {
    fn error(&self, problem: impl Into<String>, remedy: &str) -> InputError {
        InputError::new(&self.table.path, problem, remedy).at(self.line)
    }

    fn comment(&self, key: &str) -> Vec<String> {
        let found = self.preamble.iter().rev().find_map(|row| comment(row, key));
        found.unwrap_or_default()
    }

    /// Adds to the headings what FieldFox and Anritsu say in comments.
    fn complete_labels(&mut self) {
        let (units, names) = (self.comment("data unit"), self.comment("parameter"));
        let count = self.labels.len();
        for (index, label) in self.labels.iter_mut().enumerate().skip(1) {
            if is_frequency(label) {
                continue;
            }
            let stem = label.split('.').next().unwrap_or_default();
            let trace = stem
                .trim_start_matches(char::is_alphabetic)
                .parse::<usize>();
            if let Some(name) = trace.ok().and_then(|n| names.get(n.checked_sub(1)?)) {
                *label = format!("{name:.40} {label}");
            }
            match (Part::of(label), &units[..]) {
                (Part::Unstated, [unit]) => *label += &format!(" ({unit:.40})"),
                (Part::Unstated, _) if units.len() + 1 == count => {
                    *label += &format!(" ({})", units[index - 1])
                }
                _ => {}
            }
        }
    }

    /// Refuses rows and headings whose cells may have slipped.
    fn check_alignment(&self) -> Result<(), InputError> {
        let count = self.labels.len();
        if self
            .labels
            .iter()
            .any(|l| l.matches(['(', '[']).count() != l.matches([')', ']']).count())
        {
            return Err(self.error("a heading is split inside its brackets", "put it in quotes"));
        }
        self.rows
            .iter()
            .find(|row| row.cells.len() > count)
            .map_or(Ok(()), |row| {
                let problem = format!(
                    "this row has {} cells under {count} headings",
                    row.cells.len()
                );
                Err(self
                    .error(problem, "give every column a heading")
                    .at(row.line))
            })
    }

    /// The numbers of `column`, each of which must be at least `lowest`.
    fn column(&self, column: usize, lowest: f64) -> Result<Vec<f64>, InputError> {
        let value = |row: &&Row| match self.table.number(row, column)? {
            value if value >= lowest && value != SCPI_NAN => Ok(value),
            value => {
                let problem = format!("\"{:.40}\" cannot be {value:?}", self.labels[column]);
                let remedy = "give the heading its true unit, such as (dB), or remove the row";
                Err(self.error(problem, remedy).at(row.line))
            }
        };
        self.rows.iter().map(value).collect()
    }

    /// The frequencies of the `used` columns, each of which goes by the frequency column before it.
    fn frequencies(&mut self, used: &BTreeSet<usize>) -> Result<Vec<f64>, InputError> {
        let all: Vec<usize> = (0..self.labels.len())
            .filter(|&n| is_frequency(&self.labels[n]))
            .collect();
        let before = |column: &usize| all[all.partition_point(|n| n < column).saturating_sub(1)];
        let mut columns: BTreeSet<usize> = used.iter().map(before).collect();
        let first = columns.pop_first().unwrap_or(all[0]);
        let values = self.column(first, 0.0)?;
        let stated = frequency_unit(&self.labels[first]);
        for other in columns {
            if self.column(other, 0.0)? != values || frequency_unit(&self.labels[other]) != stated {
                let remedy = "choose traces of one sweep with --trace S11=TEXT";
                return Err(self.error("the traces have different frequencies", remedy));
            }
        }
        let stated = stated.or_else(|| frequency_unit(&self.comment("freq unit").concat()));
        let unit = match stated.or(self.options.frequency_unit) {
            Some(unit) => unit,
            None if values.iter().any(|&value| value >= SURELY_HERTZ) => {
                self.assumptions
                    .insert("the frequencies have no unit, and are taken as Hz".into());
                1.0
            }
            None => {
                return Err(self.error(
                    "the frequencies have no unit",
                    "give it with --frequency-unit",
                ));
            }
        };
        Ok(values.iter().map(|value| value * unit).collect())
    }

    /// The magnitudes that the best of `parts` gives.
    fn magnitudes(
        &mut self,
        name: &str,
        parts: &BTreeMap<Part, usize>,
    ) -> Result<Vec<f64>, InputError> {
        let level = |db: f64| Format::DecibelAngle.complex(db, 0.0).re;
        let levels = [
            Part::Decibels,
            Part::Magnitude,
            Part::Loss,
            Part::StandingWaveRatio,
            Part::Unstated,
        ];
        let Some((part, &column)) = levels.iter().find_map(|part| parts.get_key_value(part)) else {
            let problem = format!("the columns of {name} give no magnitude");
            return Err(self.error(
                problem,
                "export its level too, or leave it out by naming the others with --trace",
            ));
        };
        let values = self.column(column, f64::MIN)?.into_iter();
        Ok(match (part, self.options.decibels) {
            (Part::Decibels, _) | (Part::Unstated, Some(true)) => values.map(level).collect(),
            (Part::Magnitude, _) | (Part::Unstated, Some(false)) => self.column(column, 0.0)?,
            (Part::StandingWaveRatio, _) => {
                let ratios = self.column(column, 1.0)?;
                ratios
                    .iter()
                    .map(|ratio| (ratio - 1.0) / (ratio + 1.0))
                    .collect()
            }
            (Part::Loss, _) => {
                // Instruments differ on the sign of a loss.
                let sign = -values.clone().sum::<f64>().signum();
                self.assumptions.insert(format!(
                    "the loss of {name} is taken as a passive device's, in dB"
                ));
                values.map(|loss| level(sign * loss)).collect()
            }
            _ if values.clone().any(|value| value < -1.0) => {
                self.assumptions
                    .insert(format!("{name} has no unit, and is taken as dB"));
                values.map(level).collect()
            }
            _ => {
                return Err(self.error(
                    format!("{name} has no unit"),
                    "give it with --level-unit db or --level-unit linear",
                ));
            }
        })
    }

    fn trace(
        &mut self,
        name: &str,
        parts: &BTreeMap<Part, usize>,
    ) -> Result<(Known, Vec<Complex64>), InputError> {
        if let (Some(&re), Some(&im)) = (parts.get(&Part::Real), parts.get(&Part::Imaginary)) {
            let pairs = self
                .column(re, f64::MIN)?
                .into_iter()
                .zip(self.column(im, f64::MIN)?);
            return Ok((
                Known::Complex,
                pairs.map(|(re, im)| Complex64::new(re, im)).collect(),
            ));
        }
        let magnitudes = self.magnitudes(name, parts)?.into_iter();
        let angles = [Part::Degrees, Part::Radians, Part::Phase];
        let Some((&part, &column)) = angles.iter().find_map(|part| parts.get_key_value(part))
        else {
            return Ok((Known::Magnitude, magnitudes.map(Into::into).collect()));
        };
        if part == Part::Phase {
            self.assumptions.insert(format!(
                "the phase of {name} has no unit, and is taken as degrees"
            ));
        }
        let scale = if part == Part::Radians {
            1.0
        } else {
            1f64.to_radians()
        };
        let pairs = magnitudes.zip(self.column(column, f64::MIN)?);
        Ok((
            Known::Complex,
            pairs
                .map(|(size, angle)| Complex64::from_polar(size, scale * angle))
                .collect(),
        ))
    }

    fn network(mut self) -> Result<Network, InputError> {
        self.check_alignment()?;
        self.complete_labels();
        let (table, line) = (self.table, self.line);
        let path = &table.path;
        let labels: Vec<&str> = self.labels.iter().map(String::as_str).collect();
        check_choices(path, &labels, self.options)?;
        let mut columns: BTreeMap<Entry, BTreeMap<Part, usize>> = BTreeMap::new();
        for (column, label) in labels.iter().enumerate() {
            let part = Part::of(label);
            if let Some(entry) = entry_of(label, self.options)
                && part != Part::Other
                && !is_frequency(label)
                && columns
                    .entry(entry)
                    .or_default()
                    .insert(part, column)
                    .is_some()
            {
                return Err(needs_choice(path, "a parameter is given twice", &labels).at(line));
            }
        }
        if columns.is_empty() {
            return Err(needs_choice(path, "no column names an S-parameter", &labels).at(line));
        }
        let used = columns
            .values()
            .flat_map(BTreeMap::values)
            .copied()
            .collect();
        let frequencies = self.frequencies(&used)?;
        let mut traces = Traces::new();
        for (&(to, from), parts) in &columns {
            let name = parameter_name(to.max(from) + 1, to, from);
            traces.insert((to, from), self.trace(&name, parts)?);
        }
        let lines: Vec<usize> = self.rows.iter().map(|row| row.line).collect();
        let mut network = assemble(path, frequencies, &lines, &traces)?;
        network.warn(
            path,
            "a table gives no reference impedance, so 50 Ω is assumed",
        );
        for assumption in &self.assumptions {
            network.warn(path, assumption);
        }
        network.sorted(path, &lines)
    }
}
