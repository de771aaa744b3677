//! The names of S-parameters and of their ports.

use super::{Entry, Heading, Quantity, Unit, Words};

/// What may be written hard against a parameter's name, as in `ReS11`.
const PREFIXES: [&str; 12] = [
    "", "re", "im", "real", "imag", "db", "mag", "abs", "lin", "ang", "arg", "phase",
];
/// Stands where a parameter's name was taken out of a heading.
pub(super) const PLACE: char = '□';
/// How many places in a heading are tried for a name.
const TRIES: usize = 20;

/// A port, as a heading calls it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Port {
    /// Counted from 0: `1`, `Port1`, `WavePort1` and `Port1_T1` are all the first.
    Numbered(usize),
    /// A simulator's name that gives no number, such as `feed_t1` or `zmin`.
    Named(String),
}

impl Port {
    /// The port called `text`. A higher mode, as in `1:2` or `1(2)`, is no port of a network.
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (name, mode) = text.split_once([':', '(']).unwrap_or((text, "1"));
        let is_plain = |c: char| c.is_alphanumeric() || "_-. ".contains(c);
        if name.is_empty() || !name.chars().all(is_plain) || mode.trim_end_matches(')') != "1" {
            return None;
        }
        let port = name.strip_suffix("_t1").unwrap_or(name);
        let stem = port.trim_end_matches(|c: char| c.is_ascii_digit());
        let word = stem.trim_end_matches(['_', ' ']);
        match port[stem.len()..].parse::<usize>() {
            Ok(number) if matches!(word, "" | "p") || word.ends_with("port") => {
                number.checked_sub(1).map(Self::Numbered)
            }
            _ => Some(Self::Named(name.to_owned())),
        }
    }
}

impl Heading {
    /// The ports that the wave leaves and enters, as the heading calls them. Names are numbered in
    /// [`Quantity::Scattering`] as if the table had no others.
    pub fn ports(&self) -> Option<[Port; 2]> {
        split_ports(&self.subject).map(|(ports, _)| ports)
    }

    /// Whether this is the impedance to which S-parameters refer, by its words or its symbol.
    pub fn is_reference_impedance(&self) -> bool {
        let is_symbol = self
            .name
            .split('_')
            .any(|word| matches!(word, "z0" | "zo" | "zot" | "zref"));
        self.quantity == Quantity::ReferenceImpedance || is_symbol && self.ports().is_none()
    }

    /// Whether this reference impedance may be that of `port`. HFSS's `Zo(2)` names its own.
    pub fn may_refer_to(&self, port: &Port) -> bool {
        let symbols = ["zo(", "zot(", "z0(", "zref("];
        let after = (symbols.iter()).find_map(|symbol| Some(self.subject.split_once(symbol)?.1));
        let name = after.and_then(|text| text.split([')', ',']).next());
        name.filter(|name| Unit::named(name).is_none())
            .is_none_or(|name| Port::parse(name).as_ref() == Some(port))
    }
}

/// The parameter that the lower-case `label` names, and the label without it.
pub(super) fn split_parameter(label: &str) -> Option<(Entry, String)> {
    let (ports, rest) = split_ports(label)?;
    let entry = match &ports {
        [Port::Numbered(to), Port::Numbered(from)] => (*to, *from),
        [to, from] => (usize::from(to != from), 0),
    };
    Some((entry, rest))
}

fn split_ports(label: &str) -> Option<([Port; 2], String)> {
    find_name(label).or_else(|| comsol(label)).or_else(|| {
        let (port, rest) = reflecting_port(label)?;
        Some(([port.clone(), port], rest))
    })
}

/// The ports of COMSOL's `s-parameter, db, 21 component`, and the label without them.
fn comsol(label: &str) -> Option<([Port; 2], String)> {
    let (before, after) = label
        .split_once("s-parameter")?
        .1
        .split_once(" component")?;
    let (before, name) = before.rsplit_once([' ', ','])?;
    Some((numbered(name)?.0, format!("{before} {after}")))
}

/// The ports of the first name such as `s21` in `label`, and the label with [`PLACE`] for it.
pub(super) fn find_name(label: &str) -> Option<([Port; 2], String)> {
    label.match_indices('s').take(TRIES).find_map(|(at, _)| {
        let (before, after) = (&label[..at], &label[at + 1..]);
        let prefix = before.rsplit(|c: char| !c.is_alphabetic()).next()?;
        let (ports, rest) = match bracketed(after.strip_prefix('t').unwrap_or(after)) {
            Some((inside, rest)) if inside.contains(',') => (port_pair(inside)?, rest),
            _ if after.starts_with(['(', '[']) => numbered(&after[1..])?,
            _ => match split_cst(after) {
                Some((names, rest)) => (port_pair(names)?, rest),
                None => numbered(after.trim_start_matches(['_', '{']))?,
            },
        };
        // Rohde & Schwarz joins the part to the trace's name, as in `reTrc1_S11`.
        let before = before.replace("trc", " trc").replace('|', " abs ");
        PREFIXES
            .contains(&prefix)
            .then(|| (ports, format!("{before} {PLACE} {rest}")))
    })
}

/// What the brackets that open `text` hold, and what follows them.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix(['(', '['])?.split_once([')', ']'])
}

