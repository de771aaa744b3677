//! Tables of frequency and S-parameters: plain ones, and the exports of analysers and simulators.
//!
//! A file is cut into [`blocks`], each a row of headings over its data. The columns that hold
//! parameters become [`curves`], from which the options choose one sweep. Each parameter's
//! [`values`] are then read at the rows of that [`sweep`].

mod blocks;
mod curves;
mod forms;
mod labels;
mod polar;
mod references;
mod sweep;
#[cfg(test)]
mod tests;
mod values;

use std::collections::BTreeMap;

use super::known::parameter_name;
use super::traces::{Traces, assemble};
use super::{Network, ReadOptions};
use crate::input::heading::Entry;
use crate::input::{Diagnostic, DiagnosticKind, InputError, Remedy, Table};
use sweep::Column;

/// What the steps of reading one table share.
struct Reader<'a> {
    table: &'a Table,
    options: &'a ReadOptions,
    /// What was assumed, for the network's warnings.
    diagnostics: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn error(
        &self,
        line: usize,
        problem: impl Into<String>,
        remedy: impl Into<Remedy>,
    ) -> InputError {
        InputError::new(&self.table.path, problem, remedy).at(line)
    }

    fn assume(&mut self, text: impl Into<String>) {
        self.note(DiagnosticKind::Data.says(text));
    }

    fn note(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.last() != Some(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn follow_custom(&mut self, text: &'static str) {
        self.note(DiagnosticKind::Convention.says(text));
    }
}

/// Whether a frequency heading stands above numbers in `table`.
pub(super) fn is_headed(table: &Table) -> bool {
    !matches!(blocks::headed(table).as_deref(), Ok([]))
}

pub(super) fn parse(table: &Table, options: &ReadOptions) -> Result<Network, InputError> {
    let split = polar::split(table);
    let table = split.as_ref().unwrap_or(table);
    let path = &table.path;
    let mut reader = Reader {
        table,
        options,
        diagnostics: Vec::from_iter(table.unread.clone()),
    };
    let mut blocks = blocks::headed(table)?;
    if blocks.is_empty() {
        blocks.push(blocks::unheaded(table, options)?);
    }
    let curves = reader.curves(&blocks)?;
    let sweep = reader.sweep(&curves, blocks.len())?;
    let mut parameters: BTreeMap<Entry, Vec<&Column>> = BTreeMap::new();
    for column in &sweep.columns {
        parameters
            .entry(column.curve.entry)
            .or_default()
            .push(column);
    }
    let mut traces = Traces::new();
    let reflections = parameters.keys().filter(|(to, from)| to == from).count();
    for (&(to, from), columns) in &parameters {
        let name = parameter_name(to.max(from) + 1, to, from);
        let is_only_reflection = to == from && reflections == 1;
        traces.insert(
            (to, from),
            reader.trace(&name, columns, is_only_reflection)?,
        );
    }
    let lines: Vec<usize> = sweep.columns[0].rows.iter().map(|row| row.line).collect();
    let network = assemble(path, sweep.frequencies, &lines, &traces)?;
    let mut network = reader.with_references(network, &sweep.columns)?;
    for diagnostic in reader.diagnostics {
        network.note(path, diagnostic);
    }
    let variables = curves.iter().flat_map(|curve| &curve.variables);
    let mut names: Vec<&str> = variables.map(|variable| variable.name.as_str()).collect();
    let headings = blocks.iter().flat_map(|block| &block.headings);
    names.extend(headings.map(|heading| heading.name.as_str()));
    network.warn_of_unused_selections(path, &names, options);
    network.sorted(path, &lines)
}
