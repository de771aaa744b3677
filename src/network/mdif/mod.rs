//! MDIF, the Measurement Data Interchange Format of ADS and Microwave Office.
//!
//! `VAR` lines set a sweep's variables. Each block between `BEGIN` and `END` may have an option
//! line as in Touchstone, names its columns on lines that start with `%`, and then gives the numbers
//! of one frequency after another, over as many lines as they take.

mod columns;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::fault::{CUT_SHORT, Fault, fault};
use super::select::{needs_block, require_one_value, selected};
use super::touchstone::{Format, Options, push_numbers, split_comment};
use super::traces::assemble;
use super::{Network, ReadOptions};
use crate::input::heading::Variable;
use crate::input::{Heading, InputError};
use columns::Columns;

/// One block, with the variables that hold for it.
#[derive(Default)]
struct Block<'a> {
    line: usize,
    /// Whether it holds noise parameters, whose optimum reflection is also called `n11`.
    is_noise: bool,
    variables: Vec<Variable>,
    /// The number and the fields of the option line.
    options: Option<(usize, &'a str)>,
    names: Vec<&'a str>,
    /// The numbered lines of data.
    data: Vec<(usize, &'a str)>,
}

/// The numbered lines that are not comments, without the comments at their ends.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(|line| split_comment(line).0));
    lines.filter(|(_, line)| !line.is_empty() && after(line, "rem").is_none())
}

/// What follows `keyword` in `line`, if that is its first word.
fn after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (word, rest) = line.split_at_checked(keyword.len())?;
    let is_whole = || !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    (word.eq_ignore_ascii_case(keyword) && is_whole()).then(|| rest.trim_start())
}

/// Whether `text` opens with a variable, or with a block that is not an analyser's CSV.
pub(super) fn recognises(text: &str) -> bool {
    let lines: Vec<&str> = content(text).map(|(_, line)| line).take(4).collect();
    let is_variable = |line: &&str| after(line, "var").is_some_and(|rest| rest.contains('='));
    let is_named = |line: &&str| line.starts_with('%') || is_variable(line);
    let is_block = |name: &str| after(name, "acdata").is_some() || lines.iter().any(is_named);
    (lines.first())
        .is_some_and(|first| is_variable(first) || after(first, "begin").is_some_and(is_block))
}

pub(super) fn parse(path: &Path, text: &str, options: &ReadOptions) -> Result<Network, InputError> {
    let mut blocks = blocks(path, text)?;
    blocks.retain(|block| {
        let is_unnamed = block.names.is_empty();
        !block.is_noise && (is_unnamed || Columns::named(&block.names, options).has_parameters())
    });
    if blocks.is_empty() {
        let remedy = "export S-parameters, in columns such as S[1,1] or n11x and n11y";
        return Err(InputError::new(
            path,
            "no block names an S-parameter",
            remedy,
        ));
    }
    let count = blocks.len();
    if options.selects_block() {
        blocks = vec![blocks.swap_remove(options.block(path, count)?)];
    }
    let blocks = selected(path, blocks, |block| &block.variables, options)?;
    require_one_value(
        path,
        blocks.iter().flat_map(|block| &block.variables),
        options,
    )?;
    let [block] = &blocks[..] else {
        return Err(needs_block(path, count));
    };
    let mut network = block.network(path, options)?;
    let numeric = block
        .variables
        .iter()
        .filter(|variable| variable.value.is_some());
    let names: Vec<&str> = numeric.map(|variable| variable.name.as_str()).collect();
    network.warn_of_unused_selections(path, &names, options);
    Ok(network)
}

/// The blocks of `text`. Those with no `VAR` lines of their own share the ones before.
fn blocks<'a>(path: &Path, text: &'a str) -> Result<Vec<Block<'a>>, InputError> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut variables, mut open) = (Vec::new(), None::<Block>);
    for (number, line) in content(text) {
        if let Some(setting) = after(line, "var") {
            variables.extend(variable(setting));
        } else if let Some(mut block) = open.take_if(|_| after(line, "end").is_some()) {
            block.variables = match blocks.last() {
                Some(last) if variables.is_empty() => last.variables.clone(),
                _ => std::mem::take(&mut variables),
            };
            blocks.push(block);
        } else if let Some(name) = after(line, "begin") {
            if open.is_some() {
                break;
            }
            open = Some(Block {
                line: number,
                is_noise: after(name, "ndata").is_some(),
                ..Block::default()
            });
        } else if let Some(block) = &mut open {
            block.take(number, line);
        } else if !line.starts_with('#') {
            let problem = format!("\"{line:.40}\" stands outside the blocks of this MDIF file");
            let remedy = "put data between BEGIN and END, and start a comment with !";
            return Err(InputError::new(path, problem, remedy).at(number));
        }
    }
    match open {
        Some(block) => {
            Err(InputError::new(path, "this BEGIN has no END", CUT_SHORT).at(block.line))
        }
        None => Ok(blocks),
    }
}