fn port_pair(text: &str) -> Option<[Port; 2]> {
    let (to, from) = text.split_once(',')?;
    Some([Port::parse(to)?, Port::parse(from)?])
}

/// The ports with their modes that start CST's `1(1),1(1)` or `zmax(1),zmin(1)`, and the rest.
fn split_cst(text: &str) -> Option<(&str, &str)> {
    fn after_port(text: &str) -> Option<&str> {
        let mode = text.trim_start_matches(char::is_alphanumeric);
        let (inside, rest) = bracketed(mode)?;
        (mode.len() < text.len() && inside.parse::<usize>().is_ok()).then_some(rest)
    }
    let second = after_port(text)
        .unwrap_or(digits(text).1)
        .strip_prefix(',')?;
    let rest = after_port(second)
        .or_else(|| Some(digits(second).1).filter(|_| after_port(text).is_some()))?;
    Some(text.split_at(text.len() - rest.len()))
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The ports that start `21`, `2_1` or `2,1`, and the rest.
fn numbered(text: &str) -> Option<([Port; 2], &str)> {
    let (first, rest) = digits(text);
    let second = (rest.strip_prefix([',', '_'])).map(|rest| digits(rest.trim_start()));
    // In `s11_28ghz` and `s21_2`, what follows the underscore is a frequency or a board's number.
    let is_port = |rest: &str| !rest.starts_with(|c: char| c.is_alphabetic() || c == '.');
    let (to, from, rest) = match second {
        Some((second, rest)) if !second.is_empty() && (first.len() != 2 || is_port(rest)) => {
            (first, second, rest)
        }
        _ if first.len() == 2 => (&first[..1], &first[1..], rest),
        _ => return None,
    };
    Some(([Port::parse(to)?, Port::parse(from)?], rest))
}

/// The port of HFSS's `vswr(1)` and `vswrt(feed_t1)`, CST's `vswr1` or `return loss, port 2`, and
/// the label without it.
fn reflecting_port(label: &str) -> Option<(Port, String)> {
    let simulated = label.split_once("vswr").and_then(|(before, after)| {
        let (name, rest) =
            bracketed(after.strip_prefix('t').unwrap_or(after)).unwrap_or(digits(after));
        let is_unit = Unit::named(name).is_some() || name == "ratio";
        Some((
            Port::parse(name).filter(|_| !is_unit)?,
            format!("{before} vswr {rest}"),
        ))
    });
    simulated.or_else(|| {
        let (before, after) = label.split_once("port")?;
        let (number, rest) = digits(after.trim_start_matches([' ', '_']));
        let rest = format!("{before} {rest}");
        let is_reflection =
            Quantity::of(&Words::of(&rest), None, &Unit::Unstated) == Quantity::Reflection;
        Some((Port::parse(number).filter(|_| is_reflection)?, rest))
    })
}

#[cfg(test)]
mod tests {
    use super::super::Part;
    use super::*;

    #[test]
    fn every_spelling_gives_its_parameter() {
        for (entry, texts) in [
            (
                (0, 0),
                &[
                    "dB(S(Port1,Port1)) []",
                    "dB(St(Feed_T1,Feed_T1)) []",
                    "mag(S(1:1,1:1))",
                ][..],
            ),
            (
                (0, 0),
                &[
                    "S1(1),1(1) [Magnitude / dB]",
                    "S1,1 (20) [Magnitude]",
                    "S1,1/abs,dB",
                ],
            ),
            (
                (0, 0),
                &[
                    "VSWR(1) []",
                    "VSWRt(Feed_T1)",
                    "VSWR1",
                    "|S_{11}|",
                    "S11_28GHz",
                    "S11 time gated",
                ],
            ),
            (
                (1, 0),
                &[
                    "dB(S(WavePort2:1,WavePort1:1))",
                    "re(St(P2_T1,P1_T1))",
                    "S[2,1]",
                    "ImS21",
                    "Re(S21)",
                    "Imag [S21]",
                ],
            ),
            (
                (1, 0),
                &[
                    "SZmax(1),Zmin(1) [Phase]",
                    "S2,1(1)",
                    "S2(1),1",
                    "DB(|S(2,1)|)",
                    "s2_1_db",
                ],
            ),
            (
                (1, 1),
                &["VSWR(2)", "Return loss, port 2 (dB)", "db:Trc4_S22"],
            ),
            ((9, 1), &["s10_2_db", "S10,2"]),
        ] {
            for text in texts {
                assert_eq!(
                    Heading::parse(text).quantity,
                    Quantity::Scattering(entry),
                    "{text}"
                );
            }
        }
        for (text, part) in [
            ("VSWR(1) []", Part::StandingWaveRatio),
            ("imTrc1_S11", Part::Imaginary),
            ("|S11|", Part::Magnitude),
        ] {
            assert_eq!(Heading::parse(text).part, Some(part), "{text}");
        }
    }

    #[test]
    fn higher_modes_and_derived_figures_are_no_parameters() {
        for text in [
            "dB(S(1:2,1:1))",
            "S1(2),1(1)",
            "S1,1(2)",
            "S11_Resistance",
            "S11 |Z|",
            "S21 Delay(s)",
            "abs(a,b)",
            "Size (x,y)",
            "Gain, port 2",
        ] {
            let quantity = Heading::parse(text).quantity;
            assert!(!matches!(quantity, Quantity::Scattering(_)), "{text}");
        }
    }
}
