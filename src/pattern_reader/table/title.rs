//! What a title row, or a name in a column of text, says of the levels that it stands for.

use super::heading::{Heading, Role};
use crate::input::Row;
use crate::input::heading::{Axis, Component, Variable};

/// A title of more words than this is a sentence, and names no curve.
const MOST_NAME_WORDS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Title {
    /// The plane, as a cut's label; or empty.
    pub label: String,
    /// A name that tells a cut from others and fixes no plane, such as `Azimuth cut`; or empty.
    pub name: String,
    pub component: Option<Component>,
    /// The values of a simulation's design variables.
    pub variables: Vec<Variable>,
}

impl Title {
    pub fn of_row(row: &Row) -> Self {
        let text = row.cells.join(" ");
        // CST lists every design variable, and any of them may be called phi.
        if let Some((_, list)) = text.split_once('{') {
            return Self {
                variables: Heading::parse(list).variables.clone(),
                ..Self::default()
            };
        }
        Self::parse(text.trim_start_matches(['#', '!', '%', '/', ' ']), false)
    }

    /// `is_polarisation` says that `text` stands in a column of polarisations.
    pub fn parse(text: &str, is_polarisation: bool) -> Self {
        let said = Heading::parse(text);
        if said.describes_scan() {
            return Self::default();
        }
        let is_name = said.words.0.len() <= MOST_NAME_WORDS;
        let is_polarisation = is_polarisation || said.names_polarisation();
        // Beside a level's name, "Theta" and "V pol" are components.
        let pol = if is_polarisation { "pol" } else { "" };
        let component = Heading::parse(&format!("{text} {pol} level")).component;
        // "Vertical" and "Theta" may as well name a cut.
        let component = component.filter(|component| {
            use Component::{Horizontal, Phi, Theta, Vertical};
            is_name
                && (is_polarisation || !matches!(component, Horizontal | Vertical | Theta | Phi))
        });
        let names_cut = is_name
            && component.is_none()
            && said.label.is_empty()
            && said.frequency.is_none()
            && (said.component.is_some()
                || said.words.has(&["cut", "plane"])
                || said.words.iter().any(|word| Axis::named(word).is_some()));
        Self {
            label: said.label.clone(),
            name: if names_cut { text } else { "" }.to_owned(),
            component,
            variables: said.design_variables().cloned().collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The plane or, failing that, the cut's name.
    pub fn cut(&self) -> &str {
        if self.label.is_empty() {
            &self.name
        } else {
            &self.label
        }
    }

    /// Takes over whatever a `later` title states.
    pub fn update(&mut self, later: Self) {
        if !later.label.is_empty() || !later.name.is_empty() {
            (self.label, self.name) = (later.label, later.name);
        }
        self.component = later.component.or(self.component);
        let is_restated = |old: &Variable| later.variables.iter().any(|new| new.name == old.name);
        self.variables.retain(|old| !is_restated(old));
        self.variables.extend(later.variables);
    }

    /// Adds what the title says to the heading of a column of values.
    pub fn qualify(&self, heading: &mut Heading) {
        if heading.label.is_empty() {
            self.cut().clone_into(&mut heading.label);
        }
        if let Some(component) = self.component.filter(|_| heading.component.is_none()) {
            heading.component = Some(component);
            heading.text = format!("{} {component:?}", heading.text);
        }
        if heading.role == Role::Level {
            heading.variables.extend_from_slice(&self.variables);
        }
    }
}
