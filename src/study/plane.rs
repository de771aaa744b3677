//! The plane of a cut, as its label or its file's name gives it.

use std::fmt;

/// The plane in which a cut lies. The order is that in which planes are preferred.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Plane {
    H,
    E,
    /// At this φ in whole degrees, from 0 to 179.
    Phi(i32),
    /// Swept in azimuth.
    Azimuth,
    /// Swept in elevation.
    Elevation,
    /// The cone at this θ in whole degrees.
    Theta(i32),
    /// A principal cut of a grid that runs along none of its lines, and the one square to it.
    ThroughPeak,
    AcrossPeak,
    /// Known only by a name, which may be empty.
    Unnamed(String),
}

impl Plane {
    /// The plane that a cut's label or a file's name states, as `E-plane`, `phi90` or `xz` do.
    pub fn named(text: &str) -> Option<Self> {
        let tokens = tokens(text);
        let all = || (0..tokens.len()).map(|at| &tokens[at..]);
        (all().find_map(Self::field_plane)).or_else(|| all().find_map(Self::by_coordinate))
    }

    fn field_plane(tokens: &[String]) -> Option<Self> {
        let is_noun = |word: &str| matches!(word, "plane" | "cut" | "ebene" | "plan" | "面");
        let letter = match tokens {
            [letter, noun, ..] | [noun, letter, ..] if is_noun(noun) => letter.as_str(),
            [word, ..] => {
                word.split_at_checked(1)
                    .filter(|(_, noun)| is_noun(noun))?
                    .0
            }
            [] => return None,
        };
        Self::of_letter(letter)
    }

    /// The plane of `e` or `h`.
    pub(super) fn of_letter(letter: &str) -> Option<Self> {
        match letter {
            "e" => Some(Self::E),
            "h" => Some(Self::H),
            _ => None,
        }
    }

    fn by_coordinate(tokens: &[String]) -> Option<Self> {
        let (word, rest) = tokens.split_first()?;
        let is_equation = rest.first().is_some_and(|token| token == "=");
        let rest = &rest[usize::from(is_equation)..];
        let unit = rest.get(1).map_or("", String::as_str);
        let value = rest.first().and_then(|token| token.parse::<f64>().ok());
        let degrees = value.filter(|value| !is_hertz(unit) && value.abs() <= 360.0);
        let degrees = degrees.map(|value| value.round() as i32);
        // `azimuth_2` is the second azimuth cut, and `az = 2` a cut in elevation.
        let is_fixed = degrees.is_some() && (is_equation || unit.starts_with("deg"));
        match word.strip_suffix("plane").unwrap_or(word) {
            "phi" => Some(Self::Phi(degrees?.rem_euclid(180))),
            "theta" => Some(Self::Theta(degrees?)),
            "xz" | "zx" | "xoz" => Some(Self::Phi(0)),
            "yz" | "zy" | "yoz" => Some(Self::Phi(90)),
            "xy" | "xoy" => Some(Self::Theta(90)),
            "az" | "azimuth" if is_fixed => Some(Self::Elevation),
            "el" | "elev" | "elevation" if is_fixed => Some(Self::Azimuth),
            "az" | "azimuth" => Some(Self::Azimuth),
            "el" | "elev" | "elevation" => Some(Self::Elevation),
            _ => None,
        }
    }

    /// The plane at right angles to this one, in the same terms.
    pub fn across(&self) -> Option<Self> {
        match self {
            Self::H => Some(Self::E),
            Self::E => Some(Self::H),
            Self::Phi(phi) => Some(Self::Phi((phi + 90) % 180)),
            Self::Azimuth => Some(Self::Elevation),
            Self::Elevation => Some(Self::Azimuth),
            Self::ThroughPeak => Some(Self::AcrossPeak),
            Self::AcrossPeak => Some(Self::ThroughPeak),
            Self::Theta(_) | Self::Unnamed(_) => None,
        }
    }

