//! What the labels of a slot table's columns (or rows) mean.

use crate::input::heading::{Heading, Unit};

/// Something that a table says of each slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Field {
    Number,
    Guide,
    Offset,
    Length,
    Width,
    Spacing,
    Position,
}

/// Each field's names, the usual one first.
const NAMES: &[(Field, &[&str])] = &[
    (Field::Number, &["slot", "n", "i", "id", "idx", "index"]),
    (Field::Guide, &["guide", "waveguide"]),
    (Field::Offset, &["offset", "displacement"]),
    (Field::Length, &["length", "len", "l"]),
    (Field::Width, &["width", "w"]),
    (Field::Spacing, &["spacing", "separation", "pitch"]),
    (Field::Position, &["position", "pos"]),
];
/// Words that add nothing to a name, and by themselves mean the slot's number.
const FILLERS: &[&str] = &[
    "slot", "element", "elem", "number", "num", "no", "nº", "nr", "of", "the", "to", "next",
];
/// Names that papers use for offsets, spacings and positions alike.
const VAGUE: &[&str] = &["x", "z", "d", "s", "dx", "dz", "distance", "gap"];

impl Field {
    /// Its usual name.
    pub fn name(self) -> &'static str {
        let entry = NAMES.iter().find(|(field, _)| *field == self);
        entry.map_or("", |(_, names)| names[0])
    }

    /// The field that `label` names, if any.
    pub fn named(label: &str) -> Option<Self> {
        let header = heading(label);
        match significant_words(&header)[..] {
            [] if !header.name.is_empty() || label.contains(['#', '№']) => Some(Self::Number),
            [word] => {
                let entry = NAMES.iter().find(|(_, names)| names.contains(&word));
                entry.map(|(field, _)| *field)
            }
            _ => None,
        }
    }

    /// Whether `label`, which names no field, may have been meant for this one.
    fn resembles(self, label: &str) -> bool {
        let header = heading(label);
        let words = significant_words(&header);
        let is_vague = matches!(words[..], [word] if VAGUE.contains(&word));
        let is_near = |word: &&str| {
            word.len() < 16 && strsim::normalized_damerau_levenshtein(word, self.name()) >= 0.75
        };
        words.iter().any(is_near) || is_vague && matches!(self, Self::Spacing | Self::Position)
    }

    fn is_length(self) -> bool {
        !matches!(self, Self::Number | Self::Guide)
    }
}

/// What `label` says. A last `W` is a width here, and a unit with a factor, as in `(0.1 mm)`, is none.
pub(super) fn heading(label: &str) -> Heading {
    let mut heading = Heading::parse(label);
    match label.rsplit_once(['(', '[']) {
        None if heading.unit == Unit::Watts(1.0) => {
            heading.name += "_w";
            heading.unit = Unit::Unstated;
        }
        Some((_, unit)) if unit.contains(|c: char| c.is_ascii_digit()) => {
            heading.unit = Unit::Unknown(unit.to_owned());
        }
        _ if heading.unit == Unit::Empty => heading.unit = Unit::Unstated,
        _ => {}
    }
    heading
}

/// The header's words in the singular, without the fillers.
fn significant_words(header: &Heading) -> Vec<&str> {
    let words = header.name.split('_').filter(|word| !word.is_empty());
    let words = words.map(|word| {
        let singular = word.strip_suffix('s');
        singular.filter(|rest| rest.len() > 3).unwrap_or(word)
    });
    words.filter(|word| !FILLERS.contains(word)).collect()
}

/// A label that names a field.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub field: Field,
    /// Its place among the labels.
    pub index: usize,
    /// The size in metres of the unit of its values.
    pub scale: f64,
}

/// What is wrong with a set of labels.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    /// The place of the label to point at.
    pub index: usize,
    pub problem: String,
    pub remedy: &'static str,
}

