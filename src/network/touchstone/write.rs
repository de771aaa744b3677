//! Writing a Touchstone file.

use std::fmt::{self, Write};

use super::port_impedance::LABEL;
use crate::network::waves::Waves;
use crate::network::{Known, Network};

/// Version 1 allows no more pairs on a line.
const PAIRS_PER_LINE: usize = 4;

impl Network {
    /// The text of a Touchstone file, headed by `comments`, that reads back to the same bits.
    ///
    /// It is version 1, unless the ports have different reference resistances. References that are
    /// complex or change with frequency are written as HFSS writes them, in comments.
    /// Touchstone cannot leave out a phase or a parameter, so such a value is written as `NaN`:
    /// call [`Network::require_complete`] first, or use [`Network::to_csv`].
    pub fn to_touchstone(&self, comments: &[&str]) -> String {
        self.touchstone(comments, self.needs_touchstone_2())
    }

    /// Whether the ports' resistances differ, which version 1.0 cannot say.
    pub(crate) fn needs_touchstone_2(&self) -> bool {
        self.resistances()
            .is_some_and(|all| all.iter().any(|&r| r != all[0]))
    }

    /// As [`Network::to_touchstone`], but always version 2.0, which a `.ts` file must be.
    pub fn to_touchstone_2(&self, comments: &[&str]) -> String {
        self.touchstone(comments, true)
    }

    fn touchstone(&self, comments: &[&str], version_2: bool) -> String {
        let mut text = String::new();
        self.write_touchstone(&mut text, comments, version_2)
            .expect("a String takes any text");
        text
    }

    fn write_touchstone(
        &self,
        out: &mut String,
        comments: &[&str],
        version_2: bool,
    ) -> fmt::Result {
        for line in comments.iter().flat_map(|comment| comment.split('\n')) {
            writeln!(out, "! {}", line.replace(char::is_control, " ").trim_end())?;
        }
        if self.waves != Waves::Travelling {
            writeln!(out, "! {}", self.waves.comment())?;
        }
        let resistances = self.resistances();
        if version_2 {
            writeln!(out, "[Version] 2.0")?;
        }
        match &resistances {
            Some(ohms) => writeln!(out, "# Hz S RI R {}", ohms[0])?,
            None => writeln!(out, "!Data is not renormalized\n# Hz S RI")?,
        }
        if version_2 {
            self.write_keywords(out, resistances.as_deref())?;
        }
        for point in 0..self.frequencies.len() {
            self.write_record(out, point)?;
            if resistances.is_none() {
                write!(out, "! {LABEL}")?;
                for z in (0..self.ports).map(|port| self.reference(point, port)) {
                    write!(out, " {:e} {:e}", z.re, z.im)?;
                }
                writeln!(out)?;
            }
        }
        if version_2 {
            writeln!(out, "[End]")?;
        }
        Ok(())
    }

    fn write_keywords(&self, out: &mut String, resistances: Option<&[f64]>) -> fmt::Result {
        writeln!(out, "[Number of Ports] {}", self.ports)?;
        if self.ports == 2 {
            writeln!(out, "[Two-Port Data Order] 21_12")?;
        }
        writeln!(out, "[Number of Frequencies] {}", self.frequencies.len())?;
        if let Some(resistances) = resistances {
            let list: Vec<String> = resistances.iter().map(f64::to_string).collect();
            writeln!(out, "[Reference] {}", list.join(" "))?;
        }
        writeln!(out, "[Network Data]")
    }

    fn write_record(&self, out: &mut String, point: usize) -> fmt::Result {
        write!(out, "{}", self.frequencies[point])?;
        let mut matrix = self.matrix(point).to_vec();
        for (s, known) in matrix.iter_mut().zip(&self.known) {
            if *known == Known::Magnitude {
                *s *= f64::NAN;
            }
        }
        // A two-port alone goes by columns, and on one line.
        let by_columns;
        let rows = if let [s11, s12, s21, s22] = matrix[..] {
            by_columns = [s11, s21, s12, s22];
            by_columns.chunks(PAIRS_PER_LINE)
        } else {
            matrix.chunks(self.ports)
        };
        for line in rows.flat_map(|row| row.chunks(PAIRS_PER_LINE)) {
            for s in line {
                write!(out, " {:e} {:e}", s.re, s.im)?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
