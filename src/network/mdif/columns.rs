//! What the names on the `%` lines of an MDIF block say about its numbers.

use std::collections::BTreeMap;

use num_complex::Complex64;

use crate::input::heading::{Entry, Part, Quantity, Unit};
use crate::input::{Flag, Heading, remedy};
use crate::network::fault::{Fault, fault};
use crate::network::touchstone::{Format, push_numbers};
use crate::network::traces::{Traces, chosen_entry};
use crate::network::{Known, ReadOptions};

/// Where the one or two numbers of a value stand among those of a frequency.
#[derive(Clone, Copy, Default)]
struct Pair {
    first: Option<usize>,
    second: Option<usize>,
    /// Where the names say it, and not the option line.
    format: Option<Format>,
    is_in_radians: bool,
}

#[derive(Default)]
pub(super) struct Columns {
    /// How many numbers a frequency has, itself included.
    pub width: usize,
    /// In Hz, where the frequency's name gives it.
    pub frequency_unit: Option<f64>,
    starts_with_frequency: bool,
    has_repeat: bool,
    parameters: BTreeMap<Entry, Pair>,
    /// By port.
    impedances: BTreeMap<usize, Pair>,
}

impl Columns {
    /// The columns called `names`, such as `freq(real)`, `S[2,1](complex)`, `n21x` and `s21_db`.
    pub fn named(names: &[&str], options: &ReadOptions) -> Self {
        let mut columns = Self::default();
        for name in names {
            let name = name.to_lowercase();
            let typed = |kind| name.strip_suffix(kind);
            let real = ["(real)", "(1)", "(int)", "(0)"]
                .into_iter()
                .find_map(typed);
            let complex = ["(complex)", "(3)"].into_iter().find_map(typed);
            let is_complex = real.or(complex).map(|_| complex.is_some());
            columns.add(real.or(complex).unwrap_or(&name), is_complex, options);
        }
        columns
    }

    /// The columns of a one- or two-port in Touchstone's order, whose first line is `line`.
    pub fn unnamed(line: &str) -> Result<Self, Fault> {
        let mut values = Vec::new();
        push_numbers(line, &mut values)?;
        let names = ["f", "s11", "s21", "s12", "s22"];
        match values.len() {
            count @ (3 | 9) => Ok(Self::named(&names[..=count / 2], &ReadOptions::default())),
            _ => fault(
                "this block does not name its columns",
                "add a line such as \"% F n11x n11y\"",
            ),
        }
    }

    /// Takes in the next column, whose type says whether it `is_complex` or says nothing.
    fn add(&mut self, name: &str, is_complex: Option<bool>, options: &ReadOptions) {
        let place = self.width;
        let half = half_of_pair(name);
        let heading = Heading::parse(half.as_ref().map_or(name, |(whole, _)| whole));
        let entry = chosen_entry(&heading, options);
        let port = (name.strip_prefix("portz["))
            .and_then(|rest| rest.strip_suffix(']')?.parse::<usize>().ok());
        let is_part = half.is_some() || heading.part.is_some() || heading.unit.is_decibels();
        let is_pair = is_complex
            .unwrap_or(port.is_some() || entry.is_some() && !is_part || name.ends_with(']'));
        self.width += 1 + usize::from(is_pair);
        if place == 0 {
            self.starts_with_frequency = heading.quantity == Quantity::Frequency && !is_pair;
            self.frequency_unit = heading.unit.hertz();
            return;
        }
        let pair = match (port, entry) {
            (Some(port @ 1..), _) => self.impedances.entry(port - 1).or_default(),
            (_, Some(entry)) => self.parameters.entry(entry).or_default(),
            _ => return,
        };
        let is_second = half.is_some_and(|(_, is_second)| is_second)
            || matches!(heading.part, Some(Part::Imaginary | Part::Phase));
        if is_pair || is_second {
            self.has_repeat |= pair.second.replace(self.width - 1).is_some();
            pair.is_in_radians = heading.unit == Unit::Degrees(1f64.to_degrees());
        }
        if is_pair || !is_second {
            self.has_repeat |= pair.first.replace(place).is_some();
            pair.format = match heading.part {
                _ if heading.unit.is_decibels() => Some(Format::DecibelAngle),
                Some(Part::Real) => Some(Format::RealImaginary),
                Some(Part::Magnitude) => Some(Format::MagnitudeAngle),
                _ => None,
            };
        }
    }

    pub fn has_parameters(&self) -> bool {
        !self.parameters.is_empty()
    }

    /// The parameters in `values`, whose pairs are in `format` unless their names give another.
    pub fn traces(&self, values: &[f64], format: Format) -> Result<Traces, Fault> {
        if !self.starts_with_frequency {
            return fault(
                "this block's first column is not the frequency",
                "export a sweep over frequency",
            );
        }
        let trace =
            |(&entry, pair): (&Entry, &Pair)| Some((entry, self.trace(pair, values, format)?));
        match self.parameters.iter().map(trace).collect() {
            Some(traces) if !self.has_repeat => Ok(traces),
            _ => fault(
                "this block names a parameter twice, or only half of one",
                remedy![
                    "choose the columns with ",
                    Flag("trace"),
                    " S11=TEXT, or export it again"
                ],
            ),
        }
    }

    /// The reference impedances of all `ports` over frequency, if the columns give them.
    pub fn impedances(
        &self,
        values: &[f64],
        format: Format,
        ports: usize,
    ) -> Option<Vec<Vec<Complex64>>> {
        let of_port = |port| {
            let (_, all) = self.trace(self.impedances.get(&port)?, values, format)?;
            all.iter().all(|z| z.is_finite()).then_some(all)
        };
        (0..ports).map(of_port).collect()
    }

    fn trace(
        &self,
        pair: &Pair,
        values: &[f64],
        format: Format,
    ) -> Option<(Known, Vec<Complex64>)> {
        let first = pair.first?;
        let known = match (pair.second, pair.format) {
            (Some(_), _) => Known::Complex,
            (None, Some(Format::DecibelAngle | Format::MagnitudeAngle)) => Known::Magnitude,
            (None, _) => return None,
        };
        let scale = if pair.is_in_radians {
            1f64.to_degrees()
        } else {
            1.0
        };
        let value = |record: &[f64]| {
            let second = pair.second.map_or(0.0, |place| scale * record[place]);
            pair.format.unwrap_or(format).complex(record[first], second)
        };
        Some((known, values.chunks_exact(self.width).map(value).collect()))
    }
}

/// The parameter of which `n21x`, `n21y`, `s21r` or `s21i` is one number, and whether the second.
fn half_of_pair(name: &str) -> Option<(String, bool)> {
    let rest = name.strip_prefix(['n', 's'])?;
    let ports = rest.strip_suffix(['x', 'y', 'r', 'i'])?;
    let is_numbered = ports.len() > 1 && ports.chars().all(|c| c.is_ascii_digit() || c == '_');
    is_numbered.then(|| (format!("s{ports}"), name.ends_with(['y', 'i'])))
}
