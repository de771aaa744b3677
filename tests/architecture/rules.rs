//! The rules of the architecture. Each gives a line for every breach.

use std::collections::{BTreeMap, BTreeSet};

use crate::imports::Import;

/// Imports that do not go down the `rows`, and modules that are in no row.
pub fn upward_imports(imports: &BTreeSet<Import>, rows: &[&[&str]]) -> Vec<String> {
    let row = |module: &String| rows.iter().position(|row| row.contains(&module.as_str()));
    let mut breaches = BTreeSet::new();
    for import in imports {
        let Some(from) = import.from.first() else {
            continue;
        };
        for to in [&import.through, &import.to].map(|path| path.first()) {
            let Some(to) = to.filter(|to| *to != from) else {
                continue;
            };
            breaches.extend(match (row(from), row(to)) {
                (None, _) => Some(format!("{from} is in no row")),
                (_, None) => Some(format!("{to} is in no row")),
                (Some(own), Some(other)) => (other <= own).then(|| describe(import)),
            });
        }
    }
    breaches.into_iter().collect()
}

/// Imports of the `readers` of `module` by any of its other files.
pub fn imported_readers(imports: &BTreeSet<Import>, module: &str, readers: &[&str]) -> Vec<String> {
    let is_reader = |path: &[String]| match path {
        [first, second, ..] => first == module && readers.contains(&second.as_str()),
        _ => false,
    };
    (imports.iter())
        .filter(|import| import.from.first().is_some_and(|first| first == module))
        .filter(|import| !is_reader(&import.from) && is_reader(&import.to))
        .map(describe)
        .collect()
}

/// Imports that lie on a cycle between sibling modules, each of which counts with its children.
pub fn cycles(imports: &BTreeSet<Import>) -> Vec<String> {
    let mut imported = BTreeMap::<_, BTreeSet<_>>::new();
    for (from, to) in imports.iter().filter_map(siblings) {
        imported.entry(from).or_default().insert(to);
    }
    let leads_back = |(from, to)| {
        let mut seen = BTreeSet::new();
        let mut pending = vec![to];
        while let Some(module) = pending.pop() {
            if seen.insert(module) {
                pending.extend(imported.get(module).into_iter().flatten());
            }
        }
        seen.contains(from)
    };
    let on_cycles = (imports.iter()).filter(|import| siblings(import).is_some_and(leads_back));
    on_cycles.map(describe).collect()
}

/// The two siblings that an import joins. There are none between a module and its own ancestor.
fn siblings(import: &Import) -> Option<(&[String], &[String])> {
    let fork = (import.from.iter().zip(&import.to)).position(|(from, to)| from != to)?;
    Some((&import.from[..=fork], &import.to[..=fork]))
}

fn describe(import: &Import) -> String {
    let (from, to) = (import.from.join("::"), import.to.join("::"));
    format!("{from} -> {to} ({})", import.written)
}
