//! Column headings, in the words of analysers, chambers, simulators and people.
//!
//! Every reader of a table learns here what a column holds, so that a heading means the same to
//! every command. What a reader does with the column is the reader's own affair.

mod component;
mod expression;
mod hfss;
mod loss;
mod parameter;
mod part;
mod plane;
mod quantity;
#[cfg(test)]
mod tests;
mod unit;
mod variables;

pub(crate) use component::Component;
pub(crate) use parameter::Port;
use parameter::split_parameter;
pub(crate) use part::Part;
pub(crate) use quantity::{Axis, Entry, Quantity};
pub(crate) use unit::{Reference, Unit};
pub(crate) use variables::Variable;

/// The words for where a positioner was, and for where it was told to go.
const READ_BACK: &[&str] = &[
    "actual", "act", "measured", "meas", "encoder", "readback", "true", "reported",
];
const COMMANDED: &[&str] = &[
    "commanded",
    "command",
    "cmd",
    "target",
    "set",
    "setpoint",
    "nominal",
    "requested",
    "desired",
    "demand",
];

/// What a column's heading says. Letter case and punctuation do not matter.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    /// As it is written.
    pub text: String,
    /// In lower case, without the variables.
    pub subject: String,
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
        let (name, mut unit) = unit::split(&subject, &words);
        let entry = parameter.as_ref().map(|(entry, _)| *entry);
        let mut quantity = match parameter.filter(|(_, rest)| expression::is_expression(rest)) {
            // A transmission with an offset or a reference is still a pattern's level.
            Some(((to, from), _)) if to != from => Quantity::Level,
            Some(_) => Quantity::Other,
            None => Quantity::of(&words, entry, &unit),
        };
        let is_negated = matches!(quantity, Quantity::Scattering(_)) && loss::is_negated(&subject);
        let is_loss = is_negated || loss::is_named(&words, quantity);
        if quantity == Quantity::Level && !is_loss && unit::is_decibels_per_metre(&subject) {
            quantity = Quantity::AntennaFactor;
        }
        if quantity.is_power_ratio() {
            unit = unit::of_power_ratio(unit, &words);
        }
        let part = Part::of(&words, quantity, &unit);
        if is_negated && part.is_some_and(|part| part != Part::Magnitude) {
            quantity = Quantity::Other;
        }
        Self {
            text: text.to_owned(),
            name,
            component: Component::of(&plane::without(&words), quantity),
            part,
            is_loss,
            quantity,
            unit,
            variables,
            words,
            subject,
        }
    }

    /// Whether the levels are relative to their own peak.
    pub fn is_normalised(&self) -> bool {
        self.words.mention(&["norm", "relative"])
    }

    /// Whether this is gain over the accepted power, as HFSS and CST define their plain gain.
    pub fn omits_mismatch(&self) -> bool {
        let words = &self.words;
        // As in CST's `Gain,Phi=0.0 [dB]` and `Gain,3D,Max. Value`.
        let is_template = self.text.to_lowercase().starts_with("gain,");
        self.quantity == Quantity::Gain
            && (words.has(&["ieee", "accepted"]) || hfss::is_simulated(words) || is_template)
    }

    /// Whether the word polarisation is there, in any spelling.
    pub fn names_polarisation(&self) -> bool {
        self.words.has(&["pol", "component"]) || self.words.start_with(&["polari"])
    }

    /// Whether this is a scan's limit or step, as in `Phi start = 0`, and no fixed value.
    pub fn describes_scan(&self) -> bool {
        (self.words).has(&[
            "start", "stop", "step", "from", "to", "min", "max", "range", "span",
        ])
    }

    /// The name of what a positioner read back, if it did: `azimuth` for `actual_azimuth`.
    pub fn read_back(&self) -> Option<String> {
        self.words
            .has(READ_BACK)
            .then(|| self.name_without(READ_BACK))
    }

    /// Whether this is where a positioner was told to go.
    pub fn is_command(&self) -> bool {
        self.words.has(COMMANDED)
    }

    /// Whether a word is there that means an angle only where no column says so more plainly.
    pub fn suggests_angle(&self) -> bool {
        self.words.has(&[
            "rotation",
            "rot",
            "rotor",
            "rotator",
            "heading",
            "bearing",
            "direction",
            "dir",
            "yaw",
            "pitch",
            "roll",
            "pan",
            "tilt",
            "winkel",
            "drehung",
            "angulo",
            "ángulo",
            "angolo",
        ])
    }

    /// Whether the values are the squares of a magnitude, as in `|E|^2`.
    pub fn is_squared(&self) -> bool {
        let subject = self.subject.replace('²', "^2").replace("**", "^");
        let squares = ["|^2", ")^2", "v^2", "e^2"];
        self.words.has(&["squared"]) || squares.iter().any(|square| subject.contains(square))
    }

    /// Whether this is a reference channel's or a standard antenna's level.
    pub fn is_of_reference(&self) -> bool {
        matches!(
            self.words.first(),
            "ref" | "reference" | "forward" | "horn" | "sgh"
        )
    }

    /// The name without any word for a command: `azimuth` for `Target azimuth`.
    pub fn commanded(&self) -> String {
        self.name_without(COMMANDED)
    }

    fn name_without(&self, words: &[&str]) -> String {
        let kept = self.name.split('_').filter(|word| !words.contains(word));
        kept.collect::<Vec<_>>().join("_")
    }

    /// Whether this is what was sent, as `Tx power` is, and not what was received.
    pub fn is_of_transmitter(&self) -> bool {
        (self.words).has(&["tx", "transmit", "transmitted", "source", "generator"])
    }

    /// The principal plane that is named, if one alone is: `E-plane`, `xz-plane`, `vertical plane`.
    pub fn plane(&self) -> Option<&'static str> {
        plane::named(&self.words)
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
    let text = text.replace('（', "(").replace('）', ")");
    hfss::close_hfss_name(unit::close_gaps(text.trim()))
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
