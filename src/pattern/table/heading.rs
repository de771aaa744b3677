//! What a column's header says that it holds.

use crate::input::{Header, parse_number};
use crate::pattern::frequency::frequencies_in;
use crate::pattern::{LevelUnit, Scale};
use crate::units::{Dimension, format_trimmed};

const ANGLES: &[&str] = &[
    "angle",
    "angles",
    "ang",
    "theta",
    "phi",
    "az",
    "azimuth",
    "el",
    "elevation",
    "position",
    "pos",
];
const LEVELS: &[&str] = &[
    "gain",
    "directivity",
    "level",
    "amp",
    "mag",
    "power",
    "field",
    "pattern",
    "signal",
    "rssi",
    "volt",
];
const DECIBELS: &[&str] = &[
    "db", "dbi", "dbic", "dbd", "dbm", "dbw", "dbv", "dbuv", "dbµv",
];
const POWERS: &[&str] = &["w", "mw", "uw", "µw", "nw"];
const VOLTAGES: &[&str] = &["v", "mv", "uv", "µv"];
/// The starts of words that mark a column as neither a coordinate nor a level.
const OTHERS: &[&str] = &[
    "phase",
    "return",
    "vswr",
    "axial",
    "ratio",
    "time",
    "index",
    "uncertain",
    "factor",
    "efficiency",
    "beamwidth",
];
/// A half-wave dipole's gain, which dBd are relative to.
const DIPOLE_DBI: f64 = 2.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Frequency,
    Angle,
    /// Text that names the row's cut.
    Label,
    Level,
    /// Known not to be needed.
    Other,
    Unknown,
}

