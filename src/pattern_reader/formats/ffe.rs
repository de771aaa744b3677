//! FEKO far fields (`.ffe`): blocks of `#Key: value` lines, quoted column names and rows.

use super::quantity::{
    at_level, components, gain_without_mismatch, hertz, spherical, unstated_frequency,
    unstated_scale,
};
use super::scan::{Block, EXPORT_AGAIN, Line, ends_without, key, lines, opening, surplus};
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::source::Source;

const COLUMNS: [&str; 6] = ["theta", "phi", "reetheta", "imetheta", "reephi", "imephi"];

pub(super) fn recognises(text: &str) -> bool {
    opening(text).any(|line| line.text.starts_with("##") && line.key().starts_with("filetype"))
}

/// The `#` lines above one block.
struct Header<'a>(Vec<Line<'a>>);

impl<'a> Header<'a> {
    fn get(&self, name: &str) -> Option<(Line<'a>, &'a str)> {
        self.0.iter().find_map(|line| {
            let (before, value) = line.text.split_once(':')?;
            (key(before) == name).then_some((*line, value.trim()))
        })
    }

    /// Refuses the block if the key `name` is there with another value than `wanted`.
    fn require(&self, name: &str, wanted: &str, source: &Source) -> Result<(), InputError> {
        match self.get(name) {
            Some((line, value)) if key(value) != wanted => Err(source.fault(
                line.number,
                format!("\"{value}\" data are not read"),
                "export a far field in spherical coordinates",
            )),
            _ => Ok(()),
        }
    }

    /// The rows announced, with the line that completes their count.
    fn rows(&self, at: Line, text: &str, source: &Source) -> Result<(Line<'a>, usize), InputError> {
        let (Some(theta), Some(phi)) = (self.get("noofthetasamples"), self.get("noofphisamples"))
        else {
            let problem = "the block does not state its numbers of theta and phi samples";
            return Err(source.fault(at.number, problem, EXPORT_AGAIN));
        };
        let counts = [theta.0.value(theta.1, source)?, phi.0.value(phi.1, source)?];
        theta.0.count(&counts[..1], text, source)?;
        Ok((phi.0, phi.0.count(&counts, text, source)?))
    }

    /// The columns' names, as keys.
    fn columns(&self) -> Vec<String> {
        let line = self.0.iter().find(|line| line.key().contains("reetheta"));
        let names = line.into_iter().flat_map(|line| line.text.split('"'));
        names.map(key).filter(|name| !name.is_empty()).collect()
    }
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = lines(text)
        .skip_while(|line| !line.text.starts_with("##"))
        .filter(|line| !line.text.starts_with("**"))
        .peekable();
    let mut fields = Vec::new();
    while let Some(&first) = lines.peek() {
        let is_header = |line: &Line| line.text.starts_with('#');
        let header = Header(std::iter::from_fn(|| lines.next_if(is_header)).collect());
        let Some(&last) = header.0.last() else {
            return Err(surplus(first, source));
        };
        header.require("filetype", "farfield", source)?;
        header.require("coordinatesystem", "spherical", source)?;
        let (heading, rows) = header.rows(last, text, source)?;
        let frequency = match header.get("frequency") {
            Some((line, value)) => Some(hertz(line.value(value, source)?, line, source)?),
            None => unstated_frequency(source),
        };
        let names = header.columns();
        if !names.iter().take(COLUMNS.len()).eq(COLUMNS) {
            let problem =
                "the columns do not start with Theta, Phi and the parts of Etheta and Ephi";
            return Err(source.fault(last.number, problem, EXPORT_AGAIN));
        }
        let total = names.iter().position(|name| name.ends_with("total"));
        let scale = match total.map(|at| names[at].trim_end_matches("total")) {
            None => unstated_scale(source),
            Some("directivity") => Scale::Directivity,
            Some("realisedgain" | "realizedgain") => Scale::RealisedGain,
            // Some versions name the kind of gain in the result type alone.
            Some("gain") => match header.get("resulttype") {
                Some((_, kind)) if key(kind).starts_with("reali") => Scale::RealisedGain,
                _ => gain_without_mismatch(source),
            },
            Some(other) => {
                let problem = format!("holds {}, not an antenna's pattern", other.to_uppercase());
                return Err(source.fault(last.number, problem, "export gain or directivity"));
            }
        };
        let block = Block {
            heading,
            rows,
            width: names.len(),
        };
        let samples = block.read(&mut lines, source, |_, line, row| {
            let field = components(&row[2..], 1.0);
            FieldSample {
                line,
                angles: [row[0], row[1]],
                components: total.map_or(field, |at| at_level(field, row[at])),
            }
        })?;
        fields.push(spherical(frequency, scale, Basis::THETA_PHI, samples));
    }
    if fields.is_empty() {
        return Err(ends_without("a far field", text, source));
    }
    Ok(fields)
}
