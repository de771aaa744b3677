//! CITIfile, the Common Instrumentation Transfer and Interchange format of HP and Keysight.
//!
//! A package declares its variables and arrays, lists each variable's values, and then gives each
//! array between `BEGIN` and `END`, with the last variable changing fastest.

use std::path::Path;

use num_complex::Complex64;

use super::fault::{CUT_SHORT, Fault, fault};
use super::select::{find_value, needs_value};
use super::touchstone::{Format, push_numbers, unwrap_scpi};
use super::traces::{Traces, assemble, check_choices, chosen_entry, needs_choice};
use super::{Known, Network, ReadOptions};
use crate::input::heading::{Quantity, Unit};
use crate::input::{Heading, InputError, lines};

struct Variable {
    name: String,
    count: usize,
    values: Vec<f64>,
    /// The line of each value.
    lines: Vec<usize>,
}

struct Array {
    name: String,
    format: Format,
    known: Known,
    values: Vec<Complex64>,
}

#[derive(Default)]
struct Package {
    variables: Vec<Variable>,
    arrays: Vec<Array>,
    /// The product of the variables' counts.
    size: usize,
    /// How many lists and arrays have been closed.
    lists_read: usize,
    arrays_read: usize,
    section: Section,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Header,
    List,
    Array,
}

/// The numbered lines that are not comments.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> {
    // `unwrap_scpi` drops a lone BEGIN, which here opens an array.
    let unwrapped = |line| match str::trim(line) {
        "BEGIN" => "BEGIN",
        trimmed => unwrap_scpi(trimmed).trim_start(),
    };
    let lines = (1..).zip(lines(text).map(unwrapped));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '!']))
}

fn starts_package(line: &str) -> bool {
    line.get(..8)
        .is_some_and(|word| word.eq_ignore_ascii_case("citifile"))
}

pub(super) fn recognises(text: &str) -> bool {
    content(text).take(10).any(|(_, line)| starts_package(line))
}

pub(super) fn parse(path: &Path, text: &str, options: &ReadOptions) -> Result<Network, InputError> {
    let starts = content(text).filter(|(_, line)| starts_package(line));
    let starts: Vec<usize> = starts.map(|(number, _)| number).collect();
    let mut last = starts[options.block(path, starts.len())?];
    let first = last;
    let lines = content(text).skip_while(|(number, _)| *number <= first);
    let mut package = Package {
        size: 1,
        ..Package::default()
    };
    for (number, line) in lines.take_while(|(_, line)| !starts_package(line)) {
        last = number;
        let read = package.line(number, line, text.len());
        read.map_err(|f| InputError::new(path, f.problem, f.remedy).at(number))?;
    }
    if package.arrays.is_empty() || package.arrays_read < package.arrays.len() {
        return Err(InputError::new(path, "ends before its data do", CUT_SHORT).at(last));
    }
    package.network(path, options)
}

impl Package {
    /// `room` is the file's length, which no true count of values can pass.
    fn line(&mut self, number: usize, line: &str, room: usize) -> Result<(), Fault> {
        let (word, rest) = match line.as_bytes() {
            [b'0'..=b'9' | b'-' | b'+', ..] if self.section != Section::Header => ("", line),
            _ => line.split_once(char::is_whitespace).unwrap_or((line, "")),
        };
        match (self.section, word.to_uppercase().as_str()) {
            (_, "COMMENT") | (Section::Header, "NAME" | "CONSTANT") => {}
            (Section::Header, "VAR") if self.arrays_read == 0 => {
                self.declare_variable(rest, room)?
            }
            (Section::Header, "DATA") => self.declare_array(rest)?,
            (Section::Header, "VAR_LIST_BEGIN" | "SEG_LIST_BEGIN")
                if self.lists_read < self.variables.len() =>
            {
                self.section = Section::List
            }
            (Section::Header, "BEGIN") if self.arrays_read < self.arrays.len() => {
                self.section = Section::Array;
            }
            (Section::Header, _) => {
                return fault(
                    format!("\"{word:.40}\" has no place here in a CITI file"),
                    CUT_SHORT,
                );
            }
            (Section::List, "VAR_LIST_END" | "SEG_LIST_END" | "END") => {
                let variable = &self.variables[self.lists_read];
                require_count(variable.values.len(), variable.count)?;
                self.lists_read += 1;
                self.section = Section::Header;
            }
            (Section::List, "SEG") => {
                let [start, stop, count] = numbers(rest)?;
                let variable = &mut self.variables[self.lists_read];
                let left = variable.count.saturating_sub(variable.values.len());
                if !(1.0..=left as f64).contains(&count) || count.fract() != 0.0 {
                    return fault("this segment's count does not fit its VAR line", CUT_SHORT);
                }
                let step = (stop - start) / (count - 1.0).max(1.0);
                variable
                    .values
                    .extend((0..count as usize).map(|n| start + n as f64 * step));
                variable.lines.resize(variable.values.len(), number);
            }
            (Section::List, _) => {
                let variable = &mut self.variables[self.lists_read];
                variable.values.extend(numbers::<1>(line)?);
                variable.lines.push(number);
            }
            (Section::Array, "END") => {
                require_count(self.arrays[self.arrays_read].values.len(), self.size)?;
                self.arrays_read += 1;
                self.section = Section::Header;
            }
            (Section::Array, _) => {
                let array = &mut self.arrays[self.arrays_read];
                let [first, second] = match array.known {
                    Known::Complex => numbers(line)?,
                    _ => [numbers::<1>(line)?[0], 0.0],
                };
                array.values.push(array.format.complex(first, second));
            }
        }
        Ok(())
    }

