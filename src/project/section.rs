//! A table of the project file, checked against its declared keys, with typed getters.

use std::path::{Path, PathBuf};

use super::document::{Node, Origin, Raw};
use super::schema::{Key, Kind, key_list, nearest};
use crate::input::{InputError, Remedy, files};
use crate::units::{Dimension, db_to_power};

/// A value that is of its key's kind and within its range.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Text(String),
    Number(f64),
    Path(PathBuf),
    List(Vec<Value>),
    Table(Section),
}

/// A checked table, with its defaults filled in.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Section {
    path: PathBuf,
    /// The dotted name; empty for the top level.
    name: String,
    origin: Origin,
    keys: &'static [Key],
    values: Vec<(&'static str, Value, Origin)>,
}

impl Section {
    /// Checks the whole of the project file at `path`.
    pub fn root(path: &Path, node: &Node, keys: &'static [Key]) -> Result<Self, InputError> {
        Checker { path, root: keys }.table("", node, keys)
    }

    /// The value of `key` or its default, as the type that its [`Kind`] names.
    pub fn get<T: FromValue>(&self, key: &str) -> Option<T> {
        debug_assert!(self.key(key).is_some(), "`{key}` is not declared");
        let (_, value, _) = self.values.iter().find(|(name, ..)| *name == key)?;
        let typed = T::from_value(value);
        debug_assert!(typed.is_some(), "`{key}` is declared as another kind");
        typed
    }

    /// The table `key`, or its defaults if it is not written.
    pub fn table(&self, key: &str) -> Result<Self, InputError> {
        let empty = Node {
            raw: Raw::Table(Vec::new()),
            origin: Origin::File,
        };
        let keys = self.key(key).map_or(&[][..], |key| key.kind.keys());
        let checker = Checker {
            path: &self.path,
            root: self.keys,
        };
        self.get(key)
            .map_or_else(|| checker.table(&dotted(&self.name, key), &empty, keys), Ok)
    }

    /// Like [`Section::get`], but absence is an error.
    pub fn require<T: FromValue>(&self, key: &str) -> Result<T, InputError> {
        self.get(key).ok_or_else(|| {
            let remedy = self.key(key).map_or_else(String::new, |key| {
                format!("give {}: write {}", key.doc, key.kind.describe())
            });
            let name = dotted(&self.name, key);
            let problem = match self.key(key).map(|key| key.kind) {
                Some(Kind::Table(_)) => format!("the table [{name}] is missing"),
                _ => format!("`{name}` is missing"),
            };
            self.origin.error(&self.path, problem, remedy)
        })
    }

    /// An error that points at `key`, or at this table if the key is not written.
    pub fn error(
        &self,
        key: &str,
        problem: impl Into<String>,
        remedy: impl Into<Remedy>,
    ) -> InputError {
        self.origin_of(key)
            .error(&self.path, problem.into(), remedy)
    }

    /// The project file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether `key` is given or has a default.
    pub fn has(&self, key: &str) -> bool {
        self.values.iter().any(|(name, ..)| *name == key)
    }

    /// Whether `--set` supplied `key`.
    pub fn is_overridden(&self, key: &str) -> bool {
        let entry = self.values.iter().find(|(name, ..)| *name == key);
        matches!(entry, Some((_, _, Origin::Override(_))))
    }

    fn origin_of(&self, key: &str) -> &Origin {
        match self.values.iter().find(|(name, ..)| *name == key) {
            Some((_, _, Origin::File)) | None => &self.origin,
            Some((_, _, origin)) => origin,
        }
    }

    fn key(&self, name: &str) -> Option<&'static Key> {
        self.keys.iter().find(|key| key.name == name)
    }
}

/// A type that [`Section::get`] can give.
pub(super) trait FromValue: Sized {
    fn from_value(value: &Value) -> Option<Self>;
}

macro_rules! from_value {
    ($($type:ty: $pattern:pat => $result:expr;)*) => {$(
        impl FromValue for $type {
            fn from_value(value: &Value) -> Option<Self> {
                match value {
                    $pattern => Some($result),
                    _ => None,
                }
            }
        }
    )*};
}

from_value! {
    String: Value::Text(text) => text.clone();
    f64: Value::Number(number) => *number;
    usize: Value::Number(number) => *number as usize;
    PathBuf: Value::Path(path) => path.clone();
    Section: Value::Table(section) => section.clone();
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::List(items) => items.iter().map(T::from_value).collect(),
            _ => None,
        }
    }
}

fn dotted(table: &str, key: &str) -> String {
    if table.is_empty() {
        key.to_owned()
    } else {
        format!("{table}.{key}")
    }
}

/// Holds a document against the schema.
struct Checker<'a> {
    path: &'a Path,
    root: &'static [Key],
}