/// The variable of `gap(real) = 0.2` or `W=0.4mm`.
fn variable(setting: &str) -> Option<Variable> {
    let (name, value) = setting.split_once('=')?;
    let name = name.split('(').next()?.trim().replace(['.', ' '], "_");
    let value = value.replace(['"', '\''], "");
    Heading::parse(&format!("{name}='{value}'")).variables.pop()
}

impl<'a> Block<'a> {
    fn take(&mut self, number: usize, line: &'a str) {
        match line.split_at_checked(1) {
            Some(("#", fields)) if self.data.is_empty() && self.options.is_none() => {
                self.options = Some((number, fields))
            }
            Some(("%", names)) if self.data.is_empty() => {
                self.names.extend(
                    names
                        .split([' ', '\t', ';'])
                        .filter(|name| !name.is_empty()),
                );
            }
            _ => self.data.push((number, line)),
        }
    }

    fn network(&self, path: &Path, options: &ReadOptions) -> Result<Network, InputError> {
        let error = |line| move |f: Fault| InputError::new(path, f.problem, f.remedy).at(line);
        let stated = self
            .options
            .map(|(line, fields)| option_line(fields).map_err(error(line)));
        let stated = stated.transpose()?;
        let columns = match self.data.first() {
            None => fault("this block holds no data", CUT_SHORT),
            Some((_, first)) if self.names.is_empty() => Columns::unnamed(first),
            Some(_) => Ok(Columns::named(&self.names, options)),
        };
        let columns = columns.map_err(error(self.line))?;
        let (values, lines) = self
            .records(columns.width)
            .map_err(|(line, f)| error(line)(f))?;
        let format = stated
            .as_ref()
            .map_or(Format::RealImaginary, |stated| stated.format);
        let traces = columns.traces(&values, format).map_err(error(self.line))?;
        let unit = (options.frequency_unit.or(columns.frequency_unit))
            .or(stated.as_ref().map(|stated| stated.unit))
            .unwrap_or(1.0);
        let frequencies = values.iter().step_by(columns.width).map(|f| f * unit);
        let mut network = assemble(path, frequencies.collect(), &lines, &traces)?;
        let ports = network.ports;
        match (columns.impedances(&values, format, ports), &stated) {
            (Some(all), _) => network = network.with_references(|point, port| all[port][point]),
            (None, Some(Options { resistances, .. }))
                if [1, ports].contains(&resistances.len()) =>
            {
                network =
                    network.with_references(|_, port| resistances[port % resistances.len()].into());
            }
            _ => network.warn(
                path,
                "not every port has a reference impedance, so 50 Ω is assumed",
            ),
        }
        network.sorted(path, &lines)
    }

    /// The numbers, `width` for each frequency, and the line at which each frequency starts.
    fn records(&self, width: usize) -> Result<(Vec<f64>, Vec<usize>), (usize, Fault)> {
        let (mut values, mut lines) = (Vec::new(), Vec::new());
        let miscounted = |count: usize, lines: &[usize]| {
            let problem =
                format!("this frequency has {count} numbers, where the columns need {width}");
            (
                lines[lines.len() - 1],
                Fault {
                    problem,
                    remedy: CUT_SHORT.into(),
                },
            )
        };
        for &(number, line) in &self.data {
            let (start, before) = (values.len(), values.len() % width);
            if before == 0 {
                lines.push(number);
            }
            push_numbers(line, &mut values).map_err(|fault| (number, fault))?;
            let count = values.len() - start;
            // Pairs are not split, so a second line with an odd count is the next frequency.
            let is_early = before % 2 == 1 && count % 2 == 1 && width % 2 == 1;
            if is_early || before + count > width {
                return Err(miscounted(if before > 0 { before } else { count }, &lines));
            }
        }
        match values.len() % width {
            0 => Ok((values, lines)),
            count => Err(miscounted(count, &lines)),
        }
    }
}

/// Reads `GHz S MA R 50`, or the older `AC ( GHz S MA R 50 FC 1 0 )`.
fn option_line(fields: &str) -> Result<Options, Fault> {
    let fields = fields.to_lowercase().replace(['(', ')'], " ");
    let fields = after(fields.trim(), "ac").unwrap_or(&fields);
    let (fields, conversion) = fields.split_once("fc").unwrap_or((fields, "1 0"));
    let mut factors = Vec::new();
    push_numbers(conversion.trim(), &mut factors)?;
    let options = Options::parse(fields)?;
    if options.immittance.is_some() || factors != [1.0, 0.0] {
        let problem = "only S-parameters without frequency conversion are read from MDIF";
        return fault(problem, "export S-parameters, or Touchstone");
    }
    Ok(options)
}
