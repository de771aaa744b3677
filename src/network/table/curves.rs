//! Which columns hold which parameters, and which of them the options choose.

use std::collections::BTreeMap;

use super::Reader;
use super::blocks::Block;
use crate::input::heading::{Entry, Port, Quantity, Reference, Unit, Variable};
use crate::input::{Heading, InputError};
use crate::network::known::parameter_name;
use crate::network::select::{needs_block, require_one_value, selected};
use crate::network::traces::{check_choices, chosen_entry, needs_choice};

/// The most ports that may go by names.
const NAMED_PORTS: usize = 99;

/// A column that holds part of a parameter.
pub(super) struct Curve<'a> {
    pub block: &'a Block<'a>,
    pub column: usize,
    pub heading: &'a Heading,
    pub entry: Entry,
    /// Those of its heading and of its block.
    pub variables: Vec<Variable>,
    /// Whether neither the heading nor an option names the parameter.
    pub is_guessed: bool,
}

impl<'a> Reader<'_> {
    /// The curves of the one sweep that the options leave. There is at least one.
    pub(super) fn curves(&mut self, all: &'a [Block<'a>]) -> Result<Vec<Curve<'a>>, InputError> {
        let (path, options) = (&self.table.path, self.options);
        let blocks = if options.selects_block() {
            std::slice::from_ref(&all[options.block(path, all.len())?])
        } else {
            all
        };
        let headings: Vec<&Heading> = blocks.iter().flat_map(|block| &block.headings).collect();
        let line = blocks[0].line;
        check_choices(path, &headings, options).map_err(|error| error.at(line))?;
        let mut curves = curves_of(blocks, |heading| chosen_entry(heading, options), false);
        if options.traces.is_empty() {
            self.number_ports(&mut curves);
            self.guess(blocks, &mut curves);
        }
        if curves.is_empty() {
            return Err(needs_choice(path, "no column names an S-parameter", &headings).at(line));
        }
        let curves = selected(path, curves, |curve| &curve.variables, options)?;
        if options.traces.is_empty() {
            require_one_value(
                path,
                curves.iter().flat_map(|curve| &curve.variables),
                options,
            )?;
        }
        if is_repeated_between_blocks(&curves) {
            require_one_value(
                path,
                curves.iter().flat_map(|curve| &curve.variables),
                options,
            )?;
            return Err(needs_block(path, all.len()));
        }
        for curve in &curves {
            let assumed = curve
                .block
                .assumptions
                .iter()
                .find(|(column, _)| *column == curve.column);
            if let Some((_, text)) = assumed {
                self.assume(text);
            }
            if curve.is_guessed {
                let name = parameter_name(2, curve.entry.0, curve.entry.1);
                self.assume(format!("\"{:.40}\" is taken as {name}", curve.heading.text));
            }
        }
        Ok(curves)
    }

    /// Adds the columns whose parameter can be guessed: a reflection is S11 and a transmission S21,
    /// unless a column names one. So is a lone level, if it has no heading or the user gave its unit.
    fn guess(&self, blocks: &'a [Block<'a>], curves: &mut Vec<Curve<'a>>) {
        let has_reflection = curves.iter().any(|curve| curve.entry.0 == curve.entry.1);
        let has_transmission = curves.iter().any(|curve| curve.entry.0 != curve.entry.1);
        let plain = |heading: &Heading| match heading.quantity {
            Quantity::Reflection if !has_reflection => Some((0, 0)),
            Quantity::Transmission if !has_transmission => Some((1, 0)),
            _ => None,
        };
        curves.extend(curves_of(blocks, plain, true));
        if let ([], [block]) = (&curves[..], blocks)
            && (block.is_unheaded || self.options.decibels.is_some())
        {
            let lone = curves_of(blocks, |h| (!h.is_expression()).then_some((0, 0)), true);
            if matches!(&lone[..], [only] if matches!(only.heading.quantity, Quantity::Unknown | Quantity::Level))
            {
                *curves = lone;
            }
        }
    }

    /// Numbers the ports that go by names: in the order in which they are first driven, or by
    /// the numbers in which alone they differ. Numbered ports keep their numbers.
    fn number_ports(&mut self, curves: &mut [Curve]) {
        let pairs: Vec<Option<[Port; 2]>> =
            curves.iter().map(|curve| curve.heading.ports()).collect();
        let ends = |end: usize| pairs.iter().flatten().map(move |pair| &pair[end]);
        let (mut names, mut taken) = (Vec::<&str>::new(), [false; 2 * NAMED_PORTS]);
        for port in ends(1).chain(ends(0)) {
            match port {
                Port::Numbered(number) if *number < NAMED_PORTS => taken[*number] = true,
                Port::Named(name)
                    if names.len() < NAMED_PORTS && !names.contains(&name.as_str()) =>
                {
                    names.push(name)
                }
                _ => {}
            }
        }
        let stem = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
        if names.iter().all(|name| stem(name) == stem(names[0])) {
            names.sort_by_key(|name| (name.len(), *name));
        }
        let free = (0..taken.len()).filter(|number| !taken[*number]);
        let numbers: Vec<(&str, usize)> = names.into_iter().zip(free).collect();
        let number = |port: &Port| match port {
            Port::Numbered(number) => *number,
            Port::Named(name) => numbers
                .iter()
                .find(|(known, _)| known == name)
                .map_or(NAMED_PORTS, |found| found.1),
        };
        for (curve, pair) in curves.iter_mut().zip(&pairs) {
            if let Some([to, from]) = pair {
                curve.entry = (number(to), number(from));
            }
        }
        if !numbers.is_empty() {
            let list = numbers
                .iter()
                .map(|(name, number)| format!("\"{name:.40}\" as port {}", number + 1));
            let list = list.collect::<Vec<_>>().join(", ");
            self.assume(format!(
                "the ports are taken by their names: {list} (--trace numbers them otherwise)"
            ));
        }
    }
}

/// The columns of `blocks` that can hold part of a parameter, and for which `entry` gives one.
fn curves_of<'a>(
    blocks: &'a [Block<'a>],
    entry: impl Fn(&Heading) -> Option<Entry>,
    is_guessed: bool,
) -> Vec<Curve<'a>> {
    let mut curves = Vec::new();
    for block in blocks {
        for (column, heading) in block.headings.iter().enumerate() {
            if let Some(entry) = entry(heading).filter(|_| can_be_parameter(heading)) {
                let variables = [&heading.variables[..], &block.variables].concat();
                curves.push(Curve {
                    block,
                    column,
                    heading,
                    entry,
                    variables,
                    is_guessed,
                });
            }
        }
    }
    curves
}

fn can_be_parameter(heading: &Heading) -> bool {
    let is_other = matches!(
        heading.quantity,
        Quantity::Frequency | Quantity::ReferenceImpedance | Quantity::Other
    ) && !heading.is_expression();
    let is_length = heading.unit.metres().is_some() && heading.part.is_none();
    let is_power = matches!(
        heading.unit,
        Unit::Decibels(Reference::Signal) | Unit::Watts(_)
    );
    !(heading.text.is_empty() || is_other || is_length || is_power)
}

/// Whether two blocks give the same part of one parameter in the same unit.
fn is_repeated_between_blocks(curves: &[Curve]) -> bool {
    let mut blocks = BTreeMap::new();
    curves.iter().any(|curve| {
        let key = (
            curve.entry,
            curve.heading.part,
            curve.heading.unit.is_decibels(),
        );
        !std::ptr::eq(*blocks.entry(key).or_insert(curve.block), curve.block)
    })
}