    /// Whether `other`, of the same data, lies at right angles to this plane.
    pub fn is_square_to(&self, other: &Self) -> bool {
        self.across().as_ref() == Some(other)
            || (*self == Self::AcrossPeak) != (*other == Self::AcrossPeak)
    }

    /// Its name as it follows "the".
    pub fn noun(&self) -> String {
        match self {
            Self::Phi(_) | Self::Theta(_) | Self::ThroughPeak | Self::AcrossPeak => {
                format!("cut {self}")
            }
            Self::Unnamed(name) if !name.is_empty() => format!("cut “{name}”"),
            _ => self.to_string(),
        }
    }

    pub fn is_of_a_field(&self) -> bool {
        matches!(self, Self::E | Self::H)
    }

    /// Whether the two names alone show that the planes differ.
    pub fn excludes(&self, other: &Self) -> bool {
        let terms = |plane: &Self| match plane {
            Self::H | Self::E => Some(0),
            Self::Phi(_) | Self::Theta(_) => Some(1),
            Self::Azimuth | Self::Elevation => Some(2),
            Self::ThroughPeak | Self::AcrossPeak | Self::Unnamed(_) => None,
        };
        self != other && terms(self).is_some() && terms(self) == terms(other)
    }
}

impl fmt::Display for Plane {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::H => f.write_str("H-plane"),
            Self::E => f.write_str("E-plane"),
            Self::Phi(phi) => write!(f, "phi = {phi}°"),
            Self::Theta(theta) => write!(f, "theta = {theta}°"),
            Self::Azimuth => f.write_str("azimuth cut"),
            Self::Elevation => f.write_str("elevation cut"),
            Self::ThroughPeak => f.write_str("through the peak"),
            Self::AcrossPeak => f.write_str("across the peak"),
            Self::Unnamed(name) if name.is_empty() => f.write_str("pattern"),
            Self::Unnamed(name) => f.write_str(name),
        }
    }
}

pub(super) fn is_hertz(token: &str) -> bool {
    matches!(token, "hz" | "khz" | "mhz" | "ghz")
}

/// The lower-case words, numbers and equals signs of `text`. A minus counts only after `=`, since
/// in a file's name it is a hyphen.
pub(super) fn tokens(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace(['φ', 'ϕ'], " phi ");
    let text = text.replace('θ', " theta ").replace('°', " deg ");
    let kind = |c: char| match c {
        'a'..='z' => Some(0),
        '0'..='9' | '.' => Some(1),
        '=' => Some(2),
        _ => c.is_alphabetic().then_some(3),
    };
    let letters: Vec<char> = text.chars().collect();
    let mut tokens: Vec<String> = Vec::new();
    let mut sign = "";
    for run in letters.chunk_by(|a, b| kind(*a) == kind(*b)) {
        let token = String::from_iter(run);
        if kind(run[0]).is_none() {
            let follows_equals = tokens.last().is_some_and(|last| last == "=");
            sign = if follows_equals && token.ends_with('-') {
                "-"
            } else {
                ""
            };
        } else if !token.trim_matches('.').is_empty() {
            tokens.push(format!(
                "{}{}",
                std::mem::take(&mut sign),
                token.trim_matches('.')
            ));
        }
    }
    tokens
}

/// `tokens` without the frequencies among them, such as `24`, `p`, `5`, `ghz`.
pub(super) fn without_frequencies(tokens: Vec<String>) -> Vec<String> {
    let is_number = |token: &mut String| token.parse::<f64>().is_ok();
    let mut kept: Vec<String> = Vec::new();
    for token in tokens {
        if !is_hertz(&token) {
            kept.push(token);
        } else if kept.pop_if(is_number).is_some() && kept.pop_if(|t| t == "p").is_some() {
            kept.pop_if(is_number);
        }
    }
    kept
}

/// One of a report's two planes. Where they are known as such, the H-plane is the first and the
/// E-plane the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    First,
    Second,
}

impl Rank {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];
}
