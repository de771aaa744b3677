//! Columns that name nothing that a slot has here: those that would change the board are refused.

use super::labels::Field;
use crate::input::heading::{Heading, Unit};
use crate::input::parse_number;

/// The starts of words for a change to a slot, where zero is no change.
const CHANGES: &[&str] = &[
    "tilt",
    "rotat",
    "angle",
    "skew",
    "slant",
    "inclin",
    "orient",
    "twist",
    "offset",
    "displac",
    "shift",
    "delta",
    "correct",
    "trim",
    "adjust",
    "compensat",
    "bend",
    "curv",
    "taper",
    "chamfer",
    "fillet",
    "mirror",
    "flip",
    "stagger",
];
/// Symbols and short forms for the same.
const CHANGE_SYMBOLS: &[&str] = &["rot", "ang", "theta", "psi", "dx", "dy", "dz", "dl", "dw"];
/// The starts of words for a slot's form or place, of which every value matters.
const FORMS: &[&str] = &[
    "depth", "shape", "radius", "diamet", "height", "thick", "length", "width", "layer", "scale",
    "enable", "disable", "omit", "skip", "activ", "populat", "corner", "polarit",
];
/// Short words for the same.
const FORM_WORDS: &[&str] = &[
    "type", "kind", "style", "form", "side", "sign", "wall", "face", "end", "ends", "dia", "via",
    "post", "arm", "len",
];
/// The starts of words that make a column a record of the design or of a built board.
const RECORDS: &[&str] = &[
    "note",
    "comment",
    "remark",
    "phase",
    "beam",
    "excit",
    "admit",
    "imped",
    "conduct",
    "suscept",
    "deviat",
    "reson",
    "electric",
    "wavelength",
    "lambda",
    "λ",
    "norm",
    "ratio",
    "measur",
    "built",
    "tol",
    "error",
    "sigma",
    "nominal",
    "old",
    "prev",
    "orig",
    "initial",
    "before",
    "publish",
];

/// A column, or a row of a transposed table, that names no field.
pub(super) struct Unread {
    pub index: usize,
    pub label: String,
    pub effect: Effect,
}

impl Unread {
    pub fn among(texts: &[&str]) -> Vec<Self> {
        let unnamed = (0..)
            .zip(texts)
            .filter(|(_, text)| Field::named(text).is_none());
        let unread = |(index, text): (usize, &&str)| Self {
            index,
            label: format!("{text:.60}"),
            effect: Effect::of(text),
        };
        unnamed.map(unread).collect()
    }
}

/// What a column that is not read would do to the board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Effect {
    Nothing,
    /// Nothing where it is zero.
    Change,
    Form,
}

impl Effect {
    /// The effect of the column under `label`, which names no field.
    pub fn of(label: &str) -> Self {
        let Heading { words, unit, .. } = Heading::parse(label);
        let is_electrical = matches!(unit, Unit::Hertz(_) | Unit::Decibels(_) | Unit::Ohms);
        let is_change = words.start_with(CHANGES) || words.has(CHANGE_SYMBOLS);
        if is_electrical || words.start_with(RECORDS) || words.has(&["res"]) {
            Self::Nothing
        } else if is_change || unit.degrees().is_some() || words.start_with(&["δ"]) {
            Self::Change
        } else if words.start_with(FORMS) || words.has(FORM_WORDS) || is_second_size(label) {
            Self::Form
        } else {
            Self::Nothing
        }
    }

    /// Whether the board is the same without a cell that holds `text`.
    pub fn has_no_effect(self, text: &str) -> bool {
        let number = text.trim_end_matches(|c: char| c.is_alphabetic() || "° ".contains(c));
        match self {
            Self::Nothing => true,
            Self::Change => parse_number(number) == Some(0.0),
            Self::Form => false,
        }
    }
}

/// Whether `label` is a numbered symbol of a size, such as `L2` or `w_1 (mm)`.
fn is_second_size(label: &str) -> bool {
    let name = Heading::parse(label).name;
    let symbol = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    symbol.len() < name.len() && ["l", "w"].contains(&symbol)
}
