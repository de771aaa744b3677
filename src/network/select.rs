//! Choosing one sweep of a file that holds several.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Network, ReadOptions};
use crate::input::heading::{Unit, Variable};
use crate::input::{Flag, InputError, remedy};

/// How closely, relative to its size, a chosen value must match a listed one.
const SAME_VALUE: f64 = 1e-6;
/// How many values a message lists.
const LISTED: usize = 12;
/// The name under which a file's sets of data are counted.
const BLOCK: &str = "block";

impl ReadOptions {
    /// The value wanted of the variable `name`. HFSS's `$` before a name may be left out.
    pub(super) fn selected(&self, name: &str) -> Option<f64> {
        let mut all = self.select.iter();
        Some(all.find(|(key, _)| is_same_name(key, name))?.1)
    }

    pub(super) fn selects_block(&self) -> bool {
        self.selected(BLOCK).is_some()
    }

    /// The index of the wanted one of `count` blocks.
    pub(super) fn block(&self, path: &Path, count: usize) -> Result<usize, InputError> {
        let wanted = self.selected(BLOCK).or((count == 1).then_some(1.0));
        let found = (0..count).find(|index| Some((index + 1) as f64) == wanted);
        found.ok_or_else(|| needs_block(path, count))
    }
}

fn is_same_name(one: &str, other: &str) -> bool {
    let letters = |name: &str| -> String {
        let letters = name.chars().filter(|c| c.is_alphanumeric());
        letters.flat_map(char::to_lowercase).collect()
    };
    letters(one) == letters(other)
}

/// An error that asks for one of `count` sets of data.
pub(super) fn needs_block(path: &Path, count: usize) -> InputError {
    let remedy = remedy![
        "choose one with ",
        Flag("select"),
        format!(" block=N, from 1 to {count}")
    ];
    let sets = if count == 1 { "set" } else { "sets" };
    InputError::new(path, format!("holds {count} {sets} of data"), remedy)
}

/// An error that asks for one of the `values` of the variable `name`.
pub(super) fn needs_value(
    path: &Path,
    name: &str,
    values: impl IntoIterator<Item = f64>,
    options: &ReadOptions,
) -> InputError {
    let mut shown: Vec<String> = Vec::new();
    for text in values.into_iter().map(|value| format!("{value:?}")) {
        if shown.len() < LISTED && !shown.contains(&text) {
            shown.push(text);
        }
    }
    let (wanted, shown) = (options.selected(name), shown.join(", "));
    let name = name.escape_debug();
    let problem = match wanted {
        Some(wanted) => format!("has no data for {name} = {wanted:?}, only for {shown}"),
        None => format!("also sweeps {name}, over {shown}"),
    };
    let remedy = remedy![
        "choose a value with ",
        Flag("select"),
        format!(" {name}=VALUE")
    ];
    InputError::new(path, problem, remedy)
}

/// The one of `values` that is `wanted`: as the file writes it, or else in metres, hertz or degrees.
pub(super) fn find_value<'a>(
    values: impl Iterator<Item = (f64, &'a Unit)> + Clone,
    wanted: f64,
) -> Option<f64> {
    let is_near = |value: f64| (value - wanted).abs() <= SAME_VALUE * wanted.abs();
    let size = |unit: &Unit| unit.metres().or(unit.hertz()).or(unit.degrees());
    let first = |test: &dyn Fn(f64, &Unit) -> bool| {
        let found = values.clone().find(|&(value, unit)| test(value, unit));
        found.map(|(value, _)| value)
    };
    first(&|value, _| value == wanted)
        .or_else(|| first(&|value, _| is_near(value)))
        .or_else(|| first(&|value, unit| size(unit).is_some_and(|size| is_near(value * size))))
}

/// The `items` whose `variables` have the values that `options` select. An item that lacks a
/// variable holds for all its values.
pub(super) fn selected<T>(
    path: &Path,
    mut items: Vec<T>,
    variables: impl Fn(&T) -> &[Variable],
    options: &ReadOptions,
) -> Result<Vec<T>, InputError> {
    for (name, wanted) in &options.select {
        let setting = |item: &T| {
            let found = variables(item)
                .iter()
                .find(|v| is_same_name(&v.name, name))?;
            Some((found.value?, found.unit.clone()))
        };
        let settings: Vec<(f64, Unit)> = items.iter().filter_map(setting).collect();
        if settings.is_empty() {
            continue;
        }
        let values = settings.iter().map(|(value, unit)| (*value, unit));
        let chosen = find_value(values.clone(), *wanted)
            .ok_or_else(|| needs_value(path, name, values.map(|(value, _)| value), options))?;
        items.retain(|item| setting(item).is_none_or(|(value, _)| value == chosen));
    }
    Ok(items)
}

/// Refuses `variables` among which one has several values.
pub(super) fn require_one_value<'a>(
    path: &Path,
    variables: impl Iterator<Item = &'a Variable>,
    options: &ReadOptions,
) -> Result<(), InputError> {
    let mut values: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for variable in variables {
        values
            .entry(&variable.name)
            .or_default()
            .extend(variable.value);
    }
    let varies = |all: &[f64]| all.iter().any(|value| *value != all[0]);
    match values.into_iter().find(|(_, all)| varies(all)) {
        Some((name, all)) => Err(needs_value(path, name, all, options)),
        None => Ok(()),
    }
}

impl Network {
    /// Warns of each selection in `options` that is of none of the file's variables, the `names`.
    pub(super) fn warn_of_unused_selections(
        &mut self,
        path: &Path,
        names: &[&str],
        options: &ReadOptions,
    ) {
        for (key, _) in &options.select {
            if !names
                .iter()
                .chain(&[BLOCK])
                .any(|name| is_same_name(key, name))
            {
                let text = format!("--select {key} is not used: the file gives no values of {key}");
                self.warn(path, &text);
            }
        }
    }
}
