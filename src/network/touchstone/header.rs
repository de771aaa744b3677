//! The option line and the keywords, which say how the numbers are to be read.

use num_complex::Complex64;

use super::line::words;
use crate::input::heading::Entry;
use crate::input::parse_number;
use crate::network::convert::Immittance;
use crate::network::fault::{Fault, fault};
use crate::units::Dimension;

/// The most ports that a file may declare.
pub(super) const MAX_PORTS: usize = 9999;
const OPTION_REMEDY: &str = "write the option line as in \"# GHz S MA R 50\"";

/// How two numbers make a complex one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::network) enum Format {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

impl Format {
    pub fn complex(self, first: f64, second: f64) -> Complex64 {
        let polar = |magnitude| Complex64::from_polar(magnitude, second.to_radians());
        match self {
            Self::RealImaginary => Complex64::new(first, second),
            Self::MagnitudeAngle => polar(first),
            Self::DecibelAngle => polar((first * (std::f64::consts::LN_10 / 20.0)).exp()),
        }
    }
}

/// The line that starts with `#`.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::network) struct Options {
    /// The unit of frequency, in Hz.
    pub unit: f64,
    /// `None` for S-parameters.
    pub immittance: Option<Immittance>,
    pub format: Format,
    /// One for all ports, or one for each.
    pub resistances: Vec<f64>,
    /// Whether `R` stands without a value, as it does where comments give the references.
    pub defers_references: bool,
}

impl Options {
    /// Reads the fields after the `#`, in any order.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        fn set<T>(field: &mut Option<T>, value: T) -> bool {
            field.replace(value).is_none()
        }
        let (mut unit, mut immittance, mut format, mut resistances) = (None, None, None, None);
        let text = text.to_lowercase();
        let mut words = words(&text).peekable();
        while let Some(word) = words.next() {
            let understood = match word {
                "s" => set(&mut immittance, None),
                "z" => set(&mut immittance, Some(Immittance::Z)),
                "y" => set(&mut immittance, Some(Immittance::Y)),
                "h" => set(&mut immittance, Some(Immittance::H)),
                "g" => set(&mut immittance, Some(Immittance::G)),
                "ri" => set(&mut format, Format::RealImaginary),
                "ma" => set(&mut format, Format::MagnitudeAngle),
                "db" => set(&mut format, Format::DecibelAngle),
                "ohm" | "ohms" => true,
                "thz" => set(&mut unit, 1e12),
                _ if word == "r" || word.strip_prefix('r').and_then(parse_number).is_some() => {
                    let next = || words.next_if(|word| parse_number(word).is_some());
                    let all = [&word[1..]].into_iter().chain(std::iter::from_fn(next));
                    let values = all.filter(|word| !word.is_empty()).map(resistance);
                    let values = values.collect::<Result<Vec<_>, _>>()?;
                    set(&mut resistances, values)
                }
                _ => Dimension::Frequency
                    .scale(word)
                    .is_some_and(|hz| set(&mut unit, hz)),
            };
            if !understood {
                let problem = format!(
                    "\"{word:.40}\" is not valid in a Touchstone option line, or is repeated"
                );
                return fault(problem, OPTION_REMEDY);
            }
        }
        Ok(Self {
            unit: unit.unwrap_or(1e9),
            immittance: immittance.flatten(),
            format: format.unwrap_or(Format::MagnitudeAngle),
            defers_references: resistances.as_ref().is_some_and(Vec::is_empty),
            resistances: (resistances.filter(|all| !all.is_empty())).unwrap_or_else(|| vec![50.0]),
        })
    }
}

fn resistance(word: &str) -> Result<f64, Fault> {
    match parse_number(word) {
        Some(ohms) if ohms > 0.0 => Ok(ohms),
        _ => fault(
            format!("\"{word:.40}\" is not a reference resistance"),
            "write a positive number of ohms",
        ),
    }
}

/// The order in which a file lists the entries of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Rows,
    Columns,
    Lower,
    Upper,
}

/// What the lines before the data have said.
#[derive(Debug, Default)]
pub(super) struct Header {
    pub options: Option<Options>,
    pub version_2: bool,
    pub ports: Option<usize>,
    pub points: Option<usize>,
    two_port_order: Option<Order>,
    triangle: Option<Order>,
    references: Option<Vec<f64>>,
}

