//! A column's heading, with the part that the column plays in a table of levels.

use std::ops::{Deref, DerefMut};

use crate::input::heading::{Axis, Component, Part, Quantity, Reference, Unit, Variable};
use crate::input::{self, parse_number};
use crate::pattern::Scale;
use crate::pattern_reader::LevelUnit;
use crate::pattern_reader::frequency::frequencies_in;
use crate::units::{DIPOLE_DBI, format_trimmed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Frequency,
    Angle,
    /// Text that names the row's cut.
    Label,
    Level,
    /// What may tell sweeps apart, such as a design variable.
    Variable,
    /// Known not to be needed.
    Other,
    Unknown,
}

/// What the heading says, which this dereferences to, and what the table makes of it.
#[derive(Clone, Debug)]
pub(super) struct Heading {
    said: input::Heading,
    pub role: Role,
    /// The frequency in Hz of a level column.
    pub frequency: Option<f64>,
    /// The cut of a level column, or empty.
    pub label: String,
}

impl Deref for Heading {
    type Target = input::Heading;

    fn deref(&self) -> &input::Heading {
        &self.said
    }
}

impl DerefMut for Heading {
    fn deref_mut(&mut self) -> &mut input::Heading {
        &mut self.said
    }
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let said = input::Heading::parse(text);
        let swept = (said.variables.iter())
            .filter(|variable| variable.is_frequency())
            .find_map(|variable| Some((variable.value? * variable.unit.hertz()?).round()));
        let named = match frequencies_in(&said.subject)[..] {
            [frequency] => Some(frequency),
            _ => None,
        };
        let mut heading = Self {
            role: Role::Unknown,
            frequency: swept.or(named),
            label: cut_label(&said),
            said,
        };
        heading.role = heading.find_role();
        heading
    }

    /// A column without a header.
    pub fn numbered(index: usize) -> Self {
        let mut heading = Self::parse("");
        heading.text = format!("column {}", index + 1);
        heading
    }

    /// Whether the file gives the column no heading.
    pub fn is_bare(&self) -> bool {
        self.words.0.is_empty() && self.variables.is_empty() || self.words.0 == ["column"]
    }

    /// Whether the column holds angles or frequencies.
    pub fn is_coordinate(&self) -> bool {
        matches!(self.role, Role::Angle | Role::Frequency)
    }

    pub fn is_reflection(&self) -> bool {
        match self.quantity {
            Quantity::Scattering((to, from)) => to == from,
            quantity => quantity == Quantity::Reflection,
        }
    }

    /// Takes the column out of use, but for its name in messages.
    pub fn ignore(&mut self) {
        let text = std::mem::take(&mut self.text);
        *self = Self::parse("");
        (self.text, self.role) = (text, Role::Other);
    }

    /// The variables that are neither the frequency nor a direction.
    pub fn design_variables(&self) -> impl Iterator<Item = &Variable> {
        let is_design = |v: &&Variable| !v.is_frequency() && Axis::named(&v.name).is_none();
        self.variables.iter().filter(is_design)
    }

    fn find_role(&self) -> Role {
        let is_level_part = match self.part {
            None | Some(Part::Magnitude) => true,
            // CST heads any real-valued result so.
            Some(Part::Real) => self.quantity.is_power_ratio(),
            Some(_) => false,
        };
        let is_placed = self.frequency.is_some() || !self.label.is_empty();
        match self.quantity {
            Quantity::Other | Quantity::ReferenceImpedance | Quantity::AntennaFactor => Role::Other,
            _ if self.is_reflection() => Role::Other,
            Quantity::Frequency | Quantity::Angle(_) if self.frequency.is_some() => Role::Level,
            Quantity::Frequency => Role::Frequency,
            Quantity::Angle(_) if self.number().is_some() => Role::Unknown,
            Quantity::Angle(_) => Role::Angle,
            _ if !is_level_part => Role::Other,
            Quantity::Cut => Role::Label,
            Quantity::Unknown if is_placed || self.component.is_some() || self.part.is_some() => {
                Role::Level
            }
            Quantity::Unknown if self.unit.metres().is_some() => Role::Variable,
            Quantity::Unknown => Role::Unknown,
            _ => Role::Level,
        }
    }

    /// The header's value if it is a number, bare or in degrees.
    pub fn number(&self) -> Option<f64> {
        let text = self.text.to_lowercase();
        parse_number(text.trim_end_matches("deg").trim_end_matches(['°', 'º']))
    }

    /// Whether the header is nothing but a unit.
    pub fn is_unit(&self) -> bool {
        matches!(&self.words.0[..], [word] if Unit::named(word).is_some())
            && !self.text.contains(|c: char| c.is_ascii_digit())
    }

    /// The size in Hz of a unit of frequency, which a matrix's corner may name beside others.
    pub fn hertz(&self) -> Option<f64> {
        (self.unit.hertz()).or_else(|| self.words.iter().find_map(|w| Unit::named(w)?.hertz()))
    }

    /// The size in degrees of a unit of angle, likewise.
    pub fn degrees(&self) -> Option<f64> {
        (self.unit.degrees()).or_else(|| self.words.iter().find_map(|w| Unit::named(w)?.degrees()))
    }

    /// The size in volts of the header's unit of voltage, or 1.
    pub fn volts(&self) -> f64 {
        match self.unit {
            Unit::Volts(size) => size,
            _ => 1.0,
        }
    }

    /// The axis of an angle column, where the heading names one.
    pub fn axis(&self) -> Option<Axis> {
        match self.quantity {
            Quantity::Angle(axis) if self.role == Role::Angle => axis,
            _ => None,
        }
    }

    /// Makes the column one of angles, along `axis` if that is known.
    pub fn make_angle(&mut self, axis: Option<Axis>) {
        (self.role, self.quantity) = (Role::Angle, Quantity::Angle(axis));
        (self.component, self.part) = (None, None);
    }

    /// The unit of the levels, where the heading settles it.
    pub fn level_unit(&self) -> Option<LevelUnit> {
        let is_power = self.quantity.is_power_ratio() || self.quantity == Quantity::Power;
        let is_field = matches!(self.quantity, Quantity::Field | Quantity::Scattering(_));
        match self.unit {
            Unit::Decibels(_) => Some(LevelUnit::Decibels),
            Unit::Watts(_) => Some(LevelUnit::Power),
            _ if self.is_squared() && !self.is_logarithmic() => Some(LevelUnit::Power),
            Unit::Volts(_) => Some(LevelUnit::Amplitude),
            // An antenna factor is in 1/m.
            Unit::Metres(_) if self.quantity == Quantity::AntennaFactor => {
                Some(LevelUnit::Amplitude)
            }
            Unit::Linear if is_power => Some(LevelUnit::Power),
            Unit::Linear if is_field => Some(LevelUnit::Amplitude),
            _ => None,
        }
    }

    /// What corrects decibels taken the wrong way, as by HFSS's `dB20(GainTotal)` and `dB10(rETotal)`.
    pub fn decibel_correction(&self) -> f64 {
        let is_of_field = ["db20", "20*log", "20log"]
            .iter()
            .any(|f| self.subject.starts_with(f));
        match self.quantity {
            quantity if quantity.is_power_ratio() && is_of_field => 0.5,
            Quantity::Field if self.subject.starts_with("db10") => 2.0,
            _ => 1.0,
        }
    }

    /// What to add to the column's decibels.
    pub fn offset_db(&self) -> f64 {
        match self.unit {
            Unit::Decibels(Reference::Dipole) => DIPOLE_DBI,
            _ => 0.0,
        }
    }

    pub fn scale(&self) -> Scale {
        let is_absolute = matches!(
            self.unit,
            Unit::Decibels(Reference::Isotropic | Reference::Dipole)
        );
        if self.is_normalised() {
            Scale::Relative
        } else if self.quantity == Quantity::Directivity {
            Scale::Directivity
        } else if is_absolute
            || self.says_realised()
            || self.omits_mismatch()
            || self.quantity == Quantity::AntennaFactor
        {
            Scale::RealisedGain
        } else {
            Scale::Relative
        }
    }

    pub fn says_realised(&self) -> bool {
        self.quantity == Quantity::RealisedGain
    }

    /// Whether the column is the cross-polar level.
    pub fn is_cross(&self) -> bool {
        self.component == Some(Component::Cross)
    }

    /// The short name of an angle column.
    pub fn angle_name(&self) -> &'static str {
        self.axis().map_or("angle", Axis::name)
    }
}

