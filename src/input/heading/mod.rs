//! Column headings, in the words of analysers, chambers, simulators and people.
//!
//! Every reader of a table learns here what a column holds, so that a heading means the same to
//! every command. What a reader does with the column is the reader's own affair.

mod component;
mod parameter;
mod part;
mod quantity;
#[cfg(test)]
mod tests;
mod unit;
mod variables;

pub(crate) use component::Component;
pub(crate) use parameter::{Entry, split_parameter};
pub(crate) use part::Part;
pub(crate) use quantity::{Axis, Quantity};
pub(crate) use unit::{Reference, Unit};
pub(crate) use variables::Variable;

/// What a column's heading says. Letter case and punctuation do not matter.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    /// As it is written.
    pub text: String,
    /// The lower-case words before the unit, joined by `_`: `slot_offset` for `Slot Offset (mm)`.
    pub name: String,
    /// The lower-case runs of letters, with the unit's but without the variables'.
    pub words: Words,
    pub quantity: Quantity,
    /// The part of a field, such as θ or right-hand.
    pub component: Option<Component>,
    /// The part of a complex value, such as its phase.
    pub part: Option<Part>,
    pub unit: Unit,
    /// Whether the sign is turned: a loss, an attenuation and a return loss are positive.
    pub is_loss: bool,
    /// The values at which a sweep's other variables stand in this column.
    pub variables: Vec<Variable>,
}

impl Heading {
    /// Reads `Slot Offset (mm)`, `freq_ghz`, `dB(GainTotal) [] - Phi='0deg'`, `re:Trc1_S11`,
    /// `S1,1 [Magnitude / dB]` and the like.
    pub fn parse(text: &str) -> Self {
        let plain = plain(text);
        let (subject, variables) = variables::split(&plain);
        let parameter = split_parameter(&subject);
        let words = Words::of(parameter.as_ref().map_or(&subject, |(_, rest)| rest));
        let (name, unit) = unit::split(&subject, &words);
        let entry = parameter.map(|(entry, _)| entry);
        let quantity = Quantity::of(&words, entry, &unit);
        Self {
            text: text.to_owned(),
            name,
            component: Component::of(&words, quantity),
            part: Part::of(&words, quantity, &unit),
            is_loss: words.has(&["loss", "attenuation", "atten", "att", "rl", "il"])
                || words.mention(&["returnloss", "insertionloss", "pathloss", "cableloss"]),
            quantity,
            unit,
            variables,
            words,
        }
    }

    /// The variable called `name`, which is in lower case.
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }
}

/// `text` in lower case, with its symbols spelt out.
fn plain(text: &str) -> String {
    let text = text.trim().to_lowercase().replace('μ', "µ");
    let text = text.replace(['°', 'º'], " deg ").replace('−', "-");
    let text = text.replace('θ', " theta ").replace(['φ', 'ϕ'], " phi ");
    text.trim().to_owned()
}

/// The lower-case runs of letters in a heading.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Words(pub Vec<String>);

impl Words {
    fn of(text: &str) -> Self {
        let words = text.split(|c: char| !c.is_alphabetic());
        Self(words.filter(|w| !w.is_empty()).map(str::to_owned).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    pub fn first(&self) -> &str {
        self.iter().next().unwrap_or_default()
    }

    /// Whether one of `words` is a whole word.
    pub fn has(&self, words: &[&str]) -> bool {
        self.iter().any(|word| words.contains(&word))
    }

    /// Whether a word starts with one of `starts`.
    pub fn start_with(&self, starts: &[&str]) -> bool {
        (self.iter()).any(|word| starts.iter().any(|start| word.starts_with(start)))
    }

    /// Whether one of `parts` is in a word, as `gain` is in `RealizedGainTotal`.
    pub fn mention(&self, parts: &[&str]) -> bool {
        (self.iter()).any(|word| parts.iter().any(|part| word.contains(part)))
    }
}