impl Header {
    /// Takes in the keyword `name`, in lower case and without its brackets.
    pub fn keyword(&mut self, name: &str, argument: &str) -> Result<(), Fault> {
        let word = words(argument).next().unwrap_or("").to_lowercase();
        let invalid = |remedy| fault(format!("[{name:.40}] cannot be \"{word:.40}\""), remedy);
        match (name, word.as_str(), word.parse::<usize>()) {
            ("version", ..) => match parse_number(&word) {
                Some(version) if (1.0..3.0).contains(&version) => self.version_2 = version >= 2.0,
                _ => return invalid("export the file as Touchstone 1 or 2"),
            },
            ("number of ports", _, Ok(ports @ 1..=MAX_PORTS)) => self.ports = Some(ports),
            ("number of ports", ..) => return invalid("write a whole number from 1 to 9999"),
            ("number of frequencies", _, Ok(points)) => self.points = Some(points),
            ("number of frequencies", ..) => return invalid("write a whole number"),
            ("two-port data order", "12_21", _) => self.two_port_order = Some(Order::Rows),
            ("two-port data order", "21_12", _) => self.two_port_order = Some(Order::Columns),
            ("two-port data order", ..) => return invalid("write 12_21 or 21_12"),
            ("matrix format", "full", _) => self.triangle = None,
            ("matrix format", "lower", _) => self.triangle = Some(Order::Lower),
            ("matrix format", "upper", _) => self.triangle = Some(Order::Upper),
            ("matrix format", ..) => return invalid("write Full, Lower or Upper"),
            ("reference", ..) => self.push_references(argument)?,
            ("number of noise frequencies", ..) => {}
            ("mixed-mode order", ..) => {
                return fault(
                    "mixed-mode data are not read",
                    "export single-ended parameters",
                );
            }
            _ => {
                let problem = format!("[{name:.40}] is not a Touchstone keyword");
                return fault(problem, "correct it, or make the line a comment with !");
            }
        }
        Ok(())
    }

    /// The order of a two-port's columns, where a keyword gives it.
    pub fn stated_order(&self) -> Option<[Entry; 4]> {
        Some(match self.triangle.or(self.two_port_order)? {
            Order::Rows => [(0, 0), (0, 1), (1, 0), (1, 1)],
            _ => [(0, 0), (1, 0), (0, 1), (1, 1)],
        })
    }

    /// Whether the option line leaves the references open, and no keyword gives them.
    pub fn lacks_references(&self) -> bool {
        let is_deferred = |options: &Options| options.defers_references;
        self.references.is_none() && self.options.as_ref().is_some_and(is_deferred)
    }

    /// Whether the list after `[Reference]` goes on in the next line.
    pub fn awaits_references(&self) -> bool {
        matches!((&self.references, self.ports), (Some(list), Some(ports)) if list.len() < ports)
    }

    pub fn push_references(&mut self, text: &str) -> Result<(), Fault> {
        let list = self.references.get_or_insert_default();
        words(text).try_for_each(|word| resistance(word).map(|ohms| list.push(ohms)))
    }

    /// Settles how the data of `ports` ports are laid out.
    pub fn layout(&self, ports: usize) -> Result<Layout, Fault> {
        let Some(mut options) = self.options.clone() else {
            return fault("no option line comes before the data", OPTION_REMEDY);
        };
        if let Some(references) = &self.references {
            options.resistances.clone_from(references);
        } else if let [ohms] = options.resistances[..] {
            options.resistances = vec![ohms; ports];
        }
        let count = options.resistances.len();
        if count != ports {
            let problem = format!("{count} reference resistances were given for {ports} ports");
            return fault(problem, "give one for each port");
        }
        if ports != 2 && matches!(options.immittance, Some(Immittance::G | Immittance::H)) {
            return fault("G and H parameters need two ports", "export S-parameters");
        }
        let order = match (self.triangle, ports, self.two_port_order) {
            (Some(order), ..) | (None, 2, Some(order)) => order,
            (None, 2, None) if self.version_2 => {
                return fault(
                    "nothing says whether S21 or S12 comes first",
                    "add \"[Two-Port Data Order] 21_12\" or \"12_21\" above the data",
                );
            }
            (None, 2, None) => Order::Columns,
            _ => Order::Rows,
        };
        Ok(Layout {
            options,
            ports,
            order,
            version_2: self.version_2,
        })
    }
}

/// How the numbers of one frequency make its S-matrix.
#[derive(Debug)]
pub(super) struct Layout {
    /// With one resistance for each port.
    pub options: Options,
    pub ports: usize,
    pub version_2: bool,
    order: Order,
}

impl Layout {
    /// How many numbers belong to one frequency, itself included.
    pub fn record_length(&self) -> usize {
        match self.order {
            Order::Rows | Order::Columns => 1 + 2 * self.ports * self.ports,
            Order::Lower | Order::Upper => 1 + self.ports * (self.ports + 1),
        }
    }

    /// Appends to `s` the matrix, by rows, that the pairs in `values` stand for.
    pub fn push_matrix(&self, values: &[f64], s: &mut Vec<Complex64>) {
        let (ports, start) = (self.ports, s.len());
        for row in 0..ports {
            s.extend((0..ports).map(|column| {
                let (low, high) = (row.min(column), row.max(column));
                let pair = match self.order {
                    Order::Rows => row * ports + column,
                    Order::Columns => column * ports + row,
                    Order::Lower => high * (high + 1) / 2 + low,
                    Order::Upper => low * ports + high - low * (low + 1) / 2,
                };
                self.options
                    .format
                    .complex(values[2 * pair], values[2 * pair + 1])
            }));
        }
        if let Some(immittance) = self.options.immittance {
            // Version 1 stores these matrices normalised, version 2 in ohms and siemens.
            if self.version_2 {
                immittance.normalise(&mut s[start..], &self.options.resistances);
            }
            immittance.scatter(&mut s[start..], ports);
        }
    }
}