/// The part of the field that a level column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Component {
    /// Co-polar, or not said.
    Plain,
    Cross,
    Total,
    /// θ or φ.
    Spherical,
    /// Left- or right-hand, horizontal or vertical.
    Paired,
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub text: String,
    pub role: Role,
    /// The lower-case runs of letters.
    pub words: Vec<String>,
    /// The frequency in Hz of a level column.
    pub frequency: Option<f64>,
    /// The cut of a level column, or empty.
    pub label: String,
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let plain = (text
            .to_lowercase()
            .replace(['°', 'º'], " deg ")
            .replace('μ', "µ"))
        .replace('θ', " theta ")
        .replace(['φ', 'ϕ'], " phi ");
        let words = plain.split(|c: char| !c.is_alphabetic());
        let mut heading = Self {
            text: text.to_owned(),
            role: Role::Unknown,
            words: words.filter(|w| !w.is_empty()).map(str::to_owned).collect(),
            frequency: Some(frequencies_in(text))
                .filter(|f| f.len() == 1)
                .map(|f| f[0]),
            label: String::new(),
        };
        heading.label = heading.cut_label(&plain).unwrap_or_default();
        heading.role = heading.find_role();
        heading
    }

    /// A column without a header.
    pub fn numbered(index: usize) -> Self {
        Self {
            text: format!("column {}", index + 1),
            ..Self::parse("")
        }
    }

    /// Whether one of `words` is a whole word of the header.
    pub fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    /// Whether one of `parts` is in a word, as `gain` is in `RealizedGainTotal`.
    pub fn mentions(&self, parts: &[&str]) -> bool {
        (self.words.iter()).any(|word| parts.iter().any(|part| word.contains(part)))
    }

    fn cut_label(&self, plain: &str) -> Option<String> {
        let fixed = ["phi", "theta"].into_iter().find_map(|name| {
            let rest = plain
                .rsplit_once(name)?
                .1
                .trim_start_matches([' ', '=', '\'', '_']);
            let end = rest.find(|c: char| !c.is_ascii_digit() && !"-.".contains(c));
            let value = parse_number(&rest[..end.unwrap_or(rest.len())])?;
            let is_frequency = self.frequency.is_some() && !plain.contains('=');
            (!is_frequency).then(|| fixed_angle_label(name, value))
        });
        fixed.or_else(|| {
            let name = self.words.concat();
            let plane = ["e", "h"].into_iter().find(|plane| {
                let whole = format!("{plane}plane");
                self.has(&[&whole]) || self.has(&[plane]) && name.contains(&whole)
            })?;
            Some(format!("{}-plane", plane.to_uppercase()))
        })
    }

    fn find_role(&self) -> Role {
        let first = self.words.first().map_or("", String::as_str);
        let name = Header::parse(&self.text).name;
        let in_level_unit = self.has(DECIBELS) || self.has(POWERS) || self.has(VOLTAGES);
        let starts = |starts: &[&str]| {
            (self.words.iter()).any(|word| starts.iter().any(|start| word.starts_with(start)))
        };
        let is_frequency =
            first.starts_with("freq") || first == "f" || name.is_empty() && self.hertz().is_some();
        if starts(OTHERS)
            || self.has(&["af", "arg", "cang", "re", "im", "real", "imag"])
            || first == "ang" && self.mentions(&["retheta", "rephi", "hcp", "rel"])
            || matches!(&*name, "s11" | "s22")
        {
            Role::Other
        } else if self.frequency.is_some() || first == "abs" {
            Role::Level
        } else if is_frequency && !in_level_unit {
            Role::Frequency
        } else if matches!(&*name, "cut" | "plane" | "label") {
            Role::Label
        } else if in_level_unit || starts(LEVELS) || self.is_power_ratio() || name == "s21" {
            if self.degrees().is_some() && self.label.is_empty() && !in_level_unit {
                Role::Other
            } else {
                Role::Level
            }
        } else if !self.label.is_empty() && !self.has(&["angle"]) {
            Role::Level
        } else if self.has(ANGLES)
            || self.degrees().is_some() && self.number().is_none() && !name.starts_with("s21")
        {
            Role::Angle
        } else if self.has(&["co", "copol", "copolar"]) || self.component() != Component::Plain {
            Role::Level
        } else {
            Role::Unknown
        }
    }

    /// The header's value if it is a number, bare or in degrees.
    pub fn number(&self) -> Option<f64> {
        parse_number(
            self.text
                .to_lowercase()
                .trim_end_matches("deg")
                .trim_end_matches('°'),
        )
    }

    /// Whether the header is nothing but a unit.
    pub fn is_unit(&self) -> bool {
        self.words.len() == 1
            && !self.text.contains(|c: char| c.is_ascii_digit())
            && (self.has(DECIBELS) || self.hertz().or(self.degrees()).is_some())
    }

    /// The size in Hz of the frequency unit that the header names.
    pub fn hertz(&self) -> Option<f64> {
        (self.words.iter()).find_map(|word| {
            Dimension::Frequency.scale(
                word.trim_start_matches("frequency")
                    .trim_start_matches("freq"),
            )
        })
    }

    /// The size in degrees of the angle unit that the header names.
    pub fn degrees(&self) -> Option<f64> {
        if self.has(&["deg", "degs", "degree", "degrees"]) {
            Some(1.0)
        } else {
            self.has(&["rad", "radian", "radians"])
                .then(|| 1f64.to_degrees())
        }
    }

    /// The size in volts of the header's unit of voltage, or 1.
    pub fn volts(&self) -> f64 {
        let sizes = [
            ("kv", 1e3),
            ("mv", 1e-3),
            ("uv", 1e-6),
            ("µv", 1e-6),
            ("nv", 1e-9),
        ];
        let found = sizes.into_iter().find(|(unit, _)| self.has(&[unit]));
        found.map_or(1.0, |(_, size)| size)
    }

    fn is_power_ratio(&self) -> bool {
        // A bare "dir" may be a direction.
        self.mentions(&["gain", "grlz"]) || self.says_directivity() && self.words != ["dir"]
    }

    fn says_directivity(&self) -> bool {
        self.mentions(&["directivity"])
            || self.has(&[
                "dir", "dirtotal", "dirtheta", "dirphi", "dirlhcp", "dirrhcp", "dirl",
            ])
    }

    pub fn is_linear(&self) -> bool {
        self.has(&["lin", "linear"])
    }

    pub fn level_unit(&self) -> Option<LevelUnit> {
        if self.has(DECIBELS) {
            Some(LevelUnit::Decibels)
        } else if self.has(POWERS)
            || self.is_power_ratio()
                && self.text.replace(' ', "").contains("[]")
                && !self.mentions(&["db"])
            || self.is_linear() && self.mentions(&["power", "gain", "directivity"])
        {
            Some(LevelUnit::Power)
        } else if self.has(VOLTAGES) && !self.has(&["pol"])
            || self.is_linear() && self.mentions(&["amp", "field", "volt"])
        {
            Some(LevelUnit::Amplitude)
        } else {
            None
        }
    }

    /// What to add to the column's decibels.
    pub fn offset_db(&self) -> f64 {
        if self.has(&["dbd"]) { DIPOLE_DBI } else { 0.0 }
    }

    pub fn scale(&self) -> Scale {
        if self.mentions(&["norm", "relative"]) {
            Scale::Relative
        } else if self.says_directivity() || self.has(&["d"]) && self.has(&["dbi"]) {
            Scale::Directivity
        } else if self.has(&["dbi", "dbic", "dbd"]) || self.says_realised() {
            Scale::RealisedGain
        } else {
            Scale::Relative
        }
    }

    pub fn says_realised(&self) -> bool {
        self.mentions(&["realised", "realized", "grlz"])
    }

    pub fn component(&self) -> Component {
        let spherical = self.mentions(&["theta", "phi"]) && self.label.is_empty()
            || self.mentions(&["gaintheta", "gainphi", "etheta", "ephi"]);
        if self.mentions(&["cross", "xpol"])
            || self.has(&["cx", "xp"])
            || self.has(&["x"]) && self.has(&["pol"])
        {
            Component::Cross
        } else if self.mentions(&["total"]) {
            Component::Total
        } else if self.mentions(&["lhcp", "rhcp", "horiz", "verti", "hpol", "vpol"]) {
            Component::Paired
        } else if spherical {
            Component::Spherical
        } else {
            Component::Plain
        }
    }

    /// The short name of an angle column.
    pub fn angle_name(&self) -> &str {
        let name = self
            .words
            .iter()
            .find(|word| ANGLES[3..].contains(&word.as_str()));
        name.map_or("angle", String::as_str)
    }
}

/// The label of the cut in which the angle `name` stays at `degrees`.
pub(super) fn fixed_angle_label(name: &str, degrees: f64) -> String {
    format!("{name} = {}°", format_trimmed(degrees, 3))
}
