//! What a file holds: S-parameters, patterns, or figures bare or against frequency.

use std::path::Path;

use super::side::Side;
use super::sweep::{Sweep, is_efficiency};
use crate::input::heading::{Part, Quantity};
use crate::input::{Diagnostic, Heading, InputError, Table, files, read_text};
use crate::network::{self, Known, Network};
use crate::study::gain::Method;
use crate::study::{Figures, Selection, holds_figures, read_figures, read_network};

/// How many lines of a text are looked through for headings.
const HEAD_LINES: usize = 200;
/// What the name of a file of S-parameters may hold, once only its letters and digits are left.
const NAME_HINTS: [&str; 5] = ["s11", "sparam", "returnloss", "vswr", "reflection"];

/// One thing that a file holds.
pub(super) enum Content {
    Network(Box<Network>),
    /// With the warning that names a workbook's other sheets.
    Figures(Figures, Option<Diagnostic>),
    Sweep(Sweep),
    /// Patterns, or levels against frequency. Those are read together.
    Patterns,
}

impl Content {
    /// Whether `other` gives the same thing, and so is of another antenna.
    pub fn repeats(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Sweep(own), Self::Sweep(other)) => own.quantity == other.quantity,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Side {
    fn network(&self, path: &Path) -> Result<Content, InputError> {
        let network = read_network(path, &self.networks, &self.patterns)?;
        let has = |to| to < network.ports() && network.known(to, 0) != Known::Missing;
        Ok(match has(1) && !has(0) {
            true => Content::Sweep(Sweep::transmission(&network)),
            false => Content::Network(Box::new(network)),
        })
    }

    /// Reads all that `path` holds, but for its patterns.
    pub(super) fn contents(&self, path: &Path) -> Result<Vec<Content>, InputError> {
        if files::is_folder(path) {
            return Ok(vec![Content::Patterns]);
        }
        let text = read_text(path).ok().map(|text| {
            let lines = text
                .split_inclusive('\n')
                .filter(|line| !line.trim().is_empty());
            lines.take(HEAD_LINES).collect::<String>()
        });
        if network::has_own_format(path, text.as_deref().unwrap_or_default()) {
            return Ok(vec![self.network(path)?]);
        }
        // A workbook is no text, and is read whole.
        let head = text.map_or_else(|| Table::read(path), |text| Table::parse(path, &text))?;
        if holds_figures(&head) {
            let table = Table::read(path)?;
            let figures = read_figures(&table, &Selection::default())?;
            return Ok(vec![Content::Figures(figures, table.unread.clone())]);
        }
        let rows = head.rows.iter().take(HEAD_LINES).map(|row| {
            let words = row
                .cells
                .iter()
                .filter(|cell| cell.contains(char::is_alphabetic));
            Vec::from_iter(words.map(|cell| Heading::parse(cell.trim_start_matches(['#', '!']))))
        });
        let is_swept = |h: &Heading| matches!(h.quantity, Quantity::Frequency | Quantity::Angle(_));
        let (mut headed, titles): (Vec<_>, Vec<_>) =
            rows.partition(|row| row.len() > 1 && row.iter().any(is_swept));
        if headed.is_empty() {
            headed = titles;
        }
        self.by_headings(path, &headed.concat())
    }

    fn by_headings(&self, path: &Path, headings: &[Heading]) -> Result<Vec<Content>, InputError> {
        let has = |test: fn(Quantity) -> bool| headings.iter().any(|h| test(h.quantity));
        let has_angle = has(|q| matches!(q, Quantity::Angle(_)));
        let has_gain = has(|q| matches!(q, Quantity::Gain | Quantity::RealisedGain));
        let has_directivity = has(|q| q == Quantity::Directivity);
        let has_reflection = has(|q| match q {
            Quantity::Scattering((to, from)) => to == from,
            other => other == Quantity::Reflection,
        });
        let mut contents = Vec::new();
        if !has_angle && has(|q| q == Quantity::Frequency) {
            for heading in headings.iter().filter(|heading| is_efficiency(heading)) {
                contents.push(Content::Sweep(Sweep::efficiency(
                    path,
                    heading,
                    &self.patterns,
                )?));
            }
        }
        if has_gain && has_directivity && self.patterns.level_column.is_none() {
            // Where that fails, the reader of the gain names the column that it took.
            let directivity = Sweep::directivity(path, &self.patterns);
            contents.extend(directivity.map(Content::Sweep));
        }
        if has_angle || has_gain || has_directivity {
            // "Angle" may head a phase, and a chamber's log may repeat S11 at each angle.
            let network = has_reflection
                .then(|| self.network(path))
                .and_then(Result::ok);
            let has_levels = network.is_none() || has_gain || has_directivity;
            contents.extend(
                network
                    .into_iter()
                    .chain(has_levels.then_some(Content::Patterns)),
            );
            return Ok(contents);
        }
        // With a horn to calibrate it, a transmission is the range's.
        let is_own_transmission = matches!(self.range.method, Method::Direct)
            && has(|q| matches!(q, Quantity::Scattering(_)));
        let is_complex = headings.iter().any(|h| h.part == Some(Part::Imaginary));
        let is_named_so = is_named_as_network(path) || !self.networks.traces.is_empty();
        if has_reflection || is_own_transmission || is_complex || is_named_so {
            contents.push(self.network(path)?);
        } else if contents.is_empty() {
            contents.push(Content::Patterns);
        }
        Ok(contents)
    }
}

fn is_named_as_network(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = stem
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "");
    NAME_HINTS.iter().any(|hint| stem.contains(hint))
}
