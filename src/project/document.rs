//! A TOML file as a tree whose every value knows where it came from, and `--set` on that tree.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use crate::input::{InputError, Remedy};

/// Where a value was written.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Origin {
    /// Nowhere in particular: the file as a whole, or a table that it lacks.
    File,
    /// On this line of the file.
    Line(usize),
    /// In this `--set` argument.
    Override(String),
}

impl Origin {
    /// An error that points here, in the project file at `path`.
    pub fn error(&self, path: &Path, problem: String, remedy: impl Into<Remedy>) -> InputError {
        match self {
            Self::File => InputError::new(path, problem, remedy),
            Self::Line(line) => InputError::new(path, problem, remedy).at(*line),
            Self::Override(text) => {
                InputError::new(path, format!("--set {text}: {problem}"), remedy)
            }
        }
    }
}

/// A value as it was written, before it is held against the schema.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Raw {
    /// A string, a date, a boolean, or the unquoted text of an override.
    Text(String),
    /// An integer or a float, and its spelling.
    Number(f64, String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// A value and its origin.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Node {
    pub raw: Raw,
    pub origin: Origin,
}

impl Node {
    /// Parses a whole file; `path` is for messages only.
    pub fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line_of = |offset: usize| breaks.partition_point(|&at| at < offset) + 1;
        let table = DeTable::parse(text).map_err(|error| {
            let origin = error
                .span()
                .map_or(Origin::File, |span| Origin::Line(line_of(span.start)));
            let problem = format!("this is not valid TOML: {}", error.message());
            let remedy = "write each key once, with text and quantities in straight quotes, as in \
                          width = \"6 mm\", and paths with forward slashes";
            origin.error(path, problem, remedy)
        })?;
        Ok(Self {
            raw: convert_table(table.get_ref(), &|offset| Origin::Line(line_of(offset))),
            origin: Origin::File,
        })
    }

    /// The value of `key`, if this is a table that has it.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Raw::Table(entries) = &self.raw else {
            return None;
        };
        let entry = entries.iter().find(|(name, _)| name == key);
        entry.map(|(_, node)| node)
    }

    /// Applies one `table.key=value`, making the tables on the way where the file has none.
    pub fn set(&mut self, path: &Path, assignment: &str) -> Result<(), InputError> {
        let origin = Origin::Override(assignment.to_owned());
        let fail = |problem: String| {
            let remedy = "write table.key=value, as in bend.radius=flat or dataset.0.name=board";
            origin.error(path, problem, remedy)
        };
        let (keys, value) = assignment
            .split_once('=')
            .ok_or_else(|| fail("there is no value".to_owned()))?;
        let keys: Vec<&str> = keys.split('.').map(str::trim).collect();
        if keys.contains(&"") || keys.len() > MAX_DEPTH {
            return Err(fail("this is not the name of a key".to_owned()));
        }
        let mut node = self;
        for key in keys {
            node = node.child(key, &origin).map_err(fail)?;
        }
        *node = Self {
            raw: parse_override(value.trim(), &origin).map_err(fail)?,
            origin: origin.clone(),
        };
        Ok(())
    }

    /// Takes out the entry that `keys` lead to, if there is one.
    pub fn remove(&mut self, keys: &[&str]) {
        match (&mut self.raw, keys) {
            (Raw::Table(entries), [key]) => entries.retain(|(name, _)| name != key),
            (Raw::Table(entries), [key, rest @ ..]) => {
                let inner = entries.iter_mut().filter(|(name, _)| name == key);
                inner.for_each(|(_, node)| node.remove(rest));
            }
            _ => {}
        }
    }

    /// The entry `key` of this table or list, added as an empty table if it is new.
    fn child(&mut self, key: &str, origin: &Origin) -> Result<&mut Self, String> {
        let empty = Self {
            raw: Raw::Table(Vec::new()),
            origin: origin.clone(),
        };
        let index = key.parse::<usize>().ok();
        if index.is_some() && *self == empty {
            self.raw = Raw::List(Vec::new());
        }
        match &mut self.raw {
            Raw::Table(entries) => {
                let found = entries.iter().position(|(name, _)| name == key);
                let at = found.unwrap_or_else(|| {
                    entries.push((key.to_owned(), empty));
                    entries.len() - 1
                });
                Ok(&mut entries[at].1)
            }
            Raw::List(items) => {
                let count = items.len();
                let at = index.filter(|&at| at <= count).ok_or_else(|| {
                    format!(
                        "`{key}` is no place in a list of {count}: count from 0, and use {count} \
                         to add one"
                    )
                })?;
                if at == count {
                    items.push(empty);
                }
                Ok(&mut items[at])
            }
            _ => Err(format!("what comes before `{key}` is not a table")),
        }
    }
}

/// More levels than any key has.
const MAX_DEPTH: usize = 8;

/// Quoted strings, lists and inline tables are TOML; anything else is text as it stands.
fn parse_override(text: &str, origin: &Origin) -> Result<Raw, String> {
    if !text.starts_with(['"', '\'', '[', '{']) {
        return Ok(Raw::Text(text.to_owned()));
    }
    let error = match DeValue::parse(text) {
        Ok(value) => return Ok(convert(value.get_ref(), &|_| origin.clone())),
        Err(error) => error,
    };
    // A shell takes the quotes out of ["a","b"].
    let inner = text.strip_prefix('[').and_then(|t| t.strip_suffix(']'));
    let inner = inner.filter(|inner| !inner.contains(['"', '\'', '{']));
    let inner = inner.ok_or_else(|| format!("the value is not valid: {}", error.message()))?;
    let items = inner.split(',').map(|item| Node {
        raw: Raw::Text(item.trim().to_owned()),
        origin: origin.clone(),
    });
    Ok(Raw::List(items.collect()))
}

fn convert_table(table: &DeTable<'_>, locate: &dyn Fn(usize) -> Origin) -> Raw {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    let entries = entries.into_iter().map(|(key, value)| {
        let node = Node {
            raw: convert(value.get_ref(), locate),
            origin: locate(key.span().start),
        };
        (key.get_ref().to_string(), node)
    });
    Raw::Table(entries.collect())
}

fn convert(value: &DeValue<'_>, locate: &dyn Fn(usize) -> Origin) -> Raw {
    match value {
        DeValue::String(text) => Raw::Text(text.to_string()),
        DeValue::Boolean(flag) => Raw::Text(flag.to_string()),
        DeValue::Datetime(date) => Raw::Text(date.to_string()),
        DeValue::Integer(integer) => {
            let number = i64::from_str_radix(integer.as_str(), integer.radix());
            Raw::Number(number.map_or(f64::NAN, |n| n as f64), integer.to_string())
        }
        DeValue::Float(float) => Raw::Number(
            float.as_str().parse().unwrap_or(f64::NAN),
            float.as_str().to_owned(),
        ),
        DeValue::Array(items) => {
            let nodes = items.iter().map(|item| Node {
                raw: convert(item.get_ref(), locate),
                origin: locate(item.span().start),
            });
            Raw::List(nodes.collect())
        }
        DeValue::Table(table) => convert_table(table, locate),
    }
}