/// Splits labels into blocks, each of which describes a run of slots in full.
///
/// A block ends where the table's first field comes again. Labels that name no field are passed
/// over, unless they look like a field that the table would otherwise lack.
pub(super) fn blocks(texts: &[&str]) -> Result<Vec<Vec<Label>>, Fault> {
    let fault = |index: usize, problem: String, remedy| Fault {
        index,
        problem,
        remedy,
    };
    let mut blocks: Vec<Vec<Label>> = Vec::new();
    for label in named(texts)? {
        match blocks.last_mut() {
            Some(block) if block[0].field != label.field => block.push(label),
            // A running index before the slot's own number.
            Some(block) if block.len() == 1 && label.field == Field::Number => block[0] = label,
            _ => blocks.push(vec![label]),
        }
    }
    for block in &blocks {
        let count = |field| block.iter().filter(|label| label.field == field).count();
        if let Some(twin) = block.iter().rfind(|label| count(label.field) > 1) {
            let problem = format!("the {} is given twice", twin.field.name());
            return Err(fault(twin.index, problem, "remove one of the two"));
        }
        let needed = [Field::Offset, Field::Length].into_iter();
        let needed = needed.chain((blocks.len() > 1).then_some(Field::Number));
        let mut needed = needed.chain(blocks.iter().flatten().map(|label| label.field));
        if let Some(field) = needed.find(|&field| count(field) == 0) {
            let start = block[0].index;
            let problem = format!(
                "the slots from \"{:.40}\" on have nothing labelled \"{}\"",
                texts[start],
                field.name()
            );
            let remedy = "label each part of the table slot, offset_mm and length_mm";
            return Err(fault(start, problem, remedy));
        }
    }
    check_unnamed(texts, blocks.first().map_or(&[], Vec::as_slice))?;
    Ok(blocks)
}

/// The labels that name fields. Lengths without a unit are millimetres, if the others are too.
fn named(texts: &[&str]) -> Result<Vec<Label>, Fault> {
    let mut labels = Vec::new();
    let mut without_unit = None;
    for (index, text) in texts.iter().enumerate() {
        let Some(field) = Field::named(text) else {
            continue;
        };
        let scale = match heading(text).unit {
            _ if !field.is_length() => 1e-3,
            Unit::Metres(size) => size,
            Unit::Unstated => {
                without_unit.get_or_insert(index);
                1e-3
            }
            _ => {
                return Err(Fault {
                    index,
                    problem: format!("the unit of \"{text:.60}\" is not a unit of length"),
                    remedy: "give lengths in mm, um, mil, in, cm or m",
                });
            }
        };
        labels.push(Label {
            field,
            index,
            scale,
        });
    }
    match without_unit {
        Some(index) if labels.iter().any(|label| label.scale != 1e-3) => Err(Fault {
            index,
            problem: format!("\"{:.60}\" has no unit", texts[index]),
            remedy: "add the unit, as in offset_mil or Offset (mm)",
        }),
        _ => Ok(labels),
    }
}

/// Refuses a label whose values would be lost although the user may rely on them.
fn check_unnamed(texts: &[&str], block: &[Label]) -> Result<(), Fault> {
    let has = |field| block.iter().any(|label| label.field == field);
    let is_placed = has(Field::Spacing) || has(Field::Position);
    let first = block.first().map_or(0, |label| label.index);
    for (index, text) in texts.iter().enumerate() {
        if text.is_empty() || Field::named(text).is_some() {
            continue;
        }
        let mut lacking = NAMES.iter().map(|(field, _)| *field).filter(|&field| {
            !(has(field) || is_placed && matches!(field, Field::Spacing | Field::Position))
        });
        let meant =
            lacking.find(|field| field.resembles(text) || *field == Field::Number && index < first);
        if let Some(field) = meant {
            return Err(Fault {
                index,
                problem: format!(
                    "it is unclear whether \"{text:.60}\" is the {}",
                    field.name()
                ),
                remedy: "label it slot, guide, width_mm, spacing_mm (to the next slot) or \
                         position_mm; or call it \"note\", after the others, to have it ignored",
            });
        }
    }
    Ok(())
}
