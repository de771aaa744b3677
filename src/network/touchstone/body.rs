//! The lines that follow a Touchstone file's header.

use num_complex::Complex64;

use super::header::{Header, Layout, Options};
use super::line::{
    ends_mid_number, keyword, push_numbers, push_plain, refuse_spreadsheet_error, split_comment,
};
use super::port_impedance::PortImpedances;
use crate::network::Network;
use crate::network::fault::{CUT_SHORT, Fault, fault};

/// The numbers in a line of noise parameters.
const NOISE_LENGTH: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Network,
    Noise,
    Ended,
}

/// The state of reading the lines after the header.
pub(super) struct Body<'a> {
    header: &'a Header,
    layout: Layout,
    section: Section,
    /// The line that a fault is reported at.
    pub blame: usize,
    /// The numbers of the frequency being read.
    record: Vec<f64>,
    record_line: usize,
    /// How many numbers follow the data on every line.
    pub surplus: usize,
    /// The line of each frequency.
    pub lines: Vec<usize>,
    frequencies: Vec<f64>,
    s: Vec<Complex64>,
    impedances: PortImpedances,
}

impl<'a> Body<'a> {
    pub fn new(layout: Layout, header: &'a Header) -> Self {
        Self {
            header,
            layout,
            section: Section::Network,
            blame: 1,
            record: Vec::new(),
            record_line: 1,
            surplus: 0,
            lines: Vec::new(),
            frequencies: Vec::new(),
            s: Vec::new(),
            impedances: PortImpedances::default(),
        }
    }

    pub fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        // Nearly every line is plain numbers, which need no search for a comment or a keyword.
        let (before, plain) = (self.record.len(), line.trim_ascii_start());
        if self.section != Section::Ended
            && !plain.is_empty()
            && push_plain(plain.as_bytes(), &mut self.record).is_some()
        {
            self.blame = number;
            return self.numbers(plain, before);
        }
        self.record.truncate(before);
        let (content, comment) = split_comment(line);
        if !content.is_empty() && self.section != Section::Ended {
            self.blame = number;
            refuse_spreadsheet_error(line)?;
            self.content(content)?;
        }
        if let Some(comment) = comment
            && self.section == Section::Network
            && self.layout.options.immittance.is_none()
        {
            self.impedances.comment(comment);
        }
        Ok(())
    }

    fn content(&mut self, content: &str) -> Result<(), Fault> {
        if let Some((name, _)) = keyword(content) {
            self.require_whole_record()?;
            self.section = match name.as_str() {
                "noise data" => Section::Noise,
                "end" => Section::Ended,
                _ => {
                    return fault(
                        format!("[{name:.40}] stands among the data"),
                        "move it above them",
                    );
                }
            };
        } else if let Some(fields) = content.strip_prefix('#') {
            // Ignoring this line, as the specification would, could misread all that follows.
            if Options::parse(fields).is_ok_and(|new| Some(&new) != self.header.options.as_ref()) {
                return fault(
                    "the options change among the data",
                    "keep one sweep in each file",
                );
            }
        } else if content == "END" {
            self.section = Section::Ended;
        } else {
            let before = self.record.len();
            push_numbers(content, &mut self.record)?;
            self.numbers(content, before)?;
        }
        Ok(())
    }

    /// Takes in the numbers that `content` added to the record, which held `before` of them.
    fn numbers(&mut self, content: &str, before: usize) -> Result<(), Fault> {
        let count = self.record.len() - before;
        if self.section == Section::Noise || self.starts_noise() {
            self.section = Section::Noise;
            self.record.clear();
            if count != NOISE_LENGTH {
                let problem =
                    format!("a line of noise data has {count} numbers, not {NOISE_LENGTH}");
                return fault(problem, CUT_SHORT);
            }
            return Ok(());
        }
        if before == 0 {
            self.record_line = self.blame;
            self.impedances
                .close(self.layout.ports, self.frequencies.len())?;
        }
        // Version 1 never splits a pair, so an odd count shows the next frequency starting early.
        let early = before > 0 && count % 2 == 1 && !self.layout.version_2;
        let length = self.layout.record_length();
        // A comma among blanks may have split one number in two, and shifted the rest.
        let trusted = || !(content.contains(',') && content.contains([' ', '\t', ';']));
        if before == 0 && self.frequencies.is_empty() && self.layout.ports <= 2 && trusted() {
            self.surplus = count.saturating_sub(length);
        }
        if self.surplus > 0 {
            if count != length + self.surplus {
                let problem = format!(
                    "this line has {count} numbers, where the first has {}",
                    length + self.surplus
                );
                return fault(problem, "check the port count in the file's name");
            }
            self.record.truncate(length);
        }
        if early || self.record.len() > length {
            self.blame = self.record_line;
            return self.wrong_length(if before > 0 { before } else { count });
        }
        if self.record.len() == length {
            self.push_record()?;
        }
        Ok(())
    }

    /// In version 1, only a step back in frequency marks the start of a two-port's noise data.
    fn starts_noise(&self) -> bool {
        let steps_back = |&last: &f64| self.record[0] * self.layout.options.unit <= last;
        !self.layout.version_2
            && self.layout.ports == 2
            && self.record.len() == NOISE_LENGTH
            && self.frequencies.last().is_some_and(steps_back)
    }

    fn push_record(&mut self) -> Result<(), Fault> {
        let frequency = self.record[0] * self.layout.options.unit;
        let start = self.s.len();
        self.layout.push_matrix(&self.record[1..], &mut self.s);
        if !self.s[start..].iter().all(|s| s.norm_sqr().is_finite()) {
            let problem = "these values give no finite S-parameters";
            return fault(problem, "check the option line, or remove this frequency");
        }
        self.frequencies.push(frequency);
        self.lines.push(self.record_line);
        self.record.clear();
        Ok(())
    }

    fn wrong_length(&self, count: usize) -> Result<(), Fault> {
        let (ports, length) = (self.layout.ports, self.layout.record_length());
        fault(
            format!("this frequency has {count} numbers, where a {ports}-port file has {length}"),
            "export the file again if it is cut short, and check the port count in its name",
        )
    }

    fn require_whole_record(&self) -> Result<(), Fault> {
        match self.record.len() {
            0 => Ok(()),
            count => self.wrong_length(count),
        }
    }

    /// The network, where `tail` is the last lines of the file or more.
    pub fn finish(mut self, tail: &str) -> Result<Network, Fault> {
        self.require_whole_record()?;
        let (ports, points) = (self.layout.ports, self.frequencies.len());
        if points == 0 {
            return fault("holds no network data", CUT_SHORT);
        }
        if let Some(declared) = self.header.points.filter(|&declared| declared != points) {
            let problem = format!("holds {points} frequencies, but declares {declared}");
            return fault(problem, CUT_SHORT);
        }
        if self.section == Section::Network && ends_mid_number(tail) {
            return fault(
                "the file stops in the middle of a number",
                "export it again; if the number is whole, end the line after it",
            );
        }
        self.impedances.close(ports, points)?;
        let commented = self.impedances.into_references(ports);
        if commented.is_none() && self.header.lacks_references() {
            return fault(
                "the option line's R has no value, and no Port Impedance comments give one",
                "write the option line as in \"# GHz S MA R 50\"",
            );
        }
        let stated = || {
            self.layout
                .options
                .resistances
                .iter()
                .map(Into::into)
                .collect()
        };
        Ok(Network {
            reference: commented.unwrap_or_else(stated),
            ..Network::new(ports, self.frequencies, self.s, 0.0)
        })
    }
}