/// Reads the short names that say something only as a pair: the levels `H` and `V` are
/// polarisations, `E` and `H` are planes, and so are `Azimuth` and `Elevation`.
pub(super) fn read_pairs(headings: &mut [Heading]) {
    let is_open =
        |h: &Heading| h.role == Role::Level && h.label.is_empty() && h.component.is_none();
    let open: Vec<usize> = (0..headings.len())
        .filter(|i| is_open(&headings[*i]))
        .collect();
    let find = |word: &[&str]| {
        let mut found = open.iter().filter(|i| headings[**i].words.has(word));
        found.next().copied().filter(|_| found.next().is_none())
    };
    let pair = |a, b| find(a).zip(find(b)).filter(|(a, b)| a != b);
    if let Some((h, v)) = pair(&["h"], &["v"]) {
        headings[h].component = Some(Component::Horizontal);
        headings[v].component = Some(Component::Vertical);
    } else if let Some((e, h)) = pair(&["e"], &["h"]) {
        (headings[e].label, headings[h].label) = ("E-plane".into(), "H-plane".into());
    } else if let Some((az, el)) = pair(&["az", "azimuth"], &["el", "elevation"]) {
        (headings[az].label, headings[el].label) = ("azimuth".into(), "elevation".into());
    }
}

/// The plane that `heading` names, and the angles that it holds fixed.
fn cut_label(heading: &input::Heading) -> String {
    let fixed = |variable: &Variable| {
        let degrees = variable.value? * variable.unit.degrees().unwrap_or(1.0);
        Some((Axis::named(&variable.name)?, degrees))
    };
    let mut angles: Vec<_> = heading.variables.iter().filter_map(fixed).collect();
    angles.sort_by_key(|(axis, _)| *axis != Axis::Phi);
    let angles = (angles.iter()).map(|(axis, degrees)| fixed_angle_label(axis.name(), *degrees));
    let plane = heading.plane().map(str::to_owned);
    plane
        .into_iter()
        .chain(angles)
        .collect::<Vec<_>>()
        .join(", ")
}

/// The label of the cut in which the angle `name` stays at `degrees`.
pub(in crate::pattern_reader) fn fixed_angle_label(name: &str, degrees: f64) -> String {
    format!("{name} = {}°", format_trimmed(degrees, 3))
}
