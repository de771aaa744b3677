//! Data that no measurement gives: stand-ins for what was not measured, and gain in a reflection.

use std::path::Path;

use num_complex::Complex64;

use super::known::parameter_name;
use super::{Known, Network};
use crate::input::DiagnosticKind;
use crate::input::heading::Entry;
use crate::units::{format_frequency, power_db};

/// The largest magnitude that a passive port shows after an ordinary calibration: 1 dB.
pub(super) const MOST_REFLECTION: f64 = 1.122;
/// Analysers that do not write zero for a trace that they lack write −200 dB or less.
const PLACEHOLDER_LEVEL: f64 = 1e-9;
/// How nearly an ideal network conserves power, after rounding to a few digits.
const LOSSLESS: f64 = 1e-3;
/// How many parameters a warning names.
const NAMED: usize = 12;

impl Network {
    /// Marks what was not measured, and warns of that and of what cannot be physical.
    pub(super) fn check_plausibility(mut self, path: &Path) -> Self {
        let marked = self.mark_placeholders();
        if !marked.is_empty() {
            let name = |&(to, from): &Entry| parameter_name(self.ports, to, from);
            let names: Vec<String> = marked.iter().take(NAMED).map(name).collect();
            let more = if marked.len() > NAMED { ", …" } else { "" };
            let text = format!(
                "{}{more}: zero at every frequency, which is taken to mean not measured",
                names.join(", ")
            );
            self.warn(path, &text);
        }
        if let Some((port, point)) = self.active_reflection() {
            let text = format!(
                "{} reaches {:+.1} dB at {}, which no passive device can",
                parameter_name(self.ports, port, port),
                power_db(self.s(point, port, port).norm_sqr()),
                format_frequency(self.frequencies[point]),
            );
            let remedy =
                "check the calibration, and that the values are not a return loss or an SWR";
            self.note(path, DiagnosticKind::Data.says(text).remedy(remedy));
        }
        self
    }

    /// Marks the parameters that hold only a stand-in as [`Known::Missing`], and lists them. Complex
    /// ones keep their values, with which an ideal standard or fixture can still be used.
    ///
    /// The stand-in is zero, or 0 dB at 0° where a reflection has that too. A lossless network,
    /// such as an ideal thru, accounts for all its power, so its zeros are true.
    pub(super) fn mark_placeholders(&mut self) -> Vec<Entry> {
        let (ports, points) = (self.ports, self.frequencies.len());
        let constant = |(to, from): Entry| {
            let first = self.s(0, to, from);
            let is_same = |point| self.s(point, to, from) == first;
            (0..points).all(is_same).then_some(first)
        };
        let is_one = |entry| constant(entry) == Some(Complex64::ONE);
        let zeros_are_levels = (0..ports).any(|port| is_one((port, port)));
        let is_placeholder = |&entry: &Entry| {
            constant(entry).is_some_and(|s| s.norm() < PLACEHOLDER_LEVEL)
                || zeros_are_levels && is_one(entry)
        };
        let entries = (0..ports).flat_map(|from| (0..ports).map(move |to| (to, from)));
        let marked: Vec<Entry> = entries.filter(is_placeholder).collect();
        if marked.is_empty() || self.is_lossless() {
            return Vec::new();
        }
        self.known.resize(ports * ports, Known::Complex);
        for index in marked.iter().map(|(to, from)| to * ports + from) {
            if self.known[index] == Known::Magnitude {
                let values = self.s[index..].iter_mut().step_by(ports * ports);
                values.for_each(|s| *s *= f64::NAN);
            }
            self.known[index] = Known::Missing;
        }
        marked
    }

    /// Whether all the power into each port comes out again, at every frequency.
    fn is_lossless(&self) -> bool {
        let returned = |point, from| -> f64 {
            let powers = (0..self.ports).map(|to| self.s(point, to, from).norm_sqr());
            powers.sum()
        };
        let conserves =
            |point| (0..self.ports).all(|from| (returned(point, from) - 1.0).abs() < LOSSLESS);
        (0..self.frequencies.len()).all(conserves)
    }

    /// The port and the point of the largest reflection, if it is well above 1. Against a reactive
    /// reference a passive port may have one.
    fn active_reflection(&self) -> Option<(usize, usize)> {
        let power = |&(port, point): &(usize, usize)| self.s(point, port, port).norm_sqr();
        let points = 0..self.frequencies.len();
        let all = points.flat_map(|point| (0..self.ports).map(move |port| (port, point)));
        all.filter(|place| power(place) > MOST_REFLECTION.powi(2))
            .max_by(|a, b| power(a).total_cmp(&power(b)))
            .filter(|_| !self.has_reactive_reference())
    }
}
