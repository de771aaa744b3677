//! What a file holds: S-parameters, patterns or bare figures.

use std::path::Path;

use crate::input::heading::{Part, Quantity};
use crate::input::{Heading, InputError, Table, read_text};
use crate::network::{self, Network};
use crate::pattern;
use crate::study::{Figures, Selection, holds_figures, read_figures, read_network};

/// How many lines of a text are looked through for headings.
const HEAD_LINES: usize = 200;
/// What the name of a file of S-parameters may hold, once only its letters and digits are left.
const NAME_HINTS: [&str; 5] = ["s11", "sparam", "returnloss", "vswr", "reflection"];

/// What one file holds.
pub(super) enum Content {
    Network(Box<Network>),
    Figures(Figures),
    /// Patterns, or levels against frequency. Those are read together.
    Patterns,
}

impl Content {
    /// Reads `path` unless it holds patterns. The rest is as for [`read_network`].
    pub fn of(
        path: &Path,
        options: &network::ReadOptions,
        units: &pattern::ReadOptions,
    ) -> Result<Self, InputError> {
        if path.is_dir() {
            return Ok(Self::Patterns);
        }
        let network = || Ok(Self::Network(Box::new(read_network(path, options, units)?)));
        let text = read_text(path).ok().map(|text| {
            let lines = text
                .split_inclusive('\n')
                .filter(|line| !line.trim().is_empty());
            lines.take(HEAD_LINES).collect::<String>()
        });
        if network::has_own_format(path, text.as_deref().unwrap_or_default()) {
            return network();
        }
        // A workbook is no text, and is read whole.
        let head = text.map_or_else(|| Table::read(path), |text| Table::parse(path, &text))?;
        if holds_figures(&head) {
            return read_figures(&Table::read(path)?, &Selection::default()).map(Self::Figures);
        }
        let cells = head.rows.iter().take(HEAD_LINES).flat_map(|row| &row.cells);
        let words = cells.filter(|cell| cell.contains(char::is_alphabetic));
        let headings: Vec<Heading> = words.map(|cell| Heading::parse(cell)).collect();
        let has =
            |test: fn(&Quantity) -> bool| headings.iter().any(|heading| test(&heading.quantity));
        let is_complex = headings
            .iter()
            .any(|heading| heading.part == Some(Part::Imaginary));
        let has_reflection = has(|q| match q {
            Quantity::Scattering((to, from)) => to == from,
            other => *other == Quantity::Reflection,
        });
        let has_angle = has(|q| matches!(q, Quantity::Angle(_)));
        let has_gain = has(|q| {
            matches!(
                q,
                Quantity::Gain | Quantity::RealisedGain | Quantity::Directivity
            )
        });
        let is_named_so = is_named_as_network(path) || !options.traces.is_empty();
        if has_angle || has_gain {
            // "Angle" may head a phase, and a chamber's log may hold S11 beside its levels.
            let network = (has_reflection && !has_gain)
                .then(network)
                .and_then(Result::ok);
            Ok(network.unwrap_or(Self::Patterns))
        } else if has_reflection || is_complex || is_named_so {
            network()
        } else {
            Ok(Self::Patterns)
        }
    }
}

fn is_named_as_network(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = stem
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "");
    NAME_HINTS.iter().any(|hint| stem.contains(hint))
}