    fn declare_variable(&mut self, text: &str, room: usize) -> Result<(), Fault> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let count = words.last().and_then(|word| word.parse::<usize>().ok());
        let (&[name, _, _], Some(count @ 1..)) = (&words[..], count) else {
            return fault(
                "this variable is malformed",
                "write it as in \"VAR FREQ MAG 201\"",
            );
        };
        self.size = self.size.saturating_mul(count);
        if self.size > room {
            return fault(
                format!("declares {} points, more than the file can hold", self.size),
                CUT_SHORT,
            );
        }
        self.variables.push(Variable {
            name: name.to_owned(),
            count,
            values: Vec::new(),
            lines: Vec::new(),
        });
        Ok(())
    }

    fn declare_array(&mut self, text: &str) -> Result<(), Fault> {
        let (name, format) = text
            .trim()
            .rsplit_once(char::is_whitespace)
            .unwrap_or_default();
        let (format, known) = match format.to_uppercase().as_str() {
            "RI" => (Format::RealImaginary, Known::Complex),
            "MAGANGLE" | "MA" => (Format::MagnitudeAngle, Known::Complex),
            "DBANGLE" => (Format::DecibelAngle, Known::Complex),
            "MAG" => (Format::MagnitudeAngle, Known::Magnitude),
            "DB" => (Format::DecibelAngle, Known::Magnitude),
            _ => {
                return fault(
                    "this array's format is not known",
                    "export it as RI, MAGANGLE or DBANGLE",
                );
            }
        };
        self.arrays.push(Array {
            name: name.trim().to_owned(),
            format,
            known,
            values: Vec::new(),
        });
        Ok(())
    }

    /// The frequency variable, and where the chosen sweep starts in an array and how it steps.
    fn sweep(
        &self,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<(&Variable, usize, usize), InputError> {
        let (mut frequency, mut start, mut stride) = (None, 0, 1);
        for variable in self.variables.iter().rev() {
            let Variable { name, values, .. } = variable;
            if frequency.is_none() && Heading::parse(name).quantity == Quantity::Frequency {
                frequency = Some((variable, stride));
            } else if variable.count > 1 || options.selected(name).is_some() {
                let listed = values.iter().map(|value| (*value, &Unit::Unstated));
                let chosen = options
                    .selected(name)
                    .and_then(|wanted| find_value(listed, wanted));
                let index = values.iter().position(|value| Some(*value) == chosen);
                start += stride
                    * index.ok_or_else(|| needs_value(path, name, values.clone(), options))?;
            }
            stride *= variable.count;
        }
        match frequency {
            Some((variable, step)) if !variable.values.is_empty() => Ok((variable, start, step)),
            _ => Err(InputError::new(
                path,
                "lists no frequencies",
                "export the data with their frequency list, or as Touchstone",
            )),
        }
    }

    fn network(&self, path: &Path, options: &ReadOptions) -> Result<Network, InputError> {
        let (frequency, start, step) = self.sweep(path, options)?;
        let swept = |array: &Array| -> Vec<Complex64> {
            let values = array.values[start..].iter().step_by(step);
            values.take(frequency.count).copied().collect()
        };
        let headings: Vec<Heading> = self
            .arrays
            .iter()
            .map(|array| Heading::parse(&array.name))
            .collect();
        let names: Vec<&Heading> = headings.iter().collect();
        check_choices(path, &names, options)?;
        let unnumbered = options.traces.is_empty()
            && matches!(names[..], [only] if only.text.eq_ignore_ascii_case("s"));
        let mut traces = Traces::new();
        for (array, heading) in self.arrays.iter().zip(&headings) {
            if let Some(entry) = chosen_entry(heading, options).or(unnumbered.then_some((0, 0)))
                && traces.insert(entry, (array.known, swept(array))).is_some()
            {
                return Err(needs_choice(path, "a parameter is given twice", &names));
            }
        }
        if traces.is_empty() {
            return Err(needs_choice(path, "no array names an S-parameter", &names));
        }
        let mut network = assemble(path, frequency.values.clone(), &frequency.lines, &traces)?;
        if unnumbered {
            network.warn(path, "the array \"S\" is taken as S11");
        }
        let impedances = (1..=network.ports).map(|port| {
            let name = format!("PortZ[{port}]");
            self.arrays
                .iter()
                .find(|array| array.name.eq_ignore_ascii_case(&name))
                .map(swept)
        });
        match impedances.collect::<Option<Vec<_>>>() {
            Some(all) if all.iter().flatten().all(|z| z.is_finite()) => {
                network = network.with_references(|point, port| all[port][point]);
            }
            _ => network.warn(path, "not every port has a PortZ array, so 50 Ω is assumed"),
        }
        let variables: Vec<&str> = self.variables.iter().map(|v| v.name.as_str()).collect();
        network.warn_of_unused_selections(path, &variables, options);
        network.sorted(path, &frequency.lines)
    }
}

/// The `N` numbers of a line. A comma separates them.
fn numbers<const N: usize>(text: &str) -> Result<[f64; N], Fault> {
    let mut values = Vec::with_capacity(N);
    push_numbers(text.replace(',', " ").trim(), &mut values)?;
    let count = values.len();
    values
        .try_into()
        .or_else(|_| fault(format!("this line has {count} numbers, not {N}"), CUT_SHORT))
}

fn require_count(found: usize, declared: usize) -> Result<(), Fault> {
    if found == declared {
        return Ok(());
    }
    fault(
        format!("this list has {found} values, but the file declares {declared}"),
        CUT_SHORT,
    )
}
