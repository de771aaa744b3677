//! The declared keys as a JSON Schema, for editors.

use serde_json::{Map, Value, json};

use super::KEYS;
use super::schema::{Key, Kind};
use crate::units::Dimension;

/// A decimal number, as a regular expression.
const NUMBER: &str = r"[-+−]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?";

/// The schema of the project file, in draft 7, which editors of TOML read.
pub(crate) fn json_schema() -> Value {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "slotforge project",
    });
    if let (Some(schema), Value::Object(root)) = (schema.as_object_mut(), of(&Kind::Table(KEYS))) {
        schema.extend(root);
    }
    schema
}

fn property(key: &Key) -> Value {
    let mut schema = of(&key.kind);
    let mut description = key.doc.to_owned();
    if let Some(first) = description.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    schema["description"] = match key.kind.keys() {
        [] => format!("{description}. Write {}.", key.kind.describe()),
        _ => description + ".",
    }
    .into();
    if let Some(default) = key.default {
        // Numbers and switches are bare in TOML, as they are in JSON.
        let bare = serde_json::from_str(default).ok();
        schema["default"] = bare.unwrap_or_else(|| json!(default));
    }
    schema
}

fn of(kind: &Kind) -> Value {
    match *kind {
        Kind::Text => json!({"type": ["string", "number"], "minLength": 1}),
        Kind::Path => json!({"type": "string", "minLength": 1}),
        Kind::Choice(words) => {
            let bare = words.iter().flat_map(|word| serde_json::from_str(word));
            let all: Vec<Value> = bare.chain(words.iter().map(|word| json!(word))).collect();
            json!({"enum": all})
        }
        Kind::Integer(least, most) => json!({"type": "integer", "minimum": least, "maximum": most}),
        Kind::Number(least, most) => {
            let mut schema = json!({"type": "number"});
            for (name, limit) in [("minimum", least), ("maximum", most)] {
                if limit.is_finite() {
                    schema[name] = json!(limit);
                }
            }
            schema
        }
        Kind::Share => json!({"anyOf": [
            {"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1},
            quantity(&format!("%|{}", units(Dimension::Level))),
        ]}),
        Kind::Quantity(dimension, least, most) if (least..=most).contains(&0.0) => {
            json!({"anyOf": [quantity(&units(dimension)), {"const": 0}]})
        }
        Kind::Quantity(dimension, ..) => quantity(&units(dimension)),
        Kind::WordOr(word, _, other) => json!({"anyOf": [{"enum": [word]}, of(other)]}),
        // Not `anyOf`, under which a validator could not say which key of a table is wrong.
        Kind::List(item) => json!({
            "if": {"type": "array"},
            "items": of(item),
            "else": of(item),
        }),
        Kind::Table(keys) => {
            let properties = keys.iter().map(|key| (key.name.to_owned(), property(key)));
            json!({
                "type": "object",
                "properties": properties.collect::<Map<_, _>>(),
                "additionalProperties": false,
            })
        }
    }
}

fn quantity(units: &str) -> Value {
    json!({"type": "string", "pattern": format!(r"^\s*{NUMBER}\s*({units})\s*$")})
}

/// The units of `dimension` in any letter case, as a regular expression.
fn units(dimension: Dimension) -> String {
    let letter = |c: char| match c {
        'µ' => "[µμ]".to_owned(),
        c if c.is_ascii_alphabetic() => {
            format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase())
        }
        c => c.to_string(),
    };
    let list = dimension.unit_list().replace(", ", "|");
    list.chars().map(letter).collect()
}
