//! The reference impedances that CST and HFSS write in columns beside a curve.

use num_complex::Complex64;

use super::Reader;
use super::sweep::Column;
use crate::input::InputError;
use crate::input::heading::{Part, Port};
use crate::network::Network;

/// What a table's parameters refer to unless it says otherwise, in Ω.
const USUAL_REFERENCE: f64 = 50.0;

impl Reader<'_> {
    /// `network` referred to the impedances beside its `columns`. Those of a reflection are its
    /// port's. A port with no reflection takes those of a transmission to or from it.
    pub(super) fn with_references(
        &mut self,
        network: Network,
        columns: &[Column],
    ) -> Result<Network, InputError> {
        let mut references: Vec<Option<Vec<Complex64>>> = vec![None; network.ports()];
        let is_reflection = |column: &&Column| column.curve.entry.0 == column.curve.entry.1;
        let (reflections, transmissions): (Vec<_>, Vec<_>) =
            columns.iter().partition(is_reflection);
        for column in reflections.into_iter().chain(transmissions) {
            let (to, from) = column.curve.entry;
            let named = column.curve.heading.ports();
            let named = named.unwrap_or([to, from].map(Port::Numbered));
            for (port, name) in [to, from].into_iter().zip(&named) {
                if references[port].is_none() {
                    references[port] = self.impedances(column, name)?;
                    if to != from && references[port].is_some() {
                        let label = &column.curve.heading.text;
                        self.assume(format!(
                            "port {} takes the reference impedance beside \"{label:.40}\"",
                            port + 1
                        ));
                    }
                }
            }
        }
        match references.iter().position(Option::is_none) {
            Some(_) if references.iter().all(Option::is_none) => {
                self.follow_custom("a table gives no reference impedance, so 50 Ω is assumed");
                return Ok(network);
            }
            Some(_) => self.assume(
                "not every port has a reference impedance, so 50 Ω is assumed for the rest",
            ),
            None => {}
        }
        let impedance = |point: usize, port: usize| {
            references[port]
                .as_ref()
                .map_or(USUAL_REFERENCE.into(), |all| all[point])
        };
        Ok(network.with_references(impedance))
    }

    /// The first reference impedances of `port` that stand after `column`, or else before it.
    fn impedances(
        &self,
        column: &Column,
        port: &Port,
    ) -> Result<Option<Vec<Complex64>>, InputError> {
        let (block, start) = (column.curve.block, column.curve.column);
        let read = |parts: &[Option<Part>], lowest: f64| {
            let all = &block.reference_columns;
            let (before, after) = all.split_at(all.partition_point(|index| *index < start));
            let mut nearest = after.iter().chain(before.iter().rev()).copied();
            let found = nearest.find(|index| {
                let heading = &block.headings[*index];
                let is_of_curve = |variable| column.curve.variables.contains(variable);
                parts.contains(&heading.part)
                    && heading.may_refer_to(port)
                    && heading.variables.iter().all(is_of_curve)
            });
            found
                .map(|index| self.numbers(block, index, &column.rows, lowest))
                .transpose()
        };
        let other = |part| {
            Ok::<_, InputError>(
                read(&[Some(part)], f64::MIN)?.unwrap_or_else(|| vec![0.0; column.rows.len()]),
            )
        };
        let all: Vec<Complex64> = if let Some(real) = read(&[Some(Part::Real), None], 0.0)? {
            real.into_iter()
                .zip(other(Part::Imaginary)?)
                .map(|(r, x)| Complex64::new(r, x))
                .collect()
        } else if let Some(sizes) = read(&[Some(Part::Magnitude)], 0.0)? {
            let pairs = sizes.into_iter().zip(other(Part::Phase)?);
            pairs
                .map(|(size, angle)| Complex64::from_polar(size, angle.to_radians()))
                .collect()
        } else {
            return Ok(None);
        };
        Ok(all.iter().any(|z| *z != Complex64::ZERO).then_some(all))
    }
}