impl Checker<'_> {
    fn table(&self, name: &str, node: &Node, keys: &'static [Key]) -> Result<Section, InputError> {
        let Raw::Table(entries) = &node.raw else {
            return Err(self.mismatch(name, node, &Kind::Table(keys)));
        };
        let mut values = Vec::new();
        for (written, child) in entries {
            let key = keys.iter().find(|key| key.name == written);
            let key = key.ok_or_else(|| self.unknown(name, written, child, keys))?;
            let value = self.value(&dotted(name, key.name), child, &key.kind)?;
            values.push((key.name, value, child.origin.clone()));
        }
        for key in keys.iter().filter(|key| node.get(key.name).is_none()) {
            if let Some(default) = key.default {
                let child = Node {
                    raw: Raw::Text(default.to_owned()),
                    origin: Origin::File,
                };
                let value = self.value(&dotted(name, key.name), &child, &key.kind)?;
                values.push((key.name, value, child.origin));
            }
        }
        Ok(Section {
            path: self.path.to_owned(),
            name: name.to_owned(),
            origin: node.origin.clone(),
            keys,
            values,
        })
    }

    fn value(&self, name: &str, node: &Node, kind: &Kind) -> Result<Value, InputError> {
        match (kind, &node.raw) {
            (Kind::Table(keys), _) => self.table(name, node, keys).map(Value::Table),
            (Kind::List(item), Raw::List(nodes)) => {
                let items = nodes.iter().enumerate();
                let items = items.map(|(at, node)| self.value(&format!("{name}.{at}"), node, item));
                items.collect::<Result<_, _>>().map(Value::List)
            }
            (Kind::List(item), _) => Ok(Value::List(vec![self.value(name, node, item)?])),
            _ => self
                .scalar(node, kind)
                .ok_or_else(|| self.mismatch(name, node, kind)),
        }
    }

    fn scalar(&self, node: &Node, kind: &Kind) -> Option<Value> {
        let (text, number) = match &node.raw {
            Raw::Text(text) => (text.trim(), text.trim().parse().ok()),
            Raw::Number(number, text) => (text.as_str(), Some(*number)),
            Raw::List(_) | Raw::Table(_) => return None,
        };
        if text.is_empty() || text.contains(char::is_control) {
            return None;
        }
        let within = |number: f64, least: f64, most: f64| {
            // Limits are computed, and so may miss their decimal spelling by a rounding.
            let range = least - least.abs() * 1e-12..=most + most.abs() * 1e-12;
            range.contains(&number).then_some(Value::Number(number))
        };
        match *kind {
            Kind::Text => Some(Value::Text(text.to_owned())),
            Kind::Choice(words) => {
                let word = words.iter().find(|word| word.eq_ignore_ascii_case(text))?;
                Some(Value::Text((*word).to_owned()))
            }
            Kind::Path => Some(Value::Path(self.resolve(text, &node.origin))),
            Kind::Integer(least, most) => {
                let whole = number.filter(|number| number.fract() == 0.0)?;
                within(whole, least as f64, most as f64)
            }
            Kind::Number(least, most) => within(number?, least, most),
            Kind::Share => {
                let percent = || {
                    text.strip_suffix('%')?
                        .trim()
                        .parse()
                        .ok()
                        .map(|p: f64| p / 100.0)
                };
                let level = || Dimension::Level.parse(text).ok().map(db_to_power);
                within(number.or_else(percent).or_else(level)?, 1e-9, 1.0 - 1e-9)
            }
            Kind::Quantity(dimension, least, most) => {
                // Zero is the one length that needs no unit.
                let zero = number.filter(|&number| number == 0.0);
                within(zero.or(dimension.parse(text).ok())?, least, most)
            }
            Kind::WordOr(word, meaning, _) if word.eq_ignore_ascii_case(text) => {
                Some(Value::Number(meaning))
            }
            Kind::WordOr(_, _, other) => self.scalar(node, other),
            Kind::List(_) | Kind::Table(_) => None,
        }
    }

    /// A path from the project's folder. One given by `--set` that is not there, but is in the
    /// working folder, is taken from the working folder.
    fn resolve(&self, text: &str, origin: &Origin) -> PathBuf {
        let written = PathBuf::from(text.replace('\\', "/"));
        let beside = self.path.with_file_name("").join(&written);
        let is_override = matches!(origin, Origin::Override(_));
        if is_override && !files::exists(&beside) && files::exists(&written) {
            written
        } else {
            beside
        }
    }

    fn mismatch(&self, name: &str, node: &Node, kind: &Kind) -> InputError {
        let found = match &node.raw {
            Raw::Text(text) => format!("{:?}", text.chars().take(60).collect::<String>()),
            Raw::Number(_, text) => text.clone(),
            Raw::List(_) => "a list".to_owned(),
            Raw::Table(_) => "a table".to_owned(),
        };
        let problem = format!("`{name}` cannot be {found}");
        node.origin
            .error(self.path, problem, format!("write {}", kind.describe()))
    }

    fn unknown(&self, table: &str, written: &str, node: &Node, keys: &[Key]) -> InputError {
        let is_here = |keys: &[Key]| keys.iter().any(|key| key.name == written);
        let home = self.root.iter().find(|table| is_here(table.kind.keys()));
        let remedy = match (nearest(written, keys.iter().map(|key| key.name)), home) {
            (Some(name), _) => format!("did you mean `{name}`?"),
            (None, Some(home)) => format!("did you mean `{}.{written}`?", home.name),
            (None, None) => format!("the keys here are {}", key_list(keys)),
        };
        let noun = match node.raw {
            Raw::Table(_) => "table",
            _ => "key",
        };
        let problem = format!("unknown {noun} `{}`", dotted(table, written));
        node.origin.error(self.path, problem, remedy)
    }
}
